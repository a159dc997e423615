import {
  PhpArray,
  arr,
  castTo,
  cloneInto,
  compareTo,
  instantiate,
  str,
  toArray,
  toInt,
  wrongType,
} from '../../../../core.js';
import { phpAtLeast, type Mixed, type Value } from '../../../../core.js';
import { formatDate } from '../format.js';
import { Instant } from '../instant.js';
import { UTC, Zone, ZoneKind, zoneDatabase, zoneNamed } from '../zones.js';
import { DateInvalidTimeZoneException, castWith, held, heldBy, refuse } from './state.js';

/** In the order of their bits. */
const GROUPS = [
  'Africa',
  'America',
  'Antarctica',
  'Arctic',
  'Asia',
  'Atlantic',
  'Australia',
  'Europe',
  'Indian',
  'Pacific',
  'UTC',
];

function alphabetical(names: Iterable<string>): string[] {
  return [...names].toSorted((a, b) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1));
}

export class DateTimeZone {
  static readonly AFRICA: number = 1;
  static readonly AMERICA: number = 2;
  static readonly ANTARCTICA: number = 4;
  static readonly ARCTIC: number = 8;
  static readonly ASIA: number = 16;
  static readonly ATLANTIC: number = 32;
  static readonly AUSTRALIA: number = 64;
  static readonly EUROPE: number = 128;
  static readonly INDIAN: number = 256;
  static readonly PACIFIC: number = 512;
  static readonly UTC: number = 1024;
  static readonly ALL: number = 2047;
  static readonly ALL_WITH_BC: number = 4095;
  static readonly PER_COUNTRY: number = 4096;

  declare [held]?: Zone;

  __construct(timezone: Value): void {
    const name = str(timezone);
    const zone =
      zoneNamed(name) ??
      refuse(DateInvalidTimeZoneException, `DateTimeZone::__construct(): Unknown or bad timezone (${name})`);
    // Before PHP 8, an abbreviation for summer time lost its extra hour here.
    const [period] = zone.periods;
    const loses = zone.kind === ZoneKind.abbreviation && period.dst && !phpAtLeast(8);
    this[held] = loses
      ? new Zone(zone.kind, zone.name, [{ ...period, offset: period.offset - 3600, dst: false }])
      : zone;
  }

  /** The region, abbreviation or offset that this stands for. */
  getName(): string {
    return heldBy(this).name;
  }

  /** Seconds east of UTC at that time. */
  getOffset(datetime: Value): number {
    const at = (datetime as Mixed)?.[held];
    if (!(at instanceof Instant))
      return wrongType('DateTimeZone::getOffset', 1, 'datetime', 'DateTimeInterface', datetime);
    return heldBy(this).at(at.timestamp).offset;
  }

  /** The zone's state at the first timestamp, then each change of its clocks up to the second. */
  getTransitions(timestampBegin: Value = null, timestampEnd: Value = null): PhpArray | false {
    const zone = heldBy(this);
    if (zone.kind !== ZoneKind.region) return false;
    const [begin, end] = [
      timestampBegin == null ? -Infinity : toInt(timestampBegin),
      toInt(timestampEnd ?? 2 ** 31 - 1),
    ];
    const changes = zone.periods.filter(({ start }) => start > begin && start < end);
    const format = phpAtLeast(8, 2) ? 'Y-m-d\\TH:i:sP' : 'Y-m-d\\TH:i:sO';
    const rows = [{ ...zone.at(begin), start: begin }, ...changes].map(({ start, offset, dst, abbreviation }) => ({
      ts: start > -(2 ** 63) ? start : -(2n ** 63n),
      time:
        start > -(2 ** 63)
          ? formatDate(format, new Instant(start, 0, UTC))
          : `-292277022657-01-27T08:29:52${phpAtLeast(8, 2) ? '+00:00' : '+0000'}`,
      offset,
      isdst: dst,
      abbr: abbreviation,
    }));
    return arr(rows);
  }

  /** The names of the regions in some groups, or in one country. */
  static listIdentifiers(timezoneGroup: Value = 2047, countryCode: Value = null): PhpArray {
    const [database, groups] = [zoneDatabase(), toInt(timezoneGroup)];
    if (groups === DateTimeZone.ALL_WITH_BC) return arr(alphabetical(database.names()));
    if (groups === DateTimeZone.PER_COUNTRY) return arr(alphabetical(database.zonesForCountry(str(countryCode)) ?? []));
    const names = new Set(['UTC', ...database.countries().flatMap((country) => database.zonesForCountry(country))]);
    return arr(alphabetical(names).filter((name) => groups & (1 << GROUPS.indexOf(name.split('/')[0]))));
  }

  static __set_state(array: Value): DateTimeZone {
    const made = instantiate(DateTimeZone);
    made.__construct(toArray(array).get('timezone'));
    return made;
  }

  __wakeup(): void {
    const members = this as Mixed;
    DateTimeZone.prototype.__construct.call(this, members.timezone);
    delete members.timezone;
    delete members.timezone_type;
  }

  [castTo](type: string): Mixed {
    return castWith(this, type, this[held] ? { timezone_type: this[held].kind, timezone: this[held].name } : {});
  }

  [cloneInto](twin: DateTimeZone): void {
    twin[held] = this[held];
  }

  [compareTo](other: object): number {
    return other instanceof DateTimeZone && heldBy(other).name === heldBy(this).name ? 0 : NaN;
  }
}

export function zoneObject(zone: Zone): DateTimeZone {
  const made = new DateTimeZone();
  made[held] = zone;
  return made;
}
