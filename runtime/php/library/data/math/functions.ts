import { ArithmeticError, DivisionByZeroError, float, fromBig, int, power, raise, wrongValue } from '../../../core.js';
import type { Mixed, Numeric, Value } from '../../../core.js';
import { numberArgument } from './rounding.js';

function applied(name: string, num: Value, operation: (value: number) => number): number {
  const value = numberArgument(name, num, 'float');
  return value === null ? (null as Mixed) : operation(Number(value));
}

export function sqrt(num: Value): number {
  return applied('sqrt', num, Math.sqrt);
}

export function exp(num: Value): number {
  return applied('exp', num, Math.exp);
}

export function expm1(num: Value): number {
  return applied('expm1', num, Math.expm1);
}

export function log10(num: Value): number {
  return applied('log10', num, Math.log10);
}

export function log1p(num: Value): number {
  return applied('log1p', num, Math.log1p);
}

export function sin(num: Value): number {
  return applied('sin', num, Math.sin);
}

export function cos(num: Value): number {
  return applied('cos', num, Math.cos);
}

export function tan(num: Value): number {
  return applied('tan', num, Math.tan);
}

export function asin(num: Value): number {
  return applied('asin', num, Math.asin);
}

export function acos(num: Value): number {
  return applied('acos', num, Math.acos);
}

export function atan(num: Value): number {
  return applied('atan', num, Math.atan);
}

export function sinh(num: Value): number {
  return applied('sinh', num, Math.sinh);
}

export function cosh(num: Value): number {
  return applied('cosh', num, Math.cosh);
}

export function tanh(num: Value): number {
  return applied('tanh', num, Math.tanh);
}

export function asinh(num: Value): number {
  return applied('asinh', num, Math.asinh);
}

export function acosh(num: Value): number {
  return applied('acosh', num, Math.acosh);
}

export function atanh(num: Value): number {
  return applied('atanh', num, Math.atanh);
}

export function deg2rad(num: Value): number {
  return applied('deg2rad', num, (degrees) => (degrees / 180) * Math.PI);
}

export function rad2deg(num: Value): number {
  return applied('rad2deg', num, (radians) => (radians / Math.PI) * 180);
}

export function log(num: Value, base: Value = Math.E): number {
  const radix = float(base);
  if (radix <= 0) return wrongValue('log', 2, 'base', 'must be greater than 0') as Mixed;
  if (radix === 2 || radix === 10) return applied('log', num, radix === 2 ? Math.log2 : Math.log10);
  return applied('log', num, (value) => (radix === 1 ? NaN : Math.log(value) / Math.log(radix)));
}

export function pi(): number {
  return Math.PI;
}

export function pow(num: Value, exponent: Value): Numeric {
  return power(num, exponent);
}

export function atan2(y: Value, x: Value): number {
  return Math.atan2(float(y), float(x));
}

export function hypot(x: Value, y: Value): number {
  return Math.hypot(float(x), float(y));
}

export function fmod(num1: Value, num2: Value): number {
  return float(num1) % float(num2);
}

/** @since 8.0 */
export function fdiv(num1: Value, num2: Value): number {
  return float(num1) / float(num2);
}

/** @since 8.4 */
export function fpow(num: Value, exponent: Value): number {
  return float(num) ** float(exponent);
}

/** @since 7.0 */
export function intdiv(num1: Value, num2: Value): Numeric {
  const divisor = BigInt(int(num2));
  if (divisor === 0n) raise(DivisionByZeroError, 'Division by zero');
  const quotient = BigInt(int(num1)) / divisor;
  if (quotient === 2n ** 63n) raise(ArithmeticError, 'Division of PHP_INT_MIN by -1 is not an integer');
  return fromBig(quotient);
}

export function is_nan(num: Value): boolean {
  return Number.isNaN(float(num));
}

export function is_finite(num: Value): boolean {
  return Number.isFinite(float(num));
}

export function is_infinite(num: Value): boolean {
  return Math.abs(float(num)) === Infinity;
}
