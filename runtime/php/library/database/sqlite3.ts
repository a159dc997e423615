import { Cursor, SqlError, openLink, parseTemplate, sqliteTarget } from '../../../database/index.js';
import type { Cell, Link, Reply } from '../../../database/index.js';
import {
  Exception,
  PhpArray,
  PhpError,
  Ref,
  bool,
  float,
  int,
  isInteger,
  raise,
  str,
  toBytes,
  toInt,
  warning,
} from '../../core.js';
import type { Key, Mixed, Value } from '../../core.js';
import { CURSOR, LINK } from './handles.js';

export const SQLITE3_ASSOC: number = 1;
export const SQLITE3_NUM: number = 2;
export const SQLITE3_BOTH: number = 3;
export const SQLITE3_INTEGER: number = 1;
export const SQLITE3_FLOAT: number = 2;
export const SQLITE3_TEXT: number = 3;
export const SQLITE3_BLOB: number = 4;
export const SQLITE3_NULL: number = 5;
export const SQLITE3_OPEN_READONLY: number = 1;
export const SQLITE3_OPEN_READWRITE: number = 2;
export const SQLITE3_OPEN_CREATE: number = 4;

function typeOf(value: Value): number {
  if (value == null) return SQLITE3_NULL;
  return isInteger(value) || typeof value === 'boolean'
    ? SQLITE3_INTEGER
    : typeof value === 'number'
      ? SQLITE3_FLOAT
      : SQLITE3_TEXT;
}

function toCell(value: Value, type: number = typeOf(value)): Cell | Buffer {
  if (value == null || type === SQLITE3_NULL) return null;
  if (type === SQLITE3_BLOB) return toBytes(str(value));
  return type === SQLITE3_INTEGER ? int(value) : type === SQLITE3_FLOAT ? float(value) : str(value);
}

export class SQLite3Result {
  readonly [CURSOR]: Cursor;

  constructor(reply: Reply) {
    this[CURSOR] = new Cursor(reply);
  }

  /** After the last row it starts again, as in PHP. */
  fetchArray(mode: Value = SQLITE3_BOTH): PhpArray | false {
    const row = this[CURSOR].nextArray(toInt(mode));
    if (!row) this.reset();
    return row ?? false;
  }

  numColumns(): number {
    return this[CURSOR].columns.length;
  }

  columnName(column: Value): string | false {
    return this[CURSOR].columns[toInt(column)]?.name ?? false;
  }

  columnType(column: Value): number | false {
    const { rows, position } = this[CURSOR];
    return position > 0 && typeOf(rows[position - 1][toInt(column)]);
  }

  reset(): boolean {
    this[CURSOR].position = 0;
    return true;
  }

  finalize(): boolean {
    return this.reset();
  }
}

export class SQLite3Stmt {
  readonly #link: Link;
  readonly #sql: string;
  readonly #names: (string | null)[];
  readonly #fail: (message: string) => false;
  readonly #bindings: Map<Key, [variable: Ref, type: number | undefined]> = new Map();

  constructor(link: Link, sql: string, fail: (message: string) => false) {
    const { pieces, names } = parseTemplate(sql, 'sqlite');
    [this.#link, this.#sql, this.#names, this.#fail] = [link, pieces.join('?'), names, fail];
  }

  bindParam(param: Value, variable: Ref, type: Value = null): boolean {
    const key = typeof param === 'number' ? param - 1 : str(param).replace(/^(?![:@$])/, ':');
    this.#bindings.set(key, [variable, type === null ? undefined : toInt(type)]);
    return typeof key === 'number' || this.#names.includes(key);
  }

  bindValue(param: Value, value: Value, type: Value = null): boolean {
    return this.bindParam(param, new Ref(value), type);
  }

  async execute(): Promise<SQLite3Result | false> {
    const slots = this.#slots();
    const parameters = this.#names.map((name, position) => {
      const [variable, type] =
        this.#bindings.get(name ?? '') ?? this.#bindings.get(slots.indexOf(name ?? position)) ?? [];
      return toCell(variable?.value, type);
    });
    const reply = await this.#link.query(this.#sql, { parameters });
    return reply ? new SQLite3Result(reply) : this.#fail('Unable to execute statement: ');
  }

  paramCount(): number {
    return this.#slots().length;
  }

  clear(): boolean {
    this.#bindings.clear();
    return true;
  }

  /** Every execution already starts afresh. */
  reset(): boolean {
    return true;
  }

  close(): boolean {
    return this.clear();
  }

  /** A name that is repeated has one number. */
  #slots(): Key[] {
    return [...new Set(this.#names.map((name, position) => name ?? position))];
  }
}

export class SQLite3 {
  #link: Link | undefined;
  #throws: boolean = false;

  /** A framework passes the link that it opened. */
  constructor(link?: Link) {
    this.#link = link;
  }

  __construct(filename: Value, flags: Value = SQLITE3_OPEN_READWRITE | SQLITE3_OPEN_CREATE): void {
    this.open(filename, flags);
  }

  get [LINK](): Link {
    return this.#link?.open
      ? this.#link
      : raise(PhpError, 'The SQLite3 object has not been correctly initialised or is already closed');
  }

  static version(): PhpArray {
    const link = openLink(sqliteTarget('')) as Link;
    void link.close();
    const number = link.serverVersion.split('.').reduce((total, part) => total * 1000 + Number(part), 0);
    return new PhpArray().set('versionString', link.serverVersion).set('versionNumber', number);
  }

  static escapeString(string: Value): string {
    return str(string).split('\0', 1)[0].replaceAll("'", "''");
  }

  escapeString(string: Value): string {
    return SQLite3.escapeString(string);
  }

  open(filename: Value, flags: Value = SQLITE3_OPEN_READWRITE | SQLITE3_OPEN_CREATE): void {
    const mode = {
      readOnly: !(toInt(flags) & SQLITE3_OPEN_READWRITE),
      mustExist: !(toInt(flags) & SQLITE3_OPEN_CREATE),
    };
    // Opening a file never waits.
    const link = openLink({ ...sqliteTarget(str(filename)), ...mode }) as Link | SqlError;
    if (link instanceof SqlError) raise(Exception, `Unable to open database: ${link.message}`);
    this.#link = link;
  }

  async exec(query: Value): Promise<boolean> {
    return (await this[LINK].query(str(query), { several: true })) ? true : this.#fail('exec', '');
  }

  async query(query: Value): Promise<SQLite3Result | false> {
    const reply = await this[LINK].query(str(query));
    return reply ? new SQLite3Result(reply) : this.#fail('query');
  }

  async querySingle(query: Value, entireRow: Value = false): Promise<Mixed> {
    const reply = await this[LINK].query(str(query));
    if (!reply) return this.#fail('querySingle');
    return bool(entireRow) ? (new Cursor(reply).nextArray() ?? new PhpArray()) : (reply.rows[0]?.[0] ?? null);
  }

  prepare(query: Value): SQLite3Stmt | false {
    if (!this[LINK].check(str(query))) return this.#fail('prepare');
    return new SQLite3Stmt(this[LINK], str(query), (prefix: string) => this.#fail('execute', prefix));
  }

  changes(): number {
    return this[LINK].reply?.affectedRows ?? 0;
  }

  lastInsertRowID(): number {
    return this[LINK].reply?.insertId ?? 0;
  }

  lastErrorCode(): number {
    return this[LINK].error?.code ?? 0;
  }

  lastErrorMsg(): string {
    return this[LINK].error?.message ?? 'not an error';
  }

  enableExceptions(enable: Value = false): boolean {
    const before = this.#throws;
    this.#throws = bool(enable);
    return before;
  }

  /** The driver always waits for a lock. */
  busyTimeout(_milliseconds: Value): boolean {
    return true;
  }

  close(): boolean {
    void this.#link?.close();
    return true;
  }

  #fail(method: string, prefix?: string): false {
    const { code, message } = this[LINK].error!;
    const text =
      (prefix ?? (code === 1 ? `Unable to prepare statement: ${code}, ` : 'Unable to execute statement: ')) + message;
    if (this.#throws) raise(Exception, text);
    warning(`SQLite3::${method}(): ${text}`);
    return false;
  }
}
