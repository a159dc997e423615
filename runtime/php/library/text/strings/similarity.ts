import { phpAtLeast, toInt, type Ref, type Value } from '../../../core.js';
import { bytesOf, failure } from '../arguments.js';
import { asciiUpper } from './case.js';

/** The length of the first longest common run, plus the same for what lies on each side of it. */
function common(a: string, b: string): number {
  let [longest, inA, inB] = [0, 0, 0];
  for (let i = 0; i + longest < a.length; i++) {
    for (let j = 0; j + longest < b.length; j++) {
      let length = 0;
      while (i + length < a.length && a[i + length] === b[j + length]) length++;
      if (length > longest) [longest, inA, inB] = [length, i, j];
    }
  }
  return (
    longest &&
    longest + common(a.slice(0, inA), b.slice(0, inB)) + common(a.slice(inA + longest), b.slice(inB + longest))
  );
}

export function similar_text(string1: Value, string2: Value, percent?: Ref): number {
  const [a, b] = [bytesOf(string1), bytesOf(string2)];
  const count = common(a, b);
  if (percent) percent.value = count && (count * 200) / (a.length + b.length);
  return count;
}

export function levenshtein(
  string1: Value,
  string2: Value,
  insertion_cost: Value = 1,
  replacement_cost: Value = 1,
  deletion_cost: Value = 1,
): number {
  const [a, b] = [bytesOf(string1), bytesOf(string2)];
  const [insertion, replacement, deletion] = [insertion_cost, replacement_cost, deletion_cost].map(toInt);
  if (a && b && Math.max(a.length, b.length) > 255 && !phpAtLeast(8))
    return failure('levenshtein', 'Argument string(s) too long') || -1;
  let row = Array.from({ length: b.length + 1 }, (_, index) => index * insertion);
  for (const byte of a) {
    const next = [row[0] + deletion];
    for (let at = 0; at < b.length; at++) {
      next.push(Math.min(row[at] + (byte === b[at] ? 0 : replacement), row[at + 1] + deletion, next[at] + insertion));
    }
    row = next;
  }
  return row[b.length];
}

/** By letter. A 0 is not written, but parts two like sounds. */
const SOUNDEX = '01230120022455012623010202';

export function soundex(string: Value): string {
  const text = asciiUpper(bytesOf(string));
  if (!text && !phpAtLeast(8)) return false as never;
  const letters = text.replace(/[^A-Z]/g, '');
  const codes = letters.replace(/./g, (letter) => SOUNDEX[letter.charCodeAt(0) - 65]);
  return (
    letters.charAt(0) +
    codes
      .replace(/(.)\1+/g, '$1')
      .slice(1)
      .replaceAll('0', '')
  )
    .padEnd(4, '0')
    .slice(0, 4);
}

/** Metaphone's rules: at each place the first pattern that matches gives the sound and consumes its letters. */
const SOUNDS: readonly [pattern: string, sound: string][] = [
  ['^AE', 'E'],
  ['^[GKP]N', 'N'],
  ['^WR', 'R'],
  ['^W[HAEIOU]', 'W'],
  ['^X', 'S'],
  ['^A', 'A'],
  ['^E', 'E'],
  ['^I', 'I'],
  ['^O', 'O'],
  ['^U', 'U'],
  ['(?<=(?<twin>[ABD-Z]))\\k<twin>', ''],
  ['(?<=M)B', ''],
  ['CI(?=A)', 'X'],
  ['(?<=S)C[EIY]', ''],
  ['C[EIY]', 'S'],
  ['CH', 'X'],
  ['C', 'K'],
  ['DG(?=[EIY])', 'J'],
  ['D', 'T'],
  ['(?<![BDH]..|H...)GH', 'F'],
  ['G(?=H|N(?![A-Z])|NED)', ''],
  ['(?<!G)G(?=[EIY])', 'J'],
  ['G', 'K'],
  ['(?<![CGPST])H(?=[AEIOU])', 'H'],
  ['(?<=C)K', ''],
  ['P(?=H)', 'F'],
  ['Q', 'K'],
  ['S(?=I[OA])|SH', 'X'],
  ['T(?=I[OA])', 'X'],
  ['TH(?=M)', 'T'],
  ['TH', '0'],
  ['T(?=CH)', ''],
  ['V', 'F'],
  ['W(?=[AEIOU])', 'W'],
  ['X', 'KS'],
  ['Y(?=[AEIOU])', 'Y'],
  ['Z', 'S'],
];
let rules: [RegExp, string][] | undefined;

export function metaphone(string: Value, max_phonemes: Value = 0): string {
  const word = asciiUpper(bytesOf(string)).replace(/^[^A-Z]+|\0.*/gs, '');
  const most = toInt(max_phonemes) || Infinity;
  rules ??= SOUNDS.map(([pattern, sound]) => [new RegExp(pattern, 'sy'), sound]);
  let result = '';
  for (let at = 0; at < word.length && result.length < most;) {
    const rule = rules.find(([pattern]) => Object.assign(pattern, { lastIndex: at }).test(word));
    result += rule ? rule[1] : word[at].replace(/[^BFJKLMNPRST]/, '');
    at = rule ? rule[0].lastIndex : at + 1;
  }
  return result;
}
