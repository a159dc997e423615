import { classOf, isA, isObject } from '../objects/classes.js';
import { mangledProperties } from '../objects/properties.js';
import { phpAtLeast } from '../request/context.js';
import { asArray, isArray, type PhpArray } from '../values/array.js';
import { canonical, compareBytes } from '../values/bytes.js';
import { bool, str, toNumber } from '../values/casts.js';
import { wholeNumber } from '../values/numbers.js';
import type { Mixed, Value } from '../values/types.js';

/** A method by which a built-in class, such as `DateTime`, orders itself against another object. */
export const compareTo: unique symbol = Symbol('compareTo');

/** NaN for what cannot be ordered, so that every comparison with it is false. */
function order(left: number, right: number): number {
  // An integer that meets a float becomes one.
  if (typeof left !== typeof right) return order(Number(left), Number(right));
  return left < right ? -1 : left > right ? 1 : left <= right ? 0 : NaN;
}

function compareStrings(left: string, right: string): number {
  const a = wholeNumber(left);
  const b = a === undefined ? undefined : wholeNumber(right);
  if (a === undefined || b === undefined) return compareBytes(left, right);
  const bothOverflowed = a === b && Math.abs(Number(a)) >= 2 ** 63 && !/[.eE]/.test(left + right);
  return bothOverflowed ? compareBytes(left, right) : order(a, b);
}

function compareNumberWithString(number: number, text: string): number {
  const other = wholeNumber(text) ?? (phpAtLeast(8) ? undefined : toNumber(text));
  return other === undefined ? compareBytes(str(number), text) : order(number, other);
}

function compareArrays(left: PhpArray, right: PhpArray): number {
  if (left.size !== right.size) return order(left.size, right.size);
  for (const [key, value] of left) {
    const result = right.has(key) ? loosely(value, right.get(key)) : NaN;
    if (result !== 0) return result;
  }
  return 0;
}

function compareObject(object: Mixed, other: Mixed): number {
  if (object === other) return 0;
  if (isObject(other)) {
    if (object[compareTo] && (other as Mixed)[compareTo]) return object[compareTo](other);
    if (classOf(object) !== classOf(other) || typeof object === 'function') return NaN;
    return compareArrays(mangledProperties(object), mangledProperties(other));
  }
  if (typeof other === 'string') return isA(object, 'Stringable') ? compareStrings(str(object), other) : 1;
  return isArray(other) ? 1 : order(toNumber(object), toNumber(other));
}

function loosely(left: Mixed, right: Mixed): number {
  if (typeof left === 'number' && typeof right === 'number') return order(left, right);
  if (typeof left === 'string') {
    if (typeof right === 'string') return compareStrings(left, right);
    if (typeof right === 'number') return 0 - compareNumberWithString(right, left);
    if (right == null) return left === '' ? 0 : 1;
  } else if (typeof right === 'string') {
    if (typeof left === 'number') return compareNumberWithString(left, right);
    if (left == null) return right === '' ? 0 : -1;
  }
  if (left == null || right == null || typeof left === 'boolean' || typeof right === 'boolean') {
    return +bool(left) - +bool(right);
  }
  if (isObject(left)) return compareObject(left, right);
  if (isObject(right)) return 0 - compareObject(right, left);
  if (isArray(left)) return isArray(right) ? compareArrays(asArray(left), asArray(right)) : 1;
  if (isArray(right)) return -1;
  if (typeof right === 'string') return compareNumberWithString(toNumber(left), right);
  if (typeof left === 'string') return 0 - compareNumberWithString(toNumber(right), left);
  return order(toNumber(left), toNumber(right));
}

/** `$left <=> $right` */
export function compare(left: Value, right: Value): number {
  const result = loosely(left, right);
  return Number.isNaN(result) ? 1 : result;
}

/** `$left == $right` */
export function eq(left: Value, right: Value): boolean {
  if (left === right) return true;
  if (typeof left === 'string' && typeof right === 'string' && (left.charCodeAt(0) > 57 || right.charCodeAt(0) > 57)) {
    return canonical(left) === canonical(right);
  }
  return loosely(left, right) === 0;
}

/** `$left === $right` */
export function same(left: Value, right: Value): boolean {
  if (left === right) return true;
  if (typeof left === 'string') return typeof right === 'string' && canonical(left) === canonical(right);
  if (left == null) return right == null;
  if (!isArray(left) || !isArray(right)) return false;
  const [a, b] = [asArray(left), asArray(right)];
  if (a.size !== b.size) return false;
  const others = b.entries();
  return a.entries().every(([key, value], index) => key === others[index][0] && same(value, others[index][1]));
}

/** `$left < $right` */
export function lt(left: Value, right: Value): boolean {
  return loosely(left, right) < 0;
}

/** `$left <= $right` */
export function lte(left: Value, right: Value): boolean {
  return loosely(left, right) <= 0;
}

/** `$left > $right` */
export function gt(left: Value, right: Value): boolean {
  return loosely(right, left) < 0;
}

/** `$left >= $right` */
export function gte(left: Value, right: Value): boolean {
  return loosely(right, left) <= 0;
}
