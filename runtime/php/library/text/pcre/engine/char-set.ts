/** Code points as sorted, disjoint, inclusive ranges: `[first, last, first, last, …]`. */
export type CharSet = readonly number[];

const LAST = 0x10ffff;
export const EVERYTHING: CharSet = [0, LAST];

export function single(point: number): CharSet {
  return [point, point];
}

/** A set from pairs of characters: `ranges('az09')`. */
export function ranges(pairs: string): CharSet {
  return union([Array.from(pairs, (character) => character.codePointAt(0)!)]);
}

export function union(sets: readonly CharSet[]): CharSet {
  const pairs: [number, number][] = [];
  for (const set of sets) for (let at = 0; at < set.length; at += 2) pairs.push([set[at], set[at + 1]]);
  const merged: number[] = [];
  for (const [first, last] of pairs.toSorted((a, b) => a[0] - b[0])) {
    if (merged.length && first <= merged.at(-1)! + 1) merged.push(Math.max(merged.pop()!, last));
    else merged.push(first, last);
  }
  return merged;
}

export function complement(set: CharSet): CharSet {
  const result: number[] = [];
  let next = 0;
  for (let at = 0; at < set.length; at += 2) {
    if (set[at] > next) result.push(next, set[at] - 1);
    next = set[at + 1] + 1;
  }
  return next > LAST ? result : [...result, next, LAST];
}

export function contains(set: CharSet, point: number): boolean {
  let low = 0;
  let high = set.length >> 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (point < set[middle * 2]) high = middle;
    else if (point > set[middle * 2 + 1]) low = middle + 1;
    else return true;
  }
  return false;
}

export function overlap(a: CharSet, b: CharSet): boolean {
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    if (a[i + 1] < b[j]) i += 2;
    else if (b[j + 1] < a[i]) j += 2;
    else return true;
  }
  return false;
}

/** Stretches of Unicode to search. Beyond them a plane is all of one kind, so its first code point speaks for it. */
const ASSIGNED = [
  [0, 0xd7ff],
  [0xe000, 0x323af],
  [0xe0000, 0xe01ef],
];
const UNIFORM = [
  [0x323b0, 0xdffff],
  [0xe01f0, 0xeffff],
  [0xf0000, LAST],
];
const scanned = new Map<string, CharSet>();
let samples: string[] | undefined;

function sample([first, last]: number[]): string {
  let text = '';
  for (let from = first; from <= last; from += 4096) {
    const points: number[] = [];
    for (let point = from; point <= last && point < from + 4096; point++) points.push(point);
    text += String.fromCodePoint(...points);
  }
  return text;
}

/** What a JavaScript character class such as `[\p{L}_]` matches. It throws if that is no class. */
export function unicodeSet(source: string): CharSet {
  let set = scanned.get(source);
  if (set) return set;
  const runs = new RegExp(`${source}+`, 'gu');
  const found: CharSet[] = UNIFORM.filter(([first]) => String.fromCodePoint(first).search(runs) === 0);
  for (const text of (samples ??= ASSIGNED.map(sample))) {
    for (const [run] of text.matchAll(runs))
      found.push([run.codePointAt(0)!, Array.from(run.slice(-2)).at(-1)!.codePointAt(0)!]);
  }
  scanned.set(source, (set = union(found)));
  return set;
}

const ASCII_CASES: number[][] = Array.from({ length: 26 }, (_, index) => [65 + index, 97 + index]);
/** K and S have a third form: the Kelvin sign and the long s. */
const ASCII_CASES_IN_UNICODE = [...ASCII_CASES, [75, 107, 0x212a], [83, 115, 0x17f]];
let unicodeCases: number[][] | undefined;

/** One spelling for all the cases of a character. */
export function foldCharacter(character: string): string {
  if (character === 'ı' || character === 'İ') return character;
  const upper = character.toUpperCase();
  return (upper.length === character.length ? upper : character).toLowerCase();
}

function findUnicodeCases(): number[][] {
  const cased = unicodeSet('\\p{Changes_When_Casemapped}');
  const families = new Map<string, number[]>();
  for (let at = 0; at < cased.length; at += 2) {
    for (let point = cased[at]; point <= cased[at + 1]; point++) {
      const key = foldCharacter(String.fromCodePoint(point));
      families.set(key, [...(families.get(key) ?? []), point]);
    }
  }
  return [...families.values()];
}

/** The set with every letter in all its cases. */
export function withAllCases(set: CharSet, unicode: boolean): CharSet {
  let families = unicode ? ASCII_CASES_IN_UNICODE : ASCII_CASES;
  if (unicode && set.at(-1)! > 127) families = unicodeCases ??= findUnicodeCases();
  const touched = families.filter((family) => family.some((point) => contains(set, point)));
  return touched.length ? union([set, ...touched.flat().map(single)]) : set;
}
