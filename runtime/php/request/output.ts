import { str, text } from '../values/casts.js';
import type { Eventual, PhpFunction, Value } from '../values/types.js';
import { current, perRequest } from './context.js';
import { after, now } from './eventual.js';
import { iniValue } from './ini.js';

export interface OutputBuffer {
  contents: string;
  /** Flushes itself on reaching this size; 0 for never. */
  chunkSize: number;
  handler?: PhpFunction;
  /** What `ob_list_handlers` calls it. */
  name?: string;
  started?: boolean;
}

/** The bits of an output handler's second argument. */
export const HandlerPhase = { write: 0, start: 1, clean: 2, flush: 4, final: 8 } as const;

/** The open buffers, outermost first. A web request starts inside php.ini's `output_buffering`. */
export const outputBuffers: () => OutputBuffer[] = perRequest(() => {
  const chunkSize = current().exchange.sapi === 'cli' ? 0 : Number(iniValue('output_buffering'));
  return chunkSize ? [{ contents: '', chunkSize }] : [];
});

function writeAt(buffers: OutputBuffer[], level: number, output: string): void {
  if (level >= 0) {
    const buffer = buffers[level];
    buffer.contents += output;
    if (buffer.chunkSize && buffer.contents.length >= buffer.chunkSize) {
      writeAt(buffers, level - 1, now(drain(buffer, HandlerPhase.write)));
    }
  } else if (output) {
    const context = current();
    context.headersSent = true;
    context.exchange.write(output, context.head);
  }
}

function drain(buffer: OutputBuffer, phase: number): Eventual<string> {
  const { contents, handler, started } = buffer;
  buffer.contents = '';
  buffer.started = true;
  if (!handler) return contents;
  return after(handler(contents, started ? phase : phase | HandlerPhase.start), (result: Value) =>
    result === false ? contents : str(result),
  );
}

export function write(output: string): void {
  const buffers = outputBuffers();
  writeAt(buffers, buffers.length - 1, output);
}

/**
 * Prints a value, or a template of markup: echo`<h1>${title}</h1>`.
 * @prints
 */
export function echo(value: Value, ...values: Value[]): void {
  write(
    Array.isArray(value) && 'raw' in value ? text(value as unknown as TemplateStringsArray, ...values) : str(value),
  );
}

/** @prints */
export function print(value: Value): number {
  write(str(value));
  return 1;
}

export function startBuffer(options?: Partial<OutputBuffer>): void {
  outputBuffers().push({ contents: '', chunkSize: 0, ...options });
}

/** Closes the innermost buffer and gives what it held, without running its handler. */
export function takeBuffer(): string {
  return outputBuffers().pop()?.contents ?? '';
}

/** Passes the innermost buffer through its handler to the next one out, and closes it unless `keepOpen`. */
export function flushBuffer(keepOpen: boolean = false): Eventual<void> {
  const buffers = outputBuffers();
  const level = buffers.length - 1;
  if (level < 0) return;
  const buffer = keepOpen ? buffers[level] : buffers.pop()!;
  return after(drain(buffer, keepOpen ? HandlerPhase.flush : HandlerPhase.final), (output: string) =>
    writeAt(buffers, level - 1, output),
  );
}
