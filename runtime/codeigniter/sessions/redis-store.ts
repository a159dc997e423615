import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Redis } from 'ioredis';
import { fromBytes, toBytes } from '../../php/core.js';
import type { RedisServer } from '../cache/redis-connection.js';

const LOCK_SECONDS = 300;
const LONGEST_WAIT_MS = 30_000;
const RELEASE_IF_OURS = "if redis.call('get', KEYS[1]) == ARGV[1] then return redis.call('del', KEYS[1]) end return 0";

/** Reads `tcp://host:6379?auth=secret&database=2&prefix=app:`. */
export function parseRedisPath(savePath: string): { server: RedisServer; prefix?: string } | undefined {
  const [, host, port, query = ''] =
    /^(?:tcp:\/\/|unix:\/\/)?((?:tls:\/\/)?[^:?]+)(?::(\d+))?[^?]*(\?.+)?/.exec(savePath) ?? [];
  const option = (name: string): string | undefined => new RegExp(`[?&]${name}=([^\\s&]+)`).exec(query)?.[1];
  const [database, timeout] = ['database', 'timeout'].map((name) => Number(option(name)) || undefined);
  const login = { username: option('auth\\[user\\]'), password: option('auth(?:\\[pass\\])?') };
  return host
    ? { server: { host, port: Number(port) || undefined, ...login, database, timeout }, prefix: option('prefix') }
    : undefined;
}

/** One request's hold on a session in Redis. The keys and the lock are CodeIgniter's, so a PHP server can share them. */
export class RedisSessionStore {
  #lock?: { key: string; token: string };

  constructor(
    readonly redis: Redis,
    readonly prefix: string,
    /** In seconds. */
    readonly lifetime: number,
  ) {}

  /** Waits for the session's lock, after giving up any other. False if it stayed taken for 30 seconds. */
  async lock(id: string): Promise<boolean> {
    const key = `${this.prefix}${id}:lock`;
    if (this.#lock?.key === key) return true;
    await this.unlock();
    const token = randomBytes(8).toString('hex');
    const deadline = Date.now() + LONGEST_WAIT_MS;
    for (
      let pause = 2;
      !(await this.redis.set(key, token, 'EX', LOCK_SECONDS, 'NX'));
      pause = Math.min(pause * 2, 50)
    ) {
      if (Date.now() > deadline) return false;
      // A lock that would never expire is a leftover.
      if ((await this.redis.ttl(key)) === -1) await this.redis.del(key);
      else await sleep(pause * (0.5 + Math.random()));
    }
    this.#lock = { key, token };
    return true;
  }

  async unlock(): Promise<void> {
    const held = this.#lock;
    this.#lock = undefined;
    if (held) await this.redis.eval(RELEASE_IF_OURS, 1, held.key, held.token);
  }

  async exists(id: string): Promise<boolean> {
    return (await this.redis.exists(this.prefix + id)) > 0;
  }

  async read(id: string): Promise<string | undefined> {
    const data = await this.redis.getBuffer(this.prefix + id);
    return data ? fromBytes(data) : undefined;
  }

  async write(id: string, data: string): Promise<void> {
    await this.redis.set(this.prefix + id, toBytes(data), 'EX', this.lifetime);
  }

  /** Starts the lifetime again. False if there is no such session. */
  async touch(id: string): Promise<boolean> {
    return (await this.redis.expire(this.prefix + id, this.lifetime)) > 0;
  }

  async delete(id: string): Promise<void> {
    await this.redis.del(this.prefix + id);
  }
}
