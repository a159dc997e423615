// How a session of 3.x starts: on PHP's session functions, with a driver as their store.
import { PhpArray, Ref, after, bool, createNamed, current, drive, float, iniEnabled } from '../../../../php/core.js';
import { internalBase, peek, phpAtLeast, str, superglobals, toArray, toInt } from '../../../../php/core.js';
import type { MaybePromise, Mixed, Steps, Value } from '../../../../php/core.js';
import { ini_get, session_destroy, session_id, session_regenerate_id } from '../../../../php/library/index.js';
import { session_set_save_handler, session_start, time, ucfirst } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { config_item, is_cli, log_message } from '../services.js';
import { CookieSession } from './cookie-session.js';
import { loadSessionDriver } from './driver-lookup.js';
import { ageMarks, item, sessionItems } from './marks.js';
import { sendSessionCookie } from './native-cookie.js';

const LAST_REGENERATED = '__ci_last_regenerate';
const ID_ALPHABETS: Readonly<Record<number, string>> = { 4: '[0-9a-f]', 5: '[0-9a-v]', 6: '[0-9a-zA-Z,-]' };

function setIni(settings: Record<string, Value>): void {
  for (const [name, value] of Object.entries(settings)) current().ini.set(`session.${name}`, str(value));
}

function sameSite(asked: Value): string {
  const policy = ucfirst(
    str(asked ?? config_item('sess_samesite') ?? ini_get('session.cookie_samesite')).toLowerCase(),
  );
  return policy === 'Strict' || policy === 'None' ? policy : 'Lax';
}

export class NativeSession extends CookieSession {
  static override readonly [internalBase]: boolean = true;

  _driver: string = 'files';
  _config: PhpArray = new PhpArray();
  _sid_regexp: string = '';

  __construct(params: Value = []): MaybePromise<void> {
    return flags().nativeSessions ? drive(this.#start(toArray(params))) : this.sess_run(params);
  }

  *#start(params: PhpArray): Steps<void> {
    if (is_cli()) return log_message('debug', 'Session: Initialization under CLI aborted.');
    if (iniEnabled('session.auto_start'))
      return log_message('error', 'Session: session.auto_start is enabled in php.ini. Aborting.');
    const legacy = bool(config_item('sess_use_database')) && 'database';
    this._driver = params.get('driver') || config_item('sess_driver') || legacy || this._driver;
    params.delete('driver');
    const driver = yield this._ci_load_classes(this._driver);
    this._configure(new Ref(params));
    this._config.set('_sid_regexp', this._sid_regexp);
    session_set_save_handler(yield createNamed(driver, this._config.copy()), true);
    const name = this._config.get('cookie_name');
    const sent = peek(superglobals._COOKIE, name);
    if (typeof sent !== 'string' || !new RegExp(`^${this._sid_regexp}$`).test(sent)) superglobals._COOKIE.delete(name);
    yield session_start();
    const interval = float(config_item('sess_time_to_update'));
    const isAjax = str(peek(superglobals._SERVER, 'HTTP_X_REQUESTED_WITH')).toLowerCase() === 'xmlhttprequest';
    if (isAjax || interval <= 0) {
      const lifetime = this._config.get('cookie_lifetime');
      if (sent === session_id()) sendSessionCookie(this._config, sent, lifetime && time() + lifetime);
    } else if (item(LAST_REGENERATED) === null) sessionItems().set(LAST_REGENERATED, time());
    else if (item(LAST_REGENERATED) < time() - interval)
      yield this.sess_regenerate(bool(config_item('sess_regenerate_destroy')));
    this._ci_init_vars();
    log_message('info', `Session: Class initialized using '${this._driver}' driver.`);
  }

  _ci_load_classes(driver: Value): MaybePromise<string> {
    return drive(loadSessionDriver(str(driver)));
  }

  _configure(params: Ref): void {
    const config = toArray(params.value);
    const settle = (
      name: string,
      fallback: Value,
      cast: (value: Value) => Mixed = (value: Value): Value => value,
    ): Mixed => config.set(name, cast(config.get(name) ?? fallback)).get(name);
    const expiration = toInt(config_item('sess_expiration'));
    setIni({
      cookie_lifetime: settle('cookie_lifetime', expiration, toInt),
      name: settle('cookie_name', config_item('sess_cookie_name'), (name) => name || ini_get('session.name')),
      cookie_path: settle('cookie_path', config_item('cookie_path')),
      cookie_domain: settle('cookie_domain', config_item('cookie_domain')),
      cookie_secure: settle('cookie_secure', config_item('cookie_secure'), bool),
      ...(flags().sessionSameSite && { cookie_samesite: settle('cookie_samesite', null, sameSite) }),
      gc_maxlifetime: config
        .set('expiration', expiration || toInt(ini_get('session.gc_maxlifetime')))
        .get('expiration'),
    });
    setIni({ cookie_httponly: 1, use_trans_sid: 0, use_strict_mode: 1, use_cookies: 1, use_only_cookies: 1 });
    settle('match_ip', config_item('sess_match_ip'), bool);
    settle('save_path', config_item('sess_save_path'));
    this._config = config;
    params.value = config.copy();
    this._configure_sid_length();
  }

  /** Asks for ids of 160 bits, with CodeIgniter's arithmetic, so that the ids that PHP gave out stay valid. */
  _configure_sid_length(): void {
    const bits =
      toInt(ini_get(phpAtLeast(7, 1) ? 'session.sid_bits_per_character' : 'session.hash_bits_per_character')) || 4;
    let length = phpAtLeast(7, 1) ? toInt(ini_get('session.sid_length')) : Math.ceil(160 / bits);
    if (length * bits < 160) length += Math.ceil((160 % (length * bits)) / bits);
    setIni(phpAtLeast(7, 1) ? { sid_length: length } : { hash_function: 1 });
    this._sid_regexp = `${ID_ALPHABETS[bits]}{${length}}`;
  }

  _ci_init_vars(): void {
    ageMarks();
    Object.defineProperty(this, '$userdata', {
      get: sessionItems,
      set(value: Value): void {
        superglobals._SESSION = value;
      },
    });
  }

  /** Ends the session and removes what is stored. */
  override sess_destroy(): MaybePromise<void> {
    return flags().nativeSessions ? after(session_destroy(), () => undefined) : super.sess_destroy();
  }

  /** Gives the session a new id. With `destroy`, what is stored under the old one is removed. */
  sess_regenerate(destroy: Value = false): MaybePromise<void> {
    sessionItems().set(LAST_REGENERATED, time());
    return after(session_regenerate_id(destroy), () => undefined);
  }
}
