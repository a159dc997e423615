import {
  Countable,
  IteratorAggregate,
  PhpArray,
  bool,
  caught,
  className,
  clone,
  describe,
  str,
  typeName,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import { setcookie, setrawcookie } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { CookieException, SecurityException } from '../exceptions/http.js';
import { make, newNamed } from '../wiring/classes.js';
import { failure, log_message } from '../wiring/messages.js';
import { listOf, pairsOf } from '../wiring/reading.js';
import { request, response } from '../wiring/services.js';
import { Cookie, cookieDefaults } from './cookie.js';

/** A set of cookies. `put` and `remove` give another set. */
export class CookieStore {
  protected cookies: PhpArray = new PhpArray();

  static fromCookieHeaders(headers: Value, raw: Value = false): CookieStore {
    const valid = listOf(headers).flatMap((line) => {
      try {
        return Cookie.fromHeaderString(line, raw);
      } catch (error) {
        log_message('error', str(caught(error, CookieException)));
        return [];
      }
    });
    return make(this, valid);
  }

  __construct(cookies: Value): void {
    for (const [index, one] of pairsOf(cookies)) {
      if (!(one instanceof Cookie))
        throw failure(CookieException, 'Cookie.invalidCookieInstance', [
          className(this),
          className(Cookie),
          typeName(one),
          index,
        ]);
      this.cookies.set(one.getId(), one);
    }
  }

  #named(name: Value, prefix: Value): Cookie | undefined {
    return this.cookies.values().find((one: Cookie) => one.getPrefixedName() === str(prefix) + str(name));
  }

  has(name: Value, prefix: Value = '', value: Value = null): boolean {
    const found = this.#named(name, prefix);
    return found !== undefined && (value === null || found.getValue() === value);
  }

  get(name: Value, prefix: Value = ''): Cookie {
    const found = this.#named(name, prefix);
    if (!found) throw failure(CookieException, 'Cookie.unknownCookieInstance', [str(prefix) + str(name), prefix]);
    return found;
  }

  put(cookie: Cookie): this {
    const twin = clone(this);
    twin.cookies.set(cookie.getId(), cookie);
    return twin;
  }

  remove(name: Value, prefix: Value = ''): this {
    const twin = clone(this);
    twin.cookies.delete(`${str(prefix)}${str(name)};${cookieDefaults().path};${cookieDefaults().domain}`);
    return twin;
  }

  /** Sends the cookies and forgets them. */
  dispatch(): void {
    for (const one of this.cookies.values() as Cookie[]) {
      if (one.isSecure() && flags().cookieFlagsFromConfig && !request().isSecure()) {
        throw flags().insecureCookieMessage
          ? SecurityException.forInsecureCookie()
          : SecurityException.forDisallowedAction();
      }
      (one.isRaw() ? setrawcookie : setcookie)(one.getPrefixedName(), one.getValue(), one.getOptions());
    }
    this.clear();
  }

  display(): PhpArray {
    return this.cookies.copy();
  }

  clear(): void {
    this.cookies = new PhpArray();
  }

  count(): number {
    return this.cookies.size;
  }

  getIterator(): Mixed {
    return newNamed('ArrayIterator', this.display());
  }

  static {
    describe(this, { name: 'CodeIgniter\\Cookie\\CookieStore', implements: [Countable, IteratorAggregate] });
  }
}

/** The shared response's cookies, or a new set. */
export function cookies(cookies: Value = [], getGlobal: Value = true): CookieStore {
  return bool(getGlobal) ? response().getCookieStore() : make(CookieStore, cookies);
}
