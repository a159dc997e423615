import {
  PhpArray,
  bool,
  coerce,
  empty,
  isArray,
  isObject,
  isset,
  peek,
  prop,
  str,
  toArray,
  type Mixed,
  type Ref,
  type Value,
} from '../../../../php/core.js';
import { array_column, array_multisort, is_scalar } from '../../../../php/library/index.js';
import { listOf, pairsOf } from '../../wiring/reading.js';
import { flattened, valueAt } from '../arrays/dots.js';

/** The value at a path such as `user.*.name`, or null. */
export function dot_array_search(index: Value, array: Value): Mixed {
  return valueAt(str(index), coerce(array, 'array', 'dot_array_search(): Argument #2 ($array)'));
}

/** The first value under this key, at any depth. */
export function array_deep_search(key: Value, array: Value): Mixed {
  if (isset(array, key)) return peek(array, key);
  for (const item of listOf(array)) {
    const found = isArray(item) && array_deep_search(key, item);
    if (bool(found)) return found;
  }
  return null;
}

/** Sorts rows by several paths, each with `SORT_ASC` or `SORT_DESC`. */
export function array_sort_by_multiple_keys(array: Ref, sortColumns: Value): boolean {
  if (empty(sortColumns) || empty(array.value)) return false;
  const step = (rows: PhpArray, key: string): PhpArray =>
    isObject(rows.values()[0]) ? PhpArray.list(rows.values().map((row) => prop(row, key))) : array_column(rows, key);
  const sorted = toArray(array.value);
  const columns = pairsOf(sortColumns).flatMap(([path, order]) => [str(path).split('.').reduce(step, sorted), order]);
  const worked = array_multisort(columns[0], ...columns.slice(1), sorted);
  array.value = sorted;
  return bool(worked);
}

/** A nested array as one level, keyed by path. */
export function array_flatten_with_dots(array: Value, id: Value = ''): PhpArray {
  return flattened(array, str(id));
}

/** Rows grouped by the values at each of `indexes` in turn. */
export function array_group_by(array: Value, indexes: Value, includeEmpty: Value = false): PhpArray {
  if (empty(indexes)) return toArray(array);
  const groups = new PhpArray();
  for (const row of listOf(array)) {
    let group: PhpArray | undefined = groups;
    for (const index of listOf(indexes)) {
      const value = valueAt(str(index), row);
      const key: Value = is_scalar(value) ? value : '';
      group = key === '' && !bool(includeEmpty) ? undefined : group?.at(key);
    }
    group?.push(row);
  }
  return groups;
}
