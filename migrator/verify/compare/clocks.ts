// Asking twice does not show that today's date will change, nor that a row made by this run holds its time.
// So text that tells the time is read, and the other side must tell its own time, in the same zone.

/** Milliseconds since 1970. */
export type Span = [from: number, to: number];

/** One side's time: that of this answer, and of the run up to it. */
export interface Moment {
  answer: Span;
  run: Span;
}

const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const MONTH = '(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]{0,6}';
const WEEKDAY = '(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]{0,6},? ';
const ORDINAL = String.raw`\d\d?(?:st|nd|rd|th)?`;
const DATE = String.raw`\d{4}(?:[-.]|\\?/)\d\d?(?:[-.]|\\?/)\d\d?|\d\d?(?:[-.]|\\?/)\d\d?(?:[-.]|\\?/)\d{4}|(?:${WEEKDAY})?(?:${ORDINAL}[ -]${MONTH}|${MONTH} ${ORDINAL}),?[ -]\d{4}`;
const TIME = String.raw`\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?[AaPp][Mm]\b)?`;

export const CLOCK = String.raw`(?<!\d)(?:(?:${DATE})(?:(?:T|,? |\x20- | at )${TIME})?|${TIME}|20\d{12}|1\d{9}(?:\d{3}|\.\d+)?|20\d\d)(?!\d)`;
const TIME_AT_END = /(\d\d?):(\d\d)(?::(\d\d))?[.\d]* ?([ap]m)?$/i;

/** The midnights that a date may mean: 01/02 is read both ways. */
function midnights(date: string): number[] {
  const [a, b, c] = date.match(/\d+/g)!.map(Number);
  const named = MONTHS.findIndex((month) => date.toLowerCase().includes(month));
  if (named >= 0) return [Date.UTC(b, named, a)];
  if (a > 31) return [Date.UTC(a, b - 1, c)];
  return [b > 12 ? NaN : Date.UTC(c, b - 1, a), a > 12 ? NaN : Date.UTC(c, a - 1, b)];
}

/** What `text` may mean if it is read as UTC. A bare time is taken on the days around `near`. */
function readings(text: string, near: number): Span[] {
  if (/^\d{4}$/.test(text)) return [[Date.UTC(+text), Date.UTC(+text + 1)]];
  if (/^\d{14}$/.test(text)) return readings(text.replace(/(.{4})(..)(..)(..)(..)/, '$1-$2-$3 $4:$5:'), near);
  if (/^\d{10}/.test(text)) return [[+text.slice(0, 10) * SECOND, (+text.slice(0, 10) + 1) * SECOND]];
  const time = TIME_AT_END.exec(text);
  if (!time) return midnights(text).map((start) => [start, start + DAY]);
  const [, hour, minute, second, half] = time;
  const hours = half ? (+hour % 12) + (/p/i.test(half) ? 12 : 0) : +hour;
  const offset = hours * HOUR + +minute * MINUTE + +(second ?? 0) * SECOND;
  const today = near - (near % DAY);
  const days = time.index ? midnights(text.slice(0, time.index)) : [today - DAY, today, today + DAY];
  return days.map((start) => [start + offset, start + offset + (second ? SECOND : MINUTE)]);
}

/** The zones, in quarters of an hour from UTC, in which `text` tells the time of `moment`. */
function zonesOf(text: string, moment: Moment): Set<number> {
  const zones = new Set<number>();
  for (const [start, end] of readings(text, moment.answer[0])) {
    const [from, to] = end - start < DAY ? moment.run : moment.answer;
    const first = Math.max(-48, Math.ceil((start - to) / (15 * MINUTE)));
    const last = Math.min(56, Math.floor((end - 1 - from) / (15 * MINUTE)));
    // A date is today's in some zone for two days on end. Whole hours keep that from excusing much.
    for (let zone = first; zone <= last; zone++) if (end - start < DAY || zone % 4 === 0) zones.add(zone);
  }
  return zones;
}

export function tellsTime(text: string, moment: Moment): boolean {
  return zonesOf(text, moment).size > 0;
}

/** A format, without its values. */
function layoutOf(text: string): string {
  return text.replace(/\d+(?:st|nd|rd|th)?/g, '0').replace(/[A-Z][a-z]{2,}|[ap]m\b/gi, 'A');
}

/** Whether two texts tell each side's own time alike. `shift` is how far the second side has been behind the first. */
export function tellSameTime(texts: [string, string], moments: [Moment, Moment], shift: Span): boolean {
  if (layoutOf(texts[0]) !== layoutOf(texts[1])) return false;
  const theirs = zonesOf(texts[1], moments[1]);
  if (![...zonesOf(texts[0], moments[0])].some((zone) => theirs.has(zone))) return false;
  const [before, after] = texts.map((text, side) => readings(text, moments[side].answer[0]));
  return before.some(([a, b]) => after.some(([c, d]) => d - a >= shift[0] && c - b <= shift[1]));
}

/** Whether two HTTP dates are as far from each side's own time: the expiry of a cookie or of a cached page. */
export function areSameDeadline(texts: [string, string], [before, after]: [Moment, Moment]): boolean {
  const [a, b] = texts.map((text) => Date.parse(text.replaceAll('-', ' ')));
  return b - a >= after.answer[0] - before.answer[1] && b - a <= after.answer[1] - before.answer[0];
}
