import { MysqlFlag, mysqlTypeName, type Column, type Cursor } from '../../../database/index.js';
import {
  PhpArray,
  asArray,
  create,
  describe,
  isArray,
  after,
  drive,
  autoloadClass,
  requireClass,
  setProp,
  str,
  toArray,
  toInt,
  toObject,
  wholeNumber,
} from '../../../php/core.js';
import type { ClassName, Eventual, Mixed, PhpClass, Steps, Value } from '../../../php/core.js';
import { cursorOf, longestCell, rowAsObject } from '../../../php/library/database/handles.js';
import { mysql_field_type } from '../../../php/library/database/mysql.js';
import { postgresTypeName } from '../../sql/catalog.js';
import { flags } from '../../versions.js';
import type { Backend } from './backends.js';
import { BACKEND, type DriverSettings } from './driver/settings.js';

const SQL_TYPE_NAMES: Readonly<Record<string, string>> = {
  tiny: 'tinyint',
  short: 'smallint',
  int24: 'mediumint',
  long: 'int',
  longlong: 'bigint',
  newdate: 'date',
  string: 'char',
  var_string: 'varchar',
};

/** The rows of a query. They are all in memory, so nothing here waits. */
export class CI_DB_result {
  conn_id: Mixed = null;
  result_id: Mixed = null;
  $result_array: PhpArray = new PhpArray();
  $result_object: PhpArray = new PhpArray();
  $custom_result_object: PhpArray = new PhpArray();
  current_row: Mixed = 0;
  $num_rows: Mixed = null;
  row_data: Mixed = null;
  #extension: Backend['extension'] | undefined;

  __construct(driver_object: Mixed = null): void {
    this.#extension = driver_object?.[BACKEND]?.extension;
    [this.conn_id, this.result_id] = [driver_object?.conn_id ?? null, driver_object?.result_id ?? null];
  }

  num_rows(): number {
    return (this.$num_rows ??=
      this.#cursor?.rows.length ?? Math.max(this.$result_array.size, this.$result_object.size));
  }

  /** Every row, as an `object`, an `array` or an instance of the named class. */
  result(type: ClassName = 'object'): Eventual<PhpArray> {
    if (type === 'object') return this.result_object();
    return type === 'array' || !flags().resultClasses ? this.result_array() : this.custom_result_object(type);
  }

  /** Every row, as an array. */
  result_array(): PhpArray {
    if (!this.$result_array.size && this.#cursor) {
      const made = this.$result_object;
      this.$result_array =
        made.size && flags().missingRow === 'null'
          ? PhpArray.list(made.values().map(toArray))
          : this.#rest((cursor) => cursor.allAssoc());
    }
    return this.$result_array.copy();
  }

  /** Every row, as an object. */
  result_object(): PhpArray {
    if (!this.$result_object.size && this.#cursor) {
      this.$result_object = this.$result_array.size
        ? PhpArray.list(this.$result_array.values().map(toObject))
        : this.#rest((cursor) => cursor.allObjects());
    }
    return this.$result_object.copy();
  }

  /** Every row, as an instance of a class. */
  custom_result_object(class_name: ClassName): Eventual<PhpArray> {
    return this.$custom_result_object.get(class_name)?.copy() ?? drive(this.#instances(str(class_name)));
  }

  /** One row, or one column of the first row if `n` is its name. */
  row(n: Value = 0, type: ClassName = 'object'): Eventual<Mixed> {
    if (typeof n === 'number' || wholeNumber(str(n)) !== undefined) return this.#pickAs(type, n);
    this.row_data ??= this.row_array(0);
    if (isArray(this.row_data) && asArray(this.row_data).has(n)) return asArray(this.row_data).get(n);
    return flags().missingRow === 'null' ? null : this.#pickAs(type, 0);
  }

  row_object(n: Value = 0): Mixed {
    return this.#pick(this.result_object(), n);
  }

  /** One row, as an array. */
  row_array(n: Value = 0): PhpArray | null {
    return this.#pick(this.result_array(), n);
  }

  custom_row_object(n: Value, type: ClassName): Eventual<Mixed> {
    return this.#pickAs(type, n);
  }

  /** Changes what `row('name')` gives. */
  set_row(key: Value, value: Value = null): void {
    this.row_data = toArray(this.row_data ?? this.row_array(0));
    if (isArray(key)) for (const [name, item] of asArray(key)) this.row_data.set(name, item);
    else if (key !== '' && value !== null) this.row_data.set(key, value);
  }

  first_row(type: ClassName = 'object'): Eventual<Mixed> {
    return after(this.result(type), (rows: PhpArray) => rows.get(0) ?? missingRow());
  }

  last_row(type: ClassName = 'object'): Eventual<Mixed> {
    return after(this.result(type), (rows: PhpArray) => rows.get(rows.size - 1) ?? missingRow());
  }

  next_row(type: ClassName = 'object'): Eventual<Mixed> {
    const next = toInt(this.current_row) + 1;
    return next < this.num_rows() || flags().missingRow !== 'null' ? this.#pickAs(type, next) : null;
  }

  previous_row(type: ClassName = 'object'): Eventual<Mixed> {
    return this.#pickAs(type, toInt(this.current_row) - 1);
  }

  /**
   * The next row, which is not kept.
   * @limit All rows are read first.
   */
  unbuffered_row(type: ClassName = 'object'): Eventual<Mixed> {
    return type === 'array' ? this._fetch_assoc() : this._fetch_object(type === 'object' ? 'stdClass' : type);
  }

  num_fields(): number {
    return this.#cursor?.columns.length ?? 0;
  }

  list_fields(): PhpArray {
    return PhpArray.list(this.#cursor?.columns.map(({ name }) => name) ?? []);
  }

  /** The 1.x name of `list_fields`. */
  field_names(): PhpArray {
    return this.list_fields();
  }

  /** An object for each column, with its name and type. */
  field_data(): PhpArray {
    return PhpArray.list(this.#cursor?.columns.map((column, at) => toObject(this.#describe(column, at))) ?? []);
  }

  free_result(): void {
    this.result_id = false;
  }

  data_seek(n: Value = 0): boolean {
    return this.#cursor?.seek(toInt(n)) ?? false;
  }

  _data_seek(n: Value = 0): boolean {
    return this.data_seek(n);
  }

  _fetch_assoc(): Mixed {
    return this.#cursor?.nextArray() ?? this.#end;
  }

  _fetch_object(class_name: ClassName = 'stdClass'): Eventual<Mixed> {
    const cells = this.#cursor?.next();
    return cells ? rowAsObject(this.#cursor!, cells, class_name, null, this.#extension === 'sqlite3') : this.#end;
  }

  get #cursor(): Cursor | undefined {
    return cursorOf(this.result_id);
  }

  /** What PHP's extension gives after the last row. */
  get #end(): null | false {
    return this.#extension === 'mysqli' ? null : false;
  }

  /** Since 3.0, the rows that `unbuffered_row` has taken are gone. */
  #rest(read: (cursor: Cursor) => PhpArray): PhpArray {
    const cursor = this.#cursor!;
    const skipped = cursor.position && this.row_data === null && flags().missingRow === 'null' ? cursor.position : 0;
    cursor.position = cursor.rows.length;
    return skipped ? PhpArray.list(read(cursor).values().slice(skipped)) : read(cursor);
  }

  /** Rows that have been read already are assigned like any other property, after the constructor. */
  *#instances(name: string): Steps<PhpArray> {
    const [cursor, objects] = [this.#cursor, new PhpArray()];
    const fresh = !this.$result_array.size && !this.$result_object.size && flags().missingRow === 'null';
    for (const cells of fresh ? (cursor?.rows ?? []) : []) {
      objects.push(yield rowAsObject(cursor!, cells, name, null, this.#extension === 'sqlite3'));
    }
    for (const row of fresh ? [] : this.result_array().values()) {
      const object = yield create((yield autoloadClass(name)) as PhpClass);
      for (const [column, value] of row) yield setProp(object, column, value);
      objects.push(object);
    }
    this.$custom_result_object.set(name, objects.copy());
    return objects;
  }

  #pickAs(type: Value, n: Value): Eventual<Mixed> {
    return after(this.result(type), (rows: PhpArray) => this.#pick(rows, n));
  }

  #pick(rows: PhpArray, n: Value): Mixed {
    if (rows.has(n)) this.current_row = n;
    return rows.get(this.current_row) ?? missingRow();
  }

  #describe({ name, type, flags: bits = 0, length }: Column, at: number): Record<string, Mixed> {
    const cursor = this.#cursor!;
    if (this.#extension === 'pgsql') return { name, type: postgresTypeName(type), max_length: length };
    if (this.#extension === 'sqlite3') return { name, type: false, max_length: null };
    const native = mysqlTypeName(type) ?? '';
    const key = bits & MysqlFlag.primaryKey;
    if (this.#extension === 'pdo')
      return { name, type: native.toUpperCase(), max_length: length || null, primary_key: +(key > 0) };
    const old = this.#extension === 'mysql';
    const named = /newdecimal|json|null/.test(native) ? type : (SQL_TYPE_NAMES[native] ?? native.replace('_', ''));
    const label = old ? mysql_field_type(this.result_id, at) : flags().resultFieldTypeNames ? named : type;
    const max_length = old ? longestCell(cursor, at) : this.result_id.fetch_field_direct(at).max_length;
    if (flags().missingRow !== 'null') return { name, type: label, default: '', max_length, primary_key: +(key > 0) };
    return { name, type: label, max_length, primary_key: key, default: '' };
  }

  static {
    describe(this);
  }
}

function missingRow(): Mixed {
  const kind = flags().missingRow;
  return kind === 'array' ? new PhpArray() : kind === 'null' ? null : false;
}

export class CI_DB_mysql_result extends CI_DB_result {}
export class CI_DB_mysqli_result extends CI_DB_result {}
export class CI_DB_postgre_result extends CI_DB_result {}
export class CI_DB_sqlite_result extends CI_DB_result {}
export class CI_DB_sqlite3_result extends CI_DB_result {}
export class CI_DB_pdo_result extends CI_DB_result {}

export const RESULT_CLASSES: Readonly<Record<string, typeof CI_DB_result>> = {
  CI_DB_mysql_result,
  CI_DB_mysqli_result,
  CI_DB_postgre_result,
  CI_DB_sqlite_result,
  CI_DB_sqlite3_result,
  CI_DB_pdo_result,
};

/** The result of a connection's last query, as an object of the named class. */
export function resultFor(db: DriverSettings, name: string): CI_DB_result {
  const result = new (
    Object.hasOwn(RESULT_CLASSES, name) ? RESULT_CLASSES[name] : (requireClass(name) as typeof CI_DB_result)
  )();
  result.__construct(db);
  if (flags().missingRow !== 'null') result.num_rows();
  return result;
}
