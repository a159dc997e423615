// `DateTime::diff`. PHP 8.1 went from comparing UTC dates to comparing local ones.
import { phpAtLeast } from '../../../core.js';
import { DAY, daysInMonth, modulo, secondsOfDay } from './civil.js';
import type { Instant } from './instant.js';
import type { Shift } from './shifts.js';
import { UTC, ZoneKind } from './zones.js';

export interface Difference {
  span: Shift;
  invert: boolean;
  days: number;
}

/** The later's fields less the earlier's, plus `extra` seconds, with days borrowed from the months that PHP takes. */
function subtract(early: Instant, late: Instant, extra: number, invert: boolean): Shift {
  const microsecond = late.microsecond - early.microsecond;
  const seconds = secondsOfDay(late) - secondsOfDay(early) + extra - (microsecond < 0 ? 1 : 0);
  let day = late.day - early.day + Math.floor(seconds / DAY);
  let months = (late.year - early.year) * 12 + late.month - early.month;
  for (let borrowed = 0; day < 0; borrowed++, months--) {
    day += invert ? daysInMonth(early.year, early.month + borrowed) : daysInMonth(late.year, late.month - borrowed - 1);
  }
  const clock = modulo(seconds, DAY);
  return {
    year: Math.floor(months / 12),
    month: modulo(months, 12),
    day,
    hour: Math.floor(clock / 3600),
    minute: Math.floor(clock / 60) % 60,
    second: clock % 60,
    microsecond: modulo(microsecond, 1e6),
  };
}

function addSeconds(span: Shift, seconds: number): void {
  span.hour += Math.trunc(seconds / 3600);
  span.minute += Math.trunc((seconds % 3600) / 60);
}

function sameRegion(a: Instant, b: Instant): boolean {
  return a.zone.kind === ZoneKind.region && a.zone.name === b.zone.name;
}

function byUtcDates(early: Instant, late: Instant, invert: boolean): Difference {
  const change = sameRegion(early, late) ? late.period.offset - early.period.offset : 0;
  const elapsed = late.timestamp - early.timestamp;
  const springs = !early.period.dst && late.period.dst && elapsed >= DAY - change;
  const span = subtract(early.in(UTC), late.in(UTC), springs ? change : 0, invert);
  if (early.period.dst && !late.period.dst && elapsed >= DAY) {
    if (elapsed >= DAY - change) addSeconds(span, change);
    else [span.day, span.hour] = [span.day - 1, 24];
  }
  return { span, invert, days: Math.trunc((elapsed + change) / DAY) };
}

function byLocalDates(early: Instant, late: Instant, invert: boolean): Difference {
  const change = late.period.offset - early.period.offset;
  const elapsed = late.timestamp - early.timestamp;
  const regional = sameRegion(early, late);
  const short = secondsOfDay(late) + late.microsecond / 1e6 < secondsOfDay(early) + early.microsecond / 1e6;
  const oneClock = regional || (!change && early.zone.kind !== ZoneKind.region && late.zone.kind !== ZoneKind.region);
  const days = oneClock ? Math.max(late.days - early.days - +short, 0) : Math.trunc(elapsed / DAY);
  if (!regional || elapsed + change < 0) return { span: subtract(early, late, -change, invert), invert, days };
  const span = subtract(early, late, 0, invert);
  const { start } = late.period;
  if (early.period.dst && !late.period.dst) {
    if (elapsed + change < DAY) addSeconds(span, -change);
  } else if (!early.period.dst && late.period.dst) {
    const dayEndsInGap = early.timestamp + DAY > start && early.timestamp + DAY <= start + change;
    if (!dayEndsInGap && (elapsed + change) % DAY > late.timestamp - start) addSeconds(span, -change);
  } else if (elapsed >= DAY) {
    // In the hour before the clocks go back, the last day is counted as 24 hours.
    const next = late.zone.at(late.timestamp - late.period.offset);
    const soon = late.timestamp >= next.start - early.period.offset + next.offset && late.timestamp < next.start;
    if (soon) [span.day, span.hour] = [span.day - 1, 24];
  }
  return { span, invert, days };
}

export function difference(from: Instant, to: Instant): Difference {
  const invert = from.compare(to) > 0;
  return (phpAtLeast(8, 1) ? byLocalDates : byUtcDates)(invert ? to : from, invert ? from : to, invert);
}
