import {
  ArrayAccess,
  Countable,
  IteratorAggregate,
  OutOfRangeException,
  PhpArray,
  PhpIterator,
  RuntimeException,
} from '../../../core.js';
import {
  ValueError,
  asArray,
  bool,
  castTo,
  cloneInto,
  copyOf,
  create,
  describe,
  raise,
  toInt,
  toKey,
} from '../../../core.js';
import type { Mixed, Value } from '../../../core.js';
import { ArrayIterator } from './array-object.js';

const [DELETE, LIFO] = [1, 2];

export class SplDoublyLinkedList {
  static readonly IT_MODE_LIFO: number = LIFO;
  static readonly IT_MODE_FIFO: number = 0;
  static readonly IT_MODE_DELETE: number = DELETE;
  static readonly IT_MODE_KEEP: number = 0;

  #items: Mixed[] = [];
  #mode: number = this instanceof SplStack ? 6 : this instanceof SplQueue ? 4 : 0;
  #position: number = -1;

  #filled(action: string): Mixed[] {
    return this.#items.length ? this.#items : raise(RuntimeException, `Can't ${action} an empty datastructure`);
  }

  /** A stack counts its offsets from the top. */
  #slot(method: string, index: Value): number {
    if (!this.offsetExists(index))
      raise(OutOfRangeException, `SplDoublyLinkedList::${method}(): Argument #1 ($index) is out of range`);
    return this.#mode & LIFO ? this.#items.length - 1 - toInt(index) : toInt(index);
  }

  push(value: Value): Mixed {
    this.#items.push(copyOf(value) ?? null);
  }

  unshift(value: Value): Mixed {
    this.#items.unshift(copyOf(value) ?? null);
  }

  add(index: Value, value: Value): Mixed {
    this.#items.splice(
      toInt(index) === this.#items.length ? this.#items.length : this.#slot('add', index),
      0,
      copyOf(value) ?? null,
    );
  }

  pop(): Mixed {
    return this.#filled('pop from').pop();
  }

  shift(): Mixed {
    return this.#filled('shift from').shift();
  }

  top(): Mixed {
    return copyOf(this.#filled('peek at').at(-1));
  }

  bottom(): Mixed {
    return copyOf(this.#filled('peek at')[0]);
  }

  count(): number {
    return this.#items.length;
  }

  isEmpty(): boolean {
    return this.#items.length === 0;
  }

  toArray(): PhpArray {
    return PhpArray.list(this.#items);
  }

  offsetExists(index: Value): boolean {
    return toInt(index) >= 0 && toInt(index) < this.#items.length;
  }

  offsetGet(index: Value): Mixed {
    return copyOf(this.#items[this.#slot('offsetGet', index)]);
  }

  offsetSet(index: Value, value: Value): Mixed {
    this.#items[index == null ? this.#items.length : this.#slot('offsetSet', index)] = copyOf(value) ?? null;
  }

  offsetUnset(index: Value): Mixed {
    this.#items.splice(this.#slot('offsetUnset', index), 1);
  }

  setIteratorMode(mode: Value): number {
    if (this.#mode & 4 && (this.#mode ^ toInt(mode)) & LIFO) {
      raise(RuntimeException, "Iterators' LIFO/FIFO modes for SplStack/SplQueue objects are frozen");
    }
    return (this.#mode = (this.#mode & 4) | (toInt(mode) & 3));
  }

  getIteratorMode(): number {
    return this.#mode;
  }

  rewind(): Mixed {
    this.#position = this.#mode & LIFO ? this.#items.length - 1 : 0;
  }

  valid(): Mixed {
    return this.#position >= 0 && this.#position < this.#items.length;
  }

  key(): Mixed {
    return this.#position;
  }

  current(): Mixed {
    return copyOf(this.#items[this.#position]) ?? null;
  }

  next(): Mixed {
    if (this.#mode & DELETE) this.#items.splice(this.#position, 1);
    this.#position += this.#mode & LIFO ? -1 : this.#mode & DELETE ? 0 : 1;
  }

  prev(): Mixed {
    this.#position += this.#mode & LIFO ? 1 : -1;
  }

  __serialize(): PhpArray {
    return PhpArray.list([this.#mode, this.#items, []]);
  }

  __unserialize(data: Mixed): void {
    [this.#mode, this.#items] = [asArray(data).get(0), asArray(data).get(1).values()];
  }

  __debugInfo(): PhpArray {
    return new PhpArray()
      .set('\0SplDoublyLinkedList\0flags', this.#mode)
      .set('\0SplDoublyLinkedList\0dllist', this.#items);
  }

  [cloneInto](twin: this): void {
    [twin.#items, twin.#mode] = [[...this.#items], this.#mode];
  }

  static {
    describe(this, { implements: [PhpIterator, Countable, ArrayAccess] });
  }
}

export class SplStack extends SplDoublyLinkedList {}

export class SplQueue extends SplDoublyLinkedList {
  enqueue(value: Value): Mixed {
    super.push(value);
  }

  dequeue(): Mixed {
    return super.shift();
  }
}

export class SplFixedArray {
  #items: Mixed[] = [];

  static fromArray(array: Mixed, preserveKeys: Value = true): SplFixedArray {
    const [source, made] = [asArray(array), new SplFixedArray()];
    const entries = bool(preserveKeys) ? source.entries() : [...source.values().entries()];
    made.setSize(entries.reduce((size, [key]) => Math.max(size, toInt(key) + 1), 0));
    for (const [key, value] of entries) made.offsetSet(key, value);
    return made;
  }

  __construct(size: Value = 0): Mixed {
    this.setSize(size);
  }

  #slot(index: Value): number {
    const key = toKey(index);
    const valid = typeof key === 'number' && key >= 0 && key < this.#items.length;
    return valid ? key : raise(RuntimeException, 'Index invalid or out of range');
  }

  getSize(): number {
    return this.#items.length;
  }

  count(): number {
    return this.#items.length;
  }

  setSize(size: Value): boolean {
    if (toInt(size) < 0)
      raise(ValueError, 'SplFixedArray::setSize(): Argument #1 ($size) must be greater than or equal to 0');
    this.#items = Array.from({ length: toInt(size) }, (_, index) => this.#items[index] ?? null);
    return true;
  }

  toArray(): PhpArray {
    return PhpArray.list(this.#items);
  }

  jsonSerialize(): PhpArray {
    return this.toArray();
  }

  offsetExists(index: Value): boolean {
    return this.#items[toInt(index)] != null;
  }

  offsetGet(index: Value): Mixed {
    return copyOf(this.#items[this.#slot(index)]);
  }

  offsetSet(index: Value, value: Value): Mixed {
    this.#items[this.#slot(index)] = copyOf(value) ?? null;
  }

  offsetUnset(index: Value): Mixed {
    this.#items[this.#slot(index)] = null;
  }

  getIterator(): Mixed {
    return create(ArrayIterator, this.#items);
  }

  [castTo](type: string): Mixed {
    return type === 'array' ? this.toArray() : true;
  }

  [cloneInto](twin: this): void {
    twin.#items = [...this.#items];
  }

  static {
    describe(this, { implements: [IteratorAggregate, ArrayAccess, Countable] });
  }
}
