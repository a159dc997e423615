import {
  PhpArray,
  bool,
  cloneInto,
  float,
  internalBase,
  isArray,
  isset,
  peek,
  str,
  toInt,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import { is_numeric, time } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { CookieStore } from '../cookies/cookie-store.js';
import { Cookie, cookieDefaults } from '../cookies/cookie.js';
import { make } from '../wiring/classes.js';
import { Message } from './message.js';

/** A response's cookies. Before 4.1.2 they are given out as arrays. */
export abstract class ResponseCookies extends Message {
  static readonly [internalBase]: boolean = true;

  #store: CookieStore | undefined;

  protected get cookieStore(): CookieStore {
    return (this.#store ??= new CookieStore());
  }

  protected set cookieStore(store: CookieStore) {
    this.#store = store;
  }

  override [cloneInto](twin: Message): void {
    super[cloneInto](twin);
    (twin as ResponseCookies).#store = this.#store;
  }

  /** Sets a cookie from its parts, an array of them, or a `Cookie`. `expire` is in seconds from now. */
  setCookie(
    name: Value,
    value: Value = '',
    expire: Value = 0,
    domain: Value = '',
    path: Value = '/',
    prefix: Value = '',
    secure: Value = null,
    httponly: Value = null,
    samesite: Value = null,
  ): this {
    if (name instanceof Cookie) {
      this.cookieStore = this.cookieStore.put(name);
      return this;
    }
    const given: Record<string, Mixed> = { name, value, expire, domain, path, prefix, secure, httponly, samesite };
    if (isArray(name)) for (const key of Object.keys(given)) given[key] = peek(name, key) ?? given[key];
    const defaults = cookieDefaults();
    for (const key of ['secure', 'httponly'] as const)
      given[key] ??= flags().cookieFlagsFromConfig ? defaults[key] : false;
    let expires = is_numeric(given.expire)
      ? float(given.expire) > 0
        ? time() + toInt(given.expire)
        : 0
      : given.expire || 0;
    if (!flags().splitCookieConfig) {
      if (!is_numeric(given.expire) || (expire === 0 && arguments.length < 3 && !isset(name, 'expire')))
        expires = time() - 86500;
      if (given.path === '/') given.path = defaults.path;
      for (const key of ['secure', 'httponly'] as const) given[key] ||= defaults[key];
    }
    return this.setCookie(make(Cookie, given.name, given.value, { ...given, expires }));
  }

  getCookieStore(): CookieStore {
    return this.cookieStore;
  }

  hasCookie(name: Value, value: Value = null, prefix: Value = ''): boolean {
    return this.cookieStore.has(name, str(prefix) || cookieDefaults().prefix, value);
  }

  getCookie(name: Value = null, prefix: Value = ''): Mixed {
    if (!bool(name)) return this.getCookies();
    return this.hasCookie(name, null, prefix)
      ? givenOut(this.cookieStore.get(name, str(prefix) || cookieDefaults().prefix))
      : null;
  }

  getCookies(): PhpArray {
    const cookies = this.cookieStore.display();
    return flags().splitCookieConfig ? cookies : PhpArray.list(cookies.values().map(givenOut));
  }

  /** Tells the browser to drop a cookie. */
  deleteCookie(name: Value = '', domain: Value = '', path: Value = '/', prefix: Value = ''): this {
    if (!bool(name)) return this;
    const full = (str(prefix) || cookieDefaults().prefix) + str(name);
    const known = this.cookieStore
      .display()
      .values()
      .find((one: Cookie) => one.getPrefixedName() === full && one.getDomain() === domain && one.getPath() === path);
    return known
      ? this.setCookie(known.withValue('').withExpired())
      : this.setCookie(name, '', 0, domain, path, prefix);
  }

  protected sendCookies(): void {
    this.#store?.dispatch();
  }
}

function givenOut(one: Cookie): Mixed {
  return flags().splitCookieConfig ? one : one.toArray().set('name', one.getPrefixedName());
}
