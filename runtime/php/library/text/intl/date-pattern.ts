// ICU's date patterns, such as `EEEE, d MMMM y`, with names from Node's Intl.
import { dayNumber, modulo } from '../../data/dates/civil.js';
import type { Instant } from '../../data/dates/instant.js';
import { ZoneKind, offsetText } from '../../data/dates/zones.js';
import { remembered } from './locale-ids.js';
import { localeSymbols } from './number-pattern.js';

export const DATE_TOKEN: RegExp = /'((?:[^']|'')+)'|''|([a-zA-Z])\2*/g;
const STYLES = ['full', 'long', 'medium', 'short'] as const;
const WIDTHS = ['short', 'short', 'short', 'long', 'narrow', 'short'] as const;

function partsOf(tag: string, options: Intl.DateTimeFormatOptions, time: number): Intl.DateTimeFormatPart[] {
  return new Intl.DateTimeFormat(tag, { timeZone: 'UTC', calendar: 'gregory', ...options }).formatToParts(time);
}

const partOf = (parts: Intl.DateTimeFormatPart[], wanted: string): string =>
  parts.find(({ type }) => type === wanted)?.value ?? '';

/** The names that a pattern letter has at a width: months from January, days from Sunday, AM and PM, or the eras. */
export const namesOf: (tag: string, letter: string, width: number) => readonly string[] = remembered(
  (tag: string, letter: string, width: number) => {
    const style = WIDTHS[width - 1] ?? 'long';
    const each = (length: number, name: (index: number) => string): string[] =>
      Array.from({ length }, (_, index) => name(index));
    if (letter === 'a')
      return each(2, (half) =>
        partOf(partsOf(tag, { hour: 'numeric', hourCycle: 'h12' }, (half * 12 + 3) * 36e5), 'dayPeriod')
          .replaceAll(' ', '\xa0')
          .replace(/\u202f/g, '\xa0'),
      );
    if (letter === 'G') return each(2, (era) => partOf(partsOf(tag, { era: style }, era ? 0 : -1e14), 'era'));
    if (letter === 'M' || letter === 'L') {
      return each(12, (month) => {
        const alone = partsOf(tag, { month: style }, Date.UTC(2001, month, 5))
          .map(({ value }) => value)
          .join('');
        const inDate = partOf(partsOf(tag, { month: style, day: 'numeric' }, Date.UTC(2001, month, 5)), 'month');
        return letter === 'L' || /^\d+$/.test(inDate) ? alone : inDate;
      });
    }
    const context = letter === 'c' ? {} : ({ month: 'long', day: 'numeric' } as const);
    return each(7, (day) =>
      partOf(partsOf(tag, { weekday: style, ...context }, Date.UTC(2001, 0, 7 + day)), 'weekday').slice(
        0,
        width === 6 ? 2 : undefined,
      ),
    );
  },
);

/** Node does not show a locale's pattern, so it is read back from a formatted date. A style of -1 leaves that half out. */
export const stylePattern: (tag: string, date: number, time: number) => string = remembered(
  (tag: string, date: number, time: number) => {
    if (date < 0 && time < 0) return 'yMMdd hh:mm a';
    const options = { dateStyle: STYLES[date], timeStyle: STYLES[time], numberingSystem: 'latn' };
    const parts = partsOf(tag, options, Date.UTC(2001, 8, 3, 4, 5, 6));
    const named = (letter: string, value: string, index: number, preferLong: boolean): string =>
      letter.repeat((preferLong ? [4, 3] : [3, 4]).find((width) => namesOf(tag, letter, width)[index] === value) ?? 4);
    const letters: Record<string, string> = {
      day: 'd',
      hour: partOf(parts, 'dayPeriod') ? 'h' : 'H',
      minute: 'm',
      second: 's',
    };
    const token = ({ type, value }: Intl.DateTimeFormatPart, index: number): string => {
      if (type === 'year') return value.length === 2 ? 'yy' : 'y';
      if (type === 'month') return /^\d+$/.test(value) ? 'M'.repeat(value.length) : named('M', value, 8, date < 2);
      if (type === 'weekday') return named('E', value, 1, true);
      if (type === 'timeZoneName') return time ? 'z' : 'zzzz';
      if (type === 'dayPeriod' || type === 'era') return type === 'era' ? 'G' : 'a';
      if (type !== 'literal') return letters[type].repeat(value.length);
      // V8 turns ICU's narrow space before AM and PM into a plain one.
      if (value === ' ' && parts[index + 1]?.type === 'dayPeriod' && tag.startsWith('en')) return '\u202f';
      return value.replaceAll("'", "''").replace(/[^\s,]*[a-z][^\s,]*/gi, "'$&'");
    };
    return parts.map(token).join('');
  },
);

const weekRules = remembered((tag: string): { firstDay: number; minimalDays: number } => {
  const locale = new Intl.Locale(tag) as Intl.Locale & {
    weekInfo?: { firstDay: number; minimalDays?: number };
    getWeekInfo?(): { firstDay: number };
  };
  const { firstDay, minimalDays }: { firstDay: number; minimalDays?: number } =
    locale.weekInfo ?? locale.getWeekInfo!();
  return { firstDay, minimalDays: minimalDays ?? (firstDay === 1 ? 4 : 1) };
});

/** The day on which week 1 starts, of a year or month that begins on `first`. */
function firstWeek(tag: string, first: number): number {
  const { firstDay, minimalDays } = weekRules(tag);
  const before = modulo(first + 4 - firstDay, 7);
  return first - before + (7 - before < minimalDays ? 7 : 0);
}

const zoneFormat = remembered(
  (tag: string, timeZone: string, timeZoneName: 'short' | 'long' | 'shortGeneric' | 'longGeneric') =>
    new Intl.DateTimeFormat(tag, { timeZone, timeZoneName }),
);

function zoneText(tag: string, at: Instant, letter: string, width: number): string {
  const { offset } = at.period;
  const [long, short] = [
    `GMT${offset ? offsetText(offset) : ''}`,
    `GMT${offset ? offsetText(offset).replace(/(?<=[+-])0|:00/g, '') : ''}`,
  ];
  if (letter === 'V') return at.zone.kind === ZoneKind.offset ? long : at.zone.name;
  if (letter === 'z' || letter === 'v') {
    if (at.zone.kind !== ZoneKind.region) return width < 4 ? short : long;
    const style = `${width < 4 ? 'short' : 'long'}${letter === 'v' ? 'Generic' : ''}` as const;
    return partOf(zoneFormat(tag, at.zone.name, style).formatToParts(at.timestamp * 1000), 'timeZoneName');
  }
  if (letter === 'O' || (letter === 'Z' && width === 4)) return width < 4 ? short : long;
  if (!offset && (letter === 'X' || (letter === 'Z' && width === 5))) return 'Z';
  if (letter === 'Z') return offsetText(offset, width === 5 ? ':' : '');
  return width === 1 ? offsetText(offset, '').replace(/00$/, '') : offsetText(offset, width % 2 ? ':' : '');
}

function numberField(tag: string, at: Instant, letter: string): number | undefined {
  const weekYear = (): number =>
    [1, 0, -1].map((step) => at.year + step).find((year) => firstWeek(tag, dayNumber(year, 1, 1)) <= at.days)!;
  switch (letter) {
    case 'y':
      return at.year > 0 ? at.year : 1 - at.year;
    case 'u':
      return at.year;
    case 'Y':
      return weekYear();
    case 'Q':
    case 'q':
      return Math.ceil(at.month / 3);
    case 'M':
    case 'L':
      return at.month;
    case 'w':
      return Math.floor((at.days - firstWeek(tag, dayNumber(weekYear(), 1, 1))) / 7) + 1;
    case 'W':
      return Math.floor((at.days - firstWeek(tag, at.days - at.day + 1)) / 7) + 1;
    case 'd':
      return at.day;
    case 'D':
      return at.days - dayNumber(at.year, 1, 1) + 1;
    case 'F':
      return Math.ceil(at.day / 7);
    case 'e':
    case 'c':
      return modulo(at.weekday - weekRules(tag).firstDay, 7) + 1;
    case 'h':
      return at.hour % 12 || 12;
    case 'H':
      return at.hour;
    case 'k':
      return at.hour || 24;
    case 'K':
      return at.hour % 12;
    case 'm':
      return at.minute;
    case 's':
      return at.second;
    case 'A':
      return ((at.hour * 60 + at.minute) * 60 + at.second) * 1000 + Math.floor(at.microsecond / 1000);
    default:
      return undefined;
  }
}

function field(tag: string, at: Instant, letter: string, width: number): string {
  if ('zZOvVxX'.includes(letter)) return zoneText(tag, at, letter, width);
  if (letter === 'a' || letter === 'G')
    return namesOf(tag, letter, width)[letter === 'a' ? +(at.hour >= 12) : +(at.year > 0)];
  if (width > 2 && 'ML'.includes(letter)) return namesOf(tag, letter, width)[at.month - 1];
  if (letter === 'E' || (width > 2 && 'ec'.includes(letter))) return namesOf(tag, letter, width)[at.weekday];
  if (letter === 'S') return `${Math.floor(at.microsecond / 1000)}`.padStart(3, '0').padEnd(width, '0').slice(0, width);
  const number = numberField(tag, at, letter);
  if (number === undefined) return '';
  if (width > 2 && 'Qq'.includes(letter))
    return width === 3 ? `Q${number}` : `${['1st', '2nd', '3rd', '4th'][number - 1]} quarter`;
  const digits = `${width === 2 && 'yY'.includes(letter) ? number % 100 : number}`.padStart(
    letter === 'c' ? 1 : width,
    '0',
  );
  if (tag.startsWith('en')) return digits;
  const zero = localeSymbols(tag)[4].codePointAt(0)!;
  return digits.replace(/\d/g, (digit) => String.fromCodePoint(zero + +digit));
}

export function formatDate(tag: string, at: Instant, pattern: string): string {
  return pattern.replace(DATE_TOKEN, (token, quoted?: string, letter?: string) =>
    letter ? field(tag, at, letter, token.length) : (quoted ?? token).replaceAll("''", "'"),
  );
}
