import {
  ErrorException,
  add,
  arr,
  caught,
  coerce,
  float,
  gt,
  gte,
  peek,
  raise,
  str,
  toInt,
  type Value,
} from '../../../../php/core.js';
import { Locale, NumberFormatter, round } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { FrameworkBadFunctionCallException } from '../../exceptions/framework.js';
import { overridable } from '../../wiring/classes.js';
import { lang } from '../../wiring/messages.js';
import { strip } from '../../wiring/reading.js';

const SIZES = ['bytes', 'kilobyteAbbr', 'megabyteAbbr', 'gigabyteAbbr', 'terabyteAbbr'];
const AMOUNTS = ['', 'thousand', 'million', 'billion', 'trillion', 'quadrillion'];
const NUMERALS = Object.entries({
  M: 1000,
  CM: 900,
  D: 500,
  CD: 400,
  C: 100,
  XC: 90,
  L: 50,
  XL: 40,
  X: 10,
  IX: 9,
  V: 5,
  IV: 4,
  I: 1,
});

/** The number in the unit that it has `reached`, where each unit is `base` times the one before. */
function inUnits(
  num: Value,
  precision: Value,
  locale: Value,
  units: readonly string[],
  base: number,
  reached: (a: number, b: number) => boolean,
): string | false {
  const digits = str(num).replaceAll(',', '');
  try {
    add(0, digits);
  } catch (error) {
    return !caught(error, ErrorException);
  }
  const step = units.findLastIndex((_, power) => power === 0 || reached(float(digits), 1000 ** power));
  const unit = units[step] && lang(`Number.${units[step]}`, [], locale === null ? null : str(locale).split('_')[0]);
  const scaled = step ? round(float(digits) / base ** step, precision) : float(digits);
  return overridable(format_number)(scaled, precision, locale, arr({ after: units === SIZES ? ` ${unit}` : unit }));
}

/** `1.5 MB` */
export function number_to_size(num: Value, precision: Value = 1, locale: Value = null): string | false {
  return inUnits(num, precision, locale, SIZES, 1024, gte);
}

/** `2 million` */
export function number_to_amount(num: Value, precision: Value = 0, locale: Value = null): string | false {
  return inUnits(num, precision, locale, AMOUNTS, 1000, flags().amountsFromExactly ? gte : gt);
}

export function number_to_currency(num: Value, currency: Value, locale: Value = null, fraction: Value = 0): string {
  return overridable(format_number)(num, 1, locale, arr({ type: NumberFormatter.CURRENCY, currency, fraction }));
}

/** A number as a locale writes it. The options are `type`, `currency`, `fraction`, `before` and `after`. */
export function format_number(num: Value, precision: Value = 1, locale: Value = null, options: Value = []): string {
  const amount = coerce(num, 'float', 'format_number(): Argument #1 ($num)');
  const type = toInt(peek(options, 'type') ?? NumberFormatter.DECIMAL);
  const formatter = NumberFormatter.create(locale ?? Locale.getDefault(), type);
  const isMoney = type === NumberFormatter.CURRENCY;
  if (isMoney) formatter.setAttribute(NumberFormatter.FRACTION_DIGITS, float(peek(options, 'fraction')));
  else formatter.setPattern(`#,##0.${'#'.repeat(toInt(precision))}`);
  const written = isMoney ? formatter.formatCurrency(amount, peek(options, 'currency')) : formatter.format(amount);
  if (written === false) raise(FrameworkBadFunctionCallException, formatter.getErrorMessage());
  return str(peek(options, 'before')) + strip(written, '. ') + str(peek(options, 'after'));
}

/** Roman numerals, for 1 to 3999. */
export function number_to_roman(num: Value): string | null {
  let left = toInt(num);
  if (left < 1 || left > 3999) return null;
  let written = '';
  for (const [letters, worth] of NUMERALS) for (; left >= worth; left -= worth) written += letters;
  return written;
}
