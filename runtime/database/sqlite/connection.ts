import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { setTimeout as pause } from 'node:timers/promises';
import type Sqlite from 'better-sqlite3';
import { canonical, fromBig, fromBytes, toBytes, type MaybePromise } from '../../php/core.js';
import { SqlError, emptyReply } from '../connection.js';
import type { Cell, Column, Connection, Reply, RunOptions, Target } from '../connection.js';

/** SQLite's own wait for a lock would stop the request that holds it, so we wait between tries. */
const BUSY_MS = 5000;
const RETRY_MS = 5;
const KEPT_STATEMENTS = 100;
const QUOTED = /'[^']*(?:''[^']*)*'|"[^"]*(?:""[^"]*)*"/g;
const STATEMENT_END = /'[^']*'|"[^"]*"|`[^`]*`|--.*|\/\*[^]*?\*\/|;/g;
const MEANT_AS_TEXT = /no such column: "(.*)" - should this be a string literal/s;
/** In the order of their numbers. */
const RESULT_CODES =
  `OK ERROR INTERNAL PERM ABORT BUSY LOCKED NOMEM READONLY INTERRUPT IOERR CORRUPT NOTFOUND FULL CANTOPEN
  PROTOCOL EMPTY SCHEMA TOOBIG CONSTRAINT MISMATCH MISUSE NOLFS AUTH FORMAT RANGE NOTADB`.split(/\s+/);
const BUSY = RESULT_CODES.indexOf('BUSY');

function toSqlError(error: unknown): SqlError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  const name = code.split('_')[1];
  return new SqlError(Math.max(1, RESULT_CODES.indexOf(name)), name === 'CONSTRAINT' ? '23000' : 'HY000', message);
}

/** The library takes Unicode, so a literal with other bytes is spelled in hexadecimal. */
function spellBytes(sql: string): string {
  if (sql.isWellFormed()) return sql;
  return canonical(sql).replace(QUOTED, (literal: string) =>
    literal.isWellFormed()
      ? literal
      : `CAST(X'${toBytes(literal.slice(1, -1).replaceAll("''", "'")).toString('hex')}' AS TEXT)`,
  );
}

function toCell(value: unknown): Cell {
  if (typeof value === 'bigint') return fromBig(value);
  return value instanceof Buffer ? fromBytes(value) : (value as Cell);
}

function toParameter(value: Cell | Buffer): Cell | Buffer {
  if (typeof value === 'string') return value.isWellFormed() ? value : toBytes(value);
  return Number.isSafeInteger(value) ? BigInt(value as number) : value;
}

function fileId(path: string): number | undefined {
  return path === ':memory:' ? undefined : statSync(path, { throwIfNoEntry: false })?.ino;
}

class SqliteConnection implements Connection {
  readonly id: number = 0;
  readonly serverVersion: string;
  readonly #file: number | undefined;
  readonly #statements: Map<string, Sqlite.Statement> = new Map();
  #counters: Reply = emptyReply();
  #waiting: Promise<Reply | SqlError> | undefined;

  constructor(
    private readonly database: Sqlite.Database,
    private readonly path: string,
  ) {
    this.#file = fileId(path);
    // PHP's SQLite leaves foreign keys off, and lets an app write the schema.
    database.unsafeMode(true).defaultSafeIntegers(true).pragma('foreign_keys = OFF');
    this.serverVersion = database.prepare('SELECT sqlite_version()').pluck().get() as string;
  }

  /** A database in memory is not shared, and a file may have been replaced. */
  get alive(): boolean {
    return this.#file !== undefined && this.#file === fileId(this.path);
  }

  get inTransaction(): boolean {
    return this.database.inTransaction;
  }

  run(sql: string, options: RunOptions = {}): MaybePromise<Reply | SqlError> {
    const pending = [spellBytes(sql)];
    const first = this.#waiting ?? this.#attempt(pending, options);
    if (!(first instanceof Promise || (first instanceof SqlError && first.code === BUSY))) return first;
    const waiting = (this.#waiting = this.#retry(this.#waiting, pending, options).finally(() => {
      if (this.#waiting === waiting) this.#waiting = undefined;
    }));
    return waiting;
  }

  check(sql: string): SqlError | null {
    try {
      this.#prepare([spellBytes(sql)]);
      return null;
    } catch (error) {
      return error instanceof RangeError ? null : toSqlError(error);
    }
  }

  escape(text: string): string {
    return text.split('\0', 1)[0].replaceAll("'", "''");
  }

  /** Opening the file again is cheaper than proving the session clean. */
  reset(): boolean {
    return false;
  }

  setIdle(): void {}

  close(): void {
    this.database.close();
  }

  async #retry(earlier: unknown, pending: string[], options: RunOptions): Promise<Reply | SqlError> {
    await earlier;
    for (let waited = 0; ; waited += RETRY_MS) {
      const outcome = this.#attempt(pending, options);
      if (!(outcome instanceof SqlError) || outcome.code !== BUSY || waited >= BUSY_MS) return outcome;
      await pause(RETRY_MS);
    }
  }

  /** Runs the statements of `pending`, taking each off once it has succeeded. */
  #attempt(pending: string[], { parameters = [], several }: RunOptions): Reply | SqlError {
    try {
      let reply: Reply;
      do {
        const statement = this.#prepare(pending);
        reply = statement ? this.#execute(statement, parameters.map(toParameter)) : this.#counters;
        pending.shift();
      } while (several && pending.length);
      return reply;
    } catch (error) {
      return toSqlError(error);
    }
  }

  /** The first statement of `pending[0]`, whose other statements are left in `pending[1]`. */
  #prepare(pending: string[]): Sqlite.Statement | undefined {
    const [sql] = pending;
    let failure: unknown;
    STATEMENT_END.lastIndex = 0;
    // Only SQLite knows which semicolon ends a statement: those in a trigger's body do not.
    for (let end = 0; end < sql.length;) {
      const token = STATEMENT_END.exec(sql);
      if (token && token[0] !== ';') continue;
      end = token ? token.index + 1 : sql.length;
      try {
        const statement = this.#compile(sql.slice(0, end));
        if (/\S/.test(sql.slice(end))) pending.splice(0, 1, sql.slice(0, end), sql.slice(end));
        return statement;
      } catch (error) {
        if ((error as Error).message !== 'incomplete input') throw error;
        failure = error;
      }
    }
    if (failure) throw failure;
    return undefined;
  }

  #compile(sql: string): Sqlite.Statement | undefined {
    let statement = this.#statements.get(sql);
    if (statement) return statement;
    try {
      statement = this.database.prepare(sql);
    } catch (error) {
      if (error instanceof RangeError && error.message.includes('no statements')) return undefined;
      // PHP's build reads an unknown name in double quotes as text. This build only says so.
      const text = MEANT_AS_TEXT.exec((error as Error).message)?.[1];
      if (text === undefined) throw error;
      const [name, literal] = [`"${text.replaceAll('"', '""')}"`, `'${this.escape(text)}'`];
      const mended = sql.replace(QUOTED, (quoted: string) => (quoted === name ? literal : quoted));
      if (mended === sql) throw error;
      return this.#compile(mended);
    }
    if (this.#statements.size >= KEPT_STATEMENTS) this.#statements.clear();
    if (/^\s*select\b/i.test(sql)) this.#statements.set(sql, statement);
    return statement;
  }

  /** The counters outlive statements that change nothing, as `sqlite3_changes` does. */
  #execute(statement: Sqlite.Statement, parameters: (Cell | Buffer)[]): Reply {
    const rows = statement.reader ? (statement.raw().all(parameters) as unknown[][]).map((row) => row.map(toCell)) : [];
    if (!statement.reader) statement.run(parameters);
    if (!statement.readonly) {
      const [changes, id] = this.#compile('SELECT changes(), last_insert_rowid()')!.raw().get() as bigint[];
      this.#counters = emptyReply(Number(changes), fromBig(id));
    }
    const columns = (statement.reader ? statement.columns() : []).map(({ name, table, type }): Column => ({
      name,
      type: 0,
      table: table ?? '',
      declaredType: type ?? '',
    }));
    return { ...this.#counters, columns, rows };
  }
}

export function connectSqlite({ database: path = '', readOnly, mustExist, setup = [] }: Target): Connection | SqlError {
  const Database: typeof Sqlite = createRequire(import.meta.url)('better-sqlite3');
  try {
    const database = new Database(path, { timeout: 0, readonly: readOnly ?? false, fileMustExist: mustExist ?? false });
    const connection = new SqliteConnection(database, path);
    for (const sql of setup) database.exec(sql);
    return connection;
  } catch (error) {
    return error instanceof TypeError ? new SqlError(14, 'HY000', 'unable to open database file') : toSqlError(error);
  }
}
