import { toBinary } from '../../../php/core.js';

export interface CodeReader {
  ascii(code: number): void;
  wide(code: number): void;
  /** Hears of bytes that are still incomplete when ASCII or the end comes, and says whether to forget them. */
  stray?(bytes: number[], atEnd: boolean): boolean;
}

/** Reads text as CodeIgniter's helpers read UTF-8: without checking it, and knowing no characters of four bytes. */
export function readCodes(text: string, reader: CodeReader): void {
  let pending: number[] = [];
  for (const character of toBinary(text)) {
    const byte = character.charCodeAt(0);
    if (byte < 128) {
      if (pending.length && reader.stray?.(pending, false)) pending = [];
      reader.ascii(byte);
    } else if (pending.push(byte) === (pending[0] < 224 ? 2 : 3)) {
      const [lead, ...rest] = pending;
      reader.wide(rest.reduce((code, next) => code * 64 + (next % 64), lead % (rest.length === 1 ? 32 : 16)));
      pending = [];
    }
  }
  if (pending.length && toBinary(text).at(-1)! > '\x7f') reader.stray?.(pending, true);
}
