import { PhpArray, PhpError, PhpIterator, asArray, describe, isArray, raise, str, toInt } from '../../../core.js';
import type { Mixed, Value } from '../../../core.js';
import { unserialize } from '../../data/serialize/index.js';
import { preg_match } from '../../text/pcre/index.js';
import type { Entry } from '../shared-table.js';
import { sizeOf } from '../user-cache.js';
import { apcu, entryInfo } from './cache.js';

export const APC_LIST_ACTIVE: number = 1;
export const APC_LIST_DELETED: number = 2;
export const APC_ITER_NONE: number = 0;
export const APC_ITER_TYPE: number = 1;
export const APC_ITER_KEY: number = 2;
export const APC_ITER_VALUE: number = 4;
export const APC_ITER_NUM_HITS: number = 8;
export const APC_ITER_MTIME: number = 16;
export const APC_ITER_CTIME: number = 32;
export const APC_ITER_DTIME: number = 64;
export const APC_ITER_ATIME: number = 128;
export const APC_ITER_REFCOUNT: number = 256;
export const APC_ITER_MEM_SIZE: number = 512;
export const APC_ITER_TTL: number = 1024;
export const APC_ITER_ALL: number = 0xffffffff;

/** In the order of the bits above. */
const FIELDS = 'type key value num_hits mtime creation_time deletion_time access_time ref_count mem_size ttl'.split(
  ' ',
);

export const matching: unique symbol = Symbol('matching');
const start: unique symbol = Symbol('start');

/** Goes through the entries whose keys match a pattern or are in a list. */
export class APCUIterator {
  [matching]: () => Entry[] = () => [];
  #format: number = 0;
  #entries: Entry[] = [];
  #at: number = 0;

  __construct(search: Value = null, format: Value = 0xffffffff, _chunk_size: Value = 0, list: Value = 1): void {
    this[start]('APCUIterator', search, format, list);
  }

  [start](name: string, search: Value, format: Value, list: Value): void {
    const cache = apcu(name) ?? raise(PhpError, 'APC must be enabled to use APCUIterator');
    const keys = isArray(search) && new Set(asArray(search).values().map(str));
    const matches = ({ key }: Entry): boolean => (keys ? keys.has(key) : !str(search) || preg_match(search, key) === 1);
    this[matching] = (): Entry[] => (toInt(list) === APC_LIST_DELETED ? [] : cache.entries().filter(matches));
    this.#format = toInt(format);
    this.rewind();
  }

  rewind(): void {
    [this.#entries, this.#at] = [this[matching](), 0];
  }

  valid(): boolean {
    return this.#at < this.#entries.length;
  }

  next(): void {
    this.#at++;
  }

  key(): string | false {
    return this.#entries[this.#at]?.key ?? false;
  }

  current(): Mixed {
    const entry = this.#entries[this.#at];
    if (!entry) return false;
    const info = entryInfo(entry).set('type', 'user').set('key', entry.key);
    const wanted = FIELDS.filter((_, bit) => this.#format & (1 << bit));
    return PhpArray.fromEntries(
      wanted.map((name) => [name, name === 'value' ? unserialize(entry.value) : info.get(name)]),
    );
  }

  getTotalHits(): number {
    return 0;
  }

  getTotalSize(): number {
    return this[matching]().reduce((sum, entry) => sum + sizeOf(entry), 0);
  }

  getTotalCount(): number {
    return this[matching]().length;
  }

  static {
    describe(this, { implements: [PhpIterator] });
  }
}

/** APC's iterator, whose first argument names the cache. */
export class APCIterator extends APCUIterator {
  override __construct(
    cache: Value = 'user',
    search: Value = null,
    format: Value = 0xffffffff,
    _chunk_size: Value = 0,
    list: Value = 1,
  ): void {
    this[start]('APCIterator', search, format, cache === 'user' ? list : APC_LIST_DELETED);
  }
}
