import { DivisionByZeroError, PhpTypeError, raise } from '../objects/exceptions.js';
import { phpAtLeast } from '../request/context.js';
import { notice, warning } from '../request/diagnostics.js';
import { arr, asArray, isArray } from '../values/array.js';
import { int, toNumber, typeName } from '../values/casts.js';
import { fromBig, isInteger, leadingNumber, wholeNumber } from '../values/numbers.js';
import type { Mixed, Numeric, Value } from '../values/types.js';

/** A method of a built-in class whose operators PHP overloads, such as `GMP`. It throws, since those are not kept. */
export const asOperand: unique symbol = Symbol('asOperand');

export function plainOperand(value: Mixed): Value {
  return typeof value === 'object' && value !== null && asOperand in value ? value[asOperand]() : value;
}

/** One side of an arithmetic operator as a number, with PHP's complaints. */
export function operand(value: Value, operator: string, left: Value, right: Value): Numeric {
  if (typeof value === 'number') return value;
  if (isArray(value))
    raise(PhpTypeError, `Unsupported operand types: ${typeName(left)} ${operator} ${typeName(right)}`);
  if (typeof value !== 'string') return toNumber(plainOperand(value));
  const whole = wholeNumber(value);
  if (whole !== undefined) return whole;
  const leading = leadingNumber(value);
  if (leading === undefined) {
    if (phpAtLeast(8))
      raise(PhpTypeError, `Unsupported operand types: ${typeName(left)} ${operator} ${typeName(right)}`);
    if (phpAtLeast(7, 1)) warning('A non-numeric value encountered');
  } else if (phpAtLeast(8)) warning('A non-numeric value encountered');
  else if (phpAtLeast(7, 1)) notice('A non well formed numeric value encountered');
  return leading ?? 0;
}

/** Whether `rough`, the result in floating point, may have lost digits that PHP's integers keep. */
function needsExact(rough: number, a: Numeric, b: Numeric): boolean {
  const wide = Math.abs(rough) > Number.MAX_SAFE_INTEGER || typeof a === 'bigint' || typeof b === 'bigint';
  return wide && isInteger(a) && isInteger(b);
}

/** Whether an operand can be seen to be a float, whose zero has a sign. */
function isFloat(value: Value): boolean {
  return typeof value === 'string'
    ? /[.e]/i.test(value)
    : typeof value === 'number' && (!Number.isInteger(value) || Object.is(value, -0));
}

/** `-0` is kept only for floats: `'0.00' * -1` prints as `-0`, and `0 * -1` as `0`. */
function signed(result: number, left: Value, right: Value): number {
  return result === 0 && !isFloat(left) && !isFloat(right) ? 0 : result;
}

/** `$left + $right` on numbers. */
export function add(left: Value, right: Value): Numeric {
  const a = operand(left, '+', left, right);
  const b = operand(right, '+', left, right);
  const rough = Number(a) + Number(b);
  return needsExact(rough, a, b) ? fromBig(BigInt(a) + BigInt(b)) : rough;
}

/** `$left + $right` where both may be arrays. */
export function plus(left: Value, right: Value): Mixed {
  if (!isArray(left) || !isArray(right)) return add(left, right);
  const union = arr(left);
  const added = asArray(right);
  for (const [key, value] of added) {
    if (union.has(key)) continue;
    const shared = added.boundRef(key);
    if (shared) union.bind(key, shared);
    else union.set(key, value);
  }
  return union;
}

export function sub(left: Value, right: Value): Numeric {
  const a = operand(left, '-', left, right);
  const b = operand(right, '-', left, right);
  const rough = Number(a) - Number(b);
  return needsExact(rough, a, b) ? fromBig(BigInt(a) - BigInt(b)) : rough;
}

export function mul(left: Value, right: Value): Numeric {
  const a = operand(left, '*', left, right);
  const b = operand(right, '*', left, right);
  const rough = Number(a) * Number(b);
  return needsExact(rough, a, b) ? fromBig(BigInt(a) * BigInt(b)) : signed(rough, left, right);
}

/** `-$value` */
export function neg(value: Value): Numeric {
  return mul(value, -1);
}

/** `$left / $right`. Dividing by zero gives `false` in PHP 5, infinity in 7 and an error in 8. */
export function div(left: Value, right: Value): Numeric {
  const a = operand(left, '/', left, right);
  const b = operand(right, '/', left, right);
  if (b === 0) {
    if (phpAtLeast(8)) raise(DivisionByZeroError, 'Division by zero');
    warning('Division by zero');
    if (!phpAtLeast(7)) return false as Mixed;
  } else if (needsExact(0, a, b) && BigInt(a) % BigInt(b) === 0n) return fromBig(BigInt(a) / BigInt(b));
  return signed(Number(a) / Number(b), left, right);
}

/** `$left % $right` */
export function mod(left: Value, right: Value): Numeric {
  const a = int(operand(left, '%', left, right));
  const b = int(operand(right, '%', left, right));
  if (b !== 0) return needsExact(0, a, b) ? fromBig(BigInt(a) % BigInt(b)) : (a % b) + 0;
  if (phpAtLeast(7)) raise(DivisionByZeroError, 'Modulo by zero');
  warning('Division by zero');
  return false as Mixed;
}

/** `$left ** $right` */
export function power(left: Value, right: Value): Numeric {
  const a = operand(left, '**', left, right);
  const b = operand(right, '**', left, right);
  const rough = a === 1 ? 1 : Number(a) ** Number(b);
  return b >= 0 && b < 64 && needsExact(rough, a, b) ? fromBig(BigInt(a) ** BigInt(b)) : rough;
}

const WRAPS_TO: Readonly<Record<string, string>> = { z: 'a', Z: 'A', 9: '0' };

function nextWord(word: string): string {
  let tail = '';
  for (let at = word.length - 1; at >= 0; at--) {
    const last = word[at];
    if (!/[a-z\d]/i.test(last)) return word.slice(0, at + 1) + tail;
    if (!WRAPS_TO[last]) return word.slice(0, at) + String.fromCharCode(last.charCodeAt(0) + 1) + tail;
    tail = WRAPS_TO[last] + tail;
  }
  return (tail === '' || tail[0] === '0' ? '1' : tail[0]) + tail;
}

/** The value after `++`. Text that is no number counts on as `'Az'`, `'Ba'`. */
export function inc(value: Value): Mixed {
  if (typeof value === 'string' && wholeNumber(value) === undefined) return nextWord(value);
  return typeof value === 'boolean' || (typeof value === 'object' && value) ? value : add(value, 1);
}

/** The value after `--`. */
export function dec(value: Value): Mixed {
  if (value === '') return -1;
  const counts =
    typeof value === 'string' ? wholeNumber(value) !== undefined : typeof value === 'number' || isInteger(value);
  return counts ? sub(value, 1) : (value ?? null);
}
