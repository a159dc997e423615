import { Cursor, MysqlType, type Reply } from '../../../../database/index.js';
import {
  IteratorAggregate,
  PhpArray,
  PhpError,
  byteLength,
  describe,
  phpAtLeast,
  raise,
  str,
  toInt,
  toObject,
} from '../../../core.js';
import type { Eventual, Mixed, Value } from '../../../core.js';
import { CURSOR, longestCell, rowAsObject } from '../handles.js';
import { MYSQLI_ASSOC, MYSQLI_BOTH, MYSQLI_NUM } from './constants.js';

export class mysqli_result {
  #cursor: Cursor | undefined;

  constructor(reply?: Reply) {
    this.#cursor = reply && new Cursor(reply);
  }

  get [CURSOR](): Cursor {
    return this.#cursor ?? raise(PhpError, 'mysqli_result object is already closed');
  }

  get num_rows(): number {
    return this[CURSOR].rows.length;
  }

  get field_count(): number {
    return this[CURSOR].columns.length;
  }

  get current_field(): number {
    return this[CURSOR].field;
  }

  get lengths(): PhpArray | null {
    const { rows, position } = this[CURSOR];
    return position ? PhpArray.list(rows[position - 1].map((cell) => byteLength(str(cell)))) : null;
  }

  fetch_array(mode: Value = MYSQLI_BOTH): PhpArray | null {
    return this[CURSOR].nextArray(toInt(mode));
  }

  fetch_assoc(): PhpArray | null {
    return this[CURSOR].nextArray(MYSQLI_ASSOC);
  }

  fetch_row(): PhpArray | null {
    return this[CURSOR].nextArray(MYSQLI_NUM);
  }

  fetch_object(class_name: Value = null, constructor_args: Value = null): Eventual<Mixed> {
    const cells = this[CURSOR].next();
    return cells ? rowAsObject(this[CURSOR], cells, class_name, constructor_args) : null;
  }

  fetch_column(column: Value = 0): Mixed {
    const cells = this[CURSOR].next();
    return cells ? cells[toInt(column)] : false;
  }

  fetch_all(mode: Value = MYSQLI_NUM): PhpArray {
    const all = new PhpArray();
    for (let row = this.fetch_array(mode); row; row = this.fetch_array(mode)) all.push(row);
    return all;
  }

  fetch_field_direct(index: Value): Mixed {
    const column = this[CURSOR].columns[toInt(index)];
    if (!column) return false;
    return toObject({
      name: column.name,
      orgname: column.originalName,
      table: column.table,
      orgtable: column.originalTable,
      def: '',
      db: column.schema,
      catalog: 'def',
      max_length: phpAtLeast(8, 1) ? 0 : longestCell(this[CURSOR], toInt(index)),
      length: column.length,
      charsetnr: column.charset,
      flags: column.flags! | (isNumeric(column.type) ? 32768 : 0),
      type: column.type,
      decimals: column.decimals,
    });
  }

  fetch_field(): Mixed {
    return this.current_field < this.field_count ? this.fetch_field_direct(this[CURSOR].field++) : false;
  }

  fetch_fields(): PhpArray {
    return PhpArray.list(this[CURSOR].columns.map((_column, index) => this.fetch_field_direct(index)));
  }

  field_seek(index: Value): boolean {
    this[CURSOR].field = toInt(index);
    return true;
  }

  data_seek(offset: Value): boolean {
    return this[CURSOR].seek(toInt(offset));
  }

  getIterator(): Mixed {
    return this[CURSOR].allAssoc();
  }

  free(): void {
    this.#cursor = undefined;
  }

  close(): void {
    this.free();
  }

  free_result(): void {
    this.free();
  }

  static {
    describe(this, { implements: [IteratorAggregate] });
  }
}

/** The types that PHP's client marks with `MYSQLI_NUM_FLAG`. */
function isNumeric(type: number): boolean {
  return type <= MysqlType.int24 ? type !== MysqlType.timestamp : type === MysqlType.year;
}
