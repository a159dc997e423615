// The drivers that keep values in the server's own memory.
import { PhpArray, arr, asArray, isArray, peek, str, toInt, type Mixed, type Value } from '../../../../php/core.js';
import { extension_loaded, serialize, time, unserialize } from '../../../../php/library/index.js';
import * as php from '../../../../php/library/caches/index.js';
import { settingEnabled } from '../../../../php/library/system/core/settings.js';
import { hasWincache, wincacheAges } from '../../../cache/wincache.js';
import { flags } from '../../../versions.js';
import { CI_Driver } from '../driver.js';

/** What `get_metadata` makes of a value that was stored with its time and lifetime. */
export function stampedMetadata(stored: Value): PhpArray | false {
  if (!isArray(stored) || asArray(stored).size !== 3) return false;
  const [data, mtime, ttl] = asArray(stored).values();
  return arr({ expire: toInt(mtime) + toInt(ttl), mtime, data });
}

export class CI_Cache_apc extends CI_Driver {
  get(id: Value): Mixed {
    const [stored, form] = [php.apc_fetch(id), flags().apcValueForm];
    if (form === 'bare') return stored;
    if (form === 'stamped') return isArray(stored) && peek(stored, 0);
    return isArray(stored) ? unserialize(peek(stored, 0)) : stored;
  }

  save(id: Value, data: Value, ttl: Value = 60, raw: Value = false): boolean {
    const form = flags().apcValueForm;
    const isBare = form === 'bare' || (form === 'serialized' && raw === true);
    const stored = isBare ? data : arr([form === 'serialized' ? serialize(data) : data, time(), toInt(ttl)]);
    return php.apc_store(str(id), stored, ttl) === true;
  }

  delete(id: Value): boolean {
    return php.apc_delete(str(id)) === true;
  }

  increment(id: Value, offset: Value = 1): Mixed {
    return php.apc_inc(id, offset);
  }

  decrement(id: Value, offset: Value = 1): Mixed {
    return php.apc_dec(id, offset);
  }

  clean(): boolean {
    return php.apc_clear_cache('user');
  }

  cache_info(type: Value = null): Mixed {
    return php.apc_cache_info(type);
  }

  get_metadata(id: Value): PhpArray | false {
    if (flags().apcValueForm !== 'bare') {
      const metadata = stampedMetadata(php.apc_fetch(id));
      return metadata && metadata.set('data', this.get(id));
    }
    const entries: PhpArray[] = peek(this.cache_info('user'), 'cache_list')?.values() ?? [];
    const entry = entries.find((one) => one.get('info') === id);
    if (!entry) return false;
    // CodeIgniter gives the lifetime as `mtime`.
    const ttl = entry.get('ttl');
    return arr({ expire: ttl && entry.get('mtime') + ttl, mtime: ttl, data: this.get(id) });
  }

  is_supported(): boolean {
    return extension_loaded('apc') && settingEnabled('apc.enabled');
  }
}

export class CI_Cache_wincache extends CI_Driver {
  get(id: Value): Mixed {
    return php.wincache_ucache_get(id);
  }

  save(id: Value, data: Value, ttl: Value = 60, _raw: Value = false): boolean {
    return php.wincache_ucache_set(str(id), data, ttl) === true;
  }

  delete(id: Value): boolean {
    return php.wincache_ucache_delete(str(id)) === true;
  }

  increment(id: Value, offset: Value = 1): Mixed {
    return php.wincache_ucache_inc(id, offset);
  }

  decrement(id: Value, offset: Value = 1): Mixed {
    return php.wincache_ucache_dec(id, offset);
  }

  clean(): boolean {
    return php.wincache_ucache_clear();
  }

  cache_info(_type: Value = null): Mixed {
    return php.wincache_ucache_info(true);
  }

  get_metadata(id: Value): PhpArray | false {
    const ages = wincacheAges(id);
    return ages !== undefined && arr({ expire: ages.ttl - ages.age, ...ages });
  }

  is_supported(): boolean {
    return hasWincache();
  }
}
