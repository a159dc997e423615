import {
  asArray,
  cloneInto,
  create,
  float,
  isArray,
  raise,
  str,
  toInt,
  type Mixed,
  type Ref,
  type Value,
} from '../../../core.js';
import { held } from '../../data/dates/classes/state.js';
import { Instant } from '../../data/dates/instant.js';
import type { Zone } from '../../data/dates/zones.js';
import { notNumber } from '../arguments.js';
import { atMillisecond, zoneOf } from './calendar.js';
import { parseDate } from './date-parsing.js';
import { formatDate, stylePattern } from './date-pattern.js';
import {
  IntlException,
  Status,
  U_ILLEGAL_ARGUMENT_ERROR,
  U_PARSE_ERROR,
  U_ZERO_ERROR,
  requestStatus,
  unsupported,
} from './errors.js';
import { languageTag, localeOf } from './locale-ids.js';

function instantOf(object: Mixed): Instant | undefined {
  return object?.[held] instanceof Instant ? object[held] : undefined;
}

function patternOf(tag: string, dateType: number, timeType: number): string {
  return dateType > 3 ? unsupported('A relative date style') : stylePattern(tag, dateType, timeType);
}

export class IntlDateFormatter {
  static readonly FULL: number = 0;
  static readonly LONG: number = 1;
  static readonly MEDIUM: number = 2;
  static readonly SHORT: number = 3;
  static readonly NONE: number = -1;
  static readonly RELATIVE_FULL: number = 128;
  static readonly RELATIVE_LONG: number = 129;
  static readonly RELATIVE_MEDIUM: number = 130;
  static readonly RELATIVE_SHORT: number = 131;
  static readonly GREGORIAN: number = 1;
  static readonly TRADITIONAL: number = 0;

  #tag: string = '';
  #types: [date: number, time: number] = [0, 0];
  #zone!: Zone;
  #pattern: string = '';
  readonly #status: Status = new Status();

  /** @limit Names and spacing are those of Node's ICU, and can differ from an older one's. */
  __construct(
    locale: Value,
    dateType: Value = 0,
    timeType: Value = 0,
    timezone: Value = null,
    calendar: Value = null,
    pattern: Value = null,
  ): void {
    if (calendar === 0 && localeOf(locale).includes('calendar=')) unsupported('A calendar other than the Gregorian');
    this.#tag = languageTag(localeOf(locale));
    this.#types = [toInt(dateType), toInt(timeType)];
    this.#zone =
      zoneOf(timezone) ??
      raise(IntlException, `datefmt_create: no such time zone: '${str(timezone)}': U_ILLEGAL_ARGUMENT_ERROR`);
    this.#pattern = str(pattern) || patternOf(this.#tag, ...this.#types);
  }

  [cloneInto](copy: IntlDateFormatter): void {
    [copy.#tag, copy.#types, copy.#zone, copy.#pattern] = [this.#tag, this.#types, this.#zone, this.#pattern];
  }

  static create(
    locale: Value,
    dateType: Value = 0,
    timeType: Value = 0,
    timezone: Value = null,
    calendar: Value = null,
    pattern: Value = null,
  ): IntlDateFormatter | null {
    return zoneOf(timezone) ? create(IntlDateFormatter, locale, dateType, timeType, timezone, calendar, pattern) : null;
  }

  /** A date or a calendar in its own zone, by a pattern, a style, or a style each for date and time. */
  static formatObject(datetime: Value, format: Value = null, locale: Value = null): string | false {
    const [at, tag] = [instantOf(datetime), languageTag(localeOf(locale))];
    if (!at || format === '')
      return requestStatus().set(
        U_ILLEGAL_ARGUMENT_ERROR,
        'datefmt_format_object: the arguments are not a date and a format',
      );
    if (typeof format === 'string') return formatDate(tag, at, format);
    const [date, time] = (isArray(format) ? asArray(format).values() : [format ?? 2, format ?? 2]).map(toInt);
    return formatDate(tag, at, patternOf(tag, date, time));
  }

  /** A date, a calendar or a timestamp, in this formatter's zone. */
  format(datetime: Value): string | false {
    const at =
      instantOf(datetime)?.in(this.#zone) ??
      (notNumber(datetime) || datetime == null ? undefined : atMillisecond(float(datetime) * 1000, this.#zone));
    if (!at) return this.#status.set(U_ILLEGAL_ARGUMENT_ERROR, 'datefmt_format: invalid PHP type for date');
    this.#status.set(U_ZERO_ERROR);
    return formatDate(this.#tag, at, this.#pattern);
  }

  /** The timestamp that the text spells. */
  parse(string: Value, offset?: Ref): number | false {
    const start = toInt(offset?.value);
    const found = parseDate(this.#tag, str(string).slice(start), this.#pattern, this.#zone);
    if (!found) return this.#status.set(U_PARSE_ERROR, 'Date parsing failed');
    if (offset) offset.value = start + found[1];
    this.#status.set(U_ZERO_ERROR);
    return found[0].timestamp;
  }

  getPattern(): string {
    return this.#pattern;
  }

  setPattern(pattern: Value): boolean {
    this.#pattern = str(pattern);
    return true;
  }

  getTimeZoneId(): string {
    return formatDate(this.#tag, new Instant(0, 0, this.#zone), 'VV');
  }

  setTimeZone(timezone: Value): boolean {
    const zone = zoneOf(timezone);
    this.#zone = zone ?? this.#zone;
    return zone !== undefined;
  }

  getDateType(): number {
    return this.#types[0];
  }

  getTimeType(): number {
    return this.#types[1];
  }

  getErrorCode(): number {
    return this.#status.code;
  }

  getErrorMessage(): string {
    return this.#status.message;
  }
}

export function datefmt_create(
  locale: Value,
  dateType: Value = 0,
  timeType: Value = 0,
  timezone: Value = null,
  calendar: Value = null,
  pattern: Value = null,
): IntlDateFormatter | null {
  return IntlDateFormatter.create(locale, dateType, timeType, timezone, calendar, pattern);
}

export function datefmt_format(formatter: IntlDateFormatter, datetime: Value): string | false {
  return formatter.format(datetime);
}

export function datefmt_format_object(datetime: Value, format: Value = null, locale: Value = null): string | false {
  return IntlDateFormatter.formatObject(datetime, format, locale);
}

export function datefmt_set_pattern(formatter: IntlDateFormatter, pattern: Value): boolean {
  return formatter.setPattern(pattern);
}
