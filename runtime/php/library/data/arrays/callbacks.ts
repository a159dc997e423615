// Functions that pass each item to a callback.
import { PhpArray, Ref, after, applyFunction, bool, copyOf, drive, findCallable, isObject } from '../../../core.js';
import { memberRef, phpAtLeast, release, takesRef, toInt } from '../../../core.js';
import { propertyName } from '../../../core.js';
import type { Callable, Eventual, InPlace, Key, Mixed, PhpFunction, Steps, Value } from '../../../core.js';
import { arrayArgument, arrayArguments, callbackArgument, inTurn } from './arguments.js';

export function array_map(callback: Callable, array: Value, ...arrays: Value[]): Eventual<PhpArray> {
  const map = callback == null ? undefined : callbackArgument('array_map', 1, callback);
  const sources = map === null ? null : arrayArguments('array_map', [array, ...arrays], 2);
  if (!sources) return null as Mixed;
  const mapped = new PhpArray();
  if (sources.length === 1) {
    if (!map) return sources[0].copy();
    const [keys, values] = [sources[0].keys(), sources[0].values()];
    return inTurn(
      keys.length,
      (index) => map(values[index]),
      (value, index) => mapped.set(keys[index], value),
      () => mapped,
    );
  }
  const columns = sources.map((source) => source.values());
  const row = (index: number): Mixed[] => columns.map((column) => column[index] ?? null);
  return inTurn(
    Math.max(...columns.map((column) => column.length)),
    (index) => (map ? map(...row(index)) : row(index)),
    (value) => mapped.push(value),
    () => mapped,
  );
}

export function array_filter(array: Value, callback: Callable = null, mode: Value = 0): Eventual<PhpArray> {
  const source = arrayArgument('array_filter', array);
  const test = source && (callback == null ? bool : callbackArgument('array_filter', 2, callback));
  if (!source || !test) return null as Mixed;
  const [keys, values, kept] = [source.keys(), source.values(), new PhpArray()];
  const use = callback == null ? 0 : toInt(mode);
  return inTurn(
    keys.length,
    (index) =>
      use === 2 ? test(keys[index]) : use ? (test as PhpFunction)(values[index], keys[index]) : test(values[index]),
    (answer, index) => bool(answer) && kept.set(keys[index], values[index]),
    () => kept,
  );
}

export function array_reduce(array: Value, callback: Callable, initial: Value = null): Eventual<Mixed> {
  const values = arrayArgument('array_reduce', array)?.values();
  const reduce = values && callbackArgument('array_reduce', 2, callback);
  if (!values || !reduce) return null;
  let carry = copyOf(initial);
  return inTurn(
    values.length,
    (index) => reduce(carry, values[index]),
    (value) => (carry = value ?? null),
    () => copyOf(carry),
  );
}

interface Walk {
  visit: PhpFunction;
  extra: Value[];
  deep: boolean;
}

function* visitSlot(slot: Ref, key: Key, walk: Walk): Steps<void> {
  slot.holders++;
  try {
    if (walk.deep && slot.value instanceof PhpArray) yield* walkArray(slot.value, walk);
    else yield applyFunction(walk.visit, undefined, [slot, key, ...walk.extra]);
  } finally {
    release(slot);
  }
}

function* walkArray(array: PhpArray, walk: Walk): Steps<void> {
  const changes = takesRef(walk.visit, 0);
  for (const key of array.keys()) {
    if (!array.has(key)) continue;
    const bound = array.boundRef(key);
    const slot = bound ?? new Ref(copyOf(array.get(key)));
    yield* visitSlot(slot, key, walk);
    if (changes && !bound && array.has(key)) {
      // The callback may have kept the reference.
      if (slot.holders > 0) array.bind(key, slot);
      else array.set(key, slot.value);
    }
  }
}

function* walkObject(object: object, walk: Walk): Steps<void> {
  for (const key of Object.keys(object)) yield* visitSlot(memberRef(object, key), propertyName(key), walk);
}

function startWalk(name: string, subject: InPlace, callback: Callable, extra: Value[]): Eventual<boolean> {
  const array = isObject(subject) ? undefined : arrayArgument(name, subject);
  if (array === null || !callbackArgument(name, 2, callback)) return null as Mixed;
  const walk = { visit: findCallable(callback)!, extra, deep: name !== 'array_walk' };
  // PHP 5 walks with the internal pointer.
  if (array && !phpAtLeast(7)) array.seek('first');
  return after(drive(array ? walkArray(array, walk) : walkObject(subject, walk)), () => true);
}

export function array_walk(array: InPlace, callback: Callable, ...arg: Value[]): Eventual<boolean> {
  return startWalk('array_walk', array, callback, arg);
}

export function array_walk_recursive(array: InPlace, callback: Callable, ...arg: Value[]): Eventual<boolean> {
  return startWalk('array_walk_recursive', array, callback, arg);
}

function* firstWhere(name: string, array: Value, callback: Callable, wanted: boolean): Steps<[Key, Mixed] | null> {
  const entries = arrayArgument(name, array)!.entries();
  const test = callbackArgument(name, 2, callback)!;
  for (const entry of entries) if (bool(yield test(entry[1], entry[0])) === wanted) return entry;
  return null;
}

/** @since 8.4 */
export function array_find(array: Value, callback: Callable): Eventual<Mixed> {
  return after(drive(firstWhere('array_find', array, callback, true)), (found) => found && found[1]);
}

/** @since 8.4 */
export function array_find_key(array: Value, callback: Callable): Eventual<Key | null> {
  return after(drive(firstWhere('array_find_key', array, callback, true)), (found) => found && found[0]);
}

/** @since 8.4 */
export function array_any(array: Value, callback: Callable): Eventual<boolean> {
  return after(drive(firstWhere('array_any', array, callback, true)), (found) => found !== null);
}

/** @since 8.4 */
export function array_all(array: Value, callback: Callable): Eventual<boolean> {
  return after(drive(firstWhere('array_all', array, callback, false)), (found) => found === null);
}
