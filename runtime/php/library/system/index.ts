export * from './core/backtrace.js';
export {
  class_alias,
  class_exists,
  class_implements,
  class_parents,
  class_uses,
  enum_exists,
  get_class,
  get_class_methods,
  get_class_vars,
  get_declared_classes,
  get_declared_interfaces,
  get_declared_traits,
  get_object_vars,
  get_parent_class,
  interface_exists,
  is_a,
  is_subclass_of,
  method_exists,
  property_exists,
  spl_object_hash,
  spl_object_id,
  trait_exists,
} from './core/classes.js';
export * from './core/constants.js';
export * from './core/environment.js';
export * from './core/errors.js';
export * from './core/extensions.js';
export {
  call_user_func,
  call_user_func_array,
  function_exists,
  get_defined_functions,
  is_callable,
} from './core/functions.js';
export * from './core/ini.js';
export * from './http/cookies.js';
export {
  apache_request_headers,
  apache_response_headers,
  connection_aborted,
  connection_status,
  getallheaders,
  header,
  header_remove,
  headers_list,
  headers_sent,
  http_response_code,
} from './http/headers.js';
export * from './output/buffers.js';
export * from './spl/autoload.js';
export * from './filesystem/changes.js';
export * from './filesystem/contents.js';
export * from './filesystem/directories.js';
export * from './filesystem/glob.js';
export * from './filesystem/status.js';
export * from './session/handlers.js';
export * from './session/lifecycle.js';
export * from './session/settings.js';
export * from './streams/constants.js';
export * from './streams/handles.js';
export * from './streams/options.js';
export * from './curl/constants.js';
export * from './curl/functions.js';
export { CURLFile, CurlHandle, CurlMultiHandle } from './curl/handle.js';
export * from './curl/multi.js';
export * from './fileinfo/constants.js';
export * from './fileinfo/finfo.js';
export * from './fileinfo/image-size.js';
export * from './filesystem/digests.js';
export * from './filesystem/parse-ini.js';
export * from './network/lookups.js';
export * from './network/sockets.js';
export * from './process/commands.js';
export * from './process/mail.js';
export * from './process/pipes.js';
export * from './streams/formatted.js';
export * from './zlib/files.js';
export * from './streams/resources.js';
export { Reflection, ReflectionException, Reflector } from './reflection/basics.js';
export * from './reflection/class.js';
export { ReflectionFunction, ReflectionFunctionAbstract, ReflectionMethod } from './reflection/functions.js';
export { ReflectionParameter } from './reflection/parameters.js';
export { ReflectionAttribute } from './reflection/source.js';
export { ReflectionNamedType, ReflectionType, ReflectionUnionType } from './reflection/types.js';
export * from './reflection/property.js';
export * from './spl/array-object.js';
export * from './spl/directory-iterators.js';
export { SplFileInfo } from './spl/file-info.js';
export * from './spl/file-object.js';
export * from './spl/filter-iterators.js';
export * from './spl/heaps.js';
export * from './spl/interfaces.js';
export {
  AppendIterator,
  CachingIterator,
  EmptyIterator,
  InfiniteIterator,
  IteratorIterator,
  LimitIterator,
  NoRewindIterator,
} from './spl/iterators.js';
export * from './spl/lists.js';
export * from './spl/object-maps.js';
export * from './spl/recursive-iterator-iterator.js';
export * from './xml/constants.js';
export * from './xml/dom-document.js';
export { DOMException, DOMNamedNodeMap, DOMNode, DOMNodeList } from './xml/dom-node.js';
export {
  DOMAttr,
  DOMCdataSection,
  DOMCharacterData,
  DOMComment,
  DOMDocumentFragment,
  DOMDocumentType,
  DOMElement,
  DOMProcessingInstruction,
  DOMText,
} from './xml/dom-parts.js';
export * from './xml/errors.js';
export * from './xml/event-parser.js';
export { LibXMLError } from './xml/problems.js';
export * from './xml/reader.js';
export * from './xml/simple-xml.js';
export * from './xml/writer.js';
export * from './zip/archive.js';
export * from './zip/entries.js';
export * from './gd/bitmap-text.js';
export { GdImage } from './gd/canvas.js';
export * from './gd/constants.js';
export * from './gd/copying.js';
export * from './gd/drawing.js';
export * from './gd/filters.js';
export {
  imagebmp,
  imagecreatefrombmp,
  imagecreatefromgif,
  imagecreatefromjpeg,
  imagecreatefrompng,
  imagecreatefromstring,
  imagegif,
  imagejpeg,
  imagepng,
  imagewbmp,
} from './gd/formats.js';
export * from './gd/webp.js';
export * from './gd/images.js';
export * from './gd/outline-text.js';
export * from './core/posix.js';
export * from './fileinfo/exif.js';
export { imagecreatefromwbmp, imagecreatefromxbm, imagepalettecopy } from './gd/bitmaps.js';
export * from './ldap/connections.js';
export {
  LDAP_OPT_NETWORK_TIMEOUT,
  LDAP_OPT_TIMELIMIT,
  LDAP_OPT_TIMEOUT,
  LDAP_OPT_X_TLS_REQUIRE_CERT,
  LdapConnection,
} from './ldap/link.js';
export * from './ldap/searches.js';
export * from './streams/filters.js';
export * from './ftp/commands.js';
export { FtpConnection } from './ftp/session.js';
export * from './ftp/transfers.js';
export * from './sockets/connections.js';
export * from './sockets/constants.js';
export { Socket } from './sockets/endpoint.js';
export * from './sockets/traffic.js';
export * from './core/accounts.js';
export * from './core/info.js';
export * from './fileinfo/iptc.js';
