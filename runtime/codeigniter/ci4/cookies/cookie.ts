import {
  ArrayAccess,
  PhpArray,
  arr,
  bool,
  className,
  clone,
  describe,
  hasProp,
  isA,
  isInteger,
  isObject,
  peek,
  perRequest,
  prop,
  raise,
  str,
  toArray,
  toInt,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import { gettype, is_numeric, rawurlencode, strtotime, time, ucfirst, urldecode } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { FrameworkInvalidArgumentException, FrameworkLogicException } from '../exceptions/framework.js';
import { CookieException } from '../exceptions/http.js';
import { make } from '../wiring/classes.js';
import { configOf } from '../wiring/factories.js';
import { failure } from '../wiring/messages.js';
import { merged, pairsOf, splitOnce } from '../wiring/reading.js';

export interface CookieOptions {
  prefix: string;
  expires: Mixed;
  path: string;
  domain: string;
  secure: boolean;
  httponly: boolean;
  samesite: string;
  raw: boolean;
}

const RESERVED = /[=,; \t\r\n\v\f()<>@:\\"/[\]?{}]/g;

function optionsIn(settings: Mixed): CookieOptions {
  const { prefix, expires, path, domain, secure, httponly, samesite, raw } = settings;
  return { prefix, expires, path, domain, secure, httponly, samesite, raw };
}

/** This request's defaults: from `Config\Cookie`, or in an app without one from `Config\App`. */
export const cookieDefaults: () => CookieOptions = perRequest(() => {
  const own = flags().splitCookieConfig ? configOf('Cookie') : null;
  if (own) return optionsIn(own);
  const app = configOf('App');
  return {
    prefix: app.cookiePrefix ?? '',
    expires: 0,
    path: app.cookiePath ?? '/',
    domain: app.cookieDomain ?? '',
    secure: bool(app.cookieSecure),
    httponly: bool(app.cookieHTTPOnly),
    samesite: app.cookieSameSite ?? '',
    raw: false,
  };
});

function timestamp(expires: Mixed): number {
  let moment = isA(expires, 'DateTimeInterface') ? expires.getTimestamp() : expires;
  if (typeof moment !== 'string' && !isInteger(moment))
    throw failure(CookieException, 'Cookie.invalidExpiresTime', [gettype(moment)]);
  if (!is_numeric(moment)) moment = strtotime(moment);
  if (moment === false) throw failure(CookieException, 'Cookie.invalidExpiresValue');
  return Math.max(toInt(moment), 0);
}

export abstract class CookieInterface {
  static readonly SAMESITE_NONE: string = 'None';
  static readonly SAMESITE_LAX: string = 'Lax';
  static readonly SAMESITE_STRICT: string = 'Strict';
  static readonly ALLOWED_SAMESITE_VALUES: PhpArray = arr(['None', 'Lax', 'Strict']);
  static readonly EXPIRES_FORMAT: string = 'D, d M Y H:i:s T';

  static {
    describe(this, { name: 'CodeIgniter\\Cookie\\CookieInterface', kind: 'interface' });
  }
}

export abstract class CloneableCookieInterface {
  static {
    describe(this, {
      name: 'CodeIgniter\\Cookie\\CloneableCookieInterface',
      kind: 'interface',
      implements: [CookieInterface],
    });
  }
}

/** A cookie to send. It never changes: each `with` method gives another. */
export class Cookie {
  declare static readonly SAMESITE_NONE: string;
  declare static readonly SAMESITE_LAX: string;
  declare static readonly SAMESITE_STRICT: string;

  protected prefix: string = '';
  protected name: string = '';
  protected value: string = '';
  protected expires: number = 0;
  protected path: string = '/';
  protected domain: string = '';
  protected secure: boolean = false;
  protected httponly: boolean = true;
  protected samesite: string = 'Lax';
  protected raw: boolean = false;

  /** Changes the defaults for the rest of the request, and gives the old ones. */
  static setDefaults(config: Value = []): PhpArray {
    const old = arr({ ...cookieDefaults() });
    Object.assign(cookieDefaults(), isObject(config) ? optionsIn(config) : Object.fromEntries(pairsOf(config)));
    return old;
  }

  static fromHeaderString(cookie: Value, raw: Value = false): Cookie {
    const [pair, ...attributes] = str(cookie).split(/;\s*/);
    const [name, value = ''] = splitOnce(pair, '=').map((part) => (bool(raw) ? part : urldecode(part)));
    const options = PhpArray.fromEntries(
      attributes.map((one) => [one.split('=')[0].toLowerCase(), one.split('=')[1] ?? true]),
    );
    return make(this, name, value, options.set('raw', raw));
  }

  __construct(name: Value, value: Value = '', options: Value = []): void {
    const defaults = cookieDefaults();
    const [given, maxAge] = [toArray(options), peek(options, 'max-age')];
    const option = (key: keyof CookieOptions): Mixed => (given.has(key) ? given.get(key) : defaults[key]);
    [this.name, this.value] = [str(name), str(value)];
    this.expires = timestamp(is_numeric(maxAge) ? time() + toInt(maxAge) : option('expires'));
    for (const key of ['prefix', 'path', 'domain', 'samesite'] as const) this[key] = str(option(key) || defaults[key]);
    for (const key of ['secure', 'httponly', 'raw'] as const) this[key] = bool(option(key));
    this.#checked();
  }

  #checked(): this {
    const refuse = (line: string, ...args: string[]): never => {
      throw failure(CookieException, `Cookie.${line}`, args);
    };
    if (this.raw && this.name.search(RESERVED) >= 0) refuse('invalidCookieName', this.name);
    if (this.name === '') refuse('emptyCookieName');
    if (this.prefix.startsWith('__Secure-') && !this.secure) refuse('invalidSecurePrefix');
    if (this.prefix.startsWith('__Host-') && (!this.secure || this.domain || this.path !== '/'))
      refuse('invalidHostPrefix');
    if (!/^(?:none|lax|strict|)$/i.test(this.samesite)) refuse('invalidSameSite', this.samesite);
    this.samesite = ucfirst(this.samesite.toLowerCase());
    if (this.samesite === 'None' && !this.secure) refuse('invalidSameSiteNone');
    return this;
  }

  #with(change: Partial<CookieOptions> | { name: string } | { value: string }): this {
    return Object.assign(clone(this), change).#checked();
  }

  getId(): string {
    return `${this.getPrefixedName()};${this.path};${this.domain}`;
  }

  getPrefix(): string {
    return this.prefix;
  }

  getName(): string {
    return this.name;
  }

  getPrefixedName(): string {
    return this.prefix + (this.raw ? this.name : this.name.replace(RESERVED, (found) => rawurlencode(found)));
  }

  getValue(): string {
    return this.value;
  }

  getExpiresTimestamp(): number {
    return this.expires;
  }

  getExpiresString(): string {
    return new Date(this.expires * 1000).toUTCString();
  }

  isExpired(): boolean {
    return this.expires < time();
  }

  getMaxAge(): number {
    return Math.max(this.expires - time(), 0);
  }

  getPath(): string {
    return this.path;
  }

  getDomain(): string {
    return this.domain;
  }

  isSecure(): boolean {
    return this.secure;
  }

  isHTTPOnly(): boolean {
    return this.httponly;
  }

  getSameSite(): string {
    return this.samesite;
  }

  isRaw(): boolean {
    return this.raw;
  }

  /** The options as `setcookie()` takes them. */
  getOptions(): PhpArray {
    const { expires, path, domain, secure, httponly, samesite } = this;
    return arr({
      expires,
      path,
      domain,
      secure,
      httponly,
      ...((samesite || flags().splitCookieConfig) && { samesite: samesite || 'Lax' }),
    });
  }

  withPrefix(prefix: Value = ''): this {
    return this.#with({ prefix: str(prefix) });
  }

  withName(name: Value): this {
    return this.#with({ name: str(name) });
  }

  withValue(value: Value): this {
    return this.#with({ value: str(value) });
  }

  withExpires(expires: Value): this {
    return this.#with({ expires: timestamp(expires) });
  }

  withExpired(): this {
    return this.#with({ expires: 0 });
  }

  withNeverExpiring(): this {
    return this.#with({ expires: time() + 5 * 31536000 });
  }

  withPath(path: Value): this {
    return this.#with({ path: str(path) || cookieDefaults().path });
  }

  withDomain(domain: Value): this {
    return this.#with({ domain: str(domain ?? cookieDefaults().domain) });
  }

  withSecure(secure: Value = true): this {
    return this.#with({ secure: bool(secure) });
  }

  withHTTPOnly(httponly: Value = true): this {
    return this.#with({ httponly: bool(httponly) });
  }

  withSameSite(samesite: Value): this {
    return this.#with({ samesite: str(samesite) });
  }

  withRaw(raw: Value = true): this {
    return this.#with({ raw: bool(raw) });
  }

  offsetExists(offset: Value): boolean {
    return offset === 'expire' || hasProp(this, str(offset));
  }

  offsetGet(offset: Value): Mixed {
    if (!this.offsetExists(offset)) raise(FrameworkInvalidArgumentException, `Undefined offset "${str(offset)}".`);
    return prop(this, offset === 'expire' ? 'expires' : offset, Cookie);
  }

  offsetSet(_offset: Value, _value: Value): never {
    return raise(FrameworkLogicException, `Cannot set values of properties of ${className(this)} as it is immutable.`);
  }

  offsetUnset(_offset: Value): never {
    return raise(
      FrameworkLogicException,
      `Cannot unset values of properties of ${className(this)} as it is immutable.`,
    );
  }

  /** The value of its Set-Cookie header. */
  toHeaderString(): string {
    const gone = this.value === '';
    const parts = [
      `${this.getPrefixedName()}=${gone ? 'deleted' : this.raw ? this.value : rawurlencode(this.value)}`,
      gone
        ? `Expires=${new Date(0).toUTCString()}; Max-Age=0`
        : this.expires && `Expires=${this.getExpiresString()}; Max-Age=${this.getMaxAge()}`,
      this.path && `Path=${this.path}`,
      this.domain && `Domain=${this.domain}`,
      this.secure && 'Secure',
      this.httponly && 'HttpOnly',
      `SameSite=${this.samesite || 'Lax'}`,
    ];
    return parts.filter(Boolean).join('; ');
  }

  __toString(): string {
    return this.toHeaderString();
  }

  toArray(): PhpArray {
    const { name, value, prefix, raw } = this;
    return merged({ name, value, prefix, raw }, this.getOptions());
  }

  static {
    describe(this, {
      name: 'CodeIgniter\\Cookie\\Cookie',
      implements: [ArrayAccess, CloneableCookieInterface, CookieInterface],
      protected: ['prefix', 'name', 'value', 'expires', 'path', 'domain', 'secure', 'httponly', 'samesite', 'raw'],
    });
  }
}

/** Makes a `Cookie`. */
export function cookie(name: Value, value: Value = '', options: Value = []): Cookie {
  return make(Cookie, name, value, options);
}
