// The proleptic Gregorian calendar, with no time zone. Days are counted from 1970-01-01.
export const DAY: number = 86400;

export const MONTH_NAMES: readonly string[] =
  'January February March April May June July August September October November December'.split(' ');
export const DAY_NAMES: readonly string[] = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');

export interface CivilDate {
  year: number;
  month: number;
  day: number;
}

export interface CivilTime extends CivilDate {
  hour: number;
  minute: number;
  second: number;
}

export function modulo(value: number, divisor: number): number {
  return ((value % divisor) + divisor) % divisor;
}

export function isLeapYear(year: number): boolean {
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

/** A month or day out of range carries over, as in `mktime`. */
export function dayNumber(year: number, month: number, day: number): number {
  // Years start in March here, so that the leap day comes last.
  const months = year * 12 + month - 3;
  const years = Math.floor(months / 12);
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  return years * 365 + leapDays + Math.floor((153 * (months - years * 12) + 2) / 5) + day - 719469;
}

export function dateOfDay(days: number): CivilDate {
  const era = Math.floor((days + 719468) / 146097);
  const ofEra = days + 719468 - era * 146097;
  const years = Math.floor(
    (ofEra - Math.floor(ofEra / 1460) + Math.floor(ofEra / 36524) - Math.floor(ofEra / 146096)) / 365,
  );
  const ofYear = ofEra - (365 * years + Math.floor(years / 4) - Math.floor(years / 100));
  const months = Math.floor((5 * ofYear + 2) / 153);
  return {
    year: era * 400 + years + (months >= 10 ? 1 : 0),
    month: ((months + 2) % 12) + 1,
    day: ofYear - Math.floor((153 * months + 2) / 5) + 1,
  };
}

export function daysInMonth(year: number, month: number): number {
  return dayNumber(year, month + 1, 1) - dayNumber(year, month, 1);
}

export function isRealDate(year: number, month: number, day: number): boolean {
  return month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
}

/** 0 is Sunday. */
export function weekdayOf(days: number): number {
  return modulo(days + 4, 7);
}

export function isoWeekOf(days: number): { year: number; week: number } {
  const thursday = days - modulo(days + 3, 7) + 3;
  const { year } = dateOfDay(thursday);
  return { year, week: Math.floor((thursday - dayNumber(year, 1, 1)) / 7) + 1 };
}

/** How many days after 1 January an ISO week's day is. Monday is day 1. */
export function isoWeekOffset(year: number, week: number, day: number): number {
  const first = weekdayOf(dayNumber(year, 1, 1));
  return (week - 1) * 7 + day - (first > 4 ? first - 7 : first);
}

export function secondsOfDay({ hour, minute, second }: CivilTime): number {
  return hour * 3600 + minute * 60 + second;
}

export function padded(value: number, width: number = 2): string {
  return value < 0 ? `-${`${-value}`.padStart(width, '0')}` : `${value}`.padStart(width, '0');
}
