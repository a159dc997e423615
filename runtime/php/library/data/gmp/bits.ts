// GMP numbers as bits and bytes.
import { randomBytes } from 'node:crypto';
import {
  bool,
  fromBytes,
  str,
  toBytes,
  toInt,
  wrongType,
  wrongValue,
  type Fallible,
  type Value,
} from '../../../core.js';
import { GMP, calculate, held } from './number.js';
import { absolute, bitLength } from './theory.js';

export const GMP_MSW_FIRST: number = 1;
export const GMP_LSW_FIRST: number = 2;
export const GMP_LITTLE_ENDIAN: number = 4;
export const GMP_BIG_ENDIAN: number = 8;
export const GMP_NATIVE_ENDIAN: number = 16;

function fromBigEndian(bytes: Buffer): bigint {
  return BigInt(`0x0${bytes.toString('hex')}`);
}

/** Between the order that `flags` names and the greatest byte first. It is its own inverse. */
function reordered(bytes: Buffer, size: number, flags: number): Buffer {
  const words = Array.from({ length: bytes.length / size }, (_, at) => bytes.subarray(at * size, at * size + size));
  const ordered = flags & GMP_LSW_FIRST ? words.toReversed() : words;
  return Buffer.concat(ordered.map((word) => (flags & GMP_BIG_ENDIAN ? word : word.toReversed())));
}

function randomBits(bits: number): bigint {
  return BigInt.asUintN(bits, fromBigEndian(randomBytes(Math.ceil(bits / 8))));
}

function onesIn(value: bigint): number {
  return value < 0n ? -1 : value.toString(2).replaceAll('0', '').length;
}

function firstOne(value: bigint, start: bigint): number {
  const rest = value >> start;
  return rest ? Number(start) + bitLength(rest & -rest) - 1 : -1;
}

function fromZero(caller: string, name: string, index: bigint): boolean {
  return index >= 0n || wrongValue(caller, 2, name, 'must be greater than or equal to 0');
}

function changeBit(caller: string, num: Value, index: Value, isSet: boolean): void {
  calculate(caller, { num, index }, (a, at) => {
    if (!(num instanceof GMP)) wrongType(caller, 1, 'num', 'GMP', num);
    else if (fromZero(caller, 'index', at)) num[held] = isSet ? a | (1n << at) : a & ~(1n << at);
  });
}

export function gmp_setbit(num: Value, index: Value, value: Value = true): void {
  changeBit('gmp_setbit', num, index, bool(value));
}

export function gmp_clrbit(num: Value, index: Value): void {
  changeBit('gmp_clrbit', num, index, false);
}

export function gmp_import(data: Value, word_size: Value = 1, flags: Value = 17): Fallible<GMP> {
  const [bytes, size] = [toBytes(str(data)), toInt(word_size)];
  return calculate('gmp_import', { data: 0 }, () => {
    if (size < 1) return wrongValue('gmp_import', 2, 'word_size', 'must be greater than or equal to 1');
    if (bytes.length % size)
      return wrongValue('gmp_import', 1, 'data', 'must be a multiple of argument #2 ($word_size)');
    return fromBigEndian(reordered(bytes, size, toInt(flags)));
  });
}

export function gmp_export(num: Value, word_size: Value = 1, flags: Value = 17): Fallible<string> {
  const size = toInt(word_size);
  return calculate('gmp_export', { num }, (a) => {
    if (size < 1) return wrongValue('gmp_export', 2, 'word_size', 'must be greater than or equal to 1');
    const hex = absolute(a)
      .toString(16)
      .padStart(Math.ceil(bitLength(a) / 8 / size) * size * 2, '0');
    return fromBytes(reordered(Buffer.from(hex, 'hex'), size, toInt(flags)));
  });
}

export function gmp_and(num1: Value, num2: Value): Fallible<GMP> {
  return calculate('gmp_and', { num1, num2 }, (a, b) => a & b);
}

export function gmp_or(num1: Value, num2: Value): Fallible<GMP> {
  return calculate('gmp_or', { num1, num2 }, (a, b) => a | b);
}

export function gmp_xor(num1: Value, num2: Value): Fallible<GMP> {
  return calculate('gmp_xor', { num1, num2 }, (a, b) => a ^ b);
}

export function gmp_com(num: Value): Fallible<GMP> {
  return calculate('gmp_com', { num }, (a) => ~a);
}

export function gmp_testbit(num: Value, index: Value): boolean {
  return calculate(
    'gmp_testbit',
    { num, index },
    (a, at) => fromZero('gmp_testbit', 'index', at) && ((a >> at) & 1n) === 1n,
  );
}

export function gmp_scan0(num1: Value, start: Value): Fallible<number> {
  return calculate('gmp_scan0', { num1, start }, (a, at) => fromZero('gmp_scan0', 'start', at) && firstOne(~a, at));
}

export function gmp_scan1(num1: Value, start: Value): Fallible<number> {
  return calculate('gmp_scan1', { num1, start }, (a, at) => fromZero('gmp_scan1', 'start', at) && firstOne(a, at));
}

export function gmp_popcount(num: Value): Fallible<number> {
  return calculate('gmp_popcount', { num }, onesIn);
}

export function gmp_hamdist(num1: Value, num2: Value): Fallible<number> {
  return calculate('gmp_hamdist', { num1, num2 }, (a, b) => onesIn(a ^ b));
}

export function gmp_random_bits(bits: Value): Fallible<GMP> {
  return calculate('gmp_random_bits', { bits }, (count) =>
    count < 1n
      ? wrongValue('gmp_random_bits', 1, 'bits', 'must be greater than or equal to 1')
      : randomBits(Number(count)),
  );
}

export function gmp_random_range(min: Value, max: Value): Fallible<GMP> {
  return calculate('gmp_random_range', { min, max }, (low, high) => {
    if (low >= high) return wrongValue('gmp_random_range', 1, 'min', 'must be less than argument #2 ($maximum)');
    for (;;) {
      const drawn = low + randomBits(bitLength(high - low));
      if (drawn <= high) return drawn;
    }
  });
}
