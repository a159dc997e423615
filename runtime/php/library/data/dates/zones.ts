import { createRequire } from 'node:module';
import type Tz from 'moment-timezone';
import { iniValue, perRequest } from '../../../core.js';
import { abbreviationMeaning } from './abbreviations.js';
import { DAY, padded } from './civil.js';

/** A stretch of time in which a zone's clocks are not changed. */
export interface Period {
  start: number;
  /** Seconds east of UTC. */
  offset: number;
  dst: boolean;
  abbreviation: string;
}

/** PHP's `timezone_type`. */
export const ZoneKind = { offset: 1, abbreviation: 2, region: 3 } as const;

export class Zone {
  constructor(
    readonly kind: number,
    readonly name: string,
    readonly periods: readonly Period[],
  ) {}

  at(timestamp: number): Period {
    const { periods } = this;
    let [low, high] = [0, periods.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (periods[middle].start <= timestamp) low = middle;
      else high = middle - 1;
    }
    return periods[low];
  }

  /** When the zone's clocks show `wall`. A time that was skipped is read with the offset from before the change. */
  timestampOf(wall: number): number {
    const guess = this.at(wall).offset;
    const { offset, start } = this.at(wall - guess);
    const skipped = wall - offset >= start + guess - offset && wall - offset < start;
    return wall - (skipped ? guess : offset);
  }
}

function fixedZone(kind: number, name: string, offset: number, dst: boolean = false): Zone {
  return new Zone(kind, name, [{ start: -Infinity, offset, dst, abbreviation: name }]);
}

export const UTC: Zone = fixedZone(ZoneKind.region, 'UTC', 0);

/** `+05:30` */
export function offsetText(offset: number, separator: string = ':'): string {
  const minutes = Math.floor(Math.abs(offset) / 60);
  return `${offset < 0 ? '-' : '+'}${padded(Math.floor(minutes / 60))}${separator}${padded(minutes % 60)}`;
}

export function offsetZone(offset: number): Zone {
  return fixedZone(
    ZoneKind.offset,
    offsetText(offset) + (offset % 60 ? `:${padded(Math.abs(offset % 60))}` : ''),
    offset,
  );
}

let database: typeof Tz.tz | undefined;

export function zoneDatabase(): typeof Tz.tz {
  return (database ??= createRequire(import.meta.url)('moment-timezone').tz);
}

/** The database does not mark summer time, so it is known by its name, or as a short spell ahead of its neighbours. */
function isSummerTime(zone: Tz.MomentZone, index: number): boolean {
  const { abbrs, offsets, untils } = zone;
  if (/^[A-Z]+(?:DT|[WP]T)$/.test(abbrs[index]) || /^(?:[CEWM]EST|BDST|MSD)$/.test(abbrs[index]))
    return abbrs[index] !== 'PPT' || offsets[index] > 0;
  const ahead = offsets[index] < offsets[index - 1] && offsets[index] < offsets[index + 1];
  return ahead && untils[index] - untils[index - 1] < 366 * DAY * 1000;
}

const regions = new Map<string, Zone>([['utc', UTC]]);

/** A zone of the tz database, in any letter case. It keeps the spelling that it is given. */
export function regionZone(name: string): Zone | undefined {
  const zone = knownRegion(name.toLowerCase());
  return !zone || zone === UTC || zone.name === name ? zone : new Zone(ZoneKind.region, name, zone.periods);
}

function knownRegion(key: string): Zone | undefined {
  if (regions.has(key)) return regions.get(key);
  // The database keeps its zones in a plain object.
  const zone = /^[a-z][\w/+-]*$/.test(key) && !(key in Object.prototype) ? zoneDatabase().zone(key) : null;
  if (zone?.name.toLowerCase() !== key) return undefined;
  const periods = zone.abbrs.map((abbreviation, index) => ({
    start: index ? zone.untils[index - 1] / 1000 : -Infinity,
    offset: Math.round(zone.offsets[index] * -60) + 0,
    dst: isSummerTime(zone, index),
    abbreviation,
  }));
  return regions.set(key, new Zone(ZoneKind.region, zone.name, periods)).get(key);
}

const OFFSET = /^(?:GMT)?([+-])(?:(\d\d?)(?::(\d\d?)(?::(\d\d))?)?|(\d\d?)(\d\d)|(\d\d)(\d\d)(\d\d))$/;

/** An offset, an abbreviation or a region. */
export function zoneNamed(text: string): Zone | undefined {
  const name = text.replace(/^[ \t(]+/, '').replace(/\)$/, '');
  const match = OFFSET.exec(name);
  if (match) {
    const [hours, minutes = 0, seconds = 0] = match.slice(2).filter(Boolean).map(Number);
    return offsetZone((hours * 3600 + minutes * 60 + seconds) * (match[1] === '-' ? -1 : 1) + 0);
  }
  const upper = name.toUpperCase();
  const meaning = upper === 'UTC' ? undefined : abbreviationMeaning(upper);
  return meaning ? fixedZone(ZoneKind.abbreviation, upper, meaning.offset, meaning.dst) : regionZone(name);
}

/** What `date_default_timezone_set` chose. */
export const chosenZone: () => { zone?: Zone } = perRequest(() => ({}));

export function defaultZone(): Zone {
  return chosenZone().zone ?? regionZone(iniValue('date.timezone') || 'UTC') ?? UTC;
}
