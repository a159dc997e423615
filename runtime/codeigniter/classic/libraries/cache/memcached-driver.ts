import {
  PhpArray,
  arr,
  create,
  describe,
  isArray,
  peek,
  toArray,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { Memcache, Memcached, extension_loaded, time } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { loadSectionAtOnce } from '../../core/at-once.js';
import { CI_Driver } from '../driver.js';
import { get_instance } from '../services.js';
import { stampedMetadata } from './memory-drivers.js';

/** Keeps values on the servers of config/memcached.php, in the form that a PHP server reads. */
export class CI_Cache_memcached extends CI_Driver {
  _memcached: Mixed = null;
  _config: PhpArray = arr({ default: arr({ host: '127.0.0.1', port: 11211, weight: 1 }) });

  __construct(): void {
    if (loadSectionAtOnce('memcached')) this._config = toArray(get_instance().config.item('memcached'));
    if (!CI_Cache_memcached.prototype.is_supported.call(this)) return;
    const isNewer = extension_loaded('memcached');
    this._memcached = isNewer ? create(Memcached) : create(Memcache);
    for (const server of this._config.values()) {
      const [host, port] = [peek(server, 'hostname') ?? '127.0.0.1', peek(server, 'port') ?? 11211];
      this._memcached.addServer(host, port, ...(isNewer ? [] : [true]), peek(server, 'weight') ?? 1);
    }
  }

  /** Without an extension this fails as `new Memcached` does. */
  #client(): Mixed {
    return this._memcached ?? create(Memcached);
  }

  async get(id: Value): Promise<Mixed> {
    const stored = await this.#client().get(id);
    return isArray(stored) ? peek(stored, 0) : flags().driversByShortName && stored;
  }

  save(id: Value, data: Value, ttl: Value = 60, raw: Value = false): Promise<boolean> {
    const [client, stored] = [this.#client(), raw === true ? data : arr([data, time(), ttl])];
    return client instanceof Memcache ? client.set(id, stored, 0, ttl) : client.set(id, stored, ttl);
  }

  delete(id: Value): Promise<boolean> {
    return this.#client().delete(id);
  }

  async #started(id: Value, counted: Mixed, first: Value): Promise<Mixed> {
    if (counted !== false || !flags().memcachedStartsCounters) return counted;
    return (await this.#client().add(id, first)) && first;
  }

  async increment(id: Value, offset: Value = 1): Promise<Mixed> {
    return this.#started(id, await this.#client().increment(id, offset), offset);
  }

  async decrement(id: Value, offset: Value = 1): Promise<Mixed> {
    return this.#started(id, await this.#client().decrement(id, offset), 0);
  }

  clean(): Promise<boolean> {
    return this.#client().flush();
  }

  cache_info(_type: Value = null): Promise<Mixed> {
    return this.#client().getStats();
  }

  async get_metadata(id: Value): Promise<PhpArray | false> {
    return stampedMetadata(await this.#client().get(id));
  }

  /** 2.x does not take the older extension. */
  is_supported(): boolean {
    return extension_loaded('memcached') || (flags().driversByShortName && extension_loaded('memcache'));
  }

  static {
    describe(this, { protected: ['_memcached', '_config'] });
  }
}
