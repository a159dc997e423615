import {
  PhpArray,
  after,
  bool,
  create,
  empty,
  eq,
  findConstant,
  float,
  str,
  toInt,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import {
  DateTime,
  DateTimeZone,
  date,
  date_create_from_format,
  date_default_timezone_get,
  gmdate,
  is_numeric,
  mktime,
  strtotime,
  time,
  trim,
} from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { _stringify_attributes } from '../core/common.js';
import { appVersion } from '../core/overrides.js';
import { get_instance } from '../core/registry.js';
import { config_item } from '../core/settings.js';
import { omitted } from './arguments.js';
import { zoneOffsets } from './messages.js';

const CLOCK = 'G i s n j Y';

/** The time at which this server's clock shows `fields`, given in the order of `CLOCK`. */
function fromClock(fields: readonly Value[]): number | false {
  const [hour, minute, second, month, day, year] = fields.map(toInt);
  return mktime(hour, minute, second, month, day, year);
}

/** The present time, shifted so that it reads as it does in `timezone`, by default `time_reference`. */
export function now(timezone: Value = null): number | false {
  const { dateTimeZones } = flags();
  const zone = dateTimeZones && !empty(timezone) ? str(timezone) : str(config_item('time_reference'));
  if (!dateTimeZones) return zone.toLowerCase() === 'gmt' ? local_to_gmt() : time();
  if (zone === 'local' || zone === date_default_timezone_get()) return time();
  return fromClock(create(DateTime, 'now', create(DateTimeZone, zone)).format(CLOCK).split(' '));
}

/** `date`, with MySQL's `%` before each code. */
export function mdate(datestr: Value = '', timestamp: Value = ''): string {
  if (omitted(datestr)) return '';
  const absent = flags().helperStrictEmpty ? empty(timestamp) : eq(timestamp, '');
  return date(str(datestr).replace(/[a-z]/gi, '\\$&').replaceAll('%\\', ''), absent ? appVersion(now)() : timestamp);
}

/** Before 3.0 CodeIgniter had formats of its own, with their slips: `Q` is no code of PHP's. */
function ownFormat(name: string): string | undefined {
  const table = flags().dateOldFormats;
  const [iso, long, mail] = [String.raw`Y-m-d\TH:i:s`, String.raw`l, d-M-y H:i:s \U\T\C`, 'D, d M y H:i:s O'];
  const formats = {
    DATE_ATOM: `${iso}Q`,
    DATE_COOKIE: long,
    DATE_ISO8601: iso + (table === 'first' ? 'O' : 'Q'),
    DATE_RFC822: mail,
    DATE_RFC850: table === 'third' ? long : long.replace('i:s', 'm:i'),
    DATE_RFC1036: mail,
    DATE_RFC1123: mail.replace('y', 'Y'),
    DATE_RSS: mail.replace('y', 'Y'),
    DATE_W3C: `${iso}Q`,
  };
  return new Map(Object.entries(formats)).get(name);
}

/** A time in a format named as PHP's constants are, such as `DATE_RSS`. */
export function standard_date(fmt: Value = 'DATE_RFC822', timestamp: Value = null): string | false {
  const format = flags().dateTimeZones ? str(fmt).startsWith('DATE_') && findConstant(str(fmt)) : ownFormat(str(fmt));
  return format ? date(format, empty(timestamp) ? appVersion(now)() : timestamp) : false;
}

/** The time from `seconds` to `timestamp` in words, in at most `units` units. */
export function timespan(seconds: Value = 1, timestamp: Value = '', units: Value = 7): MaybePromise<string> {
  const { dateTimeZones } = flags();
  const { lang } = get_instance();
  const sizes = {
    year: dateTimeZones ? 31557600 : 31536000,
    month: dateTimeZones ? 2629743 : 2628000,
    week: 604800,
    day: 86400,
    hour: 3600,
    minute: 60,
  };
  const [start, end] = [is_numeric(seconds) ? float(seconds) : 1, is_numeric(timestamp) ? float(timestamp) : time()];
  const most = dateTimeZones && is_numeric(units) ? float(units) : 7;
  return after(lang.load('date'), () => {
    const phrase = (count: number, unit: string): string =>
      `${str(count)} ${str(lang.line(`date_${unit}${count > 1 ? 's' : ''}`))}`;
    const parts: string[] = [];
    let left = end <= start ? 1 : end - start;
    for (const [unit, size] of Object.entries(sizes)) {
      const count = Math.floor(left / size);
      if (!count || (unit !== 'year' && parts.length >= most)) continue;
      parts.push(phrase(count, unit));
      left -= count * size;
    }
    return parts.join(', ') || phrase(left, 'second');
  });
}

/** The days in a month, of this year by default. */
export function days_in_month(month: Value = 0, year: Value = ''): number {
  if (float(month) < 1 || float(month) > 12) return 0;
  const known = is_numeric(year) && str(year).length === 4 ? year : date('Y');
  return new Date(Date.UTC(toInt(known), toInt(month), 0)).getUTCDate();
}

/** A time, shifted so that it reads here as it does in Greenwich. */
export function local_to_gmt(timestamp: Value = ''): number | false {
  return fromClock(gmdate(CLOCK, omitted(timestamp) ? time() : timestamp).split(' '));
}

/** A time, shifted by one of `timezones`. */
export function gmt_to_local(timestamp: Value = '', timezone: Value = 'UTC', dst: Value = false): number | false {
  if (omitted(timestamp)) return appVersion(now)();
  const summer = flags().helperStrictEmpty ? dst === true : bool(dst);
  return float(timestamp) + (float(appVersion(timezones)(timezone)) + +summer) * 3600;
}

/** The time of one of MySQL's timestamps. */
export function mysql_to_unix(timestamp: Value = ''): number | false {
  const digits = str(timestamp).replace(/[-: ]/g, '');
  return fromClock([...[8, 10, 12, 4, 6].map((start) => digits.slice(start, start + 2)), digits.slice(0, 4)]);
}

/** `2024-05-01 09:30 AM`, or on a 24-hour clock if `fmt` is not `us`. */
export function unix_to_human(timestamp: Value = '', seconds: Value = false, fmt: Value = 'us'): string {
  return date(`Y-m-d ${fmt === 'us' ? 'h' : 'H'}:i${bool(seconds) ? ':s' : ''}${fmt === 'us' ? ' A' : ''}`, timestamp);
}

/** The time that `unix_to_human` wrote, or `false`. */
export function human_to_unix(datestr: Value = ''): number | false {
  const match = /^(\d{2}|\d{4})-(\d\d?)-(\d\d?)\s+(\d\d?):(\d\d?)(?::(\d\d?))?(?:\s+([AP])M)?$/i.exec(
    trim(str(datestr)),
  );
  if (!match) return false;
  const [, year, month, day, hour, minute, second, half = ''] = match;
  const shift = half.toLowerCase() === 'p' && +hour < 12 ? 12 : half.toLowerCase() === 'a' && +hour === 12 ? -12 : 0;
  return fromClock([
    +hour + shift,
    minute,
    second,
    month,
    day,
    year.length === 2 && !flags().dateTimeZones ? `20${year}` : year,
  ]);
}

/** Makes what it can of a badly written date, and gives it in `format`, by default as a timestamp. */
export function nice_date(bad_date: Value = '', format: Value = false): string {
  if (empty(bad_date)) return 'Unknown';
  const [text, wanted] = [str(bad_date), empty(format) ? 'U' : str(format)];
  if (/^\d{8}$/.test(text) && flags().niceDateReadsYmd)
    return (date_create_from_format('Ymd', text) as DateTime).format(wanted);
  const clear = text
    .replace(/^((?:19|20)\d\d)(\d\d)$/, '$1-$2-01')
    .replace(/^(\d\d)(?:\d\d)?(\d{4})$/, '$2-$1-01')
    .replace(/^(\d\d?)-(\d\d?)-(\d{4})$/, '$3-$1-$2');
  const timestamp = toInt(strtotime(clear));
  return clear === text && !timestamp ? 'Invalid Date' : date(wanted, timestamp);
}

/** A `<select>` of `timezones`. */
export function timezone_menu(
  selected: Value = 'UTC',
  class_name: Value = '',
  name: Value = 'timezones',
  attributes: Value = '',
): MaybePromise<string> {
  const { lang } = get_instance();
  const modern = flags().helperAttributes;
  const quote = modern ? '"' : "'";
  return after(lang.load('date'), () => {
    const options = (appVersion(timezones)() as PhpArray).keys().map((zone) => {
      const chosen = zone === (selected === 'GMT' ? 'UTC' : selected) ? ` selected=${quote}selected${quote}` : '';
      return `<option value=${quote}${zone}${quote}${chosen}>${str(lang.line(zone))}</option>\n`;
    });
    const extra =
      (omitted(class_name) ? '' : ` class="${str(class_name)}"`) +
      (modern ? str(_stringify_attributes(attributes)) : '');
    return `<select name="${str(name)}"${extra}>\n${options.join('')}</select>`;
  });
}

/** The hours by which a zone such as `UM5` is ahead, or with no argument all of them. */
export function timezones(tz: Value = ''): Mixed {
  return omitted(tz) ? zoneOffsets() : (zoneOffsets().get(tz) ?? 0);
}

/** Each day from one time to another, or with `is_unix` false for a number of days. */
export function date_range(
  unix_start: Value = '',
  mixed: Value = '',
  is_unix: Value = true,
  format: Value = 'Y-m-d',
): PhpArray | false {
  if (eq(unix_start, '') || eq(mixed, '') || eq(format, '')) return false;
  const untilTime = bool(is_unix) && is_unix !== 'days';
  const read = (value: Value, isTime: boolean): number | false =>
    /^\d+$/.test(str(value)) ? toInt(value) : isTime && strtotime(value);
  const [start, end] = [read(unix_start, true), read(mixed, untilTime)];
  if (start === false || end === false || (untilTime && end < start)) return false;
  const days: string[] = [];
  const dayAfter = (count: number): number => toInt(strtotime(`+${count} days`, start));
  if (untilTime && date(format, start) === date(format, end)) return PhpArray.list([date(format, start)]);
  while (untilTime ? dayAfter(days.length) < end : days.length <= end) days.push(date(format, dayAfter(days.length)));
  if (untilTime && days.at(-1) !== date(format, end)) days.push(date(format, end));
  return PhpArray.list(days);
}
