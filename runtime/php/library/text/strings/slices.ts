import {
  PhpArray,
  asArray,
  byteLength,
  canonical,
  fromBinary,
  fromByte,
  int,
  isArray,
  notText,
  phpAtLeast,
  str,
  toBinary,
  toInt,
  wrongType,
  type Mixed,
  type Value,
} from '../../../core.js';
import { REST, bytesOf, lengthOf, notNumber, onBytes, outOfRange, refuse, span } from '../arguments.js';

export const STR_PAD_LEFT: number = 0;
export const STR_PAD_RIGHT: number = 1;
export const STR_PAD_BOTH: number = 2;

export function strlen(string: Value): number {
  return notText(string) ? refuse('strlen', 's', { string }) : byteLength(str(string));
}

export function chr(codepoint: Value): string {
  if (notNumber(codepoint) && phpAtLeast(8)) return refuse('chr', 'i', { codepoint });
  const whole = int(codepoint);
  return fromByte(typeof whole === 'bigint' ? Number(BigInt.asUintN(8, whole)) : whole & 255);
}

export function ord(character: Value): number {
  if (notText(character)) return refuse('ord', 's', { character });
  const text = str(character);
  const unit = text.charCodeAt(0) || 0;
  if (unit < 0x80) return unit;
  if (unit >= 0xdc80 && unit <= 0xdcff) return unit & 255;
  const point = text.codePointAt(0)!;
  return point < 0x800 ? 0xc0 | (point >> 6) : point < 0x10000 ? 0xe0 | (point >> 12) : 0xf0 | (point >> 18);
}

export function substr(string: Value, offset: Value, length: Value = REST): string | false {
  if (notText(string) || notNumber(offset) || notNumber(length))
    return refuse('substr', 'sin', { string, offset, length });
  const text = str(string);
  const bytes = toBinary(text);
  const from = toInt(offset);
  const count = lengthOf(length);
  const [start, end] = span(bytes.length, from, count);
  if (start === end && !phpAtLeast(8)) {
    const size = bytes.length;
    if (from > size || count < -size || (start === size && !phpAtLeast(7))) return false;
    if (count < 0 && count + size - (from < -size ? 0 : from) < 0) return false;
  }
  return bytes.length === text.length ? text.slice(start, end) : fromBinary(bytes.slice(start, end));
}

export function substr_replace(string: Value, replace: Value, offset: Value, length: Value = REST): Mixed {
  const splice = (subject: Value, position: number): string => {
    const nth = (value: Value, missing: Value): Value =>
      isArray(value) ? (asArray(value).values()[position] ?? missing) : value;
    const bytes = bytesOf(subject);
    const [start, end] = span(bytes.length, toInt(nth(offset, 0)), lengthOf(nth(length, REST)));
    return fromBinary(bytes.slice(0, start) + bytesOf(nth(replace, '')) + bytes.slice(end));
  };
  if (!isArray(string)) return splice(string, 0);
  return PhpArray.fromEntries(
    asArray(string)
      .entries()
      .map(([key, item], position) => [key, splice(item, position)]),
  );
}

export function str_repeat(string: Value, times: Value): string {
  if (notText(string) || notNumber(times)) return refuse('str_repeat', 'si', { string, times });
  if (toInt(times) >= 0) return str(string).repeat(toInt(times));
  const old = 'Second argument has to be greater than or equal to 0';
  return outOfRange('str_repeat', 2, 'times', 'must be greater than or equal to 0', old, null);
}

/** Pads on the side that `type` names; `fill` makes so many units of padding. */
export function padded(text: string, missing: number, type: number, fill: (count: number) => string): string {
  const left = type === STR_PAD_LEFT ? missing : type === STR_PAD_BOTH ? Math.floor(missing / 2) : 0;
  return fill(left) + text + fill(missing - left);
}

export function str_pad(string: Value, length: Value, pad_string: Value = ' ', pad_type: Value = 1): string {
  if (notText(string) || notNumber(length) || notText(pad_string) || notNumber(pad_type)) {
    return refuse('str_pad', 'sisi', { string, length, pad_string, pad_type });
  }
  const text = str(string);
  const missing = toInt(length) - byteLength(text);
  if (missing <= 0) return text;
  const [pad, type] = [bytesOf(pad_string), toInt(pad_type)];
  if (!pad)
    return outOfRange('str_pad', 3, 'pad_string', 'must be a non-empty string', 'Padding string cannot be empty', null);
  if (type < 0 || type > 2) {
    const types = 'STR_PAD_LEFT, STR_PAD_RIGHT, or STR_PAD_BOTH';
    return outOfRange('str_pad', 4, 'pad_type', `must be ${types}`, `Padding type has to be ${types}`, null);
  }
  return padded(text, missing, type, (count) => fromBinary(''.padEnd(count, pad)));
}

export function strrev(string: Value): string {
  return onBytes('strrev', string, (bytes) => bytes.split('').toReversed().join(''));
}

export function chunks(text: string, size: number): string[] {
  const parts: string[] = [];
  for (let at = 0; at < text.length; at += size) parts.push(text.slice(at, at + size));
  return parts;
}

export function str_split(string: Value, length: Value = 1): PhpArray {
  if (notText(string) || notNumber(length)) return refuse('str_split', 'si', { string, length });
  if (toInt(length) < 1) {
    return outOfRange(
      'str_split',
      2,
      'length',
      'must be greater than 0',
      'The length of each segment must be greater than zero',
    );
  }
  const parts = chunks(bytesOf(string), toInt(length)).map(fromBinary);
  return PhpArray.list(parts.length || phpAtLeast(8, 2) ? parts : ['']);
}

export function chunk_split(string: Value, length: Value = 76, separator: Value = '\r\n'): string {
  if (notText(string) || notNumber(length)) return refuse('chunk_split', 'si', { string, length });
  if (toInt(length) < 1) {
    return outOfRange('chunk_split', 2, 'length', 'must be greater than 0', 'Chunk length should be greater than zero');
  }
  const end = bytesOf(separator);
  return fromBinary(chunks(bytesOf(string), toInt(length)).join(end) + end);
}

/** Whether looking for `needle` among the characters of `text` finds what looking among its bytes would. */
export function textSearchable(text: string, needle: string): boolean {
  return needle.isWellFormed() && text.isWellFormed();
}

export function explode(separator: Value, string: Value, limit: Value = REST): PhpArray {
  if (notText(separator) || notText(string) || notNumber(limit))
    return refuse('explode', 'ssi', { separator, string, limit });
  const [glue, text, most] = [str(separator), str(string), toInt(limit) || 1];
  if (glue === '') return outOfRange('explode', 1, 'separator', 'cannot be empty', 'Empty delimiter');
  const parts = textSearchable(text, glue) ? text.split(glue) : toBinary(text).split(toBinary(glue)).map(fromBinary);
  if (most < 0) return PhpArray.list(parts.slice(0, most));
  if (parts.length > most) parts.push(canonical(parts.splice(most - 1).join(glue)));
  return PhpArray.list(parts);
}

export function implode(separator: Value, array: Value = null): string {
  const swapped = isArray(separator) && (array == null || !phpAtLeast(8));
  const pieces = swapped ? separator : array;
  const glue = swapped ? array : separator;
  if (phpAtLeast(8) && array != null && !isArray(array)) return wrongType('implode', 2, 'array', '?array', array);
  if (phpAtLeast(8) && notText(glue)) return wrongType('implode', 1, 'separator', 'string', glue);
  if (!isArray(pieces)) {
    if (!phpAtLeast(8)) return outOfRange('implode', 2, 'array', '', 'Invalid arguments passed', null);
    return wrongType('implode', 1, 'array', 'array', '');
  }
  return canonical(asArray(pieces).values().map(str).join(str(glue)));
}

export function join(separator: Value, array: Value = null): string {
  return implode(separator, array);
}
