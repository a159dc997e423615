import {
  ArrayAccess,
  Countable,
  IteratorAggregate,
  PhpError,
  PhpIterator,
  UnexpectedValueException,
} from '../../../core.js';
import { className, cloneInto, copyOf, describe, generator, keyed, now, objectId, raise } from '../../../core.js';
import type { Mixed, Value } from '../../../core.js';
import { spl_object_hash } from '../core/classes.js';

interface Entry {
  object: Mixed;
  info: Mixed;
}

export class SplObjectStorage {
  #entries: Map<unknown, Entry> = new Map();
  #walk: Iterator<Entry> = [].values();
  #entry: Entry | undefined;
  #position: number = 0;

  #identity(object: Value): unknown {
    return this.getHash === SplObjectStorage.prototype.getHash ? object : now(this.getHash(object));
  }

  getHash(object: Value): Mixed {
    return spl_object_hash(object);
  }

  attach(object: Value, info: Value = null): Mixed {
    this.#entries.set(this.#identity(object), { object, info: copyOf(info) });
  }

  detach(object: Value): Mixed {
    this.#entries.delete(this.#identity(object));
  }

  contains(object: Value): Mixed {
    return this.#entries.has(this.#identity(object));
  }

  addAll(storage: Mixed): number {
    for (const { object, info } of (storage as SplObjectStorage).#entries.values()) this.offsetSet(object, info);
    return this.#entries.size;
  }

  removeAll(storage: Mixed): number {
    for (const [key, { object }] of this.#entries) if (storage.contains(object)) this.#entries.delete(key);
    return this.#entries.size;
  }

  removeAllExcept(storage: Mixed): number {
    for (const [key, { object }] of this.#entries) if (!storage.contains(object)) this.#entries.delete(key);
    return this.#entries.size;
  }

  count(): number {
    return this.#entries.size;
  }

  offsetExists(object: Value): Mixed {
    return this.#entries.has(this.#identity(object));
  }

  offsetGet(object: Value): Mixed {
    return copyOf(
      (this.#entries.get(this.#identity(object)) ?? raise(UnexpectedValueException, 'Object not found')).info,
    );
  }

  offsetSet(object: Value, info: Value = null): Mixed {
    SplObjectStorage.prototype.attach.call(this, object, info);
  }

  offsetUnset(object: Value): Mixed {
    SplObjectStorage.prototype.detach.call(this, object);
  }

  getInfo(): Mixed {
    return copyOf(this.#entry?.info) ?? null;
  }

  setInfo(info: Value): void {
    if (this.#entry) this.#entry.info = copyOf(info);
  }

  rewind(): Mixed {
    this.#walk = this.#entries.values();
    [this.#entry, this.#position] = [this.#walk.next().value, 0];
  }

  next(): Mixed {
    [this.#entry, this.#position] = [this.#walk.next().value, this.#position + 1];
  }

  valid(): Mixed {
    return this.#entry !== undefined;
  }

  key(): Mixed {
    return this.#position;
  }

  current(): Mixed {
    return this.#entry?.object ?? null;
  }

  [cloneInto](twin: this): void {
    twin.addAll(this);
  }

  static {
    describe(this, { implements: [Countable, PhpIterator, ArrayAccess] });
  }
}

/** PHP's `WeakMap`. Objects live until their request ends, and so do its entries. */
export class PhpWeakMap {
  readonly #values: Map<object, Mixed> = new Map();

  offsetExists(object: Mixed): boolean {
    return this.#values.get(object) != null;
  }

  offsetGet(object: Mixed): Mixed {
    if (!this.#values.has(object))
      raise(PhpError, `Object ${className(object)}#${objectId(object)} not contained in WeakMap`);
    return copyOf(this.#values.get(object));
  }

  offsetSet(object: Mixed, value: Value): void {
    this.#values.set(object, copyOf(value) ?? null);
  }

  offsetUnset(object: Mixed): void {
    this.#values.delete(object);
  }

  count(): number {
    return this.#values.size;
  }

  getIterator(): Mixed {
    return generator(this.#values, function* (): Generator<Mixed> {
      for (const [object, value] of this) yield keyed(object, copyOf(value));
    });
  }

  static {
    describe(this, { name: 'WeakMap', implements: [ArrayAccess, IteratorAggregate, Countable] });
  }
}

export class WeakReference {
  #object: Mixed = null;

  static create(object: Mixed): WeakReference {
    const made = new WeakReference();
    made.#object = object;
    return made;
  }

  get(): Mixed {
    return this.#object;
  }
}
