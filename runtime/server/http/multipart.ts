// multipart/form-data, as it arrives. General parsers decode text and guess which parts are files; PHP does neither.
import { fromBytes } from '../../php/core.js';
import { Rejection } from './rejection.js';

export interface PartHead {
  name?: string;
  /** Present, though perhaps empty, for a file. */
  filename?: string;
  type: string;
}

export interface PartSink {
  write(bytes: Buffer): void;
  /** `complete` is false when the body stopped inside the part. */
  end(complete: boolean): void;
}

const MAX_HEAD_BYTES = 16 * 1024;
const CR = 13;
const PARAMETER = /;\s*([^=;\s]+)=\s*(?:"((?:\\[\\"]|[^"])*)"?|'([^']*)'?|([^;\s]*))/g;

export function boundaryOf(contentType: string): string | undefined {
  const [, quoted, bare] = /boundary[^=]{0,16}=(?:"([^"]+)"|([^,;]+))/i.exec(contentType) ?? [];
  return quoted ?? bare;
}

function headOf(text: string): PartHead {
  const lines = text.replace(/\r?\n(?=[ \t])/g, '').split(/\r?\n/);
  const header = (name: string): string =>
    lines.find((line) => line.slice(0, name.length).toLowerCase() === name)?.slice(name.length) ?? '';
  const head: PartHead = { type: header('content-type:').trimStart().split(';')[0] };
  for (const [, key, double, single, bare] of `;${header('content-disposition:')}`.matchAll(PARAMETER)) {
    const name = key.toLowerCase();
    if (name === 'name' || name === 'filename') head[name] = double?.replace(/\\([\\"])/g, '$1') ?? single ?? bare;
  }
  return head;
}

export class MultipartParser {
  readonly #delimiter: Buffer;
  readonly #open: (head: PartHead) => PartSink | undefined;
  /** It starts with a line end, so that the first boundary looks like the others. */
  #pending: Buffer = Buffer.from('\n');
  #state: 'content' | 'head' | 'done' = 'content';
  #sink: PartSink | undefined;

  constructor(boundary: string, open: (head: PartHead) => PartSink | undefined) {
    this.#delimiter = Buffer.from(`\n--${boundary}`, 'latin1');
    this.#open = open;
  }

  write(chunk: Buffer): void {
    if (this.#state === 'done') return;
    this.#pending = Buffer.concat([this.#pending, chunk]);
    while (this.#state === 'content' ? this.#readContent() : this.#readHead());
  }

  end(): void {
    this.#sink?.write(this.#pending);
    this.#sink?.end(false);
    this.#sink = undefined;
  }

  #readContent(): boolean {
    const pending = this.#pending;
    const at = pending.indexOf(this.#delimiter);
    if (at < 0) {
      const safe = Math.max(0, pending.length - this.#delimiter.length);
      this.#sink?.write(pending.subarray(0, safe));
      this.#pending = pending.subarray(safe);
      return false;
    }
    this.#sink?.write(pending.subarray(0, pending[at - 1] === CR ? at - 1 : at));
    this.#sink?.end(true);
    this.#sink = undefined;
    this.#pending = pending.subarray(at + this.#delimiter.length);
    this.#state = 'head';
    return true;
  }

  #readHead(): boolean {
    const pending = this.#pending;
    if (pending.toString('latin1', 0, 2) === '--') {
      this.#state = 'done';
      return false;
    }
    const blank = /\n\r?\n/.exec(pending.toString('latin1', 0, MAX_HEAD_BYTES));
    if (!blank && pending.length >= MAX_HEAD_BYTES) throw new Rejection(400, "A form part's headers are too long.");
    if (!blank) return false;
    this.#sink = this.#open(headOf(fromBytes(pending.subarray(0, blank.index)).trim()));
    this.#pending = pending.subarray(blank.index + blank[0].length);
    this.#state = 'content';
    return true;
  }
}
