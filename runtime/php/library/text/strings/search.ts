import {
  bool,
  fromBinary,
  isAscii,
  notText,
  perRequest,
  phpAtLeast,
  str,
  toBinary,
  toInt,
  rememberingLast,
  type Value,
} from '../../../core.js';
import { REST, bytesOf, failure, lengthOf, notNumber, outOfRange, refuse, span } from '../arguments.js';
import { asciiLower } from './case.js';

const WITHIN_HAYSTACK = 'must be contained in argument #1 ($haystack)';
const lowerHaystack = rememberingLast(asciiLower);

/** Before PHP 8 a needle that is no string is a byte's number. */
function needleBytes(needle: Value): string {
  return typeof needle === 'string' || phpAtLeast(8) ? bytesOf(needle) : String.fromCharCode(toInt(needle) & 255);
}

function locate(
  name: string,
  haystack: Value,
  needle: Value,
  offset: Value,
  fold: boolean,
  last: boolean,
): number | false {
  if (notText(haystack) || notNumber(offset) || (notText(needle) && phpAtLeast(8))) {
    return refuse(name, phpAtLeast(8) ? 'ssi' : 's-i', { haystack, needle, offset }) ?? (last ? false : null);
  }
  if (notText(needle)) return failure(name, 'needle is not a string or an integer');
  const bytes = fold ? lowerHaystack(bytesOf(haystack)) : bytesOf(haystack);
  const sought = fold ? asciiLower(needleBytes(needle)) : needleBytes(needle);
  const from = toInt(offset);
  if (last && !(bytes && sought) && !phpAtLeast(8)) return false;
  if (Math.abs(from) > bytes.length || (from < 0 && !last && !phpAtLeast(7, 1))) {
    const old = last ? 'Offset is greater than the length of haystack string' : 'Offset not contained in string';
    return outOfRange(name, 3, 'offset', WITHIN_HAYSTACK, old);
  }
  if (sought === '' && !phpAtLeast(8)) return name === 'stripos' ? false : failure(name, 'Empty needle');
  const start = from < 0 ? bytes.length + from : from;
  const found = last ? bytes.lastIndexOf(sought, from < 0 ? start : Infinity) : bytes.indexOf(sought, start);
  return found < Math.max(0, from) ? false : found;
}

export function strpos(haystack: Value, needle: Value, offset: Value = 0): number | false {
  // A miss, or a hit at the start, needs no counting of bytes.
  if (offset === 0 && typeof haystack === 'string' && typeof needle === 'string' && needle && isAscii(needle)) {
    const found = haystack.indexOf(needle);
    if (found <= 0) return found === 0 && 0;
  }
  return locate('strpos', haystack, needle, offset, false, false);
}

export function stripos(haystack: Value, needle: Value, offset: Value = 0): number | false {
  return locate('stripos', haystack, needle, offset, true, false);
}

export function strrpos(haystack: Value, needle: Value, offset: Value = 0): number | false {
  return locate('strrpos', haystack, needle, offset, false, true);
}

export function strripos(haystack: Value, needle: Value, offset: Value = 0): number | false {
  return locate('strripos', haystack, needle, offset, true, true);
}

function side(haystack: Value, position: number | false, before: Value): string | false {
  if (typeof position !== 'number') return position;
  return fromBinary(bool(before) ? bytesOf(haystack).slice(0, position) : bytesOf(haystack).slice(position));
}

export function strstr(haystack: Value, needle: Value, before_needle: Value = false): string | false {
  return side(haystack, locate('strstr', haystack, needle, 0, false, false), before_needle);
}

export function strchr(haystack: Value, needle: Value, before_needle: Value = false): string | false {
  return strstr(haystack, needle, before_needle);
}

export function stristr(haystack: Value, needle: Value, before_needle: Value = false): string | false {
  return side(haystack, locate('stristr', haystack, needle, 0, true, false), before_needle);
}

export function strrchr(haystack: Value, needle: Value, before_needle: Value = false): string | false {
  if (notText(haystack)) return refuse('strrchr', 's', { haystack });
  const found = bytesOf(haystack).lastIndexOf(needleBytes(needle)[0] ?? '\0');
  return found >= 0 && side(haystack, found, before_needle);
}

export function strpbrk(string: Value, characters: Value): string | false {
  if (notText(string) || notText(characters)) return refuse('strpbrk', 'ss', { string, characters });
  if (str(characters) === '') {
    return outOfRange('strpbrk', 2, 'characters', 'must be a non-empty string', 'The character list cannot be empty');
  }
  const bytes = bytesOf(string);
  const found = runEnd(bytes, bytesOf(characters), 0, bytes.length, false);
  return found < bytes.length && fromBinary(bytes.slice(found));
}

function holds(name: string, test: 'includes' | 'startsWith' | 'endsWith', haystack: Value, needle: Value): boolean {
  if (notText(haystack) || notText(needle)) return refuse(name, 'ss', { haystack, needle });
  const sought = str(needle);
  return isAscii(sought) ? str(haystack)[test](sought) : bytesOf(haystack)[test](toBinary(sought));
}

/** @since 8.0 */
export function str_contains(haystack: Value, needle: Value): boolean {
  return holds('str_contains', 'includes', haystack, needle);
}

/** @since 8.0 */
export function str_starts_with(haystack: Value, needle: Value): boolean {
  return holds('str_starts_with', 'startsWith', haystack, needle);
}

/** @since 8.0 */
export function str_ends_with(haystack: Value, needle: Value): boolean {
  return holds('str_ends_with', 'endsWith', haystack, needle);
}

export function substr_count(haystack: Value, needle: Value, offset: Value = 0, length: Value = REST): number {
  if (notText(haystack) || notText(needle) || notNumber(offset) || notNumber(length)) {
    return refuse('substr_count', 'ssin', { haystack, needle, offset, length });
  }
  const [bytes, sought, from, count] = [bytesOf(haystack), bytesOf(needle), toInt(offset), lengthOf(length)];
  if (!sought) return outOfRange('substr_count', 2, 'needle', 'cannot be empty', 'Empty substring');
  if (Math.abs(from) > bytes.length || (from < 0 && !phpAtLeast(7, 1))) {
    return outOfRange('substr_count', 3, 'offset', WITHIN_HAYSTACK, 'Offset not contained in string');
  }
  const [start, end] = span(bytes.length, from, count);
  if (count !== REST && (Math.abs(count) > bytes.length - start || (count <= 0 && !phpAtLeast(7, 1)))) {
    return outOfRange('substr_count', 4, 'length', WITHIN_HAYSTACK, 'Invalid length value');
  }
  return bytes.slice(start, end).split(sought).length - 1;
}

/** Where the run of bytes that are (or are not) in `set` ends. */
function runEnd(bytes: string, set: string, start: number, end: number, inside: boolean): number {
  let at = start;
  while (at < end && set.includes(bytes[at]) === inside) at++;
  return at;
}

function runLength(name: string, string: Value, characters: Value, offset: Value, length: Value): number {
  if (notText(string) || notText(characters) || notNumber(offset) || notNumber(length)) {
    return refuse(name, 'ssin', { string, characters, offset, length });
  }
  const bytes = bytesOf(string);
  if (toInt(offset) > bytes.length && !phpAtLeast(8)) return false as never;
  const [start, end] = span(bytes.length, toInt(offset), lengthOf(length));
  const set = bytesOf(characters) || (name === 'strcspn' && !phpAtLeast(8, 3) ? '\0' : '');
  return runEnd(bytes, set, start, end, name === 'strspn') - start;
}

export function strspn(string: Value, characters: Value, offset: Value = 0, length: Value = REST): number {
  return runLength('strspn', string, characters, offset, length);
}

export function strcspn(string: Value, characters: Value, offset: Value = 0, length: Value = REST): number {
  return runLength('strcspn', string, characters, offset, length);
}

const tokenizing = perRequest(() => ({ bytes: '', at: 0 }));

export function strtok(string: Value, token: Value = null): string | false {
  const state = tokenizing();
  if (token !== null) Object.assign(state, { bytes: bytesOf(string), at: 0 });
  const [{ bytes }, separators] = [state, bytesOf(token ?? string)];
  const start = runEnd(bytes, separators, state.at, bytes.length, true);
  const end = runEnd(bytes, separators, start, bytes.length, false);
  state.at = end + 1;
  return start < bytes.length && fromBinary(bytes.slice(start, end));
}
