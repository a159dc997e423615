// Encodings, padding and arithmetic on byte strings.
import { timingSafeEqual } from 'node:crypto';
import { fromBytes, raise, str, toInt, type Ref, type Value } from '../../../core.js';
import { Arguments, SodiumException, native } from './native.js';

function sameLength(args: Arguments, first: Buffer, second: Buffer): void {
  if (first.length !== second.length)
    args.refuse(1, 'string1', 'and argument #2 ($string_2) must have the same length');
}

function without(text: Value, ignored: Value): string {
  return [...str(text)].filter((character) => !str(ignored).includes(character)).join('');
}

/** By `SODIUM_BASE64_VARIANT_*`. */
function toBase64(bytes: Buffer, variant: number): string {
  const text = bytes.toString(variant & 4 ? 'base64url' : 'base64').replaceAll('=', '');
  return variant & 2 ? text : text.padEnd(Math.ceil(text.length / 4) * 4, '=');
}

function variantOf(args: Arguments, id: Value): number {
  return args.number('id', toInt(id), [1, 3, 5, 7].includes(toInt(id)), 'must be a valid base64 variant identifier');
}

function blockOf(args: Arguments, size: Value): number {
  return args.number('block_size', toInt(size), toInt(size) > 0, 'must be greater than 0');
}

/** @since 7.2 */
export function sodium_bin2hex(string: Value): string {
  const bytes = new Arguments('sodium_bin2hex').bytes('string', string);
  return bytes.toString('hex');
}

/** @since 7.2 */
export function sodium_hex2bin(string: Value, ignore: Value = ''): string {
  const args = new Arguments('sodium_hex2bin');
  const hex = without(string, ignore);
  if (/[^\da-f]/i.test(hex) || hex.length % 2) args.refuse(1, 'string', 'must be a valid hexadecimal string');
  return fromBytes(Buffer.from(hex, 'hex'));
}

/** @since 7.2 */
export function sodium_bin2base64(string: Value, id: Value): string {
  const args = new Arguments('sodium_bin2base64');
  const bytes = args.bytes('string', string);
  return toBase64(bytes, variantOf(args, id));
}

/** @since 7.2 */
export function sodium_base642bin(string: Value, id: Value, ignore: Value = ''): string {
  const args = new Arguments('sodium_base642bin');
  const text = without(fromBytes(args.bytes('string', string)), ignore);
  const bytes = Buffer.from(text, 'base64');
  if (toBase64(bytes, variantOf(args, id)) !== text) args.refuse(1, 'string', 'must be a valid base64 string');
  return fromBytes(bytes);
}

/** @since 7.2 */
export function sodium_memcmp(string1: Value, string2: Value): number {
  const args = new Arguments('sodium_memcmp');
  const first = args.bytes('string1', string1);
  const second = args.bytes('string2', string2);
  sameLength(args, first, second);
  return timingSafeEqual(first, second) ? 0 : -1;
}

/** @since 7.2 */
export function sodium_compare(string1: Value, string2: Value): number {
  const args = new Arguments('sodium_compare');
  const first = args.bytes('string1', string1);
  const second = args.bytes('string2', string2);
  sameLength(args, first, second);
  return native().sodium_compare(first, second);
}

/** @since 7.2 */
export function sodium_add(string1: Ref, string2: Value): void {
  const args = new Arguments('sodium_add');
  const first = args.bytes('string1', string1.value);
  const second = args.bytes('string2', string2);
  sameLength(args, first, second);
  native().sodium_add(first, second);
  string1.value = fromBytes(first);
}

/** @since 7.2 */
export function sodium_increment(string: Ref): void {
  const bytes = new Arguments('sodium_increment').bytes('string', string.value);
  native().sodium_increment(bytes);
  string.value = fromBytes(bytes);
}

/** It only empties the variable: JavaScript cannot overwrite a string. @since 7.2 */
export function sodium_memzero(string: Ref): void {
  if (typeof string.value !== 'string') raise(SodiumException, 'a PHP string is required');
  string.value = null;
}

/** @since 7.2 */
export function sodium_pad(string: Value, block_size: Value): string {
  const args = new Arguments('sodium_pad');
  const bytes = args.bytes('string', string);
  const block = blockOf(args, block_size);
  return fromBytes(Buffer.concat([bytes, Buffer.of(0x80)], (Math.floor(bytes.length / block) + 1) * block));
}

/** @since 7.2 */
export function sodium_unpad(string: Value, block_size: Value): string {
  const args = new Arguments('sodium_unpad');
  const bytes = args.bytes('string', string);
  const block = blockOf(args, block_size);
  if (bytes.length < block) args.refuse(1, 'string', 'must be at least as long as the block size');
  const end = bytes.findLastIndex(Boolean);
  if (bytes[end] !== 0x80 || end < bytes.length - block) raise(SodiumException, 'invalid padding');
  return fromBytes(bytes.subarray(0, end));
}
