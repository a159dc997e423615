// `foreach`. An array is walked as a snapshot; an object by its iterator, or else by its visible properties.
import { isObject, type PhpClass } from '../objects/classes.js';
import { PhpGenerator, abandon, currentReference, heldByLoop } from '../objects/generator.js';
import { IteratorAggregate, PhpIterator } from '../objects/interfaces.js';
import { memberRef } from '../objects/bound-members.js';
import { propertyKey, visibleProperties } from '../objects/properties.js';
import { phpAtLeast } from '../request/context.js';
import { warning } from '../request/diagnostics.js';
import { now } from '../request/eventual.js';
import { exiting } from '../request/exit.js';
import { PhpArray, asArray, isArray } from '../values/array.js';
import { bool, typeName } from '../values/casts.js';
import { Ref, rebind, release } from '../values/ref.js';
import type { Eventual, InPlace, Key, Mixed, Value } from '../values/types.js';
import { walkEntries, walkValues } from '../values/walk.js';

function* walk(iterator: PhpIterator, withKeys: boolean): Generator<Mixed> {
  try {
    for (now(iterator.rewind()); bool(iterator.valid()); now(iterator.next())) {
      const value = now(iterator.current());
      yield withKeys ? [now(iterator.key()), value] : value;
    }
  } finally {
    now(letGo(iterator));
  }
}

function letGo(iterator: object): Eventual<void> {
  if (iterator instanceof PhpGenerator && heldByLoop.has(iterator) && !exiting()) return iterator[abandon]();
}

function items(subject: Value, withKeys: boolean, scope?: PhpClass): Iterable<Mixed> {
  if (isArray(subject)) return (withKeys ? walkEntries : walkValues)(asArray(subject));
  if (subject instanceof IteratorAggregate) return items(now(subject.getIterator()), withKeys);
  if (subject instanceof PhpIterator) return walk(subject, withKeys);
  if (isObject(subject)) {
    const properties = visibleProperties(now(subject), scope);
    // A property's name is text, even where it spells a number.
    return withKeys ? properties.entries().map(([key, value]) => [String(key), value]) : properties.values();
  }
  warning(
    phpAtLeast(8)
      ? `foreach() argument must be of type array|object, ${typeName(subject)} given`
      : 'Invalid argument supplied for foreach()',
  );
  return [];
}

/** `foreach ($subject as $value)` */
export function values<T = Mixed>(subject: Value, scope?: PhpClass): Iterable<NoInfer<T>> {
  if (subject instanceof PhpArray) return walkValues(subject);
  return Array.isArray(subject) ? subject : items(subject, false, scope);
}

/** `foreach ($subject as $key => $value)` */
export function entries<T = Mixed>(subject: Value, scope?: PhpClass): Iterable<[Key, NoInfer<T>]> {
  return items(subject, true, scope);
}

/** `entries`, for a loop whose variable is a reference, and so may change the items still to come. */
export function* liveEntries(subject: Value, scope?: PhpClass): Generator<[Mixed, Mixed]> {
  if (!(subject instanceof PhpArray)) return yield* entries(subject, scope);
  const walked = subject.copy();
  for (const key of walked.keys()) yield [key, walked.get(key)];
}

/** `entries`, for a subject whose iterator may wait for I/O. */
export async function* awaitedEntries(subject: Value, scope?: PhpClass): AsyncGenerator<[Mixed, Mixed]> {
  let source = subject;
  while (source instanceof IteratorAggregate) source = await source.getIterator();
  if (!(source instanceof PhpIterator)) return yield* entries(source, scope);
  try {
    for (await source.rewind(); bool(await source.valid()); await source.next()) {
      const value = await source.current();
      yield [await source.key(), value];
    }
  } finally {
    await letGo(source);
  }
}

/** What `...$subject` spreads, where its iterator may wait for I/O. */
export async function collected(subject: Value): Promise<Mixed> {
  if (!isObject(subject)) return subject;
  const all = new PhpArray();
  for await (const [key, value] of awaitedEntries(subject))
    all.set(typeof key === 'string' ? key : all.nextIndex, value);
  return all;
}

/** New keys are at the end, unless the whole array was replaced. */
function addedKeys(array: PhpArray, seen: ReadonlySet<unknown>): Key[] {
  for (let count = 2; count < array.slotCount; count *= 2) {
    const keys = array.entriesIn(array.slotCount - count, array.slotCount).map(([key]) => key);
    if (!seen.has(keys[0])) continue;
    if (seen.has(keys.at(-1))) break;
    return keys.filter((key) => !seen.has(key));
  }
  return array.keys().filter((key) => !seen.has(key));
}

/** `foreach ($subject as $key => &$value)`: the array is walked live, so items added on the way are seen. */
export function* references(subject: InPlace, scope?: PhpClass): Generator<[Mixed, Ref]> {
  if (subject instanceof PhpArray) {
    const seen = new Set<unknown>();
    for (let keys = subject.keys(); keys.length; keys = addedKeys(subject, seen)) {
      for (const key of keys) {
        seen.add(key);
        if (subject.has(key)) yield* held(key, subject.ref(key));
      }
    }
  } else if (subject instanceof PhpGenerator) {
    for (const [key] of entries(subject)) yield* held(key, subject[currentReference]());
  } else {
    const plain = isObject(subject) && !(subject instanceof PhpIterator || subject instanceof IteratorAggregate);
    for (const [key, value] of entries(subject, scope)) {
      yield* held(key, plain ? memberRef(subject, propertyKey(subject, String(key))) : new Ref(value));
    }
  }
}

function* held(key: Mixed, target: Ref): Generator<[Mixed, Ref]> {
  try {
    yield [key, rebind(undefined, target)];
  } finally {
    release(target);
  }
}
