import type { Redis } from 'ioredis';
import {
  PhpArray,
  RuntimeException,
  arr,
  float,
  fromBytes,
  isArray,
  isObject,
  peek,
  raise,
} from '../../../../php/core.js';
import { str, toBytes, toInt, wholeNumber, type Mixed, type Value } from '../../../../php/core.js';
import { serialize, time, unserialize } from '../../../../php/library/index.js';
import { loadSectionAtOnce } from '../../core/at-once.js';
import { redisConnection, type RedisServer } from '../../../cache/redis-connection.js';
import { CI_Driver } from '../driver.js';
import { get_instance } from '../services.js';

/** The set of the keys whose values are serialized. */
const SERIALIZED = '_ci_redis_serialized';

export class CI_Cache_redis extends CI_Driver {
  #server: RedisServer = { host: '127.0.0.1' };

  __construct(): void {
    const { config } = get_instance();
    const settings = loadSectionAtOnce('redis') ? config.item('redis') : null;
    const setting = (name: string): Mixed => peek(settings, name) ?? undefined;
    this.#server = {
      host: setting(setting('socket_type') === 'unix' ? 'socket' : 'host') ?? '127.0.0.1',
      port: toInt(setting('port')),
      password: setting('password'),
      database: toInt(setting('database')),
      timeout: float(setting('timeout')),
    };
  }

  #redis(): Promise<Redis> {
    return redisConnection(this.#server).catch((error: Error) =>
      raise(RuntimeException, `Redis is unavailable: ${error.message}`),
    );
  }

  async get(key: Value): Promise<Mixed> {
    const redis = await this.#redis();
    const [value, isSerialized] = await Promise.all([redis.getBuffer(str(key)), redis.sismember(SERIALIZED, str(key))]);
    if (!value) return false;
    return isSerialized ? unserialize(fromBytes(value)) : fromBytes(value);
  }

  async save(id: Value, data: Value, ttl: Value = 60, _raw: Value = false): Promise<boolean> {
    const compound = isArray(data) || isObject(data);
    const [key, bytes] = [str(id), toBytes(compound ? serialize(data) : str(data))];
    const change = (await this.#redis()).multi()[compound ? 'sadd' : 'srem'](SERIALIZED, key);
    await (toInt(ttl) > 0 ? change.set(key, bytes, 'EX', toInt(ttl)) : change.set(key, bytes)).exec();
    return true;
  }

  async delete(key: Value): Promise<boolean> {
    const redis = await this.#redis();
    const [removed] = await Promise.all([redis.del(str(key)), redis.srem(SERIALIZED, str(key))]);
    return removed === 1;
  }

  async increment(id: Value, offset: Value = 1): Promise<number | false> {
    return (await this.#redis()).incrby(str(id), toInt(offset)).catch(() => false);
  }

  decrement(id: Value, offset: Value = 1): Promise<number | false> {
    return this.increment(id, -toInt(offset));
  }

  async clean(): Promise<boolean> {
    return (await (await this.#redis()).flushdb()) === 'OK';
  }

  async cache_info(_type: Value = null): Promise<PhpArray> {
    const lines = (await (await this.#redis()).info()).matchAll(/^(\w+):(.*?)\r?$/gm);
    return PhpArray.fromEntries([...lines].map(([, name, value]) => [name, wholeNumber(value) ?? value]));
  }

  async get_metadata(key: Value): Promise<PhpArray | false> {
    const data = await this.get(key);
    return data !== false && arr({ expire: time() + (await (await this.#redis()).ttl(str(key))), data });
  }

  is_supported(): boolean {
    return true;
  }
}
