import type { Reply } from '../../../../database/index.js';
import {
  after,
  bool,
  internalBase,
  str,
  toInt,
  warning,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { number_format } from '../../../../php/library/text/strings/format.js';
import { clock } from '../../../clock.js';
import { swapPrefix } from '../../../sql/identifiers.js';
import { execute, executeAll, lastSequenceValue } from '../../../sql/session.js';
import { log_message } from '../../core/log.js';
import { QueryCache } from '../cache.js';
import { resultFor } from '../result.js';
import { refuse } from './connecting.js';
import { EscapingDriver } from './escaping.js';
import { BACKEND, DIALECT, FLAGS, OPEN_LINK } from './settings.js';

const writePatterns = new Map<string, RegExp>();

/** Running statements, in transactions and through the cache. */
export class QueryingDriver extends EscapingDriver {
  static override readonly [internalBase]: boolean = true;

  /** Runs a statement. A read gives a result, a write gives `true`, and a failure gives `false` or the error page. */
  async query(sql: Value, binds: Value = false, return_object: Value = null): Promise<Mixed> {
    let text = str(sql);
    if (text === '') {
      log_message('error', 'Invalid query: ');
      return refuse(this, 'db_invalid_query');
    }
    const forced = typeof return_object === 'boolean' && (this[FLAGS].sqlBuilder === 'query-builder' || !return_object);
    const reads = forced ? (return_object as boolean) : !this.is_write_type(text);
    if (this.$dbprefix && this.swap_pre) text = swapPrefix(text, str(this.swap_pre), str(this.$dbprefix));
    if (binds !== false) text = this.compile_binds(text, binds);
    const cache = bool(this.$cache_on) ? QueryCache.of(this) : undefined;
    const cached = reads && cache?.read(text);
    if (cached) return cached;

    const saves = bool(this.save_queries);
    if (saves) this.queries.push(text);
    const started = clock();
    this.result_id = await this.simple_query(text);
    const elapsed = this.result_id === false ? 0 : clock() - started;
    if (saves) this.query_times.push(elapsed);
    if (this.result_id === false) return this.#failed(text);
    this.benchmark += elapsed;
    this.query_count++;
    if (!reads) {
      if (bool(this.cache_autodel)) cache?.delete();
      return true;
    }
    const driver = this.load_rdriver();
    const result = resultFor(this, typeof driver === 'string' ? driver : await driver);
    cache?.write(text, result);
    return result;
  }

  /** The name of the class of this connection's results. */
  load_rdriver(): MaybePromise<string> {
    return `CI_DB_${str(this.dbdriver)}_result`;
  }

  /** Runs a statement with no bindings, log or error page, and gives what PHP's extension would. */
  simple_query(sql: Value): MaybePromise<Mixed> {
    return this.conn_id ? this._execute(sql) : after(this.initialize(), (connected) => connected && this._execute(sql));
  }

  _execute(sql: Value): MaybePromise<Mixed> {
    const [link, text, { extension, result }] = [this[OPEN_LINK]!, str(sql), this[BACKEND]];
    const several =
      extension === 'pdo' ? link.target.engine === 'mysql' : extension === 'sqlite3' && this.is_write_type(text);
    return after(execute(link, text, several), (reply: Reply | null) => {
      if (reply) return result(reply, this.conn_id, text);
      if (this[FLAGS].sqlBuilder === 'active-record') return false;
      if (extension === 'pgsql') warning(`pg_query(): Query failed: ${link.error!.message}`);
      if (extension === 'sqlite3') warning(`SQLite3::${several ? 'exec' : 'query'}(): ${link.error!.message}`);
      return false;
    });
  }

  /** Whether a statement gives no rows. */
  is_write_type(sql: Value): boolean {
    const words = this[FLAGS].writeStatements;
    if (!writePatterns.has(words)) writePatterns.set(words, new RegExp(`^\\s*"?(?:${words})\\s`, 'i'));
    const returns = this[BACKEND].engine === 'postgres' && this[FLAGS].sqlBuilder === 'query-builder';
    return (
      writePatterns.get(words)!.test(str(sql)) && !(returns && /^(?:INSERT|UPDATE).*RETURNING\s./is.test(str(sql)))
    );
  }

  /** How many rows the last statement changed. */
  affected_rows(): number {
    const link = this[OPEN_LINK];
    return link?.reply?.affectedRows ?? (link?.error && this[BACKEND].extension.startsWith('mysql') ? -1 : 0);
  }

  /** The key that the last insert generated. On PostgreSQL, `name` may be a table or its sequence. */
  insert_id(name: Value = null): number | string {
    const link = this[OPEN_LINK];
    const id = link?.target.engine === 'postgres' ? lastSequenceValue(link, str(name)) : (link?.reply?.insertId ?? 0);
    const { extension, engine } = this[BACKEND];
    const asText =
      engine === 'postgres'
        ? this[FLAGS].sqlBuilder === 'active-record' || (extension === 'pdo' && name !== null)
        : extension === 'pdo';
    return asText ? str(id) : id;
  }

  /** The text of the last statement. */
  last_query(): string | false {
    return this.queries.size ? this.queries.get(this.queries.lastKey()) : false;
  }

  total_queries(): number {
    return this.query_count;
  }

  /** The seconds spent in queries. */
  elapsed_time(decimals: Value = 6): string {
    return number_format(this.benchmark, toInt(decimals));
  }

  trans_off(): void {
    this.trans_enabled = false;
  }

  /** Whether one failed transaction fails those after it. */
  trans_strict(mode: Value = true): void {
    this.$trans_strict = mode !== false;
  }

  /** Begins a transaction that `trans_complete` ends. */
  async trans_start(test_mode: Value = false): Promise<boolean | null> {
    if (!bool(this.trans_enabled)) return false;
    const begun = await this.trans_begin(test_mode);
    return this[FLAGS].sqlBuilder === 'query-builder' ? begun : null;
  }

  /** Commits, or rolls back if a query failed. */
  async trans_complete(): Promise<boolean> {
    if (!bool(this.trans_enabled)) return false;
    const testing = this._trans_failure === true && this[FLAGS].sqlBuilder === 'query-builder';
    if (this._trans_status !== false && !testing) return this.trans_commit();
    await this.trans_rollback();
    if (this.$trans_strict === false) this._trans_status = true;
    log_message('debug', 'DB Transaction Failure');
    return false;
  }

  /** Whether every query of the transaction has succeeded. */
  trans_status(): boolean {
    return this._trans_status !== false;
  }

  trans_active(): boolean {
    return this._trans_depth > 0;
  }

  async trans_begin(test_mode: Value = false): Promise<boolean> {
    const { transactionsNest, transactionBeginsClean } = this[FLAGS];
    if (!bool(this.trans_enabled)) return !transactionsNest;
    if (this._trans_depth === 0) {
      this._trans_failure = test_mode === true;
      if (!(await this._trans_begin())) return false;
      if (transactionBeginsClean) this._trans_status = true;
    }
    if (transactionsNest) this._trans_depth++;
    return true;
  }

  trans_commit(): Promise<boolean> {
    return this.#leave(() => this._trans_commit());
  }

  trans_rollback(): Promise<boolean> {
    return this.#leave(() => this._trans_rollback());
  }

  async _trans_begin(): Promise<boolean> {
    return (await this.initialize()) && executeAll(this[OPEN_LINK], this[DIALECT].begin);
  }

  _trans_commit(): Promise<boolean> {
    return executeAll(this[OPEN_LINK], this[DIALECT].commit);
  }

  _trans_rollback(): Promise<boolean> {
    return executeAll(this[OPEN_LINK], this[DIALECT].rollback);
  }

  cache_set_path(path: Value = ''): void {
    this.cachedir = path;
  }

  /** Keeps the results of the reads that follow in `cachedir`. */
  cache_on(): boolean {
    return (this.$cache_on = true);
  }

  cache_off(): boolean {
    return (this.$cache_on = false);
  }

  /** Forgets the results kept for one page: the current one by default. */
  cache_delete(segment_one: Value = '', segment_two: Value = ''): void {
    QueryCache.of(this)?.delete(str(segment_one), str(segment_two));
  }

  cache_delete_all(): void {
    QueryCache.of(this)?.deleteAll();
  }

  async #leave(end: () => Promise<boolean>): Promise<boolean> {
    if (!this[FLAGS].transactionsNest) {
      if (bool(this.trans_enabled)) await end();
      return true;
    }
    if (!bool(this.trans_enabled) || this._trans_depth === 0 || (this._trans_depth === 1 && !(await end())))
      return false;
    this._trans_depth--;
    return true;
  }

  async #failed(sql: string): Promise<false> {
    const { transactionsNest, sqlBuilder } = this[FLAGS];
    if (this._trans_depth !== 0 || !transactionsNest) this._trans_status = false;
    const [code, message] = this.error().values();
    const debugging = bool(this.db_debug);
    if (sqlBuilder === 'query-builder') log_message('error', `Query error: ${message} - Invalid query: ${sql}`);
    else if (debugging) log_message('error', `Query error: ${message}`);
    if (!debugging) return false;
    for (let open = transactionsNest ? this._trans_depth : 1; open > 0; open--) await this.trans_complete();
    return this.display_error([`Error Number: ${code}`, message, sql]);
  }
}
