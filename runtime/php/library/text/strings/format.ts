import {
  ArgumentCountError,
  ValueError,
  asArray,
  byteLength,
  canonical,
  float,
  fromBinary,
  fromByte,
  int,
  isArray,
  isInteger,
  notText,
  phpAtLeast,
  raise,
  str,
  toArray,
  toBinary,
  toInt,
  write,
  wrongType,
  type Mixed,
  type Value,
} from '../../../core.js';
import { round } from '../../data/math/rounding.js';
import { failure, notNumber, refuse } from '../arguments.js';
import { fixed, scientific } from './decimals.js';

const PLAIN_AMOUNT = /^\d+(?:\.\d+)?$/;
const DIRECTIVE =
  /%(?:%|(?:(\d+)\$)?((?:[ 0+-]|'[^])*)(\d*|\*(?:\d+\$)?)(?:\.(\*(?:\d+\$)?|\d*))?l?([a-zA-Z%]|(?![\d*])[^]|$))/g;
const RADIX: Readonly<Record<string, number>> = { u: 10, x: 16, X: 16, o: 8, b: 2 };

interface Directive {
  /** The text before it. */
  literal: string;
  position?: number;
  pad: string;
  left: boolean;
  signed: boolean;
  width: string;
  precision?: string;
  type: string;
}

interface Template {
  directives: Directive[];
  tail: string;
  /** Each directive is of a common type, takes the next value, and has its amounts written out. */
  plain: boolean;
}

const templates = new Map<string, Template>();

function parse(format: string): Template {
  const template: Template = { directives: [], tail: '', plain: true };
  let copied = 0;
  for (const match of format.matchAll(DIRECTIVE)) {
    const [whole, position, flags, width, precision, type] = match;
    const literal = template.tail + format.slice(copied, match.index);
    copied = match.index + whole.length;
    template.tail = whole === '%%' ? `${literal}%` : '';
    if (whole === '%%') continue;
    if (position || whole.includes('*') || !/^[sdfFuxX]$/.test(type)) template.plain = false;
    const marks: string[] = flags.match(/'?[^]/g) ?? [];
    const pad = marks.findLast((mark) => mark !== '-' && mark !== '+')?.at(-1) ?? ' ';
    const [left, signed] = [marks.includes('-'), marks.includes('+')];
    template.directives.push({
      literal,
      position: position ? +position : undefined,
      pad,
      left,
      signed,
      width,
      precision,
      type,
    });
  }
  template.tail += format.slice(copied);
  if (templates.size >= 2048) templates.clear();
  if (format.length < 2048) templates.set(format, template);
  return template;
}

function general(size: number, digits: number, letter: string): string {
  const [mantissa, exponent] = digits < 0 ? size.toExponential().split('e') : scientific(size, (digits || 1) - 1);
  if (size === 0 || (+exponent >= -4 && +exponent < (digits < 0 ? 17 : digits || 1))) {
    return fixed(size, Math.max(0, mantissa.replace('.', '').replace(/0+$/, '').length - 1 - +exponent));
  }
  const [whole, fraction = ''] = mantissa.split('.');
  return `${whole}.${fraction.replace(/0+$/, '') || '0'}${letter}${+exponent < 0 ? '' : '+'}${+exponent}`;
}

function floatText(value: number, type: string, precision: number): string {
  const [size, decimals] = [Math.abs(value), Math.min(precision, 53)];
  let digits: string;
  if (type === 'f' || type === 'F') digits = fixed(size, decimals);
  else if (type === 'e' || type === 'E') {
    const [mantissa, exponent] = scientific(size, decimals);
    digits = `${mantissa}${type}${exponent < 0 ? '' : '+'}${exponent}`;
  } else digits = general(size, decimals, type === 'g' || type === 'h' ? 'e' : 'E');
  return value < 0 ? `-${digits}` : digits;
}

/** One argument's text, or `undefined` for a type that PHP does not have. */
function convert(
  { type, pad, left, signed }: Directive,
  value: Value,
  width: number,
  precision?: number,
): string | undefined {
  let text: string;
  if (type === 's') {
    text = precision === undefined ? str(value) : fromBinary(toBinary(str(value)).slice(0, precision));
    if (!width) return text;
    const padding = pad.repeat(Math.max(0, width - byteLength(text)));
    return left ? text + padding : padding + text;
  }
  if (type === 'd') text = `${int(value)}`;
  else if (type === 'c') return fromByte(toInt(value) & 255);
  else if (type === '%') return '%';
  else if (Object.hasOwn(RADIX, type)) {
    const whole = int(value);
    text = (whole < 0 ? BigInt.asUintN(64, BigInt(whole)) : whole).toString(RADIX[type]);
    if (type === 'X') text = text.toUpperCase();
    if (type !== 'u' && precision !== undefined) text = '';
  } else if (type && (phpAtLeast(8) ? 'eEfFgGhH' : 'eEfFgG').includes(type)) {
    const number = float(value);
    if (Number.isNaN(number)) return 'NaN';
    if (!Number.isFinite(number)) return number < 0 ? '-INF' : signed ? '+INF' : 'INF';
    text = floatText(number, type, precision ?? 6);
  } else return undefined;
  if (signed && text[0] !== '-' && !Object.hasOwn(RADIX, type)) text = `+${text}`;
  if (left) return text.padEnd(width, pad === '0' && (type === 'd' || type === 'u') ? ' ' : pad);
  if (pad === '0' && (text[0] === '-' || text[0] === '+')) return text[0] + text.slice(1).padStart(width - 1, pad);
  return text.padStart(width, pad);
}

/** The work of the `printf` family. `leading` counts the function's arguments before the values; 0 if those came as an array. */
export function formatValues(
  name: string,
  format: Value,
  values: readonly Value[],
  leading: number = 1,
): string | false {
  if (notText(format) && phpAtLeast(8)) return wrongType(name, leading || 1, 'format', 'string', format);
  const source = str(format);
  const template = templates.get(source) ?? parse(source);
  const { directives, tail, plain } = template;
  if (!plain || values.length < directives.length) return fillAny(name, template, values, leading);
  let result = '';
  for (let at = 0; at < directives.length; at++) {
    const { literal, width, precision } = directives[at];
    result += literal + convert(directives[at], values[at], +width, precision === undefined ? undefined : +precision);
  }
  return canonical(result + tail);
}

function fillAny(
  name: string,
  { directives, tail }: Template,
  values: readonly Value[],
  leading: number,
): string | false {
  let [result, next, needed] = ['', 0, 0];
  const take = (position: number | undefined): Value => {
    const index = position === undefined ? next++ : position - 1;
    needed = Math.max(needed, index + 1);
    return values[index];
  };
  const amount = (text: string): number =>
    text[0] === '*' ? toInt(take(text[1] ? parseInt(text.slice(1)) : undefined)) : +text;
  for (const directive of directives) {
    if (directive.position === 0) {
      if (phpAtLeast(8))
        raise(ValueError, 'Argument number specifier must be greater than zero and less than 2147483647');
      return failure(name, 'Argument number must be greater than zero');
    }
    const width = amount(directive.width);
    const precision = directive.precision === undefined ? undefined : amount(directive.precision);
    const value = take(directive.position);
    if (needed > values.length) continue;
    const text = convert(directive, value, width, precision);
    if (text === undefined && phpAtLeast(8)) {
      raise(
        ValueError,
        directive.type ? `Unknown format specifier "${directive.type}"` : 'Missing format specifier at end of string',
      );
    }
    result += directive.literal + (text ?? '');
  }
  if (needed <= values.length) return canonical(result + tail);
  if (!phpAtLeast(8)) return failure(name, 'Too few arguments');
  if (!leading) raise(ValueError, `The arguments array must contain ${needed} items, ${values.length} given`);
  return raise(ArgumentCountError, `${needed + leading} arguments are required, ${values.length + leading} given`);
}

function formatArray(name: string, format: Value, values: Value): string | false {
  if (!isArray(values) && phpAtLeast(8)) return wrongType(name, 2, 'values', 'array', values);
  return formatValues(name, format, asArray(toArray(values)).values(), 0);
}

function printed(text: string | false): number {
  if (text === false) return text as Mixed;
  write(text);
  return byteLength(text);
}

export function sprintf(format: Value, ...values: Value[]): string {
  return formatValues('sprintf', format, values) as string;
}

export function vsprintf(format: Value, values: Value): string {
  return formatArray('vsprintf', format, values) as string;
}

/** @prints */
export function printf(format: Value, ...values: Value[]): number {
  return printed(formatValues('printf', format, values));
}

/** @prints */
export function vprintf(format: Value, values: Value): number {
  return printed(formatArray('vprintf', format, values));
}

/** The commonest call, on an amount that is already a whole number of cents, so that nothing is rounded. */
function asMoney(num: Value): string | undefined {
  const amount = typeof num === 'string' && PLAIN_AMOUNT.test(num) ? Number(num) : num;
  if (typeof amount !== 'number' || !(amount > 0 && amount < 1e7)) return undefined;
  const cents = Math.round(amount * 100);
  if (cents / 100 !== amount) return undefined;
  let whole = (cents / 100) | 0;
  let result = `${cents % 100 < 10 ? '.0' : '.'}${cents % 100}`;
  for (; whole >= 1000; whole = (whole / 1000) | 0) result = `,${`${whole % 1000}`.padStart(3, '0')}${result}`;
  return whole + result;
}

export function number_format(
  num: Value,
  decimals: Value = 0,
  decimal_separator: Value = null,
  thousands_separator: Value = null,
): string {
  const usual = decimals === 2 && decimal_separator === null && thousands_separator === null ? asMoney(num) : undefined;
  if (usual) return usual;
  if (notNumber(num) || notNumber(decimals)) return refuse('number_format', 'fi', { num, decimals });
  const value = float(num);
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : value < 0 && !phpAtLeast(8) ? '-inf' : 'inf';
  const asked = toInt(decimals);
  const places = Math.max(0, asked);
  const size = round(Math.abs(value), asked < 0 && phpAtLeast(8, 3) ? asked : places);
  const [rounded, fraction] = fixed(size, places).split('.');
  const whole = isInteger(num) && asked >= 0 && phpAtLeast(8, 3) ? `${num}`.replace('-', '') : rounded;
  const separator = (given: Value, usual: string): string =>
    given === null ? usual : phpAtLeast(5, 4) ? str(given) : fromBinary(toBinary(str(given)).charAt(0));
  const comma = separator(thousands_separator, ',');
  let result = whole.slice(0, whole.length % 3 || 3);
  for (let at = result.length; at < whole.length; at += 3) result += comma + whole.slice(at, at + 3);
  if (fraction) result += separator(decimal_separator, '.') + fraction;
  return value < 0 && (size > 0 || !phpAtLeast(7, 2)) ? `-${result}` : result;
}
