// Functions that make a new array out of others.
import { PhpArray, ValueError, isArray, isInteger, isObject, phpAtLeast, raise, str, toArray } from '../../../core.js';
import { toInt, warning, wrongValue, type Mixed, type Value } from '../../../core.js';
import { addItems, arrayArgument, arrayArguments, itemsOf } from './arguments.js';

export function array_merge(...arrays: Value[]): PhpArray {
  const sources = arrayArguments('array_merge', arrays);
  if (!sources) return null as Mixed;
  const merged = new PhpArray();
  for (const source of sources) addItems(merged, itemsOf(source), 'strings');
  return merged;
}

function mergeDeep(target: PhpArray, source: PhpArray): PhpArray {
  for (const [key, value] of source.entries()) {
    if (typeof key === 'number') target.push(value);
    else if (!target.has(key)) target.set(key, value);
    else {
      const old = target.get(key);
      const joined = old === null ? PhpArray.list([null]) : toArray(old);
      target.set(key, isArray(value) || isObject(value) ? mergeDeep(joined, toArray(value)) : joined.push(value));
    }
  }
  return target;
}

export function array_merge_recursive(...arrays: Value[]): PhpArray {
  return arrayArguments('array_merge_recursive', arrays)?.reduce(mergeDeep, new PhpArray()) ?? (null as Mixed);
}

/** @since 5.3 */
export function array_replace(array: Value, ...replacements: Value[]): PhpArray {
  const sources = arrayArguments('array_replace', [array, ...replacements]);
  return sources?.reduce((all, source) => addItems(all, itemsOf(source), 'all'), new PhpArray()) ?? (null as Mixed);
}

function replaceDeep(target: PhpArray, source: PhpArray): PhpArray {
  for (const [key, value] of source.entries()) {
    const old = target.get(key);
    const replaced = old instanceof PhpArray && value instanceof PhpArray ? replaceDeep(old.copy(), value) : value;
    addItems(target, [[key, replaced]], 'all');
  }
  return target;
}

/** @since 5.3 */
export function array_replace_recursive(array: Value, ...replacements: Value[]): PhpArray {
  const sources = arrayArguments('array_replace_recursive', [array, ...replacements]);
  return sources?.reduce(replaceDeep, new PhpArray()) ?? (null as Mixed);
}

export function array_combine(keys: Value, values: Value): PhpArray | false {
  const names = arrayArgument('array_combine', keys, 1, 'keys')?.values();
  const items = names && arrayArgument('array_combine', values, 2, 'values')?.values();
  if (!names || !items) return null as Mixed;
  if (names.length !== items.length) {
    return wrongValue('array_combine', 1, 'keys', 'and argument #2 ($values) must have the same number of elements');
  }
  if (!names.length && !phpAtLeast(5, 4)) return false;
  return PhpArray.fromEntries(names.map((name, index) => [str(name), items[index]]));
}

/** More items than this would pass any PHP memory limit, and here they would take the whole server down. */
export const MOST_ITEMS: number = 2 ** 25;

export function array_fill(start_index: Value, count: Value, value: Value): PhpArray | false {
  const [start, size] = [toInt(start_index), toInt(count)];
  if (size < (phpAtLeast(5, 6) ? 0 : 1)) {
    return wrongValue('array_fill', 2, 'count', 'must be greater than or equal to 0');
  }
  if (size > MOST_ITEMS) raise(ValueError, 'array_fill(): Argument #2 ($count) is too large');
  const filled = new PhpArray();
  const restarts = start < 0 && !phpAtLeast(8);
  for (let index = 0; index < size; index++) filled.set(restarts && index ? index - 1 : start + index, value);
  return filled;
}

export function array_fill_keys(keys: Value, value: Value): PhpArray {
  const names = arrayArgument('array_fill_keys', keys, 1, 'keys')?.values();
  return names ? PhpArray.fromEntries(names.map((name) => [str(name), value])) : (null as Mixed);
}

function byValue(name: string, verb: string, array: Value, entry: (key: Value, old: Mixed) => Value): PhpArray {
  const source = arrayArgument(name, array);
  if (!source) return null as Mixed;
  const made = new PhpArray();
  for (const [key, value] of source.entries()) {
    if (typeof value === 'string' || isInteger(value)) made.set(value, entry(key, made.borrow(value)));
    else if (phpAtLeast(8)) warning(`${name}(): Can only ${verb} string and integer values, entry skipped`);
    else warning(`${name}(): Can only ${verb} STRING and INTEGER values!`);
  }
  return made;
}

export function array_flip(array: Value): PhpArray {
  return byValue('array_flip', 'flip', array, (key) => key);
}

export function array_count_values(array: Value): PhpArray {
  return byValue('array_count_values', 'count', array, (_key, seen) => (seen ?? 0) + 1);
}

export function array_change_key_case(array: Value, mode: Value = 0): PhpArray {
  const source = arrayArgument('array_change_key_case', array);
  if (!source) return null as Mixed;
  const upper = toInt(mode) !== 0;
  const recase = (letters: string): string => (upper ? letters.toUpperCase() : letters.toLowerCase());
  return PhpArray.fromEntries(source.entries().map(([key, value]) => [`${key}`.replace(/[a-z]+/gi, recase), value]));
}
