import {
  arr,
  constants,
  float,
  functionNamed,
  isInteger,
  now,
  str,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { describe } from '../../../../php/core.js';
import { FileCache } from '../../../cache/file-cache.js';
import { flags } from '../../../versions.js';
import { loadHelperAtOnce } from '../../core/at-once.js';
import { CI_Driver } from '../driver.js';
import { config_item, is_really_writable } from '../services.js';

export class CI_Cache_file extends CI_Driver {
  _cache_path: string = '';

  __construct(): void {
    loadHelperAtOnce('file');
    this._cache_path = str(config_item('cache_path')) || `${constants.APPPATH}cache/`;
  }

  #files(): FileCache {
    return new FileCache(this._cache_path);
  }

  get(id: Value): Mixed {
    const entry = this.#files().fresh(str(id), flags().cacheZeroIsForever);
    return entry ? entry.data : false;
  }

  save(id: Value, data: Value, ttl: Value = 60, _raw: Value = false): boolean {
    return this.#files().save(str(id), data, ttl);
  }

  delete(id: Value): boolean {
    return this.#files().delete(str(id));
  }

  increment(id: Value, offset: Value = 1): number | false {
    const { data, ttl } = this.#files().fresh(str(id)) ?? { data: 0, ttl: 60 };
    return isInteger(data) && this.save(id, data + float(offset), ttl) ? data + float(offset) : false;
  }

  decrement(id: Value, offset: Value = 1): number | false {
    return this.increment(id, -float(offset));
  }

  clean(): boolean {
    return now(functionNamed('delete_files')(this._cache_path, false, flags().cacheZeroIsForever || 0));
  }

  cache_info(_type: Value = null): Mixed {
    return now(functionNamed('get_dir_file_info')(this._cache_path));
  }

  get_metadata(id: Value): Mixed {
    const entry = this.#files().entry(str(id));
    return entry ? arr({ expire: entry.time + entry.ttl, mtime: entry.modified }) : false;
  }

  is_supported(): boolean {
    return is_really_writable(this._cache_path);
  }

  static {
    describe(this, { protected: ['_cache_path'] });
  }
}
