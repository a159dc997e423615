// The functions that stand for methods. They run the built-in method even where a subclass has its own.
import { PhpArray, str, warning, wrongType, type Mixed, type PhpClass, type Value } from '../../../core.js';
import { DateBase, dateObject } from './classes/date-base.js';
import { DateTime, DateTimeImmutable } from './classes/date-time.js';
import { DateInterval } from './classes/interval.js';
import { instantRead } from './classes/operations.js';
import { DateTimeZone, zoneObject } from './classes/time-zone.js';
import { parseByFormat } from './parsing/by-format.js';
import { parseDate } from './parsing/free-text.js';
import { describeReading } from './parsing/reading.js';
import { zoneDatabase, zoneNamed } from './zones.js';

function method(name: string, cls: PhpClass, member: string, object: Value, ...args: Value[]): Mixed {
  if (object instanceof cls) return cls.prototype[member].apply(object, args);
  return wrongType(name, 1, 'object', cls === DateBase ? 'DateTimeInterface' : cls.name, object) ?? false;
}

export function date_create(datetime: Value = 'now', timezone: Value = null): DateTime | false {
  const at = instantRead('date_create', parseDate(str(datetime) || 'now'), timezone);
  return at ? dateObject(DateTime, at) : false;
}

/** @since 5.5 */
export function date_create_immutable(datetime: Value = 'now', timezone: Value = null): DateTimeImmutable | false {
  const date = date_create(datetime, timezone);
  return date && DateTimeImmutable.createFromMutable(date);
}

export function date_create_from_format(format: Value, datetime: Value, timezone: Value = null): DateTime | false {
  return DateTime.createFromFormat(format, datetime, timezone);
}

/** @since 5.5 */
export function date_create_immutable_from_format(
  format: Value,
  datetime: Value,
  timezone: Value = null,
): DateTimeImmutable | false {
  return DateTimeImmutable.createFromFormat(format, datetime, timezone);
}

export function date_parse(datetime: Value): PhpArray {
  return describeReading(parseDate(str(datetime)));
}

/** @since 5.3 */
export function date_parse_from_format(format: Value, datetime: Value): PhpArray {
  return describeReading(parseByFormat(str(format), str(datetime)));
}

/** @since 5.3 */
export function date_get_last_errors(): PhpArray | false {
  return DateTime.getLastErrors();
}

/** @since 5.3 */
export function date_interval_create_from_date_string(datetime: Value): DateInterval | false {
  return DateInterval.createFromDateString(datetime);
}

export function timezone_open(timezone: Value): DateTimeZone | false {
  const zone = zoneNamed(str(timezone));
  if (!zone) warning(`timezone_open(): Unknown or bad timezone (${str(timezone)})`);
  return zone ? zoneObject(zone) : false;
}

export function timezone_identifiers_list(timezoneGroup: Value = 2047, countryCode: Value = null): PhpArray {
  return DateTimeZone.listIdentifiers(timezoneGroup, countryCode);
}

/** `2025b` is given as `2025.2`. */
export function timezone_version_get(): string {
  return zoneDatabase().dataVersion.replace(/[a-z]$/, (letter) => `.${letter.charCodeAt(0) - 96}`);
}

export function date_format(object: Value, format: Value): string | false {
  return method('date_format', DateBase, 'format', object, format);
}

export function date_modify(object: Value, modifier: Value): DateTime | false {
  return method('date_modify', DateTime, 'modify', object, modifier);
}

/** @since 5.3 */
export function date_add(object: Value, interval: Value): DateTime | false {
  return method('date_add', DateTime, 'add', object, interval);
}

/** @since 5.3 */
export function date_sub(object: Value, interval: Value): DateTime | false {
  return method('date_sub', DateTime, 'sub', object, interval);
}

/** @since 5.3 */
export function date_diff(object: Value, targetObject: Value, absolute: Value = false): DateInterval | false {
  return method('date_diff', DateBase, 'diff', object, targetObject, absolute);
}

export function date_timezone_get(object: Value): DateTimeZone | false {
  return method('date_timezone_get', DateBase, 'getTimezone', object);
}

export function date_timezone_set(object: Value, timezone: Value): DateTime | false {
  return method('date_timezone_set', DateTime, 'setTimezone', object, timezone);
}

export function date_offset_get(object: Value): number | false {
  return method('date_offset_get', DateBase, 'getOffset', object);
}

export function date_time_set(
  object: Value,
  hour: Value,
  minute: Value,
  second: Value = 0,
  microsecond: Value = 0,
): DateTime | false {
  return method('date_time_set', DateTime, 'setTime', object, hour, minute, second, microsecond);
}

export function date_date_set(object: Value, year: Value, month: Value, day: Value): DateTime | false {
  return method('date_date_set', DateTime, 'setDate', object, year, month, day);
}

export function date_isodate_set(object: Value, year: Value, week: Value, dayOfWeek: Value = 1): DateTime | false {
  return method('date_isodate_set', DateTime, 'setISODate', object, year, week, dayOfWeek);
}

/** @since 5.3 */
export function date_timestamp_set(object: Value, timestamp: Value): DateTime | false {
  return method('date_timestamp_set', DateTime, 'setTimestamp', object, timestamp);
}

/** @since 5.3 */
export function date_timestamp_get(object: Value): number | false {
  return method('date_timestamp_get', DateBase, 'getTimestamp', object);
}

/** @since 5.3 */
export function date_interval_format(object: Value, format: Value): string | false {
  return method('date_interval_format', DateInterval, 'format', object, format);
}

export function timezone_name_get(object: Value): string | false {
  return method('timezone_name_get', DateTimeZone, 'getName', object);
}

export function timezone_offset_get(object: Value, datetime: Value): number | false {
  return method('timezone_offset_get', DateTimeZone, 'getOffset', object, datetime);
}

export function timezone_transitions_get(
  object: Value,
  timestampBegin: Value = null,
  timestampEnd: Value = null,
): PhpArray | false {
  return method('timezone_transitions_get', DateTimeZone, 'getTransitions', object, timestampBegin, timestampEnd);
}
