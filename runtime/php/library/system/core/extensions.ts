import { PhpArray, current, perProgram, phpAtLeast, str, type Value } from '../../../core.js';

/** Each extension, with a function or class of its own: it is loaded if the runtime has that. */
const WITNESSES = `Core=define standard=header date=date pcre=preg_match SPL=spl_object_hash Reflection=reflectionclass
  bcmath=bcadd calendar=cal_days_in_month ctype=ctype_digit curl=curl_init dom=domdocument exif=exif_read_data
  fileinfo=finfo_open filter=filter_var ftp=ftp_connect gd=imagecreate gettext=gettext hash=hash
  iconv=iconv intl=numberformatter json=json_encode ldap=ldap_bind
  libxml=libxml_get_errors mbstring=mb_strlen mcrypt=mcrypt_encrypt
  mysql=mysql_connect ereg=ereg mysqli=mysqli mysqlnd=mysqli openssl=openssl_encrypt PDO=pdo pdo_mysql=pdo pdo_pgsql=pdo
  pdo_sqlite=pdo pgsql=pg_connect session=session_start SimpleXML=simplexmlelement sodium=sodium_crypto_secretbox
  sqlite3=sqlite3 tokenizer=token_get_all xml=xml_parser_create xmlreader=xmlreader xmlwriter=xmlwriter
  zip=ziparchive zlib=gzcompress`;

const loaded = perProgram(({ builtinFunctions, builtinClasses, extensions }) => {
  const removed = [...(phpAtLeast(7) ? ['mysql', 'ereg'] : []), phpAtLeast(7, 2) ? 'mcrypt' : 'sodium'];
  const names = WITNESSES.split(/\s+/)
    .map((pair) => pair.split('='))
    .filter(
      ([name, witness]) => !removed.includes(name) && (builtinFunctions.has(witness) || builtinClasses.has(witness)),
    );
  return new Map([...names.map(([name]) => name), ...extensions].map((name) => [name.toLowerCase(), name]));
});

/** Libraries compare these with the release that brought a method or an argument. */
const VERSIONS: ReadonlyMap<string, string> = new Map([
  ['apc', '5.1.22'],
  ['apcu', '5.1.22'],
  ['igbinary', '3.2.13'],
  ['memcache', '4.0.5.2'],
  ['memcached', '3.2.0'],
  ['redis', '5.3.7'],
  ['wincache', '2.0.0.8'],
]);

export function extension_loaded(extension: Value): boolean {
  return loaded().has(str(extension).toLowerCase());
}

export function get_loaded_extensions(): PhpArray {
  return PhpArray.list(loaded().values());
}

export function phpversion(extension: Value = null): string | false {
  if (extension != null && !extension_loaded(extension)) return false;
  return VERSIONS.get(str(extension).toLowerCase()) ?? current().program.version;
}
