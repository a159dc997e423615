// What the old app answered, with a hole at each place that varies. A hole masks that one place, and takes only a
// value of its own kind.
import { quotePattern } from '../../../runtime/php/values/patterns.js';

export type HoleKind = 'number' | 'token' | 'text' | 'cookie' | 'clock' | 'deadline' | 'port' | 'hostname';

export interface Hole {
  kind: HoleKind;
  /** What the old app had here. */
  value: string;
  /** What may stand here. */
  pattern: string;
}

export interface Placed extends Hole {
  at: number;
}

export type Template = (string | Hole)[];

export interface Filled {
  hole: Hole;
  /** The end of the text before it. */
  after: string;
  value: string;
}

export interface Aligned {
  same: boolean;
  /** The new text, with the old value in each hole that it filled. What still differs is real. */
  text: string;
  /** Where the values differed. */
  filled: Filled[];
}

export const ANCHOR_LENGTH = 32;
/** How much text may have been added before a hole that is still found. */
const DRIFT = 20_000;

/** Of holes that overlap, the one listed first stays. */
export function templateOf(text: string, holes: readonly Placed[]): Template {
  const taken = new Uint8Array(text.length + 1);
  const kept = holes.filter(({ at, value }) => {
    const place = taken.subarray(at, at + Math.max(1, value.length));
    return !place.includes(1) && place.fill(1);
  });
  const template: Template = [];
  let cursor = 0;
  for (const { at, kind, value, pattern } of kept.sort((a, b) => a.at - b.at)) {
    template.push(text.slice(cursor, at), { kind, value, pattern });
    cursor = at + value.length;
  }
  return [...template, text.slice(cursor)];
}

export function textIn(template: Template): string {
  return template.map((part) => (typeof part === 'string' ? part : part.value)).join('');
}

/** Where a hole went, in a text that differs before it. A token's own shape is enough to find it by. */
function search(text: string, cursor: number, literal: string, { kind, pattern }: Hole): number | undefined {
  const rest = text.slice(cursor, cursor + literal.length + DRIFT);
  for (const length of kind === 'token' ? [ANCHOR_LENGTH, 1] : [ANCHOR_LENGTH, ANCHOR_LENGTH / 4]) {
    const found = rest.search(new RegExp(`(?<=${quotePattern(literal.slice(-length))})(?:${pattern})`));
    if (found >= 0) return cursor + found;
  }
  return undefined;
}

export function align(template: Template, text: string, accepts: (hole: Hole, value: string) => boolean): Aligned {
  const filled: Filled[] = [];
  let [result, cursor, literal, inStep] = ['', 0, '', true];
  for (const hole of template) {
    if (typeof hole === 'string') {
      literal = hole;
      continue;
    }
    const after = literal.slice(-ANCHOR_LENGTH);
    const follows = text.startsWith(literal, cursor);
    const at = follows ? cursor + literal.length : search(text, cursor, literal, hole);
    inStep &&= follows;
    if (at === undefined) continue;
    const shape = Object.assign(new RegExp(hole.pattern, 'y'), { lastIndex: at });
    const value = shape.exec(text)?.[0] ?? (text.startsWith(hole.value, at) ? hole.value : undefined);
    const fits = value !== undefined && (value === hole.value || accepts(hole, value));
    if (fits && value !== hole.value) filled.push({ hole, after, value });
    result += text.slice(cursor, at) + (fits ? hole.value : '');
    cursor = at + (fits ? value.length : 0);
  }
  result += text.slice(cursor);
  return { same: inStep && result === textIn(template), text: result, filled };
}
