import {
  PhpArray,
  PhpTypeError,
  asArray,
  fromBinary,
  isArray,
  isObject,
  notText,
  phpAtLeast,
  raise,
  str,
  toBinary,
  wrongType,
  type Mixed,
  type Ref,
  type Value,
} from '../../../core.js';
import { bytesOf, failure, refuse } from '../arguments.js';
import { asciiLower } from './case.js';
import { textSearchable } from './slices.js';

/** `text` with every `search` replaced. `folded` is what is searched, and is as long as `text`. */
function swap(text: string, folded: string, search: string, replacement: string, tally: { count: number }): string {
  let result = '';
  let from = 0;
  for (let at = folded.indexOf(search); at >= 0; at = folded.indexOf(search, from)) {
    result += text.slice(from, at) + replacement;
    from = at + search.length;
    tally.count++;
  }
  return from ? result + text.slice(from) : text;
}

function replaceAll(name: string, search: Value, replace: Value, subject: Value, count: Ref | undefined): Mixed {
  if (isArray(replace) && !isArray(search) && phpAtLeast(8)) {
    raise(
      PhpTypeError,
      `${name}(): Argument #2 ($replace) must be of type string when argument #1 ($search) is a string`,
    );
  }
  const searches = isArray(search) ? asArray(search).values().map(str) : [str(search)];
  const replacements = isArray(search) && isArray(replace) ? asArray(replace).values().map(str) : str(replace);
  const fold = name === 'str_ireplace';
  const tally = { count: 0 };
  const inText = (original: string): string => {
    let text = original;
    for (let index = 0; index < searches.length && text; index++) {
      const sought = fold ? asciiLower(searches[index]) : searches[index];
      if (!sought) continue;
      const replacement = typeof replacements === 'string' ? replacements : (replacements[index] ?? '');
      const folded = fold ? asciiLower(text) : text;
      text = textSearchable(text, sought)
        ? swap(text, folded, sought, replacement, tally)
        : fromBinary(swap(toBinary(text), toBinary(folded), toBinary(sought), toBinary(replacement), tally));
    }
    return text;
  };
  const inItem = (item: Value): Value =>
    (isArray(item) || isObject(item)) && !phpAtLeast(8) ? item : inText(str(item));
  const result = isArray(subject)
    ? PhpArray.fromEntries(
        asArray(subject)
          .entries()
          .map(([key, item]) => [key, inItem(item)]),
      )
    : inText(str(subject));
  if (count) count.value = tally.count;
  return result;
}

export function str_replace(search: Value, replace: Value, subject: Value, count?: Ref): Mixed {
  if (
    typeof search === 'string' &&
    typeof replace === 'string' &&
    typeof subject === 'string' &&
    search &&
    !count &&
    textSearchable(subject, search)
  ) {
    return swap(subject, subject, search, replace, { count: 0 });
  }
  return replaceAll('str_replace', search, replace, subject, count);
}

export function str_ireplace(search: Value, replace: Value, subject: Value, count?: Ref): Mixed {
  return replaceAll('str_ireplace', search, replace, subject, count);
}

function translatePairs(bytes: string, pairs: PhpArray): string | false {
  const table = new Map<string, Value>();
  const longest = new Map<string, number>();
  const lengths = new Set<number>();
  for (const [key, value] of pairs) {
    const sought = bytesOf(key);
    if (sought === '' && !phpAtLeast(8)) return pairs.size === 1 && phpAtLeast(7) && fromBinary(bytes);
    if (sought === '') {
      failure('strtr', 'Ignoring replacement of empty string');
      continue;
    }
    table.set(sought, value);
    lengths.add(sought.length);
    longest.set(sought[0], Math.max(longest.get(sought[0]) ?? 0, sought.length));
  }
  const longestFirst = [...lengths].toSorted((a, b) => b - a);
  let result = '';
  let copied = 0;
  for (let at = 0; at < bytes.length; at++) {
    const most = Math.min(longest.get(bytes[at]) ?? 0, bytes.length - at);
    if (!most) continue;
    const length = longestFirst.find((size) => size <= most && table.has(bytes.slice(at, at + size)));
    if (!length) continue;
    result += bytes.slice(copied, at) + bytesOf(table.get(bytes.slice(at, at + length)));
    copied = at + length;
    at = copied - 1;
  }
  return fromBinary(result + bytes.slice(copied));
}

export function strtr(string: Value, from: Value, to?: Value): string {
  if (notText(string)) return refuse('strtr', 's', { string });
  const bytes = bytesOf(string);
  if (to === undefined || (to === null && phpAtLeast(8))) {
    if (isArray(from)) return bytes && (translatePairs(bytes, asArray(from)) as string);
    return phpAtLeast(8)
      ? wrongType('strtr', 2, 'from', 'array', str(from))
      : (failure('strtr', 'The second argument is not an array') as never);
  }
  if (notText(to) || (notText(from) && phpAtLeast(8)))
    return refuse('strtr', phpAtLeast(8) ? 'sss' : 's-s', { string, from, to });
  if (!bytes) return '';
  const [source, target] = [bytesOf(from), bytesOf(to)];
  if (source.length === 1 && target) return fromBinary(bytes.split(source).join(target[0]));
  const table = new Map<number, number>();
  for (let at = 0; at < source.length && at < target.length; at++)
    table.set(source.charCodeAt(at), target.charCodeAt(at));
  const buffer = Buffer.from(bytes, 'latin1');
  for (let at = 0; at < buffer.length; at++) buffer[at] = table.get(buffer[at]) ?? buffer[at];
  return fromBinary(buffer.toString('latin1'));
}
