// Uncompressing a piece at a time.
import { createRequire } from 'node:module';
import type * as Pako from 'pako';
import { fromBytes, str, toArray, toBytes, toInt, wrongType, type Value } from '../../../core.js';
import { failure } from '../../text/arguments.js';

export const ZLIB_OK: number = 0;
export const ZLIB_STREAM_END: number = 1;
export const ZLIB_DATA_ERROR: number = -3;

const SYNC_FLUSH = 2;
const LARGEST = 256 * 1024 * 1024;

/** @since 8.0 */
export class InflateContext {}

interface Inflation {
  windowBits: number;
  stream?: Pako.Inflate;
  status: number;
}

const inflations = new WeakMap<object, Inflation>();

function inflationOf(caller: string, context: Value): Inflation | null {
  return inflations.get(context as object) ?? wrongType(caller, 1, 'context', 'InflateContext', context);
}

/** @since 7.0 */
export function inflate_init(encoding: Value, options: Value = null): InflateContext {
  const [context, narrower] = [new InflateContext(), 15 - toInt(toArray(options).get('window') ?? 15)];
  inflations.set(context, { windowBits: toInt(encoding) - Math.sign(toInt(encoding)) * narrower, status: ZLIB_OK });
  return context;
}

/** After the end of one stream, a context starts another. @since 7.0 */
export function inflate_add(context: Value, data: Value, _flush_mode: Value = 2): string | false {
  const state = inflationOf('inflate_add', context);
  if (!state || str(data) === '') return state ? '' : false;
  const pako: typeof Pako = createRequire(import.meta.url)('pako');
  if (state.status === ZLIB_STREAM_END) state.stream = undefined;
  const [stream, pieces] = [(state.stream ??= new pako.Inflate({ windowBits: state.windowBits })), [] as Uint8Array[]];
  let size = 0;
  stream.onData = (piece: Uint8Array): void => {
    if ((size += piece.length) > LARGEST) throw new RangeError('inflate_add(): More than 256 MB of output');
    pieces.push(piece);
  };
  stream.push(toBytes(str(data)), SYNC_FLUSH);
  state.status = stream.err || (stream.ended ? ZLIB_STREAM_END : ZLIB_OK);
  return stream.err ? failure('inflate_add', 'data error') : fromBytes(Buffer.concat(pieces));
}

/** @since 7.2 */
export function inflate_get_status(context: Value): number | false {
  return inflationOf('inflate_get_status', context)?.status ?? false;
}
