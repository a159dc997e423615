// `Memcache`'s methods as functions.
import { wrongType, type Mixed, type Ref, type Value } from '../../../core.js';
import { need } from '../../system/optional.js';
import { Memcache, MemcachePool } from './memcache.js';

function forward(caller: string, memcache: Value, method: keyof MemcachePool & string, args: Value[]): Mixed {
  need(caller);
  if (!(memcache instanceof MemcachePool)) return wrongType(caller, 1, 'memcache', 'MemcachePool', memcache);
  return Reflect.apply(memcache[method], memcache, args);
}

export async function memcache_connect(host: Value, port: Value = null, timeout: Value = 1): Promise<Memcache | false> {
  need('memcache_connect');
  const memcache = new Memcache();
  return (await memcache.connect(host, port, timeout)) && memcache;
}

export function memcache_pconnect(host: Value, port: Value = null, timeout: Value = 1): Promise<Memcache | false> {
  need('memcache_pconnect');
  return memcache_connect(host, port, timeout);
}

export function memcache_get(memcache: Value, key: Value, flags?: Ref, cas?: Ref): Promise<Mixed> {
  return forward('memcache_get', memcache, 'get', [key, flags, cas]);
}

/** Only a debugging build of PHP has anything to turn on. */
export function memcache_debug(_on_off: Value): boolean {
  need('memcache_debug');
  return false;
}

export function memcache_add_server(memcache: Value, ...args: Value[]): boolean {
  return forward('memcache_add_server', memcache, 'addServer', args);
}

export function memcache_set_server_params(memcache: Value, ...args: Value[]): boolean {
  return forward('memcache_set_server_params', memcache, 'setServerParams', args);
}

export function memcache_set_failure_callback(memcache: Value, ...args: Value[]): boolean {
  return forward('memcache_set_failure_callback', memcache, 'setFailureCallback', args);
}

export function memcache_get_server_status(memcache: Value, ...args: Value[]): number | false {
  return forward('memcache_get_server_status', memcache, 'getServerStatus', args);
}

export function memcache_set_compress_threshold(memcache: Value, ...args: Value[]): boolean {
  return forward('memcache_set_compress_threshold', memcache, 'setCompressThreshold', args);
}

export function memcache_close(memcache: Value, ...args: Value[]): boolean {
  return forward('memcache_close', memcache, 'close', args);
}

export function memcache_get_version(memcache: Value, ...args: Value[]): Promise<string | false> {
  return forward('memcache_get_version', memcache, 'getVersion', args);
}

export function memcache_add(memcache: Value, ...args: Value[]): Promise<boolean> {
  return forward('memcache_add', memcache, 'add', args);
}

export function memcache_set(memcache: Value, ...args: Value[]): Promise<boolean> {
  return forward('memcache_set', memcache, 'set', args);
}

export function memcache_replace(memcache: Value, ...args: Value[]): Promise<boolean> {
  return forward('memcache_replace', memcache, 'replace', args);
}

export function memcache_cas(memcache: Value, ...args: Value[]): Promise<boolean> {
  return forward('memcache_cas', memcache, 'cas', args);
}

export function memcache_append(memcache: Value, ...args: Value[]): Promise<boolean> {
  return forward('memcache_append', memcache, 'append', args);
}

export function memcache_prepend(memcache: Value, ...args: Value[]): Promise<boolean> {
  return forward('memcache_prepend', memcache, 'prepend', args);
}

export function memcache_delete(memcache: Value, ...args: Value[]): Promise<boolean> {
  return forward('memcache_delete', memcache, 'delete', args);
}

export function memcache_flush(memcache: Value, ...args: Value[]): Promise<boolean> {
  return forward('memcache_flush', memcache, 'flush', args);
}

export function memcache_increment(memcache: Value, ...args: Value[]): Promise<Mixed> {
  return forward('memcache_increment', memcache, 'increment', args);
}

export function memcache_decrement(memcache: Value, ...args: Value[]): Promise<Mixed> {
  return forward('memcache_decrement', memcache, 'decrement', args);
}

export function memcache_get_stats(memcache: Value, ...args: Value[]): Promise<Mixed> {
  return forward('memcache_get_stats', memcache, 'getStats', args);
}

export function memcache_get_extended_stats(memcache: Value, ...args: Value[]): Promise<Mixed> {
  return forward('memcache_get_extended_stats', memcache, 'getExtendedStats', args);
}
