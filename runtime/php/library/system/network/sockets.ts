import { constants } from 'node:os';
import { PhpArray, asArray, bool, float, isArray, str, toInt, warning } from '../../../core.js';
import type { Mixed, Ref, Value } from '../../../core.js';
import { setting } from '../core/settings.js';
import { reasonOf, wrapperError } from '../filesystem/failures.js';
import { disabled, isSealed } from '../sealed.js';
import { StreamContext } from '../streams/context.js';
import { Stream, withStream } from '../streams/stream.js';
import { callBridge } from './bridge.js';
import { Channel } from './channel.js';
import { contextTls } from './http-messages.js';

function dial(address: string, patience: number, context: Value): Stream {
  const [, scheme = 'tcp', rest] = /^(?:([\w.]+):\/\/)?(.*)$/s.exec(address)!;
  const secure = /^(?:ssl|tls)/.test(scheme);
  if (!secure && scheme !== 'tcp' && scheme !== 'unix') {
    throw wrapperError(
      `Unable to find the socket transport "${scheme}" - did you forget to enable it when you configured PHP?`,
    );
  }
  const [, host, port] = /^\[?(.+?)\]?:(\d+)\/?$/.exec(rest) ?? [];
  if (scheme !== 'unix' && !host) throw wrapperError(`Failed to parse address "${rest}"`);
  const id = callBridge('connect', scheme === 'unix' ? { path: rest } : { host, port: +port }, patience);
  const timeout = float(setting('default_socket_timeout')) * 1000;
  const channel = new Channel(id, host ? 'tcp_socket/ssl' : 'unix_socket', timeout < 0 ? Infinity : timeout, host);
  const stream = new Stream(channel, 'r+', address);
  if (context instanceof StreamContext) stream.context = context;
  if (secure) callBridge('secure', id, contextTls(context), host, patience);
  return stream;
}

function connect(caller: string, address: string, timeout: Value, context: Value, code?: Ref, message?: Ref): Mixed {
  if (isSealed()) return disabled(caller);
  let [stream, number, reason]: [Stream | false, number, string] = [false, 0, ''];
  try {
    const seconds = float(timeout ?? setting('default_socket_timeout'));
    stream = dial(address, seconds > 0 ? seconds * 1000 : 60_000, context);
  } catch (error) {
    [number, reason] = [(constants.errno as Mixed)[(error as Mixed).code] ?? 0, reasonOf(error)];
    warning(`${caller}(): Unable to connect to ${address} (${reason})`);
  }
  if (code) code.value = number;
  if (message) message.value = reason;
  return stream;
}

/** @limit It holds up the worker's other requests while it waits. */
export function fsockopen(
  hostname: Value,
  port: Value = -1,
  error_code?: Ref,
  error_message?: Ref,
  timeout: Value = null,
): Mixed {
  const address = toInt(port) > 0 ? `${str(hostname)}:${toInt(port)}` : str(hostname);
  return connect('fsockopen', address, timeout, null, error_code, error_message);
}

/**
 * The connection ends with the request.
 * @limit It holds up the worker's other requests while it waits.
 */
export function pfsockopen(
  hostname: Value,
  port: Value = -1,
  error_code?: Ref,
  error_message?: Ref,
  timeout: Value = null,
): Mixed {
  return isSealed() ? disabled('pfsockopen') : fsockopen(hostname, port, error_code, error_message, timeout);
}

/** @limit It holds up the worker's other requests while it waits. */
export function stream_socket_client(
  address: Value,
  error_code?: Ref,
  error_message?: Ref,
  timeout: Value = null,
  _flags: Value = 4,
  context: Value = null,
): Mixed {
  return connect('stream_socket_client', str(address), timeout, context, error_code, error_message);
}

export function stream_socket_enable_crypto(stream: Value, enable: Value): boolean {
  return withStream('stream_socket_enable_crypto', stream, ({ device, context }) => {
    try {
      if (!(device instanceof Channel) || !bool(enable)) throw wrapperError('This stream does not support that');
      callBridge('secure', device.id, contextTls(context), device.host, Math.min(device.timeout, 60_000));
      return true;
    } catch (error) {
      warning(`stream_socket_enable_crypto(): SSL operation failed: ${reasonOf(error)}`);
      return false;
    }
  });
}

export function stream_socket_get_name(socket: Value, remote: Value): string | false {
  return withStream(
    'stream_socket_get_name',
    socket,
    ({ device }) => device instanceof Channel && callBridge('names', device.id)[+bool(remote)],
  );
}

/** A stream can always be written to, since writes are queued. */
export function stream_select(read: Ref, write: Ref, except: Ref, seconds: Value, microseconds: Value = null): number {
  const entries = (list: Ref): [Value, Stream][] => (isArray(list?.value) ? asArray(list.value).entries() : []);
  const idOf = ({ device, unreadBytes }: Stream): number => (device instanceof Channel && !unreadBytes ? device.id : 0);
  const ids = entries(read).map(([, stream]) => idOf(stream));
  const patience = seconds == null ? Infinity : toInt(seconds) * 1000 + toInt(microseconds) / 1000;
  const wait = ids.includes(0) || entries(write).length ? 0 : patience;
  const ready = [0, ...callBridge('readable', ids.filter(Boolean), wait)];
  if (isArray(read?.value))
    read.value = PhpArray.fromEntries(entries(read).filter(([, stream]) => ready.includes(idOf(stream))));
  if (isArray(except?.value)) except.value = new PhpArray();
  return entries(read).length + entries(write).length;
}
