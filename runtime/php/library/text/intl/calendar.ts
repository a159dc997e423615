import { cloneInto, create, float, instantiate, str, toInt, type Mixed, type Value } from '../../../core.js';
import { daysInMonth, isLeapYear, modulo } from '../../data/dates/civil.js';
import { DateTime } from '../../data/dates/classes/date-time.js';
import { held, heldBy } from '../../data/dates/classes/state.js';
import { Instant } from '../../data/dates/instant.js';
import { atWallTime } from '../../data/dates/shifts.js';
import { defaultZone, zoneNamed, type Zone } from '../../data/dates/zones.js';
import { unsupported } from './errors.js';

/** The zone of a name, a `DateTimeZone` or `null`. */
export function zoneOf(timezone: Value): Zone | undefined {
  if (timezone == null) return defaultZone();
  return typeof timezone === 'object' ? heldBy<Zone>(timezone) : zoneNamed(str(timezone).replace(/^GMT(?=[+-])/, ''));
}

/** ICU keeps whole milliseconds. */
export function atMillisecond(time: number, zone: Zone): Instant {
  return new Instant(Math.floor(time / 1000), Math.floor(modulo(time, 1000)) * 1000, zone);
}

const milliseconds = (at: Instant): number => at.timestamp * 1000 + Math.floor(at.microsecond / 1000);

/** The length of each field's unit: months, days or milliseconds. */
const UNITS: Readonly<Record<number, [kind: 'months' | 'days' | 'time', size: number]>> = {
  1: ['months', 12],
  2: ['months', 1],
  3: ['days', 7],
  4: ['days', 7],
  5: ['days', 1],
  6: ['days', 1],
  7: ['days', 1],
  8: ['days', 7],
  9: ['time', 432e5],
  10: ['time', 36e5],
  11: ['time', 36e5],
  12: ['time', 6e4],
  13: ['time', 1000],
  14: ['time', 1],
};

const unitOf = (field: Value): (typeof UNITS)[number] =>
  UNITS[toInt(field)] ?? unsupported(`Calendar field ${toInt(field)}`);

function moved(at: Instant, field: Value, amount: number): Instant {
  const [kind, size] = unitOf(field);
  if (!amount || kind === 'time') return atMillisecond(milliseconds(at) + amount * size, at.zone);
  if (kind === 'days') return atWallTime({ ...at, day: at.day + amount * size }, at.microsecond, at.zone);
  const months = at.year * 12 + at.month - 1 + amount * size;
  const [year, month] = [Math.floor(months / 12), modulo(months, 12) + 1];
  return atWallTime({ ...at, year, month, day: Math.min(at.day, daysInMonth(year, month)) }, at.microsecond, at.zone);
}

/** The Gregorian calendar, which is the only one here. */
export class IntlCalendar {
  static readonly FIELD_ERA: number = 0;
  static readonly FIELD_YEAR: number = 1;
  static readonly FIELD_MONTH: number = 2;
  static readonly FIELD_WEEK_OF_YEAR: number = 3;
  static readonly FIELD_WEEK_OF_MONTH: number = 4;
  static readonly FIELD_DATE: number = 5;
  static readonly FIELD_DAY_OF_MONTH: number = 5;
  static readonly FIELD_DAY_OF_YEAR: number = 6;
  static readonly FIELD_DAY_OF_WEEK: number = 7;
  static readonly FIELD_DAY_OF_WEEK_IN_MONTH: number = 8;
  static readonly FIELD_AM_PM: number = 9;
  static readonly FIELD_HOUR: number = 10;
  static readonly FIELD_HOUR_OF_DAY: number = 11;
  static readonly FIELD_MINUTE: number = 12;
  static readonly FIELD_SECOND: number = 13;
  static readonly FIELD_MILLISECOND: number = 14;

  #at!: Instant;

  get [held](): Instant {
    return this.#at;
  }

  [cloneInto](copy: IntlCalendar): void {
    copy.#at = this.#at;
  }

  static createInstance(timezone: Value = null): IntlCalendar | null {
    const [calendar, zone] = [instantiate(IntlGregorianCalendar), zoneOf(timezone)];
    if (zone) calendar.#at = Instant.now(zone);
    return zone ? calendar : null;
  }

  /** A calendar at a date's time, to the second, and in its zone. */
  static fromDateTime(datetime: Value): IntlCalendar {
    const { timestamp, zone } = heldBy<Instant>(
      (typeof datetime === 'string' ? create(DateTime, datetime) : datetime) as Mixed,
    );
    const calendar = instantiate(IntlGregorianCalendar);
    calendar.#at = new Instant(timestamp, 0, zone);
    return calendar;
  }

  toDateTime(): DateTime {
    return Object.assign(instantiate(DateTime), { [held]: new Instant(this.#at.timestamp, 0, this.#at.zone) });
  }

  /** Milliseconds since 1970. */
  getTime(): number {
    return milliseconds(this.#at);
  }

  setTime(timestamp: Value): boolean {
    this.#at = atMillisecond(float(timestamp), this.#at.zone);
    return true;
  }

  get(field: Value): number {
    const { year, month, day, weekday, hour, minute, second, microsecond } = this.#at;
    const values: Record<number, number> = {
      0: +(year > 0),
      1: year,
      2: month - 1,
      5: day,
      6: Date.UTC(year, month - 1, day) / 864e5 - Date.UTC(year, 0, 0) / 864e5,
      7: weekday + 1,
      8: Math.ceil(day / 7),
      9: +(hour >= 12),
      10: hour % 12,
      11: hour,
      12: minute,
      13: second,
      14: Math.floor(microsecond / 1000),
    };
    return values[toInt(field)] ?? unsupported(`Calendar field ${toInt(field)}`);
  }

  add(field: Value, value: Value): boolean {
    this.#at = moved(this.#at, field, toInt(value));
    return true;
  }

  /** The whole units of a field from here to a time. The calendar moves on by that many. */
  fieldDifference(timestamp: Value, field: Value): number {
    const [start, target] = [this.#at, float(timestamp)];
    const [kind, size] = unitOf(field);
    const direction = Math.sign(target - milliseconds(start));
    const fits = (count: number): boolean =>
      (target - milliseconds(moved(start, field, count * direction))) * direction >= 0;
    let count =
      Math.floor(Math.abs(target - milliseconds(start)) / size / { months: 2629746e3, days: 864e5, time: 1 }[kind]) + 2;
    while (count > 0 && !fits(count)) count--;
    this.#at = moved(start, field, count * direction);
    return count * direction + 0;
  }

  getType(): string {
    return 'gregorian';
  }
}

export class IntlGregorianCalendar extends IntlCalendar {
  isLeapYear(year: Value): boolean {
    return isLeapYear(toInt(year));
  }
}
