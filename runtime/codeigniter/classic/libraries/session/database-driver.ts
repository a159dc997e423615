import {
  Exception,
  bool,
  describe,
  fromBytes,
  peek,
  peekProp,
  raise,
  str,
  superglobals,
} from '../../../../php/core.js';
import { toBytes, toInt, type Mixed, type Ref, type Value } from '../../../../php/core.js';
import { SessionHandlerInterface, time } from '../../../../php/library/index.js';
import { lockStatements } from '../../../sessions/database-lock.js';
import { config_item, get_instance } from '../services.js';
import { CI_Session_driver, CI_Session_driver_interface, matchedAddress } from './driver.js';

/** Keeps sessions in a table, on the app's default connection, under the database's advisory locks. */
export class CI_Session_database_driver extends CI_Session_driver {
  _db: Mixed = null;
  _row_exists: boolean = false;
  _platform: 'mysql' | 'postgre' | null = null;
  #stored: string = '';

  override async __construct(params: Ref): Promise<void> {
    await super.__construct(params);
    const app = get_instance();
    if (!peekProp(app, 'db')) await app.load.database();
    const db = (this._db = app.db);
    if (bool(db.pconnect)) raise(Exception, 'Configured database connection is persistent. Aborting.');
    if (bool(db.$cache_on)) raise(Exception, 'Configured database connection has cache enabled. Aborting.');
    const driver = `${db.dbdriver} ${str(peekProp(db, 'subdriver'))}`;
    this._platform = driver.includes('mysql') ? 'mysql' : /postgre|pgsql/.test(driver) ? 'postgre' : null;
    this._config.set('save_path', this._config.get('save_path') ?? config_item('sess_table_name'));
  }

  #table(): string {
    return this._config.get('save_path');
  }

  /** The query builder, cleared of whatever the app left in it, and narrowed to one session. */
  #row(id: Value): Mixed {
    const address = matchedAddress(this._config);
    this._db.reset_query().where('id', id);
    return address === undefined ? this._db : this._db.where('ip_address', address);
  }

  #outcome(worked: Value): Mixed {
    return bool(worked) ? this._success : this._failure;
  }

  async open(_save_path: Value, _name: Value): Promise<Mixed> {
    return this.#outcome(bool(this._db.conn_id) || (await this._db.initialize()));
  }

  async read(session_id: Value): Promise<Mixed> {
    if (!(await this._get_lock(session_id))) return this._failure;
    this._session_id = session_id;
    const rows = await this.#row(session_id).select('data').get(this.#table());
    const row = rows ? rows.row() : null;
    const data = str(peekProp(row, 'data'));
    this._row_exists = row !== null;
    return (this.#stored = this._platform === 'postgre' ? fromBytes(Buffer.from(data, 'base64')) : data);
  }

  async write(session_id: Value, session_data: Value): Promise<Mixed> {
    if (this._session_id !== null && session_id !== this._session_id) {
      if (!(await this._release_lock()) || !(await this._get_lock(session_id))) return this._failure;
      [this._row_exists, this._session_id] = [false, session_id];
    } else if (this._lock === false) return this._failure;
    const text = str(session_data);
    const data = this._platform === 'postgre' ? toBytes(text).toString('base64') : text;
    const ip_address = peek(superglobals._SERVER, 'REMOTE_ADDR');
    const worked = this._row_exists
      ? await this.#row(session_id).update(this.#table(), { timestamp: time(), ...(text !== this.#stored && { data }) })
      : await this._db.reset_query().insert(this.#table(), { id: session_id, ip_address, timestamp: time(), data });
    if (bool(worked)) [this._row_exists, this.#stored] = [true, text];
    return this.#outcome(worked);
  }

  async close(): Promise<Mixed> {
    return this.#outcome(await this._release_lock());
  }

  async destroy(session_id: Value): Promise<Mixed> {
    if (bool(this._lock) && !bool(await this.#row(session_id).delete(this.#table()))) return this._failure;
    this._cookie_destroy();
    return this.close();
  }

  async gc(maxlifetime: Value): Promise<Mixed> {
    return this.#outcome(
      await this._db.reset_query().delete(this.#table(), `timestamp < ${time() - toInt(maxlifetime)}`),
    );
  }

  async validateId(id: Value): Promise<boolean> {
    const rows = await this.#row(id).select('1', false).get(this.#table());
    return bool(rows) && rows.num_rows() > 0;
  }

  async #locking(statement: string): Promise<boolean> {
    if (this._platform === 'postgre') return bool(await this._db.simple_query(statement));
    const rows = await this._db.query(statement);
    return bool(rows) && bool(peekProp(rows.row(), 'ci_session_lock'));
  }

  override async _get_lock(session_id: Value): Promise<boolean> {
    if (!this._platform) return super._get_lock(session_id);
    const { acquire, release } = lockStatements(this._platform, str(session_id), matchedAddress(this._config));
    if (this._lock !== release && !(await this.#locking(acquire))) return false;
    this._lock = release;
    return true;
  }

  override async _release_lock(): Promise<boolean> {
    const released = typeof this._lock !== 'string' || (await this.#locking(this._lock));
    return released && super._release_lock();
  }

  static {
    describe(this, { implements: [SessionHandlerInterface, CI_Session_driver_interface] });
  }
}
