// A file of any size as text, however it was saved: gzipped or not, in UTF-8 or UTF-16, with or without a BOM.
import { createReadStream } from 'node:fs';
import { Readable, pipeline } from 'node:stream';
import { constants, createGunzip } from 'node:zlib';
import { Refusal } from '../../../runtime/server/refusal.js';

/** The first item, and all of them again. A pipe can be read only once. */
export async function peek<T>(items: AsyncIterable<T>): Promise<[first: T | undefined, all: AsyncIterable<T>]> {
  const iterator = items[Symbol.asyncIterator]();
  const first = await iterator.next();
  async function* all(): AsyncGenerator<T> {
    if (first.done) return;
    yield first.value;
    yield* { [Symbol.asyncIterator]: () => iterator };
  }
  return [first.value, all()];
}

async function unzipped(file: string): Promise<AsyncIterable<Buffer>> {
  const [start, bytes] = await peek<Buffer>(file === '-' ? process.stdin : createReadStream(file));
  if (start?.[0] !== 0x1f || start[1] !== 0x8b) return bytes;
  // A log that was cut off as it was compressed is read as far as it goes.
  return pipeline(Readable.from(bytes), createGunzip({ finishFlush: constants.Z_SYNC_FLUSH }), () => {});
}

function encodingOf([first, second]: Buffer): string {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second) ? 'utf-16be' : 'utf-8';
}

export async function* textOf(file: string): AsyncGenerator<string> {
  try {
    let decoder: InstanceType<typeof TextDecoder> | undefined;
    for await (const bytes of await unzipped(file)) {
      yield (decoder ??= new TextDecoder(encodingOf(bytes))).decode(bytes, { stream: true });
    }
    if (decoder) yield decoder.decode();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new Refusal(`${file} cannot be read (${code === 'ENOENT' ? 'there is no such file' : message}).`);
  }
}

/** Lines, a batch at a time. One that is longer than `longest` is cut there, and ends in U+FFFD. */
export async function* linesOf(text: AsyncIterable<string>, longest: number = Infinity): AsyncGenerator<string[]> {
  let [open, afterReturn] = ['', false];
  for await (const chunk of text) {
    const lines = (afterReturn ? chunk.replace(/^\n/, '') : chunk).split(/\r\n?|\n/);
    afterReturn = chunk.endsWith('\r');
    lines[0] = open + lines[0];
    open = lines.pop()!;
    if (open.length > longest) open = `${open.slice(0, longest)}\ufffd`;
    yield lines;
  }
  if (open) yield [open];
}
