import { deflateSync, gzipSync } from 'node:zlib';
import { HandlerPhase, PhpArray, applyFunction, arr, bool, byteLength, current, findCallable } from '../../../core.js';
import {
  flushBuffer,
  fromBytes,
  notice,
  now,
  outputBuffers,
  perRequest,
  phpAtLeast,
  startBuffer,
} from '../../../core.js';
import { str, superglobals, toBytes, toInt, warning } from '../../../core.js';
import type { Callable, Mixed, OutputBuffer, Value } from '../../../core.js';
import { callableName } from '../core/functions.js';
import { header } from '../http/headers.js';

const DEFAULT_HANDLER = 'default output handler';

/** @prints */
export function ob_start(callback: Callable = null, chunk_size: Value = 0): boolean {
  const chunkSize = Math.max(0, toInt(chunk_size));
  if (callback == null) {
    startBuffer({ chunkSize });
    return true;
  }
  const target = findCallable(callback);
  if (!target) {
    warning(`ob_start(): function "${callableName(callback)}" not found or invalid function name`);
    notice('ob_start(): Failed to create buffer');
    return false;
  }
  const handler = (...args: Mixed[]): Mixed => applyFunction(target, undefined, args);
  startBuffer({ chunkSize, handler, name: callableName(callback) });
  return true;
}

function innermost(caller: string, action: string, noun: string = action): OutputBuffer | undefined {
  const buffer = outputBuffers().at(-1);
  if (!buffer) notice(`${caller}(): ${phpAtLeast(8) ? 'F' : 'f'}ailed to ${action} buffer. No buffer to ${noun}`);
  return buffer;
}

/** Empties a buffer. Its handler is told, and what that returns is thrown away. */
function discard(buffer: OutputBuffer, phase: number): string {
  const { contents, started } = buffer;
  buffer.contents = '';
  buffer.started = true;
  now(buffer.handler?.(contents, phase | HandlerPhase.clean | (started ? 0 : HandlerPhase.start)));
  return contents;
}

/** @prints */
export function ob_get_contents(): string | false {
  return outputBuffers().at(-1)?.contents ?? false;
}

/** @prints */
export function ob_get_length(): number | false {
  const buffer = outputBuffers().at(-1);
  return buffer ? byteLength(buffer.contents) : false;
}

export function ob_get_level(): number {
  return outputBuffers().length;
}

/** @prints */
export function ob_clean(): boolean {
  const buffer = innermost('ob_clean', 'delete');
  if (buffer) discard(buffer, 0);
  return buffer !== undefined;
}

/** @prints */
export function ob_get_clean(): string | false {
  const buffer = outputBuffers().pop();
  return buffer ? discard(buffer, HandlerPhase.final) : false;
}

/** @prints */
export function ob_end_clean(): boolean {
  return innermost('ob_end_clean', 'delete') !== undefined && ob_get_clean() !== false;
}

/** @prints */
export function ob_flush(): boolean {
  if (!innermost('ob_flush', 'flush')) return false;
  now(flushBuffer(true));
  return true;
}

/** @prints */
export function ob_end_flush(): boolean {
  if (!innermost('ob_end_flush', 'delete and flush', 'delete or flush')) return false;
  now(flushBuffer());
  return true;
}

/** @prints */
export function ob_get_flush(): string | false {
  const contents = innermost('ob_get_flush', 'delete and flush', 'delete or flush')?.contents ?? false;
  now(flushBuffer());
  return contents;
}

export function ob_list_handlers(): PhpArray {
  return PhpArray.list(outputBuffers().map(({ name }) => name ?? DEFAULT_HANDLER));
}

/** @prints */
export function ob_get_status(full_status: Value = false): PhpArray {
  const levels = outputBuffers().map(({ name, handler, started, chunkSize, contents }, level) => ({
    name: name ?? DEFAULT_HANDLER,
    type: handler ? 1 : 0,
    flags: 112 | (handler ? 1 : 0) | (started ? 4096 : 0),
    level,
    chunk_size: chunkSize,
    buffer_size: chunkSize > 1 ? chunkSize + 4096 - (chunkSize % 4096) : 16384,
    buffer_used: byteLength(contents),
  }));
  return arr(bool(full_status) ? levels : levels.at(-1));
}

export function ob_implicit_flush(enable: Value = true): void {
  current().ini.set('implicit_flush', bool(enable) ? '1' : '0');
}

/** @prints */
export function flush(): void {
  const context = current();
  if (context.exchange.sapi !== 'cli') context.headersSent = true;
  context.exchange.flush(context.head);
}

/**
 * Ends the answer. The request goes on, and what it prints is dropped.
 * @prints
 */
export function fastcgi_finish_request(): boolean {
  const context = current();
  if (!context.exchange.end) return false;
  while (outputBuffers().length) now(flushBuffer());
  context.headersSent = true;
  context.exchange.end(context);
  return true;
}

const compression = perRequest<{ coding?: string; held: string }>(() => ({ held: '' }));

/** Holds the output back until its last part, and sends it as one compressed body. */
export function ob_gzhandler(data: Value, flags: Value): string | false {
  const state = compression();
  const phase = toInt(flags);
  if (phase & HandlerPhase.clean) return '';
  if (state.coding === undefined) {
    const accepted = str(superglobals._SERVER.get('HTTP_ACCEPT_ENCODING'));
    state.coding = current().headersSent ? '' : (['gzip', 'deflate'].find((name) => accepted.includes(name)) ?? '');
    if (state.coding) header(`Content-Encoding: ${state.coding}`);
    if (!current().headersSent) header('Vary: Accept-Encoding', false);
  }
  if (!state.coding) return false;
  state.held += str(data);
  if (!(phase & HandlerPhase.final)) return '';
  return fromBytes((state.coding === 'gzip' ? gzipSync : deflateSync)(toBytes(state.held)));
}
