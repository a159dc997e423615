// php.ini as the standard library sees it: the engine's own settings, then those of the extensions.
import { current, iniValue, phpAtLeast } from '../../../core.js';
import type { OptionalExtension } from '../../../request/optional-extensions.js';
import { SEALED_FUNCTIONS } from '../sealed.js';

function table(pairs: string): [string, string][] {
  return pairs.split(/\s+/).map((pair) => [pair.split('=')[0], pair.split('=')[1] ?? '']);
}

/** Settings that a script may change. */
const CHANGEABLE = new Map(
  table(`arg_separator.output assert.active=1 assert.bail=0 assert.callback assert.exception=1 assert.warning=1
  auto_detect_line_endings=0 bcmath.scale=0 date.timezone default_charset default_mimetype default_socket_timeout
  display_errors display_startup_errors=1 docref_ext docref_root error_append_string error_log error_prepend_string
  error_reporting from gd.jpeg_ignore_warning=1 highlight.comment=#FF8000 highlight.default=#0000BB
  highlight.html=#000000 highlight.keyword=#007700 highlight.string=#DD0000 html_errors iconv.input_encoding
  iconv.internal_encoding iconv.output_encoding ignore_repeated_errors=0 ignore_user_abort=0 implicit_flush=0
  include_path input_encoding internal_encoding intl.default_locale log_errors max_execution_time
  mbstring.detect_order mbstring.http_input mbstring.http_output mbstring.internal_encoding mbstring.language=neutral
  mbstring.substitute_character memory_limit open_basedir output_encoding pcre.backtrack_limit=1000000 pcre.jit=1
  pcre.recursion_limit=100000 precision sendmail_from serialize_precision=-1 session.cache_expire=180
  session.cache_limiter=nocache session.cookie_domain session.cookie_httponly=0 session.cookie_lifetime=0
  session.cookie_path=/ session.cookie_samesite session.cookie_secure=0 session.gc_divisor=100
  session.gc_maxlifetime=1440 session.gc_probability=1 session.hash_bits_per_character=4 session.hash_function=0
  session.lazy_write=1 session.name=PHPSESSID session.referer_check session.save_handler=files session.save_path
  session.serialize_handler=php session.sid_bits_per_character=4 session.sid_length=32 session.use_cookies=1
  session.use_only_cookies=1 session.use_strict_mode=0 session.use_trans_sid=0 SMTP=localhost smtp_port=25
  track_errors=0 unserialize_callback_func unserialize_max_depth=4096 user_agent zend.assertions=-1 zend.enable_gc=1
  zlib.output_compression zlib.output_compression_level=-1`),
);

/** Settings that only the configuration may change. */
const FIXED = new Map([
  ...table(`allow_url_fopen=1 allow_url_include=0 arg_separator.input auto_append_file auto_prepend_file
  disable_classes disable_functions enable_dl=0 expose_php=0 file_uploads max_file_uploads=20
  max_input_nesting_level=64 max_input_time=-1 max_input_vars=1000 mbstring.func_overload=0 output_buffering
  output_handler post_max_size=8M register_argc_argv=1 request_order session.auto_start=0 short_open_tag sys_temp_dir
  upload_max_filesize=2M upload_tmp_dir variables_order`),
  ['sendmail_path', '/usr/sbin/sendmail -t -i'],
]);

/** Settings that exist with an optional extension, by the first part of their names. */
const OPTIONAL = new Map(
  table(`apc.enabled=1 apc.enable_cli=0 apc.shm_size=32M memcached.serializer=php memcached.compression_threshold=2000
  memcache.default_port=11211 memcache.hash_strategy=consistent wincache.ucenabled=1 wincache.enablecli=0
  wincache.ucachesize=8 sqlite.assoc_case=0`),
);

function optionalSetting(name: string): string | undefined {
  const { extensions } = current().program;
  const [owner] = name.split('.');
  const isLoaded = extensions.has(owner as OptionalExtension) || (owner === 'apc' && extensions.has('apcu'));
  return isLoaded ? OPTIONAL.get(name) : undefined;
}

/** The settings that came or went: the first version that has each, and the first that does not. */
const LIFETIMES: ReadonlyMap<string, [since: number, gone: number]> = new Map([
  ['mbstring.func_overload', [0, 80000]],
  ['track_errors', [0, 80000]],
  ['session.hash_function', [0, 70100]],
  ['session.hash_bits_per_character', [0, 70100]],
  ['session.sid_length', [70100, Infinity]],
  ['session.sid_bits_per_character', [70100, Infinity]],
  ['session.lazy_write', [70000, Infinity]],
  ['session.cookie_samesite', [70300, Infinity]],
]);

/** A setting's value, or `undefined` if this PHP has no such setting. */
export function setting(name: string): string | undefined {
  const { program, ini } = current();
  if (program.sealed && name === 'allow_url_fopen') return '0';
  if (program.sealed && name === 'disable_functions') return [...SEALED_FUNCTIONS].join(',');
  const lifetime = LIFETIMES.get(name);
  if (lifetime && (program.versionId < lifetime[0] || program.versionId >= lifetime[1])) return undefined;
  if (!phpAtLeast(7, 1) && !ini.has(name) && !Object.hasOwn(program.ini, name)) {
    if (name === 'serialize_precision') return '17';
    if (name === 'default_charset' && !phpAtLeast(5, 6)) return '';
  }
  return iniValue(name) ?? CHANGEABLE.get(name) ?? FIXED.get(name) ?? optionalSetting(name);
}

export function settingEnabled(name: string): boolean {
  return /^(?:-?[1-9]|on$|yes$|true$)/i.test(setting(name) ?? '');
}

export function isChangeable(name: string): boolean {
  return !FIXED.has(name) && !/^(?:apc|wincache)\./.test(name);
}

export function settingNames(): string[] {
  return [
    ...new Set([...CHANGEABLE.keys(), ...FIXED.keys(), ...OPTIONAL.keys(), ...Object.keys(current().program.ini)]),
  ].sort();
}
