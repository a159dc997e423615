import {
  bool,
  callStatic,
  describe,
  empty,
  fromBytes,
  peekProp,
  str,
  toInt,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { base64_encode, bin2hex, time } from '../../../../php/library/index.js';
import { lockStatements } from '../../../sessions/database-lock.js';
import { flags } from '../../../versions.js';
import { classNamed } from '../../wiring/classes.js';
import { configOf } from '../../wiring/factories.js';
import { BaseSessionHandler, SessionException } from './handler.js';
import { sessionSettings } from './settings.js';

const PLATFORMS: Readonly<Record<string, 'mysql' | 'postgre'>> = { MySQLi: 'mysql', Postgre: 'postgre' };

/** A connection by way of the app's `Config\Database`. */
export function connectionOf(group: Value): Mixed {
  return callStatic(classNamed('Config\\Database'), 'connect', group);
}

/** Keeps sessions in a table, under the database's advisory locks. */
export class DatabaseSessionHandler extends BaseSessionHandler {
  protected DBGroup: Mixed = null;
  protected table: Mixed = null;
  protected db: Mixed = null;
  protected platform: Mixed = null;
  protected rowExists: boolean = false;
  protected idPrefix: string = '';
  #stored: string = '';

  override __construct(config: Mixed, ipAddress: Value): MaybePromise<void> {
    super.__construct(config, ipAddress);
    this.table = this.savePath;
    if (!this.table) throw SessionException.forMissingDatabaseTable();
    this.DBGroup = sessionSettings(config).group ?? configOf('Database').defaultGroup;
    this.idPrefix = flags().sessionRowPrefix ? `${this.cookieName}:` : '';
    this.db = connectionOf(this.DBGroup);
    this.platform = this.db.getPlatform();
  }

  #row(id: Value): Mixed {
    const builder = this.db.table(this.table).where('id', this.idPrefix + str(id));
    return bool(this.matchIP) ? builder.where('ip_address', this.ipAddress) : builder;
  }

  async open(_path: Value, _name: Value): Promise<boolean> {
    if (empty(this.db.connID)) await this.db.initialize();
    return true;
  }

  async read(id: Value): Promise<string | false> {
    if (!(await this.lockSession(id))) return '';
    this.sessionID ??= id;
    const builder = this.#row(id);
    this.setSelect(builder);
    const row = await (await builder.get()).getRow();
    this.rowExists = row !== null;
    return (this.#stored = row ? this.decodeData(row.data) : '');
  }

  protected setSelect(builder: Mixed): void {
    builder.select(this.platform === 'Postgre' && flags().sessionRowDates ? "encode(data, 'base64') AS data" : 'data');
  }

  protected decodeData(data: Value): string {
    return this.platform === 'Postgre' ? fromBytes(Buffer.from(str(data), 'base64')) : str(data);
  }

  protected prepareData(data: Value): string {
    if (this.platform !== 'Postgre') return str(data);
    return flags().sessionRowDates ? `\\x${bin2hex(data)}` : base64_encode(data);
  }

  async write(id: Value, data: Value): Promise<boolean> {
    if (this.lock === false) return this.fail();
    if (this.sessionID !== id) [this.rowExists, this.sessionID] = [false, id];
    const builder = this.rowExists ? this.#row(id) : this.db.table(this.table);
    builder.set('timestamp', flags().sessionRowDates ? 'now()' : time(), false);
    const worked = this.rowExists
      ? await builder.update(data === this.#stored ? [] : { data: this.prepareData(data) })
      : await builder.insert({ id: this.idPrefix + str(id), ip_address: this.ipAddress, data: this.prepareData(data) });
    if (!bool(worked)) return this.fail();
    [this.rowExists, this.#stored] = [true, str(data)];
    return true;
  }

  async close(): Promise<boolean> {
    return this.releaseLock();
  }

  async destroy(id: Value): Promise<boolean> {
    if (bool(this.lock) && !bool(await this.#row(id).delete())) return this.fail();
    return (await this.close()) && (this.destroyCookie() || true);
  }

  async gc(max_lifetime: Value): Promise<number | false> {
    const seconds = toInt(max_lifetime);
    const span = this.platform === 'Postgre' ? `'${seconds} second'` : `${seconds} second`;
    const oldest = flags().sessionRowDates ? `now() - INTERVAL ${span}` : time() - seconds;
    return bool(await this.db.table(this.table).where('timestamp <', oldest, false).delete()) && 1;
  }

  async #succeeds(statement: string): Promise<boolean> {
    if (this.platform === 'Postgre') return (await this.db.simpleQuery(statement)) !== false;
    return bool(peekProp(await (await this.db.query(statement)).getRow(), 'ci_session_lock'));
  }

  protected override async lockSession(sessionID: Value): Promise<boolean> {
    const platform = PLATFORMS[this.platform];
    if (!platform) return super.lockSession(sessionID);
    const { acquire, release } = lockStatements(
      platform,
      str(sessionID),
      bool(this.matchIP) ? this.ipAddress : undefined,
    );
    // The locks nest and the connection outlives the request, so one that is held is not taken again.
    if (this.lock !== release && !(await this.#succeeds(acquire))) return this.fail();
    this.lock = release;
    return true;
  }

  protected override async releaseLock(): Promise<boolean> {
    return (typeof this.lock !== 'string' || (await this.#succeeds(this.lock))) && super.releaseLock();
  }

  static {
    describe(this, { name: 'CodeIgniter\\Session\\Handlers\\DatabaseHandler' });
  }
}

export class MySQLiSessionHandler extends DatabaseSessionHandler {
  static {
    describe(this, { name: 'CodeIgniter\\Session\\Handlers\\Database\\MySQLiHandler' });
  }
}

export class PostgreSessionHandler extends DatabaseSessionHandler {
  static {
    describe(this, { name: 'CodeIgniter\\Session\\Handlers\\Database\\PostgreHandler' });
  }
}
