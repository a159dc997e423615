import {
  DivisionByZeroError,
  current,
  iniValue,
  phpAtLeast,
  raise,
  toInt,
  warning,
  wrongValue,
} from '../../../core.js';
import type { Mixed, Value } from '../../../core.js';
import { decimalArgument, quotient, scaleArgument, spell, tenTo, unitsAt, type Decimal } from './decimal.js';

function operands(name: string, num1: Value, num2: Value, scale: Value): [Decimal, Decimal, number] {
  const places = scaleArgument(name, 3, scale);
  return [decimalArgument(name, 1, 'num1', num1), decimalArgument(name, 2, 'num2', num2), places];
}

function combined(a: Decimal, b: Decimal, operation: (x: bigint, y: bigint) => bigint): Decimal {
  const scale = Math.max(a.scale, b.scale);
  return { units: operation(unitsAt(a, scale), unitsAt(b, scale)), scale };
}

function byZero(name: string, message: string): Mixed {
  if (phpAtLeast(8)) raise(DivisionByZeroError, message);
  warning(`${name}(): Division by zero`);
  return null;
}

/** Before PHP 7.3, a product was not filled up with zeros. */
function spellProduct(product: Decimal, places: number): string {
  return spell(product, phpAtLeast(7, 3) ? places : Math.min(places, product.scale));
}

function integerArgument(name: string, position: number, parameter: string, value: Value): bigint {
  const number = decimalArgument(name, position, parameter, value);
  if (number.units % tenTo(number.scale)) wrongValue(name, position, parameter, 'cannot have a fractional part');
  return unitsAt(number, 0);
}

export function bcadd(num1: Value, num2: Value, scale: Value = null): string {
  const [a, b, places] = operands('bcadd', num1, num2, scale);
  return spell(
    combined(a, b, (x, y) => x + y),
    places,
  );
}

export function bcsub(num1: Value, num2: Value, scale: Value = null): string {
  const [a, b, places] = operands('bcsub', num1, num2, scale);
  return spell(
    combined(a, b, (x, y) => x - y),
    places,
  );
}

export function bcmul(num1: Value, num2: Value, scale: Value = null): string {
  const [a, b, places] = operands('bcmul', num1, num2, scale);
  const kept = Math.min(a.scale + b.scale, Math.max(places, a.scale, b.scale));
  return spellProduct(
    { units: unitsAt({ units: a.units * b.units, scale: a.scale + b.scale }, kept), scale: kept },
    places,
  );
}

export function bcdiv(num1: Value, num2: Value, scale: Value = null): string {
  const [a, b, places] = operands('bcdiv', num1, num2, scale);
  return b.units ? spell(quotient(a, b, places), places) : byZero('bcdiv', 'Division by zero');
}

export function bcmod(num1: Value, num2: Value, scale: Value = null): string {
  const [a, b, places] = operands('bcmod', num1, num2, scale);
  if (!phpAtLeast(7, 2)) return unitsAt(b, 0) ? `${unitsAt(a, 0) % unitsAt(b, 0)}` : byZero('bcmod', 'Modulo by zero');
  return b.units
    ? spell(
        combined(a, b, (x, y) => x % y),
        places,
      )
    : byZero('bcmod', 'Modulo by zero');
}

export function bccomp(num1: Value, num2: Value, scale: Value = null): number {
  const [a, b, places] = operands('bccomp', num1, num2, scale);
  return Math.sign(Number(unitsAt(a, places) - unitsAt(b, places)));
}

export function bcpow(num: Value, exponent: Value, scale: Value = null): string {
  const [places, base] = [scaleArgument('bcpow', 3, scale), decimalArgument('bcpow', 1, 'num', num)];
  const times = integerArgument('bcpow', 2, 'exponent', exponent);
  const size = times < 0n ? -times : times;
  const power = { units: base.units ** size, scale: base.scale * Number(size) };
  if (times >= 0n) {
    const kept = Math.min(power.scale, Math.max(places, base.scale));
    return spellProduct({ units: unitsAt(power, kept), scale: kept }, places);
  }
  if (power.units) return spell(quotient({ units: 1n, scale: 0 }, power, places), places);
  return phpAtLeast(8, 4) ? byZero('bcpow', 'Negative power of zero') : spellProduct({ units: 0n, scale: 0 }, places);
}

export function bcpowmod(num: Value, exponent: Value, modulus: Value, scale: Value = null): string | false {
  let base = integerArgument('bcpowmod', 1, 'num', num);
  const [times, divisor] = [
    integerArgument('bcpowmod', 2, 'exponent', exponent),
    integerArgument('bcpowmod', 3, 'modulus', modulus),
  ];
  if (!divisor) return byZero('bcpowmod', 'Modulo by zero') ?? false;
  if (times < 0n) return wrongValue('bcpowmod', 2, 'exponent', 'must be greater than or equal to 0');
  let units = 1n % divisor;
  for (let left = times; left; left >>= 1n, base = (base * base) % divisor)
    if (left & 1n) units = (units * base) % divisor;
  return spell({ units, scale: 0 }, scaleArgument('bcpowmod', 4, scale));
}

export function bcsqrt(num: Value, scale: Value = null): string {
  const [places, number] = [scaleArgument('bcsqrt', 2, scale), decimalArgument('bcsqrt', 1, 'num', num)];
  if (number.units < 0n) return wrongValue('bcsqrt', 1, 'num', 'must be greater than or equal to 0') || (null as Mixed);
  const square = unitsAt(number, places * 2);
  let root = square && 1n << BigInt(square.toString(16).length * 2);
  while (root * root > square) root = (root + square / root) >> 1n;
  return spell({ units: root, scale: places }, places);
}

/** Gives the scale that was in force; before PHP 7.3, `true`. */
export function bcscale(scale: Value = null): Mixed {
  const before = toInt(iniValue('bcmath.scale'));
  if (scale != null) current().ini.set('bcmath.scale', `${scaleArgument('bcscale', 1, scale)}`);
  return phpAtLeast(7, 3) ? before : true;
}
