// What each form of date text does to the reading.
import { phpAtLeast } from '../../../../core.js';
import { isoWeekOffset } from '../civil.js';
import { UNITS, type Shift } from '../shifts.js';
import { zoneNamed } from '../zones.js';
import type { Reading } from './reading.js';
import { ORDINALS, UNIT_WORDS, WEEKDAYS, fullYear, hourOfDay, monthNumber } from './words.js';

/** The named groups of a form's pattern. */
export type Parts = Readonly<Record<string, string>>;
export type Action = (reading: Reading, parts: Parts) => void;

export function setZone(reading: Reading, name: string): void {
  if (reading.zones++) {
    reading.remark(reading.zones > 2 ? 'errors' : 'warnings', 'Double timezone specification');
    return;
  }
  reading.zone = zoneNamed(name);
  if (!reading.zone) reading.remark('errors', 'The timezone could not be found in the database');
}

function forgetTime(reading: Reading): void {
  reading.times = 0;
  reading.resetTime();
}

function startTime(reading: Reading): boolean {
  if (reading.times) {
    reading.remark('errors', 'Double time specification');
    return false;
  }
  reading.times = 1;
  reading.resetTime();
  return true;
}

function startDate(reading: Reading): boolean {
  if (reading.dates) reading.remark('errors', 'Double date specification');
  return reading.dates++ === 0;
}

function microseconds(fraction: string = ''): number {
  return Number(fraction.slice(0, 6).padEnd(6, '0'));
}

/** Takes whichever fields of a date, a time and a zone the form has. */
export function setFields(reading: Reading, parts: Parts): void {
  const { year, month, day, yearDay, hour, minute, second, fraction, meridian, zone } = parts;
  if (month || yearDay) {
    if (!startDate(reading)) return;
    if (year) reading.year = fullYear(year);
    reading.month = yearDay ? 1 : (monthNumber(month) ?? Number(month));
    if (day || year) reading.day = Number(yearDay ?? day ?? 1);
  }
  if (hour) {
    if (!startTime(reading)) return;
    reading.hour = meridian ? hourOfDay(Number(hour), meridian) : Number(hour);
    reading.minute = Number(minute ?? 0);
    reading.second = Number(second ?? 0);
    if (fraction) reading.microsecond = microseconds(fraction);
  }
  if (zone) setZone(reading, zone);
}

export function setYear(reading: Reading, { year }: Parts): void {
  reading.year = Number(year);
}

/** Four digits are a time, or a year if there is a time already. */
export function setTimeOrYear(reading: Reading, parts: Parts): void {
  if (reading.times !== 1) return setFields(reading, parts);
  reading.year = Number(parts.hour + parts.minute);
  reading.times++;
}

export function setNamedDay(reading: Reading, { word }: Parts): void {
  const name = word.toLowerCase();
  if (name === 'now') return;
  if (name === 'yesterday' || name === 'tomorrow') reading.relative.day = name === 'tomorrow' ? 1 : -1;
  forgetTime(reading);
  if (name === 'noon' && startTime(reading)) reading.hour = 12;
}

export function setTimestamp(reading: Reading, { seconds, fraction }: Parts): void {
  forgetTime(reading);
  setZone(reading, '+00:00');
  [reading.dates, reading.year, reading.month, reading.day] = [0, 1970, 1, 1];
  reading.relative.second += Number(seconds);
  reading.relative.microsecond += microseconds(fraction) * (seconds[0] === '-' ? -1 : 1);
}

export function setEdge(reading: Reading, { word }: Parts): void {
  reading.relative.edge = word.toLowerCase() as Shift['edge'];
}

/** "back of 7pm" is a quarter past, and "front of 7pm" a quarter to. */
export function setQuarter(reading: Reading, { word, hour, meridian }: Parts): void {
  forgetTime(reading);
  startTime(reading);
  const past = word[0] === 'b';
  const stated = Number(hour) - (past ? 0 : 1);
  reading.hour = meridian ? hourOfDay(stated, meridian) : stated;
  reading.minute = past ? 15 : 45;
}

export function setIsoWeek(reading: Reading, { year, week, weekday }: Parts): void {
  if (!startDate(reading)) return;
  [reading.year, reading.month, reading.day] = [Number(year), 1, 1];
  reading.relative.day = isoWeekOffset(Number(year), Number(week), Number(weekday ?? 1));
}

/** Says whether the unit was a kind of day  that starts at midnight. */
function addAmount(shift: Shift, amount: number, word: string, rule: Shift['weekdayRule']): boolean {
  const name = word.toLowerCase();
  const unit = UNIT_WORDS.get(name);
  if (unit) shift[unit[0]] += amount * unit[1];
  else if (name.startsWith('weekday')) [shift.workdays, shift.countFrom] = [amount, undefined];
  else {
    shift.day += (amount > 0 ? amount - 1 : amount) * 7;
    shift.weekday = WEEKDAYS.get(name);
    shift.weekdayRule = rule;
  }
  return !unit;
}

export function addNumbered(reading: Reading, { signs, amount, unit }: Parts): void {
  const negative = signs.split('-').length % 2 === 0;
  const ofDays = addAmount(reading.relative, negative ? 0 - Number(amount) : Number(amount), unit, 'from');
  if (ofDays && !phpAtLeast(8, 1)) forgetTime(reading);
}

export function addWorded(reading: Reading, { ordinal, unit }: Parts): void {
  const amount = ORDINALS.get(ordinal.toLowerCase())!;
  if (addAmount(reading.relative, amount, unit, amount ? 'after' : 'from')) forgetTime(reading);
}

export function addWeek(reading: Reading, { ordinal }: Parts): void {
  const shift = reading.relative;
  shift.day += ORDINALS.get(ordinal.toLowerCase())! * 7;
  shift.weekdayRule = 'week';
  shift.weekday ??= 1;
}

export function setWeekday(reading: Reading, { unit }: Parts): void {
  const shift = reading.relative;
  forgetTime(reading);
  shift.weekday = WEEKDAYS.get(unit.toLowerCase()) ?? 1;
  if (shift.weekdayRule !== 'week') shift.weekdayRule = 'from';
}

export function setWeekdayOfMonth(reading: Reading, { ordinal, unit }: Parts): void {
  const amount = ORDINALS.get(ordinal.toLowerCase())!;
  reading.relative.workdays = undefined;
  reading.relative.countFrom = amount > 0 ? 'start' : 'end';
  addAmount(reading.relative, amount, unit, amount < 0 ? 'after' : 'from');
  forgetTime(reading);
}

export function reverse({ shift }: Reading): void {
  if (!shift) return;
  for (const unit of UNITS) shift[unit] = 0 - shift[unit];
  if (shift.weekday !== undefined) shift.weekday = -shift.weekday || -7;
  if (shift.workdays) shift.workdays = -shift.workdays;
}
