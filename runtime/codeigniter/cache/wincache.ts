import { peek, type Value } from '../../php/core.js';
import { extension_loaded, wincache_ucache_info } from '../../php/library/index.js';
import { settingEnabled } from '../../php/library/system/core/settings.js';

export function hasWincache(): boolean {
  return extension_loaded('wincache') && settingEnabled('wincache.ucenabled');
}

/** An entry's hits, age and lifetime, under the names that CodeIgniter gives them. */
export function wincacheAges(key: Value): { hitcount: number; age: number; ttl: number } | undefined {
  const entry = peek(peek(wincache_ucache_info(false, key), 'ucache_entries'), 1);
  if (!entry) return undefined;
  return { hitcount: entry.get('hitcount'), age: entry.get('age_seconds'), ttl: entry.get('ttl_seconds') };
}
