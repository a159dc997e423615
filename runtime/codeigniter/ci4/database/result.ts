import { MysqlFlag, MysqlType, mysqlTypeName, type Column, type Cursor } from '../../../database/index.js';
import {
  PhpArray,
  after,
  asArray,
  autoloadClass,
  drive,
  stdClass,
  create,
  declaredMethod,
  describe,
  isArray,
  setProp,
  str,
  toArray,
  toInt,
  toObject,
  wholeNumber,
} from '../../../php/core.js';
import type { ClassName, Eventual, MaybePromise, Mixed, PhpClass, Steps, Value } from '../../../php/core.js';
import { cursorOf, rowAsObject } from '../../../php/library/database/handles.js';
import { mysqli_result } from '../../../php/library/database/mysqli/result.js';
import { SQLite3Result } from '../../../php/library/database/sqlite3.js';
import { postgresTypeName } from '../../sql/catalog.js';
import { Entity } from './entity/entity.js';
import { ResultInterface } from './interfaces.js';

const SQLITE_TYPES = [null, 'integer', 'float', 'text', 'blob', 'null'];

/** The rows of a query. They are all in memory, so nothing here waits. */
export class BaseResult {
  connID: Mixed = null;
  resultID: Mixed = null;
  resultArray: PhpArray = new PhpArray();
  resultObject: PhpArray = new PhpArray();
  customResultObject: PhpArray = new PhpArray();
  currentRow: number = 0;
  rowData: Mixed = null;

  __construct(connID: Mixed, resultID: Mixed): void {
    [this.connID, this.resultID] = [connID, resultID];
  }

  /** Every row, as an `object`, an `array` or an instance of the named class. */
  getResult(type: ClassName = 'object'): Eventual<PhpArray> {
    return type === 'array'
      ? this.getResultArray()
      : type === 'object'
        ? this.getResultObject()
        : this.getCustomResultObject(type);
  }

  /** Every row, as an array. */
  getResultArray(): PhpArray {
    if (!this.resultArray.size) {
      this.resultArray = this.resultObject.size
        ? PhpArray.list(this.resultObject.values().map(toArray))
        : this.#unread((cursor) => cursor.allAssoc());
    }
    return this.resultArray.copy();
  }

  /** Every row, as an object. */
  getResultObject(): PhpArray {
    if (!this.resultObject.size) {
      this.resultObject = this.resultArray.size
        ? PhpArray.list(this.resultArray.values().map(toObject))
        : this.#unread((cursor) => cursor.allObjects());
    }
    return this.resultObject.copy();
  }

  /** Every row, as an instance of a class. */
  getCustomResultObject(className: ClassName): Eventual<PhpArray> {
    return this.customResultObject.get(className)?.copy() ?? drive(this.#instances(str(className)));
  }

  /** One row, or one column of the first row if `n` is its name. */
  getRow(n: Value = 0, type: ClassName = 'object'): Eventual<Mixed> {
    if (typeof n === 'number' || wholeNumber(str(n)) !== undefined) return this.#pickAs(type, toInt(n));
    return (this.rowData ??= this.getRowArray())?.get(n) ?? null;
  }

  /** One row, as an array. */
  getRowArray(n: Value = 0): PhpArray | null {
    return this.#pick(this.getResultArray(), toInt(n));
  }

  getRowObject(n: Value = 0): Mixed {
    return this.#pick(this.getResultObject(), toInt(n));
  }

  getCustomRowObject(n: Value, className: ClassName): Eventual<Mixed> {
    return this.#pickAs(className, toInt(n));
  }

  setRow(key: Value, value: Value = null): void {
    this.rowData = toArray(this.rowData ?? this.getRowArray());
    if (isArray(key)) for (const [name, item] of asArray(key)) this.rowData.set(name, item);
    else if (key !== '' && value !== null) this.rowData.set(key, value);
  }

  getFirstRow(type: ClassName = 'object'): Eventual<Mixed> {
    return after(this.getResult(type), (rows: PhpArray) => rows.get(0));
  }

  getLastRow(type: ClassName = 'object'): Eventual<Mixed> {
    return after(this.getResult(type), (rows: PhpArray) => rows.get(rows.size - 1));
  }

  getNextRow(type: ClassName = 'object'): Eventual<Mixed> {
    return after(this.getResult(type), (rows: PhpArray) =>
      rows.has(this.currentRow + 1) ? rows.get(++this.currentRow) : null,
    );
  }

  getPreviousRow(type: ClassName = 'object'): Eventual<Mixed> {
    return this.#pickAs(type, this.currentRow - 1);
  }

  /**
   * The next row, which is not kept.
   * @limit All rows are read first.
   */
  getUnbufferedRow(type: ClassName = 'object'): Eventual<Mixed> {
    return type === 'array' ? this.fetchAssoc() : this.fetchObject(type === 'object' ? 'stdClass' : type);
  }

  getNumRows(): number {
    return this.#cursor?.rows.length ?? Math.max(this.resultArray.size, this.resultObject.size);
  }

  getFieldCount(): number {
    return this.#cursor?.columns.length ?? 0;
  }

  getFieldNames(): PhpArray {
    return PhpArray.list(this.#cursor?.columns.map(({ name }) => name) ?? []);
  }

  /** An object for each column, with its name and type. */
  getFieldData(): PhpArray {
    return PhpArray.list(this.#cursor?.columns.map((column, at) => toObject(this.#describe(column, at))) ?? []);
  }

  freeResult(): void {
    this.resultID = false;
  }

  dataSeek(n: Value = 0): boolean {
    return this.#cursor?.seek(toInt(n)) ?? false;
  }

  fetchAssoc(): Mixed {
    return this.#cursor?.nextArray() ?? this.#end;
  }

  fetchObject(className: ClassName = 'stdClass'): Eventual<Mixed> {
    const cells = this.#cursor?.next();
    if (!cells) return this.#end;
    return after(autoloadClass(className), (cls: PhpClass) => this.#instance(cls, cells));
  }

  get #cursor(): Cursor | undefined {
    return cursorOf(this.resultID);
  }

  /** What PHP's extension gives after the last row. */
  get #end(): null | false {
    return this.resultID instanceof mysqli_result ? null : false;
  }

  /** The rows that `getUnbufferedRow` has taken are gone. */
  #unread(read: (cursor: Cursor) => PhpArray): PhpArray {
    const cursor = this.#cursor;
    if (!cursor) return new PhpArray();
    const skipped = this.rowData === null ? cursor.position : 0;
    cursor.position = cursor.rows.length;
    return skipped ? PhpArray.list(read(cursor).values().slice(skipped)) : read(cursor);
  }

  #instance(cls: PhpClass, cells: Mixed[]): MaybePromise<Mixed> {
    const cursor = this.#cursor!;
    if (!(cls.prototype instanceof Entity))
      return rowAsObject(cursor, cells, cls, null, this.resultID instanceof SQLite3Result);
    return after(create(cls), (entity: Entity) => entity.injectRawData(cursor.toAssoc(cells)));
  }

  /** Rows that have been read already are assigned like any other property. */
  *#instances(name: string): Steps<PhpArray> {
    const objects = new PhpArray();
    const cls: PhpClass = this.getNumRows() ? yield autoloadClass(name) : stdClass;
    for (const row of this.resultArray.size || this.resultObject.size ? this.getResultArray().values() : []) {
      const object = yield create(cls);
      for (const [column, value] of row) yield setProp(object, column, value);
      objects.push(object);
    }
    for (let cells = this.#cursor?.next(); cells; cells = this.#cursor?.next()) {
      const object = yield this.#instance(cls, cells);
      if (!(object instanceof Entity)) yield declaredMethod(object, 'syncOriginal')?.call(object);
      objects.push(object);
    }
    this.customResultObject.set(name, objects.copy());
    return objects;
  }

  #pickAs(type: Value, n: number): Eventual<Mixed> {
    return after(this.getResult(type), (rows: PhpArray) => this.#pick(rows, n));
  }

  #pick(rows: PhpArray, n: number): Mixed {
    if (rows.has(n)) this.currentRow = n;
    return rows.get(this.currentRow);
  }

  #describe({ name, type, flags = 0, length }: Column, at: number): Record<string, Mixed> {
    if (this.resultID instanceof mysqli_result) {
      const type_name = type === MysqlType.tiny || type === MysqlType.enum ? 'char' : mysqlTypeName(type);
      const { max_length } = this.resultID.fetch_field_direct(at);
      return { name, type, type_name, max_length, primary_key: flags & MysqlFlag.primaryKey, length, default: '' };
    }
    if (!(this.resultID instanceof SQLite3Result))
      return { name, type, type_name: postgresTypeName(type), max_length: length, length };
    this.resultID.reset();
    const kind = this.resultID.fetchArray() && this.resultID.columnType(at);
    this.resultID.reset();
    return { name, type: kind, type_name: SQLITE_TYPES[+kind], max_length: null, length: null };
  }

  static {
    describe(this, { name: 'CodeIgniter\\Database\\BaseResult', implements: [ResultInterface] });
  }
}
