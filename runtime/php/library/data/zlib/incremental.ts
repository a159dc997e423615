// Compressing a piece at a time.
import { createRequire } from 'node:module';
import type * as Pako from 'pako';
import { fromBytes, str, toArray, toBytes, toInt, warning, wrongType, type Value } from '../../../core.js';

export const ZLIB_NO_FLUSH: number = 0;
export const ZLIB_PARTIAL_FLUSH: number = 1;
export const ZLIB_SYNC_FLUSH: number = 2;
export const ZLIB_FULL_FLUSH: number = 3;
export const ZLIB_FINISH: number = 4;

/** @since 8.0 */
export class DeflateContext {}

/** After `ZLIB_FINISH`, a context starts a new stream. */
const compressors = new WeakMap<object, { options: Pako.DeflateOptions; stream?: Pako.Deflate }>();

/** @since 7.0 */
export function deflate_init(encoding: Value, options: Value = null): DeflateContext {
  const [context, given] = [new DeflateContext(), toArray(options)];
  const [level, memLevel, strategy] = [
    toInt(given.get('level') ?? -1),
    toInt(given.get('memory') ?? 8),
    toInt(given.get('strategy')),
  ];
  const windowBits = toInt(encoding) - Math.sign(toInt(encoding)) * (15 - toInt(given.get('window') ?? 15));
  compressors.set(context, {
    options: { level, memLevel, strategy, windowBits, legacyHash: true } as Pako.DeflateOptions,
  });
  return context;
}

/** @since 7.0 */
export function deflate_add(context: Value, data: Value, flush_mode: Value = ZLIB_SYNC_FLUSH): string | false {
  const state = compressors.get(context as object);
  if (!state) return wrongType('deflate_add', 1, 'context', 'DeflateContext', context) ?? false;
  const [mode, pieces]: [number, Uint8Array[]] = [toInt(flush_mode), []];
  if (str(data) === '' && mode !== ZLIB_FINISH) return '';
  const pako: typeof Pako = createRequire(import.meta.url)('pako');
  const stream = (state.stream ??= new pako.Deflate(state.options));
  stream.onData = (piece: Uint8Array): void => void pieces.push(piece);
  const worked = stream.push(toBytes(str(data)), mode as Parameters<Pako.Deflate['push']>[1]);
  if (mode === ZLIB_FINISH) state.stream = undefined;
  if (!worked) warning(`deflate_add(): zlib error (${stream.msg})`);
  return worked && fromBytes(Buffer.concat(pieces));
}
