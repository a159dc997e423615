import type { Instant } from '../../data/dates/instant.js';
import { atWallTime } from '../../data/dates/shifts.js';
import type { Zone } from '../../data/dates/zones.js';
import { zoneOf } from './calendar.js';
import { namesOf } from './date-pattern.js';

const FIELDS: Readonly<Record<string, 'year' | 'month' | 'day' | 'hour' | 'minute' | 'second'>> = {
  y: 'year',
  Y: 'year',
  u: 'year',
  M: 'month',
  L: 'month',
  d: 'day',
  h: 'hour',
  H: 'hour',
  k: 'hour',
  K: 'hour',
  m: 'minute',
  s: 'second',
};

/** Reads text by an ICU pattern. Fields that it lacks are those of 1970-01-01, and fields out of range carry over. */
export function parseDate(
  tag: string,
  text: string,
  pattern: string,
  usualZone: Zone,
): [at: Instant, end: number] | undefined {
  const time = { year: 1970, month: 1, day: 1, hour: 0, minute: 0, second: 0 };
  const tokens = [...pattern.matchAll(/'((?:[^']|'')+)'|([a-zA-Z])\2*|[^]/g)];
  let [rest, afternoon] = [text, 0];
  let zone: Zone | undefined = usualZone;
  const take = (length: number | undefined): string => {
    const taken = rest.slice(0, length ?? 0);
    rest = rest.slice(taken.length);
    return taken;
  };
  for (const [index, [token, quoted, letter]] of tokens.entries()) {
    rest = rest.trimStart();
    if (!letter) {
      const literal = (quoted ?? token).trim();
      if (!rest.startsWith(literal)) return undefined;
      take(literal.length);
    } else if ('zZOvVxX'.includes(letter)) zone = zoneOf(take(/^[\w/:+-]+/.exec(rest)?.[0].length));
    else if ('EaG'.includes(letter) || (token.length > 2 && 'ML'.includes(letter))) {
      const names = [...namesOf(tag, letter, 4), ...namesOf(tag, letter, 3)];
      const found = names.findIndex((name) => rest.toLowerCase().startsWith(name.toLowerCase()));
      if (found < 0) return undefined;
      take(names[found].length);
      if (letter === 'a') afternoon = (found % 2) * 12;
      else if ('ML'.includes(letter)) time.month = (found % 12) + 1;
    } else {
      // Numbers that stand side by side, as in `yyyyMMdd`, have their pattern's width.
      const digits = take(/^\d+/.exec(tokens[index + 1]?.[2] ? rest.slice(0, token.length) : rest)?.[0].length);
      if (!digits) return undefined;
      if (FIELDS[letter]) time[FIELDS[letter]] = letter === 'h' ? +digits % 12 : +digits;
      if (letter === 'y' && token.length < 3 && digits.length === 2)
        time.year += time.year + 2000 > new Date().getFullYear() + 20 ? 1900 : 2000;
    }
  }
  if (time.hour < 12) time.hour += afternoon;
  return zone && [atWallTime(time, 0, zone), text.length - rest.length];
}
