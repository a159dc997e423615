// The cache behind APCu, APC and WinCache: values by name, each with a lifetime.
import { PhpArray, fromBig, int, isInteger, str, toArray, toInt } from '../../core.js';
import type { Key, Mixed, Numeric, Value } from '../../core.js';
import { serialize, unserialize } from '../data/serialize/index.js';
import { sharedTable, type Entry, type SharedTable } from './shared-table.js';

/** What an entry costs beside its text. */
const OVERHEAD = 128;
/** The cache is measured whenever a worker has written this part of its size. */
const SWEEPS_PER_FILL = 16;

export function clock(): number {
  return Math.floor(Date.now() / 1000);
}

export function sizeOf({ key, value }: Entry): number {
  return key.length + value.length + OVERHEAD;
}

function isLive({ ttl, created }: Entry): boolean {
  return !ttl || created + ttl >= clock();
}

export class UserCache {
  readonly started: number = clock();
  /** This worker's own. */
  readonly counts: Record<'hits' | 'misses' | 'inserts' | 'expunges', number> = {
    hits: 0,
    misses: 0,
    inserts: 0,
    expunges: 0,
  };
  readonly #table: SharedTable;
  #written: number = 0;

  constructor(
    name: string,
    readonly capacity: number,
  ) {
    this.#table = sharedTable(name);
  }

  find(key: string): Entry | undefined {
    const entry = this.#table.get(key);
    return entry && isLive(entry) ? entry : undefined;
  }

  entries(): Entry[] {
    return this.#table.all().filter(isLive);
  }

  get used(): number {
    return this.entries().reduce((sum, entry) => sum + sizeOf(entry), 0);
  }

  /** `undefined` for a miss. */
  fetch(key: string): Mixed {
    const entry = this.find(key);
    this.counts[entry ? 'hits' : 'misses']++;
    return entry && unserialize(entry.value);
  }

  /** The values of those keys that have one. */
  fetchAll(keys: Value): PhpArray {
    const found = toArray(keys)
      .values()
      .map((key): [Key, Mixed] => [key, this.fetch(str(key))]);
    return PhpArray.fromEntries(found.filter(([, value]) => value !== undefined));
  }

  store(key: string, value: Value, ttl: Value, onlyNew: boolean): boolean {
    // Serializing runs the app's code, which may use the cache, so it comes before the lock.
    const entry = { key, value: serialize(value), ttl: toInt(ttl), created: clock(), modified: clock() };
    return this.#table.alone(() => !(onlyNew && this.find(key)) && this.#insert(entry));
  }

  /** Gives the keys that were not stored, each with -1. */
  storeAll(values: Value, ttl: Value, onlyNew: boolean): PhpArray {
    const refused = toArray(values)
      .entries()
      .filter(([key, value]) => !this.store(str(key), value, ttl, onlyNew));
    return PhpArray.fromEntries(refused.map(([key]) => [key, -1]));
  }

  /** Adds to an integer. With `ttl`, a missing one starts at 0. */
  add(key: string, step: bigint, ttl?: number): Numeric | false {
    return this.#change(key, (value) => BigInt.asIntN(64, value + step), ttl);
  }

  swap(key: string, expected: Value, wanted: Value): boolean {
    return this.#change(key, (value) => value === BigInt(int(expected)) && BigInt(int(wanted))) !== false;
  }

  delete(key: string): boolean {
    return this.#table.alone(() => {
      const existed = this.find(key) !== undefined;
      this.#table.delete(key);
      return existed;
    });
  }

  clear(): void {
    this.#table.alone(() => this.#drop(this.#table.all()));
    Object.assign(this.counts, { hits: 0, misses: 0, inserts: 0 });
  }

  #change(key: string, change: (value: bigint) => bigint | false, ttl?: number): Numeric | false {
    return this.#table.alone(() => {
      const found = this.find(key);
      const entry = found ?? (ttl !== undefined && { key, value: 'i:0;', ttl, created: clock() });
      const before = entry && entry.value[0] === 'i' && unserialize(entry.value);
      const after = isInteger(before) && change(BigInt(before));
      if (!entry || after === false) return false;
      const changed = { ...entry, value: `i:${after};`, modified: clock() };
      if (found) this.#table.set(changed);
      else this.#insert(changed);
      return fromBig(after);
    });
  }

  #drop(entries: Entry[]): void {
    for (const { key } of entries) this.#table.delete(key);
  }

  /** A full cache drops what has expired, and everything if that is not enough, as APCu's does. */
  #insert(entry: Entry): boolean {
    if (sizeOf(entry) > this.capacity) return false;
    if ((this.#written += sizeOf(entry)) > this.capacity / SWEEPS_PER_FILL) {
      const all = this.#table.all();
      const live = all.filter((one) => isLive(one) && one.key !== entry.key);
      const isFull = live.reduce((sum, one) => sum + sizeOf(one), sizeOf(entry)) > this.capacity;
      this.#drop(isFull ? all : all.filter((one) => !isLive(one)));
      this.counts.expunges += +isFull;
      this.#written = 0;
    }
    this.#table.set(entry);
    this.counts.inserts++;
    return true;
  }
}
