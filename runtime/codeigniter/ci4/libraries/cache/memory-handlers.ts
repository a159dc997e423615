// The stores in the server's own memory. The stock `Config\Cache` names them, so the app's copies would be converted
// in every app.
import {
  BadMethodCallException,
  PhpArray,
  arr,
  describe,
  internalBase,
  raise,
  ref,
  str,
  toArray,
} from '../../../../php/core.js';
import type { Callable, MaybePromise, Mixed, Ref, Value } from '../../../../php/core.js';
import * as php from '../../../../php/library/caches/index.js';
import { extension_loaded, fnmatch, time } from '../../../../php/library/index.js';
import { hasWincache, wincacheAges } from '../../../cache/wincache.js';
import { BaseCacheHandler } from './handler.js';

function expiry(ttl: number): number | null {
  return ttl > 0 ? time() + ttl : null;
}

abstract class MemoryHandler extends BaseCacheHandler {
  static readonly [internalBase]: boolean = true;

  __construct(config: Mixed): void {
    this.prefix = str(config.prefix);
  }
}

function idOf(handler: MemoryHandler, key: Value): string {
  return BaseCacheHandler.validateKey(key, (handler as Mixed).prefix);
}

function orNull(fetch: (key: Value, success: Ref) => Mixed, id: string): Mixed {
  const found = ref(false);
  const value = fetch(id, found);
  return found.value ? value : null;
}

export class ApcuCacheHandler extends MemoryHandler {
  override isSupported(): boolean {
    return extension_loaded('apcu') && php.apcu_enabled();
  }

  get(key: Value): MaybePromise<Mixed> {
    return orNull(php.apcu_fetch, idOf(this, key));
  }

  save(key: Value, value: Value, ttl: Value = 60): MaybePromise<boolean> {
    return php.apcu_store(idOf(this, key), value, ttl) === true;
  }

  override remember(key: Value, ttl: Value, callback: Callable): MaybePromise<Mixed> {
    return php.apcu_entry(idOf(this, key), callback, ttl);
  }

  delete(key: Value): MaybePromise<boolean> {
    return php.apcu_delete(idOf(this, key)) === true;
  }

  /** The pattern is matched against whole keys, with their prefix. */
  deleteMatching(pattern: Value): MaybePromise<number> {
    const keys = toArray(toArray(php.apcu_cache_info()).get('cache_list'))
      .values()
      .map((entry) => entry.get('info'));
    return keys.filter((key) => fnmatch(pattern, key) && php.apcu_delete(key)).length;
  }

  increment(key: Value, offset: Value = 1): MaybePromise<Mixed> {
    return php.apcu_inc(idOf(this, key), offset);
  }

  decrement(key: Value, offset: Value = 1): MaybePromise<Mixed> {
    return php.apcu_dec(idOf(this, key), offset);
  }

  clean(): MaybePromise<boolean> {
    return php.apcu_clear_cache();
  }

  getCacheInfo(): MaybePromise<Mixed> {
    return php.apcu_cache_info(true);
  }

  getMetaData(key: Value): MaybePromise<PhpArray | null> {
    const id = idOf(this, key);
    const info = php.apcu_key_info(id);
    return info && arr({ expire: expiry(info.get('ttl')), mtime: info.get('mtime'), data: php.apcu_fetch(id) });
  }

  static {
    describe(this, { name: 'CodeIgniter\\Cache\\Handlers\\ApcuHandler' });
  }
}

export class WincacheCacheHandler extends MemoryHandler {
  override isSupported(): boolean {
    return hasWincache();
  }

  get(key: Value): MaybePromise<Mixed> {
    return orNull(php.wincache_ucache_get, idOf(this, key));
  }

  save(key: Value, value: Value, ttl: Value = 60): MaybePromise<boolean> {
    return php.wincache_ucache_set(idOf(this, key), value, ttl) === true;
  }

  delete(key: Value): MaybePromise<boolean> {
    return php.wincache_ucache_delete(idOf(this, key)) === true;
  }

  deleteMatching(_pattern: Value): MaybePromise<number> {
    return raise(BadMethodCallException, 'The deleteMatching method is not implemented for Wincache.');
  }

  increment(key: Value, offset: Value = 1): MaybePromise<Mixed> {
    return php.wincache_ucache_inc(idOf(this, key), offset) !== false;
  }

  decrement(key: Value, offset: Value = 1): MaybePromise<Mixed> {
    return php.wincache_ucache_dec(idOf(this, key), offset) !== false;
  }

  clean(): MaybePromise<boolean> {
    return php.wincache_ucache_clear();
  }

  getCacheInfo(): MaybePromise<Mixed> {
    return php.wincache_ucache_info(true);
  }

  getMetaData(key: Value): MaybePromise<PhpArray | null> {
    const ages = wincacheAges(idOf(this, key));
    return ages ? arr({ expire: expiry(ages.ttl), ...ages }) : null;
  }

  static {
    describe(this, { name: 'CodeIgniter\\Cache\\Handlers\\WincacheHandler' });
  }
}
