// Differences, intersections and duplicates.
import { PhpArray, after, canonical, drive, phpAtLeast, str, toInt } from '../../../core.js';
import type { Callable, Eventual, Key, Mixed, PhpFunction, Steps, Value } from '../../../core.js';
import { arrayArgument, arrayArguments, callbackArgument } from './arguments.js';
import { SORT_STRING } from './constants.js';
import { orderingOf, sortedPositions } from './ordering.js';

type Lookup = (key: Key, value: Mixed) => boolean;

function textOf(value: Value): string {
  return canonical(str(value));
}

function valueLookup(array: PhpArray): Lookup {
  const texts = new Set(array.values().map(textOf));
  return (_key, value) => texts.size > 0 && texts.has(textOf(value));
}

function keyLookup(array: PhpArray): Lookup {
  return (key) => array.has(key);
}

function pairLookup(array: PhpArray): Lookup {
  return (key, value) => array.has(key) && textOf(array.borrow(key)) === textOf(value);
}

/** The items of the first array that every other has (`present`), or that none has. */
function sift(name: string, args: Value[], lookupIn: (array: PhpArray) => Lookup, present: boolean): PhpArray {
  const arrays = arrayArguments(name, args);
  if (!arrays) return null as Mixed;
  const lookups = arrays.slice(1).map(lookupIn);
  const entries = arrays[0].entries();
  return PhpArray.fromEntries(entries.filter(([key, value]) => lookups.every((has) => has(key, value) === present)));
}

export function array_diff(array: Value, ...arrays: Value[]): PhpArray {
  return sift('array_diff', [array, ...arrays], valueLookup, false);
}

export function array_diff_key(array: Value, ...arrays: Value[]): PhpArray {
  return sift('array_diff_key', [array, ...arrays], keyLookup, false);
}

export function array_diff_assoc(array: Value, ...arrays: Value[]): PhpArray {
  return sift('array_diff_assoc', [array, ...arrays], pairLookup, false);
}

export function array_intersect(array: Value, ...arrays: Value[]): PhpArray {
  return sift('array_intersect', [array, ...arrays], valueLookup, true);
}

export function array_intersect_key(array: Value, ...arrays: Value[]): PhpArray {
  return sift('array_intersect_key', [array, ...arrays], keyLookup, true);
}

export function array_intersect_assoc(array: Value, ...arrays: Value[]): PhpArray {
  return sift('array_intersect_assoc', [array, ...arrays], pairLookup, true);
}

export function array_unique(array: Value, flags: Value = SORT_STRING): PhpArray {
  const source = arrayArgument('array_unique', array);
  if (!source) return null as Mixed;
  const unique = source.copy();
  if (source.size < 2) return unique;
  const [keys, values] = [source.keys(), source.values()];
  if (toInt(flags) === SORT_STRING) {
    const seen = new Set<string>();
    const repeats = values.map((value) => seen.size === seen.add(textOf(value)).size);
    if (phpAtLeast(7, 2)) return PhpArray.fromEntries(source.entries().filter((_entry, index) => !repeats[index]));
    keys.forEach((key, index) => repeats[index] && unique.delete(key));
    return unique;
  }
  const { ranks, order, total } = orderingOf(values, flags);
  const [first, ...rest] = sortedPositions(keys.length, (a, b) => order(ranks[a], ranks[b]), total);
  let kept = first;
  for (const position of rest) {
    if (order(ranks[kept], ranks[position])) kept = position;
    else {
      unique.delete(keys[Math.max(kept, position)]);
      kept = Math.min(kept, position);
    }
  }
  return unique;
}

/** How a part of two items is matched: not at all, as PHP does by itself, or by one of the trailing callbacks. */
type Matching = 'ignored' | 'plain' | 'callback';

interface Matchers {
  value: Matching | PhpFunction;
  key: Matching | PhpFunction;
}

function* holds(array: PhpArray, key: Key, value: Mixed, by: Matchers): Steps<boolean> {
  for (const other of by.key !== 'plain' ? array.keys() : array.has(key) ? [key] : []) {
    if (typeof by.key === 'function' && toInt(yield by.key(key, other))) continue;
    if (typeof by.value === 'function') {
      if (!toInt(yield by.value(value, array.get(other)))) return true;
    } else if (by.value === 'ignored' || textOf(value) === textOf(array.get(other))) return true;
  }
  return false;
}

function* siftSteps(arrays: PhpArray[], by: Matchers, present: boolean): Steps<[Key, Mixed][]> {
  const kept: [Key, Mixed][] = [];
  for (const entry of arrays[0].entries()) {
    let other = 1;
    while (other < arrays.length && (yield* holds(arrays[other], entry[0], entry[1], by)) === present) other++;
    if (other === arrays.length) kept.push(entry);
  }
  return kept;
}

function siftWith(name: string, args: Value[], value: Matching, key: Matching): Eventual<PhpArray> {
  const by: Matchers = { value, key };
  for (const part of ['key', 'value'] as const) {
    const callback = by[part] === 'callback' ? callbackArgument(name, args.length, args.pop()) : by[part];
    if (!callback) return null as Mixed;
    by[part] = callback;
  }
  const arrays = arrayArguments(name, args);
  if (!arrays) return null as Mixed;
  return after(drive(siftSteps(arrays, by, name.includes('intersect'))), PhpArray.fromEntries);
}

export function array_udiff(array: Value, ...rest: Callable[]): Eventual<PhpArray> {
  return siftWith('array_udiff', [array, ...rest], 'callback', 'ignored');
}

export function array_udiff_assoc(array: Value, ...rest: Callable[]): Eventual<PhpArray> {
  return siftWith('array_udiff_assoc', [array, ...rest], 'callback', 'plain');
}

export function array_udiff_uassoc(array: Value, ...rest: Callable[]): Eventual<PhpArray> {
  return siftWith('array_udiff_uassoc', [array, ...rest], 'callback', 'callback');
}

export function array_diff_ukey(array: Value, ...rest: Callable[]): Eventual<PhpArray> {
  return siftWith('array_diff_ukey', [array, ...rest], 'ignored', 'callback');
}

export function array_diff_uassoc(array: Value, ...rest: Callable[]): Eventual<PhpArray> {
  return siftWith('array_diff_uassoc', [array, ...rest], 'plain', 'callback');
}

export function array_uintersect(array: Value, ...rest: Callable[]): Eventual<PhpArray> {
  return siftWith('array_uintersect', [array, ...rest], 'callback', 'ignored');
}

export function array_uintersect_assoc(array: Value, ...rest: Callable[]): Eventual<PhpArray> {
  return siftWith('array_uintersect_assoc', [array, ...rest], 'callback', 'plain');
}

export function array_uintersect_uassoc(array: Value, ...rest: Callable[]): Eventual<PhpArray> {
  return siftWith('array_uintersect_uassoc', [array, ...rest], 'callback', 'callback');
}

export function array_intersect_ukey(array: Value, ...rest: Callable[]): Eventual<PhpArray> {
  return siftWith('array_intersect_ukey', [array, ...rest], 'ignored', 'callback');
}

export function array_intersect_uassoc(array: Value, ...rest: Callable[]): Eventual<PhpArray> {
  return siftWith('array_intersect_uassoc', [array, ...rest], 'plain', 'callback');
}
