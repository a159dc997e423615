// Encodings that carry bytes as text.
import { bool, fromBinary, fromBytes, notText, phpAtLeast, str, toBytes, type Value } from '../../../core.js';
import { bytesOf, failure, onBytes, onText, refuse } from '../arguments.js';
import { chunks } from './slices.js';

const BASE64 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

/** A byte as two upper-case hexadecimal digits. */
export function hexOf(byte: string): string {
  return byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0');
}

export function byteFromHex(hex: string): string {
  return String.fromCharCode(parseInt(hex, 16));
}

export function bin2hex(string: Value): string {
  return onText('bin2hex', string, (text) => toBytes(text).toString('hex'));
}

/** @since 5.4 */
export function hex2bin(string: Value): string | false {
  if (notText(string)) return refuse('hex2bin', 's', { string });
  const hex = bytesOf(string);
  if (hex.length % 2) return failure('hex2bin', 'Hexadecimal input string must have an even length');
  if (/[^\da-f]/i.test(hex)) return failure('hex2bin', 'Input string must be hexadecimal string');
  return fromBytes(Buffer.from(hex, 'hex'));
}

export function base64_encode(string: Value): string {
  return onText('base64_encode', string, (text) => toBytes(text).toString('base64'));
}

export function base64_decode(string: Value, strict: Value = false): string | false {
  if (notText(string)) return refuse('base64_decode', 's', { string });
  const digits = str(string).replace(/[^A-Za-z\d+/]+/g, '');
  if (bool(strict)) {
    const padding = str(string).replace(/[ \t\r\n]+/g, '');
    if (!padding.startsWith(digits) || !/^={0,2}$/.test(padding.slice(digits.length))) return false;
    if (phpAtLeast(7, 1) && (digits.length % 4 === 1 || (padding !== digits && padding.length % 4))) return false;
  }
  return fromBytes(Buffer.from(digits, 'base64'));
}

export function quoted_printable_encode(string: Value): string {
  const bytes = bytesOf(string);
  let [result, column] = ['', 0];
  for (let at = 0; at < bytes.length; at++) {
    const code = bytes.charCodeAt(at);
    if (bytes.startsWith('\r\n', at)) {
      [result, column] = [`${result}\r\n`, 0];
      at++;
      continue;
    }
    const escaped = code < 32 || code > 126 || code === 61 || (code === 32 && bytes[at + 1] === '\r');
    const piece = escaped ? `=${hexOf(bytes[at])}` : bytes[at];
    // Room is kept for the rest of a UTF-8 character.
    const reserve = code < 0x80 ? 0 : code <= 0xdf ? 3 : code <= 0xef ? 6 : code <= 0xf4 ? 9 : -Infinity;
    if (column + piece.length + reserve > 75) [result, column] = [`${result}=\r\n`, 0];
    result += piece;
    column += piece.length;
  }
  return result;
}

export function quoted_printable_decode(string: Value): string {
  return onBytes('quoted_printable_decode', string, (bytes) =>
    bytes
      .split('\0', 1)[0]
      .replace(/=(?:([\da-f]{2})|[ \t]*(?:\r\n?|\n|$))/gi, (_, hex?: string) => (hex ? byteFromHex(hex) : '')),
  );
}

const uuDigit = (value: number): string => (value > 0 ? String.fromCharCode(32 + value) : '`');

export function convert_uuencode(string: Value): string | false {
  if (str(string) === '' && !phpAtLeast(8)) return false;
  const lines = chunks(bytesOf(string), 45).map(
    (line) => `${uuDigit(line.length)}${btoa(line).replace(/./g, (digit) => uuDigit(BASE64.indexOf(digit)))}\n`,
  );
  return `${lines.join('')}\`\n`;
}

export function convert_uudecode(string: Value): string | false {
  if (str(string) === '') return false;
  let result = '';
  for (const line of bytesOf(string).split('\n')) {
    const length = (line.charCodeAt(0) - 32) & 63;
    if (!length) break;
    const digits = line.slice(1).replace(/./gs, (digit) => BASE64[(digit.charCodeAt(0) - 32) & 63]);
    const decoded = Buffer.from(digits, 'base64').toString('latin1');
    if (decoded.length < length)
      return failure('convert_uudecode', 'Argument #1 ($data) is not a valid uuencoded string');
    result += decoded.slice(0, length);
    if (length < 45) break;
  }
  return fromBinary(result);
}

export function utf8_encode(string: Value): string {
  return notText(string) ? refuse('utf8_encode', 's', { string }) : bytesOf(string);
}

/** One character of UTF-8, or as many bytes as PHP's HTML and XML code takes for one invalid character. */
export const UTF8_SEQUENCE: RegExp =
  /[\xc2-\xdf][\x80-\xc1\xf5-\xff]?|[\xe0-\xef][\x80-\xc1\xf5-\xff]{0,2}|[\xf0-\xf4][\x80-\xc1\xf5-\xff]{0,3}|[\x80-\xff]/g;

export function utf8_decode(string: Value): string {
  return onBytes('utf8_decode', string, (bytes) =>
    bytes.replace(UTF8_SEQUENCE, (sequence) => (/^[\xc2\xc3][\x80-\xbf]$/.test(sequence) ? fromBinary(sequence) : '?')),
  );
}
