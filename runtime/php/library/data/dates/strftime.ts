// `strftime` as glibc has it in the C locale.
import { deprecation, phpAtLeast, str, type Value } from '../../../core.js';
import { isoWeekOf, modulo } from './civil.js';
import { dayOfYear, formatDate } from './format.js';
import { GMT, instantAt } from './functions.js';
import type { Instant } from './instant.js';
import { defaultZone, type Zone } from './zones.js';

const AS_DATE: Readonly<Record<string, string>> = {
  a: 'D',
  A: 'l',
  b: 'M',
  h: 'M',
  B: 'F',
  p: 'A',
  P: 'a',
  z: 'O',
  Z: 'T',
  s: 'U',
  n: '\n',
  t: '\t',
  '%': '%',
};
const COMPOUND: Readonly<Record<string, string>> = {
  c: '%a %b %e %H:%M:%S %Y',
  D: '%m/%d/%y',
  x: '%m/%d/%y',
  F: '%Y-%m-%d',
  r: '%I:%M:%S %p',
  R: '%H:%M',
  T: '%H:%M:%S',
  X: '%H:%M:%S',
};

const NUMBERS: Readonly<Record<string, [value: (at: Instant) => number, width: number, filler?: string]>> = {
  C: [(at) => Math.floor(at.year / 100), 2],
  d: [(at) => at.day, 2],
  e: [(at) => at.day, 2, ' '],
  g: [(at) => modulo(isoWeekOf(at.days).year, 100), 2],
  G: [(at) => isoWeekOf(at.days).year, 1],
  H: [(at) => at.hour, 2],
  I: [(at) => at.hour % 12 || 12, 2],
  j: [(at) => dayOfYear(at) + 1, 3],
  k: [(at) => at.hour, 2, ' '],
  l: [(at) => at.hour % 12 || 12, 2, ' '],
  m: [(at) => at.month, 2],
  M: [(at) => at.minute, 2],
  S: [(at) => at.second, 2],
  u: [(at) => at.weekday || 7, 1],
  U: [(at) => Math.floor((dayOfYear(at) + 7 - at.weekday) / 7), 2],
  V: [(at) => isoWeekOf(at.days).week, 2],
  w: [(at) => at.weekday, 1],
  W: [(at) => Math.floor((dayOfYear(at) + 7 - modulo(at.weekday - 1, 7)) / 7), 2],
  y: [(at) => modulo(at.year, 100), 2],
  Y: [(at) => at.year, 1],
};

function expand(format: string, at: Instant): string {
  return format.replace(
    /%([-_0^#]?)(\d{0,3})[EO]?([a-zA-Z%])/g,
    (whole, flag: string, width: string, letter: string) => {
      if (NUMBERS[letter]) {
        const [value, usual, filler = '0'] = NUMBERS[letter];
        return `${value(at)}`.padStart(
          +width || (flag === '-' ? 0 : usual),
          flag === '_' ? ' ' : flag === '0' ? '0' : filler,
        );
      }
      const text = COMPOUND[letter]
        ? expand(COMPOUND[letter], at)
        : AS_DATE[letter]
          ? formatDate(AS_DATE[letter], at)
          : whole;
      return (flag === '^' || (flag === '#' && /[abh]/i.test(letter)) ? text.toUpperCase() : text).padStart(+width);
    },
  );
}

function inZone(name: string, format: Value, timestamp: Value, zone: Zone): string | false {
  if (phpAtLeast(8, 1)) deprecation(`Function ${name}() is deprecated`);
  const at = instantAt(name, timestamp, zone);
  return at && (expand(str(format), at) || false);
}

export function strftime(format: Value, ...timestamp: [timestamp?: Value]): string | false {
  return inZone('strftime', format, timestamp[0], defaultZone());
}

export function gmstrftime(format: Value, ...timestamp: [timestamp?: Value]): string | false {
  return inZone('gmstrftime', format, timestamp[0], GMT);
}
