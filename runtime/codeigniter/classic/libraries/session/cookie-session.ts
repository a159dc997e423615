// How a session of 1.x or 2.x is read and written: in a cookie, and perhaps also in a table.
import { randomBytes } from 'node:crypto';
import {
  PhpArray,
  after,
  arr,
  bool,
  current,
  defineProp,
  drive,
  eq,
  float,
  internalBase,
  isArray,
} from '../../../../php/core.js';
import { now, peek, peekProp, quietly, str, toArray } from '../../../../php/core.js';
import type { MaybePromise, Mixed, Steps, Value } from '../../../../php/core.js';
import {
  date,
  is_numeric,
  serialize,
  setcookie,
  stripslashes,
  substr,
  time,
  trim,
  unserialize,
} from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { queueWrite } from '../../database/index.js';
import { get_instance, logLoaded, log_message, show_error } from '../services.js';
import { replaceInValues, signed, verified } from './cookie-format.js';

const TWO_YEARS = 2 * 365 * 24 * 60 * 60;
/** What the cookie of a database session holds. */
const IDENTITY = ['session_id', 'ip_address', 'user_agent', 'last_activity'];

const PREFERENCES = {
  sess_encrypt_cookie: false,
  sess_use_database: false,
  sess_table_name: '',
  sess_expiration: 7200,
  sess_expire_on_close: false,
  sess_match_ip: false,
  sess_match_useragent: true,
  sess_cookie_name: 'ci_session',
  cookie_prefix: '',
  cookie_path: '',
  cookie_domain: '',
  cookie_secure: false,
  sess_time_to_update: 300,
  encryption_key: '',
  time_reference: 'time',
};

export class CookieSession {
  static readonly [internalBase]: boolean = true;

  [name: string]: Mixed;

  $userdata: PhpArray = new PhpArray();

  constructor() {
    // In 3.x these names must stay free, since any unknown property is an item of the session.
    if (flags().nativeSessions) return;
    const members = { ...PREFERENCES, flashdata_key: 'flash', gc_probability: 5, CI: null, now: null };
    for (const [name, value] of Object.entries(members)) defineProp(this, name, value);
  }

  /** Finds the visitor's session, or starts one. */
  sess_run(params: Value = []): MaybePromise<void> {
    return drive(this.#start(params));
  }

  *#start(params: Value): Steps<void> {
    logLoaded('Session');
    this.#configure(params);
    const { load } = this.CI;
    if (flags().sessionDataInDatabase) yield load.helper('string');
    if (bool(this.sess_encrypt_cookie)) yield load.library('encrypt');
    if (this.#usesDatabase()) yield load.database();
    yield bool(yield this.sess_read()) ? this.sess_update() : this.sess_create();
    if (flags().sessionRotatesId) {
      this._flashdata_sweep();
      this._flashdata_mark();
    }
    yield this._sess_gc();
  }

  #configure(params: Value): void {
    const { sessionNeedsKey, sessionDataInDatabase } = flags();
    this.CI = get_instance();
    for (const [name, usual] of Object.entries(PREFERENCES)) {
      const value = peek(params, name) ?? this.CI.config.item(name);
      const unusable = typeof usual === 'number' ? !is_numeric(value) : name === 'sess_cookie_name' && !bool(value);
      this[name] = unusable && !sessionDataInDatabase ? usual : value;
    }
    if (!sessionNeedsKey) this.sess_expire_on_close = this.cookie_secure = false;
    else if (eq(this.encryption_key, '')) {
      show_error('In order to use the Session class you are required to set an encryption key in your config file.');
    }
    if (!float(this.sess_expiration)) this.sess_expiration = TWO_YEARS;
    this.sess_cookie_name = str(this.cookie_prefix) + str(this.sess_cookie_name);
    this.now = this._get_time();
  }

  #usesDatabase(): boolean {
    return this.sess_use_database === true && bool(this.sess_table_name);
  }

  #keepsDataInDatabase(): boolean {
    return this.#usesDatabase() && flags().sessionDataInDatabase;
  }

  #agent(): Mixed {
    return substr(str(this.CI.input.user_agent()), 0, flags().sessionAgentLength);
  }

  /** Loads the session that the cookie names. False if there is none that is still good. */
  sess_read(): MaybePromise<boolean> {
    const cookie = this.CI.input.cookie(this.sess_cookie_name);
    if (typeof cookie !== 'string') return false;
    return after(drive(this.#sessionIn(cookie)), (session) => {
      if (!session) return after(this.sess_destroy(), () => false);
      this.$userdata = session;
      return true;
    });
  }

  *#sessionIn(cookie: string): Steps<PhpArray | undefined> {
    const encrypted = bool(this.sess_encrypt_cookie);
    const text = verified(cookie, str(this.encryption_key), encrypted);
    if (text === undefined)
      return void log_message('error', 'The session cookie data did not match what was expected.');
    const stored = yield this._unserialize(encrypted ? this.CI.encrypt.decode(text) : text);
    const session = isArray(stored) ? arr(stored) : new PhpArray();
    if (IDENTITY.some((name) => session.get(name) === null)) return undefined;
    if (float(session.get('last_activity')) + float(this.sess_expiration) < this.now) return undefined;
    if (bool(this.sess_match_ip) && !eq(session.get('ip_address'), this.CI.input.ip_address())) return undefined;
    if (bool(this.sess_match_useragent) && trim(session.get('user_agent')) !== trim(this.#agent())) return undefined;
    if (!this.#usesDatabase()) return session;
    const matched = [true, this.sess_match_ip, this.sess_match_useragent];
    for (const name of IDENTITY.filter((_, at) => bool(matched[at]))) this.CI.db.where(name, str(session.get(name)));
    const rows = yield this.CI.db.get(this.sess_table_name);
    if (!rows.num_rows()) return undefined;
    const saved = this.#keepsDataInDatabase() ? peekProp(rows.row(), 'user_data') : null;
    const own = bool(saved) && (yield this._unserialize(saved));
    if (isArray(own)) for (const [name, value] of arr(own)) session.set(name, value);
    return session;
  }

  /** Stores the data now. A database write goes out before the connection's next query, so nothing waits for it. */
  sess_write(): void {
    if (!this.#keepsDataInDatabase()) return this._set_cookie();
    const own = toArray(this.$userdata);
    for (const name of IDENTITY) own.delete(name);
    this.#updateRow(this.$userdata.get('session_id'), { user_data: own.size ? this._serialize(own) : '' });
    this._set_cookie(this.#identity());
  }

  #identity(): PhpArray {
    return PhpArray.fromEntries(IDENTITY.map((name) => [name, this.$userdata.get(name)]));
  }

  #updateRow(id: Value, changes: object): void {
    const { db } = this.CI;
    const row = { last_activity: this.$userdata.get('last_activity'), ...changes };
    queueWrite(db, db.update_string(this.sess_table_name, row, { session_id: str(id) }));
  }

  sess_create(): MaybePromise<void> {
    const { input, db } = this.CI;
    const session_id = randomBytes(16).toString('hex');
    this.$userdata = arr({
      session_id,
      ip_address: input.ip_address(),
      user_agent: this.#agent(),
      last_activity: this.now,
    });
    if (flags().sessionDestroyClears) this.$userdata.set('user_data', '');
    const insert = this.#usesDatabase() && db.query(db.insert_string(this.sess_table_name, this.$userdata.copy()));
    if (!flags().sessionRotatesId) this.$userdata.set('last_visit', 0);
    return after(insert, () => this._set_cookie());
  }

  /** Every `sess_time_to_update` seconds, notes the visit and takes a new id. */
  sess_update(): MaybePromise<void> {
    if (flags().sessionSkipsAjaxUpdate && this.CI.input.is_ajax_request()) return;
    if (float(this.$userdata.get('last_activity')) + float(this.sess_time_to_update) >= this.now) return;
    const previous = this.$userdata.get('session_id');
    const session_id = flags().sessionRotatesId ? randomBytes(16).toString('hex') : previous;
    this.$userdata.set('session_id', session_id).set('last_activity', this.now);
    if (this.#usesDatabase()) this.#updateRow(previous, { session_id });
    this._set_cookie(this.#keepsDataInDatabase() ? this.#identity() : null);
  }

  sess_destroy(): MaybePromise<void> {
    const id = this.$userdata.get('session_id');
    const removal =
      this.#keepsDataInDatabase() && id !== null && this.CI.db.where('session_id', id).delete(this.sess_table_name);
    this.#sendCookie('a:0:{}', this.now - 31_500_000, false);
    if (flags().sessionDestroyClears) this.$userdata = new PhpArray();
    return after(removal, () => undefined);
  }

  _set_cookie(cookie_data: Value = null): void {
    const encrypted = bool(this.sess_encrypt_cookie);
    const data = this._serialize(cookie_data ?? toArray(this.$userdata));
    const text = signed(encrypted ? this.CI.encrypt.encode(data) : data, str(this.encryption_key), encrypted);
    this.#sendCookie(
      text,
      this.sess_expire_on_close === true ? 0 : float(this.sess_expiration) + time(),
      this.cookie_secure,
    );
  }

  /** CodeIgniter sends one header for each write. A browser keeps only the last, and a proxy may refuse so many. */
  #sendCookie(text: string, expires: number, secure: Value): void {
    const { head, headersSent } = current();
    const isEarlier = ([name, value]: [string, string]): boolean =>
      name === 'Set-Cookie' && value.startsWith(`${this.sess_cookie_name}=`);
    if (!headersSent) head.headers = head.headers.filter((header) => !isEarlier(header));
    setcookie(this.sess_cookie_name, text, expires, str(this.cookie_path), str(this.cookie_domain), secure);
  }

  _serialize(data: Value): string {
    return now(serialize(replaceInValues(data, '\\', '{{slash}}')));
  }

  _unserialize(data: Value): MaybePromise<Mixed> {
    return after(
      quietly(() => unserialize(stripslashes(str(data)))),
      (value: Value) => replaceInValues(value, '{{slash}}', '\\'),
    );
  }

  /** With `time_reference` set to `gmt`, the time at which local clocks show what Greenwich's do now. */
  _get_time(): number {
    return time() - (str(this.time_reference).toLowerCase() === 'gmt' ? float(date('Z')) : 0);
  }

  _flashdata_sweep(): void {
    for (const name of this.$userdata.keys()) if (str(name).indexOf(':old:') > 0) this.unset_userdata(name);
  }

  _flashdata_mark(): void {
    for (const [name, value] of this.$userdata) {
      const parts = str(name).split(':new:');
      if (parts.length !== 2) continue;
      this.$userdata.delete(name);
      this.set_userdata(`${this.flashdata_key}:old:${parts[1]}`, value);
    }
  }

  _sess_gc(): MaybePromise<void> {
    if (!this.#usesDatabase() || Math.random() * 100 >= float(this.gc_probability)) return;
    const oldest = Math.trunc(this.now - float(this.sess_expiration));
    return after(this.CI.db.where(`last_activity < ${oldest}`).delete(this.sess_table_name), () => undefined);
  }
}
