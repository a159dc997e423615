import {
  PhpError,
  bool,
  castTo,
  className,
  cloneInto,
  compareTo,
  float,
  internalBase,
  phpAtLeast,
} from '../../../../core.js';
import { instantiate, lineage, raise, str, toArray, toInt, wrongType, notText } from '../../../../core.js';
import type { Mixed, PhpArray, PhpClass, Value } from '../../../../core.js';
import { isoWeekOffset, type CivilTime } from '../civil.js';
import { difference } from '../difference.js';
import { formatDate } from '../format.js';
import { Instant } from '../instant.js';
import { parseByFormat } from '../parsing/by-format.js';
import { parseDate } from '../parsing/free-text.js';
import { remarksOf, resolve } from '../parsing/reading.js';
import { atWallTime } from '../shifts.js';
import { offsetZone, zoneNamed } from '../zones.js';
import { StandardFormats } from './formats.js';
import { DateInterval, setSpan } from './interval.js';
import { instantRead, modified, moved } from './operations.js';
import { DateMalformedStringException, castWith, held, heldBy, lastParsed, parseFailure, refuse } from './state.js';
import { DateTimeZone, zoneObject } from './time-zone.js';

/** The method by which a date takes a new value: `DateTime` changes, and `DateTimeImmutable` makes another. */
export const become: unique symbol = Symbol('become');
/** `DateTime` or `DateTimeImmutable`, for messages. */
export const family: unique symbol = Symbol('family');

/** A date of any class, whose constructor is not run. */
export function dateObject<T extends DateBase>(cls: PhpClass<T>, at: Instant): T {
  const made = instantiate(cls);
  made[held] = at;
  return made;
}

/** The class of what a static method makes. Before PHP 8 it was the built-in one, even when called on a subclass. */
function madeClass(called: PhpClass<DateBase>): PhpClass<DateBase> {
  return phpAtLeast(8) ? called : lineage(called).find((cls) => Object.getPrototypeOf(cls) === DateBase)!;
}

function restored(cls: object, date: Value, timezone: Value): Instant {
  const [reading, zone] = [parseDate(str(date)), zoneNamed(str(timezone))];
  if (reading.errors.length || !zone) raise(PhpError, `Invalid serialization data for ${className(cls)} object`);
  return resolve(reading, new Instant(0, 0, zone));
}

function withFields<T extends DateBase>(date: T, fields: Partial<CivilTime>, microsecond?: number): T {
  const at = heldBy(date);
  return date[become](atWallTime({ ...at, ...fields }, microsecond ?? at.microsecond, at.zone));
}

/** What `DateTime` and `DateTimeImmutable` share. */
export abstract class DateBase extends StandardFormats {
  static override readonly [internalBase]: boolean = true;

  declare [held]?: Instant;
  abstract get [family](): string;
  abstract [become](at: Instant): this;

  __construct(datetime: Value = 'now', timezone: Value = null): void {
    const name = `${this[family]}::__construct`;
    if (notText(datetime)) wrongType(name, 1, 'datetime', 'string', datetime);
    const text = str(datetime) || 'now';
    const reading = parseDate(text);
    this[held] = instantRead(name, reading, timezone);
    if (this[held]) return;
    const reason = reading.errors.length ? parseFailure(text, reading) : 'expects parameter 2 to be DateTimeZone';
    refuse(DateMalformedStringException, phpAtLeast(8, 1) ? reason : `${name}(): ${reason}`);
  }

  /** Reads a date that is written in a known format, or gives `false`. */
  static createFromFormat(format: Value, datetime: Value, timezone: Value = null): Mixed {
    const at = instantRead('DateTime::createFromFormat', parseByFormat(str(format), str(datetime)), timezone);
    return at ? dateObject(madeClass(this), at) : false;
  }

  /** A date of this class with the time and zone of any other. */
  static createFromInterface(object: Value): Mixed {
    if (!(object instanceof DateBase))
      return wrongType('DateTime::createFromInterface', 1, 'object', 'DateTimeInterface', object);
    return dateObject(madeClass(this), heldBy(object));
  }

  /** @since 8.4 */
  static createFromTimestamp(timestamp: Value): Mixed {
    const seconds = Math.floor(float(timestamp));
    return dateObject(this, new Instant(seconds, Math.round((float(timestamp) - seconds) * 1e6), offsetZone(0)));
  }

  /** The warnings and errors from the last text that was read. */
  static getLastErrors(): PhpArray | false {
    const { reading } = lastParsed();
    if (!reading || (phpAtLeast(8, 2) && !reading.errors.length && !reading.warnings.length)) return false;
    return remarksOf(reading);
  }

  static __set_state(array: Value): Mixed {
    const state = toArray(array);
    return dateObject(this, restored(this, state.get('date'), state.get('timezone')));
  }

  __wakeup(): void {
    const members = this as Mixed;
    this[held] = restored(this, members.date, members.timezone);
    for (const name of ['date', 'timezone_type', 'timezone']) delete members[name];
  }

  /** The date as text, by the letters of `date()`. */
  format(format: Value): string {
    return formatDate(str(format), heldBy(this));
  }

  getTimestamp(): number {
    return heldBy(this).timestamp;
  }

  /** @since 8.4 */
  getMicrosecond(): number {
    return heldBy(this).microsecond;
  }

  getTimezone(): DateTimeZone {
    return zoneObject(heldBy(this).zone);
  }

  /** Seconds east of UTC. */
  getOffset(): number {
    return heldBy(this).period.offset;
  }

  /** The interval from this date to the other. */
  diff(targetObject: Value, absolute: Value = false): DateInterval {
    if (!(targetObject instanceof DateBase)) {
      return wrongType(`${this[family]}::diff`, 1, 'targetObject', 'DateTimeInterface', targetObject) ?? false;
    }
    const { span, invert, days } = difference(heldBy(this), heldBy(targetObject));
    return Object.assign(setSpan(new DateInterval(), span), { invert: +(invert && !bool(absolute)), days });
  }

  /** Moves the date as a text such as `+1 day` says. */
  modify(modifier: Value): this | false {
    const at = modified(`${this[family]}::modify`, heldBy(this), modifier);
    return at ? this[become](at) : false;
  }

  add(interval: Value): this {
    const at = moved(`${this[family]}::add`, heldBy(this), interval, 1);
    return at ? this[become](at) : (false as Mixed);
  }

  sub(interval: Value): this {
    const at = moved(`${this[family]}::sub`, heldBy(this), interval, -1);
    return at ? this[become](at) : (false as Mixed);
  }

  /** The same moment on the clocks of another zone. */
  setTimezone(timezone: Value): this {
    if (timezone instanceof DateTimeZone) return this[become](heldBy(this).in(heldBy(timezone)));
    return wrongType(`${this[family]}::setTimezone`, 1, 'timezone', 'DateTimeZone', timezone) ?? false;
  }

  setTimestamp(timestamp: Value): this {
    return this[become](new Instant(toInt(timestamp), 0, heldBy(this).zone));
  }

  /** @since 8.4 */
  setMicrosecond(microsecond: Value): this {
    const { timestamp, zone } = heldBy(this);
    return this[become](new Instant(timestamp, toInt(microsecond), zone));
  }

  setDate(year: Value, month: Value, day: Value): this {
    return withFields(this, { year: toInt(year), month: toInt(month), day: toInt(day) });
  }

  /** Sets the date by ISO week; Monday is day 1. */
  setISODate(year: Value, week: Value, dayOfWeek: Value = 1): this {
    return withFields(this, {
      year: toInt(year),
      month: 1,
      day: 1 + isoWeekOffset(toInt(year), toInt(week), toInt(dayOfWeek)),
    });
  }

  setTime(hour: Value, minute: Value, second: Value = 0, microsecond: Value = 0): this {
    return withFields(this, { hour: toInt(hour), minute: toInt(minute), second: toInt(second) }, toInt(microsecond));
  }

  [castTo](type: string): Mixed {
    const at = type === 'array' ? this[held] : undefined;
    return castWith(
      this,
      type,
      at ? { date: formatDate('Y-m-d H:i:s.u', at), timezone_type: at.zone.kind, timezone: at.zone.name } : {},
    );
  }

  [cloneInto](twin: DateBase): void {
    twin[held] = this[held];
  }

  [compareTo](other: object): number {
    return other instanceof DateBase ? heldBy(this).compare(heldBy(other)) : NaN;
  }
}
