import {
  PhpError,
  coerce,
  internalBase,
  isObject,
  perRequest,
  raise,
  str,
  toInt,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { become } from '../../../../php/library/data/dates/classes/date-base.js';
import { held } from '../../../../php/library/data/dates/classes/state.js';
import type { Instant } from '../../../../php/library/data/dates/instant.js';
import {
  DateTime,
  DateTimeImmutable,
  DateTimeZone,
  Locale,
  date,
  date_default_timezone_get,
  strtotime,
} from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { make } from '../../wiring/classes.js';
import { I18nException } from './exception.js';
import type { Time } from './time.js';

const RELATIVE = /this|next|last|tomorrow|yesterday|midnight|today|[+-]|first|ago/i;

const pretended = perRequest((): { moment?: DateTimeImmutable } => ({}));

export function zoneFrom(timezone: Value): DateTimeZone {
  return timezone instanceof DateTimeZone ? timezone : make(DateTimeZone, timezone || date_default_timezone_get());
}

/** The wall clock of a date, as exactly as this release keeps it. */
export function clockOf(moment: Mixed): string {
  return moment.format(flags().timeKeepsMicroseconds ? 'Y-m-d H:i:s.u' : 'Y-m-d H:i:s');
}

/** The ways to make a `Time`. */
export class TimeCreation extends DateTimeImmutable {
  static override readonly [internalBase]: boolean = true;

  protected timezone!: DateTimeZone;
  protected locale: string = '';
  protected toStringFormat: Mixed = 'yyyy-MM-dd HH:mm:ss';

  override __construct(time: Value = null, timezone: Value = null, locale: Value = null): void {
    let [written, zone] = [
      str(coerce(time, '?string', 'CodeIgniter\\I18n\\Time::__construct(): Argument #1 ($time)')),
      timezone,
    ];
    const { moment } = pretended();
    if (!written && moment) {
      zone ??= moment.getTimezone();
      written = clockOf(moment.setTimezone(zoneFrom(zone)));
    }
    this.locale = str(locale) || Locale.getDefault();
    this.timezone = zoneFrom(zone);
    // A relative text keeps the time of day, which PHP's own constructor would not always do.
    if (RELATIVE.test(written) && !/\d{4}-\d\d?-\d/.test(written)) {
      const shifted = make(DateTime, 'now', this.timezone);
      shifted.modify(written);
      written = clockOf(shifted);
    }
    super.__construct(written, this.timezone);
  }

  override [become](at: Instant): this {
    if (flags().timeIsImmutable) return super[become](at);
    this[held] = at;
    return this;
  }

  override __wakeup(): void {
    super.__wakeup();
    this.timezone = this.getTimezone();
  }

  static now(timezone: Value = null, locale: Value = null): Time {
    return this.parse(null, timezone, locale);
  }

  /** Any text that `strtotime` understands. */
  static parse(datetime: Value, timezone: Value = null, locale: Value = null): Time {
    return make(this, datetime, timezone, locale) as Time;
  }

  static today(timezone: Value = null, locale: Value = null): Time {
    return this.parse(date('Y-m-d'), timezone, locale);
  }

  static yesterday(timezone: Value = null, locale: Value = null): Time {
    return this.parse(date('Y-m-d', strtotime('-1 day')), timezone, locale);
  }

  static tomorrow(timezone: Value = null, locale: Value = null): Time {
    return this.parse(date('Y-m-d', strtotime('+1 day')), timezone, locale);
  }

  /** A part of the date that is null is today's, and one of the time is 0. */
  static create(
    year: Value = null,
    month: Value = null,
    day: Value = null,
    hour: Value = null,
    minutes: Value = null,
    seconds: Value = null,
    timezone: Value = null,
    locale: Value = null,
  ): Time {
    const written = `${[year ?? date('Y'), month ?? date('m'), day ?? date('d')].map(toInt).join('-')} ${[hour, minutes, seconds].map(toInt).join(':')}`;
    return this.parse(date('Y-m-d H:i:s', toInt(strtotime(written))), timezone, locale);
  }

  static createFromDate(
    year: Value = null,
    month: Value = null,
    day: Value = null,
    timezone: Value = null,
    locale: Value = null,
  ): Time {
    return this.create(year, month, day, null, null, null, timezone, locale);
  }

  static createFromTime(
    hour: Value = null,
    minutes: Value = null,
    seconds: Value = null,
    timezone: Value = null,
    locale: Value = null,
  ): Time {
    return this.create(null, null, null, hour, minutes, seconds, timezone, locale);
  }

  static override createFromFormat(format: Value, datetime: Value, timezone: Value = null): Time {
    const read = DateTime.createFromFormat(format, datetime);
    if (!read && flags().earliestTime) raise(PhpError, 'Call to a member function format() on bool');
    if (!read) throw I18nException.forInvalidFormat(format);
    return this.parse(clockOf(read), timezone);
  }

  static override createFromTimestamp(timestamp: Value, timezone: Value = null, locale: Value = null): Time {
    const { timestampZone } = flags();
    const clock = clockOf(DateTime.createFromTimestamp(timestamp));
    if (timestampZone === 'clock') return this.parse(date('Y-m-d H:i:s', timestamp), timezone, locale);
    if (timestampZone === 'utcClock') return this.parse(clock, timezone ?? 'UTC', locale);
    return this.parse(clock, 'UTC', locale).setTimezone(timezone ?? (timestampZone === 'utc' ? 'UTC' : null));
  }

  static createFromInstance(dateTime: Mixed, locale: Value = null): Time {
    return this.parse(clockOf(dateTime), dateTime.getTimezone(), locale);
  }

  static instance(dateTime: Mixed, locale: Value = null): Time {
    return this.createFromInstance(dateTime, locale);
  }

  /** Makes `now()` give this moment for the rest of the request; null undoes it. */
  static setTestNow(datetime: Value = null, timezone: Value = null): void {
    const moment =
      datetime === null || datetime instanceof this
        ? datetime
        : this.parse(isObject(datetime) ? clockOf(datetime) : datetime, timezone);
    pretended().moment = moment ? DateTimeImmutable.createFromInterface(moment) : undefined;
  }

  static hasTestNow(): boolean {
    return pretended().moment !== undefined;
  }

  toDateTime(): DateTime {
    const plain: DateTime = DateTime.createFromInterface(this);
    return flags().timeKeepsMicroseconds ? plain : plain.setTimestamp(plain.getTimestamp());
  }
}
