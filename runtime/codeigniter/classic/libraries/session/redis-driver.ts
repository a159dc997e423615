import { current, describe, str, toInt, type Mixed, type Value } from '../../../../php/core.js';
import { SessionHandlerInterface } from '../../../../php/library/index.js';
import { redisConnection } from '../../../cache/redis-connection.js';
import { RedisSessionStore, parseRedisPath } from '../../../sessions/redis-store.js';
import { log_message } from '../services.js';
import { CI_Session_driver, CI_Session_driver_interface, matchedAddress } from './driver.js';

/** Keeps sessions in Redis, which also expires them. `sess_save_path` is `tcp://host:port?auth=…&database=…&prefix=…`. */
export class CI_Session_redis_driver extends CI_Session_driver {
  _key_prefix: string = 'ci_session:';
  #store?: RedisSessionStore;
  #stored?: string;

  async open(_save_path: Value, _name: Value): Promise<Mixed> {
    const { server, prefix = this._key_prefix } = parseRedisPath(str(this._config.get('save_path'))) ?? {};
    const address = matchedAddress(this._config);
    try {
      if (!server) throw new Error('no save path is configured');
      const keys = address === undefined ? prefix : `${prefix}${address}:`;
      const store = new RedisSessionStore(await redisConnection(server), keys, toInt(this._config.get('expiration')));
      // The connection outlives the request, so nothing else would free the lock of one that failed.
      current().cleanups.unshift(() => store.unlock().catch(() => {}));
      this.#store = store;
      return this._success;
    } catch (error) {
      return this.#failed(error);
    }
  }

  #failed(error: unknown): Mixed {
    log_message('error', `Session: Unable to use Redis: ${(error as Error).message}`);
    return this._failure;
  }

  async #locked(id: Value, work: (store: RedisSessionStore) => Promise<Mixed>): Promise<Mixed> {
    try {
      if (!(await this._get_lock(id))) throw new Error('the session could not be locked');
      return (await work(this.#store!)) ?? this._success;
    } catch (error) {
      return this.#failed(error);
    }
  }

  read(session_id: Value): Promise<Mixed> {
    return this.#locked(session_id, async (store) => (this.#stored = await store.read(str(session_id))) ?? '');
  }

  write(session_id: Value, session_data: Value): Promise<Mixed> {
    const [id, data] = [str(session_id), str(session_data)];
    return this.#locked(id, async (store) => {
      if (data !== this.#stored || !(await store.touch(id))) await store.write(id, (this.#stored = data));
    });
  }

  destroy(session_id: Value): Promise<Mixed> {
    this._cookie_destroy();
    return this.#locked(session_id, (store) => store.delete(str(session_id)));
  }

  close(): Promise<Mixed> {
    return this._release_lock().then(
      () => this._success,
      (error: unknown) => this.#failed(error),
    );
  }

  gc(_maxlifetime: Value): Mixed {
    return this._success;
  }

  async validateId(id: Value): Promise<boolean> {
    return (await this.#store?.exists(str(id))) ?? false;
  }

  override async _get_lock(session_id: Value): Promise<boolean> {
    return (this._lock = (await this.#store?.lock(str(session_id))) ?? false);
  }

  override async _release_lock(): Promise<boolean> {
    await this.#store?.unlock();
    return super._release_lock();
  }

  static {
    describe(this, { implements: [SessionHandlerInterface, CI_Session_driver_interface] });
  }
}
