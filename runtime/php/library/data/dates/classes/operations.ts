// What the methods of `DateTime` do to an instant.
import { phpAtLeast, str, warning, wrongType, type Value } from '../../../../core.js';
import { secondsOfDay } from '../civil.js';
import { Instant } from '../instant.js';
import { parseDate } from '../parsing/free-text.js';
import { filledFrom, resolve, type Reading } from '../parsing/reading.js';
import { UNITS, noShift, shifted } from '../shifts.js';
import { ZoneKind, defaultZone } from '../zones.js';
import { DateInterval, spanOf } from './interval.js';
import {
  DateInvalidOperationException,
  DateMalformedStringException,
  held,
  heldBy,
  lastParsed,
  parseFailure,
  refuse,
} from './state.js';
import { DateTimeZone } from './time-zone.js';

/** The instant that a text means now, in the zone that it names, else in `timezone`, else in the default. */
export function instantRead(name: string, reading: Reading, timezone: Value): Instant | undefined {
  if (timezone != null && !(timezone instanceof DateTimeZone)) {
    return wrongType(name, 2, 'timezone', '?DateTimeZone', timezone) ?? undefined;
  }
  lastParsed().reading = reading;
  if (reading.errors.length) return undefined;
  const zone = timezone ? heldBy(timezone) : reading.zone?.kind === ZoneKind.region ? reading.zone : defaultZone();
  const precise = Instant.now(zone);
  const now = phpAtLeast(7, 1) ? precise : new Instant(precise.timestamp, 0, zone);
  return reading.source === 'now' ? now : resolve(reading, now);
}

export function modified(name: string, at: Instant, modifier: Value): Instant | undefined {
  const reading = (lastParsed().reading = parseDate(str(modifier)));
  if (reading.errors.length) {
    const message = `${name}(): ${parseFailure(str(modifier), reading)}`;
    if (phpAtLeast(8, 3)) refuse(DateMalformedStringException, message);
    warning(message);
    return undefined;
  }
  // A zone in the text is ignored, but for that of a timestamp.
  const zone = reading.source[0] === '@' && phpAtLeast(8, 1) ? reading.zone! : at.zone;
  return shifted(
    filledFrom(reading, at),
    reading.microsecond ?? at.microsecond,
    zone,
    reading.shift ?? noShift(),
    reading.shift && at.period,
  );
}

/** `at` plus or minus an interval. */
export function moved(name: string, at: Instant, interval: Value, direction: 1 | -1): Instant | undefined {
  if (!(interval instanceof DateInterval)) return wrongType(name, 1, 'interval', 'DateInterval', interval) ?? undefined;
  const span = spanOf(interval);
  const special = span.workdays !== undefined || span.countFrom !== undefined;
  if (direction > 0 && (special || span.weekday !== undefined))
    return shifted(at, at.microsecond, at.zone, span, at.period);
  if (special) {
    const message = `${name}(): Only non-special relative time specifications are supported for subtraction`;
    if (phpAtLeast(8, 3)) refuse(DateInvalidOperationException, message);
    warning(message);
    return at;
  }
  const sign = Number(interval.invert) ? -direction : direction;
  const shift = { ...noShift(), edge: direction > 0 ? span.edge : undefined };
  for (const unit of UNITS) shift[unit] = span[unit] * sign + 0;
  const byDays = shift.year || shift.month || shift.day || shift.edge;
  const later = (from: Instant): Instant =>
    new Instant(from.timestamp + secondsOfDay(shift), at.microsecond + shift.microsecond, at.zone);
  // From PHP 8.1 the hours of an ISO duration are time that passes. Others move the clock's hands.
  if (phpAtLeast(8, 1) && interval.days === false && !interval[held]) {
    return later(
      byDays ? shifted(at, 0, at.zone, { ...shift, hour: 0, minute: 0, second: 0, microsecond: 0 }, at.period) : at,
    );
  }
  const result = shifted(at, at.microsecond, at.zone, shift, at.period);
  // Before, that was so only across a change of the clocks, and when adding only across the end of summer time.
  const crosses = at.period.dst !== result.period.dst && (direction < 0 || at.period.dst);
  return crosses && !byDays && !phpAtLeast(8, 1) ? later(at) : result;
}
