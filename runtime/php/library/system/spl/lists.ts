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

  /** The first items, in reverse, since a long JavaScript array is slow to change at its start. Then the others. */
  #front: Mixed[] = [];
  #back: Mixed[] = [];
  #mode: number = this instanceof SplStack ? 6 : this instanceof SplQueue ? 4 : 0;
  #position: number = -1;

  get #items(): Mixed[] {
    if (this.#front.length) this.#items = this.#front.reverse().concat(this.#back);
    return this.#back;
  }

  set #items(items: Mixed[]) {
    [this.#front, this.#back] = [[], items];
  }

  get #size(): number {
    return this.#front.length + this.#back.length;
  }

  /** The half whose last item is at that end of the list. */
  #end(which: 'front' | 'back', action: string): Mixed[] {
    if (!this.#size) raise(RuntimeException, `Can't ${action} an empty datastructure`);
    if (which === 'back' && !this.#back.length) this.#back = this.#front.splice(0, (this.#size + 1) >> 1).reverse();
    if (which === 'front' && !this.#front.length) this.#front = this.#back.splice(0, (this.#size + 1) >> 1).reverse();
    return which === 'front' ? this.#front : this.#back;
  }

  #at(position: number): Mixed {
    const inFront = this.#front.length;
    return copyOf(position < inFront ? this.#front[inFront - 1 - position] : this.#back[position - inFront]) ?? null;
  }

  /** A stack counts its offsets from the top. */
  #slot(method: string, index: Value): number {
    if (!this.offsetExists(index))
      raise(OutOfRangeException, `SplDoublyLinkedList::${method}(): Argument #1 ($index) is out of range`);
    return this.#mode & LIFO ? this.#size - 1 - toInt(index) : toInt(index);
  }

  push(value: Value): Mixed {
    this.#back.push(copyOf(value) ?? null);
  }

  unshift(value: Value): Mixed {
    this.#front.push(copyOf(value) ?? null);
  }

  add(index: Value, value: Value): Mixed {
    this.#items.splice(toInt(index) === this.#size ? this.#size : this.#slot('add', index), 0, copyOf(value) ?? null);
  }

  pop(): Mixed {
    return this.#end('back', 'pop from').pop();
  }

  shift(): Mixed {
    return this.#end('front', 'shift from').pop();
  }

  top(): Mixed {
    return copyOf(this.#end('back', 'peek at').at(-1));
  }

  bottom(): Mixed {
    return copyOf(this.#end('front', 'peek at').at(-1));
  }

  count(): number {
    return this.#size;
  }

  isEmpty(): boolean {
    return this.#size === 0;
  }

  toArray(): PhpArray {
    return PhpArray.list(this.#items);
  }

  offsetExists(index: Value): boolean {
    return toInt(index) >= 0 && toInt(index) < this.#size;
  }

  offsetGet(index: Value): Mixed {
    return this.#at(this.#slot('offsetGet', index));
  }

  offsetSet(index: Value, value: Value): Mixed {
    if (index == null) this.#back.push(copyOf(value) ?? null);
    else this.#items[this.#slot('offsetSet', index)] = copyOf(value) ?? null;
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
    this.#position = this.#mode & LIFO ? this.#size - 1 : 0;
  }

  valid(): Mixed {
    return this.#position >= 0 && this.#position < this.#size;
  }

  key(): Mixed {
    return this.#position;
  }

  current(): Mixed {
    return this.#at(this.#position);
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
