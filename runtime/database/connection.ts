// What every driver offers. SQL and text cells are PHP strings, so any bytes survive.
import type { MaybePromise } from '../php/core.js';

export type Engine = 'mysql' | 'postgres' | 'sqlite';

/** Text or `null` from MySQL and PostgreSQL; SQLite also gives numbers. */
export type Cell = string | number | bigint | null;

export interface Column {
  name: string;
  /** MySQL's type code, PostgreSQL's type OID, or 0. */
  type: number;
  /** The rest is what MySQL says of a column. SQLite gives `table` and `declaredType`. */
  table?: string;
  originalTable?: string;
  originalName?: string;
  schema?: string;
  declaredType?: string;
  charset?: number;
  length?: number;
  flags?: number;
  decimals?: number;
}

/** The answer to one statement. */
export interface Reply {
  /** Empty when the statement gives no result set. */
  columns: readonly Column[];
  rows: Cell[][];
  affectedRows: number;
  insertId: number;
  warnings?: number;
  info?: string;
  /** The answer that follows, from a procedure or from several statements sent at once. */
  next?: Reply | SqlError;
}

/** A refusal by the server, or a lost connection. It is returned and not thrown, since PHP's drivers return it too. */
export class SqlError {
  constructor(
    readonly code: number,
    readonly sqlState: string,
    readonly message: string,
  ) {}
}

export interface TlsSettings {
  /** Paths. */
  key?: string;
  cert?: string;
  ca?: string;
  ciphers?: string;
  verify: boolean;
}

/** Where to connect, and the session to start there. Equal targets share a pool. */
export interface Target {
  engine: Engine;
  /** A host name, or the path of a socket. */
  host?: string;
  port?: number;
  user?: string;
  password?: string;
  /** For SQLite, an absolute path or `:memory:`. */
  database?: string;
  charset?: string;
  collation?: string;
  /** Statements that every request's session starts with. */
  setup?: readonly string[];
  tls?: TlsSettings;
  /** Seconds. */
  connectTimeout?: number;
  /** MySQL: count the rows that an update finds, not those that it changes. */
  foundRows?: boolean;
  /** PostgreSQL: command-line options for the backend. */
  options?: string;
  /** SQLite. */
  readOnly?: boolean;
  mustExist?: boolean;
}

export interface RunOptions {
  /** Values for the statement's own placeholders: `$1` in PostgreSQL; `?` and names in SQLite. */
  parameters?: readonly (Cell | Buffer)[];
  /** The text may hold several statements. PostgreSQL always allows that. */
  several?: boolean;
}

export interface Connection {
  readonly serverVersion: string;
  /** The server's number for this connection. */
  readonly id: number;
  readonly alive: boolean;
  readonly inTransaction: boolean;
  /** Statements run in the order of the calls. Never rejects. */
  run(sql: string, options?: RunOptions): MaybePromise<Reply | SqlError>;
  /** Checks a statement without running it. */
  check(sql: string): MaybePromise<SqlError | null>;
  /** The text as it must stand between single quotes. */
  escape(text: string): string;
  /** Makes the session as it was when new, or says that it cannot. Never rejects. */
  reset(): MaybePromise<boolean>;
  /** An idle connection does not keep the process running. */
  setIdle(idle: boolean): void;
  close(): void;
}

export function emptyReply(affectedRows: number = 0, insertId: number = 0): Reply {
  return { columns: [], rows: [], affectedRows, insertId };
}
