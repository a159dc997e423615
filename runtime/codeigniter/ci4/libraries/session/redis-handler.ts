import {
  bool,
  current,
  describe,
  str,
  toInt,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { ini_get } from '../../../../php/library/index.js';
import { redisConnection, type RedisServer } from '../../../cache/redis-connection.js';
import { RedisSessionStore, parseRedisPath } from '../../../sessions/redis-store.js';
import { flags } from '../../../versions.js';
import { log_message } from '../../wiring/messages.js';
import { BaseSessionHandler, SessionException } from './handler.js';
import { sessionSettings } from './settings.js';

/** Keeps sessions in Redis, which also expires them. The save path is `tcp://host:port?auth=…&database=…&prefix=…`. */
export class RedisSessionHandler extends BaseSessionHandler {
  protected keyPrefix: Mixed = 'ci_session:';
  protected sessionExpiration: Mixed = 7200;
  #server!: RedisServer;
  #store?: RedisSessionStore;
  #stored?: string;

  override __construct(config: Mixed, ipAddress: Value): MaybePromise<void> {
    super.__construct(config, ipAddress);
    if (!this.savePath) throw SessionException.forEmptySavepath();
    const path = parseRedisPath(this.savePath);
    if (!path) throw SessionException.forInvalidSavePathFormat(this.savePath);
    this.#server = path.server;
    this.sessionExpiration = sessionSettings(config).expiration || toInt(ini_get('session.gc_maxlifetime'));
    this.keyPrefix =
      path.prefix ?? (flags().sessionRowPrefix ? `${this.keyPrefix}${this.cookieName}:` : this.keyPrefix);
    if (bool(this.matchIP)) this.keyPrefix += `${this.ipAddress}:`;
  }

  async open(_path: Value, _name: Value): Promise<boolean> {
    try {
      const store = new RedisSessionStore(await redisConnection(this.#server), this.keyPrefix, this.sessionExpiration);
      // The connection outlives the request, so nothing else would free the lock of one that failed.
      current().cleanups.unshift(() => store.unlock().catch(() => {}));
      this.#store = store;
      return true;
    } catch (error) {
      log_message(
        'error',
        `Session: Unable to connect to Redis with the configured settings: ${(error as Error).message}`,
      );
      return false;
    }
  }

  async read(id: Value): Promise<string | false> {
    if (!(await this.lockSession(id))) return false;
    return (this.#stored = await this.#store!.read(str(id))) ?? '';
  }

  async write(id: Value, data: Value): Promise<boolean> {
    if (!(await this.lockSession(id))) return false;
    if (data !== this.#stored || !(await this.#store!.touch(str(id))))
      await this.#store!.write(str(id), (this.#stored = str(data)));
    return true;
  }

  close(): Promise<boolean> {
    return this.releaseLock();
  }

  async destroy(id: Value): Promise<boolean> {
    await this.#store?.delete(str(id));
    return this.destroyCookie();
  }

  gc(_max_lifetime: Value): number {
    return 1;
  }

  protected override async lockSession(sessionID: Value): Promise<boolean> {
    return (this.lock = (await this.#store?.lock(str(sessionID))) ?? false);
  }

  protected override async releaseLock(): Promise<boolean> {
    await this.#store?.unlock();
    return super.releaseLock();
  }

  static {
    describe(this, { name: 'CodeIgniter\\Session\\Handlers\\RedisHandler' });
  }
}
