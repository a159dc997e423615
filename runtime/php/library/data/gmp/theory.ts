// Number theory on `bigint`.
import { checkPrimeSync } from 'node:crypto';

export function absolute(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function modulo(value: bigint, modulus: bigint): bigint {
  const rest = value % modulus;
  return rest < 0n ? rest + absolute(modulus) : rest;
}

export function bitLength(value: bigint): number {
  return value ? absolute(value).toString(2).length : 0;
}

export function powerModulo(base: bigint, exponent: bigint, modulus: bigint): bigint {
  const factor = modulo(base, modulus);
  let result = modulo(1n, modulus);
  for (const bit of exponent.toString(2)) {
    result = (result * result) % modulus;
    if (bit === '1') result = (result * factor) % modulus;
  }
  return result;
}

/** The greatest common divisor `g`, with `s` and `t` such that `a * s + b * t = g`. */
export function euclid(a: bigint, b: bigint): [g: bigint, s: bigint, t: bigint] {
  let [rest, next, s, nextS] = [absolute(a), absolute(b), 1n, 0n];
  while (next) [rest, next, s, nextS] = [next, rest % next, nextS, s - (rest / next) * nextS];
  const signed = a < 0n ? -s : a ? s : 0n;
  return [rest, signed, b ? (rest - a * signed) / b : 0n];
}

/** Rounded towards zero, by Newton's method. */
export function root(value: bigint, degree: bigint): bigint {
  if (value <= 0n) return value && -root(-value, degree);
  if (degree >= bitLength(value)) return 1n;
  for (let guess = 1n << (BigInt(bitLength(value)) / degree + 1n); ;) {
    const better = ((degree - 1n) * guess + value / guess ** (degree - 1n)) / degree;
    if (better >= guess) return guess;
    guess = better;
  }
}

/** `from * (from + 1) * … * to` */
export function product(from: bigint, to: bigint): bigint {
  if (from >= to) return from > to ? 1n : from;
  const middle = (from + to) >> 1n;
  return product(from, middle) * product(middle + 1n, to);
}

export function isPrime(value: bigint): boolean {
  return value > 1n && checkPrimeSync(value);
}

/** Kronecker's symbol, which is Jacobi's and Legendre's where those are defined. */
export function kronecker(top: bigint, bottom: bigint): number {
  if (!bottom) return +(absolute(top) === 1n);
  let [a, n, sign] = [top, absolute(bottom), bottom < 0n && top < 0n ? -1 : 1];
  const overTwo = (odd: bigint): number => (odd & 1n ? ([3n, 5n].includes(odd & 7n) ? -1 : 1) : 0);
  for (; !(n & 1n); n >>= 1n) sign *= overTwo(a);
  for (a = modulo(a, n); a; [a, n] = [n % a, a]) {
    for (; !(a & 1n); a >>= 1n) sign *= overTwo(n);
    if (a & n & 2n) sign = -sign;
  }
  return n === 1n ? sign + 0 : 0;
}
