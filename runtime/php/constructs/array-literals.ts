import { entries } from '../operators/iteration.js';
import { PhpArray, asArray } from '../values/array.js';
import { Ref } from '../values/ref.js';
import type { AnyArray, Mixed, Value } from '../values/types.js';
import { container, put } from '../operators/elements.js';

/** An array with any keys: `[5 => 'a', 'b']` → `assoc([5, 'a'], ['b'])` */
export function assoc(...items: readonly Value[][]): PhpArray {
  return assocOf(items);
}

export function assocOf(items: readonly Value[][]): PhpArray {
  const made = new PhpArray();
  for (const item of items) {
    const [key, value] = item.length === 1 ? [made.nextIndex, item[0]] : item;
    if (value instanceof Ref) made.bind(key, value);
    else made.set(key, value);
  }
  return made;
}

/** `[...$source]` → `assoc(...itemsOf(source))` */
export function itemsOf(source: Value): Value[][] {
  return Array.from(entries(source), ([key, value]) => (typeof key === 'string' ? [key, value] : [value]));
}

/** A run of `$config['name'] = …` lines. Filling an empty array shares the storage of `items`. */
export function fill(target: Value, items: AnyArray): Mixed {
  let filled = container(target);
  if (filled instanceof PhpArray && filled.size === 0 && filled.nextIndex === 0) return asArray(items).copy();
  for (const [key, value] of asArray(items)) filled = put(filled, key, value);
  return filled;
}
