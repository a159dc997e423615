import { gt, internalBase, lt, str, type Mixed, type Value } from '../../../../php/core.js';
import {
  IntlDateFormatter,
  date,
  date_default_timezone_get,
  is_numeric,
  strtotime,
} from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { TimeCreation, zoneFrom } from './creation.js';
import { I18nException } from './exception.js';
import type { Time } from './time.js';

type Part = 'year' | 'month' | 'day' | 'hour' | 'minute' | 'second';

const outside = (value: Value, least: number, most: number): boolean => lt(value, least) || gt(value, most);

/** Reading and replacing the parts of a `Time`. Each is read as text, in the time's locale. */
export class TimeParts extends TimeCreation {
  static override readonly [internalBase]: boolean = true;

  /** The time in an ICU pattern. */
  toLocalizedString(format: Value = null): string {
    return str(IntlDateFormatter.formatObject(this, format ?? this.toStringFormat, this.locale));
  }

  toDateTimeString(): string {
    return this.toLocalizedString('yyyy-MM-dd HH:mm:ss');
  }

  toDateString(): string {
    return this.toLocalizedString('yyyy-MM-dd');
  }

  toFormattedDateString(): string {
    return this.toLocalizedString('MMM d, yyyy');
  }

  toTimeString(): string {
    return this.toLocalizedString('HH:mm:ss');
  }

  getYear(): string {
    return this.toLocalizedString('y');
  }

  getMonth(): string {
    return this.toLocalizedString('M');
  }

  getDay(): string {
    return this.toLocalizedString('d');
  }

  getHour(): string {
    return this.toLocalizedString('H');
  }

  getMinute(): string {
    return this.toLocalizedString('m');
  }

  getSecond(): string {
    return this.toLocalizedString('s');
  }

  getDayOfWeek(): string {
    return this.toLocalizedString('c');
  }

  getDayOfYear(): string {
    return this.toLocalizedString('D');
  }

  getWeekOfMonth(): string {
    return this.toLocalizedString('W');
  }

  getWeekOfYear(): string {
    return this.toLocalizedString('w');
  }

  getQuarter(): string {
    return this.toLocalizedString('Q');
  }

  /** Whether daylight saving time is in force. */
  getDst(): boolean {
    return this.format('I') === '1';
  }

  /** Whether the zone is the app's. */
  getLocal(): boolean {
    return this.getTimezoneName() === date_default_timezone_get();
  }

  getUtc(): boolean {
    return this.getOffset() === 0;
  }

  getTimezoneName(): string {
    return this.timezone.getName();
  }

  setYear(value: Value): Time {
    return this.setValue('year', value);
  }

  /** Takes a number or an English name. */
  setMonth(value: Value): Time {
    if (!is_numeric(value)) return this.setValue('month', date('m', strtotime(`${str(value)} 1 2017`)));
    if (outside(value, 1, 12)) throw I18nException.forInvalidMonth(str(value));
    return this.setValue('month', value);
  }

  setDay(value: Value): Time {
    if (outside(value, 1, 31)) throw I18nException.forInvalidDay(str(value));
    if (gt(value, this.format('t'))) throw I18nException.forInvalidOverDay(this.format('t'), str(value));
    return this.setValue('day', value);
  }

  setHour(value: Value): Time {
    if (outside(value, 0, 23)) throw I18nException.forInvalidHour(str(value));
    return this.setValue('hour', value);
  }

  setMinute(value: Value): Time {
    if (outside(value, 0, 59)) throw I18nException.forInvalidMinutes(str(value));
    return this.setValue('minute', value);
  }

  setSecond(value: Value): Time {
    if (outside(value, 0, 59)) throw I18nException.forInvalidSeconds(str(value));
    return this.setValue('second', value);
  }

  protected setValue(name: Part, value: Value): Time {
    const [year, month, day, hour, minute, second] = Object.entries({
      year: 'Y',
      month: 'n',
      day: 'j',
      hour: 'G',
      minute: 'i',
      second: 's',
    }).map(([part, letter]) => (part === name ? value : this.format(letter)));
    return (this.constructor as typeof TimeParts).create(
      year,
      month,
      day,
      hour,
      minute,
      second,
      this.getTimezoneName(),
      this.locale,
    );
  }

  /** The same moment in another zone, which may be given by name. */
  override setTimezone(timezone: Value): this {
    return (this.constructor as typeof TimeParts).createFromInstance(
      this.toDateTime().setTimezone(zoneFrom(timezone)),
      this.locale,
    ) as Mixed;
  }

  override setTimestamp(timestamp: Value): this {
    if (flags().timeKeepsMicroseconds) return super.setTimestamp(timestamp);
    return (this.constructor as typeof TimeParts).parse(
      date('Y-m-d H:i:s', timestamp),
      this.timezone,
      this.locale,
    ) as Mixed;
  }
}
