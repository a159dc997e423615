// Reading, writing and waiting on sockets.
import type { RemoteInfo } from 'node:dgram';
import {
  PhpArray,
  ValueError,
  asArray,
  fromBytes,
  isArray,
  raise,
  str,
  toBytes,
  toInt,
  wrongValue,
} from '../../../core.js';
import type { Key, MaybePromise, Ref, Value } from '../../../core.js';
import { systemError } from '../filesystem/failures.js';
import { firstChange, type Watched } from '../network/wire.js';
import { need } from '../optional.js';
import { disabled, isSealed } from '../sealed.js';
import * as C from './constants.js';
import { withEndpoint, type Endpoint } from './endpoint.js';

async function receive(endpoint: Endpoint, length: number, flags: number): Promise<[Buffer, RemoteInfo?]> {
  const patience = flags & C.MSG_DONTWAIT ? 0 : endpoint.patience(C.SO_RCVTIMEO);
  if (endpoint.type === C.SOCK_DGRAM) {
    const datagrams = await endpoint.bound();
    const packet = await datagrams.receive(patience);
    if (flags & C.MSG_PEEK) datagrams.waiting.unshift(packet);
    return [packet[0].subarray(0, length), packet[1]];
  }
  const wire = endpoint.connected();
  const parts = [await wire.some(length, patience)];
  for (
    let left = length - parts[0].length;
    flags & C.MSG_WAITALL && left > 0 && parts.at(-1)!.length;
    left -= parts.at(-1)!.length
  )
    parts.push(await wire.some(left, patience).catch(() => Buffer.alloc(0)));
  const bytes = Buffer.concat(parts);
  if (flags & C.MSG_PEEK) wire.unread(bytes);
  return [bytes];
}

/** Up to and including a CR or LF. PHP takes the end of the stream for a reset here. */
async function receiveLine(endpoint: Endpoint, length: number): Promise<Buffer> {
  const parts: Buffer[] = [];
  for (
    let left = length;
    left > 0 && (endpoint.isBlocking || endpoint.connected().isReady);
    left -= parts.at(-1)!.length
  ) {
    const [bytes] = await receive(endpoint, left, 0);
    if (!bytes.length) throw systemError('ECONNRESET');
    const end = bytes.findIndex((byte) => byte === 10 || byte === 13) + 1;
    parts.push(bytes.subarray(0, end || left));
    if (!end) continue;
    endpoint.wire?.unread(bytes.subarray(end));
    break;
  }
  return Buffer.concat(parts);
}

export function socket_read(socket: Value, length: Value, mode: Value = 2): MaybePromise<string | false> {
  return withEndpoint('socket_read', socket, (endpoint) => {
    const size = toInt(length);
    const work = async (): Promise<string> =>
      fromBytes(
        toInt(mode) === C.PHP_NORMAL_READ ? await receiveLine(endpoint, size) : (await receive(endpoint, size, 0))[0],
      );
    return size > 0 && endpoint.attempt('socket_read(): unable to read from socket', work);
  });
}

export function socket_recv(socket: Value, data: Ref, length: Value, flags: Value): MaybePromise<number | false> {
  return withEndpoint('socket_recv', socket, async (endpoint) => {
    if (toInt(length) < 1) return false;
    const work = (): ReturnType<typeof receive> => receive(endpoint, toInt(length), toInt(flags));
    const got = await endpoint.attempt('socket_recv(): Unable to read from socket', work);
    data.value = got && got[0].length ? fromBytes(got[0]) : null;
    return got && got[0].length;
  });
}

export function socket_recvfrom(
  socket: Value,
  data: Ref,
  length: Value,
  flags: Value,
  address: Ref,
  port?: Ref,
): MaybePromise<number | false> {
  return withEndpoint('socket_recvfrom', socket, async (endpoint) => {
    const work = (): ReturnType<typeof receive> => receive(endpoint, toInt(length), toInt(flags));
    const got = toInt(length) > 0 && (await endpoint.attempt('socket_recvfrom(): Unable to recvfrom', work));
    if (!got) return false;
    [data.value, address.value] = [fromBytes(got[0]), got[1]?.address ?? '0.0.0.0'];
    if (port) port.value = got[1]?.port ?? 0;
    return got[0].length;
  });
}

async function transmit(endpoint: Endpoint, bytes: Buffer, to?: { host: string; port: number }): Promise<number> {
  if (endpoint.type === C.SOCK_DGRAM) {
    if (to ? !to.port : !endpoint.peer) throw systemError(to ? 'EINVAL' : 'EDESTADDRREQ', '');
    await (await endpoint.bound()).send(bytes, endpoint.peer ? undefined : to);
    return bytes.length;
  }
  if (!endpoint.wire && !endpoint.isConnecting) throw systemError('EPIPE', '');
  const wire = endpoint.connected();
  if (endpoint.isBlocking) await Object.assign(wire, { patience: endpoint.patience(C.SO_SNDTIMEO) }).send(bytes);
  else if (!wire.socket.writable || wire.socket.writableNeedDrain)
    throw systemError(wire.socket.writable ? 'EAGAIN' : 'EPIPE', '');
  else wire.socket.write(bytes);
  return bytes.length;
}

function send(
  caller: string,
  socket: Value,
  data: Value,
  length: Value,
  to?: { host: string; port: number },
): MaybePromise<number | false> {
  return withEndpoint(caller, socket, (endpoint) => {
    if (toInt(length) < 0) return wrongValue(caller, 3, 'length', 'must be greater than or equal to 0');
    const bytes = toBytes(str(data)).subarray(0, length == null ? undefined : toInt(length));
    const complaint = `${caller}(): ${caller === 'socket_write' ? 'u' : 'U'}nable to write to socket`;
    return endpoint.attempt(complaint, () => transmit(endpoint, bytes, to));
  });
}

export function socket_write(socket: Value, data: Value, length: Value = null): MaybePromise<number | false> {
  return send('socket_write', socket, data, length);
}

export function socket_send(socket: Value, data: Value, length: Value, _flags: Value): MaybePromise<number | false> {
  return send('socket_send', socket, data, length);
}

export function socket_sendto(
  socket: Value,
  data: Value,
  length: Value,
  _flags: Value,
  address: Value,
  port: Value = null,
): MaybePromise<number | false> {
  if (isSealed()) return disabled('socket_sendto');
  return send('socket_sendto', socket, data, length, { host: str(address), port: toInt(port) & 0xffff });
}

function sourceOf(endpoint: Endpoint): Watched & { isReady: boolean } {
  return endpoint.wire ?? endpoint.datagrams ?? endpoint.listener ?? endpoint;
}

/** A socket can be written to as soon as it has connected. There is never urgent data. */
export async function socket_select(
  read: Ref,
  write: Ref,
  except: Ref,
  seconds: Value,
  microseconds: Value = 0,
): Promise<number> {
  need('socket_select');
  const [readers, writers, others] = [read, write, except].map(({ value }) =>
    (isArray(value) ? asArray(value).entries() : []).map(([key, socket]): [Key, Endpoint] => [
      key,
      withEndpoint('socket_select', socket, (one) => one),
    ]),
  );
  if (!readers.length && !writers.length && !others.length)
    raise(ValueError, 'socket_select(): At least one array argument must be passed');
  const ready = (): [Key, Endpoint][][] => [
    readers.filter(([, one]) => sourceOf(one).isReady),
    writers.filter(([, one]) => !one.isConnecting && !one.isListening),
    [],
  ];
  const deadline = seconds == null ? Infinity : performance.now() + toInt(seconds) * 1000 + toInt(microseconds) / 1000;
  for (let turn = 0; !ready().flat().length && (!turn || performance.now() < deadline); turn++)
    await firstChange(
      [...readers.map(([, one]) => sourceOf(one)), ...writers.map(([, one]) => one)],
      Math.max(0, deadline - performance.now()),
    );
  const found = ready();
  for (const [at, list] of [read, write, except].entries())
    if (isArray(list.value)) list.value = PhpArray.fromEntries(found[at].map(([key, { handle }]) => [key, handle]));
  return found.flat().length;
}
