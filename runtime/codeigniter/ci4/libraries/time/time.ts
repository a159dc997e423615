import { clone, compare, declaredMethod, describe, str, toInt, type Mixed, type Value } from '../../../../php/core.js';
import { DateInterval, DateTime, IntlCalendar, date } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { make } from '../../wiring/classes.js';
import { zoneFrom } from './creation.js';
import { TimeDifference, inWords } from './difference.js';
import { TimeParts } from './parts.js';

/** A date and time with a zone and a locale. */
export class Time extends TimeParts {
  #shifted(amount: Value, unit: string, direction: 'add' | 'sub'): this {
    return clone(this)[direction](DateInterval.createFromDateString(`${toInt(amount)} ${unit}`));
  }

  addSeconds(seconds: Value): this {
    return this.#shifted(seconds, 'seconds', 'add');
  }

  addMinutes(minutes: Value): this {
    return this.#shifted(minutes, 'minutes', 'add');
  }

  addHours(hours: Value): this {
    return this.#shifted(hours, 'hours', 'add');
  }

  addDays(days: Value): this {
    return this.#shifted(days, 'days', 'add');
  }

  addMonths(months: Value): this {
    return this.#shifted(months, 'months', 'add');
  }

  addYears(years: Value): this {
    return this.#shifted(years, 'years', 'add');
  }

  subSeconds(seconds: Value): this {
    return this.#shifted(seconds, 'seconds', 'sub');
  }

  subMinutes(minutes: Value): this {
    return this.#shifted(minutes, 'minutes', 'sub');
  }

  subHours(hours: Value): this {
    return this.#shifted(hours, 'hours', 'sub');
  }

  subDays(days: Value): this {
    return this.#shifted(days, 'days', 'sub');
  }

  subMonths(months: Value): this {
    return this.#shifted(months, 'months', 'sub');
  }

  subYears(years: Value): this {
    return this.#shifted(years, 'years', 'sub');
  }

  /** Adds months without running over into the next: a month after 31 January is the end of February. */
  addCalendarMonths(months: Value): Time {
    const month = this.setDay(1).addMonths(months);
    return month.setDay(Math.min(toInt(this.format('j')), toInt(month.format('t'))));
  }

  subCalendarMonths(months: Value): Time {
    return this.addCalendarMonths(-toInt(months));
  }

  /** Another time as a plain date. Text is read in `timezone`, or else in this time's zone. */
  #other(time: Mixed, timezone: Value): DateTime {
    if (time instanceof Time) return time.toDateTime();
    return typeof time === 'string'
      ? make(DateTime, time, zoneFrom(timezone || this.timezone))
      : DateTime.createFromInterface(time);
  }

  getUTCObject(time: Value, timezone: Value = null): DateTime {
    return this.#other(time, timezone).setTimezone(zoneFrom('UTC'));
  }

  #order(time: Value, timezone: Value): number {
    const other = this.#other(time, timezone);
    return flags().timeKeepsMicroseconds ? compare(this, other) : this.getTimestamp() - other.getTimestamp();
  }

  /** Whether both are the same moment. */
  equals(testTime: Value, timezone: Value = null): boolean {
    return this.#order(testTime, timezone) === 0;
  }

  /** Whether both show the same clock. */
  sameAs(testTime: Value, timezone: Value = null): boolean {
    const format = flags().timeKeepsMicroseconds ? 'Y-m-d H:i:s.u O' : 'Y-m-d H:i:s';
    return this.#other(testTime, timezone).format(format) === this.format(format);
  }

  isBefore(testTime: Value, timezone: Value = null): boolean {
    return this.#order(testTime, timezone) < 0;
  }

  isAfter(testTime: Value, timezone: Value = null): boolean {
    return this.#order(testTime, timezone) > 0;
  }

  isPast(): boolean {
    return this.isBefore(Time.now());
  }

  isFuture(): boolean {
    return this.isAfter(Time.now());
  }

  getAge(): number {
    const today = Time.now();
    return Math.max(
      0,
      flags().ageByBirthday
        ? this.difference(today).getYears()
        : toInt(today.format('Y')) - toInt(date('Y', this.getTimestamp())),
    );
  }

  /** How far the other time lies after this one. */
  difference(testTime: Value, timezone: Value = null): TimeDifference {
    const other = this.#other(testTime, timezone);
    const sharesOffset = other.getTimezone().getOffset(this) === this.getOffset();
    return make(TimeDifference, sharesOffset ? this.toDateTime() : this.getUTCObject(this), other);
  }

  /** `3 days ago`, `Tomorrow`, `in 2 weeks`. */
  humanize(): string {
    return inWords(Time.now(this.timezone).getCalendar(), this.getCalendar().getTime(), null, this);
  }

  getCalendar(): IntlCalendar {
    return IntlCalendar.fromDateTime(this.toDateTime());
  }

  __toString(): string {
    return flags().timeIsImmutable ? this.format('Y-m-d H:i:s') : this.toLocalizedString();
  }

  /** `year` is `getYear()`, and so on. */
  __get(name: Value): Mixed {
    return declaredMethod(this, `get${str(name)}`)?.call(this) ?? null;
  }

  __isset(name: Value): boolean {
    return declaredMethod(this, `get${str(name)}`) !== undefined;
  }

  static {
    describe(this, { name: 'CodeIgniter\\I18n\\Time', protected: ['timezone', 'locale', 'toStringFormat'] });
  }
}
