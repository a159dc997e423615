// RFC 2047's encoded words: =?UTF-8?B?…?=
import { fromBinary, toBinary } from '../../../core.js';
import { base64_decode, byteFromHex, hexOf } from '../strings/transfer.js';
import { withoutIdleEscapes } from './jis.js';

const WORD = /=\?([^?*]+)(?:\*[^?]*)?\?([bq])\?([^?]*)\?=(?:\s+(?==\?[^?]+\?[bq]\?))?/gi;

/** A header unfolded, with each word replaced by what `convert` makes of it. One that it cannot convert stays. */
export function decodeWords(header: string, convert: (string: string, charset: string) => string | false): string {
  return header.replace(/\r?\n[ \t]*/g, ' ').replace(WORD, (word, charset: string, scheme: string, data: string) => {
    const unquoted = (): string =>
      fromBinary(toBinary(data).replace(/=([\da-f]{2})|_/gi, (_, hex?: string) => (hex ? byteFromHex(hex) : ' ')));
    const text = convert(scheme.toUpperCase() === 'B' ? base64_decode(data) || '' : unquoted(), charset);
    return text === false ? word : text;
  });
}

export interface WordStyle {
  charset: string;
  scheme: string;
  /** The bytes that the Q scheme escapes. */
  unsafe: RegExp;
  /** Bytes that each word keeps free. */
  spare?: number;
  /** Whether a word of this length may stand at this column. */
  fits(column: number, length: number): boolean;
}

/** Characters, each in its encoding, as words of a line each. The first starts at `column`. */
export function encodeWords(
  characters: readonly string[],
  column: number,
  { charset, scheme, unsafe, spare = 0, fits }: WordStyle,
): string[] {
  const wordOf = (bytes: string): string =>
    `=?${charset}?${scheme}?${scheme === 'B' ? btoa(bytes) : bytes.replace(unsafe, (byte) => `=${hexOf(byte)}`)}?=`;
  const words: string[] = [];
  let pending = '';
  for (const bytes of characters.map(toBinary)) {
    if (
      pending &&
      !fits(words.length ? 1 : column, wordOf(withoutIdleEscapes(pending + bytes) + '\0'.repeat(spare)).length)
    ) {
      words.push(wordOf(pending));
      pending = '';
    }
    pending = withoutIdleEscapes(pending + bytes);
  }
  return [...words, wordOf(pending)];
}
