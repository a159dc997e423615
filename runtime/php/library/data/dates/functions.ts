// The functions that work on timestamps.
import { PhpArray, arr, bool, isArray, isObject, leadingNumber, notText, notice, phpAtLeast } from '../../../core.js';
import { str, toInt, wholeNumber, wrongType, wrongValue, type Mixed, type Value } from '../../../core.js';
import { DAY_NAMES, MONTH_NAMES, isRealDate } from './civil.js';
import { time } from './clock.js';
import { dayOfYear, formatDate } from './format.js';
import { Instant } from './instant.js';
import { parseDate } from './parsing/free-text.js';
import { resolve } from './parsing/reading.js';
import { noShift, shifted } from './shifts.js';
import { Zone, ZoneKind, chosenZone, defaultZone, regionZone } from './zones.js';

export const GMT: Zone = new Zone(ZoneKind.region, 'UTC', [
  { start: -Infinity, offset: 0, dst: false, abbreviation: 'GMT' },
]);

/** Stands for an argument that was left out. Before PHP 8, passing `null` is different: it means 0. */
const NOW: Value = Symbol('now');

/** An integer argument, `otherwise` if there is none, or `false` after PHP's complaint. */
function integerArgument(
  name: string,
  position: number,
  parameter: string,
  value: Value,
  otherwise: number,
): number | false {
  if (value === NOW || value === undefined || (value === null && phpAtLeast(8))) return otherwise;
  const unusable =
    typeof value === 'string'
      ? (phpAtLeast(8) ? wholeNumber(value) : leadingNumber(value)) === undefined
      : isArray(value) || isObject(value);
  return unusable
    ? (wrongType(name, position, parameter, phpAtLeast(8) ? '?int' : 'int', value) ?? false)
    : toInt(value);
}

export function instantAt(name: string, timestamp: Value, zone: Zone, position: number = 2): Instant | false {
  const seconds =
    typeof timestamp === 'number'
      ? Math.trunc(timestamp)
      : integerArgument(name, position, 'timestamp', timestamp, time());
  return seconds !== false && new Instant(Number.isFinite(seconds) ? seconds : 0, 0, zone);
}

// The `false` that PHP 7 gives for a timestamp of the wrong type is left out of these result types, as its `null`s are.
export function date(format: Value, timestamp: Value = NOW): string {
  const at = instantAt('date', timestamp, defaultZone());
  return at ? formatDate(str(format), at) : (false as Mixed);
}

export function gmdate(format: Value, timestamp: Value = NOW): string {
  const at = instantAt('gmdate', timestamp, GMT);
  return at ? formatDate(str(format), at) : (false as Mixed);
}

export function idate(format: Value, timestamp: Value = NOW): number | false {
  if (!/^[BdhHiILmNsotUwWyYzZ]$/.test(str(format)))
    return wrongValue('idate', 1, 'format', 'must be a valid date format token');
  const at = instantAt('idate', timestamp, defaultZone());
  return at && Number(formatDate(str(format), at));
}

const TIME_FIELDS = ['hour', 'minute', 'second', 'month', 'day', 'year'] as const;

function timestampFrom(name: string, given: Value[], zone: Zone): number | false {
  const now = new Instant(time(), 0, zone);
  const fields = { hour: 0, minute: 0, second: 0, month: 0, day: 0, year: 0 };
  for (const [index, field] of TIME_FIELDS.entries()) {
    const value = integerArgument(name, index + 1, field, given[index], now[field]);
    if (value === false) return false;
    fields[field] = value;
  }
  if (fields.year >= 0 && fields.year <= 100) fields.year += fields.year < 70 ? 2000 : 1900;
  return shifted(fields, 0, zone, noShift(), now.period).timestamp;
}

export function mktime(
  hour: Value = NOW,
  minute: Value = NOW,
  second: Value = NOW,
  month: Value = NOW,
  day: Value = NOW,
  year: Value = NOW,
): number | false {
  return timestampFrom('mktime', [hour, minute, second, month, day, year], defaultZone());
}

export function gmmktime(
  hour: Value = NOW,
  minute: Value = NOW,
  second: Value = NOW,
  month: Value = NOW,
  day: Value = NOW,
  year: Value = NOW,
): number | false {
  return timestampFrom('gmmktime', [hour, minute, second, month, day, year], GMT);
}

export function checkdate(month: Value, day: Value, year: Value): boolean {
  const parts: number[] = [];
  for (const [parameter, value] of Object.entries({ month, day, year })) {
    const part = integerArgument('checkdate', parts.length + 1, parameter, value, 0);
    if (part === false) return false;
    parts.push(part);
  }
  return parts[2] >= 1 && parts[2] <= 32767 && isRealDate(parts[2], parts[0], parts[1]);
}

export function strtotime(datetime: Value, baseTimestamp: Value = NOW): number | false {
  if (notText(datetime)) return wrongType('strtotime', 1, 'datetime', 'string', datetime) ?? false;
  const [base, reading] = [instantAt('strtotime', baseTimestamp, defaultZone()), parseDate(str(datetime))];
  return base && !reading.errors.length && resolve(reading, base).timestamp;
}

export function getdate(timestamp: Value = NOW): PhpArray {
  const at = instantAt('getdate', timestamp, defaultZone(), 1);
  if (!at) return false as Mixed;
  const { second: seconds, minute: minutes, hour: hours, day: mday, weekday: wday, month: mon, year } = at;
  const parts = { seconds, minutes, hours, mday, wday, mon, year, yday: dayOfYear(at) };
  return arr({ ...parts, weekday: DAY_NAMES[wday], month: MONTH_NAMES[mon - 1] }).push(at.timestamp);
}

export function localtime(timestamp: Value = NOW, associative: Value = false): PhpArray {
  const at = instantAt('localtime', timestamp, defaultZone(), 1);
  if (!at) return false as Mixed;
  const parts = {
    tm_sec: at.second,
    tm_min: at.minute,
    tm_hour: at.hour,
    tm_mday: at.day,
    tm_mon: at.month - 1,
    tm_year: at.year - 1900,
    tm_wday: at.weekday,
    tm_yday: dayOfYear(at),
    tm_isdst: +at.period.dst,
  };
  return arr(bool(associative) ? parts : Object.values(parts));
}

export function date_default_timezone_get(): string {
  return defaultZone().name;
}

export function date_default_timezone_set(timezoneId: Value): boolean {
  const zone = regionZone(str(timezoneId));
  if (zone) chosenZone().zone = zone;
  else notice(`date_default_timezone_set(): Timezone ID '${str(timezoneId)}' is invalid`);
  return zone !== undefined;
}
