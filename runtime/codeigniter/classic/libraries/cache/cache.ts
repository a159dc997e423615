import {
  PhpArray,
  bool,
  constants,
  describe,
  isIncludable,
  peek,
  prop,
  str,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { flags } from '../../../versions.js';
import { CI_Driver_Library } from '../driver.js';
import { log_message } from '../services.js';

const DRIVERS = ['apc', 'dummy', 'file', 'memcached', 'redis', 'wincache'];

/** A cache that passes each call to its `adapter`, or to the `backup` where that is not supported. */
export class CI_Cache extends CI_Driver_Library {
  override valid_drivers: PhpArray = PhpArray.list(
    DRIVERS.map((name) => (flags().driversByShortName ? name : `cache_${name}`)),
  );
  _cache_path: Mixed = null;
  _adapter: string = 'dummy';
  _backup_driver: string = 'dummy';
  key_prefix: string = '';

  __construct(config: Value = []): void {
    // Development versions of 3.2 have one more driver, which is converted with the app.
    if (isIncludable(`${constants.BASEPATH}libraries/Cache/drivers/Cache_apcu.php`)) this.valid_drivers.push('apcu');
    this._adapter = peek(config, 'adapter') ?? this._adapter;
    this._backup_driver = peek(config, 'backup') ?? this._backup_driver;
    if (flags().driversByShortName) this.key_prefix = peek(config, 'key_prefix') ?? '';
    if (this.is_supported(this._adapter)) return;
    const fallback = this.is_supported(this._backup_driver) ? this._backup_driver : 'dummy';
    log_message(
      fallback === 'dummy' ? 'error' : 'debug',
      `Cache adapter "${this._adapter}" is unavailable, so "${fallback}" is used.`,
    );
    this._adapter = fallback;
  }

  #driver(): Mixed {
    return prop(this, this._adapter);
  }

  /** The value, or false. */
  get(id: Value): MaybePromise<Mixed> {
    return this.#driver().get(this.key_prefix + str(id));
  }

  /** Keeps a value for `ttl` seconds. */
  save(id: Value, data: Value, ttl: Value = 60, raw: Value = false): MaybePromise<boolean> {
    return this.#driver().save(this.key_prefix + str(id), data, ttl, raw);
  }

  delete(id: Value): MaybePromise<boolean> {
    return this.#driver().delete(this.key_prefix + str(id));
  }

  /** Adds to a number, and gives the new one. */
  increment(id: Value, offset: Value = 1): MaybePromise<Mixed> {
    return this.#driver().increment(this.key_prefix + str(id), offset);
  }

  /** Takes from a number, and gives the new one. */
  decrement(id: Value, offset: Value = 1): MaybePromise<Mixed> {
    return this.#driver().decrement(this.key_prefix + str(id), offset);
  }

  /** Removes everything. */
  clean(): MaybePromise<boolean> {
    return this.#driver().clean();
  }

  cache_info(type: Value = 'user'): MaybePromise<Mixed> {
    return this.#driver().cache_info(type);
  }

  /** When a value expires, or false. */
  get_metadata(id: Value): MaybePromise<Mixed> {
    return this.#driver().get_metadata(this.key_prefix + str(id));
  }

  is_supported(driver: Value): boolean {
    return bool(prop(this, driver).is_supported());
  }

  static {
    describe(this, { protected: ['_cache_path', '_adapter', '_backup_driver'] });
  }
}
