import { SqlError, openLink, parseTemplate, pdoTarget, type Link, type Target } from '../../../../database/index.js';
import { PhpArray, PhpError, bool, raise, str, toArray, toInt, type Mixed, type Value } from '../../../core.js';
import { LINK } from '../handles.js';
import { serverInfo } from '../mysqli/connection.js';
import { PdoConstants } from './constants.js';
import { PDOException, connectException, errorInfo } from './errors.js';
import { PdoSession } from './session.js';
import { PDOStatement, takeReply } from './statement.js';

export const SESSION: unique symbol = Symbol('session');

/** Adds what PDO's options say about connecting. */
export function withPdoOptions(target: Target, options: PhpArray): Target {
  if (target.engine !== 'mysql') return target;
  const text = (key: number): string => str(options.get(key));
  const [key, cert, ca] = [PDO.MYSQL_ATTR_SSL_KEY, PDO.MYSQL_ATTR_SSL_CERT, PDO.MYSQL_ATTR_SSL_CA].map(text);
  const verify = bool(options.get(PDO.MYSQL_ATTR_SSL_VERIFY_SERVER_CERT) ?? true);
  return {
    ...target,
    setup: [text(PDO.MYSQL_ATTR_INIT_COMMAND), ...(target.setup ?? [])].filter(Boolean),
    foundRows: bool(options.get(PDO.MYSQL_ATTR_FOUND_ROWS)),
    connectTimeout: toInt(options.get(PDO.ATTR_TIMEOUT)),
    tls: key || cert || ca ? { key, cert, ca, ciphers: text(PDO.MYSQL_ATTR_SSL_CIPHER), verify } : target.tls,
  };
}

export class PDO extends PdoConstants {
  #session: PdoSession | undefined;
  #error: SqlError | null = null;

  /** A framework passes the session that it opened. */
  constructor(session?: PdoSession) {
    super();
    this.#session = session;
  }

  async __construct(dsn: Value, username: Value = null, password: Value = null, options: Value = null): Promise<void> {
    const [user, secret] = [username, password].map((value) => (value === null ? undefined : str(value)));
    const target = pdoTarget(str(dsn), user, secret) ?? raise(PDOException, 'could not find driver');
    const link = await openLink(withPdoOptions(target, toArray(options)));
    if (link instanceof SqlError) throw connectException(link);
    this.#session = new PdoSession(link, toArray(options));
  }

  get [SESSION](): PdoSession {
    return this.#session ?? raise(PhpError, 'PDO object is not initialized, constructor was not called');
  }

  get [LINK](): Link {
    return this[SESSION].link;
  }

  static getAvailableDrivers(): PhpArray {
    return PhpArray.list(['mysql', 'pgsql', 'sqlite']);
  }

  async exec(statement: Value): Promise<number | false> {
    const reply = await this[LINK].query(str(statement), { several: true });
    return this.#succeeded('exec') && (reply!.columns.length ? 0 : reply!.affectedRows);
  }

  async query(query: Value, fetchMode: Value = null, ...fetchModeArgs: Mixed[]): Promise<PDOStatement | false> {
    const reply = await this[LINK].query(str(query), { several: this[SESSION].allowsSeveral });
    if (!this.#succeeded('query')) return false;
    const statement = new PDOStatement(this[SESSION], str(query))[takeReply](reply!);
    if (fetchMode !== null) statement.setFetchMode(fetchMode, ...fetchModeArgs);
    return statement;
  }

  async prepare(query: Value, _options: Value = null): Promise<PDOStatement | false> {
    const { engine } = this[LINK].target;
    if (!this[SESSION].emulates && engine !== 'postgres') {
      await this[LINK].check(parseTemplate(str(query), engine).pieces.join('?'));
      if (!this.#succeeded('prepare')) return false;
    }
    return new PDOStatement(this[SESSION], str(query));
  }

  quote(string: Value, _type: Value = PDO.PARAM_STR): string {
    return `'${this[LINK].escape(str(string))}'`;
  }

  async lastInsertId(name: Value = null): Promise<string | false> {
    if (this[LINK].target.engine !== 'postgres') return str(this[LINK].reply?.insertId ?? 0);
    const reply = await this[LINK].query(name === null ? 'SELECT LASTVAL()' : `SELECT CURRVAL(${this.quote(name)})`);
    return this.#succeeded('lastInsertId') && str(reply!.rows[0][0]);
  }

  inTransaction(): boolean {
    return this[LINK].inTransaction;
  }

  async beginTransaction(): Promise<boolean> {
    if (this.inTransaction()) raise(PDOException, 'There is already an active transaction');
    return (await this.exec('BEGIN')) !== false;
  }

  commit(): Promise<boolean> {
    return this.#endTransaction('COMMIT');
  }

  rollBack(): Promise<boolean> {
    return this.#endTransaction('ROLLBACK');
  }

  setAttribute(attribute: Value, value: Value): boolean {
    if (attribute === PDO.ATTR_AUTOCOMMIT && this[LINK].target.engine === 'mysql')
      void this[LINK].send(`SET AUTOCOMMIT=${+bool(value)}`);
    this[SESSION].attributes.set(attribute, value);
    return true;
  }

  getAttribute(attribute: Value): Mixed {
    const { attributes, link, errorMode, emulates } = this[SESSION];
    const known = new Map<Value, Mixed>([
      [PDO.ATTR_ERRMODE, errorMode],
      [PDO.ATTR_DRIVER_NAME, link.target.engine === 'postgres' ? 'pgsql' : link.target.engine],
      [PDO.ATTR_SERVER_VERSION, serverInfo(link)],
      [PDO.ATTR_EMULATE_PREPARES, emulates],
      [PDO.ATTR_DEFAULT_FETCH_MODE, PDO.FETCH_BOTH],
      [PDO.ATTR_CASE, PDO.CASE_NATURAL],
      [PDO.ATTR_PERSISTENT, false],
    ]);
    return attributes.get(attribute) ?? known.get(attribute) ?? false;
  }

  errorCode(): string {
    return this.#error?.sqlState ?? '00000';
  }

  errorInfo(): PhpArray {
    return errorInfo(this.#error);
  }

  #succeeded(method: string): boolean {
    this.#error = this[LINK].error;
    return !this.#error || this[SESSION].fail(`PDO::${method}`, this.#error);
  }

  async #endTransaction(sql: string): Promise<boolean> {
    if (!this.inTransaction()) raise(PDOException, 'There is no active transaction');
    return (await this.exec(sql)) !== false;
  }
}
