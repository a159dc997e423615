// `$text[$i] = $byte` in a loop. JavaScript's strings cannot change, so each turn's is joined from the part before the
// change, which grows, and the part after it, which shrinks. V8 copies neither until the whole is read.
import { beingRewritten, fromBytes, toBytes } from './bytes.js';

/** The most bytes that one character has. */
const WIDEST = 4;

function isContinuation(byte: number): boolean {
  return (byte & 0xc0) === 0x80;
}

class Rewrite {
  readonly bytes: Buffer;
  #head: string = '';
  #headEnd: number = 0;
  #tail: string;
  #tailStart: number = 0;

  constructor(text: string) {
    this.bytes = toBytes(text);
    this.#tail = fromBytes(this.bytes);
  }

  /** It only moves forward. */
  reaches(at: number): boolean {
    return at > this.#headEnd || !this.#headEnd;
  }

  set(at: number, byte: number): string {
    const { bytes } = this;
    bytes[at] = byte;
    // Both parts end between characters, whatever the bytes around `at` have become.
    let units = 0;
    while (this.#tailStart < Math.min(at + WIDEST, bytes.length)) {
      const point = this.#tail.codePointAt(units)!;
      const isRaw = point >= 0xdc80 && point <= 0xdcff;
      this.#tailStart += point < 0x80 || isRaw ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
      units += point < 0x10000 ? 1 : 2;
    }
    this.#tail = this.#tail.slice(units);
    let cut = at - 1;
    while (cut > at - 1 - WIDEST && isContinuation(bytes[cut])) cut--;
    if (cut > this.#headEnd && cut > at - 1 - WIDEST) this.#settle(cut);
    else if (cut === at - 1 - WIDEST && at - 1 > this.#headEnd) this.#settle(at - 1);
    return this.#head + fromBytes(bytes.subarray(this.#headEnd, this.#tailStart)) + this.#tail;
  }

  #settle(end: number): void {
    this.#head += fromBytes(this.bytes.subarray(this.#headEnd, end));
    this.#headEnd = end;
  }
}

let last: Rewrite | undefined;

/** `text` with one of its bytes changed. */
export function rewritten(text: string, at: number, byte: number): string {
  if (text !== beingRewritten.text || !last?.reaches(at)) last = new Rewrite(text);
  beingRewritten.bytes = last.bytes;
  return (beingRewritten.text = last.set(at, byte));
}
