// The region that PHP names for an abbreviation or an offset, of the many that could be meant.
import { str, toInt, type Value } from '../../../core.js';

/** Region, its abbreviations, and the minutes east of UTC for which it is the answer in standard and in summer time. */
const GUESSES: readonly [region: string, abbreviations: string, standard?: number | null, summer?: number][] = [
  ['Africa/Addis_Ababa', 'EAT'],
  ['Africa/Brazzaville', 'WAT'],
  ['Africa/Johannesburg', 'SAST'],
  ['Africa/Khartoum', 'CAT'],
  ['America/Anchorage', 'AKST AKDT', -540, -480],
  ['America/Anguilla', 'AST'],
  ['America/Caracas', '', -270],
  ['America/Chicago', 'CST CDT', -360, -300],
  ['America/Denver', 'MST MDT', -420, -360],
  ['America/Halifax', 'ADT', -240, -180],
  ['America/Los_Angeles', 'PST PDT', -480, -420],
  ['America/New_York', 'EST EDT', -300, -240],
  ['America/Sao_Paulo', '', -180, -120],
  ['America/St_Johns', 'NST NDT'],
  ['Asia/Dubai', '', 240],
  ['Asia/Hong_Kong', 'HKT'],
  ['Asia/Jakarta', 'WIB'],
  ['Asia/Jayapura', 'WIT'],
  ['Asia/Jerusalem', 'IST IDT'],
  ['Asia/Karachi', 'PKT', 300],
  ['Asia/Katmandu', '', 345],
  ['Asia/Kolkata', '', 330],
  ['Asia/Krasnoyarsk', '', 420, 480],
  ['Asia/Makassar', 'WITA'],
  ['Asia/Novosibirsk', '', null, 420],
  ['Asia/Seoul', 'KST'],
  ['Asia/Shanghai', '', 480],
  ['Asia/Tokyo', 'JST', 540],
  ['Asia/Yekaterinburg', '', null, 360],
  ['Atlantic/Azores', '', -60, 0],
  ['Australia/Adelaide', 'ACST ACDT', null, 630],
  ['Australia/Melbourne', 'AEST AEDT', 600, 660],
  ['Australia/Perth', 'AWST'],
  ['Europe/Berlin', 'CET CEST'],
  ['Europe/Helsinki', 'EET EEST', 120, 180],
  ['Europe/London', 'BST', 0, 60],
  ['Europe/Moscow', 'MSK', 180, 240],
  ['Europe/Paris', 'WET WEST', 60, 120],
  ['Pacific/Apia', '', -660],
  ['Pacific/Auckland', 'NZST NZDT', 720, 780],
  ['Pacific/Honolulu', 'HST', -600],
  ['UTC', 'GMT UTC'],
];

export function timezone_name_from_abbr(abbr: Value, utcOffset: Value = -1, isDST: Value = -1): string | false {
  const [name, minutes, summer] = [str(abbr).toUpperCase(), toInt(utcOffset) / 60, toInt(isDST)];
  const named = name === '' ? undefined : GUESSES.find(([, abbreviations]) => abbreviations.split(' ').includes(name));
  return (named ?? GUESSES.find(([, , ...offsets]) => offsets[summer] === minutes))?.[0] ?? false;
}
