import { toKey } from './keys.js';
import { SCAN_LIMIT, layoutOf, rememberedLayout, type Layout } from './layouts.js';
import { OVERWRITES_FROM, Overwrite } from './overwrites.js';
import { Ref } from './ref.js';
import type { AnyArray, Key, Mixed, Value } from './types.js';

export { toKey };

/** A longer array is scanned until that has cost about as much as a Map would. */
const SCAN_BUDGET = 600;

/**
 * PHP's ordered array: a list until a key says otherwise, and copied on write.
 *
 * An instance is a handle. `copy` makes another on the same storage, and the first to overwrite
 * takes its own. Each handle knows how many slots it sees, so appending needs no copy.
 * Arrays read out of it are snapshots; `at` gives a nested array that may be written to.
 */
export class PhpArray {
  /** A deleted slot is `undefined`. */
  private slots: Mixed[] = [];
  /** `null` while the keys are 0, 1, 2… */
  private names: (Key | undefined)[] | null = null;
  private index: Map<Key, number> | null = null;
  /** `names` and `index` are a layout's, and so are not to be changed. */
  private lent: boolean = false;
  private scanned: number = 0;
  private used: number = 0;
  private holes: number = 0;
  private nextKey: number = 0;
  private shared: boolean = false;
  /** The storage of the array that may write to this one through `at`. */
  // oxlint-disable-next-line no-unused-private-class-members -- only ever used on another array
  private owner: Mixed[] | null = null;
  /** The slot of PHP's internal pointer. */
  private cursor: number = 0;
  /** Changes that the shared storage does not have. */
  #overwrite: Overwrite | null = null;

  static list(values: Iterable<Value>): PhpArray {
    const made = new PhpArray();
    made.slots = storedInPlace(Array.isArray(values) ? values.slice() : [...values]);
    made.used = made.nextKey = made.slots.length;
    return made;
  }

  static fromEntries(entries: Iterable<readonly [Value, Value]>): PhpArray {
    const made = new PhpArray();
    for (const [key, value] of entries) made.set(key, value);
    return made;
  }

  static fromObject(source: Readonly<Record<string, Value>>): PhpArray {
    return PhpArray.fromColumns(Object.keys(source), Object.values(source));
  }

  /** Quick for keys that come again and again. It keeps both lists. */
  static fromColumns(keys: string[], values: Value[]): PhpArray {
    const layout = keys.length ? rememberedLayout(keys) : undefined;
    if (layout) return PhpArray.laidOut(layout, storedInPlace(values));
    const made = new PhpArray();
    for (let at = 0; at < keys.length; at++) made.set(keys[at], values[at]);
    return made;
  }

  /** Makes arrays that all have these distinct keys, such as a query's rows. The maker keeps the list of scalars it is given. */
  static shape(keys: readonly Value[]): (values: Mixed[]) => PhpArray {
    const layout = layoutOf(keys.map(toKey));
    return (values: Mixed[]): PhpArray => PhpArray.laidOut(layout, values);
  }

  private static laidOut({ names, index, nextKey }: Layout, slots: Mixed[]): PhpArray {
    const made = new PhpArray();
    made.slots = slots;
    made.names = names;
    made.index = index;
    made.lent = true;
    made.used = slots.length;
    made.nextKey = nextKey;
    return made;
  }

  get size(): number {
    return this.used - this.holes;
  }

  /** The value, or `null` when the key is absent. */
  get(key: Value): Mixed {
    const slot = this.locate(key);
    return slot < 0 ? null : this.read(slot);
  }

  /** The value, or `undefined` when the key is absent. A nested array is only lent: neither keep nor change it. */
  borrow(key: Value): Mixed {
    const slot = this.locate(key);
    if (slot < 0) return undefined;
    const value = this.#held(slot);
    return value instanceof Ref ? (value.value ?? null) : value;
  }

  has(key: Value): boolean {
    return this.locate(key) >= 0;
  }

  set(key: Value, value: Value): this {
    const name = toKey(key);
    const slot = this.find(name);
    if (slot < 0) return this.append(name, stored(value));
    if (this.shared) return this.#setAside(slot, value) ? this : this.separate().set(name, value);
    const old = this.slots[slot];
    if (old instanceof Ref) old.value = copyOf(value) ?? null;
    else this.slots[slot] = stored(value);
    return this;
  }

  /** `$array[] = $value` */
  push(value: Value): this {
    return this.append(this.nextKey, stored(value));
  }

  /** The key that `push` would use. */
  get nextIndex(): number {
    return this.nextKey;
  }

  delete(key: Value): boolean {
    const name = toKey(key);
    if (this.find(name) < 0) return false;
    if (this.shared && this.#dropsLast(this.find(name))) return true;
    if (this.shared) this.separate();
    if (this.lent) this.ownNames();
    const slot = this.find(name);
    if (this.slots[slot] instanceof Ref) this.slots[slot].holders--;
    this.index?.delete(name);
    if (slot === this.used - 1) {
      this.slots.pop();
      this.names?.pop();
      this.used--;
      return true;
    }
    this.named()[slot] = this.slots[slot] = undefined;
    if (++this.holes > SCAN_LIMIT && this.holes * 2 > this.used) this.separate();
    return true;
  }

  /** The value under `key` for changing in place: an array that comes back belongs to this one. */
  writable(key: Value): Mixed {
    const name = toKey(key);
    if (this.find(name) < 0) return null;
    const aside = this.shared ? this.#writableAside(this.find(name)) : undefined;
    if (aside !== undefined) return aside;
    if (this.shared) this.separate();
    const slot = this.find(name);
    const value = this.slots[slot];
    if (value instanceof Ref) return value.value;
    if (!(value instanceof PhpArray) || value.owner === this.slots) return value;
    const own = value.copy();
    own.owner = this.slots;
    return (this.slots[slot] = own);
  }

  /** The nested array under `key` for changing in place, made if there is none. */
  at(key: Value): PhpArray {
    const value = this.writable(key);
    return value instanceof PhpArray ? value : this.set(key, new PhpArray()).writable(key);
  }

  /** `&$array[$key]` */
  ref(key: Value): Ref {
    if (!this.has(key)) this.set(key, null);
    if (this.shared) this.separate();
    const value = this.writable(key);
    const slot = this.find(toKey(key));
    if (this.slots[slot] instanceof Ref) return this.slots[slot];
    const made = new Ref(value);
    made.holders = 1;
    return (this.slots[slot] = made);
  }

  /** `$array[$key] =& $target` */
  bind(key: Value, target: Ref): this {
    const name = toKey(key);
    target.holders++;
    if (this.find(name) < 0) return this.append(name, target);
    if (this.shared) this.separate();
    const slot = this.find(name);
    if (this.slots[slot] instanceof Ref) this.slots[slot].holders--;
    this.slots[slot] = target;
    return this;
  }

  /** The reference under `key`, if something else is bound to it too. */
  boundRef(key: Value): Ref | undefined {
    const value = this.slots[this.find(toKey(key))];
    return value instanceof Ref && value.holders > 1 ? value : undefined;
  }

  /** Takes off the last value, as `array_pop` does. */
  pop(): Mixed {
    const key = this.lastKey();
    if (key === null) return null;
    const value = this.get(key);
    this.delete(key);
    if (key === this.nextKey - 1) this.nextKey--;
    this.cursor = 0;
    return value;
  }

  /** Takes off the first value and renumbers the rest, as `array_shift` does. */
  shift(): Mixed {
    const key = this.firstKey();
    if (key === null) return null;
    const value = this.get(key);
    if (this.names) {
      this.delete(key);
      const rest = new PhpArray();
      for (const [name, item] of this.entries()) rest.append(typeof name === 'number' ? rest.nextKey : name, item);
      this.assign(rest);
    } else {
      if (this.shared) this.separate();
      this.slots.shift();
      this.nextKey = --this.used;
    }
    this.cursor = 0;
    return value;
  }

  /** Takes on the contents of `source`: how a function such as `sort` changes its argument. */
  assign(source: PhpArray): this {
    source.shared = this.shared = true;
    this.slots = source.slots;
    this.names = source.names;
    this.index = source.index;
    this.lent = source.lent;
    this.used = source.used;
    this.holes = source.holes;
    this.nextKey = source.nextKey;
    this.cursor = source.cursor;
    this.#overwrite = source.#overwrite && source.#overwrite.copied();
    return this;
  }

  /** An independent array, in constant time. */
  copy(): PhpArray {
    // An array that is copied again and again, as configuration is, lends all its copies one index.
    if (this.names && !this.index && this.used > SCAN_LIMIT && (this.scanned += 100) >= SCAN_BUDGET) this.indexed();
    return new PhpArray().assign(this);
  }

  /** For a `copy` that has not been written to: true only if `original` has not been either. A reference's value may differ. */
  isUnchangedIn(original: PhpArray): boolean {
    return this.slots === original.slots && this.used === original.used && !original.#overwrite;
  }

  isList(): boolean {
    return (
      !this.names || (typeof this.firstKey() !== 'string' && this.keys().every((key, position) => key === position))
    );
  }

  /** The values of a list that holds no references, which is all there is to it. */
  plainValues(): Mixed[] | undefined {
    return this.names || this.slots.some((value) => value instanceof Ref) ? undefined : this.values();
  }

  keys(): Key[] {
    if (this.names && !this.holes) return this.names.slice(0, this.used) as Key[];
    const keys: Key[] = [];
    for (let slot = 0; slot < this.used; slot++) if (this.slots[slot] !== undefined) keys.push(this.keyAt(slot));
    return keys;
  }

  /** A snapshot, so the array may be changed while this is walked. */
  values<T = Mixed>(): NoInfer<T>[] {
    const values = this.slots.slice(0, this.used);
    for (let slot = 0; slot < values.length; slot++)
      if (typeof values[slot] === 'object' || this.#overwrite) values[slot] = this.read(slot);
    return this.holes ? values.filter((value) => value !== undefined) : values;
  }

  /** A snapshot, so the array may be changed while this is walked. */
  entries<T = Mixed>(): [Key, NoInfer<T>][] {
    const entries = this.slots.slice(0, this.used);
    for (let slot = 0; slot < entries.length; slot++) {
      if (entries[slot] !== undefined) entries[slot] = [this.keyAt(slot), this.read(slot)];
    }
    return this.holes ? entries.filter((entry) => entry !== undefined) : entries;
  }

  /** How many slots it has. That is its size, unless items have been deleted. */
  get slotCount(): number {
    return this.used;
  }

  /** `entries`, of some of the slots. */
  entriesIn(start: number, end: number): [Key, Mixed][] {
    const entries: [Key, Mixed][] = [];
    for (let slot = start; slot < end && slot < this.used; slot++)
      if (this.slots[slot] !== undefined) entries.push([this.keyAt(slot), this.read(slot)]);
    return entries;
  }

  [Symbol.iterator](): IterableIterator<[Key, Mixed]> {
    return this.entries()[Symbol.iterator]();
  }

  firstKey(): Key | null {
    return this.keyOrNull(this.filled(0, 1));
  }

  lastKey(): Key | null {
    return this.keyOrNull(this.filled(this.used - 1, -1));
  }

  /** The key at the internal pointer, or `null` once it has left the array. */
  currentKey(): Key | null {
    return this.keyOrNull(this.filled(this.cursor, 1));
  }

  /** Moves the internal pointer and gives the key it lands on. */
  seek(to: 'first' | 'last' | 'next' | 'previous'): Key | null {
    const here = this.filled(this.cursor, 1);
    if (to === 'first') this.cursor = 0;
    else if (to === 'last') this.cursor = this.filled(this.used - 1, -1);
    else if (here < this.used) this.cursor = to === 'next' ? here + 1 : this.filled(here - 1, -1);
    if (this.cursor < 0) this.cursor = this.used;
    return this.currentKey();
  }

  /** As JavaScript data: an array for a list, otherwise an object. */
  toJSON(): Mixed[] | Record<string, Mixed> {
    return this.isList() ? this.values() : Object.fromEntries(this.entries());
  }

  private filled(from: number, step: 1 | -1): number {
    let slot = from;
    while (slot >= 0 && slot < this.used && this.slots[slot] === undefined) slot += step;
    return slot;
  }

  private keyAt(slot: number): Key {
    return this.names ? this.names[slot]! : slot;
  }

  private keyOrNull(slot: number): Key | null {
    return slot >= 0 && slot < this.used ? this.keyAt(slot) : null;
  }

  #held(slot: number): Mixed {
    const changed = this.#overwrite === null ? undefined : this.#overwrite.valueAt(slot);
    return changed === undefined ? this.slots[slot] : changed;
  }

  #staysShared(slot: number): boolean {
    return this.used >= OVERWRITES_FROM && !(this.slots[slot] instanceof Ref);
  }

  #setAside(slot: number, value: Value): boolean {
    const made = this.#staysShared(slot) && Overwrite.after(this.#overwrite, slot, stored(value), this.used);
    if (made) this.#overwrite = made;
    return Boolean(made);
  }

  /** `writable` with the storage left shared, or `undefined` if it cannot be. */
  #writableAside(slot: number): Mixed {
    if (!this.#staysShared(slot)) return undefined;
    const value = this.#held(slot);
    if (!(value instanceof PhpArray) || (value.owner === this.slots && this.#overwrite?.isPrivate(slot))) return value;
    const own = value.copy();
    own.owner = this.slots;
    return this.#setAside(slot, own) ? own : undefined;
  }

  #dropsLast(slot: number): boolean {
    return slot === this.used - 1 && !this.lent && this.#staysShared(slot) && Boolean(this.used--);
  }

  private read(slot: number): Mixed {
    const value = this.#held(slot);
    if (typeof value !== 'object') return value;
    if (value instanceof PhpArray) value.owner = null;
    else if (value instanceof Ref) return copyOf(value.value) ?? null;
    return value;
  }

  /** Text that is found is spelled as a key already, and most text that is looked for is found. */
  private locate(key: Value): number {
    if (typeof key !== 'string' || !this.names) return this.find(toKey(key));
    const slot = this.find(key);
    if (slot >= 0) return slot;
    const name = toKey(key);
    return name === key ? -1 : this.find(name);
  }

  private find(key: Key): number {
    const { names, used } = this;
    if (!names) return typeof key === 'number' && key >= 0 && key < used ? key : -1;
    if (used <= SCAN_LIMIT || (!this.index && (this.scanned += used) < SCAN_BUDGET)) {
      if (typeof key === 'number') {
        const slot = names.indexOf(key);
        return slot < used ? slot : -1;
      }
      for (let slot = 0; slot < used; slot++) {
        const name = names[slot];
        // V8 compares in line only where it has seen one type.
        if (typeof name === 'string' && name === key) return slot;
      }
      return -1;
    }
    const slot = this.indexed().get(key);
    return slot !== undefined && slot < used ? slot : -1;
  }

  private indexed(): Map<Key, number> {
    if (this.index) return this.index;
    this.index = new Map();
    for (let slot = 0; slot < this.used; slot++)
      if (this.names![slot] !== undefined) this.index.set(this.names![slot]!, slot);
    return this.index;
  }

  private named(): (Key | undefined)[] {
    return (this.names ??= this.used ? this.keys() : []);
  }

  private append(key: Key, value: Mixed): this {
    if (this.shared && (!this.used || this.slots.length > this.used || (this.names?.length ?? 0) > this.used)) {
      this.separate();
    }
    if (this.lent) this.ownNames();
    if (this.names || key !== this.used) {
      this.named().push(key);
      this.index?.set(key, this.used);
    }
    this.slots.push(value);
    this.used++;
    if (typeof key === 'number' && key >= this.nextKey) this.nextKey = key + 1;
    return this;
  }

  private ownNames(): void {
    this.names = this.names!.slice();
    this.index = null;
    this.lent = false;
  }

  /** Takes storage of its own, without holes. */
  private separate(): this {
    const { slots, names, used, cursor, shared, lent } = this;
    const overwrite = this.#overwrite;
    this.#overwrite = null;
    this.slots = [];
    if (!lent) {
      this.names = names && [];
      this.index = null;
    }
    this.cursor = 0;
    for (let slot = 0; slot < used; slot++) {
      let value = slots[slot];
      if (value === undefined) continue;
      const changed = overwrite?.valueAt(slot);
      if (changed !== undefined) value = changed;
      if (changed instanceof PhpArray && changed.owner === slots && overwrite!.isPrivate(slot))
        changed.owner = this.slots;
      if (shared && value instanceof Ref) {
        if (value.holders > 1) value.holders++;
        else value = copyOf(value.value) ?? null;
      }
      this.slots.push(value);
      if (!lent) this.names?.push(names![slot]);
      if (slot < cursor) this.cursor++;
    }
    this.scanned = 0;
    this.used = this.slots.length;
    this.holes = 0;
    this.shared = false;
    return this;
  }
}

/** The prototype of a scope. V8 keeps an object with no prototype at all as a hash table, which is slow to walk. */
export const NO_MEMBERS: object = Object.create(null);

/** A JavaScript array or plain object, which stands for a PHP array. */
export function isLiteralArray(value: Value): value is readonly Mixed[] | Record<string, Mixed> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return (
    prototype === Object.prototype || prototype === Array.prototype || prototype === NO_MEMBERS || prototype === null
  );
}

export function isArray(value: Value): value is AnyArray {
  return value instanceof PhpArray || isLiteralArray(value);
}

/** Any form of array as a `PhpArray`, for reading: one that is passed in comes back itself. */
export function asArray(value: AnyArray): PhpArray {
  if (value instanceof PhpArray) return value;
  return Array.isArray(value) ? PhpArray.list(value) : PhpArray.fromObject(value as Record<string, Mixed>);
}

/** A new array that may be changed: `arr()`, `arr(['a', 'b'])`, `arr({ title: 'Home' })`. */
export function arr(contents?: AnyArray): PhpArray {
  return contents === undefined ? new PhpArray() : copyOf(contents);
}

/** PHP's copy on assignment: an array becomes an independent `PhpArray`, and anything else is itself. */
export function copyOf<T>(value: T): 0 extends 1 & T ? Mixed : T extends PhpArray | readonly Mixed[] ? PhpArray : Mixed;
export function copyOf(value: Mixed): Mixed {
  if (typeof value !== 'object') return value;
  if (value instanceof PhpArray) return value.copy();
  return isLiteralArray(value) ? asArray(value) : value;
}

function storedInPlace(values: Mixed[]): Mixed[] {
  for (let at = 0; at < values.length; at++) {
    if (typeof values[at] === 'object' || values[at] === undefined) values[at] = stored(values[at]);
  }
  return values;
}

function stored(value: Value): Mixed {
  if (typeof value !== 'object') return value ?? null;
  return value instanceof PhpArray || !isLiteralArray(value) ? value : asArray(value);
}
