// Taking arrays apart, and changing them at their ends.
import {
  PhpArray,
  bool,
  isInteger,
  isObject,
  issetProp,
  peekProp,
  phpAtLeast,
  prop,
  keysBetween,
} from '../../../core.js';
import { hasProp, isArray, toArray, toInt, warning, wrongType, wrongValue } from '../../../core.js';
import type { InPlace, Mixed, Value } from '../../../core.js';
import { arrayArgument, fromItems, itemsOf, rearrange, type Item } from './arguments.js';

export function array_push(array: InPlace, ...values: Value[]): number {
  const target = arrayArgument('array_push', array);
  if (!target) return null as Mixed;
  for (const value of values) target.push(value);
  return target.size;
}

export function array_pop(array: InPlace): Mixed {
  return arrayArgument('array_pop', array)?.pop() ?? null;
}

export function array_shift(array: InPlace): Mixed {
  return arrayArgument('array_shift', array)?.shift() ?? null;
}

function unkeyed(values: Value[]): Item[] {
  return values.map((value) => [0, value]);
}

export function array_unshift(array: InPlace, ...values: Value[]): number {
  const target = arrayArgument('array_unshift', array);
  if (!target) return null as Mixed;
  const plain = target.plainValues();
  if (plain) target.assign(PhpArray.list(values.concat(plain)));
  else rearrange(target, unkeyed(values).concat(itemsOf(target)), 'strings');
  return target.size;
}

function span(size: number, offset: Value, length: Value): [start: number, end: number] {
  const from = toInt(offset);
  const start = from < 0 ? Math.max(size + from, 0) : Math.min(from, size);
  const count = length == null ? size : toInt(length);
  return [start, Math.max(start, count < 0 ? size + count : Math.min(start + count, size))];
}

export function array_slice(array: Value, offset: Value, length: Value = null, preserve_keys: Value = false): PhpArray {
  const source = arrayArgument('array_slice', array);
  if (!source) return null as Mixed;
  const keys = keysBetween(source, ...span(source.size, offset, length));
  const items = keys.map((key): Item => [key, source.get(key), source.boundRef(key)]);
  return fromItems(items, bool(preserve_keys) ? 'all' : 'strings');
}

export function array_splice(array: InPlace, offset: Value, ...rest: [length?: Value, replacement?: Value]): PhpArray {
  const target = arrayArgument('array_splice', array);
  if (!target) return null as Mixed;
  // Before PHP 8, a length that is passed as null means 0.
  const length = rest[0] === null && !phpAtLeast(8) ? 0 : rest[0];
  const [start, end] = span(target.size, offset, length);
  const plain = target.plainValues();
  if (plain) {
    target.assign(PhpArray.list(plain.slice(0, start).concat(toArray(rest[1]).values(), plain.slice(end))));
    return PhpArray.list(plain.slice(start, end));
  }
  const items = itemsOf(target);
  const inserted = unkeyed(toArray(rest[1]).values());
  rearrange(target, items.slice(0, start).concat(inserted, items.slice(end)), 'strings');
  return fromItems(items.slice(start, end), 'strings');
}

export function array_values(array: Value): PhpArray {
  const source = arrayArgument('array_values', array);
  const plain = source?.plainValues();
  if (plain) return PhpArray.list(plain);
  return source ? fromItems(itemsOf(source), 'none') : (null as Mixed);
}

export function array_reverse(array: Value, preserve_keys: Value = false): PhpArray {
  const source = arrayArgument('array_reverse', array);
  return source ? fromItems(itemsOf(source).toReversed(), bool(preserve_keys) ? 'all' : 'strings') : (null as Mixed);
}

export function array_chunk(array: Value, length: Value, preserve_keys: Value = false): PhpArray {
  const source = arrayArgument('array_chunk', array);
  const size = toInt(length);
  if (source && size < 1) wrongValue('array_chunk', 2, 'length', 'must be greater than 0');
  if (!source || size < 1) return null as Mixed;
  const items = itemsOf(source);
  const chunks = new PhpArray();
  for (let start = 0; start < items.length; start += size) {
    chunks.push(fromItems(items.slice(start, start + size), bool(preserve_keys) ? 'all' : 'none'));
  }
  return chunks;
}

export function array_pad(array: Value, length: Value, value: Value): PhpArray | false {
  const source = arrayArgument('array_pad', array);
  if (!source) return null as Mixed;
  const missing = Math.abs(toInt(length)) - source.size;
  if (missing <= 0) return source.copy();
  if (missing > 1048576) return wrongValue('array_pad', 2, 'length', 'must be less than or equal to 1048576');
  const padding = Array.from({ length: missing }, (): Item => [0, value]);
  return fromItems(toInt(length) < 0 ? padding.concat(itemsOf(source)) : itemsOf(source).concat(padding), 'strings');
}

/** A row's field, or `undefined` when it has none. */
function field(row: Mixed, name: Value): Mixed {
  if (row instanceof PhpArray) return row.has(name) ? row.get(name) : undefined;
  if (!isObject(row)) return undefined;
  if (issetProp(row, name)) return prop(row, name);
  return hasProp(row, String(name)) && toArray(row).has(name) ? peekProp(row, name) : undefined;
}

/** @since 5.5 */
export function array_column(array: Value, column_key: Value, index_key: Value = null): PhpArray {
  const source = arrayArgument('array_column', array);
  if (!source) return null as Mixed;
  if (isArray(column_key)) return wrongType('array_column', 2, 'column_key', 'string|int|null', column_key);
  const column = new PhpArray();
  const objectsToo = phpAtLeast(7);
  for (const row of source.values()) {
    if (!objectsToo && !(row instanceof PhpArray)) continue;
    const value = column_key == null ? row : field(row, column_key);
    if (value === undefined) continue;
    const key = index_key == null ? undefined : field(row, index_key);
    const usable = typeof key === 'string' || isInteger(key) || (phpAtLeast(7, 3) && key !== undefined);
    if (!usable) column.push(value);
    else if (isArray(key)) warning('Illegal offset type');
    else column.set(key, value);
  }
  return column;
}
