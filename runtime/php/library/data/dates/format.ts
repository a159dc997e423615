// The letters of `date()`.
import { phpAtLeast } from '../../../core.js';
import { DAY, DAY_NAMES, MONTH_NAMES, dayNumber, daysInMonth, isLeapYear, isoWeekOf, modulo, padded } from './civil.js';
import type { Instant } from './instant.js';
import { ZoneKind, offsetText } from './zones.js';

export function dayOfYear(at: Instant): number {
  return at.days - dayNumber(at.year, 1, 1);
}

function ordinalSuffix(day: number): string {
  return day >= 10 && day <= 19 ? 'th' : (['th', 'st', 'nd', 'rd'][day % 10] ?? 'th');
}

const LETTERS: Readonly<Record<string, (at: Instant) => string | number>> = {
  d: (at) => padded(at.day),
  D: (at) => DAY_NAMES[at.weekday].slice(0, 3),
  j: (at) => at.day,
  l: (at) => DAY_NAMES[at.weekday],
  N: (at) => at.weekday || 7,
  S: (at) => ordinalSuffix(at.day),
  w: (at) => at.weekday,
  z: dayOfYear,
  W: (at) => padded(isoWeekOf(at.days).week),
  o: (at) => isoWeekOf(at.days).year,
  F: (at) => MONTH_NAMES[at.month - 1],
  m: (at) => padded(at.month),
  M: (at) => MONTH_NAMES[at.month - 1].slice(0, 3),
  n: (at) => at.month,
  t: (at) => daysInMonth(at.year, at.month),
  L: (at) => +isLeapYear(at.year),
  y: (at) => padded(modulo(at.year, 100)),
  Y: (at) => padded(at.year, 4),
  X: (at) => (phpAtLeast(8, 2) ? (at.year < 0 ? '' : '+') + padded(at.year, 4) : 'X'),
  x: (at) => (phpAtLeast(8, 2) ? (at.year < 10000 ? '' : '+') + padded(at.year, 4) : 'x'),
  a: (at) => (at.hour < 12 ? 'am' : 'pm'),
  A: (at) => (at.hour < 12 ? 'AM' : 'PM'),
  B: (at) => padded(Math.floor((modulo(at.timestamp + 3600, DAY) * 10) / 864), 3),
  g: (at) => at.hour % 12 || 12,
  G: (at) => at.hour,
  h: (at) => padded(at.hour % 12 || 12),
  H: (at) => padded(at.hour),
  i: (at) => padded(at.minute),
  s: (at) => padded(at.second),
  u: (at) => padded(at.microsecond, 6),
  v: (at) => (phpAtLeast(7) ? padded(Math.floor(at.microsecond / 1000), 3) : 'v'),
  e: (at) => at.zone.name,
  I: (at) => +at.period.dst,
  O: (at) => offsetText(at.period.offset, ''),
  P: (at) => offsetText(at.period.offset),
  p: (at) =>
    !phpAtLeast(8) ? 'p' : /^(?:UTC|Z|\+00:00)$/.test(at.period.abbreviation) ? 'Z' : offsetText(at.period.offset),
  T: ({ zone, period }) =>
    zone.kind === ZoneKind.offset ? `GMT${offsetText(period.offset, '')}` : period.abbreviation,
  Z: (at) => at.period.offset,
  c: (at) => cYear(at) + formatDate('-m-d\\TH:i:sP', at),
  r: (at) => formatDate('D, d M ', at) + cYear(at) + formatDate(' H:i:s O', at),
  U: (at) => at.timestamp,
};

/** In the whole formats, a minus sign counts as one of the year's four places. */
function cYear({ year }: Instant): string {
  return padded(year, year < 0 ? 3 : 4);
}

const BY_CODE = Array.from({ length: 128 }, (_, code) => LETTERS[String.fromCharCode(code)]);

export function formatDate(format: string, at: Instant): string {
  let text = '';
  for (let index = 0; index < format.length; index++) {
    const letter = BY_CODE[format.charCodeAt(index)];
    if (letter) text += letter(at);
    else text += format[index] === '\\' ? (format[++index] ?? '\0') : format[index];
  }
  return text;
}
