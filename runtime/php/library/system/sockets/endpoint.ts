// What a socket is, from its making until it listens or is connected.
import type { AddressInfo } from 'node:net';
import {
  PhpError,
  Resource,
  current,
  perRequest,
  phpAtLeast,
  raise,
  toArray,
  toInt,
  warning,
  wrongType,
} from '../../../core.js';
import type { Mixed, Value } from '../../../core.js';
import { reasonOf, systemError } from '../filesystem/failures.js';
import type { Listener } from '../network/listener.js';
import { Watched, type Wire } from '../network/wire.js';
import { need } from '../optional.js';
import * as C from './constants.js';
import { Datagrams } from './datagrams.js';

/** @since 8.0 */
export class Socket {}

/** The resolver's failures are numbered from -10000. */
const UNKNOWN_HOST = -10001;

const WORDS: Readonly<Record<string, string>> = {
  EADDRINUSE: 'Address already in use',
  EADDRNOTAVAIL: 'Cannot assign requested address',
  EAGAIN: 'Resource temporarily unavailable',
  EALREADY: 'Operation already in progress',
  ECONNABORTED: 'Software caused connection abort',
  EDESTADDRREQ: 'Destination address required',
  EINPROGRESS: 'Operation now in progress',
  EINTR: 'Interrupted system call',
  EISCONN: 'Transport endpoint is already connected',
  EMSGSIZE: 'Message too long',
  ENOTCONN: 'Transport endpoint is not connected',
  EOPNOTSUPP: 'Operation not supported',
  EPIPE: 'Broken pipe',
  EPROTONOSUPPORT: 'Protocol not supported',
};

export function describeError(code: number): string {
  if (code === 0 || code === UNKNOWN_HOST) return code ? 'Unknown host' : 'Success';
  const [name = ''] = Object.entries(C).find(([key, value]) => key.startsWith('SOCKET_') && value === code) ?? [];
  const short = name.slice('SOCKET_'.length);
  return WORDS[short] ?? reasonOf(systemError(short, `Unknown error ${code}`));
}

export const lastError: () => { code: number } = perRequest(() => ({ code: 0 }));

/** Notes a failure and warns of it, unless it only means "not yet". */
export function failed(complaint: string, code: number, endpoint: { error: number } = { error: 0 }): false {
  lastError().code = endpoint.error = code;
  if (code !== C.SOCKET_EAGAIN && code !== C.SOCKET_EINPROGRESS)
    warning(`${complaint} [${code}]: ${describeError(code)}`);
  return false;
}

export function codeOf(error: unknown): number {
  reasonOf(error);
  const { code, syscall } = error as NodeJS.ErrnoException;
  return syscall === 'getaddrinfo' ? UNKNOWN_HOST : ((C as Mixed)[`SOCKET_${code}`] ?? C.SOCKET_EINVAL);
}

const endpoints = new WeakMap<object, Endpoint>();

export class Endpoint extends Watched {
  readonly handle: Mixed = phpAtLeast(8) ? new Socket() : new Resource('Socket');
  /** By `level:option`. */
  readonly options: Map<string, Mixed> = new Map();
  isOpen: boolean = true;
  isBlocking: boolean = true;
  /** A stream socket holds its address from `socket_bind` on, and takes connections from `socket_listen` on. */
  listener: Listener | undefined;
  isListening: boolean = false;
  wire: Wire | undefined;
  /** While a socket that does not block is connecting. */
  isConnecting: boolean = false;
  datagrams: Datagrams | undefined;
  /** Where a UDP socket sends. */
  peer: AddressInfo | undefined;
  error: number = 0;
  /** `SO_ERROR` */
  lateError: number = 0;

  constructor(
    readonly domain: number,
    readonly type: number,
  ) {
    super();
    endpoints.set(this.handle, this);
    current().cleanups.push(() => this.close());
  }

  option(level: number, option: number): Mixed {
    return this.options.get(`${level}:${option}`) ?? 0;
  }

  /** In milliseconds, by `SO_RCVTIMEO` or `SO_SNDTIMEO`. */
  patience(option: number): number {
    const limit = toArray(this.option(C.SOL_SOCKET, option));
    return this.isBlocking ? toInt(limit.get('sec')) * 1000 + toInt(limit.get('usec')) / 1000 || Infinity : 0;
  }

  /** The UDP socket, bound to any free port if it has none yet. */
  async bound(address?: string, port?: number): Promise<Datagrams> {
    const type = this.domain === C.AF_INET6 ? 'udp6' : 'udp4';
    this.datagrams ??= await Datagrams.open(type, Boolean(this.option(C.SOL_SOCKET, C.SO_REUSEADDR)), address, port);
    this.datagrams.socket.setBroadcast(Boolean(this.option(C.SOL_SOCKET, C.SO_BROADCAST)));
    const hops = this.option(C.IPPROTO_IP, C.IP_MULTICAST_TTL);
    if (hops) this.datagrams.socket.setMulticastTTL(hops & 0xff);
    return this.datagrams;
  }

  /** A stream socket with no connection has an error to read. */
  get isReady(): boolean {
    return this.type === C.SOCK_STREAM && !this.isConnecting;
  }

  /** `outcome` is the connection, or the number of its failure. */
  connectLater(outcome: Promise<Wire | number>): void {
    this.isConnecting = true;
    void outcome.then((result) => {
      if (typeof result === 'number') this.lateError = result;
      else if (this.isOpen) this.wire = result;
      else result.socket.destroy();
      this.isConnecting = false;
      this.changed();
    });
  }

  connected(): Wire {
    if (!this.wire) throw systemError(this.isConnecting ? 'EAGAIN' : 'ENOTCONN', '');
    return this.wire;
  }

  /** What `work` gives, or `false` after PHP's warning. `timedOut` is what running out of time counts as. */
  async attempt<T>(complaint: string, work: () => Promise<T>, timedOut: number = C.SOCKET_EAGAIN): Promise<T | false> {
    try {
      return await work();
    } catch (error) {
      const code = codeOf(error);
      const words = code === UNKNOWN_HOST ? complaint.replace(/: .*/, ': Host lookup failed') : complaint;
      return failed(words, code === C.SOCKET_ETIMEDOUT ? timedOut : code, this);
    }
  }

  close(): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    if (this.handle instanceof Resource) this.handle.closed = true;
    this.listener?.close();
    this.datagrams?.close();
    this.wire?.socket.destroySoon();
  }
}

export function withEndpoint<T>(caller: string, socket: Value, work: (endpoint: Endpoint) => T): T {
  need(caller);
  const endpoint = endpoints.get(socket as object);
  if (endpoint?.isOpen) return work(endpoint);
  if (!endpoint) return wrongType(caller, 1, 'socket', phpAtLeast(8) ? 'Socket' : 'resource', socket);
  if (phpAtLeast(8)) raise(PhpError, `${caller}(): Argument #1 ($socket) has already been closed`);
  warning(`${caller}(): supplied resource is not a valid Socket resource`);
  return false as T;
}
