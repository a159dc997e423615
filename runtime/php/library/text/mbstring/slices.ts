import {
  PhpArray,
  bool,
  fromBinary,
  isAscii,
  notText,
  phpAtLeast,
  str,
  toBinary,
  toInt,
  rememberingLast,
  isWellFormed,
  type Value,
} from '../../../core.js';
import { REST, failure, notNumber, outOfRange, refuse, span } from '../arguments.js';
import { characterCount, characterIndex, characterSlice } from '../charsets/characters.js';
import { UTF8, type Charset } from '../charsets/charset.js';
import { padded } from '../strings/slices.js';
import { simpleFold } from './case.js';
import { decoded, encoded, encodingOf } from './state.js';

const BY_LEAD_BYTE = /[\xc2-\xdf].?|[\xe0-\xef].{0,2}|[\xf0-\xf7].{0,3}|./gs;
const WIDE =
  /[\u1100-\u115f\u2329\u232a\u2e80-\u303e\u3041-\u4dbf\u4e00-\ua4c6\ua960-\ua97c\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6b\uff01-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u;
const EMOJI = /(?!\p{Regional_Indicator})\p{Emoji_Presentation}/u;

/** Broken UTF-8 is cut by what each first byte promises. */
const brokenCharacters = rememberingLast((text) => toBinary(text).match(BY_LEAD_BYTE)!.map(fromBinary));

/** A string's characters in its own encoding. */
function charactersOf(charset: Charset, text: string): readonly string[] {
  if (charset === UTF8 && !isWellFormed(text)) return brokenCharacters(text);
  return charset === UTF8 ? [...text] : Array.from(text, (character) => charset.encode(character));
}

export function mb_strlen(string: Value, encoding: Value = null): number {
  if (notText(string)) return refuse('mb_strlen', 's', { string });
  const charset = encodingOf('mb_strlen', 2, encoding);
  if (!charset) return charset as never;
  const text = charset.decode(str(string));
  return isWellFormed(text) ? characterCount(text) : charactersOf(charset, text).length;
}

export function mb_substr(string: Value, start: Value, length: Value = null, encoding: Value = null): string {
  if (notText(string) || notNumber(start) || notNumber(length))
    return refuse('mb_substr', 'sin', { string, start, length });
  const charset = encodingOf('mb_substr', 4, encoding);
  if (!charset) return charset as never;
  const [text, from, count] = [charset.decode(str(string)), toInt(start), toInt(length ?? REST)];
  if (isWellFormed(text)) return charset.encode(characterSlice(text, from, count));
  const characters = charactersOf(charset, text);
  return characters.slice(...span(characters.length, from, count)).join('');
}

export function mb_strcut(string: Value, start: Value, length: Value = null, encoding: Value = null): string | false {
  const charset = encodingOf('mb_strcut', 4, encoding);
  if (!charset) return false;
  const bytes = toBinary(str(string));
  if (toInt(start) > bytes.length && !phpAtLeast(8)) return false;
  const [first, last] = span(bytes.length, toInt(start), toInt(length ?? REST));
  const bounds = [0];
  for (const character of charactersOf(charset, charset.decode(str(string))))
    bounds.push(bounds.at(-1)! + toBinary(character).length);
  const from = bounds.findLast((bound) => bound <= first)!;
  const most = toInt(length) < 0 ? last - first : toInt(length ?? REST);
  return fromBinary(
    bytes.slice(
      from,
      bounds.findLast((bound) => bound <= from + most),
    ),
  );
}

/** @since 7.4 */
export function mb_str_split(string: Value, length: Value = 1, encoding: Value = null): PhpArray {
  const size = toInt(length);
  if (size < 1)
    return outOfRange(
      'mb_str_split',
      2,
      'length',
      'must be greater than 0',
      'The length of each segment must be greater than zero',
    );
  const charset = encodingOf('mb_str_split', 3, encoding);
  if (!charset) return charset as never;
  const [characters, parts] = [charactersOf(charset, charset.decode(str(string))), new PhpArray()];
  for (let at = 0; at < characters.length; at += size) parts.push(characters.slice(at, at + size).join(''));
  return parts;
}

function locate(name: string, haystack: Value, needle: Value, offset: Value, encoding: Value): number | false {
  if (notText(haystack) || notText(needle) || notNumber(offset))
    return refuse(name, 'ssi', { haystack, needle, offset });
  const charset = encodingOf(name, 4, encoding);
  if (!charset) return false;
  const fold = name.includes('i') ? simpleFold : (text: string): string => text;
  const [text, sought, from] = [fold(charset.decode(str(haystack))), fold(charset.decode(str(needle))), toInt(offset)];
  if (!sought && !phpAtLeast(8) && !name.includes('strr')) return failure(name, 'Empty delimiter');
  const quiet = name.includes('i') || (name === 'mb_strrpos' && !phpAtLeast(7));
  if (quiet && (!text || (!sought && !phpAtLeast(8)))) return false;
  if (from && (Math.abs(from) > characterCount(text) || (from < 0 && !name.includes('strr') && !phpAtLeast(7, 1)))) {
    return outOfRange(
      name,
      3,
      'offset',
      'must be contained in argument #1 ($haystack)',
      'Offset not contained in string',
    );
  }
  if (!sought && !phpAtLeast(8)) return false;
  return characterIndex(text, sought, from, name.includes('strr'));
}

export function mb_strpos(haystack: Value, needle: Value, offset: Value = 0, encoding: Value = null): number | false {
  return locate('mb_strpos', haystack, needle, offset, encoding);
}

export function mb_stripos(haystack: Value, needle: Value, offset: Value = 0, encoding: Value = null): number | false {
  return locate('mb_stripos', haystack, needle, offset, encoding);
}

export function mb_strrpos(haystack: Value, needle: Value, offset: Value = 0, encoding: Value = null): number | false {
  // Before PHP 8 the encoding could stand third.
  if (notNumber(offset) && !phpAtLeast(8)) return locate('mb_strrpos', haystack, needle, 0, offset);
  return locate('mb_strrpos', haystack, needle, offset, encoding);
}

export function mb_strripos(haystack: Value, needle: Value, offset: Value = 0, encoding: Value = null): number | false {
  return locate('mb_strripos', haystack, needle, offset, encoding);
}

function side(name: string, haystack: Value, needle: Value, before: Value, encoding: Value): string | false {
  const position = locate(name, haystack, needle, 0, encoding);
  if (typeof position !== 'number') return position;
  return bool(before) ? mb_substr(haystack, 0, position, encoding) : mb_substr(haystack, position, null, encoding);
}

export function mb_strstr(
  haystack: Value,
  needle: Value,
  before_needle: Value = false,
  encoding: Value = null,
): string | false {
  return side('mb_strstr', haystack, needle, before_needle, encoding);
}

export function mb_stristr(
  haystack: Value,
  needle: Value,
  before_needle: Value = false,
  encoding: Value = null,
): string | false {
  return side('mb_stristr', haystack, needle, before_needle, encoding);
}

export function mb_strrchr(
  haystack: Value,
  needle: Value,
  before_needle: Value = false,
  encoding: Value = null,
): string | false {
  return side('mb_strrchr', haystack, needle, before_needle, encoding);
}

export function mb_strrichr(
  haystack: Value,
  needle: Value,
  before_needle: Value = false,
  encoding: Value = null,
): string | false {
  return side('mb_strrichr', haystack, needle, before_needle, encoding);
}

export function mb_substr_count(haystack: Value, needle: Value, encoding: Value = null): number | false {
  if (str(needle) === '') return outOfRange('mb_substr_count', 2, 'needle', 'must not be empty', 'Empty substring');
  const charset = encodingOf('mb_substr_count', 3, encoding);
  return charset && charset.decode(str(haystack)).split(charset.decode(str(needle))).length - 1;
}

function widthOf(text: string): number {
  if (isAscii(text)) return text.length;
  let width = 0;
  for (const character of text) width += WIDE.test(character) || (EMOJI.test(character) && phpAtLeast(8)) ? 2 : 1;
  return width;
}

export function mb_strwidth(string: Value, encoding: Value = null): number | false {
  const charset = encodingOf('mb_strwidth', 2, encoding);
  return charset && widthOf(decoded(charset, string));
}

export function mb_strimwidth(
  string: Value,
  start: Value,
  width: Value,
  trim_marker: Value = '',
  encoding: Value = null,
): string | false {
  if (notText(string) || notNumber(start) || notNumber(width))
    return refuse('mb_strimwidth', 'sii', { string, start, width });
  const charset = encodingOf('mb_strimwidth', 5, encoding);
  if (!charset) return false;
  const [whole, marker] = [decoded(charset, string), decoded(charset, trim_marker)];
  if (Math.abs(toInt(start)) > characterCount(whole))
    return outOfRange('mb_strimwidth', 2, 'start', 'is out of range', 'Start position is out of range');
  const text = characterSlice(whole, toInt(start), REST);
  const most = toInt(width) < 0 ? widthOf(text) + toInt(width) : toInt(width);
  if (most < 0) return outOfRange('mb_strimwidth', 3, 'width', 'is out of range', 'Width is out of range');
  if (widthOf(text) <= most) return encoded(charset, text);
  let [kept, room] = ['', most - widthOf(marker)];
  for (const character of text) {
    if ((room -= widthOf(character)) < 0) break;
    kept += character;
  }
  return encoded(charset, kept + marker);
}

/** @since 8.3 */
export function mb_str_pad(
  string: Value,
  length: Value,
  pad_string: Value = ' ',
  pad_type: Value = 1,
  encoding: Value = null,
): string {
  if (str(pad_string) === '') return outOfRange('mb_str_pad', 3, 'pad_string', 'must be a non-empty string', '');
  const missing = Math.max(0, toInt(length) - mb_strlen(string, encoding));
  return padded(str(string), missing, toInt(pad_type), (count) =>
    mb_substr(str(pad_string).repeat(count), 0, count, encoding),
  );
}

const BLANKS =
  ' \f\n\r\t\v\0\x85\xa0\u1680\u180e\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000';

function strip(name: string, string: Value, characters: Value, encoding: Value): string {
  const charset = encodingOf(name, 3, encoding) as Charset;
  const unwanted = new Set(characters === null ? BLANKS : decoded(charset, characters));
  const all = [...decoded(charset, string)];
  const wanted = (character: string): boolean => !unwanted.has(character);
  if (!all.some(wanted)) return '';
  return encoded(
    charset,
    all
      .slice(
        name === 'mb_rtrim' ? 0 : all.findIndex(wanted),
        name === 'mb_ltrim' ? undefined : all.findLastIndex(wanted) + 1,
      )
      .join(''),
  );
}

/** @since 8.4 */
export function mb_trim(string: Value, characters: Value = null, encoding: Value = null): string {
  return strip('mb_trim', string, characters, encoding);
}

/** @since 8.4 */
export function mb_ltrim(string: Value, characters: Value = null, encoding: Value = null): string {
  return strip('mb_ltrim', string, characters, encoding);
}

/** @since 8.4 */
export function mb_rtrim(string: Value, characters: Value = null, encoding: Value = null): string {
  return strip('mb_rtrim', string, characters, encoding);
}
