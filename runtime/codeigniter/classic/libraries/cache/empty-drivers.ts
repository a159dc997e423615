import { RuntimeException, className, internalBase, raise, type Value } from '../../../../php/core.js';
import { CI_Driver } from '../driver.js';

/** Keeps nothing, and says that all went well. */
export class CI_Cache_dummy extends CI_Driver {
  get(_id: Value): false {
    return false;
  }

  save(_id: Value, _data: Value, _ttl: Value = 60, _raw: Value = false): boolean {
    return true;
  }

  delete(_id: Value): boolean {
    return true;
  }

  increment(_id: Value, _offset: Value = 1): boolean {
    return true;
  }

  decrement(_id: Value, _offset: Value = 1): boolean {
    return true;
  }

  clean(): boolean {
    return true;
  }

  cache_info(_type: Value = null): false {
    return false;
  }

  get_metadata(_id: Value): false {
    return false;
  }

  is_supported(): boolean {
    return true;
  }
}

/** A driver whose PHP extension has no counterpart here. The cache falls back from it, and using it directly fails. */
class UnsupportedDriver extends CI_Driver {
  static readonly [internalBase]: boolean = true;

  is_supported(): boolean {
    return false;
  }

  get(..._args: Value[]): never {
    return raise(RuntimeException, `${className(this)} is not supported. Use the file or redis cache.`);
  }

  save(...args: Value[]): never {
    return this.get(...args);
  }

  delete(...args: Value[]): never {
    return this.get(...args);
  }

  increment(...args: Value[]): never {
    return this.get(...args);
  }

  decrement(...args: Value[]): never {
    return this.get(...args);
  }

  clean(): never {
    return this.get();
  }

  cache_info(...args: Value[]): never {
    return this.get(...args);
  }

  get_metadata(...args: Value[]): never {
    return this.get(...args);
  }
}

export class CI_Cache_apc extends UnsupportedDriver {}
export class CI_Cache_memcached extends UnsupportedDriver {}
export class CI_Cache_wincache extends UnsupportedDriver {}
