// The half of the input class that cleans the superglobals before any controller sees them.
import {
  PhpArray,
  asArray,
  bool,
  drive,
  exit,
  findConstant,
  globals,
  internalBase,
  isArray,
  str,
  superglobals,
  type Key,
  type MaybePromise,
  type Mixed,
  type Steps,
  type Value,
} from '../../../../php/core.js';
import { strip_tags } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { is_cli, remove_invisible_characters, serverText } from '../common.js';
import { logProgress, log_message } from '../log.js';
import { coreObject } from '../registry.js';
import { decodeEntities } from '../security/entities.js';
import { CI_Security } from '../security/security.js';
import { withoutInvisible } from '../security/xss-filter.js';
import { xssRules } from '../security/xss-rules.js';
import { config_item } from '../settings.js';
import { set_status_header } from '../status.js';
import type { CI_Utf8 } from '../utf8.js';

const KEPT_GLOBALS = new Set<Key>([
  'system_folder',
  'application_folder',
  'BM',
  'EXT',
  'CFG',
  'URI',
  'RTR',
  'OUT',
  'IN',
]);

function cleanInPlace(input: InputSanitizer, array: Mixed, skipped?: string): void {
  if (!(array instanceof PhpArray) || !array.size) return;
  for (const [key, value] of array) {
    if (key !== skipped) array.set(input._clean_input_keys(key), input._clean_input_data(value));
  }
}

function cleanCookies(input: InputSanitizer): void {
  const cookies: PhpArray = superglobals._COOKIE;
  if (!cookies.size) return;
  const { sessionCookieUncleaned, disallowedKey, libraryNames } = flags();
  if (libraryNames) for (const name of ['$Version', '$Path', '$Domain']) cookies.delete(name);
  if (disallowedKey === 'kept')
    for (const key of cookies.keys()) if (input._clean_input_keys(key) === false) cookies.delete(key);
  const session = sessionCookieUncleaned
    ? str(config_item('cookie_prefix')) + str(config_item('sess_cookie_name'))
    : undefined;
  if (session && isArray(cookies.get(session))) cookies.delete(session);
  cleanInPlace(input, cookies, bool(config_item('sess_encrypt_cookie')) ? session : undefined);
}

/** The defence against `register_globals`, which also catches an app's own globals. */
function clearGlobals(): void {
  const variables = globals();
  for (const source of [superglobals._GET, superglobals._POST, superglobals._COOKIE]) {
    for (const key of source.keys()) if (key in variables && !KEPT_GLOBALS.has(key)) variables[key] = null;
  }
}

function* start(input: InputSanitizer): Steps<void> {
  const release = flags();
  const allowed = config_item(release.getArray === 'triggers' ? 'enable_query_strings' : 'allow_get_array');
  input._allow_get_array = release.getArray === 'unlessFalse' ? allowed !== false : allowed === true;
  input._enable_xss = config_item('global_xss_filtering') === true;
  input._standardize_newlines = release.newlinesAlwaysStandard || bool(config_item('standardize_newlines'));
  if (release.securityClass) {
    input._enable_csrf = config_item('csrf_protection') === true;
    input.security = coreObject('Security');
    if (findConstant('UTF8_ENABLED') === true) input.uni = coreObject('Utf8');
  } else {
    [input.allow_get_array, input.use_xss_clean] = [input._allow_get_array, input._enable_xss];
    const { forbiddenText, forbiddenPatterns } = xssRules();
    input.never_allowed_str ??= forbiddenText.copy();
    input.never_allowed_regex ??= PhpArray.fromEntries(forbiddenPatterns.values().map((one) => [one, '[removed]']));
  }
  yield input._sanitize_globals();
  if (release.csrfOptions) yield verifyToken(input);
  logProgress('Input Class Initialized');
}

function verifyToken(input: InputSanitizer): MaybePromise<Mixed> {
  if (input._enable_csrf && !is_cli()) return input.security.csrf_verify();
}

export class InputSanitizer {
  static readonly [internalBase]: boolean = true;

  _allow_get_array: boolean = true;
  _standardize_newlines: boolean = false;
  _enable_xss: boolean = false;
  _enable_csrf: boolean = false;
  declare security: CI_Security;
  declare uni: CI_Utf8 | undefined;
  /** The names of two of the switches in 1.x. */
  declare allow_get_array: boolean;
  declare use_xss_clean: boolean;
  /** In 1.6 and 1.7, what `xss_clean` always replaces. */
  declare never_allowed_str: PhpArray;
  declare never_allowed_regex: PhpArray;
  /** In 1.x the filter is this class's own. */
  #filter?: CI_Security;

  __construct(): MaybePromise<void> {
    return drive(start(this));
  }

  /** Takes the means of cross-site scripting out of text. From 2.0 this is the security class's. */
  xss_clean(text: Value, is_image: Value = false): Mixed {
    const filter = (this.#filter ??= new CI_Security());
    filter._never_allowed_str = this.never_allowed_str ?? filter._never_allowed_str;
    filter._never_allowed_regex = this.never_allowed_regex ?? filter._never_allowed_regex;
    return filter.xss_clean(text, is_image);
  }

  _remove_invisible_characters(text: Value): string {
    return withoutInvisible(str(text));
  }

  _html_entity_decode(text: Value, charset: Value = 'UTF-8'): string {
    return decodeEntities(str(text), str(charset));
  }

  filename_security(name: Value): string {
    return (this.#filter ??= new CI_Security()).sanitize_filename(name);
  }

  _sanitize_globals(): MaybePromise<void> {
    const { inputClearsGlobals, getArrayCleaned, securityClass, csrfOptions } = flags();
    if (inputClearsGlobals) clearGlobals();
    if (!(securityClass ? this._allow_get_array : this.allow_get_array)) superglobals._GET = new PhpArray();
    else if (getArrayCleaned) cleanInPlace(this, superglobals._GET);
    cleanInPlace(this, superglobals._POST);
    cleanCookies(this);
    if (securityClass && serverText('PHP_SELF').includes('<'))
      superglobals._SERVER.set('PHP_SELF', strip_tags(serverText('PHP_SELF')));
    log_message('debug', `Global POST${csrfOptions ? ', GET' : ''} and COOKIE data sanitized`);
    if (!csrfOptions) return verifyToken(this);
  }

  _clean_input_data(value: Value): Mixed {
    if (isArray(value)) {
      return PhpArray.fromEntries(
        asArray(value)
          .entries()
          .map(([key, item]) => [this._clean_input_keys(key), this._clean_input_data(item)]),
      );
    }
    const { inputControlCharacters, globalXssRewritesInput, securityClass } = flags();
    let text: string = this.uni ? this.uni.clean_string(str(value)) : str(value);
    if (inputControlCharacters !== 'kept')
      text = remove_invisible_characters(text, inputControlCharacters === 'encoded');
    if (!securityClass && this.use_xss_clean) text = this.xss_clean(text);
    else if (securityClass && globalXssRewritesInput && this._enable_xss) text = this.security.xss_clean(text);
    return this._standardize_newlines ? text.replace(/\r\n?/g, '\n') : text;
  }

  /** From 3.0 a bad key gives `false`, which an array takes for the key 0. */
  _clean_input_keys(key: Value, fatal: Value = true): Mixed {
    const answer = flags().disallowedKey;
    if ((answer === 'kept' ? /^[\w:/|-]+\n?$/ : /^[\w:/-]+\n?$/).test(str(key))) return key;
    if (answer === 'kept' && fatal === true) return false;
    if (answer === 'kept') set_status_header(503);
    return exit(answer === 'quoted' ? `Disallowed Key Characters: ${str(key)}` : 'Disallowed Key Characters.');
  }
}
