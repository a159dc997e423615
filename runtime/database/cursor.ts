import { PhpArray, propertyKey, stdClass, type Mixed } from '../php/core.js';
import type { Column, Reply } from './connection.js';

interface RowMakers {
  array(cells: Mixed[]): PhpArray;
  object(cells: Mixed[]): stdClass;
}

/** Drivers give the same `columns` array for a repeated query, so this is usually made once per query text. */
const makers = new WeakMap<readonly Column[], RowMakers>();

function makersFor(columns: readonly Column[]): RowMakers {
  let made = makers.get(columns);
  if (made) return made;
  // Of two columns with one name, the first gives the position and the last the value.
  const sources = new Map(columns.map(({ name }, position) => [name, position]));
  const [names, positions] = [[...sources.keys()], [...sources.values()]];
  const shape = PhpArray.shape(names);
  const keys = names.map((name) => propertyKey(new stdClass(), name));
  made = {
    array: (cells: Mixed[]): PhpArray =>
      shape(names.length === columns.length ? cells.slice() : positions.map((position) => cells[position])),
    object(cells: Mixed[]): stdClass {
      const row = new stdClass();
      for (let at = 0; at < keys.length; at++) row[keys[at]] = cells[positions[at]];
      return row;
    },
  };
  makers.set(columns, made);
  return made;
}

/** A result set that is read row by row, as PHP values. */
export class Cursor {
  readonly columns: readonly Column[];
  readonly rows: Mixed[][];
  position: number = 0;
  /** The next column for `fetch_field` and its like. */
  field: number = 0;

  constructor({ columns, rows }: Pick<Reply, 'columns' | 'rows'>) {
    this.columns = columns;
    this.rows = rows;
  }

  /** The cells of the next row. */
  next(): Mixed[] | undefined {
    return this.position < this.rows.length ? this.rows[this.position++] : undefined;
  }

  seek(position: number): boolean {
    const inside = position >= 0 && position < this.rows.length;
    if (inside) this.position = position;
    return inside;
  }

  toAssoc(cells: Mixed[]): PhpArray {
    return makersFor(this.columns).array(cells);
  }

  toObject(cells: Mixed[]): stdClass {
    return makersFor(this.columns).object(cells);
  }

  /** `mode` is 1 for names, 2 for positions and 3 for both, as in most of PHP's drivers. */
  toArray(cells: Mixed[], mode: number, namesFirst: boolean = false): PhpArray {
    if (mode === 1) return this.toAssoc(cells);
    if (mode === 2) return PhpArray.list(cells);
    const row = new PhpArray();
    for (const [position, { name }] of this.columns.entries()) {
      for (const key of namesFirst ? [name, position] : [position, name]) row.set(key, cells[position]);
    }
    return row;
  }

  nextArray(mode: number = 1): PhpArray | null {
    const cells = this.next();
    return cells ? this.toArray(cells, mode) : null;
  }

  allAssoc(): PhpArray {
    return PhpArray.list(this.rows.map(makersFor(this.columns).array));
  }

  allObjects(): PhpArray {
    return PhpArray.list(this.rows.map(makersFor(this.columns).object));
  }
}
