import { str, toInt, type Value } from '../../../../php/core.js';
import {
  DateTimeZone,
  date_default_timezone_get,
  strtotime,
  timezone_identifiers_list,
} from '../../../../php/library/index.js';
import { app_timezone } from '../../helpers/general.js';
import { listOf } from '../../wiring/reading.js';
import { Time } from '../time/time.js';

/** The timestamp at which this server's clock shows what a zone's clock shows now. */
export function now(timezone: Value = null): number {
  const zone = str(timezone) || app_timezone();
  if (zone === 'local' || zone === date_default_timezone_get()) return Time.now().getTimestamp();
  return toInt(strtotime(Time.now(zone).format('Y-m-d H:i:s')));
}

/** A select of time zones. */
export function timezone_select(
  className: Value = '',
  selected: Value = '',
  what: Value = DateTimeZone.ALL,
  country: Value = null,
): string {
  const options = listOf(timezone_identifiers_list(what, country)).map(
    (zone) => `<option value='${zone}' ${zone === selected ? 'selected' : ''}>${zone}</option>\n`,
  );
  return `<select name='timezone' class='${str(className)}'>\n${options.join('')}</select>\n`;
}
