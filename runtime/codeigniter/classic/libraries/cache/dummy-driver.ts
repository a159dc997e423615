import type { Value } from '../../../../php/core.js';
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
