import { PhpArray, arr, phpAtLeast } from '../../../../core.js';
import { isRealDate, type CivilTime } from '../civil.js';
import type { Instant } from '../instant.js';
import { noShift, shifted, type Shift, type Unit } from '../shifts.js';
import { ZoneKind, type Zone } from '../zones.js';

export interface Remark {
  position: number;
  character: string;
  message: string;
}

/** What a text says of a date. A field that it does not name is `undefined`. */
export class Reading implements Partial<Record<Unit, number>> {
  year?: number;
  month?: number;
  day?: number;
  hour?: number;
  minute?: number;
  second?: number;
  microsecond?: number;
  zone?: Zone;
  shift?: Shift;
  /** How often each was given. */
  dates: number = 0;
  times: number = 0;
  zones: number = 0;
  readonly warnings: Remark[] = [];
  readonly errors: Remark[] = [];
  /** Where the part being read starts. */
  position: number = 0;

  constructor(readonly source: string) {}

  /** The shift, for adding to. */
  get relative(): Shift {
    return (this.shift ??= noShift());
  }

  remark(kind: 'warnings' | 'errors', message: string): void {
    this[kind].push({ position: this.position, character: this.source[this.position] ?? '', message });
  }

  resetTime(): void {
    this.hour = this.minute = this.second = this.microsecond = 0;
  }

  /** Warns of fields that will carry over, such as 30 February. */
  checkRanges(): void {
    const { year = 2000, month, day, hour = 0, minute = 0, second = 0 } = this;
    if (hour > 23 || minute > 59 || second > 59) this.remark('warnings', 'The parsed time was invalid');
    if (month !== undefined && day !== undefined && !isRealDate(year, month, day)) {
      this.remark('warnings', 'The parsed date was invalid');
    }
  }
}

/** The fields of `reading`, with those it lacks taken from `base`. */
export function filledFrom(reading: Reading, base: CivilTime): CivilTime {
  return {
    year: reading.year ?? base.year,
    month: reading.month ?? base.month,
    day: reading.day ?? base.day,
    hour: reading.hour ?? base.hour,
    minute: reading.minute ?? base.minute,
    second: reading.second ?? base.second,
  };
}

/** The instant that a text means when it is read at `now`. A date with no time means midnight. */
export function resolve(reading: Reading, now: Instant): Instant {
  const time = filledFrom(reading, now);
  if (reading.dates && !reading.times) time.hour = time.minute = time.second = 0;
  const named = reading.year ?? reading.month ?? reading.day ?? reading.hour;
  const microsecond = reading.microsecond ?? (named === undefined ? now.microsecond : 0);
  return shifted(time, microsecond, reading.zone ?? now.zone, reading.shift ?? noShift(), reading.shift && now.period);
}

/** The answer of `getLastErrors`. */
export function remarksOf({ warnings, errors }: Reading): PhpArray {
  const [warned, failed] = [warnings, errors].map((remarks) =>
    PhpArray.fromEntries(remarks.map(({ position, message }) => [position, message])),
  );
  return arr({ warning_count: warnings.length, warnings: warned, error_count: errors.length, errors: failed });
}

/** The answer of `date_parse`. */
export function describeReading(reading: Reading): PhpArray {
  const { zone, shift, microsecond } = reading;
  const parts = new PhpArray();
  for (const unit of ['year', 'month', 'day', 'hour', 'minute', 'second'] as const)
    parts.set(unit, reading[unit] ?? false);
  parts.set('fraction', microsecond === undefined ? false : microsecond / 1e6);
  for (const [key, value] of remarksOf(reading)) parts.set(key, value);
  parts.set('is_localtime', reading.zones > 0);
  if (reading.zones) parts.set('zone_type', zone?.kind ?? 0);
  if (zone?.kind === ZoneKind.region) {
    if (zone.name === 'UTC') parts.set('tz_abbr', 'UTC');
    parts.set('tz_id', zone.name);
  } else if (zone) {
    const { offset, dst } = zone.periods[0];
    const standard = offset - (dst ? 3600 : 0);
    parts.set('zone', phpAtLeast(7, 2) ? standard : 0 - standard / 60).set('is_dst', dst);
    if (zone.kind === ZoneKind.abbreviation) parts.set('tz_abbr', zone.name);
  }
  if (!shift) return parts;
  const { year, month, day, hour, minute, second, weekday, workdays, edge } = shift;
  const relative = arr({ year, month, day, hour, minute, second });
  if (weekday !== undefined) relative.set('weekday', weekday);
  if (workdays !== undefined) relative.set('weekdays', workdays);
  if (edge) relative.set(`${edge}_day_of_month`, true);
  return parts.set('relative', relative);
}
