import { iniValue, phpAtLeast, str, toInt, wrongValue, type Value } from '../../../core.js';

/** `units` × 10^-`scale` */
export interface Decimal {
  units: bigint;
  scale: number;
}

export function tenTo(exponent: number): bigint {
  return 10n ** BigInt(exponent);
}

/** Text that is no plain decimal is an error from PHP 8, and 0 before. */
export function decimalArgument(name: string, position: number, parameter: string, value: Value): Decimal {
  const match = /^([+-]?)(\d*)(?:\.(\d*))?$/.exec(str(value));
  if (!match && phpAtLeast(7, 4)) wrongValue(name, position, parameter, 'is not well-formed');
  const [, sign, whole, fraction = ''] = match ?? ['', '', ''];
  return { units: BigInt(`${sign}0${whole}${fraction}`), scale: fraction.length };
}

export function scaleArgument(name: string, position: number, value: Value): number {
  const scale = toInt(value ?? iniValue('bcmath.scale'));
  if (scale < 0 && phpAtLeast(8)) wrongValue(name, position, 'scale', 'must be between 0 and 2147483647');
  return Math.max(scale, 0);
}

/** The units at another scale. bcmath cuts digits off; it never rounds. */
export function unitsAt({ units, scale }: Decimal, wanted: number): bigint {
  return wanted >= scale ? units * tenTo(wanted - scale) : units / tenTo(scale - wanted);
}

export function spell(value: Decimal, scale: number): string {
  const units = unitsAt(value, scale);
  const digits = `${units < 0n ? -units : units}`.padStart(scale + 1, '0');
  // In PHP 5, a small negative number that is cut to zero keeps its sign.
  const sign = (phpAtLeast(7) ? units : value.units) < 0n ? '-' : '';
  return sign + (scale ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits);
}

export function quotient(a: Decimal, b: Decimal, scale: number): Decimal {
  return { units: unitsAt(a, scale + b.scale) / b.units, scale };
}
