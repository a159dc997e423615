// The half of `Memcached` that is about servers and options.
import {
  PhpArray,
  after,
  arr,
  current,
  perRequest,
  fromBinary,
  internalBase,
  invoke,
  isArray,
  perProgram,
  str,
} from '../../../core.js';
import { toArray, toInt, warning, wholeNumber } from '../../../core.js';
import type { Callable, Eventual, Mixed, Value } from '../../../core.js';
import { need } from '../../system/optional.js';
import { Client, Settings } from './client.js';
import { MemcachedConstants as M } from './constants.js';
import { command, statistics, type Server } from './protocol.js';

const MESSAGES: Readonly<Record<number, string>> = {
  [M.RES_SUCCESS]: 'SUCCESS',
  [M.RES_HOST_LOOKUP_FAILURE]: 'getaddrinfo() or getnameinfo() HOSTNAME LOOKUP FAILURE',
  [M.RES_CONNECTION_FAILURE]: 'CONNECTION FAILURE',
  [M.RES_PROTOCOL_ERROR]: 'PROTOCOL ERROR',
  [M.RES_CLIENT_ERROR]: 'CLIENT ERROR',
  [M.RES_SERVER_ERROR]: 'SERVER ERROR',
  [M.RES_DATA_EXISTS]: 'CONNECTION DATA EXISTS',
  [M.RES_NOTSTORED]: 'NOT STORED',
  [M.RES_NOTFOUND]: 'NOT FOUND',
  [M.RES_SOME_ERRORS]: 'SOME ERRORS WERE REPORTED',
  [M.RES_NO_SERVERS]: 'NO SERVERS DEFINED',
  [M.RES_TIMEOUT]: 'A TIMEOUT OCCURRED',
  [M.RES_BAD_KEY_PROVIDED]: 'A BAD KEY WAS PROVIDED/CHARACTERS OUT OF RANGE',
  [M.RES_E2BIG]: 'ITEM TOO BIG',
  [M.RES_INVALID_ARGUMENTS]: 'INVALID ARGUMENTS',
  [M.RES_SERVER_TEMPORARILY_DISABLED]: 'SERVER HAS FAILED AND IS DISABLED UNTIL TIMED RETRY',
  [M.RES_SERVER_MEMORY_ALLOCATION_FAILURE]: 'SERVER FAILED TO ALLOCATE OBJECT',
};

const persistent = perProgram(() => new Map<string, Settings>());

/** A request works on copies, and leaves them for later ones when it ends: its key prefix must not reach another under way. */
const inUse = perRequest(() => {
  const [own, kept] = [new Map<string, Settings>(), persistent()];
  current().cleanups.push(() => own.forEach((settings, id) => kept.set(id, settings)));
  return own;
});

export const client: unique symbol = Symbol('client');

function described({ host, port }: Server): PhpArray {
  return arr({ host, port });
}

export class MemcachedServers extends M {
  static override readonly [internalBase]: boolean = true;

  #client: Client | undefined;
  #id: string = '';
  #isPristine: boolean = true;

  get [client](): Client {
    need('Memcached');
    return (this.#client ??= new Client(new Settings()));
  }

  /** Objects with the same `persistent_id` share their servers and options, across a worker's requests. */
  __construct(persistent_id: Value = null, callback: Callable = null, connection_str: Value = null): Eventual<void> {
    need('Memcached');
    this.#id = str(persistent_id);
    const known = this.#id ? (inUse().get(this.#id) ?? persistent().get(this.#id)?.copy()) : undefined;
    this.#client = new Client(known ?? new Settings());
    if (this.#id) inUse().set(this.#id, this.#client.settings);
    this.#isPristine = !known;
    if (known) return;
    for (const [, host, port, weight] of str(connection_str).matchAll(/--SERVER=([^\s:/]+)(?::(\d+))?(?:\/\?(\d+))?/gi))
      this.addServer(host, port, weight);
    return callback == null ? undefined : after(invoke(callback, this, this.#id || null), () => undefined);
  }

  isPersistent(): boolean {
    return this.#id !== '';
  }

  isPristine(): boolean {
    return this.#isPristine;
  }

  getResultCode(): number {
    return this[client].code;
  }

  getResultMessage(): string {
    return MESSAGES[this[client].code];
  }

  getLastErrorCode(): number {
    return this[client].code;
  }

  getLastErrorMessage(): string {
    return MESSAGES[this[client].code];
  }

  getLastDisconnectedServer(): PhpArray | false {
    const { lastFailed } = this[client];
    return lastFailed ? described(lastFailed) : false;
  }

  /** Adds a server, without connecting to it. */
  addServer(host: Value, port: Value, weight: Value = 0): boolean {
    const { settings } = this[client];
    const name = str(host) || 'localhost';
    const address = { host: name, port: name[0] === '/' ? 0 : toInt(port) & 0xffff || 11211 };
    settings.servers.push({ ...address, weight: Math.max(1, toInt(weight)), connectTimeout: 0, readTimeout: 0 });
    settings.placement = undefined;
    return this[client].outcome(M.RES_SUCCESS);
  }

  addServers(servers: Value): boolean {
    for (const [at, entry] of toArray(servers).values().entries()) {
      const [host, port, weight] = toArray(entry).values();
      if (!isArray(entry)) warning(`Memcached::addServers(): server list entry #${at + 1} is not an array`);
      else if (port === undefined)
        warning(`Memcached::addServers(): could not add entry #${at + 1} to the server list`);
      else this.addServer(host, port, weight);
    }
    return this[client].outcome(M.RES_SUCCESS);
  }

  getServerList(): PhpArray {
    const { servers } = this[client].settings;
    return PhpArray.list(servers.map((one) => described(one).set('type', one.port ? 'TCP' : 'SOCKET')));
  }

  getServerByKey(server_key: Value): PhpArray | false {
    const server = this[client].serverFor(server_key);
    return server ? described(server).set('weight', 0) : false;
  }

  resetServerList(): boolean {
    Object.assign(this[client].settings, { servers: [], placement: undefined });
    return true;
  }

  /** Connections belong to the worker's pool, so there is none to close. */
  quit(): boolean {
    return true;
  }

  /** Writes are never held back. */
  flushBuffers(): boolean {
    return true;
  }

  getOption(option: Value): Mixed {
    return this[client].option(toInt(option));
  }

  setOption(option: Value, value: Value): boolean {
    return this[client].setOption(toInt(option), value);
  }

  setOptions(options: Value): boolean {
    const entries = toArray(options).entries();
    return !entries.map(([option, value]) => this.setOption(option, value)).includes(false);
  }

  checkKey(key: Value): boolean {
    return this[client].wireKey(key) !== undefined && this[client].outcome(M.RES_SUCCESS);
  }

  getStats(type: Value = null): Promise<PhpArray | false> {
    return this[client].fromEach(async (server) => {
      const pairs = await statistics(server, str(type));
      return PhpArray.fromEntries(pairs.map(([name, value]) => [name, wholeNumber(value) ?? value]));
    });
  }

  getVersion(): Promise<PhpArray | false> {
    return this[client].fromEach(async (server) => /[\d.]+/.exec(await command(server, 'version'))?.[0] ?? '');
  }

  /** The keys that the servers list, which need not be all that they hold. */
  async getAllKeys(): Promise<PhpArray | false> {
    const keys: string[] = [];
    const listed = await this[client].fromEach(async (server) => {
      const slabs = new Set((await statistics(server, 'items')).map(([name]) => name.split(':')[1]));
      for (const slab of slabs) for (const [key] of await statistics(server, `cachedump ${slab} 0`)) keys.push(key);
      return true;
    });
    return listed && PhpArray.list(keys.map(fromBinary));
  }

  /** Empties every server. */
  async flush(delay: Value = 0): Promise<boolean> {
    return (await this[client].fromEach((server) => command(server, `flush_all ${toInt(delay)}`))) !== false;
  }
}
