// The older of PHP's two memcached clients.
import {
  PhpArray,
  asArray,
  bool,
  describeFunction,
  float,
  fromBinary,
  int,
  isArray,
  str,
  toInt,
  wholeNumber,
} from '../../../core.js';
import type { Callable, Mixed, Numeric, Ref, Value } from '../../../core.js';
import { need } from '../../system/optional.js';
import { failure } from '../../text/arguments.js';
import { Pool, wireKey, type Member } from './memcache-pool.js';
import { packOld, unpackOld } from './payloads.js';
import { addressOf, command, retrieve, statistics, store, type Item, type StoreVerb } from './protocol.js';

export const MEMCACHE_COMPRESSED: number = 2;
export const MEMCACHE_USER1: number = 0x10000;
export const MEMCACHE_USER2: number = 0x20000;
export const MEMCACHE_USER3: number = 0x40000;
export const MEMCACHE_USER4: number = 0x80000;
export const MEMCACHE_HAVE_SESSION: number = 0;

const pool: unique symbol = Symbol('pool');
const open: unique symbol = Symbol('open');

/** `items:1:number` is a path, and a dumped item has its size and expiry. */
function nested(pairs: [string, string][]): PhpArray {
  const all = new PhpArray();
  for (const [name, value] of pairs) {
    const dumped = /^\[(\d+) b; (\d+) s\]$/.exec(value);
    const path = dumped ? [fromBinary(name)] : name.split(':');
    const holder = path.slice(0, -1).reduce((level, step) => level.at(step), all);
    holder.set(path.at(-1), dumped ? PhpArray.list(dumped.slice(1)) : value);
  }
  return all;
}

export class MemcachePool {
  readonly [pool]: Pool = new Pool();

  __construct(): void {
    need('Memcache');
  }

  async [open](caller: string, host: Value, port: Value, weight: Value, timeout: Value): Promise<boolean> {
    const member = this[pool].add(host, port, Math.max(1, toInt(weight)), timeout);
    if (await this[pool].quietly(member, (server) => command(server, 'version'))) return true;
    return failure(
      caller,
      `Can't connect to ${addressOf(member)}, ${member.failure!.reason} (${member.failure!.errno})`,
    );
  }

  connect(host: Value, tcp_port: Value = null, ...more: Value[]): Promise<boolean> {
    const [, , weight, timeout] = more;
    return this[open]('MemcachePool::connect', host, tcp_port, weight, timeout);
  }

  addServer(host: Value, tcp_port: Value = null, ...more: Value[]): boolean {
    const [, , weight = 1, timeout, , status = true] = more;
    if (toInt(weight) < 1) return failure('Memcache::addserver', 'weight must be a positive integer');
    this[pool].add(host, tcp_port, toInt(weight), timeout).status = +bool(status);
    return true;
  }

  setServerParams(
    host: Value,
    tcp_port: Value = null,
    timeout: Value = 1,
    _retry_interval: Value = 15,
    status: Value = true,
    failure_callback: Callable = null,
  ): boolean {
    const member = this[pool].find(host, tcp_port);
    if (!member) return failure('MemcachePool::setserverparams', 'Server not found in pool');
    member.connectTimeout = member.readTimeout = float(timeout) * 1000;
    member.status = bool(status) ? member.status || 1 : 0;
    this[pool].onFailure = failure_callback ?? this[pool].onFailure;
    return true;
  }

  setFailureCallback(failure_callback: Callable): boolean {
    this[pool].onFailure = failure_callback;
    return true;
  }

  getServerStatus(host: Value, tcp_port: Value = null): number | false {
    const member = this[pool].find(host, tcp_port);
    return member ? +(member.status > 0) : failure('MemcachePool::getserverstatus', 'Server not found in pool');
  }

  findServer(key: Value): string | false {
    const member = this[pool].serverFor(wireKey(key));
    return member ? addressOf(member) : false;
  }

  setCompressThreshold(threshold: Value, min_savings: Value = 0.2): boolean {
    const caller = 'MemcachePool::setcompressthreshold';
    if (toInt(threshold) < 0) return failure(caller, 'threshold must be a positive integer');
    if (float(min_savings) < 0 || float(min_savings) > 1)
      return failure(caller, 'min_savings must be a float in the 0..1 range');
    Object.assign(this[pool], { threshold: toInt(threshold), savings: float(min_savings) });
    return true;
  }

  #isUsable(caller: string, key?: Value): boolean {
    if (!this[pool].members.length)
      return failure(`MemcachePool::${caller}`, 'No servers added to memcache connection');
    return key === undefined || isArray(key) || str(key) !== '' || failure(`MemcachePool::${caller}`, 'Invalid key');
  }

  async #store(verb: StoreVerb, key: Value, value: Value, flags: Value, expiry: Value, cas: Value): Promise<boolean> {
    if (!this.#isUsable(verb, key)) return false;
    const { threshold, savings } = this[pool];
    let allStored = true;
    for (const [name, one] of isArray(key) ? asArray(key).entries() : [[key, value]]) {
      const [sent, item] = [wireKey(name), { ...packOld(one, toInt(flags), threshold, savings), cas: str(int(cas)) }];
      const ask = this[pool].about(`MemcachePool::${verb}`, sent, (to) => store(to, verb, sent, item, toInt(expiry)));
      allStored = (await ask) === 'STORED' && allStored;
    }
    return allStored;
  }

  /** Keeps a value for `exptime` seconds. `flags` may be `MEMCACHE_COMPRESSED`. */
  set(key: Value, value: Value = null, flags: Value = 0, exptime: Value = 0, cas: Value = 0): Promise<boolean> {
    return this.#store('set', key, value, flags, exptime, cas);
  }

  add(key: Value, value: Value = null, flags: Value = 0, exptime: Value = 0, cas: Value = 0): Promise<boolean> {
    return this.#store('add', key, value, flags, exptime, cas);
  }

  replace(key: Value, value: Value = null, flags: Value = 0, exptime: Value = 0, cas: Value = 0): Promise<boolean> {
    return this.#store('replace', key, value, flags, exptime, cas);
  }

  cas(key: Value, value: Value = null, flags: Value = 0, exptime: Value = 0, cas: Value = 0): Promise<boolean> {
    return this.#store('cas', key, value, flags, exptime, cas);
  }

  append(key: Value, value: Value = null, flags: Value = 0, exptime: Value = 0, cas: Value = 0): Promise<boolean> {
    return this.#store('append', key, value, flags, exptime, cas);
  }

  prepend(key: Value, value: Value = null, flags: Value = 0, exptime: Value = 0, cas: Value = 0): Promise<boolean> {
    return this.#store('prepend', key, value, flags, exptime, cas);
  }

  /** The value, or false. For a list of keys, the values of those that exist. */
  async get(key: Value, flags?: Ref, cas?: Ref): Promise<Mixed> {
    if (!this.#isUsable('get', key)) return false;
    const found: [string, Item][] = [];
    for (const sent of (isArray(key) ? asArray(key).values() : [key]).map(wireKey).filter(Boolean))
      found.push(...((await this[pool].about('MemcachePool::get', sent, (from) => retrieve(from, [sent]))) ?? []));
    if (!found.length) return isArray(key) && new PhpArray();
    const each = (part: (item: Item) => Mixed): Mixed =>
      isArray(key)
        ? PhpArray.fromEntries(found.map(([sent, item]) => [fromBinary(sent), part(item)]))
        : part(found[0][1]);
    if (flags) flags.value = each((item) => item.flags);
    if (cas) cas.value = each((item) => wholeNumber(item.cas!));
    return each((item) => unpackOld(item) ?? false);
  }

  /** Runs `work` for a key, or for each of a list. */
  async #forKeys(caller: string, key: Value, work: (sent: string) => Promise<Mixed>): Promise<Mixed> {
    if (!this.#isUsable(caller, key)) return false;
    if (!isArray(key)) return work(wireKey(key));
    const results = new PhpArray();
    for (const one of asArray(key).values()) results.set(one, wireKey(one) !== '' && (await work(wireKey(one))));
    return results;
  }

  #command(caller: string, sent: string, line: string): Promise<string | undefined> {
    return this[pool].about(`MemcachePool::${caller}`, sent, (server) => command(server, line));
  }

  async delete(key: Value, _exptime: Value = 0): Promise<boolean> {
    const remove = async (sent: string): Promise<boolean> =>
      (await this.#command('delete', sent, `delete ${sent}`)) === 'DELETED';
    const deleted = await this.#forKeys('delete', key, remove);
    return isArray(deleted) ? asArray(deleted).values().every(Boolean) : deleted;
  }

  #count(caller: string, key: Value, step: number): Promise<Mixed> {
    return this.#forKeys(caller, key, async (sent): Promise<Numeric | false> => {
      const answer = await this.#command(caller, sent, `${step < 0 ? 'decr' : 'incr'} ${sent} ${Math.abs(step)}`);
      return wholeNumber(answer?.trim() ?? '') ?? false;
    });
  }

  increment(key: Value, value: Value = 1): Promise<Mixed> {
    return this.#count('increment', key, toInt(value));
  }

  decrement(key: Value, value: Value = 1): Promise<Mixed> {
    return this.#count('decrement', key, -toInt(value));
  }

  async #fromEach<T>(caller: string, work: (member: Member) => Promise<T>): Promise<(T | undefined)[]> {
    const answers: (T | undefined)[] = [];
    for (const member of this.#isUsable(caller) ? this[pool].members : [])
      answers.push(await this[pool].attempt(`MemcachePool::${caller}`, member, () => work(member)));
    return answers;
  }

  async flush(delay: Value = 0): Promise<boolean> {
    const answers = await this.#fromEach('flush', (server) => command(server, `flush_all ${toInt(delay)}`));
    return answers.length > 0 && answers.every((answer) => answer === 'OK');
  }

  async getVersion(): Promise<string | false> {
    const answers = await this.#fromEach('getversion', (server) => command(server, 'version'));
    return answers.find(Boolean)?.slice('VERSION '.length) ?? false;
  }

  #statistics(caller: string, type: Value, slab: Value, limit: Value): Promise<(PhpArray | undefined)[]> {
    const kind = toInt(slab) ? `${str(type)} ${toInt(slab)} ${toInt(limit)}` : str(type);
    return this.#fromEach(caller, async (server) => nested(await statistics(server, kind)));
  }

  async getStats(type: Value = null, slabid: Value = 0, limit: Value = 100): Promise<PhpArray | false> {
    return (await this.#statistics('getstats', type, slabid, limit)).find(Boolean) ?? false;
  }

  async getExtendedStats(type: Value = null, slabid: Value = 0, limit: Value = 100): Promise<PhpArray | false> {
    const all = await this.#statistics('getextendedstats', type, slabid, limit);
    return (
      all.length > 0 && PhpArray.fromEntries(this[pool].members.map((one, at) => [addressOf(one), all[at] ?? false]))
    );
  }

  /** Forgets the servers. Their connections belong to the worker's pool. */
  close(): boolean {
    return this.#isUsable('close') && this[pool].members.splice(0).length > 0;
  }

  static {
    const parameters = [{ name: 'key' }, ...['flags', 'cas'].map((name) => ({ name, byRef: true, optional: true }))];
    describeFunction(this.prototype.get, { parameters });
  }
}

export class Memcache extends MemcachePool {
  override connect(host: Value, port: Value = null, timeout: Value = 1): Promise<boolean> {
    return this[open]('Memcache::connect', host, port, 1, timeout);
  }

  pconnect(host: Value, port: Value = null, timeout: Value = 1): Promise<boolean> {
    return this[open]('Memcache::pconnect', host, port, 1, timeout);
  }

  /** Adds a server, without connecting to it. After the port come `persistent`, `weight` and `timeout`. */
  override addServer(host: Value, tcp_port: Value = null, ...more: Value[]): boolean {
    this[pool].onFailure = more[5] ?? this[pool].onFailure;
    return super.addServer(host, tcp_port, 0, ...more);
  }
}
