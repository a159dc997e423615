import { DAY, dateOfDay, weekdayOf, type CivilTime } from './civil.js';
import { microseconds } from './clock.js';
import type { Period, Zone } from './zones.js';

/** A point in time, with what the clocks of one zone show at it. It never changes. */
export class Instant implements CivilTime {
  readonly timestamp: number;
  readonly microsecond: number;
  readonly period: Period;
  /** The local date, in days from 1970-01-01. */
  readonly days: number;
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: number;

  constructor(
    timestamp: number,
    microsecond: number,
    readonly zone: Zone,
  ) {
    const carried = Math.floor(microsecond / 1e6);
    this.timestamp = timestamp + carried;
    this.microsecond = microsecond - carried * 1e6;
    this.period = zone.at(this.timestamp);
    const wall = this.timestamp + this.period.offset;
    this.days = Math.floor(wall / DAY);
    const { year, month, day } = dateOfDay(this.days);
    const seconds = wall - this.days * DAY;
    this.year = year;
    this.month = month;
    this.day = day;
    this.hour = Math.floor(seconds / 3600);
    this.minute = Math.floor(seconds / 60) % 60;
    this.second = seconds % 60;
  }

  static now(zone: Zone): Instant {
    return new Instant(0, microseconds(), zone);
  }

  /** 0 is Sunday. */
  get weekday(): number {
    return weekdayOf(this.days);
  }

  in(zone: Zone): Instant {
    return new Instant(this.timestamp, this.microsecond, zone);
  }

  compare(other: Instant): number {
    return Math.sign(this.timestamp - other.timestamp || this.microsecond - other.microsecond);
  }
}
