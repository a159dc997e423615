import {
  deprecation,
  fromBig,
  int,
  phpAtLeast,
  str,
  toInt,
  wrongValue,
  type Numeric,
  type Value,
} from '../../../core.js';

const PREFIXES: Readonly<Record<number, RegExp>> = { 2: /^0b/i, 8: /^0o/i, 16: /^0x/i };

/** Characters that are no digits are skipped, and past 63 bits it goes on as a float. */
function fromBase(digits: Value, base: number): Numeric {
  let total: bigint | number = 0n;
  let skipped = false;
  for (const character of str(digits)
    .trim()
    .replace(PREFIXES[base] ?? '', '')) {
    const digit = Number.parseInt(character, base);
    if (Number.isNaN(digit)) skipped = true;
    else if (typeof total === 'bigint' && total * BigInt(base) + BigInt(digit) < 2n ** 63n)
      total = total * BigInt(base) + BigInt(digit);
    else total = Number(total) * base + digit;
  }
  if (skipped && phpAtLeast(7, 4))
    deprecation('Invalid characters passed for attempted conversion, these have been ignored');
  return typeof total === 'bigint' ? fromBig(total) : total;
}

function toBase(num: Value, base: number): string {
  const value = int(num);
  return value >= 0 ? value.toString(base) : BigInt.asUintN(64, BigInt(value)).toString(base);
}

export function bindec(binary_string: Value): Numeric {
  return fromBase(binary_string, 2);
}

export function octdec(octal_string: Value): Numeric {
  return fromBase(octal_string, 8);
}

export function hexdec(hex_string: Value): Numeric {
  return typeof hex_string === 'string' && /^[\da-f]{1,13}$/i.test(hex_string)
    ? Number.parseInt(hex_string, 16)
    : fromBase(hex_string, 16);
}

export function decbin(num: Value): string {
  return toBase(num, 2);
}

export function decoct(num: Value): string {
  return toBase(num, 8);
}

export function dechex(num: Value): string {
  return toBase(num, 16);
}

export function base_convert(num: Value, from_base: Value, to_base: Value): string | false {
  const [from, to] = [toInt(from_base), toInt(to_base)];
  if (from < 2 || from > 36) return wrongValue('base_convert', 2, 'from_base', 'must be between 2 and 36 (inclusive)');
  if (to < 2 || to > 36) return wrongValue('base_convert', 3, 'to_base', 'must be between 2 and 36 (inclusive)');
  let value = fromBase(num, from);
  if (typeof value === 'bigint' || value < 2 ** 63) return value.toString(to);
  if (!Number.isFinite(value)) return wrongValue('base_convert', 1, 'num', 'is too large') || '';
  let digits = '';
  for (; value >= 1 && digits.length < 64; value = Math.floor(value / to)) digits = (value % to).toString(to) + digits;
  return digits;
}
