// The English that `strtotime` knows.
import { DAY_NAMES, MONTH_NAMES } from '../civil.js';
import type { Unit } from '../shifts.js';

function numbered(names: readonly string[], first: number, length?: number): [string, number][] {
  return names.map((name, index) => [name.toLowerCase().slice(0, length), first + index]);
}

export const SHORT_MONTHS: ReadonlyMap<string, number> = new Map([...numbered(MONTH_NAMES, 1, 3), ['sept', 9]]);
export const MONTHS: ReadonlyMap<string, number> = new Map([...SHORT_MONTHS, ...numbered(MONTH_NAMES, 1)]);
export const ROMAN_MONTHS: readonly string[] = 'I II III IV V VI VII VIII IX X XI XII'.split(' ');

export function monthNumber(word: string): number | undefined {
  return MONTHS.get(word.toLowerCase()) ?? (ROMAN_MONTHS.indexOf(word.toUpperCase()) + 1 || undefined);
}

export const WEEKDAYS: ReadonlyMap<string, number> = new Map([
  ...numbered(DAY_NAMES, 0),
  ...numbered(DAY_NAMES, 0, 3),
  ...numbered(
    DAY_NAMES.map((name) => `${name}s`),
    0,
  ),
  ...Object.entries({ tues: 2, wednes: 3, thur: 4, thurs: 4 }),
]);

export const ORDINALS: ReadonlyMap<string, number> = new Map([
  ...numbered('first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth'.split(' '), 1),
  ...Object.entries({ eight: 8, next: 1, last: -1, previous: -1, this: 0 }),
]);

const SINGULAR: Readonly<Record<string, [Unit, number]>> = {
  msec: ['microsecond', 1000],
  millisecond: ['microsecond', 1000],
  µsec: ['microsecond', 1],
  usec: ['microsecond', 1],
  microsecond: ['microsecond', 1],
  sec: ['second', 1],
  second: ['second', 1],
  min: ['minute', 1],
  minute: ['minute', 1],
  hour: ['hour', 1],
  day: ['day', 1],
  week: ['day', 7],
  fortnight: ['day', 14],
  forthnight: ['day', 14],
  month: ['month', 1],
  year: ['year', 1],
};

export const UNIT_WORDS: ReadonlyMap<string, [unit: Unit, size: number]> = new Map([
  ...Object.entries({ ...SINGULAR, ms: SINGULAR.msec, µs: SINGULAR.usec }),
  ...Object.entries(SINGULAR).map(([word, meaning]): [string, [Unit, number]] => [`${word}s`, meaning]),
]);

/** A year written with fewer than four digits is near 2000. */
export function fullYear(digits: string): number {
  const year = Number(digits);
  return digits.length >= 4 || year >= 100 ? year : year + (year < 70 ? 2000 : 1900);
}

export function hourOfDay(hour: number, meridian: string): number {
  if (meridian[0].toLowerCase() === 'a') return hour === 12 ? 0 : hour;
  return hour === 12 ? 12 : hour + 12;
}
