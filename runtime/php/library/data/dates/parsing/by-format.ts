// `createFromFormat`
import { phpAtLeast } from '../../../../core.js';
import { dateOfDay, dayNumber } from '../civil.js';
import { Instant } from '../instant.js';
import { offsetZone, zoneNamed } from '../zones.js';
import { Reading } from './reading.js';
import { WEEKDAYS, fullYear, hourOfDay, monthNumber } from './words.js';

/** `store` gives an error message if the text will not do. */
interface Field {
  pattern: RegExp;
  missing: string;
  store(reading: Reading, text: string): string | undefined | void;
}

function digits(unit: 'month' | 'day' | 'hour' | 'minute' | 'second', pattern: RegExp): Field {
  return {
    pattern,
    missing: `A two digit ${unit} could not be found`,
    store: (reading, text) => void (reading[unit] = Number(text)),
  };
}

function fraction(pattern: RegExp, missing: string): Field {
  return { pattern, missing, store: (reading, text) => void (reading.microsecond = Number(text.padEnd(6, '0'))) };
}

const WORD = /[a-z]*/iy;
const NO_ZONE = 'The timezone could not be found in the database';

const FIELDS: Readonly<Record<string, Field>> = {
  dj: digits('day', /\d\d?/y),
  mn: digits('month', /\d\d?/y),
  GH: digits('hour', /\d\d?/y),
  i: digits('minute', /\d\d/y),
  s: digits('second', /\d\d/y),
  u: fraction(/\d{1,6}/y, 'A six digit microsecond could not be found'),
  v: fraction(/\d{1,3}/y, 'A three digit millisecond could not be found'),
  gh: {
    ...digits('hour', /\d\d?/y),
    store(reading, text) {
      reading.hour = Number(text);
      return reading.hour > 12 ? `Hour ${phpAtLeast(8, 1) ? 'cannot' : 'can not'} be higher than 12` : undefined;
    },
  },
  y: {
    pattern: /\d\d?/y,
    missing: 'A two digit year could not be found',
    store: (reading, text) => void (reading.year = fullYear(text)),
  },
  Y: {
    pattern: /\d{1,4}/y,
    missing: 'A four digit year could not be found',
    store(reading, text) {
      reading.year = Number(text);
    },
  },
  Xx: {
    pattern: /[+-]?\d{4,11}/y,
    missing: 'An expanded digit year could not be found',
    store: (reading, text) => void (reading.year = Number(text)),
  },
  MF: {
    pattern: WORD,
    missing: 'A textual month could not be found',
    store(reading, text) {
      reading.month = monthNumber(text);
      return reading.month ? undefined : this.missing;
    },
  },
  Dl: {
    pattern: WORD,
    missing: 'A textual day could not be found',
    store(reading, text) {
      const weekday = WEEKDAYS.get(text.toLowerCase());
      if (weekday === undefined) return this.missing;
      Object.assign(reading.relative, { weekday, weekdayRule: 'from' });
    },
  },
  S: { pattern: /(?:st|nd|rd|th)?/iy, missing: '', store() {} },
  z: {
    pattern: /\d{1,3}/y,
    missing: 'A three digit day-of-year could not be found',
    store(reading, text) {
      if (reading.year === undefined && phpAtLeast(8, 1))
        return "A 'day of year' can only come after a year has been found";
      const { year, month, day } = dateOfDay(dayNumber(reading.year ?? 1970, 1, Number(text) + 1));
      Object.assign(reading, { year: reading.year && year, month, day });
    },
  },
  aA: {
    pattern: /[^ap]*[ap](?:m|\.m\.)/iy,
    missing: 'A meridian could not be found',
    store(reading, text) {
      if (reading.hour === undefined) return 'Meridian can only come after an hour has been found';

      reading.hour = hourOfDay(reading.hour, /[ap]/i.exec(text)![0]);
    },
  },
  U: {
    pattern: /[+-]?\d{1,24}/y,
    missing: 'Found unexpected data',
    store(reading, text) {
      const { year, month, day, hour, minute, second, zone } = new Instant(Number(text), 0, offsetZone(0));
      Object.assign(reading, { year, month, day, hour, minute, second, zone, zones: 1 });
    },
  },
  eOPpT: {
    pattern: /[ \t(]*(?:(?:GMT)?[+-][\d:]*|[\w/+-]*)\)*/y,
    missing: NO_ZONE,
    store(reading, text) {
      reading.zones = 1;
      reading.zone = zoneNamed(text);
      return reading.zone ? undefined : NO_ZONE;
    },
  },
  '#': { pattern: /[;:/.,()-]/y, missing: 'The separation symbol ([;:/.,-]) could not be found', store() {} },
  '?': { pattern: /[^]/y, missing: '', store() {} },
  '*': { pattern: /[^][^ \t.,:;/\d-]*/y, missing: '', store() {} },
};

const BY_LETTER = new Map(
  Object.entries(FIELDS).flatMap(([letters, field]) => [...letters].map((letter) => [letter, field])),
);
const EPOCH = { year: 1970, month: 1, day: 1, hour: 0, minute: 0, second: 0, microsecond: 0 };

function readField(reading: Reading, letter: string, field: Field): void {
  const { source, position } = reading;
  const numeric = field.pattern.source.startsWith('\\d');
  let start = position;
  if (numeric && !/\d/.test(source[start])) {
    reading.remark('errors', 'Unexpected data found.');
    while (start < source.length && !/\d/.test(source[start])) start++;
  }
  field.pattern.lastIndex = start;
  const text = field.pattern.exec(source)?.[0];
  const error = text === undefined ? field.missing : field.store(reading, text);
  if (error) reading.remark('errors', error);
  // A minute or second of one digit is refused, but still passed over.
  reading.position = start + (text?.length ?? (numeric && start < source.length && 'is'.includes(letter) ? 1 : 0));
}

function readLiteral(reading: Reading, letter: string, escaped: boolean): void {
  const { source } = reading;
  if (letter === ' ' && !escaped) {
    while (/^[ \t\u00a0\u202f]$/.test(source[reading.position])) reading.position++;
  } else if (source[reading.position] === letter) reading.position++;
  else if (escaped) reading.remark('errors', 'The escaped character could not be found');
  else if (';:/.,-()'.includes(letter)) reading.remark('errors', 'The separation symbol could not be found');
  else {
    reading.remark('errors', 'The format separator does not match');
    reading.position++;
  }
}

export function parseByFormat(format: string, text: string): Reading {
  const reading = new Reading(text);
  let [zeroRest, lenient] = [false, false];
  for (let index = 0; index < format.length; index++) {
    const letter = format[index];
    const field = BY_LETTER.get(letter);
    if (letter === '!') Object.assign(reading, EPOCH, { zone: undefined, zones: 0 });
    else if (letter === '|') zeroRest = true;
    else if (letter === '+') lenient = true;
    else if (reading.position >= text.length) {
      if (letter === '*') continue;
      reading.remark('errors', phpAtLeast(8, 1) ? 'Not enough data available to satisfy format' : 'Data missing');
      break;
    } else if (field) readField(reading, letter, field);
    else readLiteral(reading, letter === '\\' ? format[++index] : letter, letter === '\\');
  }
  if (reading.position < text.length) reading.remark(lenient ? 'warnings' : 'errors', 'Trailing data');
  const timed = (reading.hour ?? reading.minute ?? reading.second ?? reading.microsecond) !== undefined;
  for (const unit of Object.keys(EPOCH) as (keyof typeof EPOCH)[]) {
    if (zeroRest || (timed && EPOCH[unit] === 0)) reading[unit] ??= EPOCH[unit];
  }
  reading.checkRanges();
  return reading;
}
