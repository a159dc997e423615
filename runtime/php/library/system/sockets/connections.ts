// Making, naming and connecting sockets: TCP, UDP and Unix streams.
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import type { AddressInfo, NetConnectOpts } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PhpArray, absolutePath, arr, str, toArray, toInt, wrongValue } from '../../../core.js';
import type { MaybePromise, Mixed, Ref, Value } from '../../../core.js';
import { systemError } from '../filesystem/failures.js';
import { Listener } from '../network/listener.js';
import { Wire } from '../network/wire.js';
import { need } from '../optional.js';
import { disabled, isSealed } from '../sealed.js';
import * as C from './constants.js';
import { Endpoint, codeOf, describeError, failed, lastError, withEndpoint } from './endpoint.js';

const DOMAINS = [C.AF_UNIX, C.AF_INET, C.AF_INET6];
const TIME_LIMITS = [C.SO_RCVTIMEO, C.SO_SNDTIMEO];

function connectedEnd(domain: number, wire: Wire): Mixed {
  return Object.assign(new Endpoint(domain, C.SOCK_STREAM), { wire }).handle;
}

export function socket_create(domain: Value, type: Value, protocol: Value): Mixed {
  need('socket_create');
  const [family, kind] = [toInt(domain), toInt(type)];
  if (!DOMAINS.includes(family))
    return wrongValue('socket_create', 1, 'domain', 'must be one of AF_UNIX, AF_INET6, or AF_INET');
  const natural = kind === C.SOCK_STREAM ? C.SOL_TCP : kind === C.SOCK_DGRAM && family !== C.AF_UNIX && C.SOL_UDP;
  if (natural && [0, natural].includes(toInt(protocol))) return new Endpoint(family, kind).handle;
  return failed('socket_create(): Unable to create socket', C.SOCKET_EPROTONOSUPPORT);
}

export async function socket_create_listen(port: Value, _backlog: Value = 128): Promise<Mixed> {
  need('socket_create_listen');
  const { handle } = new Endpoint(C.AF_INET, C.SOCK_STREAM);
  return (await socket_bind(handle, '0.0.0.0', port)) && (await socket_listen(handle)) && handle;
}

export async function socket_create_pair(domain: Value, type: Value, _protocol: Value, pair: Ref): Promise<boolean> {
  need('socket_create_pair');
  if (toInt(domain) !== C.AF_UNIX || toInt(type) !== C.SOCK_STREAM)
    return failed('socket_create_pair(): Unable to create socket pair', C.SOCKET_EOPNOTSUPP);
  const folder = mkdtempSync(join(tmpdir(), 'pair-'));
  const path = join(folder, 'socket');
  const listener = await Listener.open({ path });
  const ends = await Promise.all([Wire.open({ path, allowHalfOpen: true }, Infinity), listener.accept(Infinity)]);
  listener.close();
  rmSync(folder, { recursive: true });
  pair.value = PhpArray.list(ends.map((wire) => connectedEnd(C.AF_UNIX, wire)));
  return true;
}

export function socket_bind(socket: Value, address: Value, port: Value = 0): MaybePromise<boolean> {
  return withEndpoint('socket_bind', socket, (endpoint) =>
    endpoint.attempt('socket_bind(): Unable to bind address', async () => {
      if (endpoint.listener ?? endpoint.datagrams ?? endpoint.wire) throw systemError('EINVAL');
      const [host, number] = [str(address) === '0' ? '0.0.0.0' : str(address), toInt(port) & 0xffff];
      if (endpoint.type === C.SOCK_DGRAM) await endpoint.bound(host, number);
      else
        endpoint.listener = await Listener.open(
          endpoint.domain === C.AF_UNIX ? { path: absolutePath(host) } : { host, port: number },
        );
      return true;
    }),
  );
}

export function socket_listen(socket: Value, _backlog: Value = 0): MaybePromise<boolean> {
  return withEndpoint('socket_listen', socket, async (endpoint) => {
    if (endpoint.type === C.SOCK_DGRAM)
      return failed('socket_listen(): unable to listen on socket', C.SOCKET_EOPNOTSUPP, endpoint);
    return (endpoint.isListening = Boolean(endpoint.listener) || (await socket_bind(socket, '0.0.0.0')));
  });
}

export function socket_accept(socket: Value): MaybePromise<Mixed> {
  return withEndpoint('socket_accept', socket, async (endpoint) => {
    const wire = await endpoint.attempt('socket_accept(): unable to accept incoming connection', () => {
      if (!endpoint.isListening) throw systemError('EINVAL');
      return endpoint.listener!.accept(endpoint.patience(C.SO_RCVTIMEO));
    });
    // PHP notes this failure on the socket that it could not make.
    if (!wire) endpoint.error = 0;
    return wire && connectedEnd(endpoint.domain, wire);
  });
}

/** A socket that was bound gives up its address, and connects from it. */
function targetOf(endpoint: Endpoint, host: string, port: number): NetConnectOpts {
  const from = endpoint.listener?.address as AddressInfo | undefined;
  endpoint.listener?.close();
  endpoint.listener = undefined;
  if (endpoint.domain === C.AF_UNIX) return { path: absolutePath(host), allowHalfOpen: true };
  const family = endpoint.domain === C.AF_INET6 ? 6 : 4;
  return { host, port, family, localAddress: from?.address, localPort: from?.port, allowHalfOpen: true };
}

async function connect(endpoint: Endpoint, host: string, port: number): Promise<true> {
  if (endpoint.wire || endpoint.isConnecting) throw systemError(endpoint.wire ? 'EISCONN' : 'EALREADY', '');
  if (endpoint.type === C.SOCK_DGRAM) {
    const { socket } = await endpoint.bound();
    if (!port) throw systemError('EINVAL');
    if (endpoint.peer) socket.disconnect();
    socket.connect(port, host);
    await once(socket, 'connect');
    endpoint.peer = socket.remoteAddress();
    return true;
  }
  const opening = Wire.open(targetOf(endpoint, host, port), endpoint.patience(C.SO_SNDTIMEO) || Infinity);
  if (endpoint.isBlocking) {
    endpoint.wire = await opening;
    return true;
  }
  endpoint.connectLater(opening.catch(codeOf));
  throw systemError('EINPROGRESS', '');
}

export function socket_connect(socket: Value, address: Value, port: Value = null): MaybePromise<boolean> {
  if (isSealed()) return disabled('socket_connect');
  return withEndpoint('socket_connect', socket, (endpoint) => {
    if (port == null && endpoint.domain !== C.AF_UNIX)
      return wrongValue(
        'socket_connect',
        3,
        'port',
        `cannot be null when the socket type is AF_INET${endpoint.domain === C.AF_INET6 ? 6 : ''}`,
      );
    const work = (): Promise<true> => connect(endpoint, str(address), toInt(port) & 0xffff);
    return endpoint.attempt('socket_connect(): unable to connect', work, C.SOCKET_ETIMEDOUT);
  });
}

/** Mode 0 would stop reading, which needs no doing. */
export function socket_shutdown(socket: Value, mode: Value = 2): boolean {
  return withEndpoint('socket_shutdown', socket, (endpoint) => {
    if (!endpoint.wire) return failed('socket_shutdown(): Unable to shutdown socket', C.SOCKET_ENOTCONN, endpoint);
    if (toInt(mode)) endpoint.wire.socket.end();
    return true;
  });
}

export function socket_close(socket: Value): void {
  withEndpoint('socket_close', socket, (endpoint) => endpoint.close());
}

function deliverName(name: Partial<AddressInfo> | string, address: Ref, port?: Ref): true {
  address.value = typeof name === 'string' ? name : (name.address ?? '');
  if (port && typeof name !== 'string' && name.address) port.value = name.port;
  return true;
}

export function socket_getsockname(socket: Value, address: Ref, port?: Ref): boolean {
  return withEndpoint('socket_getsockname', socket, ({ listener, datagrams, wire, domain }) => {
    const unbound = domain === C.AF_UNIX ? '' : { address: domain === C.AF_INET ? '0.0.0.0' : '::', port: 0 };
    return deliverName(listener?.address ?? (datagrams ?? wire)?.socket.address() ?? unbound, address, port);
  });
}

export function socket_getpeername(socket: Value, address: Ref, port?: Ref): boolean {
  return withEndpoint('socket_getpeername', socket, (endpoint) => {
    const stream = endpoint.wire?.socket;
    const peer = stream ? { address: stream.remoteAddress, port: stream.remotePort } : endpoint.peer;
    if (peer) return deliverName(peer, address, port);
    return failed('socket_getpeername(): unable to retrieve peer name', C.SOCKET_ENOTCONN, endpoint);
  });
}

export function socket_set_block(socket: Value): boolean {
  return withEndpoint('socket_set_block', socket, (endpoint) => (endpoint.isBlocking = true));
}

export function socket_set_nonblock(socket: Value): boolean {
  return withEndpoint('socket_set_nonblock', socket, (endpoint) => !(endpoint.isBlocking = false));
}

function fieldsOf(level: number, option: number): string[] {
  if (level !== C.SOL_SOCKET) return [];
  return TIME_LIMITS.includes(option) ? ['sec', 'usec'] : option === C.SO_LINGER ? ['l_onoff', 'l_linger'] : [];
}

/** @limit Only time limits, keep-alive, broadcasting and reuse of an address take effect. */
export function socket_set_option(socket: Value, level: Value, option: Value, value: Value): boolean {
  return withEndpoint('socket_set_option', socket, ({ options, wire }) => {
    const [fields, given] = [fieldsOf(toInt(level), toInt(option)), toArray(value)];
    const lacking = fields.find((name) => !given.has(name));
    if (lacking) return wrongValue('socket_set_option', 4, 'value', `must have key "${lacking}"`);
    const kept = fields.length
      ? PhpArray.fromEntries(fields.map((name) => [name, toInt(given.get(name))]))
      : toInt(value);
    options.set(`${toInt(level)}:${toInt(option)}`, kept);
    if (toInt(level) === C.SOL_SOCKET && toInt(option) === C.SO_KEEPALIVE) wire?.socket.setKeepAlive(kept !== 0);
    return true;
  });
}

export function socket_get_option(socket: Value, level: Value, option: Value): Mixed {
  return withEndpoint('socket_get_option', socket, (endpoint) => {
    const [area, name] = [toInt(level), toInt(option)];
    const { lateError, type } = endpoint;
    if (area === C.SOL_SOCKET && name === C.SO_TYPE) return type;
    if (area === C.SOL_SOCKET && name === C.SO_ERROR) {
      endpoint.lateError = 0;
      return lateError;
    }
    const [fields, kept] = [fieldsOf(area, name), endpoint.option(area, name)];
    return fields.length ? arr(kept || PhpArray.fromEntries(fields.map((field) => [field, 0]))) : kept;
  });
}

export function socket_setopt(socket: Value, level: Value, option: Value, value: Value): boolean {
  return socket_set_option(socket, level, option, value);
}

export function socket_getopt(socket: Value, level: Value, option: Value): Mixed {
  return socket_get_option(socket, level, option);
}

export function socket_last_error(socket: Value = null): number {
  need('socket_last_error');
  return socket == null ? lastError().code : withEndpoint('socket_last_error', socket, ({ error }) => error);
}

export function socket_clear_error(socket: Value = null): void {
  need('socket_clear_error');
  if (socket == null) lastError().code = 0;
  else withEndpoint('socket_clear_error', socket, (endpoint) => (endpoint.error = 0));
}

export function socket_strerror(error_code: Value): string {
  need('socket_strerror');
  return describeError(toInt(error_code));
}
