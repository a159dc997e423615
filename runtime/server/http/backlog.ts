// PHP waits for a slow visitor. Code that prints cannot wait here, so what the visitor has yet to take is kept on disk.
import { randomBytes } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** This much may wait in memory. */
export const BACKLOG_FROM = 8 * 2 ** 20;
const LARGEST = 4 * 2 ** 30;
const CHUNK = 2 ** 20;

export class Backlog {
  readonly #response: ServerResponse;
  readonly #file: number;
  #written: number = 0;
  #sent: number = 0;
  #whenSent: (() => void) | undefined;

  constructor(response: ServerResponse) {
    const path = join(tmpdir(), `reignite-${randomBytes(9).toString('hex')}`);
    this.#response = response;
    this.#file = openSync(path, 'ax+', 0o600);
    unlinkSync(path);
    response.on('drain', () => this.#pump()).once('close', () => closeSync(this.#file));
  }

  /** A visitor who is too far behind, or for whom the disk has no room, is hung up on. */
  add(bytes: Buffer): void {
    if (this.#whenSent || this.#response.destroyed) return;
    try {
      if (this.#written - this.#sent > LARGEST) throw new RangeError('The visitor is too far behind.');
      const direct = this.#sent === this.#written && !this.#response.writableNeedDrain;
      if (direct) return void this.#response.write(bytes);
      writeFileSync(this.#file, bytes);
      this.#written += bytes.length;
    } catch (error) {
      this.#response.destroy(error as Error);
    }
  }

  /** Takes no more, and calls `whenSent` after the last byte. */
  end(whenSent: () => void): void {
    if (this.#whenSent) return;
    this.#whenSent = whenSent;
    this.#pump();
  }

  #pump(): void {
    const response = this.#response;
    while (this.#sent < this.#written && !response.writableNeedDrain && !response.destroyed) {
      const chunk = Buffer.allocUnsafe(Math.min(CHUNK, this.#written - this.#sent));
      const size = readSync(this.#file, chunk, 0, chunk.length, this.#sent);
      this.#sent += size;
      response.write(chunk.subarray(0, size));
    }
    if (this.#sent === this.#written && !response.writableEnded) this.#whenSent?.();
  }
}
