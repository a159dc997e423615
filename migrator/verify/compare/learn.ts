// Finds what varies between two answers of the old app. Only a value that was replaced by one of its kind counts:
// markup that came or went, such as a flash message, is never masked.
import { diffArrays } from 'diff';
import { quotePattern } from '../../../runtime/php/values/patterns.js';
import type { Hole, Placed } from './template.js';

export interface Learned extends Placed {
  /** What the second answer had here. */
  other: string;
}

type Pair = [at: number, first: string, second: string];

const RUNS = /([<>"\n])/;
const WORDS = /([\w+/%=.-]+)/;
const PARTS = /(\d+\.\d+(?![a-z\d])|[a-z\d]+)/i;
const MOST_EDITS = 2000;

/** The pieces that differ, if both texts are cut alike. `values` says whether those are the even or the odd pieces. */
function differing([start, first, second]: Pair, cut: RegExp, values: 0 | 1): Pair[] | undefined {
  const [ours, theirs] = [first.split(cut), second.split(cut)];
  if (ours.length !== theirs.length) return undefined;
  const pairs: Pair[] = [];
  let at = start;
  for (const [position, piece] of ours.entries()) {
    if (piece !== theirs[position]) {
      if (position % 2 !== values) return undefined;
      pairs.push([at, piece, theirs[position]]);
    }
    at += piece.length;
  }
  return pairs;
}

/** The runs of text between tags, quotes and line ends that took one another's place. */
function replacedRuns(first: string, second: string): Pair[] {
  const aligned = differing([0, first, second], RUNS, 0);
  if (aligned) return aligned;
  const [ours, theirs] = [first, second].map((text) => text.split(/(?<=[>\n])/));
  const changes = diffArrays(ours, theirs, { maxEditLength: MOST_EDITS }) ?? [];
  const pairs: Pair[] = [];
  let at = 0;
  for (const [position, { value, added, removed }] of changes.entries()) {
    if (added) continue;
    const others = removed && changes[position + 1]?.added ? changes[position + 1].value : [];
    for (const [index, piece] of value.entries()) {
      // A block that came or went lies at one end of the change, so the other end still lines up.
      const found = [others[index], others[others.length - value.length + index]].map(
        (other) => other && differing([at, piece, other], RUNS, 0),
      );
      pairs.push(...(found[0] || found[1] || []));
      at += piece.length;
    }
  }
  return pairs;
}

function shapeOf(first: string, second: string): Omit<Hole, 'value'> | undefined {
  const both = (shape: RegExp): boolean => shape.test(first) && shape.test(second);
  const { length } = first;
  if (both(/^\d+(?:\.\d+)?$/)) return { kind: 'number', pattern: String.raw`\d+(?:\.\d+)?` };
  if (length !== second.length || length < 6) return undefined;
  if (both(/^[\da-f]+$/)) return { kind: 'token', pattern: String.raw`[\da-f]{${length}}` };
  const isRandom = length >= 16 || /\d|[a-z][A-Z]/.test(`${first} ${second}`);
  return isRandom ? { kind: 'token', pattern: String.raw`[\w+/-]{${length}}` } : undefined;
}

/** The pair without the start and end that its texts share, cut where `edge` matches. Also gives that end. */
function core([at, first, second]: Pair, edge: RegExp): [Pair, string] {
  const [ours, theirs] = [first.split(edge), second.split(edge)];
  let [start, end] = [0, 0];
  const most = Math.min(ours.length, theirs.length) - 1;
  while (start < most && ours[start] === theirs[start]) start++;
  while (start + end < most && ours.at(-1 - end) === theirs.at(-1 - end)) end++;
  const middle = (pieces: string[]): string => pieces.slice(start, pieces.length - end).join('');
  return [
    [at + ours.slice(0, start).join('').length, middle(ours), middle(theirs)],
    ours.slice(ours.length - end).join(''),
  ];
}

function inWord(word: Pair): Learned[] | undefined {
  const parts = differing(word, PARTS, 1)?.map(([at, value, other]) => ({
    at,
    value,
    other,
    ...shapeOf(value, other),
  }));
  if (parts?.every((part): part is Learned => 'kind' in part)) return parts;
  // Base64 and UUIDs, whose separators are part of the value.
  const [[at, value, other], end] = core(word, /([/=.])/);
  if (Math.min(value.length, other.length) < 16) return undefined;
  const size = value.length === other.length && !`${value}${other}`.includes('%') ? value.length : '16,';
  return [{ at, value, other, kind: 'token', pattern: String.raw`[\w+/%=.-]{${size}}(?=${quotePattern(end)})` }];
}

function inRun(run: Pair): Learned[] {
  const words = differing(run, WORDS, 1)?.map(inWord);
  if (words?.every((holes) => holes !== undefined)) return words.flat();
  const [[at, value, other], end] = core(run, /(\s+)/);
  return [{ at, value, other, kind: 'text', pattern: String.raw`[^<>"\n]*?(?=${quotePattern(end)}(?:[<>"\n]|$))` }];
}

function between(first: string, second: string): Learned[] {
  return first === second ? [] : replacedRuns(first, second).flatMap(inRun);
}

/** The places in the first sample that the later ones show to vary. */
export function learn([first, ...later]: readonly string[]): Learned[] {
  const isWording = ({ kind, value }: Learned): boolean => kind !== 'text' || !/[\0-\x08]/.test(value);
  const holes = later.flatMap((sample) => between(first, sample)).filter(isWording);
  // Wording that changed once is the app's state, as when a message has been read. It must go on changing to be noise.
  const runOf = ({ at }: Learned): number => at - /[^<>"\n]*$/.exec(first.slice(Math.max(0, at - 500), at))![0].length;
  const wordings = new Map<number, Learned[]>();
  for (const hole of holes)
    if (hole.kind === 'text') wordings.set(runOf(hole), [...(wordings.get(runOf(hole)) ?? []), hole]);
  const restless = [...wordings.values()]
    .filter((own) => own.length < later.length || own.some(({ other }) => other !== own[0].other))
    .map((own) => own.sort((a, b) => b.value.length - a.value.length)[0]);
  return [...restless, ...holes.filter(({ kind }) => kind !== 'text').sort((a, b) => b.value.length - a.value.length)];
}
