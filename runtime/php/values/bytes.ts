// PHP strings are bytes. Here they are Unicode text in which a byte that is not valid UTF-8 is the
// lone surrogate U+DC00 + byte. Joining two strings can put the halves of a character side by side,
// so code that compares or decodes text calls `canonical` first.
import { isUtf8 } from 'node:buffer';

const RAW_BYTE = 0xdc00;
const NOT_ASCII = /[^\0-\x7f]/;
const RAW_RUN = /([\udc80-\udcff]+)/u;
const UTF8_RUN_OR_BYTE =
  /((?:[\xc2-\xdf][\x80-\xbf]|\xe0[\xa0-\xbf][\x80-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]{2}|\xed[\x80-\x9f][\x80-\xbf]|\xf0[\x90-\xbf][\x80-\xbf]{2}|[\xf1-\xf3][\x80-\xbf]{3}|\xf4[\x80-\x8f][\x80-\xbf]{2}){1,1024})|[\x80-\xff]/g;

export function isAscii(text: string): boolean {
  return !NOT_ASCII.test(text);
}

const scratch = Buffer.allocUnsafeSlow(96 * 1024);

/** `Buffer.from` goes through the text twice, the first time to measure it. */
function encoded(text: string): Buffer {
  if (text.length < 256 || text.length * 3 > scratch.length) return Buffer.from(text, 'utf8');
  const bytes = Buffer.allocUnsafe(scratch.write(text, 'utf8'));
  scratch.copy(bytes);
  return bytes;
}

export function toBytes(text: string): Buffer {
  if (text.isWellFormed()) return encoded(text);
  // Node's latin1 encoder keeps the low byte of each code unit, which is the raw byte.
  const parts = text.split(RAW_RUN).map((part, index) => Buffer.from(part, index % 2 ? 'latin1' : 'utf8'));
  return Buffer.concat(parts);
}

export function fromBytes(bytes: Uint8Array): string {
  const buffer = Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (isUtf8(buffer)) return buffer.toString('utf8');
  return buffer
    .toString('latin1')
    .replace(UTF8_RUN_OR_BYTE, (byte: string, run?: string) =>
      run ? Buffer.from(run, 'latin1').toString('utf8') : fromByte(byte.charCodeAt(0)),
    );
}

export function fromByte(byte: number): string {
  return String.fromCharCode(byte < 0x80 ? byte : RAW_BYTE + byte);
}

// A loop over `$text[$i]` asks for the same long strings again and again.
const recent: { text: string; binary: string }[] = Array.from({ length: 4 }, () => ({ text: '', binary: '' }));
let oldest = 0;

/** The text with one character per byte, on which JavaScript's offsets are PHP's. */
export function toBinary(text: string): string {
  if (text.length < 64) return isAscii(text) ? text : toBytes(text).toString('latin1');
  for (const entry of recent) if (entry.text === text) return entry.binary;
  const binary = isAscii(text) ? text : toBytes(text).toString('latin1');
  recent[oldest++ & 3] = { text, binary };
  return binary;
}

export function fromBinary(binary: string): string {
  return isAscii(binary) ? binary : fromBytes(Buffer.from(binary, 'latin1'));
}

export function byteLength(text: string): number {
  return toBinary(text).length;
}

/** The one spelling of these bytes. */
export function canonical(text: string): string {
  return text.isWellFormed() ? text : fromBytes(toBytes(text));
}

/** Orders two strings by their bytes: -1, 0 or 1. */
export function compareBytes(left: string, right: string): number {
  if (left === right) return 0;
  const [a, b] = [toBinary(left), toBinary(right)];
  return a < b ? -1 : a > b ? 1 : 0;
}
