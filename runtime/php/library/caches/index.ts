export * from './apcu/functions.js';
export {
  APCIterator,
  APCUIterator,
  APC_ITER_ALL,
  APC_ITER_ATIME,
  APC_ITER_CTIME,
  APC_ITER_DTIME,
  APC_ITER_KEY,
  APC_ITER_MEM_SIZE,
  APC_ITER_MTIME,
  APC_ITER_NONE,
  APC_ITER_NUM_HITS,
  APC_ITER_REFCOUNT,
  APC_ITER_TTL,
  APC_ITER_TYPE,
  APC_ITER_VALUE,
  APC_LIST_ACTIVE,
  APC_LIST_DELETED,
} from './apcu/iterator.js';
export * from './memcached/memcache-functions.js';
export * from './memcached/memcache.js';
export * from './memcached/memcached.js';
export { RedisException } from './redis/link.js';
export { Redis } from './redis/redis.js';
export * from './wincache.js';
