import { closeSync, constants, existsSync, fstatSync, ftruncateSync, openSync, readSync, writeSync } from 'node:fs';
import type { PhpArray } from '../../../core.js';
import { wrapperError } from '../filesystem/failures.js';
import { statArray, toStatus } from '../filesystem/stat-array.js';
import { isModule, native, pathToChange, requirePath } from '../filesystem/tree.js';
import { NOTHING, Stream, type Device } from './stream.js';

const { O_APPEND, O_CREAT, O_EXCL, O_RDONLY, O_RDWR, O_TRUNC, O_WRONLY } = constants;
const MODE_FLAGS: Readonly<Record<string, number>> = {
  r: 0,
  w: O_CREAT | O_TRUNC,
  a: O_CREAT | O_APPEND,
  x: O_CREAT | O_EXCL,
  c: O_CREAT,
};

export class FileDevice implements Device {
  readonly type: string = 'STDIO';
  /** Node has no `lseek`, so the position is kept here. It is `null` for a pipe or a terminal. */
  #position: number | null;

  constructor(
    readonly descriptor: number,
    readonly path: string,
    readonly wrapper: string = 'plainfile',
  ) {
    this.#position = wrapper === 'plainfile' && fstatSync(descriptor).isFile() ? 0 : null;
  }

  read(size: number): Buffer | undefined {
    const chunk = Buffer.allocUnsafe(size);
    try {
      const count = readSync(this.descriptor, chunk, 0, size, this.#position);
      if (this.#position !== null) this.#position += count;
      return chunk.subarray(0, count);
    } catch (error) {
      return (error as NodeJS.ErrnoException).code === 'EAGAIN' ? undefined : NOTHING;
    }
  }

  write(bytes: Buffer): number | false {
    let written = 0;
    try {
      while (written < bytes.length) {
        const count = writeSync(this.descriptor, bytes, written, bytes.length - written, this.#position);
        written += count;
        if (this.#position !== null) this.#position += count;
      }
      return written;
    } catch {
      return written || false;
    }
  }

  seek(offset: number, whence: number): number | false {
    const target = whence === 2 ? fstatSync(this.descriptor).size + offset : offset;
    return this.#position !== null && target >= 0 && (this.#position = target);
  }

  truncate(size: number): boolean {
    try {
      ftruncateSync(this.descriptor, size);
      return true;
    } catch {
      return false;
    }
  }

  stat(): PhpArray {
    return statArray(toStatus(fstatSync(this.descriptor)));
  }

  close(): void {
    if (this.wrapper === 'plainfile') closeSync(this.descriptor);
  }
}

/** A local path that is about to be read as data. */
export function pathToRead(given: string): string | Buffer {
  const path = requirePath(given);
  if (isModule(path) && !existsSync(path)) throw wrapperError('it was converted, and its PHP text was not kept');
  return native(path);
}

export function openFile(given: string, mode: string): Stream {
  const flags = MODE_FLAGS[mode[0]];
  if (flags === undefined) throw wrapperError(`\`${mode}' is not a valid mode for fopen`);
  const access = mode.includes('+') ? O_RDWR : flags ? O_WRONLY : O_RDONLY;
  const path = access === O_RDONLY ? pathToRead(given) : pathToChange(given);
  return new Stream(new FileDevice(openSync(path, flags | access), String(path)), mode, given);
}
