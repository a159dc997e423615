// The Gregorian and Julian calendars by Julian day number. There is no year 0: 1 BC is -1.
import { FatalError, PhpArray, ValueError, arr, phpAtLeast, raise, toInt, warning, wrongValue } from '../../../core.js';
import type { Mixed, Value } from '../../../core.js';
import { DAY, DAY_NAMES, MONTH_NAMES, dateOfDay, dayNumber, modulo, type CivilDate } from '../dates/civil.js';
import { date, mktime } from '../dates/functions.js';

export const CAL_GREGORIAN: number = 0;
export const CAL_JULIAN: number = 1;
export const CAL_DOW_DAYNO: number = 0;
export const CAL_DOW_LONG: number = 1;
export const CAL_DOW_SHORT: number = 2;
export const CAL_MONTH_GREGORIAN_SHORT: number = 0;
export const CAL_MONTH_GREGORIAN_LONG: number = 1;
export const CAL_MONTH_JULIAN_SHORT: number = 2;
export const CAL_MONTH_JULIAN_LONG: number = 3;
export const CAL_EASTER_DEFAULT: number = 0;
export const CAL_EASTER_ROMAN: number = 1;
export const CAL_EASTER_ALWAYS_GREGORIAN: number = 2;
export const CAL_EASTER_ALWAYS_JULIAN: number = 3;

const UNIX_EPOCH = 2440588;
/** 1 March of 1 BC in the Julian calendar. */
const JULIAN_EPOCH = 1721118;

function isJulian(calendar: Value): boolean {
  const id = toInt(calendar);
  if (id !== CAL_GREGORIAN && id !== CAL_JULIAN)
    raise(FatalError, 'Only the Gregorian and Julian calendars are supported');
  return id === CAL_JULIAN;
}

/** 0 for a date that cannot be. */
function dayOf(julian: boolean, year: number, month: number, day: number): number {
  if (year === 0 || month < 1 || month > 12 || day < 1 || day > 31) return 0;
  const counted = year < 0 ? year + 1 : year;
  if (!julian) return Math.max(dayNumber(counted, month, day) + UNIX_EPOCH, 0);
  const years = month < 3 ? counted - 1 : counted;
  return Math.max(
    JULIAN_EPOCH + Math.floor((years * 1461) / 4) + Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day - 1,
    0,
  );
}

function julianDate(number: number): CivilDate {
  const years = Math.floor((4 * (number - JULIAN_EPOCH) + 3) / 1461);
  // The months are those of any year that ends in a leap day.
  const { month, day } = dateOfDay(dayNumber(1999, 3, 1) + number - JULIAN_EPOCH - Math.floor((years * 1461) / 4));
  return { year: month < 3 ? years + 1 : years, month, day };
}

function dateOf(julian: boolean, number: number): CivilDate {
  if (number <= 0) return { year: 0, month: 0, day: 0 };
  const { year, month, day } = julian ? julianDate(number) : dateOfDay(number - UNIX_EPOCH);
  return { year: year > 0 ? year : year - 1, month, day };
}

function slashed({ year, month, day }: CivilDate): string {
  return `${month}/${day}/${year}`;
}

export function cal_to_jd(calendar: Value, month: Value, day: Value, year: Value): number {
  return dayOf(isJulian(calendar), toInt(year), toInt(month), toInt(day));
}

export function gregoriantojd(month: Value, day: Value, year: Value): number {
  return cal_to_jd(CAL_GREGORIAN, month, day, year);
}

export function juliantojd(month: Value, day: Value, year: Value): number {
  return cal_to_jd(CAL_JULIAN, month, day, year);
}

export function jdtogregorian(julian_day: Value): string {
  return slashed(dateOf(false, toInt(julian_day)));
}

export function jdtojulian(julian_day: Value): string {
  return slashed(dateOf(true, toInt(julian_day)));
}

export function cal_days_in_month(calendar: Value, month: Value, year: Value): number | false {
  const first = cal_to_jd(calendar, month, 1, year);
  if (first) return toInt(month) === 12 ? 31 : cal_to_jd(calendar, toInt(month) + 1, 1, year) - first;
  if (phpAtLeast(8)) raise(ValueError, 'Invalid date');
  warning('cal_days_in_month(): invalid date');
  return false;
}

export function jddayofweek(julian_day: Value, mode: Value = 0): Mixed {
  const weekday = modulo(toInt(julian_day) + 1, 7);
  return [weekday, DAY_NAMES[weekday], DAY_NAMES[weekday].slice(0, 3)][toInt(mode)] ?? weekday;
}

export function jdmonthname(julian_day: Value, mode: Value): string {
  const name = MONTH_NAMES[dateOf(isJulian(toInt(mode) >> 1), toInt(julian_day)).month - 1] ?? '';
  return toInt(mode) & 1 ? name : name.slice(0, 3);
}

export function cal_from_jd(julian_day: Value, calendar: Value): PhpArray {
  const civil = dateOf(isJulian(calendar), toInt(julian_day));
  const [dow, dayname, abbrevdayname] = [0, 1, 2].map((mode) => jddayofweek(julian_day, mode));
  const { month, day, year } = civil;
  const monthname = MONTH_NAMES[month - 1] ?? '';
  return arr({
    date: slashed(civil),
    month,
    day,
    year,
    dow,
    abbrevdayname,
    dayname,
    abbrevmonth: monthname.slice(0, 3),
    monthname,
  });
}

export function unixtojd(timestamp: Value = null): number | false {
  if (toInt(timestamp) < 0) return wrongValue('unixtojd', 1, 'timestamp', 'must be greater than or equal to 0');
  return timestamp == null
    ? Math.floor(Date.now() / 1000 / DAY) + UNIX_EPOCH
    : Math.floor(toInt(timestamp) / DAY) + UNIX_EPOCH;
}

export function jdtounix(julian_day: Value): number | false {
  const days = toInt(julian_day) - UNIX_EPOCH;
  return days < 0 ? wrongValue('jdtounix', 1, 'julian_day', `must be at least ${UNIX_EPOCH}`) : days * DAY;
}

/** How many days after 21 March Easter falls. By default it follows Britain, which changed calendars in 1752. */
export function easter_days(year: Value = null, mode: Value = 0): number {
  const [number, method] = [toInt(year ?? date('Y')), toInt(mode)];
  const julian =
    method === CAL_EASTER_ALWAYS_JULIAN ||
    (method !== CAL_EASTER_ALWAYS_GREGORIAN && number <= (method === CAL_EASTER_ROMAN ? 1582 : 1752));
  const [cycle, century] = [number % 19, Math.floor(number / 100)];
  const correction = julian ? 0 : century - Math.floor(century / 4) - Math.floor((8 * century + 13) / 25);
  let fullMoon = modulo(19 * cycle + 15 + correction, 30);
  if (fullMoon === 29 || (fullMoon === 28 && cycle > 10)) fullMoon--;
  return fullMoon + 7 - modulo(dayOf(julian, number, 3, 21) + fullMoon + 1, 7);
}

export function easter_date(year: Value = null, mode: Value = 0): number | false {
  const number = toInt(year ?? date('Y'));
  if (number < 1970 || (number > 2037 && !phpAtLeast(8, 3)))
    return wrongValue('easter_date', 1, 'year', 'must be between 1970 and 2037 (inclusive)');
  return mktime(0, 0, 0, 3, 21 + easter_days(number, mode), number);
}
