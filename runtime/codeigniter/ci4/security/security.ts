import { randomBytes } from 'node:crypto';
import {
  after,
  bool,
  describe,
  isA,
  peekProp,
  str,
  toInt,
  unsetProp,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import {
  hash_equals,
  http_build_query,
  json_decode,
  json_encode,
  setcookie,
  stripslashes,
  time,
} from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { CookieStore } from '../cookies/cookie-store.js';
import { Cookie, cookieDefaults } from '../cookies/cookie.js';
import { SecurityException } from '../exceptions/http.js';
import { _solidus, remove_invisible_characters } from '../helpers/general.js';
import type { IncomingRequest } from '../http/incoming-request.js';
import { changeInput, inputArray, serverValue } from '../http/superglobals.js';
import { esc } from '../view/escape.js';
import { make } from '../wiring/classes.js';
import { configOf } from '../wiring/factories.js';
import { log_message } from '../wiring/messages.js';
import { request, response, service, session } from '../wiring/services.js';

const HASH = /^[\da-f]{32}$/i;

/** The settings from `Config\Security`, or in an app without one from `Config\App`. */
function csrfSettings(given: Mixed): Mixed {
  const own = given && !isA(given, 'Config\\App') ? given : flags().splitSecurityConfig && configOf('Security');
  if (own) return own;
  const app = given ?? configOf('App');
  return {
    tokenName: app.CSRFTokenName,
    headerName: app.CSRFHeaderName,
    cookieName: app.CSRFCookieName,
    expires: app.CSRFExpire,
    regenerate: app.CSRFRegenerate,
    redirect: app.CSRFRedirect,
  };
}

function xor(left: string, right: string): string {
  const key = Buffer.from(right, 'hex');
  return Buffer.from(Buffer.from(left, 'hex').map((byte, at) => byte ^ key[at])).toString('hex');
}

export abstract class SecurityInterface {
  static {
    describe(this, { name: 'CodeIgniter\\Security\\SecurityInterface', kind: 'interface' });
  }
}

/** Protection against cross-site request forgery, by a token kept in a cookie or in the session. */
export class Security {
  static readonly CSRF_PROTECTION_COOKIE: string = 'cookie';
  static readonly CSRF_PROTECTION_SESSION: string = 'session';

  protected config: Mixed = null;
  protected hash: string | null = null;
  #session: Mixed = null;

  __construct(config: Mixed = null): MaybePromise<void> {
    this.config = csrfSettings(config);
    return after(this.config.csrfProtection === 'session' ? session() : null, (started: Mixed) => {
      this.#session = started;
      const kept = started
        ? started.get(this.config.tokenName)
        : request().getCookie(cookieDefaults().prefix + this.config.cookieName);
      if (typeof kept === 'string' && (started || HASH.test(kept))) this.hash = kept;
      else this.generateHash();
    });
  }

  /** Throws unless a request that changes something carries the token. */
  verify(request: IncomingRequest): this {
    const older = flags().csrfCookieOnEveryCheck;
    const method = older ? serverValue('REQUEST_METHOD') : request.getMethod(true);
    if (method === 'POST' || (!older && ['PUT', 'DELETE', 'PATCH'].includes(method!))) {
      const posted = this.#postedToken(request);
      const masked = bool(this.config.tokenRandomize);
      const token =
        typeof posted !== 'string'
          ? null
          : !masked
            ? posted
            : /^[\da-f]{64}$/i.test(posted)
              ? xor(posted.slice(0, 32), posted.slice(32))
              : null;
      if (token === null || !hash_equals(this.hash, token)) throw SecurityException.forDisallowedAction();
      this.#removeToken(request);
      if (bool(this.config.regenerate)) this.generateHash();
      log_message('info', 'CSRF token verified.');
    }
    return older ? this.CSRFSetCookie(request) : this;
  }

  #postedToken(request: IncomingRequest): Mixed {
    const { tokenName, headerName } = this.config;
    const direct = request.getPost(tokenName) || request.getHeaderLine(headerName);
    if (direct || !request.getBody()) return direct || null;
    const json = json_decode(request.getBody());
    return json === null ? request.getRawInput().get(tokenName) : peekProp(json, tokenName);
  }

  #removeToken(request: IncomingRequest): void {
    const { tokenName } = this.config;
    if (inputArray('post').has(tokenName)) {
      changeInput('post', tokenName);
      request.setGlobal('post', inputArray('post').copy());
      return;
    }
    const json = json_decode(str(request.getBody()));
    if (peekProp(json, tokenName) !== null) {
      unsetProp(json, tokenName);
      request.setBody(json_encode(json));
    } else if (json === null && request.getRawInput().has(tokenName)) {
      const fields = request.getRawInput();
      fields.delete(tokenName);
      request.setBody(http_build_query(fields));
    }
  }

  /** The token to send with a form, masked anew each time if `tokenRandomize` is set. */
  getHash(): string {
    if (!bool(this.config.tokenRandomize)) return this.hash!;
    const key = randomBytes(16).toString('hex');
    return xor(this.hash!, key) + key;
  }

  /** Replaces the token. */
  generateHash(): string {
    this.hash = randomBytes(16).toString('hex');
    if (this.#session) this.#session.set(this.config.tokenName, this.hash);
    else if (!flags().csrfCookieOnEveryCheck) {
      const made = make(Cookie, this.config.cookieName, this.hash, { expires: this.#expiry() });
      // Before 4.2.7 the cookie went out by itself, so it survived a response other than the shared one.
      if (flags().cookieFlagsFromConfig) response().setCookie(made);
      else if (!made.isSecure() || request().isSecure()) make(CookieStore, [made]).dispatch();
    }
    return this.hash;
  }

  #expiry(): number {
    return bool(this.config.expires) ? time() + toInt(this.config.expires) : 0;
  }

  getTokenName(): string {
    return this.config.tokenName;
  }

  getHeaderName(): string {
    return this.config.headerName;
  }

  getCookieName(): string {
    return this.config.cookieName;
  }

  shouldRedirect(): boolean {
    return bool(this.config.redirect);
  }

  /** A file name without what could lead out of its folder or into markup. */
  sanitizeFilename(name: Value, relativePath: Value = false): string {
    const dangerous = [
      ...'../ <!-- --> < > \' " & $ # { } [ ] = ; ? %20 %22 %3c %253c %3e %0e %28 %29 %2528 %26 %24 %3f %3b %3d'.split(
        ' ',
      ),
      ...(bool(relativePath) ? [] : ['./', '/']),
    ];
    let [clean, before] = [remove_invisible_characters(name, false), ''];
    while (clean !== before)
      [before, clean] = [clean, dangerous.reduce((rest, part) => rest.replaceAll(part, ''), clean)];
    return stripslashes(clean);
  }

  CSRFVerify(request: IncomingRequest): this {
    return this.verify(request);
  }

  CSRFSetCookie(request: IncomingRequest): this {
    const { prefix, path, domain, secure } = cookieDefaults();
    if (!secure || request.isSecure())
      setcookie(prefix + this.config.cookieName, this.hash, this.#expiry(), path, domain, secure, true);
    return this;
  }

  getCSRFHash(): string {
    return this.getHash();
  }

  getCSRFTokenName(): string {
    return this.getTokenName();
  }

  static {
    describe(this, { name: 'CodeIgniter\\Security\\Security', implements: [SecurityInterface] });
  }
}

function fromSecurity(read: (security: Security) => string): MaybePromise<string> {
  return after(service('security'), read);
}

function idAttribute(id: Value): string {
  return bool(id) ? ` id="${esc(id, 'attr')}"` : '';
}

/** The name of the CSRF field. */
export function csrf_token(): MaybePromise<string> {
  return flags().splitSecurityConfig
    ? fromSecurity((security) => security.getTokenName())
    : configOf('App').CSRFTokenName;
}

/** The name of the CSRF header. */
export function csrf_header(): MaybePromise<string> {
  return fromSecurity((security) => security.getHeaderName());
}

/** The CSRF token. */
export function csrf_hash(): MaybePromise<string> {
  return fromSecurity((security) => security.getHash());
}

/** A hidden field with the CSRF token. */
export function csrf_field(id: Value = null): MaybePromise<string> {
  return fromSecurity(
    (security) =>
      `<input type="hidden"${idAttribute(id)} name="${security.getTokenName()}" value="${security.getHash()}"${_solidus()}>`,
  );
}

/** A meta tag with the CSRF token. */
export function csrf_meta(id: Value = null): MaybePromise<string> {
  return fromSecurity(
    (security) =>
      `<meta${idAttribute(id)} name="${security.getHeaderName()}" content="${security.getHash()}"${_solidus()}>`,
  );
}
