import type { Redis } from 'ioredis';
import {
  PhpArray,
  Resource,
  arr,
  bool,
  describe,
  float,
  fromBytes,
  int,
  isArray,
  isObject,
  neg,
  peekProp,
  raise,
  str,
  toBytes,
  toInt,
  wholeNumber,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { gettype, serialize, time, unserialize } from '../../../../php/library/index.js';
import { redisConnection } from '../../../cache/redis-connection.js';
import { CriticalError } from '../../exceptions/framework.js';
import { merged } from '../../wiring/reading.js';
import { BaseCacheHandler } from './handler.js';

const READERS = new Map<string, (stored: string) => Mixed>([
  ['array', unserialize],
  ['object', unserialize],
  ['boolean', bool],
  ['integer', int],
  ['double', float],
  ['string', str],
]);

/** Keeps each value in a Redis hash with its type, as a PHP server does. */
export class RedisCacheHandler extends BaseCacheHandler {
  protected config: PhpArray = arr({ host: '127.0.0.1', password: null, port: 6379, timeout: 0, database: 0 });
  #redis!: Redis;

  __construct(config: Mixed): void {
    [this.prefix, this.config] = [str(config.prefix), merged(this.config, peekProp(config, 'redis'))];
  }

  override async initialize(): Promise<void> {
    const [port, database, timeout] = ['port', 'database', 'timeout'].map((name) => float(this.config.get(name)));
    try {
      this.#redis = await redisConnection({
        host: str(this.config.get('host')),
        password: str(this.config.get('password')) || undefined,
        port,
        database,
        timeout,
      });
    } catch (error) {
      raise(CriticalError, `Cache: RedisException occurred with message (${(error as Error).message}).`);
    }
  }

  #id(key: Value): string {
    return RedisCacheHandler.validateKey(key, this.prefix);
  }

  async get(key: Value): Promise<Mixed> {
    const [type, value] = await this.#redis.hmgetBuffer(this.#id(key), '__ci_type', '__ci_value');
    return (value && READERS.get(String(type))?.(fromBytes(value))) ?? null;
  }

  async save(key: Value, value: Value, ttl: Value = 60): Promise<boolean> {
    if (value instanceof Resource) return false;
    const stored = isArray(value) || isObject(value) ? serialize(value) : str(value);
    const commands = this.#redis
      .multi()
      .hset(this.#id(key), '__ci_type', gettype(value), '__ci_value', toBytes(stored));
    const replies = await (toInt(ttl) ? commands.expire(this.#id(key), toInt(ttl)) : commands).exec();
    return replies?.every(([error]) => !error) ?? false;
  }

  async delete(key: Value): Promise<boolean> {
    return (await this.#redis.del(this.#id(key))) === 1;
  }

  async deleteMatching(pattern: Value): Promise<number> {
    let deleted = 0;
    for await (const keys of this.#redis.scanStream({ match: this.#id(pattern) }))
      if (keys.length) deleted += await this.#redis.del(keys);
    return deleted;
  }

  increment(key: Value, offset: Value = 1): Promise<number> {
    return this.#redis.hincrby(this.#id(key), '__ci_value', toInt(offset));
  }

  decrement(key: Value, offset: Value = 1): Promise<number> {
    return this.increment(key, neg(offset));
  }

  async clean(): Promise<boolean> {
    return (await this.#redis.flushdb()) === 'OK';
  }

  async getCacheInfo(): Promise<PhpArray> {
    const lines = (await this.#redis.info()).matchAll(/^(\w+):(.*?)\r?$/gm);
    return PhpArray.fromEntries([...lines].map(([, name, value]) => [name, wholeNumber(value) ?? value]));
  }

  async getMetaData(key: Value): Promise<PhpArray | null> {
    const [data, left] = await Promise.all([this.get(key), this.#redis.ttl(this.#id(key))]);
    return data === null ? null : arr({ expire: left > 0 ? time() + left : null, mtime: time(), data });
  }

  override ping(): Promise<boolean> {
    return this.#redis.ping().then(bool, () => false);
  }

  override reconnect(): Promise<boolean> {
    return this.initialize().then(
      () => true,
      () => false,
    );
  }

  static {
    describe(this, { name: 'CodeIgniter\\Cache\\Handlers\\RedisHandler' });
  }
}

export class PredisCacheHandler extends RedisCacheHandler {
  static {
    describe(this, { name: 'CodeIgniter\\Cache\\Handlers\\PredisHandler' });
  }
}
