// WinCache's user cache and locks. Its caches of files have no meaning here.
import { setTimeout as sleep } from 'node:timers/promises';
import { PhpArray, arr, asArray, bool, current, int, isArray, perProgram, perRequest, str, toInt } from '../../core.js';
import type { Mixed, Numeric, Ref, Value } from '../../core.js';
import { setting, settingEnabled } from '../system/core/settings.js';
import { need } from '../system/optional.js';
import { failure } from '../text/arguments.js';
import type { Entry } from './shared-table.js';
import { UserCache, clock, sizeOf } from './user-cache.js';

const MEGABYTE = 1024 * 1024;
/** A lock outlives a worker that died holding it by no more than this. */
const LOCK_SECONDS = 300;
const TYPES: Readonly<Record<string, string>> = {
  N: 'null',
  b: 'bool',
  i: 'long',
  d: 'double',
  s: 'string',
  a: 'array',
};

const cache = perProgram(() => new UserCache('wincache', toInt(setting('wincache.ucachesize')) * MEGABYTE));
const locks = perProgram(() => new UserCache('wincache-locks', MEGABYTE));
const heldLocks = perRequest(() => {
  const [held, all] = [new Set<string>(), locks()];
  current().cleanups.push(() => held.forEach((key) => all.delete(key)));
  return held;
});

function wincache(caller: string): UserCache | undefined {
  need(caller);
  const isOn =
    settingEnabled('wincache.ucenabled') && (current().exchange.sapi !== 'cli' || settingEnabled('wincache.enablecli'));
  return isOn ? cache() : undefined;
}

function store(caller: string, key: Value, value: Value, ttl: Value, onlyNew: boolean): PhpArray | boolean {
  const found = wincache(caller);
  if (!found) return false;
  if (toInt(ttl) < 0) return failure(caller, 'ttl cannot be less than 0');
  if (isArray(key)) return found.storeAll(key, ttl, onlyNew);
  if (found.store(str(key), value, ttl, onlyNew)) return true;
  return onlyNew && failure(caller, 'function called with a key which already exists');
}

function add(caller: string, key: Value, step: bigint, success?: Ref): Numeric | false {
  const sum = wincache(caller)?.add(str(key), step) ?? false;
  if (success) success.value = sum !== false;
  return sum;
}

export function wincache_ucache_set(key: Value, value: Value = null, ttl: Value = 0): PhpArray | boolean {
  return store('wincache_ucache_set', key, value, ttl, false);
}

export function wincache_ucache_add(key: Value, value: Value = null, ttl: Value = 0): PhpArray | boolean {
  return store('wincache_ucache_add', key, value, ttl, true);
}

export function wincache_ucache_get(key: Value, success?: Ref): Mixed {
  const found = wincache('wincache_ucache_get');
  const value = isArray(key) ? found?.fetchAll(key) : found?.fetch(str(key));
  if (success) success.value = value !== undefined;
  return value === undefined ? false : value;
}

export function wincache_ucache_exists(key: Value): boolean {
  return wincache('wincache_ucache_exists')?.find(str(key)) !== undefined;
}

/** For a list of keys, gives those that were deleted. */
export function wincache_ucache_delete(key: Value): PhpArray | boolean {
  const found = wincache('wincache_ucache_delete');
  const remove = (one: Value): boolean => found?.delete(str(one)) ?? false;
  if (!isArray(key)) return remove(key);
  const deleted = asArray(key).values().filter(remove);
  return deleted.length > 0 && PhpArray.list(deleted);
}

export function wincache_ucache_inc(key: Value, inc_by: Value = 1, success?: Ref): Numeric | false {
  return add('wincache_ucache_inc', key, BigInt(int(inc_by)), success);
}

export function wincache_ucache_dec(key: Value, dec_by: Value = 1, success?: Ref): Numeric | false {
  return add('wincache_ucache_dec', key, -BigInt(int(dec_by)), success);
}

export function wincache_ucache_cas(key: Value, old_value: Value, new_value: Value): boolean {
  return wincache('wincache_ucache_cas')?.swap(str(key), old_value, new_value) ?? false;
}

export function wincache_ucache_clear(): boolean {
  const found = wincache('wincache_ucache_clear');
  found?.clear();
  return found !== undefined;
}

function entryInfo(entry: Entry): PhpArray {
  return arr({
    key_name: entry.key,
    value_type: TYPES[entry.value[0]] ?? 'object',
    value_size: sizeOf(entry),
    is_session: false,
    ttl_seconds: entry.ttl,
    age_seconds: clock() - entry.created,
    hitcount: 0,
  });
}

export function wincache_ucache_info(summaryonly: Value = false, key: Value = null): PhpArray | false {
  const found = wincache('wincache_ucache_info');
  if (!found) return false;
  const all = found.entries();
  const listed = bool(summaryonly) ? [] : all.filter((entry) => key == null || entry.key === str(key));
  if (key != null && !bool(summaryonly) && !listed.length) return false;
  return arr({
    total_cache_uptime: clock() - found.started,
    is_local_cache: false,
    total_item_count: all.length,
    total_hit_count: found.counts.hits,
    total_miss_count: found.counts.misses,
    ucache_entries: PhpArray.fromEntries(listed.map((entry, at) => [at + 1, entryInfo(entry)])),
  });
}

export function wincache_ucache_meminfo(): PhpArray | false {
  const found = wincache('wincache_ucache_meminfo');
  if (!found) return false;
  return arr({
    memory_total: found.capacity,
    memory_free: Math.max(0, found.capacity - found.used),
    num_used_blks: found.entries().length,
    num_free_blks: 1,
    memory_overhead: 0,
  });
}

export async function wincache_lock(key: Value, _isglobal: Value = false): Promise<boolean> {
  need('wincache_lock');
  const name = str(key);
  while (!heldLocks().has(name) && !locks().store(name, 1, LOCK_SECONDS, true)) await sleep(5);
  heldLocks().add(name);
  return true;
}

export function wincache_unlock(key: Value): boolean {
  need('wincache_unlock');
  return heldLocks().delete(str(key)) && locks().delete(str(key));
}
