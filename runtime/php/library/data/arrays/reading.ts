// Functions that only look at an array.
import {
  Countable,
  PhpArray,
  PhpTypeError,
  add,
  after,
  asArray,
  bool,
  compare,
  eq,
  hasProp,
  walkEntries,
  walkValues,
} from '../../../core.js';
import { isArray, isLiteralArray, isInteger, isObject, mul, phpAtLeast, raise, same, str } from '../../../core.js';
import { toInt, toKey, toNumber, typeName, warning, wrongType, wrongValue } from '../../../core.js';
import type { Eventual, Key, Mixed, Numeric, Value } from '../../../core.js';
import { arrayArgument } from './arguments.js';

function countDeep(array: PhpArray): number {
  let total = array.size;
  for (const value of array.values()) if (value instanceof PhpArray) total += countDeep(value);
  return total;
}

export function count(value: Value, mode: Value = 0): Eventual<number> {
  if (mode && isArray(value) && toInt(mode) === 1) return countDeep(asArray(value));
  if (value instanceof PhpArray) return value.size;
  if (Array.isArray(value)) return value.length;
  if (isLiteralArray(value)) return Object.keys(value).length;
  if (value instanceof Countable) return after(value.count(), toInt);
  if (phpAtLeast(8)) wrongType('count', 1, 'value', 'Countable|array', value);
  if (phpAtLeast(7, 2)) warning('count(): Parameter must be an array or an object that implements Countable');
  return value == null ? 0 : 1;
}

export function sizeof(value: Value, mode: Value = 0): Eventual<number> {
  return count(value, mode);
}

export function in_array(needle: Value, haystack: Value, strict: Value = false): boolean {
  const array = Array.isArray(haystack) ? haystack : arrayArgument('in_array', haystack, 2, 'haystack');
  if (!array) return null as Mixed;
  const values = Array.isArray(array) ? array : walkValues(array, true);
  const matches = bool(strict) ? same : eq;
  for (const value of values) if (matches(needle, value)) return true;
  return false;
}

export function array_search(needle: Value, haystack: Value, strict: Value = false): Key | false {
  const array = arrayArgument('array_search', haystack, 2, 'haystack');
  if (!array) return null as Mixed;
  const matches = bool(strict) ? same : eq;
  for (const [key, value] of walkEntries(array, true)) if (matches(needle, value)) return key;
  return false;
}

export function array_key_exists(key: Value, array: Value): boolean {
  if (!isArray(array) && (phpAtLeast(8) || !isObject(array))) {
    return wrongType('array_key_exists', 2, 'array', 'array', array);
  }
  if (typeof key !== 'string' && !isInteger(key) && key != null) {
    if (!phpAtLeast(8)) {
      warning('array_key_exists(): The first argument should be either a string or an integer');
      return false;
    }
    if (isArray(key) || isObject(key)) {
      raise(PhpTypeError, 'array_key_exists(): Argument #1 ($key) must be a valid array offset type');
    }
  }
  if (array instanceof PhpArray) return array.has(key);
  if (!isLiteralArray(array)) return hasProp(array, str(key));
  return Object.prototype.propertyIsEnumerable.call(array, toKey(key));
}

export function key_exists(key: Value, array: Value): boolean {
  return array_key_exists(key, array);
}

export function array_keys(array: Value, ...search: [filter_value?: Value, strict?: Value]): PhpArray {
  const source = arrayArgument('array_keys', array);
  if (!source) return null as Mixed;
  if (!search.length) return PhpArray.list(source.keys());
  const matches = bool(search[1]) ? same : eq;
  return PhpArray.list(source.keys().filter((key) => matches(search[0], source.borrow(key))));
}

/** @since 7.3 */
export function array_key_first(array: Value): Key | null {
  return arrayArgument('array_key_first', array)?.firstKey() ?? null;
}

/** @since 7.3 */
export function array_key_last(array: Value): Key | null {
  return arrayArgument('array_key_last', array)?.lastKey() ?? null;
}

/** @since 8.1 */
export function array_is_list(array: Value): boolean {
  return arrayArgument('array_is_list', array)!.isList();
}

function fold(name: string, array: Value, start: Numeric, combine: typeof add): Numeric {
  const source = arrayArgument(name, array);
  if (!source) return null as Mixed;
  let total = start;
  for (const value of source.values()) {
    if (!isArray(value) && !isObject(value)) total = combine(total, toNumber(value));
    else if (phpAtLeast(8, 3)) {
      warning(`${name}(): ${start ? 'Multiplication' : 'Addition'} is not supported on type ${typeName(value)}`);
    }
  }
  return total;
}

export function array_sum(array: Value): Numeric {
  return fold('array_sum', array, 0, add);
}

export function array_product(array: Value): Numeric {
  return fold('array_product', array, 1, mul);
}

function extreme(name: string, args: Value[], beats: (candidate: Mixed, best: Mixed) => boolean): Mixed {
  const candidates = args.length > 1 ? args : arrayArgument(name, args[0], 1, 'value')?.values();
  if (!candidates) return null;
  if (!candidates.length) return wrongValue(name, 1, 'value', 'must contain at least one element');
  let best = candidates[0];
  for (let index = 1; index < candidates.length; index++) if (beats(candidates[index], best)) best = candidates[index];
  return isLiteralArray(best) ? asArray(best) : (best ?? null);
}

export function min(...values: Value[]): Mixed {
  return extreme('min', values, (candidate, best) => compare(best, candidate) > 0);
}

export function max(...values: Value[]): Mixed {
  return extreme('max', values, (candidate, best) => compare(best, candidate) < 0);
}
