// Conversion between a PHP string in some encoding and Unicode text. In that text a lone surrogate marks an invalid byte.
import { createRequire } from 'node:module';
import {
  canonical,
  fromBinary,
  fromByte,
  fromBytes,
  iniValue,
  isAscii,
  phpAtLeast,
  toBinary,
  toBytes,
  rememberingLast,
} from '../../../core.js';
import { jis } from './jis.js';

export interface Charset {
  /** As mbstring spells it. */
  readonly name: string;
  decode(string: string): string;
  /** Every character of `text` must be one that the charset `has`. */
  encode(text: string): string;
  has(character: string): boolean;
}

export const INVALID_BYTE: RegExp = /[\udc80-\udcff]/u;

let loaded: typeof import('iconv-lite') | undefined;
const iconvLite = (): typeof import('iconv-lite') => (loaded ??= createRequire(import.meta.url)('iconv-lite'))!;

export const UTF8: Charset = { name: 'UTF-8', decode: canonical, encode: (text) => text, has: () => true };

/** `upperHalf` has the characters of bytes 128 to 255, with U+FFFD for a gap. */
function singleByte(name: string, upperHalf: string): Charset {
  const characterOf = (byte: string): string =>
    upperHalf[byte.charCodeAt(0) - 128]?.replace('\ufffd', '') || fromByte(byte.charCodeAt(0));
  const byteOf = (character: string): string =>
    String.fromCharCode(
      INVALID_BYTE.test(character) ? character.charCodeAt(0) & 255 : 128 + upperHalf.indexOf(character),
    );
  return {
    name,
    decode: rememberingLast((string) => toBinary(string).replace(/[\x80-\xff]/g, characterOf)),
    encode: (text) => fromBinary(text.replace(/[^\0-\x7f]/gu, byteOf)),
    has: (character) => character < '\x80' || (character !== '\ufffd' && upperHalf.includes(character)),
  };
}

function multiByte(name: string, label: string = name): Charset {
  const decode = (bytes: Buffer): string => iconvLite().decode(bytes, label, { stripBOM: false });
  const encode = (text: string): Buffer => iconvLite().encode(text, label);
  return {
    name,
    decode: (string) => decode(toBytes(string)).replaceAll('\ufffd', '\udcff'),
    encode: (text) => fromBytes(encode(text)),
    has: (character) => decode(encode(character)) === character,
  };
}

/** UTF-16, UTF-32 and their UCS forms. One that names no byte order follows a mark, and is otherwise `assumed`. */
export function wide(name: string, size: 2 | 4, assumed: 'BE' | 'LE' = 'BE'): Charset {
  const order = /[BL]E$/.exec(name)?.[0];
  return {
    name,
    decode(string) {
      const bytes = toBytes(string);
      const whole = bytes.length - (bytes.length % size);
      const read = (at: number, little: boolean): number =>
        little ? bytes.readUIntLE(at, size) : bytes.readUIntBE(at, size);
      const marked = order || !whole ? undefined : [true, false].find((little) => read(0, little) === 0xfeff);
      let text = '';
      for (let at = marked === undefined ? 0 : size; at < whole; at += size) {
        text += String.fromCodePoint(Math.min(read(at, marked ?? (order ?? assumed) === 'LE'), 0x10ffff));
      }
      return text.replace(/[\ud800-\udfff\u{10ffff}]/gu, '\udcff') + (whole < bytes.length ? '\udcff' : '');
    },
    encode(text) {
      const units =
        size === 4
          ? Buffer.from(Uint32Array.from(text, (each) => each.codePointAt(0)!).buffer)
          : Buffer.from(text, 'utf16le');
      return fromBytes((order ?? assumed) === 'LE' ? units : size === 4 ? units.swap32() : units.swap16());
    },
    has: (character) => character.length === 1 || !name.startsWith('UCS-2'),
  };
}

const HIGH_BYTES = Buffer.from(Array.from({ length: 128 }, (_, index) => 128 + index));
export const LATIN1: Charset = singleByte('ISO-8859-1', HIGH_BYTES.toString('latin1'));
export const ASCII: Charset = singleByte('ASCII', '');

/** Keyed by names without case or punctuation. */
const charsets = new Map<string, Charset>([
  ['utf8', UTF8],
  ['iso88591', LATIN1],
  ['latin1', LATIN1],
  ['ascii', ASCII],
  ['usascii', ASCII],
  ['7bit', { ...ASCII, name: '7bit' }],
  ['8bit', { ...LATIN1, name: '8bit' }],
  ['binary', { ...LATIN1, name: '8bit' }],
]);

const SPELLINGS: readonly [key: RegExp, name: string][] = [
  [/^(?:windows|cp|win)(125\d)$/, 'Windows-$1'],
  [/^iso8859(\d+)$/, 'ISO-8859-$1'],
  [/^koi8([ru])$/, 'KOI8-$1'],
  [/^(?:sjis|shiftjis)$/, 'SJIS'],
  [/^euc(jp|kr|cn)$/, 'EUC-$1'],
  [/^gb2312$/, 'EUC-CN'],
  [/^gbk$/, 'CP936'],
  [/^big5$/, 'BIG-5'],
  [/^utf(7)$/, 'UTF-$1'],
];
const LITE_LABELS: Readonly<Record<string, string>> = {
  sjiswin: 'cp932',
  eucjpwin: 'eucjp',
  uhc: 'cp949',
  utf7imap: 'utf-7-imap',
};

function load(key: string, given: string): Charset | undefined {
  const unicode = /^(utf|ucs)(16|32|2|4)([bl]e)?$/.exec(key);
  if (unicode)
    return wide(`${unicode[1]}-${unicode[2]}${unicode[3] ?? ''}`.toUpperCase(), /^(?:16|2)$/.test(unicode[2]) ? 2 : 4);
  if (key === 'jis' || key === 'iso2022jp') return jis(key === 'jis' ? 'JIS' : 'ISO-2022-JP', findCharset('EUC-JP')!);
  const label = Object.hasOwn(LITE_LABELS, key) ? LITE_LABELS[key] : key;
  if (/^(?:hex|base64|constructor)$/.test(key) || !iconvLite().encodingExists(label)) return undefined;
  const spelling = SPELLINGS.find(([pattern]) => pattern.test(key));
  const name = (spelling ? key.replace(...spelling) : given)
    .toUpperCase()
    .replace('WINDOWS', 'Windows')
    .replace('-WIN', '-win');
  const isSingleByte = !/^(?:utf|euc|gb|big|s(?:hift)?jis|(?:cp|ms|windows)9\d\d|uhc|ks)/.test(key);
  return isSingleByte ? singleByte(name, iconvLite().decode(HIGH_BYTES, label)) : multiByte(name, label);
}

export function findCharset(name: string): Charset | undefined {
  if (name === 'UTF-8') return UTF8;
  const key = name.toLowerCase().replace(/[^a-z\d]/g, '');
  const found = charsets.get(key) ?? (key ? load(key, name) : undefined);
  if (found) charsets.set(key, found);
  return found;
}

/** Encodes `text`, asking `substitute` about each invalid byte and each character that the charset lacks. */
export function encodeWith(
  charset: Charset,
  text: string,
  substitute: (character: string, invalid: boolean) => string,
): string {
  if (isAscii(text) || (charset === UTF8 && text.isWellFormed())) return charset.encode(text);
  return charset.encode(
    text.replace(/[^\0-\x7f]/gu, (character) => {
      const invalid = INVALID_BYTE.test(character);
      return invalid || !charset.has(character) ? substitute(character, invalid) : character;
    }),
  );
}

/** The encoding that text is in when none is named: the `default_charset` setting, from PHP 5.6 on. */
export function defaultCharset(): Charset {
  if (!phpAtLeast(5, 6)) return phpAtLeast(5, 4) ? UTF8 : LATIN1;
  return findCharset(iniValue('default_charset') ?? '') ?? UTF8;
}
