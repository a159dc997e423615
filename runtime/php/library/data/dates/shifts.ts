// Moving a date by "+1 month", "last day of" or "next monday", in the order in which PHP applies the parts.
import { phpAtLeast } from '../../../core.js';
import { DAY, dateOfDay, dayNumber, secondsOfDay, weekdayOf, type CivilTime } from './civil.js';
import { Instant } from './instant.js';
import type { Period, Zone } from './zones.js';

export const UNITS = ['year', 'month', 'day', 'hour', 'minute', 'second', 'microsecond'] as const;
export type Unit = (typeof UNITS)[number];

export interface Shift extends Record<Unit, number> {
  /** The day of the week to go to; negative after "ago". */
  weekday?: number;
  /** Whether today does not count, does count, or the day is taken from the current Monday-to-Sunday week. */
  weekdayRule?: 'after' | 'from' | 'week';
  /** Working days. */
  workdays?: number;
  /** "first day of", "last day of" */
  edge?: 'first' | 'last';
  /** "second friday of" counts from the start of the month, and "last friday of" from its end. */
  countFrom?: 'start' | 'end';
}

export function noShift(): Shift {
  return { year: 0, month: 0, day: 0, hour: 0, minute: 0, second: 0, microsecond: 0 };
}

function daysToWeekday(today: number, { weekday, weekdayRule, day }: Shift): number {
  if (weekday === undefined) return 0;
  if (weekdayRule === 'week') return (weekday || 7) - (today || 7);
  if (weekday < 0) return -weekday - today - 7;
  const ahead = weekday - today;
  return ahead < 0 || (ahead === 0 && day >= 0 && weekdayRule !== 'from') ? ahead + 7 : ahead;
}

function afterWorkdays(start: number, count: number): number {
  const step = count < 0 ? -1 : 1;
  const weeks = count && Math.floor((Math.abs(count) - 1) / 5);
  let days = start + step * weeks * 7;
  for (let left = Math.abs(count) - weeks * 5; left > 0;) if (weekdayOf((days += step)) % 6) left--;
  while (weekdayOf(days) % 6 === 0) days++;
  return days;
}

function onDay(year: number, month: number, day: number, edge: Shift['edge']): number {
  return edge === 'last' ? dayNumber(year, month + 1, 0) : dayNumber(year, month, edge ? 1 : day);
}

function shiftedWall(time: CivilTime, shift: Shift): number {
  const { countFrom, edge } = shift;
  const firstMonth = countFrom ? time.month + shift.month + (countFrom === 'end' ? 1 : 0) : time.month;
  const carried = Math.floor(secondsOfDay(time) / DAY);
  const start = onDay(time.year, firstMonth, countFrom ? 1 : time.day, edge) + carried;
  const { year, month, day } = dateOfDay(start + daysToWeekday(weekdayOf(start), shift));
  const days = onDay(year + shift.year, countFrom ? month : month + shift.month, day + shift.day, edge);
  const wall = (days - carried) * DAY + secondsOfDay(time) + secondsOfDay(shift);
  if (shift.workdays === undefined) return wall;
  const landed = Math.floor(wall / DAY);
  return wall + (afterWorkdays(landed, shift.workdays) - landed) * DAY;
}

/** The instant at which `zone` shows this time. Fields out of range carry over. */
export function atWallTime(time: CivilTime, microsecond: number, zone: Zone): Instant {
  return new Instant(
    zone.timestampOf(dayNumber(time.year, time.month, time.day) * DAY + secondsOfDay(time)),
    microsecond,
    zone,
  );
}

/** `time` moved by `shift` on the clock's face. In the hour that comes twice, it keeps the offset of `from`. */
export function shifted(time: CivilTime, microsecond: number, zone: Zone, shift: Shift, from?: Period): Instant {
  const wall = shiftedWall(time, shift);
  const stays = from && phpAtLeast(8, 1) && zone.at(wall - from.offset).offset === from.offset;
  const timestamp = stays ? wall - from.offset : zone.timestampOf(wall);
  return new Instant(timestamp, microsecond + shift.microsecond, zone);
}
