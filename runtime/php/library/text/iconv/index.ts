import {
  arr,
  notText,
  notice,
  perRequest,
  phpAtLeast,
  str,
  toArray,
  toInt,
  type Mixed,
  type Value,
} from '../../../core.js';
import { REST, failure, outOfRange, refuse } from '../arguments.js';
import { characterCount, characterIndex, characterSlice } from '../charsets/characters.js';
import { defaultCharset, encodeWith, findCharset, wide, type Charset } from '../charsets/charset.js';
import { asciiSpelling } from '../charsets/latin-ascii.js';
import { decodeWords, encodeWords } from '../charsets/mime-words.js';
import { rtrim } from '../strings/trim.js';

export const ICONV_IMPL: string = 'glibc';
export const ICONV_VERSION: string = '2.36';
export const ICONV_MIME_DECODE_STRICT: number = 1;
export const ICONV_MIME_DECODE_CONTINUE_ON_ERROR: number = 2;

const encodings = perRequest(() => {
  const { name } = defaultCharset();
  return arr({ input_encoding: name, output_encoding: name, internal_encoding: name });
});
const internal = (encoding: Value): string => str(encoding ?? encodings().get('internal_encoding'));

/** The C library writes UTF-16 and UTF-32 in the machine's byte order, after a mark. */
function charsetOf(name: string): Charset | undefined {
  const charset = findCharset(name.split('//')[0] || 'UTF-8');
  if (!charset || !/^(?:UTF-16|UTF-32|UCS-2)$/.test(charset.name)) return charset;
  const little = wide(charset.name, charset.name === 'UTF-32' ? 4 : 2, 'LE');
  return charset.name === 'UCS-2' ? little : { ...little, encode: (text) => little.encode(text && `\ufeff${text}`) };
}

function convert(name: string, from: string, to: string, string: string): string | false {
  const [source, target] = [charsetOf(from), charsetOf(to)];
  if (!source || !target) {
    if (phpAtLeast(8)) return failure(name, `Wrong encoding, conversion from "${from}" to "${to}" is not allowed`);
    notice(`${name}(): Wrong charset, conversion from \`${from}' to \`${to}' is not allowed`);
    return false;
  }
  const text = source.decode(string);
  const cutOff =
    /(?:[\udcc2-\udcf4]|[\udce0-\udcf4][\udc80-\udcbf]|[\udcf0-\udcf4][\udc80-\udcbf]{2})$/u.exec(text.slice(-3))?.[0]
      .length ?? 0;
  const incomplete = source.name === 'UTF-8' ? cutOff : 0;
  let illegal = false;
  const result = encodeWith(target, text.slice(0, text.length - incomplete), (character, invalid) => {
    if (!invalid && /\/\/TRANSLIT/i.test(to)) return asciiSpelling(character) ?? '?';
    illegal ||= !/\/\/IGNORE/i.test(to);
    return '';
  });
  if (!illegal && !incomplete) return result;
  notice(`${name}(): Detected an ${illegal ? 'illegal' : 'incomplete multibyte'} character in input string`);
  return false;
}

export function iconv(from_encoding: Value, to_encoding: Value, string: Value): string | false {
  if (notText(string)) return refuse('iconv', 'sss', { from_encoding, to_encoding, string });
  return convert('iconv', str(from_encoding), str(to_encoding), str(string));
}

const textOf = (name: string, string: Value, encoding: Value): string | false =>
  convert(name, internal(encoding), 'UTF-8', str(string));

export function iconv_strlen(string: Value, encoding: Value = null): number | false {
  const text = textOf('iconv_strlen', string, encoding);
  return text !== false && characterCount(text);
}

export function iconv_substr(
  string: Value,
  offset: Value,
  length: Value = null,
  encoding: Value = null,
): string | false {
  const text = textOf('iconv_substr', string, encoding);
  if (text === false) return false;
  const [size, from, count] = [characterCount(text), toInt(offset), toInt(length)];
  if (!phpAtLeast(8) && (Math.abs(from) > size || (count < 0 && (from < 0 ? -from : size - from) + count < 0)))
    return false;
  return charsetOf(internal(encoding))!.encode(characterSlice(text, toInt(offset), toInt(length ?? REST)));
}

function locate(name: string, haystack: Value, needle: Value, offset: number, encoding: Value): number | false {
  const [text, sought] = [textOf(name, haystack, encoding), textOf(name, needle, encoding)];
  if (text === false) return false;
  if (offset >= 0 && (!sought || (offset > characterCount(text) && !phpAtLeast(8)))) return false;
  if (Math.abs(offset) > characterCount(text)) {
    return outOfRange(
      name,
      3,
      'offset',
      'must be contained in argument #1 ($haystack)',
      'Offset not contained in string.',
    );
  }
  return sought ? characterIndex(text, sought, offset, name === 'iconv_strrpos') : false;
}

export function iconv_strpos(
  haystack: Value,
  needle: Value,
  offset: Value = 0,
  encoding: Value = null,
): number | false {
  return locate('iconv_strpos', haystack, needle, toInt(offset), encoding);
}

export function iconv_strrpos(haystack: Value, needle: Value, encoding: Value = null): number | false {
  return locate('iconv_strrpos', haystack, needle, 0, encoding);
}

export function iconv_get_encoding(type: Value = 'all'): Mixed {
  return type === 'all' ? encodings().copy() : (encodings().get(str(type)) ?? false);
}

export function iconv_set_encoding(type: Value, encoding: Value): boolean {
  return encodings().has(str(type)) && Boolean(encodings().set(str(type), str(encoding)));
}

export function iconv_mime_encode(field_name: Value, field_value: Value, options: Value = null): string | false {
  const option = (key: string, usual: Value): string => str(toArray(options).get(key) ?? usual);
  const [charset, longest] = [option('output-charset', internal(null)), toInt(option('line-length', 76))];
  const text = textOf('iconv_mime_encode', field_value, option('input-charset', internal(null)));
  if (text === false || convert('iconv_mime_encode', 'UTF-8', charset, text) === false) return false;
  const scheme = /^q/i.test(option('scheme', 'B')) ? 'Q' : 'B';
  // Base64 words keep four bytes spare, for a charset that must shift back at the end.
  const fits = (column: number, length: number): boolean => column + length <= longest;
  const characters = Array.from(text, (character) => charsetOf(charset)!.encode(character));
  const words = encodeWords(characters, str(field_name).length + 2, {
    charset,
    scheme,
    unsafe: /[^!-~]|[=?_]/g,
    spare: scheme === 'B' ? 4 : 0,
    fits,
  });
  return `${str(field_name)}: ${words.join(`${option('line-break-chars', '\r\n')} `)}`;
}

export function iconv_mime_decode(string: Value, mode: Value = 0, encoding: Value = null): string | false {
  let failed = false;
  const text = decodeWords(rtrim(string, ' \t'), (word, charset) => {
    const converted = convert('iconv_mime_decode', charset, internal(encoding), word);
    failed ||= converted === false;
    return converted;
  });
  return failed && !(toInt(mode) & ICONV_MIME_DECODE_CONTINUE_ON_ERROR) ? false : text;
}
