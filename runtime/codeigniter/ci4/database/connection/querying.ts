import { withNativeNumbers, type Reply, type SqlError } from '../../../../database/index.js';
import {
  ErrorException,
  Exception,
  Level,
  after,
  bool,
  internalBase,
  requireClass,
  str,
} from '../../../../php/core.js';
import type { MaybePromise, Mixed, Throwable, Value } from '../../../../php/core.js';
import { mysqliException } from '../../../../php/library/database/mysqli/errors.js';
import { mysqli_result } from '../../../../php/library/database/mysqli/result.js';
import { postgresResult } from '../../../../php/library/database/pgsql-state.js';
import { SQLite3Result } from '../../../../php/library/database/sqlite3.js';
import { clock } from '../../../clock.js';
import { DIALECTS } from '../../../sql/dialects.js';
import { execute, executeAll, lastSequenceValue } from '../../../sql/session.js';
import { Events } from '../../events/events.js';
import { make } from '../../wiring/classes.js';
import { log_message } from '../../wiring/messages.js';
import { DatabaseException } from '../exceptions.js';
import { Query } from '../query.js';
import { withSubqueries } from '../subqueries.js';
import { EscapingConnection } from './escaping.js';
import { ENGINE, FLAGS, OPEN_LINK, SEED, companion } from './settings.js';

const WRITES =
  'SET|INSERT|UPDATE|DELETE|REPLACE|CREATE|DROP|TRUNCATE|LOAD|COPY|ALTER|RENAME|GRANT|REVOKE|LOCK|UNLOCK|REINDEX|MERGE';
const WRITE = new RegExp(`^\\s*"?(?:${WRITES})\\s`, 'i');
const WRITE_AFTER_CTE = new RegExp(`^\\s*WITH\\s.+[\\s)]"?(?:${WRITES})\\s`, 'is');
const RETURNING = /\sRETURNING\s/i;

/** The value that PHP's extension gives for a reply. */
export function nativeResult(
  db: QueryingConnection,
  reply: Reply,
  nativeNumbers: boolean = db.numberNative === true,
): Mixed {
  if (db[ENGINE] === 'postgres') return postgresResult(reply);
  if (!reply.columns.length) return true;
  return db[ENGINE] === 'sqlite'
    ? new SQLite3Result(reply)
    : new mysqli_result(nativeNumbers ? withNativeNumbers(reply) : reply);
}

/** What PHP's extension throws, or warns of, for a failed statement. */
function nativeException(db: QueryingConnection, error: SqlError, writes: boolean): Throwable {
  if (db[ENGINE] === 'mysql') return mysqliException(error);
  const warned = (message: string): Throwable => make(ErrorException, message, 0, Level.warning);
  if (db[ENGINE] === 'postgres') return warned(`pg_query(): Query failed: ${error.message}`);
  const message = writes ? error.message : `Unable to prepare statement: ${error.code}, ${error.message}`;
  return db[FLAGS].sqliteErrorsBare
    ? make(Exception, message)
    : warned(`SQLite3::${writes ? 'exec' : 'query'}(): ${message}`);
}

/** Logs the last statement's failure, and throws if `DBDebug` is on. */
export function reportFailure(db: QueryingConnection, writes: boolean): false {
  const cause = nativeException(db, db[OPEN_LINK]!.error!, writes);
  log_message('error', cause.getMessage());
  if (!bool(db.DBDebug)) return false;
  throw db[FLAGS].queryFailureWrapped ? make(DatabaseException, cause.getMessage(), cause.getCode(), cause) : cause;
}

/** Runs `query` through `send`, and does what follows any statement: transactions, the event, the result. */
export async function runQuery(db: QueryingConnection, query: Query, send: () => MaybePromise<Mixed>): Promise<Mixed> {
  const { writesGiveBoolean, queryFailureWrapped } = db[FLAGS];
  const started = clock();
  let thrown: unknown;
  try {
    db.resultID = await send();
  } catch (error) {
    if (!db[FLAGS].queryFailureFailsTransaction || !(error instanceof Exception)) throw error;
    [db.resultID, thrown] = [false, error];
  }
  const failed = db.resultID === false;
  query.setDuration(started, failed ? started : null);
  if (failed) db.handleTransStatus();
  const throws =
    failed && bool(db.DBDebug) && (db.transDepth === 0 || bool(db.$transException) || !queryFailureWrapped);
  if (throws) for (let open = db.transDepth; open > 0; open--) await db.transComplete();
  if (Events.hasListeners('DBQuery')) await Events.trigger('DBQuery', query);
  if (throws && thrown) throw thrown;
  if (writesGiveBoolean && (failed || db.isWriteType(query.getOriginalQuery()))) return !failed;
  return make(companion(db, 'Result'), db.connID, db.resultID);
}

/** Running statements and transactions. */
export class QueryingConnection extends EscapingConnection {
  static override readonly [internalBase]: boolean = true;

  /** Runs a statement with `?` or `:name:` bindings. A read gives a result, and a write gives `true`. */
  async query(sql: Value, binds: Value = null, setEscapeFlags: Value = true, queryClass: Value = ''): Promise<Mixed> {
    const opening = this.initialize();
    if (opening) await opening;
    const query = make<Query>(bool(queryClass) ? (requireClass(queryClass) as typeof Query) : Query, this).setQuery(
      sql,
      binds,
      setEscapeFlags,
    );
    if (this.swapPre && this.DBPrefix) query.swapPrefix(this.DBPrefix, this.swapPre);
    const complete = withSubqueries(query.getQuery());
    if (typeof complete !== 'string') query.finalQueryString = await complete;
    this.lastQuery = query;
    return this.$pretend ? query.setDuration(clock()) : runQuery(this, query, () => this.simpleQuery(query.getQuery()));
  }

  /** Runs a statement with no bindings or event, and gives what PHP's extension would. */
  simpleQuery(sql: Value): MaybePromise<Mixed> {
    return after(this.initialize(), () => this.execute(sql));
  }

  execute(sql: Value): MaybePromise<Mixed> {
    if (this[SEED]) void this[OPEN_LINK]!.send(this[SEED]);
    this[SEED] = undefined;
    const several = this[ENGINE] === 'sqlite' && this.isWriteType(sql);
    return after(execute(this[OPEN_LINK]!, str(sql), several), (reply: Reply | null) =>
      reply ? nativeResult(this, reply) : reportFailure(this, several),
    );
  }

  /** Whether a statement gives no rows. */
  isWriteType(sql: Value): boolean {
    const [text, modern] = [str(sql), this[FLAGS].writeMayStartWithCte];
    if (!WRITE.test(text) && !(modern && WRITE_AFTER_CTE.test(text))) return false;
    return !((modern || this[ENGINE] === 'postgres') && RETURNING.test(text));
  }

  /** While on, `query` gives the query and does not run it. */
  pretend(pretend: Value = true): this {
    this.$pretend = bool(pretend);
    return this;
  }

  getLastQuery(): Query | null {
    return this.lastQuery;
  }

  /** The text of the last statement. */
  showLastQuery(): string {
    return str(this.lastQuery);
  }

  /** How many rows the last statement changed. */
  affectedRows(): number {
    const link = this[OPEN_LINK];
    return link?.reply?.affectedRows ?? (link?.error && this[ENGINE] === 'mysql' ? -1 : 0);
  }

  /** The key that the last insert generated. On PostgreSQL, `name` may be a table or its sequence. */
  insertID(name: Value = null): number {
    const link = this[OPEN_LINK];
    return link && this[ENGINE] === 'postgres' ? lastSequenceValue(link, str(name)) : (link?.reply?.insertId ?? 0);
  }

  transOff(): void {
    this.transEnabled = false;
  }

  /** Whether one failed transaction fails those after it. */
  transStrict(mode: Value = true): this {
    this.$transStrict = bool(mode);
    return this;
  }

  /** Whether a failed query throws inside a transaction too. */
  transException(transException: Value): this {
    this.$transException = bool(transException);
    return this;
  }

  /** Begins a transaction that `transComplete` ends. */
  transStart(testMode: Value = false): Promise<boolean> {
    return this.transBegin(testMode);
  }

  /** Commits, or rolls back if a query failed. */
  async transComplete(): Promise<boolean> {
    if (!this.transEnabled) return false;
    if (this.$transStatus && !this.transFailure) return this.transCommit();
    await this.transRollback();
    if (!this.$transStrict) this.$transStatus = true;
    return false;
  }

  /** Whether every query of the transaction has succeeded. */
  transStatus(): boolean {
    return bool(this.$transStatus);
  }

  resetTransStatus(): this {
    this.$transStatus = true;
    return this;
  }

  handleTransStatus(): void {
    if (this.transDepth !== 0) this.$transStatus = false;
  }

  async transBegin(testMode: Value = false): Promise<boolean> {
    if (!this.transEnabled) return false;
    if (this.transDepth === 0) {
      await this.initialize();
      this.transFailure = bool(testMode);
      if (!(await this.#control('begin'))) return false;
    }
    this.transDepth++;
    return true;
  }

  transCommit(): Promise<boolean> {
    return this.#leave('commit');
  }

  transRollback(): Promise<boolean> {
    return this.#leave('rollback');
  }

  async #leave(how: 'commit' | 'rollback'): Promise<boolean> {
    if (!this.transEnabled || this.transDepth === 0 || (this.transDepth === 1 && !(await this.#control(how))))
      return false;
    this.transDepth--;
    return true;
  }

  async #control(step: 'begin' | 'commit' | 'rollback'): Promise<boolean> {
    const statements = DIALECTS[this[ENGINE]][step].filter(
      (sql) => this[FLAGS].transactionsStopAutocommit || !sql.includes('AUTOCOMMIT'),
    );
    if (await executeAll(this[OPEN_LINK], statements)) return true;
    if (!this[OPEN_LINK]) return false;
    throw nativeException(this, this[OPEN_LINK].error!, true);
  }
}
