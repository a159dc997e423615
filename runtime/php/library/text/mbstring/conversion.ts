import {
  PhpArray,
  asArray,
  bool,
  isArray,
  isObject,
  notText,
  parseQuery,
  phpAtLeast,
  setProp,
  str,
  toArray,
  toInt,
  visibleProperties,
  type Mixed,
  type Ref,
  type Value,
} from '../../../core.js';
import { failure, outOfRange, refuse } from '../arguments.js';
import { INVALID_BYTE, UTF8, type Charset } from '../charsets/charset.js';
import { decodeWords, encodeWords } from '../charsets/mime-words.js';
import { decoded, encoded, encodingList, encodingOf, findEncoding, internalEncoding, settings } from './state.js';

/** How unlikely a text is, by PHP 8.1's measure: each character counts, and punctuation and rare ones count more. */
function demerits(text: string): number {
  let sum = 0;
  for (const character of text) {
    if (character.length > 1) sum += 40;
    else if (character >= '!' && character <= '/') sum += 6;
    else
      sum +=
        /[\t\n\r -~\xa1-\xff\u0101-\u0107\u010c-\u011b\u0141-\u0148\u0150-\u0165\u016e-\u017e\u0370-\u045f\u05d0-\u05ea\u0620-\u065f\u2010-\u2037\u20ac\u3000-\u30ff\u4e00-\u9fff\uac00-\ud7a3\uff01-\uff5e]/.test(
          character,
        )
          ? 1
          : 30;
  }
  return sum;
}

function detect(string: string, candidates: readonly Charset[], strict: boolean): Charset | undefined {
  const readings = candidates.map((charset) => ({ charset, text: decoded(charset, string) }));
  // Before PHP 8.1 an escape, with which JIS begins, is not ASCII.
  const excluded = string.includes('\x1b') && !phpAtLeast(8, 1) ? 'ASCII' : undefined;
  const valid = readings.filter(({ charset, text }) => text.isWellFormed() && charset.name !== excluded);
  if (valid.length > 1 && phpAtLeast(8, 1))
    return valid.toSorted((a, b) => demerits(a.text) - demerits(b.text))[0].charset;
  if (valid.length || strict) return valid[0]?.charset;
  // Unless it is strict, PHP stops reading once a single candidate is left.
  const reach = (charset: Charset, text: string): number => {
    const at = text.search(INVALID_BYTE);
    const couldBegin = charset === UTF8 && /[\udcc2-\udcf4]/.test(charset.decode(string)[at]);
    return Buffer.byteLength(charset === UTF8 ? text.slice(0, at) : ' '.repeat(at)) + +couldBegin;
  };
  const ranked = readings
    .map(({ charset, text }) => ({ charset, reach: reach(charset, text) }))
    .toSorted((a, b) => b.reach - a.reach);
  return ranked[0].reach > (ranked[1]?.reach ?? 0) ? ranked[0].charset : undefined;
}

/** @limit Where several encodings fit, the choice that PHP 8.1 makes is only approximated. */
export function mb_detect_encoding(string: Value, encodings: Value = null, strict: Value = false): string | false {
  if (notText(string)) return refuse('mb_detect_encoding', 's', { string });
  const candidates =
    encodings === null ? settings().detectOrder : encodingList('mb_detect_encoding', 2, 'encodings', encodings);
  return detect(str(string), candidates || settings().detectOrder, bool(strict))?.name ?? false;
}

export function mb_convert_encoding(string: Value, to_encoding: Value, from_encoding: Value = null): Mixed {
  const name = 'mb_convert_encoding';
  const target = encodingOf(name, 2, str(to_encoding), 'to_encoding');
  const sources =
    target &&
    ((from_encoding !== null && encodingList(name, 3, 'from_encoding', from_encoding)) || [internalEncoding()]);
  if (!target || !sources) return false;
  const convert = (text: string): string | false => {
    const source = sources.length === 1 ? sources[0] : detect(text, sources, false);
    return source ? encoded(target, decoded(source, text)) : failure(name, 'Unable to detect character encoding');
  };
  const deep = (value: Value): Value => {
    if (isArray(value))
      return PhpArray.fromEntries(
        asArray(value)
          .entries()
          .map(([key, item]) => [deep(key), deep(item)]),
      );
    return typeof value === 'string' ? convert(value) : value;
  };
  return isArray(string) ? deep(string) : convert(str(string));
}

export function mb_check_encoding(value: Value = null, encoding: Value = null): boolean {
  const charset = encodingOf('mb_check_encoding', 2, encoding);
  if (!charset) return false;
  const valid = (item: Value): boolean =>
    isArray(item)
      ? asArray(item).entries().flat().every(valid)
      : !notText(item) && charset.decode(str(item)).isWellFormed();
  return valid(value);
}

/** @since 7.2 */
export function mb_scrub(string: Value, encoding: Value = null): string | false {
  const charset = encodingOf('mb_scrub', 2, encoding);
  return charset && encoded(charset, decoded(charset, string));
}

/** @since 7.2 */
export function mb_ord(string: Value, encoding: Value = null): number | false {
  if (str(string) === '') return outOfRange('mb_ord', 1, 'string', 'must not be empty', 'Empty string');
  const charset = encodingOf('mb_ord', 2, encoding);
  const [first] = charset ? decoded(charset, string) : '\udcff';
  return first.isWellFormed() && first.codePointAt(0)!;
}

/** @since 7.2 */
export function mb_chr(codepoint: Value, encoding: Value = null): string | false {
  const [charset, point] = [encodingOf('mb_chr', 2, encoding), toInt(codepoint)];
  if (!charset || point < 0 || point > 0x10ffff) return false;
  const character = String.fromCodePoint(point);
  return character.isWellFormed() && charset.has(character) && charset.encode(character);
}

function conversionMap(map: Value): [first: number, last: number, offset: number, mask: number][] {
  const numbers = toArray(map).values().map(toInt);
  return Array.from({ length: numbers.length >> 2 }, (_, row) => numbers.slice(row * 4, row * 4 + 4) as Mixed);
}

export function mb_encode_numericentity(
  string: Value,
  map: Value,
  encoding: Value = null,
  hex: Value = false,
): string | false {
  const [charset, rows] = [encodingOf('mb_encode_numericentity', 3, encoding), conversionMap(map)];
  const entity = (character: string): string => {
    const point = character.codePointAt(0)!;
    const row = rows.find(([first, last]) => point >= first && point <= last);
    if (!row || !character.isWellFormed()) return character;
    const number = (point + row[2]) & row[3];
    return `&#${bool(hex) ? `x${number.toString(16).toUpperCase()}` : number};`;
  };
  return charset && encoded(charset, Array.from(decoded(charset, string), entity).join(''));
}

export function mb_decode_numericentity(string: Value, map: Value, encoding: Value = null): string | false {
  const [charset, rows] = [encodingOf('mb_decode_numericentity', 3, encoding), conversionMap(map)];
  const character = (entity: string, hex?: string, decimal?: string): string => {
    const number = parseInt(hex ?? decimal!, hex ? 16 : 10);
    const row = rows.find(
      ([first, last, offset]) => number - offset >= first && number - offset <= Math.min(last, 0x10ffff),
    );
    return row ? String.fromCodePoint(number - row[2]) : entity;
  };
  return (
    charset && encoded(charset, decoded(charset, string).replace(/&#(?:x([\da-fA-F]{1,8})|(\d{1,10}));?/g, character))
  );
}

/** @limit Spaces at the start of the header are dropped. */
export function mb_encode_mimeheader(
  string: Value,
  charset: Value = null,
  transfer_encoding: Value = null,
  newline: Value = '\r\n',
  indent: Value = 0,
): string | false {
  const target = encodingOf('mb_encode_mimeheader', 2, charset ?? 'UTF-8', 'charset');
  if (!target) return false;
  const text = decoded(internalEncoding(), string);
  // Words stay as they are up to the first that needs encoding. From there on, all is encoded.
  const needy = text.search(/[^ -~]|[=?_]/);
  const start = needy < 0 ? text.length : text.lastIndexOf(' ', needy) + 1;
  const lines = [''];
  const column = (): number => lines.at(-1)!.length + (lines.length > 1 ? 1 : toInt(indent));
  const add = (word: string, room: number): void => {
    if (!lines.at(-1)) lines[lines.length - 1] = word;
    else if (column() + room > 74) lines.push(word);
    else lines[lines.length - 1] += ` ${word}`;
  };
  for (const word of start ? text.slice(0, needy < 0 ? start : start - 1).split(' ') : []) add(word, word.length);
  if (needy >= 0) {
    add('', target.name.length + 14);
    const scheme = /^q/i.test(str(transfer_encoding)) ? 'Q' : 'B';
    const style = {
      charset: target.name,
      scheme,
      unsafe: /[^!-~]|[=?_]/g,
      fits: (at: number, length: number) => (at > 1 ? at : 0) + length < 76,
    };
    const [first, ...others] = encodeWords(
      Array.from(text.slice(start), (each) => encoded(target, each)),
      column(),
      style,
    );
    lines.push(lines.pop() + first, ...others);
  }
  return lines.join(`${str(newline)} `);
}

export function mb_decode_mimeheader(string: Value): string {
  // Before PHP 8.3 an underscore is not read as a space.
  return decodeWords(
    phpAtLeast(8, 3) ? str(string) : str(string).replace(/\?q\?[^?]*\?=/gi, (word) => word.replaceAll('_', '=5F')),
    (word, name) => {
      const charset = findEncoding(name);
      return charset ? encoded(internalEncoding(), decoded(charset, word)) : false;
    },
  );
}

export function mb_parse_str(string: Value, result: Ref): boolean {
  result.value = parseQuery(str(string));
  return str(string) !== '';
}

export function mb_convert_variables(to_encoding: Value, from_encoding: Value, ...vars: Ref[]): string | false {
  const sources = encodingList('mb_convert_variables', 2, 'from_encoding', from_encoding);
  const texts = (value: Value): string[] =>
    isArray(value) ? asArray(value).values().flatMap(texts) : typeof value === 'string' ? [value] : [];
  const source =
    sources &&
    (sources.length === 1 ? sources[0] : detect(vars.flatMap(({ value }) => texts(value)).join(''), sources, false));
  if (!source) return false;
  const convert = (value: Value): Value => {
    if (isArray(value))
      return PhpArray.fromEntries(
        asArray(value)
          .entries()
          .map(([key, item]) => [key, convert(item)]),
      );
    if (isObject(value)) for (const [key, item] of visibleProperties(value)) setProp(value, key, convert(item));
    return typeof value === 'string' ? mb_convert_encoding(value, to_encoding, source.name) : value;
  };
  for (const variable of vars) variable.value = convert(variable.value);
  return source.name;
}

export function mb_output_handler(string: Value): string {
  const { httpOutput } = settings();
  return httpOutput === 'pass' || httpOutput === internalEncoding().name
    ? str(string)
    : mb_convert_encoding(str(string), httpOutput);
}
