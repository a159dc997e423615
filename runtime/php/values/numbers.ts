import { phpAtLeast } from '../request/context.js';
import type { Numeric } from './types.js';

const NUMBER_PREFIX = /^[ \t\n\r\v\f]*([+-]?(?:\d+(\.\d*)?|(\.\d+))([eE][+-]?\d+)?)/;
/** PHP 5 reads this as a number in arithmetic and comparisons, though not in a cast. */
const HEXADECIMAL = /^\s*0x[\da-f]+$/i;
const ONLY_SPACE = /^[ \t\n\r\v\f]*$/;
const SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/** An exact integer as PHP holds it: a `number` if that is exact, a `bigint` up to 64 bits, then a float. */
export function fromBig(value: bigint): Numeric {
  const needsBigInt = (value > SAFE || value < -SAFE) && BigInt.asIntN(64, value) === value;
  return needsBigInt ? (value as unknown as Numeric) : Number(value);
}

/** Whether PHP would hold this as an integer. A float with no fraction cannot be told from one. */
export function isInteger(value: unknown): value is Numeric {
  return Number.isSafeInteger(value) || typeof value === 'bigint';
}

function numberOf(match: RegExpExecArray): Numeric {
  const value = Number(match[1]);
  if (match[2] ?? match[3] ?? match[4]) return value;
  return Number.isSafeInteger(value) ? value + 0 : fromBig(BigInt(match[1]));
}

/** The value of up to nine digits, as a database gives its ids and counts; -1 for any other text. */
function plainInteger(text: string): number {
  if (!text || text.length > 9) return -1;
  let value = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}

/** The number that `text` starts with, if any. */
export function leadingNumber(text: string): Numeric | undefined {
  const plain = plainInteger(text);
  if (plain >= 0) return plain;
  const match = NUMBER_PREFIX.exec(text);
  return match ? numberOf(match) : undefined;
}

/** The number that the whole of `text` spells, if it does. */
export function wholeNumber(text: string): Numeric | undefined {
  if (!(text.charCodeAt(0) <= 57)) return undefined;
  const plain = plainInteger(text);
  if (plain >= 0) return plain;
  const match = NUMBER_PREFIX.exec(text);
  if (!match) return undefined;
  if (match[0].length < text.length && HEXADECIMAL.test(text) && !phpAtLeast(7)) return fromBig(BigInt(text));
  const whole = match[0].length === text.length || (phpAtLeast(8) && ONLY_SPACE.test(text.slice(match[0].length)));
  return whole ? numberOf(match) : undefined;
}

/** A float in PHP's `%G` style, to `precision` significant digits; -1 is the shortest form that reads back exactly. */
export function formatFloat(value: number, precision: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'NAN' : value > 0 ? 'INF' : '-INF';
  if (value === 0) return Object.is(value, -0) ? '-0' : '0';
  const size = Math.abs(value);
  if (size >= 1e-4 && size < 1e14) {
    // JavaScript's shortest form is PHP's too, unless it has more digits than are wanted.
    const shortest = `${value}`;
    if (precision < 0 || (precision < 16 && shortest.length <= precision)) return shortest;
  }
  const [mantissa, power] = (precision < 0 ? size.toExponential() : size.toExponential((precision || 1) - 1)).split(
    'e',
  );
  const digits = mantissa.replace('.', '').replace(/0+$/, '');
  const exponent = Number(power);
  const sign = value < 0 ? '-' : '';
  if (exponent < -4 || exponent >= (precision < 0 ? 17 : precision || 1)) {
    return `${sign}${digits[0]}.${digits.slice(1) || '0'}E${power}`;
  }
  if (exponent < 0) return `${sign}0.${'0'.repeat(-exponent - 1)}${digits}`;
  const fraction = digits.slice(exponent + 1);
  return sign + digits.slice(0, exponent + 1).padEnd(exponent + 1, '0') + (fraction && `.${fraction}`);
}

/** A number as PHP source spells it: `017`, `0x1F`, `1_000`. */
export function numberValue(source: string): Numeric {
  const text = source.replaceAll('_', '').toLowerCase();
  if (text[0] === '-') return -numberValue(text.slice(1));
  if (/^0[xbo]/.test(text)) return fromBig(BigInt(text));
  if (/[.e]/.test(text)) return Number(text);
  // PHP 5 reads an octal number up to its first 8 or 9.
  return fromBig(BigInt(text[0] === '0' ? `0o${/^[0-7]+/.exec(text)![0]}` : text));
}
