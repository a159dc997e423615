// Each request defines much the same constants and includes much the same files as the last. A `Map` that is filled
// anew rebuilds its table several times on the way, so here the requests share the table and keep only the values.
import { perProgram, perRequest } from './context.js';

/** The first keys that an app uses are those of every request. A visitor may choose others, so no more are kept. */
const MOST_SHARED = 256;
const LONGEST_SHARED = 256;

/** A `Map` of one request, whose values are never `undefined`. */
export class RecurringMap<K, V> {
  readonly #positions: Map<K, number>;
  readonly #values: (V | undefined)[];
  #keys: K[] = [];
  #others: Map<K, V> | undefined;

  constructor(positions: Map<K, number>) {
    this.#positions = positions;
    // oxlint-disable-next-line no-new-array -- `Array.from` takes many times as long
    this.#values = new Array(positions.size);
  }

  get size(): number {
    return this.#keys.length;
  }

  get(key: K): V | undefined {
    const position = this.#positions.get(key);
    return position === undefined ? this.#others?.get(key) : this.#values[position];
  }

  has(key: K): boolean {
    return this.get(key) !== undefined;
  }

  /** Whether any request has set this key. False may also mean that it is not known. */
  recurs(key: K): boolean {
    return this.#positions.has(key);
  }

  set(key: K, value: V): this {
    const position = this.#positions.get(key) ?? this.#share(key);
    if (position === undefined) {
      if (!this.#others?.has(key)) this.#keys.push(key);
      (this.#others ??= new Map()).set(key, value);
    } else {
      if (this.#values[position] === undefined) this.#keys.push(key);
      this.#values[position] = value;
    }
    return this;
  }

  delete(key: K): void {
    this.#keys = this.#keys.filter((one) => one !== key);
    const position = this.#positions.get(key);
    if (position === undefined) this.#others?.delete(key);
    else this.#values[position] = undefined;
  }

  /** In the order they were first set. */
  keys(): readonly K[] {
    return this.#keys;
  }

  entries(): [K, V][] {
    return this.#keys.map((key) => [key, this.get(key)!]);
  }

  #share(key: K): number | undefined {
    const { size } = this.#positions;
    if (size === MOST_SHARED || (typeof key === 'string' && key.length > LONGEST_SHARED)) return undefined;
    this.#positions.set(key, size);
    return size;
  }
}

/** Declares a map that each request gets empty. */
export function mapPerRequest<K, V>(): () => RecurringMap<K, V> {
  const positions = perProgram(() => new Map<K, number>());
  return perRequest(() => new RecurringMap<K, V>(positions()));
}
