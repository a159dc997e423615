import { PhpArray, asArray, eq, isArray, peek, type Mixed, type Value } from '../../../php/core.js';
import { array_rand } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { listOf } from '../core/loader/state.js';

function itemOf(item: Value, array: Value, fallback: Value): Mixed {
  const { helperStrictEmpty, absentValue } = flags();
  if (helperStrictEmpty && isArray(array) && asArray(array).has(item)) return asArray(array).get(item);
  return peek(array, item) ?? (fallback === undefined ? absentValue : fallback);
}

/** An array's item, or `fallback`. Before 3.0 an empty item counts as absent. */
export function element(item: Value, array: Value, fallback?: Value): Mixed {
  return itemOf(item, !flags().helperStrictEmpty && eq(peek(array, item), '') ? null : array, fallback);
}

/** The named items of an array, with `fallback` for those it lacks. */
export function elements(items: Value, array: Value, fallback?: Value): PhpArray {
  return PhpArray.fromEntries(listOf(items).map((item) => [item, itemOf(item, array, fallback)]));
}

export function random_element(array: Value): Mixed {
  return isArray(array) ? peek(array, array_rand(array)) : array;
}
