import { DivisionByZeroError, arr, fromBig, phpAtLeast, raise, toInt, wrongValue } from '../../../core.js';
import type { Fallible, Mixed, Numeric, PhpArray, Value } from '../../../core.js';
import { failure } from '../../text/arguments.js';
import { calculate, gmp, integerArgument, spell, type GMP } from './number.js';
import { absolute, bitLength, euclid, isPrime, kronecker, modulo, powerModulo, product, root } from './theory.js';

export const GMP_ROUND_ZERO: number = 0;
export const GMP_ROUND_PLUSINF: number = 1;
export const GMP_ROUND_MINUSINF: number = 2;
export const GMP_VERSION: string = '6.2.1';

const NOT_NEGATIVE = 'must be greater than or equal to 0';
/** Below this GMP is sure of a prime. */
const SURELY_PRIME = 31n << 46n;

function byZero(caller: string): false {
  if (!phpAtLeast(8)) return failure(caller, 'Zero operand not allowed');
  return raise(DivisionByZeroError, /mod|powm/.test(caller) ? 'Modulo by zero' : 'Division by zero');
}

function divide(caller: string, num1: Value, num2: Value, mode: Value, pick: (both: bigint[]) => unknown): Mixed {
  return calculate(caller, { num1, num2 }, (a, b) => {
    if (!b) return byZero(caller);
    const [isInexact, isNegative] = [a % b !== 0n, a < 0n !== b < 0n];
    const step = isInexact && toInt(mode) === (isNegative ? GMP_ROUND_MINUSINF : GMP_ROUND_PLUSINF);
    const quotient = a / b + (step ? (isNegative ? -1n : 1n) : 0n);
    return pick([quotient, a - quotient * b]);
  });
}

function rooted(caller: string, num: Value, nth: Value, withRest: boolean): Mixed {
  return calculate(caller, { num, nth }, (a, degree) => {
    if (degree <= 0n) return wrongValue(caller, 2, 'nth', 'must be greater than 0');
    if (a < 0n && caller.includes('sqrt')) return wrongValue(caller, 1, 'num', NOT_NEGATIVE);
    if (a < 0n && !(degree & 1n)) return wrongValue(caller, 2, 'nth', 'must be odd if argument #1 ($a) is negative');
    const found = root(a, degree);
    return withRest ? [found, a - found ** degree] : found;
  });
}

function isPerfectPower(value: bigint): boolean {
  const degrees = Array.from({ length: bitLength(value) }, (_, at) => BigInt(at + 2));
  return (
    !value ||
    degrees.some((degree) => (value > 0n || degree & 1n) && root(value, degree) ** degree === value) ||
    value === -1n
  );
}

function nextPrime(value: bigint): bigint {
  let next = value < 2n ? 2n : (value + 1n) | 1n;
  while (!isPrime(next)) next += 2n;
  return next;
}

/** @limit Arithmetic operators on a GMP number stop the request. The functions work. */
export function gmp_init(num: Value, base: Value = 0): GMP | false {
  const radix = toInt(base);
  if (radix && (radix < 2 || radix > 62)) return wrongValue('gmp_init', 2, 'base', 'must be between 2 and 62');
  const value = integerArgument('gmp_init', 1, 'num', num, radix);
  return value !== undefined && gmp(value);
}

export function gmp_strval(num: Value, base: Value = 10): string | false {
  const radix = toInt(base);
  if (Math.abs(radix) < 2 || radix > 62 || radix < -36)
    return wrongValue('gmp_strval', 2, 'base', 'must be between 2 and 62, or -2 and -36');
  return calculate('gmp_strval', { num }, (a) => spell(a, radix));
}

/** A number that does not fit keeps its sign and its lowest bits. */
export function gmp_intval(num: Value): Numeric {
  const value = integerArgument('gmp_intval', 1, 'num', num) ?? 0n;
  return fromBig(value < 0n ? -1n - BigInt.asUintN(63, -value - 1n) : BigInt.asUintN(63, value));
}

export function gmp_add(num1: Value, num2: Value): Fallible<GMP> {
  return calculate('gmp_add', { num1, num2 }, (a, b) => a + b);
}

export function gmp_sub(num1: Value, num2: Value): Fallible<GMP> {
  return calculate('gmp_sub', { num1, num2 }, (a, b) => a - b);
}

export function gmp_mul(num1: Value, num2: Value): Fallible<GMP> {
  return calculate('gmp_mul', { num1, num2 }, (a, b) => a * b);
}

export function gmp_div_q(num1: Value, num2: Value, rounding_mode: Value = 0): Fallible<GMP> {
  return divide('gmp_div_q', num1, num2, rounding_mode, ([quotient]) => quotient);
}

export function gmp_div(num1: Value, num2: Value, rounding_mode: Value = 0): Fallible<GMP> {
  return divide('gmp_div', num1, num2, rounding_mode, ([quotient]) => quotient);
}

export function gmp_div_r(num1: Value, num2: Value, rounding_mode: Value = 0): Fallible<GMP> {
  return divide('gmp_div_r', num1, num2, rounding_mode, ([, rest]) => rest);
}

export function gmp_div_qr(num1: Value, num2: Value, rounding_mode: Value = 0): Fallible<PhpArray> {
  return divide('gmp_div_qr', num1, num2, rounding_mode, (both) => both);
}

export function gmp_divexact(num1: Value, num2: Value): Fallible<GMP> {
  return calculate('gmp_divexact', { num1, num2 }, (a, b) => (b ? a / b : byZero('gmp_divexact')));
}

export function gmp_mod(num1: Value, num2: Value): Fallible<GMP> {
  return calculate('gmp_mod', { num1, num2 }, (a, b) => (b ? modulo(a, b) : byZero('gmp_mod')));
}

export function gmp_neg(num: Value): Fallible<GMP> {
  return calculate('gmp_neg', { num }, (a) => -a);
}

export function gmp_abs(num: Value): Fallible<GMP> {
  return calculate('gmp_abs', { num }, absolute);
}

export function gmp_cmp(num1: Value, num2: Value): Fallible<number> {
  return calculate('gmp_cmp', { num1, num2 }, (a, b) => Math.sign(Number(a - b)));
}

export function gmp_sign(num: Value): Fallible<number> {
  return calculate('gmp_sign', { num }, (a) => Math.sign(Number(a)));
}

export function gmp_fact(num: Value): Fallible<GMP> {
  return calculate('gmp_fact', { num }, (a) =>
    a < 0n ? wrongValue('gmp_fact', 1, 'num', NOT_NEGATIVE) : product(1n, a),
  );
}

export function gmp_binomial(n: Value, k: Value): Fallible<GMP> {
  return calculate('gmp_binomial', { n, k }, (a, b) =>
    b < 0n ? wrongValue('gmp_binomial', 2, 'k', NOT_NEGATIVE) : product(a - b + 1n, a) / product(1n, b),
  );
}

export function gmp_pow(num: Value, exponent: Value): Fallible<GMP> {
  return calculate('gmp_pow', { num, exponent }, (a, b) =>
    b < 0n ? wrongValue('gmp_pow', 2, 'exponent', NOT_NEGATIVE) : a ** b,
  );
}

export function gmp_powm(num: Value, exponent: Value, modulus: Value): Fallible<GMP> {
  return calculate('gmp_powm', { num, exponent, modulus }, (a, b, c) => {
    if (b < 0n) return wrongValue('gmp_powm', 2, 'exponent', NOT_NEGATIVE);
    return c ? powerModulo(a, b, c) : byZero('gmp_powm');
  });
}

export function gmp_sqrt(num: Value): Fallible<GMP> {
  return rooted('gmp_sqrt', num, 2, false);
}

export function gmp_sqrtrem(num: Value): Fallible<PhpArray> {
  return rooted('gmp_sqrtrem', num, 2, true);
}

export function gmp_root(num: Value, nth: Value): Fallible<GMP> {
  return rooted('gmp_root', num, nth, false);
}

export function gmp_rootrem(num: Value, nth: Value): Fallible<PhpArray> {
  return rooted('gmp_rootrem', num, nth, true);
}

export function gmp_perfect_square(num: Value): boolean {
  return calculate('gmp_perfect_square', { num }, (a) => a >= 0n && root(a, 2n) ** 2n === a);
}

export function gmp_perfect_power(num: Value): boolean {
  return calculate('gmp_perfect_power', { num }, isPerfectPower);
}

export function gmp_prob_prime(num: Value, _repetitions: Value = 10): Fallible<number> {
  return calculate('gmp_prob_prime', { num }, (a) => (isPrime(absolute(a)) ? (absolute(a) < SURELY_PRIME ? 2 : 1) : 0));
}

export function gmp_nextprime(num: Value): Fallible<GMP> {
  return calculate('gmp_nextprime', { num }, nextPrime);
}

export function gmp_gcd(num1: Value, num2: Value): Fallible<GMP> {
  return calculate('gmp_gcd', { num1, num2 }, (a, b) => euclid(a, b)[0]);
}

export function gmp_lcm(num1: Value, num2: Value): Fallible<GMP> {
  return calculate('gmp_lcm', { num1, num2 }, (a, b) => a && b && absolute(a * b) / euclid(a, b)[0]);
}

export function gmp_gcdext(num1: Value, num2: Value): Fallible<PhpArray> {
  return calculate('gmp_gcdext', { num1, num2 }, (a, b) => {
    const [g, s, t] = euclid(a, b).map(gmp);
    return arr({ g, s, t });
  });
}

export function gmp_invert(num1: Value, num2: Value): GMP | false {
  return calculate('gmp_invert', { num1, num2 }, (a, b) => {
    const [divisor, inverse] = euclid(a, b);
    return b ? divisor === 1n && modulo(inverse, b) : byZero('gmp_invert');
  });
}

export function gmp_jacobi(num1: Value, num2: Value): Fallible<number> {
  return calculate('gmp_jacobi', { num1, num2 }, kronecker);
}

export function gmp_legendre(num1: Value, num2: Value): Fallible<number> {
  return calculate('gmp_legendre', { num1, num2 }, kronecker);
}

export function gmp_kronecker(num1: Value, num2: Value): Fallible<number> {
  return calculate('gmp_kronecker', { num1, num2 }, kronecker);
}
