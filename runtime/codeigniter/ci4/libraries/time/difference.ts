import { bool, clone, declaredMethod, describe, str, toInt, type Mixed, type Value } from '../../../../php/core.js';
import { IntlCalendar } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { lang } from '../../wiring/messages.js';
import type { Time } from './time.js';

const FIELDS = {
  years: IntlCalendar.FIELD_YEAR,
  months: IntlCalendar.FIELD_MONTH,
  days: IntlCalendar.FIELD_DAY_OF_YEAR,
  hours: IntlCalendar.FIELD_HOUR_OF_DAY,
  minutes: IntlCalendar.FIELD_MINUTE,
};

/** The distance from a calendar to a moment, in its largest whole unit. */
export function inWords(from: IntlCalendar, to: number, locale: Value, moment?: Time): string {
  for (const [unit, field] of Object.entries(FIELDS)) {
    const count = from.fieldDifference(to, field);
    if (!count) continue;
    if (unit === 'hours' && moment && flags().earliestTime) return moment.format('g:i a');
    if (unit === 'days' && moment && Math.abs(count) === 1) return lang(count < 0 ? 'Time.yesterday' : 'Time.tomorrow');
    const inWeeks = unit === 'days' && Math.abs(count) >= 7;
    const span = lang(`Time.${inWeeks ? 'weeks' : unit}`, [Math.abs(inWeeks ? Math.ceil(count / 7) : count)], locale);
    return lang(count < 0 ? 'Time.ago' : 'Time.inFuture', [span], locale);
  }
  return lang('Time.now', [], locale);
}

/** The distance between two times. With `raw`, each getter gives a fraction, of the opposite sign. */
export class TimeDifference {
  #from!: IntlCalendar;
  #to: number = 0;
  #seconds: number = 0;

  __construct(currentTime: Mixed, testTime: Mixed): void {
    this.#seconds = currentTime.getTimestamp() - testTime.getTimestamp();
    [this.#from, this.#to] = [IntlCalendar.fromDateTime(currentTime), IntlCalendar.fromDateTime(testTime).getTime()];
  }

  #count(raw: Value, field: number, seconds: number): number {
    return bool(raw) ? this.#seconds / seconds : clone(this.#from).fieldDifference(this.#to, field);
  }

  getYears(raw: Value = false): number {
    return this.#count(raw, FIELDS.years, 31_536_000);
  }

  getMonths(raw: Value = false): number {
    return this.#count(raw, FIELDS.months, 2_592_000);
  }

  getWeeks(raw: Value = false): number {
    return bool(raw) ? this.#seconds / 604_800 : toInt(this.getDays() / 7);
  }

  getDays(raw: Value = false): number {
    return this.#count(raw, FIELDS.days, 86_400);
  }

  getHours(raw: Value = false): number {
    return this.#count(raw, FIELDS.hours, 3600);
  }

  getMinutes(raw: Value = false): number {
    return this.#count(raw, FIELDS.minutes, 60);
  }

  getSeconds(raw: Value = false): number {
    return this.#count(raw, IntlCalendar.FIELD_SECOND, 1);
  }

  humanize(locale: Value = null): string {
    return inWords(clone(this.#from), this.#to, locale);
  }

  __get(name: Value): Mixed {
    return declaredMethod(this, `get${str(name)}`)?.call(this, flags().earliestTime) ?? null;
  }

  __isset(name: Value): boolean {
    return declaredMethod(this, `get${str(name)}`) !== undefined;
  }

  static {
    describe(this, { name: 'CodeIgniter\\I18n\\TimeDifference' });
  }
}
