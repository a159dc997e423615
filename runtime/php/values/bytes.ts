// PHP strings are bytes. Here they are Unicode text in which a byte that is not valid UTF-8 is the
// lone surrogate U+DC00 + byte. Joining two strings can put the halves of a character side by side,
// so code that compares or decodes text calls `canonical` first.
import { isUtf8 } from 'node:buffer';
import { rememberingLast } from './recent.js';

const RAW_BYTE = 0xdc00;
const NOT_ASCII = /[^\0-\x7f]/;

export function isAscii(text: string): boolean {
  return !NOT_ASCII.test(text);
}

const scratch = Buffer.allocUnsafeSlow(96 * 1024);

/** `toBinary`, with nothing remembered. A buffer for each text would cost the collector more than the copying does. */
export function encodedAsBinary(text: string): string {
  if (text.length * 3 > scratch.length || !text.isWellFormed()) return toBytes(text).toString('latin1');
  const size = scratch.write(text, 'utf8');
  return size === text.length ? text : scratch.toString('latin1', 0, size);
}

export function toBytes(text: string): Buffer {
  if (text.isWellFormed()) return Buffer.from(text, 'utf8');
  // Binary data changes between raw bytes and characters too often for Node's encoders to be called on each run.
  const bytes = Buffer.allocUnsafe(Buffer.byteLength(text));
  let size = 0;
  for (let at = 0; at < text.length; at++) {
    let point = text.codePointAt(at)!;
    if (point < 0x80 || (point >= RAW_BYTE + 0x80 && point <= RAW_BYTE + 0xff)) bytes[size++] = point;
    else {
      if (point > 0xffff) at++;
      else if (point >= 0xd800 && point <= 0xdfff) point = 0xfffd;
      const following = point < 0x800 ? 1 : point <= 0xffff ? 2 : 3;
      bytes[size++] = (0xff80 >> following) | (point >> (6 * following));
      for (let shift = 6 * following - 6; shift >= 0; shift -= 6) bytes[size++] = 0x80 | ((point >> shift) & 0x3f);
    }
  }
  return Buffer.from(bytes.subarray(0, size));
}

export function fromBytes(bytes: Uint8Array): string {
  const buffer = Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (isUtf8(buffer)) return buffer.toString('utf8');
  const units = new Uint16Array(buffer.length);
  let size = 0;
  for (let at = 0; at < buffer.length;) {
    const length = sequenceLength(buffer, at);
    let point = buffer[at++];
    if (!length) point += RAW_BYTE;
    else if (length > 1) point &= 0x7f >> length;
    for (let left = length - 1; left > 0; left--) point = (point << 6) | (buffer[at++] & 0x3f);
    if (point > 0xffff) units[size++] = 0xd7c0 + (point >> 10);
    units[size++] = point > 0xffff ? 0xdc00 + (point & 0x3ff) : point;
  }
  return Buffer.from(units.buffer, 0, size * 2).toString('utf16le');
}

/** The bytes of the UTF-8 character that starts here, or 0 if none does. */
function sequenceLength(bytes: Buffer, at: number): number {
  const first = bytes[at];
  if (first < 0x80) return 1;
  const length = first < 0xc2 || first > 0xf4 ? 0 : first < 0xe0 ? 2 : first < 0xf0 ? 3 : 4;
  for (let next = 1; next < length; next++) if ((bytes[at + next] & 0xc0) !== 0x80) return 0;
  // Not a longer spelling than is needed, a surrogate, or past U+10FFFF.
  const least = first === 0xe0 ? 0xa0 : first === 0xf0 ? 0x90 : 0x80;
  const most = first === 0xed ? 0x9f : first === 0xf4 ? 0x8f : 0xbf;
  return length && bytes[at + 1] >= least && bytes[at + 1] <= most ? length : 0;
}

export function fromByte(byte: number): string {
  return String.fromCharCode(byte < 0x80 ? byte : RAW_BYTE + byte);
}

// A loop over `$text[$i]` asks for the same long strings again and again. They are kept by length, so that the pieces
// which a loop cuts from a string do not push that string out.
const recent = [4, 8, 8, 4].map((count) => Array.from({ length: count }, () => ({ text: '', binary: '' })));

function binaryOf(text: string): string {
  return isAscii(text) ? text : encodedAsBinary(text);
}

/** The text with one character per byte, on which JavaScript's offsets are PHP's. */
export function toBinary(text: string): string {
  const { length } = text;
  if (length < 64) return binaryOf(text);
  const kept = recent[length < 1024 ? 0 : length < 16_384 ? 1 : length < 262_144 ? 2 : 3];
  for (let at = 0; at < kept.length; at++) {
    const entry = kept[at];
    if (entry.text !== text) continue;
    // Next time, two pointers are compared, and not two equal strings, nor an older one that starts alike.
    if (entry.binary === entry.text) entry.binary = text;
    entry.text = text;
    if (at) [kept[at], kept[at - 1]] = [kept[at - 1], entry];
    return entry.binary;
  }
  // A buffer that is measured as it grows is converted only where it is new.
  const start = length < 1024 ? undefined : kept.find((entry) => isStartOf(entry.text, text));
  const binary = start ? extended(start, text) : binaryOf(text);
  kept.pop();
  kept.unshift({ text, binary });
  return binary;
}

function isStartOf(start: string, text: string): boolean {
  return start.length < text.length && start.length > text.length / 2 && text.slice(0, start.length) === start;
}

function extended(start: { text: string; binary: string }, text: string): string {
  const added = text.slice(start.text.length);
  return start.binary === start.text && isAscii(added) ? text : start.binary + binaryOf(added);
}

/** The string that a loop is changing byte by byte (rewrite.ts). Reading it as a string would join its parts. */
export const beingRewritten: { text: string; bytes: Uint8Array } = { text: '', bytes: new Uint8Array() };

/**
 * `===`, for a string that is kept in parts. V8 walks all the parts to tell it from another of its length, each time,
 * so such a string is read once, which joins them.
 */
export function isSameText(inParts: string, text: string): boolean {
  return inParts.length === text.length && (inParts === text || inParts.charCodeAt(0) < 0);
}

export function fromBinary(binary: string): string {
  return isAscii(binary) ? binary : fromBytes(Buffer.from(binary, 'latin1'));
}

export function byteLength(text: string): number {
  if (text.length >= 1024)
    for (const entry of measured) if (isSameText(entry.text, text)) return ((entry.text = text), entry.length);
  return (isSameText(beingRewritten.text, text) ? beingRewritten.bytes : toBinary(text)).length;
}

const measured = [0, 1].map(() => ({ text: '', length: 0 }));

/** `$text .= $more`, in a loop that also asks for its `strlen`: the length is kept, and the parts are never joined. */
export function appended(text: string, more: string): string {
  const whole = text + more;
  if (whole.length < 1024) return whole;
  const length = byteLength(text) + byteLength(more);
  if (measured[0].text !== text) measured.reverse();
  measured[0] = { text: whole, length };
  return whole;
}

/** Whether it is all valid UTF-8, as it is spelled. */
export const isWellFormed: (text: string) => boolean = rememberingLast((text) => text.isWellFormed());

const respelled = rememberingLast((text) => (text.isWellFormed() ? text : fromBytes(toBytes(text))));

/** The one spelling of these bytes. */
export function canonical(text: string): string {
  return text.length < 256 && text.isWellFormed() ? text : respelled(text);
}

/** Orders two strings by their bytes: -1, 0 or 1. */
export function compareBytes(left: string, right: string): number {
  if (left === right) return 0;
  const [a, b] = [toBinary(left), toBinary(right)];
  return a < b ? -1 : a > b ? 1 : 0;
}
