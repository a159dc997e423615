import {
  FatalError,
  PhpArray,
  PhpTypeError,
  Stringable,
  asOperand,
  castTo,
  cloneInto,
  compareTo,
  describe,
  isInteger,
} from '../../../core.js';
import {
  arr,
  peek,
  phpAtLeast,
  raise,
  str,
  toInt,
  typeName,
  wrongValue,
  type Mixed,
  type Value,
} from '../../../core.js';
import { need } from '../../system/optional.js';
import { failure } from '../../text/arguments.js';

const DIGITS = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz';
const PREFIXES: Readonly<Record<string, number>> = { '0x': 16, '0b': 2, '0o': 8 };

export const held: unique symbol = Symbol('held');

/** Halves at a time, so that long numbers are not quadratic. */
function fromDigits(digits: number[], base: bigint): bigint {
  if (digits.length < 32) return digits.reduce((sum, digit) => sum * base + BigInt(digit), 0n);
  const half = digits.length >> 1;
  return fromDigits(digits.slice(0, -half), base) * base ** BigInt(half) + fromDigits(digits.slice(-half), base);
}

/** With base 0, the text's prefix gives it. Up to 36, the case of letters does not matter. */
export function parseInteger(text: string, given: number): bigint | undefined {
  const [, sign, rest] = /^(-?)(.*)$/s.exec(text.replace(/\s/g, ''))!;
  const marked = PREFIXES[rest.slice(0, 2).toLowerCase()] as number | undefined;
  const base = given || (marked ?? (rest[0] === '0' ? 8 : 10));
  const written = marked === base ? rest.slice(2) : rest;
  const digits = [...(base > 36 ? written : written.toUpperCase())].map((digit) => DIGITS.indexOf(digit));
  if (!digits.length || digits.some((digit) => digit < 0 || digit >= base)) return undefined;
  return fromDigits(digits, BigInt(base)) * (sign ? -1n : 1n);
}

/** A negative base asks for capitals. */
export function spell(value: bigint, base: number): string {
  if (base <= 36) return base < 0 ? value.toString(-base).toUpperCase() : value.toString(base);
  let text = '';
  for (let rest = value < 0n ? -value : value; rest || !text; rest /= BigInt(base))
    text = DIGITS[Number(rest % BigInt(base))] + text;
  return value < 0n ? `-${text}` : text;
}

/** An integer of any size. */
export class GMP {
  [held]: bigint = 0n;

  __construct(num: Value = 0, base: Value = 0): void {
    this[held] = integerArgument('GMP', 1, 'num', num, toInt(base)) ?? 0n;
  }

  __toString(): string {
    return String(this[held]);
  }

  __debugInfo(): PhpArray {
    return arr({ num: String(this[held]) });
  }

  __serialize(): PhpArray {
    return arr([this[held].toString(16)]);
  }

  __unserialize(data: Value): void {
    this[held] = parseInteger(str(peek(data, 0)), 16) ?? 0n;
  }

  [castTo](type: string): Mixed {
    return type === 'bool' ? this[held] !== 0n : undefined;
  }

  [compareTo](other: GMP): number {
    return Math.sign(Number(this[held] - other[held]));
  }

  [cloneInto](twin: GMP): void {
    twin[held] = this[held];
  }

  [asOperand](): never {
    return raise(FatalError, 'Arithmetic operators do not work on GMP numbers here. Use gmp_add() and its like.');
  }

  static {
    describe(this, { implements: [Stringable] });
  }
}

export function gmp(value: bigint): GMP {
  return Object.assign(new GMP(), { [held]: value });
}

/** `undefined` after a warning, before PHP 8. */
export function integerArgument(
  caller: string,
  position: number,
  name: string,
  value: Value,
  base: number = 0,
): bigint | undefined {
  need(caller);
  if (value instanceof GMP) return value[held];
  if (isInteger(value) || (typeof value === 'boolean' && !phpAtLeast(8))) return BigInt(value);
  const parsed = typeof value === 'string' ? parseInteger(value, base) : undefined;
  if (parsed !== undefined) return parsed;
  if (!phpAtLeast(8))
    failure(
      caller,
      `Unable to convert variable to GMP - ${typeof value === 'string' ? 'string is not an integer' : 'wrong type'}`,
    );
  else if (typeof value === 'string') wrongValue(caller, position, name, 'is not an integer string');
  else
    raise(
      PhpTypeError,
      `${caller}(): Argument #${position} ($${name}) must be of type GMP|string|int, ${typeName(value)} given`,
    );
  return undefined;
}

function wrapped(result: Mixed): Mixed {
  return typeof result === 'bigint' ? gmp(result) : Array.isArray(result) ? PhpArray.list(result.map(wrapped)) : result;
}

/** Runs `work` on the arguments as integers, and gives those in its result as GMP numbers. */
export function calculate(
  caller: string,
  named: Record<string, Value>,
  work: (...numbers: bigint[]) => unknown,
): Mixed {
  const numbers = Object.entries(named).map(([name, value], at) => integerArgument(caller, at + 1, name, value));
  return numbers.every((one) => one !== undefined) && wrapped(work(...numbers));
}
