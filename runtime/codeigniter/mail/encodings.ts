// Text as CodeIgniter's mail carries it: wrapped, quoted-printable, or in an encoded header word.
import { byteLength, fromBinary, isAscii, str, toBinary, toBytes } from '../../php/core.js';
import { addcslashes, quoted_printable_encode, strip_tags, trim, wordwrap } from '../../php/library/index.js';

const LINE_LIMIT = 76;
const UNWRAP = /\{unwrap\}(.+?)\{\/unwrap\}/gs;

function hexEscaped(binary: string): string {
  return Buffer.from(binary, 'latin1').toString('hex').toUpperCase().replace(/../g, '=$&');
}

/** Joins pieces into lines of at most `room` characters, and `firstRoom` for the first. */
function packed(pieces: readonly string[], room: number, firstRoom: number = room): string[] {
  const lines = [''];
  for (const piece of pieces) {
    if (lines.at(-1)!.length + piece.length > (lines.length > 1 ? room : firstRoom)) lines.push('');
    lines[lines.length - 1] += piece;
  }
  return lines;
}

function brokenLine(line: string, width: number, newline: string): string {
  if (byteLength(line) <= width || width < 2 || /\[url.+\]|:\/\/|www\./.test(line)) return line;
  const binary = toBinary(line);
  // Only the tail of an overlong word goes to a new line.
  const cut = Math.ceil((binary.length - width) / (width - 1)) * (width - 1);
  return fromBinary(binary.slice(0, cut) + newline + binary.slice(cut));
}

/** Wraps text at `width`, sparing links and whatever stands in `{unwrap}…{/unwrap}`. Every line ends in `newline`. */
export function wrapText(text: string, width: number, newline: string): string {
  const spared: string[] = [];
  const marked = text
    .replace(/\r\n?/g, '\n')
    .replace(/(?<! ) +\n/g, '\n')
    .replace(UNWRAP, (_whole: string, inner: string) => `{{unwrapped${spared.push(inner) - 1}}}`);
  const lines = str(wordwrap(marked, width, '\n', false)).split('\n');
  const wrapped = lines.map((line) => brokenLine(line, width, newline) + newline).join('');
  return wrapped.replace(/\{\{unwrapped(\d+)\}\}/g, (whole: string, index: string) => spared[Number(index)] ?? whole);
}

/** Takes out the `{unwrap}` marks that are left, and the line ends between them. */
export function unwrapped(text: string): string {
  return text.replace(/\{unwrap\}(.*?)\{\/unwrap\}/gis, (_whole: string, inner: string) =>
    inner.replace(/[\r\n]/g, ''),
  );
}

/** The plain text of an HTML message. */
export function textOfHtml(html: string): string {
  const body = /<body.*?>(.*)<\/body>/is.exec(html)?.[1] ?? html;
  return trim(strip_tags(body))
    .replaceAll('\t', '')
    .replace(/\n{3,}/g, '\n\n')
    .replace(/ +/g, ' ');
}

export function quotedPrintable(text: string, lineEnd: string): string {
  const plain = text.replace(/\{\/?unwrap\}/g, '');
  if (lineEnd === '\r\n') return str(quoted_printable_encode(plain));
  const encodeLine = (line: string): string => {
    const pieces = [...line].map((byte, at) =>
      /[a-z0-9'()+,./:?-]/i.test(byte) || (/[ \t]/.test(byte) && at < line.length - 1) ? byte : hexEscaped(byte),
    );
    return packed(pieces, LINE_LIMIT - 1).join(`=${lineEnd}`);
  };
  return toBinary(plain)
    .replace(/ +/g, ' ')
    .replaceAll('\0', '')
    .split(/\r\n?|\n/)
    .map(encodeLine)
    .join(lineEnd);
}

/** A header's text as RFC 2047 words, none of which splits a character. */
export function encodedWords(text: string, charset: string, lineEnd: string): string {
  const opening = `=?${charset}?Q?`;
  const pieces = [...text.replace(/[\r\n]/g, '')].map((character) =>
    /[!-<>@-^`-~]/.test(character) ? character : hexEscaped(toBytes(character).toString('latin1')),
  );
  const room = LINE_LIMIT - opening.length - 3;
  return packed(pieces, room, room - 1)
    .map((word) => `${opening}${word}?=`)
    .join(`${lineEnd} `);
}

/** `"Ann" <ann@example.com>` */
export function namedAddress(address: string, name: string, encode: (name: string) => string): string {
  const shown = name === '' ? '' : isAscii(name) ? `"${addcslashes(name, '\0..\x1f\x7f\'"\\')}"` : encode(name);
  return `${shown} <${address}>`;
}
