import type { PhpArray } from '../../../core.js';
import { statArray } from '../filesystem/stat-array.js';
import { NOTHING, type Device } from './stream.js';

/** Bytes in memory, as behind `php://memory` and `data:`. */
export class MemoryDevice implements Device {
  #bytes: Buffer;
  #size: number;
  #position: number = 0;

  constructor(
    readonly type: string,
    readonly wrapper: string,
    readonly access: 'read' | 'write' | 'append',
    initial: Buffer = NOTHING,
  ) {
    this.#bytes = initial;
    this.#size = initial.length;
  }

  get contents(): Buffer {
    return this.#bytes.subarray(0, this.#size);
  }

  read(size: number): Buffer {
    const chunk = this.contents.subarray(this.#position, this.#position + size);
    this.#position += chunk.length;
    return chunk;
  }

  write(bytes: Buffer): number | false {
    if (this.access === 'read') return false;
    if (this.access === 'append') this.#position = this.#size;
    if (this.#position + bytes.length > this.#size) this.truncate(this.#position + bytes.length);
    this.#position += bytes.copy(this.#bytes, this.#position);
    return bytes.length;
  }

  seek(offset: number, whence: number): number | false {
    const target = whence === 2 ? this.#size + offset : offset;
    return target >= 0 && target <= this.#size && (this.#position = target);
  }

  truncate(size: number): boolean {
    if (this.access === 'read') return false;
    if (size > this.#bytes.length) this.#bytes = Buffer.concat([this.contents], Math.max(size, this.#bytes.length * 2));
    if (size < this.#size) this.#bytes.fill(0, size, this.#size);
    this.#size = size;
    this.#position = Math.min(this.#position, size);
    return true;
  }

  stat(): PhpArray {
    const mode = this.access === 'read' ? 0o100444 : 0o100666;
    return statArray({ dev: 12, mode, nlink: 1, rdev: -1, size: this.#size, blksize: -1, blocks: -1 });
  }
}
