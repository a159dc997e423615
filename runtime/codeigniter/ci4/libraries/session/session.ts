import {
  PhpArray,
  after,
  current,
  describe,
  drive,
  lt,
  peek,
  raise,
  str,
  superglobals,
  type MaybePromise,
  type Mixed,
  type Steps,
  type Value,
} from '../../../../php/core.js';
import {
  PHP_SESSION_ACTIVE,
  PHP_SESSION_NONE,
  session_destroy,
  session_id,
  session_regenerate_id,
  session_set_save_handler,
  session_start,
  session_status,
  session_write_close,
  setcookie,
  time,
} from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { is_cli } from '../../cli/arguments.js';
import { Cookie } from '../../cookies/cookie.js';
import { FrameworkInvalidArgumentException } from '../../exceptions/framework.js';
import { classNamed, make, newNamed } from '../../wiring/classes.js';
import { appConstant } from '../../wiring/files.js';
import { helper } from '../../wiring/helpers.js';
import { memoized } from '../../../../memo.js';
import { request, response, serviceNow } from '../../wiring/services.js';
import { SessionData, variables } from './data.js';
import {
  sessionCookieScope,
  sessionSettings,
  settleIds,
  type SessionCookieScope,
  type SessionSettings,
} from './settings.js';

const RENEWED = '__ci_last_regenerate';

/** The ids that PHP's stock php.ini leads to, which visitors of the PHP app may still hold. */
const STOCK_ID = '[0-9a-v]{32}';

const idPattern = memoized((pattern) => new RegExp(`^(?:${pattern}|${STOCK_ID})$`));
const isTesting = (): boolean => appConstant('ENVIRONMENT') === 'testing';

export interface SessionInterface extends Session {}
export abstract class SessionInterface {
  static {
    describe(this, { name: 'CodeIgniter\\Session\\SessionInterface', kind: 'interface' });
  }
}

/** The visitor's session, on PHP's own session functions. */
export class Session extends SessionData {
  protected driver: Mixed = null;
  protected sidRegexp: Mixed = null;
  protected config: Mixed = null;
  protected logger: Mixed = null;
  #settings!: SessionSettings;
  #scope!: SessionCookieScope;

  __construct(driver: Mixed, config: Mixed): MaybePromise<void> {
    [this.driver, this.config] = [driver, config];
    [this.#settings, this.#scope] = [sessionSettings(config), sessionCookieScope()];
    return helper('array');
  }

  setLogger(logger: Mixed): void {
    this.logger = logger;
  }

  /** Opens the session. `session()` has done so already. */
  start(): MaybePromise<this | null> {
    return (is_cli() && !isTesting()) || session_status() === PHP_SESSION_ACTIVE ? null : drive(this.#start());
  }

  *#start(): Steps<this> {
    const { cookieName, timeToUpdate, regenerateDestroy } = this.#settings;
    yield this.configure();
    yield this.setSaveHandler();
    const offered = superglobals._COOKIE.get(cookieName);
    if (offered !== null && (typeof offered !== 'string' || !idPattern(this.sidRegexp).test(offered)))
      superglobals._COOKIE.delete(cookieName);
    yield this.startSession();
    // An AJAX request keeps its id, since others may be on their way with it.
    if (timeToUpdate > 0 && str(superglobals._SERVER.get('HTTP_X_REQUESTED_WITH')).toLowerCase() !== 'xmlhttprequest') {
      const renewed = variables().get(RENEWED);
      if (renewed === null) variables().set(RENEWED, time());
      else if (lt(renewed, time() - timeToUpdate)) yield this.regenerate(regenerateDestroy);
    } else if (offered === session_id()) yield this.setCookie();
    this.initVars();
    return this;
  }

  protected configure(): MaybePromise<void> {
    const { cookieName, expiration, savePath } = this.#settings;
    const { path, domain, secure, samesite } = this.#scope;
    const { ini } = current();
    if (cookieName) ini.set('session.name', cookieName);
    if (savePath) ini.set('session.save_path', savePath);
    if (expiration > 0) ini.set('session.gc_maxlifetime', str(expiration));
    ini
      .set('session.cookie_lifetime', str(expiration))
      .set('session.cookie_path', path)
      .set('session.cookie_domain', domain);
    ini
      .set('session.cookie_secure', secure ? '1' : '0')
      .set('session.cookie_httponly', '1')
      .set('session.cookie_samesite', samesite);
    ini.set('session.use_trans_sid', '0').set('session.use_strict_mode', '1');
    ini.set('session.use_cookies', '1').set('session.use_only_cookies', '1');
    this.configureSidLength();
  }

  protected configureSidLength(): void {
    this.sidRegexp = settleIds();
  }

  protected setSaveHandler(): MaybePromise<void> {
    session_set_save_handler(this.driver, true);
  }

  protected startSession(): MaybePromise<unknown> {
    return isTesting() ? (superglobals._SESSION = new PhpArray()) : session_start();
  }

  protected setCookie(): MaybePromise<void> {
    const { cookieName, expiration } = this.#settings;
    const options = { ...this.#scope, expires: expiration && time() + expiration, httponly: true };
    if (flags().sessionCookieInResponse)
      response().setCookie(make(Cookie, cookieName, session_id(), options).withPrefix(''));
    else setcookie(cookieName, session_id(), options);
  }

  /** Gives the session a new id, and with `destroy` removes what is stored under the old one. */
  regenerate(destroy: Value = false): MaybePromise<void> {
    variables().set(RENEWED, time());
    return after(session_regenerate_id(destroy), () => {
      if (!flags().sessionCookieInResponse) return;
      const jar = response().getCookieStore();
      if (!jar.has(this.#settings.cookieName)) return;
      const others = jar.remove(this.#settings.cookieName).display();
      jar.clear();
      for (const cookie of others.values()) response().setCookie(cookie);
    });
  }

  /** Removes the stored session and its cookie. */
  destroy(): MaybePromise<void> {
    return after(isTesting() || session_destroy(), () => {});
  }

  /** Stores the session now, and lets the visitor's other requests have it. */
  close(): MaybePromise<void> {
    return after(isTesting() || session_write_close(), () => {});
  }

  stop(): MaybePromise<void> {
    if (flags().sessionStopDestroys) return this.destroy();
    const { path, domain, secure } = this.#scope;
    setcookie(this.#settings.cookieName, session_id(), 1, path, domain, secure, true);
    return after(session_regenerate_id(true), () => {});
  }

  __get(key: Value): Mixed {
    return peek(superglobals._SESSION, key) ?? (key === 'session_id' ? session_id() : null);
  }

  __set(key: Value, value: Value): void {
    variables().set(key, value);
  }

  __isset(key: Value): boolean {
    return this.has(key) || key === 'session_id';
  }

  static {
    describe(this, {
      name: 'CodeIgniter\\Session\\Session',
      implements: [SessionInterface],
      protected: ['driver', 'sidRegexp', 'config', 'logger'],
    });
  }
}

/** A session on the configured store, started unless one is open. */
export function* openSession(config: Mixed): Steps<Session> {
  const { driver } = sessionSettings(config);
  if (!classNamed(driver)) raise(FrameworkInvalidArgumentException, `Invalid session handler "${driver}" provided.`);
  const store = yield newNamed(driver, config, request().getIPAddress());
  const started: Session = yield newNamed('CodeIgniter\\Session\\Session', store, config);
  for (const part of [store, started]) part.setLogger(serviceNow('logger'));
  if (session_status() !== PHP_SESSION_NONE) return started;
  if (flags().sessionDropsCacheControl) response().removeHeader('Cache-Control');
  yield started.start();
  return started;
}
