// What PHP's connection and result values have in common, so that a framework can use any of them.
import type { Cursor, Link } from '../../../database/index.js';
import {
  Resource,
  after,
  applyFunction,
  autoloadClass,
  declaredMethod,
  defineProp,
  drive,
  instantiate,
} from '../../core.js';
import { hasProp, setProp, stdClass, toArray } from '../../core.js';
import type { Eventual, Mixed, PhpClass, Steps, Value } from '../../core.js';

/** Keys that PHP code cannot see. */
export const LINK: unique symbol = Symbol('link');
export const CURSOR: unique symbol = Symbol('cursor');

export class LinkResource extends Resource {
  readonly [LINK]: Link;

  constructor(kind: string, link: Link) {
    super(kind);
    this[LINK] = link;
  }
}

export class ResultResource extends Resource {
  readonly [CURSOR]: Cursor;

  constructor(
    kind: string,
    cursor: Cursor,
    readonly affectedRows: number = 0,
  ) {
    super(kind);
    this[CURSOR] = cursor;
  }
}

export function linkOf(handle: Mixed): Link | undefined {
  return handle?.[LINK];
}

export function cursorOf(handle: Mixed): Cursor | undefined {
  return handle?.[CURSOR];
}

/** Sets a row's columns on an object as PHP's drivers do: visibility does not matter, and `__set` gets the undeclared. */
export function* assignColumns(object: object, cursor: Cursor, cells: Mixed[]): Steps<void> {
  for (const [position, { name }] of cursor.columns.entries()) {
    if (hasProp(object, name)) defineProp(object, name, cells[position]);
    else yield setProp(object, name, cells[position]);
  }
}

function* hydrate(cls: PhpClass, cursor: Cursor, cells: Mixed[], args: Value, constructFirst: boolean): Steps<object> {
  const object = instantiate(cls);
  const construct = declaredMethod(object, '__construct');
  if (!constructFirst) yield* assignColumns(object, cursor, cells);
  if (construct) yield applyFunction(construct, object, toArray(args).values());
  if (constructFirst) yield* assignColumns(object, cursor, cells);
  return object;
}

/** A row as an object of the named class. The constructor runs after the properties are set. */
export function rowAsObject(
  cursor: Cursor,
  cells: Mixed[],
  name: Value,
  args: Value = null,
  constructFirst: boolean = false,
): Eventual<Mixed> {
  if (name == null || name === 'stdClass') return cursor.toObject(cells);
  return after(autoloadClass(name), (cls: PhpClass) =>
    cls === stdClass ? cursor.toObject(cells) : drive(hydrate(cls, cursor, cells, args, constructFirst)),
  );
}

/** The length of a column's longest value, in bytes. */
export function longestCell(cursor: Cursor, position: number): number {
  return cursor.rows.reduce((longest, row) => Math.max(longest, Buffer.byteLength(String(row[position] ?? ''))), 0);
}
