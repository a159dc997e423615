import { randomBytes, timingSafeEqual } from 'node:crypto';
import {
  PhpArray,
  after,
  bool,
  findConstant,
  fromBytes,
  str,
  superglobals,
  toArray,
  toBytes,
  toInt,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { preg_match, stripslashes, time } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { is_https, remove_invisible_characters, serverSwitch, serverText, untilStable } from '../common.js';
import { show_error } from '../errors.js';
import { sendCookie } from '../input/cookies.js';
import { logProgress } from '../log.js';
import { coreObject } from '../registry.js';
import { config_item, setting } from '../settings.js';
import { rewrite } from '../rewriting.js';
import { XssFilter } from './xss-filter.js';
import { xssRules } from './xss-rules.js';

const BAD_IN_FILE_NAMES = PhpArray.list(
  `../ <!-- --> < > ' " & $ # { } [ ] = ; ? %20 %22 %3c %253c %3e %0e %28 %29 %2528 %26 %24 %3f %3b %3d`.split(' '),
);

function isSameToken(posted: Value, kept: Value): boolean {
  if (typeof posted !== 'string' || typeof kept !== 'string') return false;
  const [left, right] = [toBytes(posted), toBytes(kept)];
  return left.length === right.length && timingSafeEqual(left, right);
}

function isExcluded(): boolean {
  const unicode = findConstant('UTF8_ENABLED') ? 'u' : '';
  const excluded = toArray(config_item('csrf_exclude_uris') || null).values();
  return excluded.some((pattern) => preg_match(`#^${str(pattern)}$#i${unicode}`, coreObject('URI').uri_string()));
}

/** Protection against cross-site requests and scripting. */
export class CI_Security extends XssFilter {
  filename_bad_chars: PhpArray = BAD_IN_FILE_NAMES.copy();
  _csrf_hash: string | null = flags().csrfOptions ? null : '';
  _csrf_expire: Mixed = 7200;
  _csrf_token_name: string = 'ci_csrf_token';
  _csrf_cookie_name: string = 'ci_csrf_token';

  __construct(): MaybePromise<void> {
    // 2.0 makes a token whether or not it will be checked.
    if (bool(config_item('csrf_protection')) || !flags().csrfByMethod) {
      this._csrf_expire = setting('csrf_expire') ?? this._csrf_expire;
      this._csrf_token_name = setting('csrf_token_name') ?? this._csrf_token_name;
      this._csrf_cookie_name =
        str(setting('cookie_prefix')) + str(setting('csrf_cookie_name') ?? this._csrf_cookie_name);
      this._csrf_set_hash();
    }
    this.charset = str(config_item('charset')).toUpperCase();
    logProgress('Security Class Initialized');
  }

  /** Refuses a POST whose token is not the cookie's. */
  csrf_verify(): MaybePromise<Mixed> {
    const { csrfByMethod, csrfOptions, csrfCookieOnRefusal } = flags();
    const { _POST: fields, _COOKIE: cookies } = superglobals;
    if (csrfByMethod ? serverText('REQUEST_METHOD').toUpperCase() !== 'POST' : !bool(fields))
      return this.csrf_set_cookie();
    if (csrfOptions && isExcluded()) return this;
    const valid = isSameToken(fields.get(this._csrf_token_name), cookies.get(this._csrf_cookie_name));
    if (valid || csrfCookieOnRefusal) {
      fields.delete(this._csrf_token_name);
      const regenerate = csrfOptions && bool(config_item('csrf_regenerate'));
      if (regenerate || !csrfOptions) cookies.delete(this._csrf_cookie_name);
      if (regenerate) this._csrf_hash = null;
      this._csrf_set_hash();
      this.csrf_set_cookie();
    }
    if (valid) logProgress('CSRF token verified');
    return valid ? this : after(this.csrf_show_error(), () => this);
  }

  csrf_set_cookie(): this | false {
    const { csrfOptions } = flags();
    const secure = bool(config_item('cookie_secure'));
    if (secure && !(csrfOptions ? is_https() : serverSwitch('HTTPS'))) return false;
    sendCookie({
      name: this._csrf_cookie_name,
      value: str(this._csrf_hash),
      expires: time() + toInt(this._csrf_expire),
      path: str(config_item('cookie_path')),
      domain: str(config_item('cookie_domain')),
      secure,
      httponly: csrfOptions && bool(config_item('cookie_httponly')),
      samesite: 'Strict',
    });
    logProgress('CSRF cookie sent');
    return this;
  }

  csrf_show_error(): MaybePromise<void> {
    show_error('The action you have requested is not allowed.', flags().csrfOptions ? 403 : 500);
  }

  /** The token that a form must send back. */
  get_csrf_hash(): string | null {
    return this._csrf_hash;
  }

  /** The name of the token's field. */
  get_csrf_token_name(): string {
    return this._csrf_token_name;
  }

  _csrf_set_hash(): string {
    if (this._csrf_hash) return this._csrf_hash;
    const kept = superglobals._COOKIE.get(this._csrf_cookie_name);
    const usable = typeof kept === 'string' && (flags().csrfByMethod ? /^[0-9a-f]{32}$/i.test(kept) : kept !== '');
    return (this._csrf_hash = usable ? kept : randomBytes(16).toString('hex'));
  }

  get_random_bytes(length: Value): string | false {
    return bool(length) && /^\d+$/.test(str(length)) && fromBytes(randomBytes(toInt(length)));
  }

  /** A file name without the characters that could leave its folder or end up as markup. */
  sanitize_filename(name: Value, relative_path: Value = false): string {
    const { securityClass } = flags();
    const bad: string[] = this.filename_bad_chars.values();
    if (!securityClass) bad.splice(1, 0, './');
    else if (!bool(relative_path)) bad.push('./', '/');
    const strip = (text: string): string => bad.reduce((rest, part) => rest.replaceAll(part, ''), text);
    const visible = securityClass ? remove_invisible_characters(str(name), false) : str(name);
    return stripslashes(xssRules().method === 'parser' ? untilStable(visible, strip) : strip(visible));
  }

  /** Replaces each image tag with its URL. */
  strip_image_tags(text: Value): string {
    const quoted = rewrite(str(text), String.raw`#<img[\s/]+.*?src\s*=\s*(["'])([^\x01]+?)\1.*?>#i`, '$2');
    return rewrite(quoted, String.raw`#<img[\s/]+.*?src\s*=\s*?([^\s"'=<>\x60]+).*?>#i`, '$1');
  }
}
