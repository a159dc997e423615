import { PhpArray, asArray, isArray, notText, phpAtLeast, str, toInt, type Ref, type Value } from '../../../core.js';
import { notNumber, onText, outOfRange, refuse } from '../arguments.js';
import {
  PREG_GREP_INVERT,
  PREG_OFFSET_CAPTURE,
  PREG_SET_ORDER,
  PREG_SPLIT_DELIM_CAPTURE,
  PREG_SPLIT_NO_EMPTY,
  PREG_SPLIT_OFFSET_CAPTURE,
} from './constants.js';
import type { Match } from './engine/matcher.js';
import { patternFor } from './pattern.js';
import { Search, lastError, usedGroups } from './search.js';

function begin(name: string, pattern: Value, subject: Value, flags: Value, offset: Value): Search | undefined {
  if (notText(pattern) || notText(subject) || notNumber(flags) || notNumber(offset)) {
    return refuse(name, 'ss-ii', { pattern, subject, matches: null, flags, offset }) ?? undefined;
  }
  const regex = patternFor(name, str(pattern));
  if (!regex) return undefined;
  lastError().code = 0;
  return new Search(regex, str(subject), toInt(flags), toInt(offset));
}

export function preg_match(
  pattern: Value,
  subject: Value,
  matches?: Ref,
  flags: Value = 0,
  offset: Value = 0,
): number | false {
  const search = begin('preg_match', pattern, subject, flags, offset);
  if (!search) return false;
  const match = search.next();
  if (matches) matches.value = match ? search.groups(match) : new PhpArray();
  return match ? 1 : !search.failed && 0;
}

function byGroup(search: Search, found: readonly Match[]): PhpArray {
  const result = new PhpArray();
  const paired = phpAtLeast(7, 4);
  for (let index = 0; index <= search.regex.groupCount; index++) {
    const column = PhpArray.list(
      found.map((match) => (paired || index < usedGroups(match) ? search.group(match, index) : '')),
    );
    const name = search.regex.names[index];
    if (name) result.set(name, column);
    result.push(column);
  }
  for (const [index, { mark }] of found.entries()) if (mark !== undefined) result.at('MARK').set(index, mark);
  return result;
}

export function preg_match_all(
  pattern: Value,
  subject: Value,
  matches?: Ref,
  flags: Value = 0,
  offset: Value = 0,
): number | false {
  const search = begin('preg_match_all', pattern, subject, flags, offset);
  if (!search) return false;
  const order = toInt(flags) & 255;
  if (order > PREG_SET_ORDER)
    return outOfRange('preg_match_all', 4, 'flags', 'must be a PREG_* constant', 'Invalid flags specified', null);
  const found: Match[] = [];
  for (let match; (match = search.next());) found.push(match);
  if (matches) {
    matches.value =
      order === PREG_SET_ORDER ? PhpArray.list(found.map((match) => search.groups(match))) : byGroup(search, found);
  }
  return !search.failed && found.length;
}

export function preg_split(pattern: Value, subject: Value, limit: Value = -1, flags: Value = 0): PhpArray | false {
  const options = toInt(flags);
  const withOffsets = options & PREG_SPLIT_OFFSET_CAPTURE;
  const search = begin('preg_split', pattern, subject, withOffsets && PREG_OFFSET_CAPTURE, 0);
  if (!search) return false;
  const pieces = new PhpArray();
  const add = (piece: string, start: number): boolean => {
    if (!piece && options & PREG_SPLIT_NO_EMPTY) return false;
    pieces.push(withOffsets ? PhpArray.list([search.decode(piece), search.byteOffset(start)]) : search.decode(piece));
    return true;
  };
  let remaining = toInt(limit) === -1 ? Infinity : toInt(limit) || Infinity;
  let copied = 0;
  for (let match; remaining > 1 && (match = search.next());) {
    if (add(search.text.slice(copied, match.start), copied)) remaining--;
    const count = options & PREG_SPLIT_DELIM_CAPTURE ? usedGroups(match) : 0;
    for (let index = 1; index < count; index++) add(match.texts[index] ?? '', match.starts?.[index] ?? -1);
    copied = match.end;
  }
  add(search.text.slice(copied), copied);
  return !search.failed && pieces;
}

export function preg_grep(pattern: Value, array: Value, flags: Value = 0): PhpArray | false {
  if (notText(pattern) || !isArray(array)) return refuse('preg_grep', 'sa', { pattern, array });
  const regex = patternFor('preg_grep', str(pattern));
  if (!regex) return false;
  lastError().code = 0;
  const kept = new PhpArray();
  for (const [key, item] of asArray(array)) {
    const search = new Search(regex, str(item));
    const missed = !search.next();
    if (search.failed) break;
    if (missed === Boolean(toInt(flags) & PREG_GREP_INVERT)) kept.set(key, item);
  }
  return kept;
}

export function preg_quote(str: Value, delimiter: Value = null): string {
  return onText('preg_quote', str, (text) => quote(text, delimiter));
}

function quote(text: string, delimiter: Value): string {
  const special = `.\\+*?[^$(){}=!><|:]${phpAtLeast(5, 3) ? '-' : ''}${phpAtLeast(7, 3) ? '#' : ''}${str(delimiter).charAt(0)}`;
  let result = '';
  for (const character of text) {
    result += character === '\0' ? '\\000' : special.includes(character) ? `\\${character}` : character;
  }
  return result;
}

export function preg_last_error(): number {
  return lastError().code;
}

const MESSAGES = [
  'No error',
  'Internal error',
  'Backtrack limit exhausted',
  'Recursion limit exhausted',
  'Malformed UTF-8 characters, possibly incorrectly encoded',
  'The offset did not correspond to the beginning of a valid UTF-8 code point',
  'JIT stack limit exhausted',
];

/** @since 8.0 */
export function preg_last_error_msg(): string {
  return MESSAGES[lastError().code];
}
