import { castTo, cloneInto, float, instantiate, phpAtLeast, str, toArray, toInt, warning } from '../../../../core.js';
import type { Mixed, Value } from '../../../../core.js';
import { padded } from '../civil.js';
import { parseDate } from '../parsing/free-text.js';
import { noShift, type Shift } from '../shifts.js';
import { DateMalformedIntervalStringException, castWith, held, refuse } from './state.js';

const DURATION = /^P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)W)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+)S)?)?$/;
const DURATION_AS_DATE = /^P(\d{4})-(\d\d)-()(\d\d)T(\d\d):(\d\d):(\d\d)$/;

/** An ISO 8601 duration, such as `P1Y2M` or `PT36H`. */
export function parseDuration(text: string): Shift | undefined {
  const match = DURATION.exec(text) ?? DURATION_AS_DATE.exec(text);
  if (!match) return undefined;
  const [year, month, weeks, days, hour, minute, second] = match.slice(1).map((digits) => Number(digits ?? 0));
  // Before PHP 8, days replaced weeks.
  const day = match[4] && !phpAtLeast(8) ? days : weeks * 7 + days;
  return { year, month, day, hour, minute, second, microsecond: 0 };
}

const FORMAT_FIELDS: Readonly<Record<string, 'y' | 'm' | 'd' | 'h' | 'i' | 's'>> = {
  y: 'y',
  m: 'm',
  d: 'd',
  h: 'h',
  i: 'i',
  s: 's',
};

export class DateInterval {
  y: Mixed = 0;
  m: Mixed = 0;
  d: Mixed = 0;
  h: Mixed = 0;
  i: Mixed = 0;
  s: Mixed = 0;
  f: Mixed = 0;
  invert: Mixed = 0;
  days: Mixed = false;

  /** For one made from words: those words, and what they say beyond the public fields. */
  declare [held]?: { text: string; shift: Shift };

  __construct(duration: Value): void {
    const text = str(duration);
    const prefix = phpAtLeast(8, 2) ? '' : 'DateInterval::__construct(): ';
    setSpan(
      this,
      parseDuration(text) ?? refuse(DateMalformedIntervalStringException, `${prefix}Unknown or bad format (${text})`),
    );
  }

  /** An interval from words such as `3 days` or `last day of next month`. */
  static createFromDateString(datetime: Value): DateInterval | false {
    const text = str(datetime);
    const {
      errors: [error],
      shift = noShift(),
    } = parseDate(text);
    if (error && phpAtLeast(7, 2)) {
      const message = `Unknown or bad format (${text}) at position ${error.position} (${error.character || ' '}): ${error.message}`;
      if (phpAtLeast(8, 3)) refuse(DateMalformedIntervalStringException, message);
      warning(`DateInterval::createFromDateString(): ${message}`);
      return false;
    }
    const made = setSpan(new DateInterval(), shift);
    made[held] = { text, shift };
    return made;
  }

  /** The interval as text, by `%` codes. */
  format(format: Value): string {
    return str(format).replace(/%([^])/g, (whole, code: string) => {
      const field = FORMAT_FIELDS[code.toLowerCase()];
      if (field) return `${toInt(this[field])}`.padStart(code === field ? 0 : 2, '0');
      if (code === 'f' || code === 'F') return padded(spanOf(this).microsecond, code === 'f' ? 1 : 6);
      if (code === 'a') return this.days === false ? '(unknown)' : str(this.days);
      if (code === 'r' || code === 'R') return toInt(this.invert) ? '-' : code === 'R' ? '+' : '';
      return code === '%' ? code : whole;
    });
  }

  static __set_state(array: Value): DateInterval {
    const made: Mixed = instantiate(DateInterval);
    for (const [name, value] of toArray(array))
      if (Object.hasOwn(made, name) || name === 'date_string') made[name] = value;
    made.__wakeup();
    return made;
  }

  __wakeup(): void {
    const members = this as Mixed;
    const worded = Object.hasOwn(this, 'date_string') && DateInterval.createFromDateString(members.date_string);
    if (worded) Object.assign(this, worded);
    for (const name of ['from_string', 'date_string', ...Object.keys(internalsOf(noShift()))]) delete members[name];
  }

  [castTo](type: string): Mixed {
    if (type === 'bool') return true;
    const words = this[held];
    if (phpAtLeast(8, 2))
      return words
        ? toArray({ from_string: true, date_string: words.text })
        : castWith(this, type, { from_string: false });
    const properties: Mixed = castWith(this, type, {});
    const { weekday, weekday_behavior, first_last_day_of, ...special } = internalsOf(words?.shift ?? noShift());
    for (const name of phpAtLeast(7, 1) ? ['invert', 'days'] : ['f', 'invert', 'days']) properties.delete(name);
    const rest = { weekday, weekday_behavior, first_last_day_of, invert: this.invert, days: this.days, ...special };
    for (const [name, value] of Object.entries(rest)) properties.set(name, value);
    return properties;
  }

  [cloneInto](twin: DateInterval): void {
    twin[held] = this[held];
  }
}

/** The fields that PHP showed before 8.2. */
function internalsOf({ weekday, weekdayRule, edge, workdays, countFrom }: Shift): Record<string, number> {
  const special = countFrom ? (countFrom === 'start' ? 2 : 3) : +(workdays !== undefined);
  return {
    weekday: weekday ?? 0,
    weekday_behavior: ['after', 'from', 'week'].indexOf(weekdayRule ?? 'after'),
    first_last_day_of: [undefined, 'first', 'last'].indexOf(edge),
    special_type: special,
    special_amount: workdays ?? 0,
    have_weekday_relative: +(weekday !== undefined),
    have_special_relative: Math.sign(special),
  };
}

export function setSpan(interval: DateInterval, span: Shift): DateInterval {
  const { year: y, month: m, day: d, hour: h, minute: i, second: s } = span;
  return Object.assign(interval, { y, m, d, h, i, s, f: span.microsecond / 1e6 });
}

/** The interval as a shift, whichever way its `invert` points. */
export function spanOf(interval: DateInterval): Shift {
  const [year, month, day, hour, minute, second] = [
    interval.y,
    interval.m,
    interval.d,
    interval.h,
    interval.i,
    interval.s,
  ].map(toInt);
  return {
    ...interval[held]?.shift,
    year,
    month,
    day,
    hour,
    minute,
    second,
    microsecond: Math.round(float(interval.f) * 1e6),
  };
}
