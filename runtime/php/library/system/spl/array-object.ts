import {
  ArrayAccess,
  Countable,
  InvalidArgumentException,
  IteratorAggregate,
  OutOfBoundsException,
  PhpArray,
  Serializable,
  arr,
  asArray,
  bool,
  castTo,
  classOf,
  className,
  cloneInto,
  compare,
  compareTo,
  create,
  defineProp,
  describe,
  get,
  instantiate,
  internalBase,
  isArray,
  isObject,
  mangledProperties,
  now,
  ownElements,
  raise,
  requireClass,
  str,
  toInt,
  visibleProperties,
} from '../../../core.js';
import type { Callable, Eventual, Key, Mixed, Value } from '../../../core.js';
import { asort, ksort, natcasesort, natsort, uasort, uksort } from '../../data/arrays/sorting.js';
import { serialize } from '../../data/serialize/serialize.js';
import { Unserializer } from '../../data/serialize/unserialize.js';
import { RecursiveIterator, SeekableIterator } from './interfaces.js';

const ARRAY_AS_PROPS = 2;
const storage: unique symbol = Symbol('storage');

/** What `ArrayObject` and `ArrayIterator` share. */
abstract class ArrayHolder {
  static readonly [internalBase]: boolean = true;
  static readonly STD_PROP_LIST: number = 1;
  static readonly ARRAY_AS_PROPS: number = ARRAY_AS_PROPS;

  /** One holder that is given another works on the same array. */
  [storage]: PhpArray = new PhpArray();
  #flags: number = 0;

  __construct(array: Value = [], flags: Value = 0, ..._rest: Value[]): Mixed {
    if (array instanceof ArrayHolder) this[storage] = array[storage];
    else if (isArray(array)) this[storage] = arr(array);
    else if (isObject(array)) this[storage] = visibleProperties(array);
    else raise(InvalidArgumentException, 'Passed variable is not an array or object');
    this.#flags = toInt(flags);
  }

  offsetExists(key: Value): Mixed {
    return this[storage].has(key);
  }

  offsetGet(key: Value): Mixed {
    return get(this[storage], key);
  }

  offsetSet(key: Value, value: Value): Mixed {
    if (key == null) this[storage].push(value);
    else this[storage].set(key, value);
  }

  offsetUnset(key: Value): Mixed {
    this[storage].delete(key);
  }

  append(value: Value): Mixed {
    return this.offsetSet(null, value);
  }

  count(): Mixed {
    return this[storage].size;
  }

  getArrayCopy(): Mixed {
    return this[storage].copy();
  }

  getFlags(): number {
    return this.#flags;
  }

  setFlags(flags: Value): void {
    this.#flags = toInt(flags);
  }

  asort(flags: Value = 0): boolean {
    return asort(this[storage], flags);
  }

  ksort(flags: Value = 0): boolean {
    return ksort(this[storage], flags);
  }

  uasort(callback: Callable): Eventual<boolean> {
    return uasort(this[storage], callback);
  }

  uksort(callback: Callable): Eventual<boolean> {
    return uksort(this[storage], callback);
  }

  natsort(): boolean {
    return natsort(this[storage]);
  }

  natcasesort(): boolean {
    return natcasesort(this[storage]);
  }

  serialize(): Mixed {
    return `x:i:${this.#flags};${serialize(this[storage])};m:${serialize(mangledProperties(this))}`;
  }

  unserialize(data: Value): Mixed {
    const reader = new Unserializer(str(data));
    // Each part follows a marker: `x:`, nothing, and `;m:`.
    const parts = [2, 0, 3].map((marker) => {
      reader.offset += marker;
      return reader.read();
    });
    this.__unserialize(parts);
  }

  __serialize(): Mixed {
    return PhpArray.list([this.#flags, this[storage].copy(), mangledProperties(this), null]);
  }

  __unserialize(data: Mixed): Mixed {
    const [flags, array, members] = asArray(data).values();
    ArrayHolder.prototype.__construct.call(this, array, flags);
    for (const [name, value] of asArray(members ?? [])) defineProp(this, str(name).split('\0').at(-1)!, value);
  }

  __debugInfo(): Mixed {
    return mangledProperties(this).set(
      `\0${this instanceof ArrayObject ? 'ArrayObject' : 'ArrayIterator'}\0storage`,
      this[storage].copy(),
    );
  }

  __get(name: Mixed): Mixed {
    return this.#flags & ARRAY_AS_PROPS ? this.offsetGet(name) : null;
  }

  __set(name: Mixed, value: Mixed): Mixed {
    if (this.#flags & ARRAY_AS_PROPS) this.offsetSet(name, value);
    else defineProp(this, name, value);
  }

  __isset(name: Mixed): Mixed {
    return (this.#flags & ARRAY_AS_PROPS) !== 0 && bool(this.offsetExists(name)) && this.offsetGet(name) !== null;
  }

  __unset(name: Mixed): Mixed {
    if (this.#flags & ARRAY_AS_PROPS) this.offsetUnset(name);
  }

  [castTo](type: string): Mixed {
    return type === 'array' ? this[storage].copy() : true;
  }

  [compareTo](other: Mixed): number {
    return other instanceof ArrayHolder ? compare(this[storage], other[storage]) : NaN;
  }

  [ownElements](): PhpArray | false {
    const { offsetGet, offsetExists } = ArrayHolder.prototype;
    return this.offsetGet === offsetGet && this.offsetExists === offsetExists && this[storage];
  }

  [cloneInto](twin: this): void {
    [twin[storage], twin.#flags] = [this[storage].copy(), this.#flags];
  }

  static {
    describe(this, { implements: [ArrayAccess, Serializable, Countable] });
  }
}

export class ArrayIterator extends ArrayHolder {
  /** The keys as they were when the walk began, or when it last ran out of them. */
  #keys: Key[] = [];
  #position: number = 0;

  #key(): Key | null {
    const items = this[storage];
    while (this.#position < this.#keys.length && !items.has(this.#keys[this.#position])) this.#position++;
    if (this.#position === this.#keys.length && items.lastKey() !== (this.#keys.at(-1) ?? null)) {
      const seen = new Set(this.#keys);
      this.#keys = this.#keys.concat(items.keys().filter((key) => !seen.has(key)));
    }
    return this.#keys[this.#position] ?? null;
  }

  rewind(): Mixed {
    [this.#keys, this.#position] = [[], 0];
  }

  valid(): Mixed {
    return this.#key() !== null;
  }

  key(): Mixed {
    return this.#key();
  }

  current(): Mixed {
    const key = this.#key();
    return key === null ? null : this[storage].get(key);
  }

  next(): Mixed {
    // If the current item was removed meanwhile, the one after it is next.
    if (this.#position < this.#keys.length || this.#key() !== null) this.#position++;
  }

  seek(offset: Value): Mixed {
    const position = toInt(offset);
    if (position < 0 || position >= this[storage].size)
      raise(OutOfBoundsException, `Seek position ${position} is out of range`);
    [this.#keys, this.#position] = [this[storage].keys(), position];
  }

  static {
    describe(this, { implements: [SeekableIterator] });
  }
}

export class RecursiveArrayIterator extends ArrayIterator {
  static readonly CHILD_ARRAYS_ONLY: number = 4;

  hasChildren(): Mixed {
    const item = super.current();
    return isArray(item) || (isObject(item) && !(this.getFlags() & RecursiveArrayIterator.CHILD_ARRAYS_ONLY));
  }

  getChildren(): Mixed {
    const item = super.current();
    return item instanceof classOf(this) ? item : now(create(classOf(this), item, this.getFlags()));
  }

  static {
    describe(this, { implements: [RecursiveIterator] });
  }
}

export class ArrayObject extends ArrayHolder {
  #iteratorClass: string = 'ArrayIterator';

  override __construct(array: Value = [], flags: Value = 0, iteratorClass: Value = 'ArrayIterator'): Mixed {
    super.__construct(array, flags);
    this.setIteratorClass(iteratorClass);
  }

  getIterator(): Mixed {
    const iterator = instantiate(
      this.#iteratorClass === 'ArrayIterator' ? ArrayIterator : requireClass(this.#iteratorClass),
    );
    ArrayHolder.prototype.__construct.call(iterator, this, this.getFlags());
    return iterator;
  }

  exchangeArray(array: Value): Mixed {
    const previous = this[storage].copy();
    super.__construct(array, this.getFlags());
    return previous;
  }

  getIteratorClass(): string {
    return this.#iteratorClass;
  }

  setIteratorClass(iteratorClass: Value): void {
    this.#iteratorClass = isObject(iteratorClass) ? className(iteratorClass) : str(iteratorClass);
  }

  static {
    describe(this, { implements: [IteratorAggregate] });
  }
}
