// Commands about the server, about keys, and about plain values.
import { internalBase, isArray, str, toArray, toInt, type Value } from '../../../core.js';
import { RedisConnection, listed, send, type Answer } from './connection.js';
import * as shapes from './shapes.js';

const TYPES = ['none', 'string', 'set', 'list', 'zset', 'hash', 'stream'];

/** `['nx', 'ex' => 10]`, or a number of seconds. */
function setOptions(options: Value): Value[] {
  if (!isArray(options)) return options == null ? [] : ['EX', toInt(options)];
  return toArray(options)
    .entries()
    .flatMap(([name, value]) => (typeof name === 'number' ? [value] : [name, toInt(value)]));
}

export class RedisStrings extends RedisConnection {
  static override readonly [internalBase]: boolean = true;

  /** Stores a value. `opts` is a lifetime in seconds, or options such as `['nx', 'ex' => 10]`. */
  set(key: Value, value: Value, opts: Value = null): Answer {
    return this[send]('SET', 'kvs', [key, value, ...setOptions(opts)], shapes.truth);
  }

  mset(pairs: Value): Answer {
    return this[send]('MSET', 'kv'.repeat(toArray(pairs).size), toArray(pairs).entries().flat());
  }

  msetnx(pairs: Value): Answer {
    return this[send]('MSETNX', 'kv'.repeat(toArray(pairs).size), toArray(pairs).entries().flat(), shapes.truth);
  }

  incr(key: Value, by: Value = 1): Answer {
    return this[send]('INCRBY', 'ks', [key, by]);
  }

  decr(key: Value, by: Value = 1): Answer {
    return this[send]('DECRBY', 'ks', [key, by]);
  }

  setBit(key: Value, offset: Value, value: Value): Answer {
    return this[send]('SETBIT', 'ks', [key, offset, toInt(value)]);
  }

  type(key: Value): Answer {
    return this[send]('TYPE', 'k', [key], (_, { lastStatus }) => Math.max(0, TYPES.indexOf(lastStatus)));
  }

  flushDb(async: Value = false): Answer {
    return this[send]('FLUSHDB', 's', str(async) ? ['ASYNC'] : []);
  }

  flushAll(async: Value = false): Answer {
    return this[send]('FLUSHALL', 's', str(async) ? ['ASYNC'] : []);
  }

  get(key: Value): Answer {
    return this[send]('GET', 'k', [key], shapes.stored);
  }

  getSet(key: Value, value: Value): Answer {
    return this[send]('GETSET', 'kv', [key, value], shapes.stored);
  }

  mget(...keys: Value[]): Answer {
    return this[send]('MGET', 'k', listed(keys), shapes.stored);
  }

  getMultiple(...keys: Value[]): Answer {
    return this[send]('MGET', 'k', listed(keys), shapes.stored);
  }

  setnx(key: Value, value: Value): Answer {
    return this[send]('SETNX', 'kv', [key, value], shapes.truth);
  }

  expire(key: Value, timeout: Value): Answer {
    return this[send]('EXPIRE', 'ks', [key, timeout], shapes.truth);
  }

  setTimeout(key: Value, timeout: Value): Answer {
    return this[send]('EXPIRE', 'ks', [key, timeout], shapes.truth);
  }

  expireAt(key: Value, timestamp: Value): Answer {
    return this[send]('EXPIREAT', 'ks', [key, timestamp], shapes.truth);
  }

  pexpire(key: Value, timeout: Value): Answer {
    return this[send]('PEXPIRE', 'ks', [key, timeout], shapes.truth);
  }

  pexpireAt(key: Value, timestamp: Value): Answer {
    return this[send]('PEXPIREAT', 'ks', [key, timestamp], shapes.truth);
  }

  persist(key: Value): Answer {
    return this[send]('PERSIST', 'k', [key], shapes.truth);
  }

  renameNx(key: Value, newkey: Value): Answer {
    return this[send]('RENAMENX', 'kk', [key, newkey], shapes.truth);
  }

  move(key: Value, dbindex: Value): Answer {
    return this[send]('MOVE', 'ks', [key, dbindex], shapes.truth);
  }

  incrByFloat(key: Value, by: Value): Answer {
    return this[send]('INCRBYFLOAT', 'ks', [key, by], shapes.score);
  }

  info(...section: Value[]): Answer {
    return this[send]('INFO', 's', [...section], shapes.report);
  }

  setex(key: Value, expire: Value, value: Value): Answer {
    return this[send]('SETEX', 'ksv', [key, expire, value]);
  }

  psetex(key: Value, expire: Value, value: Value): Answer {
    return this[send]('PSETEX', 'ksv', [key, expire, value]);
  }

  incrBy(key: Value, by: Value): Answer {
    return this[send]('INCRBY', 'ks', [key, by]);
  }

  decrBy(key: Value, by: Value): Answer {
    return this[send]('DECRBY', 'ks', [key, by]);
  }

  append(key: Value, value: Value): Answer {
    return this[send]('APPEND', 'kv', [key, value]);
  }

  strlen(key: Value): Answer {
    return this[send]('STRLEN', 'k', [key]);
  }

  getRange(key: Value, start: Value, end: Value): Answer {
    return this[send]('GETRANGE', 'kss', [key, start, end]);
  }

  setRange(key: Value, offset: Value, text: Value): Answer {
    return this[send]('SETRANGE', 'kss', [key, offset, text]);
  }

  getBit(key: Value, offset: Value): Answer {
    return this[send]('GETBIT', 'ks', [key, offset]);
  }

  bitCount(key: Value, ...range: Value[]): Answer {
    return this[send]('BITCOUNT', 'ks', [key, ...range]);
  }

  del(...keys: Value[]): Answer {
    return this[send]('DEL', 'k', listed(keys));
  }

  delete(...keys: Value[]): Answer {
    return this[send]('DEL', 'k', listed(keys));
  }

  unlink(...keys: Value[]): Answer {
    return this[send]('UNLINK', 'k', listed(keys));
  }

  exists(...keys: Value[]): Answer {
    return this[send]('EXISTS', 'k', listed(keys));
  }

  ttl(key: Value): Answer {
    return this[send]('TTL', 'k', [key]);
  }

  pttl(key: Value): Answer {
    return this[send]('PTTL', 'k', [key]);
  }

  keys(pattern: Value): Answer {
    return this[send]('KEYS', 'k', [pattern]);
  }

  rename(key: Value, newkey: Value): Answer {
    return this[send]('RENAME', 'kk', [key, newkey]);
  }

  randomKey(): Answer {
    return this[send]('RANDOMKEY', '', []);
  }

  dump(key: Value): Answer {
    return this[send]('DUMP', 'k', [key]);
  }

  watch(...keys: Value[]): Answer {
    return this[send]('WATCH', 'k', listed(keys));
  }

  unwatch(): Answer {
    return this[send]('UNWATCH', '', []);
  }

  ping(...message: Value[]): Answer {
    return this[send]('PING', 's', [...message]);
  }

  echo(message: Value): Answer {
    return this[send]('ECHO', 's', [message]);
  }

  dbSize(): Answer {
    return this[send]('DBSIZE', '', []);
  }

  time(): Answer {
    return this[send]('TIME', '', []);
  }

  save(): Answer {
    return this[send]('SAVE', '', []);
  }

  bgSave(): Answer {
    return this[send]('BGSAVE', '', []);
  }

  lastSave(): Answer {
    return this[send]('LASTSAVE', '', []);
  }

  publish(channel: Value, value: Value): Answer {
    return this[send]('PUBLISH', 'kv', [channel, value]);
  }

  script(...args: Value[]): Answer {
    return this[send]('SCRIPT', 's', [...args]);
  }
}
