import {
  asArray,
  fromBinary,
  iniValue,
  isArray,
  perRequest,
  phpAtLeast,
  str,
  toBinary,
  type Value,
} from '../../../core.js';
import { outOfRange } from '../arguments.js';
import { ASCII, LATIN1, UTF8, defaultCharset, encodeWith, findCharset, type Charset } from '../charsets/charset.js';
import { html4Entities, namedCharacter } from '../html/entity-tables.js';

interface Settings {
  /** What `mb_internal_encoding` set. */
  internal?: Charset;
  regex: Charset;
  httpOutput: string;
  language: string;
  detectOrder: Charset[];
  substitute: number | 'none' | 'long' | 'entity';
}

export const settings: () => Settings = perRequest(() => ({
  regex: UTF8,
  httpOutput: 'UTF-8',
  language: 'neutral',
  detectOrder: [ASCII, UTF8],
  substitute: 63,
}));

const HTML_ENTITIES: Charset = {
  name: 'HTML-ENTITIES',
  decode: (string) =>
    toBinary(string).replace(/&(?:#[xX]([\da-fA-F]+)|#(\d+)|\w+);/g, (entity, hex?: string, decimal?: string) => {
      const point = parseInt(hex ?? decimal ?? '', hex ? 16 : 10);
      if (point <= 0x10ffff) return String.fromCodePoint(point);
      return '&<>"'[['&amp;', '&lt;', '&gt;', '&quot;'].indexOf(entity)] ?? namedCharacter(entity, false) ?? entity;
    }),
  encode: (text) =>
    text.replace(/[^\0-\x7f]/gu, (character) => html4Entities().get(character) ?? `&#${character.codePointAt(0)};`),
  has: () => true,
};

/** From PHP 8 mbstring, unlike iconv, fills the gaps of Windows-1252 with control characters. */
function withoutGaps(charset: Charset): Charset {
  return {
    name: charset.name,
    decode: (string) =>
      charset.decode(string).replace(/[\udc80-\udcff]/gu, (byte) => String.fromCharCode(byte.charCodeAt(0) & 255)),
    encode: (text) => fromBinary(toBinary(charset.encode(text.replace(/[\x81\x8d\x8f\x90\x9d]/g, fromBinary)))),
    has: (character) => charset.has(character) || /[\x81\x8d\x8f\x90\x9d]/.test(character),
  };
}

export function findEncoding(name: string): Charset | undefined {
  if (/^html(?:-entities)?$/i.test(name)) return HTML_ENTITIES;
  const charset = findCharset(name);
  return charset?.name === 'Windows-1252' && phpAtLeast(8) ? withoutGaps(charset) : charset;
}

export function internalEncoding(): Charset {
  const configured = iniValue('mbstring.internal_encoding');
  return (
    settings().internal ?? ((configured && findEncoding(configured)) || (phpAtLeast(5, 6) ? defaultCharset() : LATIN1))
  );
}

/** The encoding that a function's argument names, or `false` after PHP's complaint. */
export function encodingOf(
  name: string,
  position: number,
  encoding: Value,
  parameter: string = 'encoding',
): Charset | false {
  if (encoding == null) return internalEncoding();
  const given = str(encoding);
  return (
    findEncoding(given) ??
    outOfRange(name, position, parameter, `must be a valid encoding, "${given}" given`, `Unknown encoding "${given}"`)
  );
}

/** The encodings in an array or a comma-separated list. */
export function encodingList(name: string, position: number, parameter: string, list: Value): Charset[] | false {
  const found: Charset[] = [];
  for (const each of isArray(list) ? asArray(list).values().map(str) : str(list).split(',')) {
    const charset = findEncoding(each.trim());
    if (charset) found.push(charset);
    else if (/^\s*auto\s*$/i.test(each)) found.push(ASCII, UTF8);
    else if (phpAtLeast(8)) outOfRange(name, position, parameter, `contains invalid encoding "${each.trim()}"`, '');
  }
  return found.length
    ? found
    : outOfRange(
        name,
        position,
        parameter,
        'must specify at least one encoding',
        'Illegal character encoding specified',
      );
}

const TRUNCATED =
  /[\udce1-\udcec\udcee\udcef][\udc80-\udcbf]|\udce0[\udca0-\udcbf]|\udced[\udc80-\udc9f]|(?:\udcf0[\udc90-\udcbf]|[\udcf1-\udcf3][\udc80-\udcbf]|\udcf4[\udc80-\udc8f])[\udc80-\udcbf]?/gu;

/** A string as text in which a cut-off UTF-8 character counts as one invalid byte. */
export function decoded(charset: Charset, string: Value): string {
  const text = charset.decode(str(string));
  return charset === UTF8 && !text.isWellFormed() ? text.replace(TRUNCATED, '\udcff') : text;
}

/** Text in an encoding, with the request's substitute for what that lacks. */
export function encoded(charset: Charset, text: string): string {
  return encodeWith(charset, text, (character, invalid) => {
    const { substitute } = settings();
    if (substitute === 'none') return '';
    if (typeof substitute === 'number')
      return charset.has(String.fromCodePoint(substitute)) ? String.fromCodePoint(substitute) : '?';
    const hex = character.codePointAt(0)!.toString(16).toUpperCase();
    return invalid ? '?' : substitute === 'long' ? `U+${hex}` : `&#x${hex};`;
  });
}
