// Differences, intersections and duplicates.
import { PhpArray, canonical, phpAtLeast, str, toInt } from '../../../core.js';
import type { Key, Mixed, Value } from '../../../core.js';
import { arrayArgument, arrayArguments } from './arguments.js';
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
