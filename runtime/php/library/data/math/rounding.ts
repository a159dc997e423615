import { deprecation, fromBig, isArray, isObject, leadingNumber, phpAtLeast, toInt } from '../../../core.js';
import { toNumber, wholeNumber, wrongType, type Mixed, type Numeric, type Value } from '../../../core.js';
import { PHP_ROUND_HALF_DOWN, PHP_ROUND_HALF_EVEN, PHP_ROUND_HALF_ODD } from './constants.js';

/** A first argument as a number, or `null` after PHP's complaint. Before PHP 8, `int|float` took any text. */
export function numberArgument(name: string, value: Value, type: 'float' | 'int|float'): Numeric | null {
  if (typeof value === 'number') return value;
  const strict = phpAtLeast(8);
  if (!strict && type === 'int|float') return isArray(value) ? null : toNumber(value);
  if (typeof value === 'string') {
    return (strict ? wholeNumber(value) : leadingNumber(value)) ?? wrongType(name, 1, 'num', type, value);
  }
  if (value == null && phpAtLeast(8, 1)) {
    deprecation(`${name}(): Passing null to parameter #1 ($num) of type ${type} is deprecated`);
  }
  return isArray(value) || isObject(value) ? wrongType(name, 1, 'num', type, value) : toNumber(value);
}

export function abs(num: Value): Numeric {
  const value = numberArgument('abs', num, 'int|float');
  if (typeof value === 'bigint') return fromBig(value < 0n ? -(value as bigint) : value);
  return value === null ? (false as Mixed) : Math.abs(value);
}

export function floor(num: Value): number {
  const value = numberArgument('floor', num, 'int|float');
  return value === null ? (false as Mixed) : Math.floor(Number(value));
}

export function ceil(num: Value): number {
  const value = numberArgument('ceil', num, 'int|float');
  return value === null ? (false as Mixed) : Math.ceil(Number(value));
}

/** Whether a size halfway between `below` and the next integer goes up. */
function halfGoesUp(below: number, mode: number): boolean {
  if (mode === PHP_ROUND_HALF_EVEN || mode === PHP_ROUND_HALF_ODD)
    return (below % 2 === 1) === (mode === PHP_ROUND_HALF_EVEN);
  return mode !== PHP_ROUND_HALF_DOWN;
}

function nearest(size: number, mode: number): number {
  const below = Math.floor(size);
  return size - below > 0.5 || (size - below === 0.5 && halfGoesUp(below, mode)) ? below + 1 : below;
}

const POWERS = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

function shifted(size: number, places: number): number {
  const factor = POWERS[Math.abs(places)] ?? 10 ** Math.abs(places);
  return places >= 0 ? size * factor : size / factor;
}

/** `size` in units of its last place. From 5.3 to 8.3, PHP first rounds to the 15 digits that a float is sure of. */
function units(size: number, places: number, mode: number): number {
  const scaled = shifted(size, places);
  if (scaled >= 1e15) return Infinity;
  if (phpAtLeast(8, 4)) {
    const below = Math.floor(scaled);
    const half = shifted(below + 0.5, -places);
    return size > half || (size === half && halfGoesUp(below, mode)) ? below + 1 : below;
  }
  const sure = 14 - Math.floor(Math.log10(size));
  if (sure <= places || sure - 15 >= places) return nearest(scaled, mode);
  return nearest(shifted(nearest(shifted(size, sure), mode), places - sure), mode);
}

export function round(num: Value, precision: Value = 0, mode: Value = 1): number {
  const given = numberArgument('round', num, 'int|float');
  if (given === null) return false as Mixed;
  const [value, places] = [Number(given), toInt(precision)];
  if (!Number.isFinite(value) || value === 0 || (places >= 0 && Number.isInteger(value))) return value;
  const count = units(Math.abs(value), places, toInt(mode));
  if (count === Infinity) return value;
  return Math.sign(value) * (Math.abs(places) < 23 ? shifted(count, -places) : Number(`${count}e${-places}`));
}
