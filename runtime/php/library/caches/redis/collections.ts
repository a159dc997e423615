// Commands about hashes, lists and sets.
import { PhpArray, internalBase, toArray, type Value } from '../../../core.js';
import { listed, send, type Answer } from './connection.js';
import * as shapes from './shapes.js';
import { RedisStrings } from './strings.js';

export class RedisCollections extends RedisStrings {
  static override readonly [internalBase]: boolean = true;

  hMSet(key: Value, pairs: Value): Answer {
    return this[send]('HMSET', `k${'sv'.repeat(toArray(pairs).size)}`, [key, ...toArray(pairs).entries().flat()]);
  }

  hMGet(key: Value, keys: Value): Answer {
    const names = toArray(keys).values();
    return this[send]('HMGET', 'ks', [key, ...names], (reply, state) =>
      PhpArray.fromEntries(names.map((name, at) => [name, shapes.stored(reply[at], state)])),
    );
  }

  lRem(key: Value, value: Value, count: Value = 0): Answer {
    return this[send]('LREM', 'ksv', [key, count, value]);
  }

  #blocking(verb: string, args: Value[]): Answer {
    const all = listed(args);
    return this[send](verb, `${'k'.repeat(Math.max(0, all.length - 1))}s`, all, shapes.popped);
  }

  /** Takes the keys, and then how many seconds to wait. */
  blPop(...args: Value[]): Answer {
    return this.#blocking('BLPOP', args);
  }

  brPop(...args: Value[]): Answer {
    return this.#blocking('BRPOP', args);
  }

  sAddArray(key: Value, values: Value): Answer {
    return this[send]('SADD', 'kv', [key, ...toArray(values).values()]);
  }

  hGet(key: Value, field: Value): Answer {
    return this[send]('HGET', 'ks', [key, field], shapes.stored);
  }

  hVals(key: Value): Answer {
    return this[send]('HVALS', 'k', [key], shapes.stored);
  }

  lPop(key: Value): Answer {
    return this[send]('LPOP', 'k', [key], shapes.stored);
  }

  rPop(key: Value): Answer {
    return this[send]('RPOP', 'k', [key], shapes.stored);
  }

  lIndex(key: Value, index: Value): Answer {
    return this[send]('LINDEX', 'ks', [key, index], shapes.stored);
  }

  lGet(key: Value, index: Value): Answer {
    return this[send]('LINDEX', 'ks', [key, index], shapes.stored);
  }

  lRange(key: Value, start: Value, end: Value): Answer {
    return this[send]('LRANGE', 'kss', [key, start, end], shapes.stored);
  }

  rPopLPush(src: Value, dst: Value): Answer {
    return this[send]('RPOPLPUSH', 'kk', [src, dst], shapes.stored);
  }

  bRPopLPush(src: Value, dst: Value, timeout: Value): Answer {
    return this[send]('BRPOPLPUSH', 'kks', [src, dst, timeout], shapes.stored);
  }

  sMembers(key: Value): Answer {
    return this[send]('SMEMBERS', 'k', [key], shapes.stored);
  }

  sPop(key: Value, ...count: Value[]): Answer {
    return this[send]('SPOP', 'ks', [key, ...count], shapes.stored);
  }

  sRandMember(key: Value, ...count: Value[]): Answer {
    return this[send]('SRANDMEMBER', 'ks', [key, ...count], shapes.stored);
  }

  sInter(...keys: Value[]): Answer {
    return this[send]('SINTER', 'k', listed(keys), shapes.stored);
  }

  sUnion(...keys: Value[]): Answer {
    return this[send]('SUNION', 'k', listed(keys), shapes.stored);
  }

  sDiff(...keys: Value[]): Answer {
    return this[send]('SDIFF', 'k', listed(keys), shapes.stored);
  }

  hGetAll(key: Value): Answer {
    return this[send]('HGETALL', 'k', [key], shapes.fields);
  }

  hSetNx(key: Value, field: Value, value: Value): Answer {
    return this[send]('HSETNX', 'ksv', [key, field, value], shapes.truth);
  }

  hExists(key: Value, field: Value): Answer {
    return this[send]('HEXISTS', 'ks', [key, field], shapes.truth);
  }

  sIsMember(key: Value, member: Value): Answer {
    return this[send]('SISMEMBER', 'kv', [key, member], shapes.truth);
  }

  sContains(key: Value, member: Value): Answer {
    return this[send]('SISMEMBER', 'kv', [key, member], shapes.truth);
  }

  sMove(src: Value, dst: Value, member: Value): Answer {
    return this[send]('SMOVE', 'kkv', [src, dst, member], shapes.truth);
  }

  hIncrByFloat(key: Value, field: Value, by: Value): Answer {
    return this[send]('HINCRBYFLOAT', 'kss', [key, field, by], shapes.score);
  }

  hSet(key: Value, field: Value, value: Value): Answer {
    return this[send]('HSET', 'ksv', [key, field, value]);
  }

  hDel(key: Value, ...fields: Value[]): Answer {
    return this[send]('HDEL', 'ks', [key, ...fields]);
  }

  hLen(key: Value): Answer {
    return this[send]('HLEN', 'k', [key]);
  }

  hKeys(key: Value): Answer {
    return this[send]('HKEYS', 'k', [key]);
  }

  hStrLen(key: Value, field: Value): Answer {
    return this[send]('HSTRLEN', 'ks', [key, field]);
  }

  hIncrBy(key: Value, field: Value, by: Value): Answer {
    return this[send]('HINCRBY', 'kss', [key, field, by]);
  }

  lPush(key: Value, ...values: Value[]): Answer {
    return this[send]('LPUSH', 'kv', [key, ...values]);
  }

  rPush(key: Value, ...values: Value[]): Answer {
    return this[send]('RPUSH', 'kv', [key, ...values]);
  }

  lPushx(key: Value, value: Value): Answer {
    return this[send]('LPUSHX', 'kv', [key, value]);
  }

  rPushx(key: Value, value: Value): Answer {
    return this[send]('RPUSHX', 'kv', [key, value]);
  }

  lLen(key: Value): Answer {
    return this[send]('LLEN', 'k', [key]);
  }

  lSize(key: Value): Answer {
    return this[send]('LLEN', 'k', [key]);
  }

  lSet(key: Value, index: Value, value: Value): Answer {
    return this[send]('LSET', 'ksv', [key, index, value]);
  }

  lTrim(key: Value, start: Value, stop: Value): Answer {
    return this[send]('LTRIM', 'kss', [key, start, stop]);
  }

  lInsert(key: Value, position: Value, pivot: Value, value: Value): Answer {
    return this[send]('LINSERT', 'ksvv', [key, position, pivot, value]);
  }

  sAdd(key: Value, ...members: Value[]): Answer {
    return this[send]('SADD', 'kv', [key, ...members]);
  }

  sRem(key: Value, ...members: Value[]): Answer {
    return this[send]('SREM', 'kv', [key, ...members]);
  }

  sRemove(key: Value, ...members: Value[]): Answer {
    return this[send]('SREM', 'kv', [key, ...members]);
  }

  sCard(key: Value): Answer {
    return this[send]('SCARD', 'k', [key]);
  }

  sSize(key: Value): Answer {
    return this[send]('SCARD', 'k', [key]);
  }

  sInterStore(...keys: Value[]): Answer {
    return this[send]('SINTERSTORE', 'k', listed(keys));
  }

  sUnionStore(...keys: Value[]): Answer {
    return this[send]('SUNIONSTORE', 'k', listed(keys));
  }

  sDiffStore(...keys: Value[]): Answer {
    return this[send]('SDIFFSTORE', 'k', listed(keys));
  }

  pfCount(...keys: Value[]): Answer {
    return this[send]('PFCOUNT', 'k', listed(keys));
  }
}
