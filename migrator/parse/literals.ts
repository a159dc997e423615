// Source text arrives with one character per byte. php-parser's own decoding of escapes has faults, so this reads `raw`.
import { fromBinary } from '../../runtime/php/values/bytes.js';

const SIMPLE_ESCAPES: Readonly<Record<string, string>> = {
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
  e: '\x1b',
  f: '\f',
  '\\': '\\',
  $: '$',
};

export function singleQuoted(body: string): string {
  return fromBinary(body.replace(/\\([\\'])/g, '$1'));
}

/** The text of a double-quoted string, a heredoc (`quote` is empty) or a shell command. */
export function interpolated(body: string, quote: string, unicodeEscapes: boolean): string {
  const pattern = /\\(?:([0-7]{1,3})|x([\da-fA-F]{1,2})|u\{([\da-fA-F]+)\}|([^]))/g;
  const binary = body.replace(
    pattern,
    (whole: string, octal?: string, hex?: string, point?: string, other?: string) => {
      if (octal) return String.fromCharCode(Number.parseInt(octal, 8) & 0xff);
      if (hex) return String.fromCharCode(Number.parseInt(hex, 16));
      if (point)
        return unicodeEscapes
          ? Buffer.from(String.fromCodePoint(Number.parseInt(point, 16))).toString('latin1')
          : whole;
      return other === quote ? other : (SIMPLE_ESCAPES[other!] ?? whole);
    },
  );
  return fromBinary(binary);
}
