// Differences and intersections in which a callback says what is equal.
import { PhpArray, after, canonical, drive, str, toInt } from '../../../core.js';
import type { Callable, Eventual, Key, Mixed, PhpFunction, Steps, Value } from '../../../core.js';
import { arrayArguments, callbackArgument } from './arguments.js';
import { sortedPositions } from './ordering.js';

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
    } else if (canonical(str(value)) === canonical(str(array.get(other)))) return true;
  }
  return false;
}

/** PHP sorts the arrays and walks them side by side, so a callback that gives no order misses matches here as there. */
function* mergeSteps(arrays: PhpArray[], part: 0 | 1, callback: PhpFunction, present: boolean): Steps<[Key, Mixed][]> {
  const order = (a: [Key, Mixed], b: [Key, Mixed]): number => after(callback(a[part], b[part]), toInt);
  const lists: [Key, Mixed][][] = [];
  for (const array of arrays) {
    const entries = array.entries();
    const positions: number[] = yield sortedPositions(entries.length, (a, b) => order(entries[a], entries[b]));
    lists.push(positions.map((position) => entries[position]));
  }
  const [[first], cursors, kept] = [lists, lists.map(() => 0), new Set<Key>()];
  for (let at = 0; at < first.length;) {
    let other = 1;
    for (; other < lists.length; other++) {
      let result = 1;
      while (
        cursors[other] < lists[other].length &&
        (result = yield order(first[at], lists[other][cursors[other]])) > 0
      )
        cursors[other]++;
      if (result === 0) cursors[other]++;
      if ((result === 0) !== present) break;
    }
    do {
      if (other === lists.length) kept.add(first[at][0]);
    } while (++at < first.length && !(yield order(first[at - 1], first[at])));
  }
  return arrays[0].entries().filter(([key]) => kept.has(key));
}

function* siftSteps(arrays: PhpArray[], by: Matchers, present: boolean): Steps<[Key, Mixed][]> {
  if (by.key === 'ignored') return yield* mergeSteps(arrays, 1, by.value as PhpFunction, present);
  if (by.value === 'ignored') return yield* mergeSteps(arrays, 0, by.key as PhpFunction, present);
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
