import { fillTemplate, parseTemplate } from '../../../database/index.js';
import {
  bool,
  clone,
  describe,
  isInteger,
  str,
  toBytes,
  wholeNumber,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import { wantsCount } from '../../../php/library/database/mysqli/statement.js';
import { execute } from '../../sql/session.js';
import { FrameworkBadMethodCallException } from '../exceptions/framework.js';
import { make } from '../wiring/classes.js';
import { exception } from '../wiring/messages.js';
import type { BaseConnection } from './connection/connection.js';
import { nativeResult, reportFailure, runQuery } from './connection/querying.js';
import { ENGINE, OPEN_LINK, refuse } from './connection/settings.js';
import { PreparedQueryInterface } from './interfaces.js';
import { Query } from './query.js';

/** A statement that is checked once and run with different values. */
export class BasePreparedQuery {
  /** The statement with a `?` for each value, while it is open. */
  statement: Mixed = null;
  errorCode: Mixed = null;
  errorString: Mixed = null;
  query: Mixed = null;
  db!: BaseConnection;

  __construct(db: Mixed): void {
    this.db = db;
  }

  async prepare(sql: Value, _options: Value = null): Promise<this> {
    const text = str(sql).replace(/(?<!:):(?!:)[^\s,)]+/g, '?');
    const link = this.db[OPEN_LINK]!;
    this.query = make(Query, this.db).setQuery(text);
    const numbered =
      this.db[ENGINE] === 'postgres'
        ? fillTemplate(parseTemplate(text, 'postgres', false), (at) => `$${at + 1}`)
        : text;
    if (await link.check(numbered)) this.statement = text;
    else {
      [this.errorCode, this.errorString] = [link.error!.code, link.error!.message];
      refuse(this.db, `${this.errorString} code: ${this.errorCode}`);
    }
    return this;
  }

  /** Runs the statement with these values. */
  execute(...data: Mixed[]): Promise<Mixed> {
    const { db } = this;
    const template = parseTemplate(
      this.#open('You must call prepare before trying to execute a prepared statement.'),
      db[ENGINE],
      false,
    );
    const sql = fillTemplate(template, (at) =>
      wantsCount(template, at) ? str(wholeNumber(str(data[at]))) : this.#literal(data[at]),
    );
    return runQuery(db, clone(this.query).setBinds(data), async () => {
      const reply = await execute(db[OPEN_LINK]!, sql);
      return reply ? nativeResult(db, reply, true) : reportFailure(db, true);
    });
  }

  close(): boolean {
    this.#open('Cannot call close on a non-existing prepared statement.');
    this.statement = null;
    return true;
  }

  getQueryString(): string {
    return this.query.getQuery();
  }

  hasError(): boolean {
    return bool(this.errorString);
  }

  getErrorCode(): Mixed {
    return this.errorCode;
  }

  getErrorMessage(): Mixed {
    return this.errorString;
  }

  #open(complaint: string): string {
    if (this.statement === null) throw exception(FrameworkBadMethodCallException, complaint);
    return this.statement;
  }

  #literal(value: Value): string {
    const engine = this.db[ENGINE];
    if (value == null) return 'NULL';
    if (typeof value === 'string' && !value.isWellFormed())
      return `${engine === 'postgres' ? "'\\x" : "X'"}${toBytes(value).toString('hex')}'`;
    // MySQL's driver binds any number that is not an integer, even one in a string, as a float.
    const number = engine === 'mysql' && typeof value === 'string' ? wholeNumber(value) : value;
    if (engine === 'postgres' || !(isInteger(number) || typeof number === 'number')) return this.db.escape(str(value));
    return isInteger(value) || engine === 'sqlite' ? `${number}` : Number(number).toExponential();
  }

  static {
    describe(this, { name: 'CodeIgniter\\Database\\BasePreparedQuery', implements: [PreparedQueryInterface] });
  }
}
