import {
  PhpArray,
  Resource,
  arr,
  asArray,
  bool,
  create,
  fromBytes,
  isArray,
  quietly,
  str,
  toInt,
  waitingFor,
} from '../../../core.js';
import { wrongType, wrongValue, type Mixed, type Value } from '../../../core.js';
import { percentEncode } from '../http/cookie-line.js';
import { disabled, isSealed } from '../sealed.js';
import { readAll } from '../streams/open.js';
import * as curl from './constants.js';
import { CURLFile, Easy, withEasy } from './handle.js';
import { blankInfo, perform } from './perform.js';

const OPTIONS = new Set(
  Object.entries(curl).flatMap(([name, value]) => (/^CURLOPT|HEADER_OUT/.test(name) ? value : [])),
);
const METHODS = new Map([
  [curl.CURLOPT_POST, 'POST'],
  [curl.CURLOPT_PUT, 'PUT'],
  [curl.CURLOPT_UPLOAD, 'PUT'],
  [curl.CURLOPT_NOBODY, 'HEAD'],
  [curl.CURLOPT_HTTPGET, 'GET'],
]);
const INFO_NAMES = new Map([
  [curl.CURLINFO_EFFECTIVE_URL, 'url'],
  [curl.CURLINFO_CONTENT_TYPE, 'content_type'],
  [curl.CURLINFO_HTTP_CODE, 'http_code'],
  [curl.CURLINFO_HEADER_SIZE, 'header_size'],
  [curl.CURLINFO_REQUEST_SIZE, 'request_size'],
  [curl.CURLINFO_SSL_VERIFYRESULT, 'ssl_verify_result'],
  [curl.CURLINFO_REDIRECT_COUNT, 'redirect_count'],
  [curl.CURLINFO_TOTAL_TIME, 'total_time'],
  [curl.CURLINFO_SIZE_UPLOAD, 'size_upload'],
  [curl.CURLINFO_SIZE_DOWNLOAD, 'size_download'],
  [curl.CURLINFO_CONTENT_LENGTH_DOWNLOAD, 'download_content_length'],
  [curl.CURLINFO_REDIRECT_URL, 'redirect_url'],
  [curl.CURLINFO_PRIMARY_IP, 'primary_ip'],
  [curl.CURLINFO_HEADER_OUT, 'request_header'],
]);

export function curl_init(url: Value = null): Mixed {
  const easy = new Easy();
  easy.options.set(curl.CURLOPT_URL, url);
  return easy.handle;
}

export function curl_setopt(handle: Value, option: Value, value: Value): boolean {
  return withEasy('curl_setopt', handle, (easy) => {
    const key = toInt(option);
    if (!OPTIONS.has(key)) return wrongValue('curl_setopt', 2, 'option', 'is not a valid cURL option');
    easy.options.set(key, value);
    if (key === curl.CURLOPT_POSTFIELDS) easy.method = 'POST';
    if (METHODS.has(key) && bool(value)) easy.method = METHODS.get(key)!;
    else if (METHODS.get(key) === easy.method) easy.method = 'GET';
    // Whichever of these was set last says where the body goes.
    const destinations = [curl.CURLOPT_RETURNTRANSFER, curl.CURLOPT_FILE, curl.CURLOPT_WRITEFUNCTION];
    if (destinations.includes(key)) for (const other of destinations) if (other !== key) easy.options.delete(other);
    if (key === curl.CURLOPT_COOKIEFILE && bool(value)) {
      easy.cookies.load(fromBytes(quietly(() => readAll('curl_setopt', value)) || Buffer.alloc(0)));
    }
    return true;
  });
}

export function curl_setopt_array(handle: Value, options: Value): boolean {
  if (!isArray(options)) return wrongType('curl_setopt_array', 2, 'options', 'array', options);
  return asArray(options)
    .entries()
    .every(([option, value]) => curl_setopt(handle, option, value));
}

/** @prints */
export async function curl_exec(handle: Value): Promise<Mixed> {
  if (isSealed()) return disabled('curl_exec');
  return withEasy('curl_exec', handle, async (easy) => {
    await waitingFor(perform(easy));
    return !easy.failure && (easy.content ?? true);
  });
}

export function curl_getinfo(handle: Value, option: Value = null): Mixed {
  return withEasy('curl_getinfo', handle, (easy) => {
    const info = { ...blankInfo(str(easy.option('URL'))), ...easy.info };
    if (!toInt(option)) return arr(info);
    const value =
      toInt(option) === curl.CURLINFO_PRIVATE ? easy.option('PRIVATE') : info[INFO_NAMES.get(toInt(option)) ?? ''];
    return value === '' && toInt(option) === curl.CURLINFO_REDIRECT_URL ? false : (value ?? false);
  });
}

export function curl_errno(handle: Value): number {
  return withEasy('curl_errno', handle, ({ failure }) => failure?.code ?? 0);
}

export function curl_error(handle: Value): string {
  return withEasy('curl_error', handle, ({ failure }) => failure?.message ?? '');
}

export function curl_close(handle: Value): void {
  if (handle instanceof Resource) handle.closed = true;
}

export function curl_reset(handle: Value): void {
  withEasy('curl_reset', handle, (easy) => Object.assign(easy, { options: new Map(), method: 'GET' }));
}

export function curl_copy_handle(handle: Value): Mixed {
  return withEasy(
    'curl_copy_handle',
    handle,
    ({ options, method }) => Object.assign(new Easy(), { options: new Map(options), method }).handle,
  );
}

export function curl_escape(handle: Value, string: Value): string {
  return withEasy('curl_escape', handle, () => percentEncode(str(string), /[^\w.~-]/g));
}

/** @since 5.5 */
export function curl_file_create(filename: Value, mime_type: Value = null, posted_filename: Value = null): CURLFile {
  return create(CURLFile, filename, mime_type, posted_filename);
}

/** The release of libcurl whose behaviour and messages are kept. */
export function curl_version(): PhpArray {
  return arr({
    version_number: 0x075801,
    age: 10,
    features: curl.CURL_VERSION_IPV6 | curl.CURL_VERSION_SSL | curl.CURL_VERSION_LIBZ,
    ssl_version_number: 0,
    version: '7.88.1',
    host: `${process.arch}-${process.platform}`,
    ssl_version: `OpenSSL/${process.versions.openssl}`,
    libz_version: process.versions.zlib,
    protocols: ['http', 'https'],
  });
}
