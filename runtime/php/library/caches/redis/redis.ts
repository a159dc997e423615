import { bool, describeFunction, isArray, str, toArray, toInt, wholeNumber } from '../../../core.js';
import type { Mixed, Ref, Value } from '../../../core.js';
import { RedisCollections } from './collections.js';
import { send, type Answer } from './connection.js';
import type { Shape } from './link.js';
import * as shapes from './shapes.js';

/** The phpredis client. Streams, subscriptions and geography are reached through `rawCommand`, if at all. */
export class Redis extends RedisCollections {
  /** Takes pairs of a score and a member, after a list of options if there is one. */
  zAdd(key: Value, ...args: Value[]): Answer {
    const [options, pairs] = isArray(args[0]) ? [toArray(args[0]).values(), args.slice(1)] : [[], args];
    return this[send]('ZADD', `k${'s'.repeat(options.length)}${'sv'.repeat(pairs.length)}`, [
      key,
      ...options,
      ...pairs,
    ]);
  }

  #range(verb: string, bounds: Value[], options: Value): Answer {
    const [given, limit] = [toArray(options), toArray(toArray(options).get('limit')).values()];
    const withScores = bool(isArray(options) ? given.get('withscores') : options);
    const more = [...(withScores ? ['WITHSCORES'] : []), ...(limit.length ? ['LIMIT', ...limit] : [])];
    return this[send](verb, 'ks', [...bounds, ...more], withScores ? shapes.scored : shapes.stored);
  }

  zRange(key: Value, start: Value, end: Value, options: Value = null): Answer {
    return this.#range('ZRANGE', [key, start, end], options);
  }

  zRevRange(key: Value, start: Value, end: Value, options: Value = null): Answer {
    return this.#range('ZREVRANGE', [key, start, end], options);
  }

  zRangeByScore(key: Value, start: Value, end: Value, options: Value = null): Answer {
    return this.#range('ZRANGEBYSCORE', [key, start, end], options);
  }

  zRevRangeByScore(key: Value, start: Value, end: Value, options: Value = null): Answer {
    return this.#range('ZREVRANGEBYSCORE', [key, start, end], options);
  }

  zScore(key: Value, member: Value): Answer {
    return this[send]('ZSCORE', 'kv', [key, member], shapes.score);
  }

  zIncrBy(key: Value, by: Value, member: Value): Answer {
    return this[send]('ZINCRBY', 'ksv', [key, by, member], shapes.score);
  }

  zPopMin(key: Value, ...count: Value[]): Answer {
    return this[send]('ZPOPMIN', 'ks', [key, ...count], shapes.scored);
  }

  zPopMax(key: Value, ...count: Value[]): Answer {
    return this[send]('ZPOPMAX', 'ks', [key, ...count], shapes.scored);
  }

  zRem(key: Value, ...members: Value[]): Answer {
    return this[send]('ZREM', 'kv', [key, ...members]);
  }

  zDelete(key: Value, ...members: Value[]): Answer {
    return this[send]('ZREM', 'kv', [key, ...members]);
  }

  zCard(key: Value): Answer {
    return this[send]('ZCARD', 'k', [key]);
  }

  zSize(key: Value): Answer {
    return this[send]('ZCARD', 'k', [key]);
  }

  zCount(key: Value, min: Value, max: Value): Answer {
    return this[send]('ZCOUNT', 'kss', [key, min, max]);
  }

  zRank(key: Value, member: Value): Answer {
    return this[send]('ZRANK', 'kv', [key, member]);
  }

  zRevRank(key: Value, member: Value): Answer {
    return this[send]('ZREVRANK', 'kv', [key, member]);
  }

  zRemRangeByScore(key: Value, min: Value, max: Value): Answer {
    return this[send]('ZREMRANGEBYSCORE', 'kss', [key, min, max]);
  }

  zRemRangeByRank(key: Value, start: Value, end: Value): Answer {
    return this[send]('ZREMRANGEBYRANK', 'kss', [key, start, end]);
  }

  /** One step, or false once `cursor` has come back to 0. It starts as null. */
  async #scan(verb: string, key: Value[], cursor: Ref, pattern: Value, count: Value, shape: Shape): Promise<Mixed> {
    const filters = [...(str(pattern) ? ['MATCH', pattern] : []), ...(toInt(count) ? ['COUNT', count] : [])];
    const step: Shape = ([next, items], state) => {
      cursor.value = wholeNumber(next);
      return shape(items, state);
    };
    while (cursor.value !== 0) {
      const found = await this[send](verb, key.length ? 'ks' : 's', [...key, cursor.value ?? 0, ...filters], step);
      if (found.size !== 0 || !cursor.value || !this.getOption(Redis.OPT_SCAN)) return found;
    }
    return false;
  }

  scan(iterator: Ref, pattern: Value = null, count: Value = 0): Promise<Mixed> {
    return this.#scan('SCAN', [], iterator, pattern, count, shapes.plain);
  }

  hScan(key: Value, iterator: Ref, pattern: Value = null, count: Value = 0): Promise<Mixed> {
    return this.#scan('HSCAN', [key], iterator, pattern, count, shapes.fields);
  }

  sScan(key: Value, iterator: Ref, pattern: Value = null, count: Value = 0): Promise<Mixed> {
    return this.#scan('SSCAN', [key], iterator, pattern, count, shapes.stored);
  }

  zScan(key: Value, iterator: Ref, pattern: Value = null, count: Value = 0): Promise<Mixed> {
    return this.#scan('ZSCAN', [key], iterator, pattern, count, shapes.scored);
  }

  static {
    const { scan, hScan, sScan, zScan } = this.prototype;
    const iterator = { name: 'iterator', byRef: true };
    describeFunction(scan, { parameters: [iterator] });
    for (const method of [hScan, sScan, zScan]) describeFunction(method, { parameters: [{ name: 'key' }, iterator] });
  }
}
