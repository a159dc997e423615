// APCu, and APC's user cache, which is the same one under older names.
import { PhpArray, after, arr, asArray, bool, int, invoke, isArray, str, toInt, warning } from '../../../core.js';
import type { Callable, Eventual, Mixed, Numeric, Ref, Value } from '../../../core.js';
import { failure } from '../../text/arguments.js';
import { apcu, entryInfo } from './cache.js';
import { APCUIterator, matching } from './iterator.js';

const SLOTS = 4099;

function store(caller: string, key: Value, value: Value, ttl: Value, onlyNew: boolean): PhpArray | boolean {
  const cache = apcu(caller);
  if (!cache) return false;
  if (isArray(key)) return cache.storeAll(key, ttl, onlyNew);
  if (typeof key === 'string') return cache.store(key, value, ttl, onlyNew);
  return failure(caller, 'apc_store expects key parameter to be a string or an array of key/value pairs.');
}

function fetch(caller: string, key: Value, success?: Ref): Mixed {
  const cache = apcu(caller);
  const value = isArray(key) ? (cache?.fetchAll(key) ?? new PhpArray()) : cache?.fetch(str(key));
  if (success) success.value = value !== undefined;
  return value === undefined ? false : value;
}

function exists(caller: string, key: Value): PhpArray | boolean {
  const cache = apcu(caller);
  const has = (one: Value): boolean => cache?.find(str(one)) !== undefined;
  if (!isArray(key)) return has(key);
  const present = asArray(key).values().filter(has);
  return PhpArray.fromEntries(present.map((one) => [one, true]));
}

function remove(caller: string, key: Value): PhpArray | boolean {
  const cache = apcu(caller);
  const stays = (one: Value): boolean => !cache?.delete(str(one));
  if (typeof key === 'string') return !stays(key);
  if (isArray(key)) return PhpArray.list(asArray(key).values().filter(stays));
  if (!(key instanceof APCUIterator))
    return failure(caller, 'apc_delete() expects a string, array of strings, or APCIterator instance');
  for (const entry of key[matching]()) stays(entry.key);
  return true;
}

function add(caller: string, key: Value, step: bigint, success?: Ref, ttl?: number): Numeric | false {
  const sum = apcu(caller)?.add(str(key), step, ttl) ?? false;
  if (success) success.value = sum !== false;
  return sum;
}

function cacheInfo(caller: string, limited: Value): PhpArray | false {
  const cache = apcu(caller);
  if (!cache)
    return failure(caller, 'No APC info available.  Perhaps APC is not enabled? Check apc.enabled in your ini file');
  const [{ counts }, entries] = [cache, cache.entries()];
  const info = arr({
    num_slots: SLOTS,
    ttl: 0,
    num_hits: counts.hits,
    num_misses: counts.misses,
    num_inserts: counts.inserts,
    num_entries: entries.length,
    expunges: counts.expunges,
    start_time: cache.started,
    mem_size: cache.used,
    memory_type: 'mmap',
  });
  if (bool(limited)) return info;
  info.set('cache_list', PhpArray.list(entries.map(entryInfo)));
  return info.set('deleted_list', new PhpArray()).set('slot_distribution', new PhpArray());
}

function memoryInfo(caller: string, limited: Value): PhpArray | false {
  const cache = apcu(caller);
  if (!cache) {
    warning(`${caller}(): No APC SMA info available.  Perhaps APC is disabled via apc.enabled?`);
    return false;
  }
  const { used, capacity } = cache;
  const free = Math.max(0, capacity - used);
  const info = arr({ num_seg: 1, seg_size: capacity, avail_mem: free });
  return bool(limited) ? info : info.set('block_lists', arr([arr([arr({ size: free, offset: used })])]));
}

export function apcu_enabled(): boolean {
  return apcu('apcu_enabled') !== undefined;
}

export function apcu_store(key: Value, value: Value = null, ttl: Value = 0): PhpArray | boolean {
  return store('apcu_store', key, value, ttl, false);
}

export function apcu_add(key: Value, value: Value = null, ttl: Value = 0): PhpArray | boolean {
  return store('apcu_add', key, value, ttl, true);
}

export function apcu_fetch(key: Value, success?: Ref): Mixed {
  return fetch('apcu_fetch', key, success);
}

export function apcu_exists(key: Value): PhpArray | boolean {
  return exists('apcu_exists', key);
}

export function apcu_delete(key: Value): PhpArray | boolean {
  return remove('apcu_delete', key);
}

export function apcu_inc(key: Value, step: Value = 1, success?: Ref, ttl: Value = 0): Numeric | false {
  return add('apcu_inc', key, BigInt(int(step)), success, toInt(ttl));
}

export function apcu_dec(key: Value, step: Value = 1, success?: Ref, ttl: Value = 0): Numeric | false {
  return add('apcu_dec', key, -BigInt(int(step)), success, toInt(ttl));
}

export function apcu_cas(key: Value, old: Value, new_: Value): boolean {
  return apcu('apcu_cas')?.swap(str(key), old, new_) ?? false;
}

/** @limit It takes no lock, so two requests can both run the callback. */
export function apcu_entry(key: Value, callback: Callable, ttl: Value = 0): Eventual<Mixed> {
  const cache = apcu('apcu_entry');
  if (!cache) return null;
  const kept = cache.fetch(str(key));
  if (kept !== undefined) return kept;
  return after(invoke(callback, str(key)), (made: Mixed) => {
    cache.store(str(key), made, ttl, true);
    return made;
  });
}

export function apcu_clear_cache(): boolean {
  apcu('apcu_clear_cache')?.clear();
  return true;
}

/** @limit Hits are counted for each worker, and not for each entry. */
export function apcu_cache_info(limited: Value = false): PhpArray | false {
  return cacheInfo('apcu_cache_info', limited);
}

export function apcu_sma_info(limited: Value = false): PhpArray | false {
  return memoryInfo('apcu_sma_info', limited);
}

/** @limit Hits are counted for each worker, and not for each entry. */
export function apcu_key_info(key: Value): PhpArray | null {
  const entry = apcu('apcu_key_info')?.find(str(key));
  if (!entry) return null;
  const { modified, created, ttl } = entry;
  return arr({
    hits: 0,
    access_time: modified,
    mtime: modified,
    creation_time: created,
    deletion_time: 0,
    ttl,
    refs: 0,
  });
}

export function apc_store(key: Value, value: Value = null, ttl: Value = 0): PhpArray | boolean {
  return store('apc_store', key, value, ttl, false);
}

export function apc_add(key: Value, value: Value = null, ttl: Value = 0): PhpArray | boolean {
  return store('apc_add', key, value, ttl, true);
}

export function apc_fetch(key: Value, success?: Ref): Mixed {
  return fetch('apc_fetch', key, success);
}

export function apc_exists(keys: Value): PhpArray | boolean {
  return exists('apc_exists', keys);
}

export function apc_delete(key: Value): PhpArray | boolean {
  return remove('apc_delete', key);
}

/** Unlike APCu's, it does not start a missing counter. */
export function apc_inc(key: Value, step: Value = 1, success?: Ref): Numeric | false {
  return add('apc_inc', key, BigInt(int(step)), success);
}

export function apc_dec(key: Value, step: Value = 1, success?: Ref): Numeric | false {
  return add('apc_dec', key, -BigInt(int(step)), success);
}

export function apc_cas(key: Value, old: Value, new_: Value): boolean {
  return apcu('apc_cas')?.swap(str(key), old, new_) ?? false;
}

/** Any other cache than `user` is the one of compiled files, which holds nothing. */
export function apc_clear_cache(cache_type: Value = ''): boolean {
  const cache = apcu('apc_clear_cache');
  if (str(cache_type).toLowerCase() === 'user') cache?.clear();
  return true;
}

export function apc_cache_info(cache_type: Value = '', limited: Value = false): PhpArray | false {
  const info = cacheInfo('apc_cache_info', limited);
  return str(cache_type).toLowerCase() === 'user' && info;
}

export function apc_sma_info(limited: Value = false): PhpArray | false {
  return memoryInfo('apc_sma_info', limited);
}
