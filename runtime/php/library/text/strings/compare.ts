import { memoized } from '../../../../memo.js';
import { bool, notText, phpAtLeast, str, toBinary, toInt, wrongValue, type Mixed, type Value } from '../../../core.js';
import { REST, bytesOf, failure, notNumber, outOfRange, refuse } from '../arguments.js';
import { asciiLower, asciiUpper } from './case.js';

/** PHP 8.2 cuts it down to its sign. */
function lengthDifference(a: string, b: string): number {
  return phpAtLeast(8, 2) ? Math.sign(a.length - b.length) : a.length - b.length;
}

/** The first differing bytes' difference, or else that of the lengths. */
function difference(a: string, b: string): number {
  if (a === b) return 0;
  for (let at = 0; at < a.length && at < b.length; at++)
    if (a[at] !== b[at]) return a.charCodeAt(at) - b.charCodeAt(at);
  return lengthDifference(a, b);
}

function compareStarts(name: string, string1: Value, string2: Value, length: Value, fold: boolean): number {
  if (notText(string1) || notText(string2) || notNumber(length))
    return refuse(name, 'ssi', { string1, string2, length });
  const count = toInt(length);
  if (count < 0)
    return outOfRange(
      name,
      3,
      'length',
      'must be greater than or equal to 0',
      'Length must be greater than or equal to 0',
    );
  const [a, b] = [bytesOf(string1).slice(0, count), bytesOf(string2).slice(0, count)];
  if (!fold) return difference(a, b);
  // Past the shorter string, only the lengths matter.
  const common = Math.min(a.length, b.length);
  const lower = (bytes: string): string => asciiLower(bytes.slice(0, common));
  return difference(lower(a), lower(b)) || lengthDifference(a, b);
}

export function strcmp(string1: Value, string2: Value): number {
  return compareStarts('strcmp', string1, string2, REST, false);
}

export function strcasecmp(string1: Value, string2: Value): number {
  return compareStarts('strcasecmp', string1, string2, REST, true);
}

export function strncmp(string1: Value, string2: Value, length: Value): number {
  return compareStarts('strncmp', string1, string2, length, false);
}

export function strncasecmp(string1: Value, string2: Value, length: Value): number {
  return compareStarts('strncasecmp', string1, string2, length, true);
}

export function strcoll(string1: Value, string2: Value): number {
  return compareStarts('strcoll', `${str(string1)}\0`, `${str(string2)}\0`, REST, false);
}

export function substr_compare(
  haystack: Value,
  needle: Value,
  offset: Value,
  length: Value = null,
  case_insensitive: Value = false,
): number | false {
  const bytes = bytesOf(haystack);
  if (length !== null && toInt(length) === 0) return 0;
  if (toInt(length) < 0) {
    return outOfRange(
      'substr_compare',
      4,
      'length',
      'must be greater than or equal to 0',
      'The length must be greater than or equal to zero',
    );
  }
  if (Math.max(0, toInt(offset)) >= bytes.length + +phpAtLeast(7, 2)) {
    if (phpAtLeast(8)) wrongValue('substr_compare', 3, 'offset', 'must be contained in argument #1 ($haystack)');
    return failure('substr_compare', 'The start position cannot exceed initial string length');
  }
  const count = toInt(length ?? REST);
  const [a, b] = [bytes.slice(toInt(offset)).slice(0, count), bytesOf(needle).slice(0, count)];
  return bool(case_insensitive) ? difference(asciiLower(a), asciiLower(b)) : difference(a, b);
}

const isDigit = (character: string | undefined): boolean =>
  character !== undefined && character >= '0' && character <= '9';
const isSpace = (character: string | undefined): boolean =>
  character !== undefined && ' \t\n\v\f\r'.includes(character);
const order = <T>(a: T, b: T): number => (a < b ? -1 : a > b ? 1 : 0);

function skip(text: string, from: number, test: (character: string | undefined) => boolean): number {
  let at = from;
  while (test(text[at])) at++;
  return at;
}

/** Natural order, in which `img2` comes before `img10`. */
export function compareNaturally(left: string, right: string, fold: boolean): number {
  const a = toBinary(fold ? asciiUpper(left) : left);
  const b = toBinary(fold ? asciiUpper(right) : right);
  if (!a || !b) return phpAtLeast(7) ? order(a.length, b.length) : a.length - b.length;
  let [i, j] = [0, 0];
  while (a[i] === '0' && isDigit(a[i + 1])) i++;
  while (b[j] === '0' && isDigit(b[j + 1])) j++;
  for (;;) {
    [i, j] = [skip(a, i, isSpace), skip(b, j, isSpace)];
    if (isDigit(a[i]) && isDigit(b[j])) {
      const [x, y] = [a.slice(i, skip(a, i, isDigit)), b.slice(j, skip(b, j, isDigit))];
      // A leading zero marks a fraction, whose digits are compared from the left.
      const result = (x[0] === '0' || y[0] === '0' ? 0 : order(x.length, y.length)) || order(x, y);
      if (result) return result;
      [i, j] = [i + x.length, j + y.length];
      if (i >= a.length || j >= b.length) break;
    }
    const result = order(a[i++] ?? '\0', b[j++] ?? '\0');
    if (result) return result;
    if (i >= a.length || j >= b.length) break;
  }
  return order(i < a.length, j < b.length);
}

export function strnatcmp(string1: Value, string2: Value): number {
  if (notText(string1) || notText(string2)) return refuse('strnatcmp', 'ss', { string1, string2 });
  return compareNaturally(str(string1), str(string2), false);
}

export function strnatcasecmp(string1: Value, string2: Value): number {
  if (notText(string1) || notText(string2)) return refuse('strnatcasecmp', 'ss', { string1, string2 });
  return compareNaturally(str(string1), str(string2), true);
}

const STAGES: readonly [prefix: string, rank: number][] = [
  ['dev', 0],
  ['a', 1],
  ['b', 2],
  ['RC', 3],
  ['rc', 3],
  ['#', 4],
  ['p', 5],
];
const NUMBER_RANK = 4;

const versionParts = memoized((version): readonly string[] => version.match(/\d+|^[^\da-z.][a-z]*|[a-z]+/gi) ?? []);

function rank(part: string): number {
  return isDigit(part[0]) ? NUMBER_RANK : (STAGES.find(([prefix]) => part.startsWith(prefix))?.[1] ?? -1);
}

function compareVersions(left: string, right: string): number {
  if (!left || !right) return order(left.length, right.length);
  const [a, b] = [versionParts(left), versionParts(right)];
  for (let at = 0; at < a.length || at < b.length; at++) {
    if (at >= b.length) return order(rank(a[at]), NUMBER_RANK) || 1;
    if (at >= a.length) return order(NUMBER_RANK, rank(b[at])) || -1;
    const result = isDigit(a[at][0]) && isDigit(b[at][0]) ? order(+a[at], +b[at]) : order(rank(a[at]), rank(b[at]));
    if (result) return result;
  }
  return 0;
}

const OPERATORS: readonly [spellings: string[], holdsFor: number[]][] = [
  [['<', 'lt'], [-1]],
  [
    ['<=', 'le'],
    [-1, 0],
  ],
  [['>', 'gt'], [1]],
  [
    ['>=', 'ge'],
    [0, 1],
  ],
  [['==', '=', 'eq'], [0]],
  [
    ['!=', '<>', 'ne'],
    [-1, 1],
  ],
];

export function version_compare(version1: Value, version2: Value, operator: Value = null): Mixed {
  if (notText(version1) || notText(version2)) return refuse('version_compare', 'ss', { version1, version2 });
  const result = compareVersions(str(version1), str(version2));
  if (operator === null) return result;
  const found = OPERATORS.find(([spellings]) => spellings.includes(str(operator)));
  if (found) return found[1].includes(result);
  return phpAtLeast(8) ? wrongValue('version_compare', 3, 'operator', 'must be a valid comparison operator') : null;
}
