// Bit operators work on 64 bits, and on two strings byte by byte.
import { ArithmeticError, raise } from '../objects/exceptions.js';
import { fromBytes, toBytes } from '../values/bytes.js';
import { int } from '../values/casts.js';
import { fromBig } from '../values/numbers.js';
import type { Mixed, Numeric, Value } from '../values/types.js';
import { operand, plainOperand } from './arithmetic.js';

function combine(operator: string, left: Value, right: Value, apply: (a: Mixed, b: Mixed) => Mixed): Mixed {
  if (typeof left === 'string' && typeof right === 'string') {
    const [a, b] = [toBytes(left), toBytes(right)];
    const length = operator === '|' ? Math.max(a.length, b.length) : Math.min(a.length, b.length);
    return fromBytes(new Uint8Array(length).map((_, at) => apply(a[at] ?? 0, b[at] ?? 0)));
  }
  const a = int(operand(left, operator, left, right));
  const b = int(operand(right, operator, left, right));
  return isInt32(a) && isInt32(b) ? apply(a, b) : fromBig(apply(BigInt(a), BigInt(b)));
}

function isInt32(value: Numeric): boolean {
  return typeof value === 'number' && (value | 0) === value;
}

export function bitAnd(left: Value, right: Value): Mixed {
  return combine('&', left, right, (a, b) => a & b);
}

export function bitOr(left: Value, right: Value): Mixed {
  return combine('|', left, right, (a, b) => a | b);
}

export function bitXor(left: Value, right: Value): Mixed {
  return combine('^', left, right, (a, b) => a ^ b);
}

export function bitNot(value: Value): Mixed {
  if (typeof value === 'string') return fromBytes(toBytes(value).map((byte) => ~byte));
  return fromBig(~BigInt(int(plainOperand(value))));
}

function distance(value: Value): number {
  const bits = int(value);
  return bits < 0 ? raise(ArithmeticError, 'Bit shift by negative number') : Math.min(Number(bits), 64);
}

export function shiftLeft(left: Value, right: Value): Numeric {
  const [value, bits] = [int(operand(left, '<<', left, right)), distance(operand(right, '<<', left, right))];
  const rough = Number(value) * 2 ** bits;
  return Number.isSafeInteger(rough) ? rough : fromBig(BigInt.asIntN(64, BigInt(value) << BigInt(bits)));
}

export function shiftRight(left: Value, right: Value): Numeric {
  const [value, bits] = [int(operand(left, '>>', left, right)), distance(operand(right, '>>', left, right))];
  return typeof value === 'number' ? Math.floor(value / 2 ** bits) : fromBig(BigInt(value) >> BigInt(bits));
}
