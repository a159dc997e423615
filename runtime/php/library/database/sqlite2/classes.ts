import type { Cursor } from '../../../../database/index.js';
import {
  Countable,
  PhpArray,
  PhpIterator,
  RuntimeException,
  after,
  bool,
  createNamed,
  describe,
  internalBase,
} from '../../../core.js';
import { raise, setProp, str, toArray, toInt } from '../../../core.js';
import type { ClassName, Eventual, MaybePromise, Mixed, Ref, Value } from '../../../core.js';
import { need } from '../../system/optional.js';
import { failure } from '../../text/arguments.js';
import { Session, decodeBinary } from './session.js';

export class SQLiteException extends RuntimeException {}

export const session: unique symbol = Symbol('session');

/** Rows that are read forwards. `result_type` is `SQLITE_ASSOC`, `SQLITE_NUM` or `SQLITE_BOTH`. */
export class SQLiteRows {
  static readonly [internalBase]: boolean = true;
  readonly [session]: Cursor;
  readonly #mode: Value;

  constructor(cursor: Cursor, mode: Value) {
    [this[session], this.#mode] = [cursor, mode];
  }

  #cells(decode: Value): Mixed[] | undefined {
    const cells = this[session].rows[this[session].position];
    return bool(decode) ? cells?.map(decodeBinary) : cells;
  }

  current(result_type: Value = null, decode_binary: Value = true): PhpArray | false {
    const cells = this.#cells(decode_binary);
    return cells ? this[session].toArray(cells, toInt(result_type ?? this.#mode)) : false;
  }

  fetch(result_type: Value = null, decode_binary: Value = true): PhpArray | false {
    const row = this.current(result_type, decode_binary);
    this[session].next();
    return row;
  }

  fetchAll(result_type: Value = null, decode_binary: Value = true): PhpArray {
    const rows = new PhpArray();
    while (this.valid()) rows.push(this.fetch(result_type, decode_binary));
    return rows;
  }

  fetchSingle(decode_binary: Value = true): Mixed {
    const row = this.fetch(2, decode_binary);
    return row && row.get(0);
  }

  fetchObject(class_name: ClassName = null, ctor_params: Value = null, decode_binary: Value = true): Eventual<Mixed> {
    const row = this.fetch(1, decode_binary);
    if (!row) return false;
    return after(createNamed(class_name ?? 'stdClass', ...toArray(ctor_params).values()), (object: Mixed) => {
      for (const [name, value] of row.entries()) setProp(object, name, value);
      return object;
    });
  }

  column(index_or_name: Value, decode_binary: Value = true): Mixed {
    const names = this[session].columns.map(({ name }) => name.toLowerCase());
    const at = typeof index_or_name === 'number' ? index_or_name : names.indexOf(str(index_or_name).toLowerCase());
    const cell = this.#cells(decode_binary)?.[at];
    return cell === undefined ? failure('sqlite_column', `No such column ${str(index_or_name)}`) : cell;
  }

  numFields(): number {
    return this[session].columns.length;
  }

  fieldName(field_index: Value): string | false {
    const name = this[session].columns[toInt(field_index)]?.name;
    return name ?? failure('sqlite_field_name', `field ${toInt(field_index)} out of range`);
  }

  next(): boolean {
    return this[session].next() !== undefined || failure('sqlite_next', 'no more rows available');
  }

  valid(): boolean {
    return this[session].position < this[session].rows.length;
  }
}

export class SQLiteUnbuffered extends SQLiteRows {}

export class SQLiteResult extends SQLiteRows {
  key(): number {
    return this[session].position;
  }

  numRows(): number {
    return this[session].rows.length;
  }

  count(): number {
    return this.numRows();
  }

  seek(rownum: Value): boolean {
    return this[session].seek(toInt(rownum)) || failure('sqlite_seek', `row ${toInt(rownum)} out of range`);
  }

  rewind(): boolean {
    return this[session].seek(0);
  }

  hasPrev(): boolean {
    return this[session].position > 0;
  }

  prev(): boolean {
    return this[session].seek(this[session].position - 1) || failure('sqlite_prev', 'no previous row available');
  }

  static {
    describe(this, { implements: [PhpIterator, Countable] });
  }
}

export class SQLiteDatabase {
  declare [session]: Session;

  /** @differs It runs on SQLite 3: a file of SQLite 2 is refused, and a column's type can change a value. */
  __construct(filename: Value, _mode: Value = 0o666, error_message?: Ref): void {
    need('SQLiteDatabase');
    const opened = Session.open(filename);
    if (error_message) error_message.value = opened instanceof Session ? null : opened;
    this[session] =
      opened instanceof Session ? opened : raise(SQLiteException, `SQLiteDatabase::__construct(): ${opened}`);
  }

  query(query: Value, result_type: Value = 3, error_msg?: Ref): MaybePromise<SQLiteResult | false> {
    const outcome = this[session].run('SQLiteDatabase::query', query, error_msg);
    return after(outcome, (cursor) => cursor && new SQLiteResult(cursor, result_type));
  }

  unbufferedQuery(query: Value, result_type: Value = 3, error_msg?: Ref): MaybePromise<SQLiteUnbuffered | false> {
    const outcome = this[session].run('SQLiteDatabase::unbufferedQuery', query, error_msg);
    return after(outcome, (cursor) => cursor && new SQLiteUnbuffered(cursor, result_type));
  }

  queryExec(query: Value, error_msg?: Ref): MaybePromise<boolean> {
    return after(this[session].run('SQLiteDatabase::queryExec', query, error_msg), Boolean);
  }

  arrayQuery(query: Value, result_type: Value = 3, decode_binary: Value = true): MaybePromise<PhpArray | false> {
    return after(this.query(query), (result) => result && result.fetchAll(result_type, decode_binary));
  }

  /** The first column, as a list; or with `first_row_only`, its first value. */
  singleQuery(query: Value, first_row_only: Value = false, decode_binary: Value = true): MaybePromise<Mixed> {
    return after(this.arrayQuery(query, 2, decode_binary), (rows) => {
      const values = rows && rows.values<PhpArray>().map((row) => row.get(0));
      return values && (values.length === 0 ? null : bool(first_row_only) ? values[0] : PhpArray.list(values));
    });
  }

  fetchColumnTypes(table_name: Value, result_type: Value = 1): MaybePromise<PhpArray | false> {
    const outcome = this[session].run(
      'sqlite_fetch_column_types',
      `SELECT * FROM '${str(table_name).replaceAll("'", "''")}' LIMIT 0`,
    );
    return after(
      outcome,
      (cursor) =>
        cursor &&
        cursor.toArray(
          cursor.columns.map((one) => one.declaredType),
          toInt(result_type),
        ),
    );
  }

  changes(): number {
    return this[session].changes;
  }

  lastInsertRowid(): number {
    return this[session].insertId;
  }

  lastError(): number {
    return this[session].error;
  }

  /** A locked file is always waited for, for five seconds. */
  busyTimeout(_milliseconds: Value): void {}
}
