import {
  PhpArray,
  ValueError,
  bool,
  fromBinary,
  fromByte,
  notText,
  raise,
  str,
  toInt,
  wrongValue,
  type Mixed,
  type Value,
} from '../../../core.js';
import { mt_rand } from '../../data/math/random.js';
import { bytesOf, notNumber, onText, outOfRange, refuse } from '../arguments.js';
import { byteMask } from './trim.js';

export function nl2br(string: Value, use_xhtml: Value = true): string {
  return onText('nl2br', string, (text) => text.replace(/\r\n?|\n\r?/g, bool(use_xhtml) ? '<br />$&' : '<br>$&'));
}

/** With a break of one byte and no cutting, spaces are overwritten where they stand. */
function wrapInPlace(bytes: string, width: number, mark: string): string {
  const result = bytes.split('');
  let [start, space] = [0, 0];
  for (let at = 0; at < bytes.length; at++) {
    if (bytes[at] === mark) start = space = at + 1;
    else if (bytes[at] === ' ') {
      if (at - start >= width) [result[at], start] = [mark, at + 1];
      space = at;
    } else if (at - start >= width && start !== space) [result[space], start] = [mark, space + 1];
  }
  return result.join('');
}

function wrap(bytes: string, width: number, mark: string, cut: boolean): string {
  let [result, start, space] = ['', 0, 0];
  const endLine = (end: number, next: number): void => {
    result += bytes.slice(start, end) + mark;
    start = space = next;
  };
  for (let at = 0; at < bytes.length; at++) {
    const full = at - start >= width;
    if (at + mark.length < bytes.length && bytes.startsWith(mark, at)) {
      endLine(at, at + mark.length);
      at += mark.length - 1;
    } else if (bytes[at] === ' ') {
      if (full) endLine(at, at + 1);
      space = at;
    } else if (full && start < space) endLine(space, space + 1);
    else if (full && cut) endLine(at, at);
  }
  return result + bytes.slice(start);
}

export function wordwrap(
  string: Value,
  width: Value = 75,
  $break: Value = '\n',
  cut_long_words: Value = false,
): string {
  if (notText(string) || notNumber(width)) return refuse('wordwrap', 'si', { string, width });
  const [bytes, most, mark, cut] = [bytesOf(string), toInt(width), bytesOf($break), bool(cut_long_words)];
  if (!bytes) return '';
  if (!mark) return outOfRange('wordwrap', 3, 'break', 'cannot be empty', 'Break string cannot be empty');
  if (cut && !most) {
    return outOfRange(
      'wordwrap',
      4,
      'cut_long_words',
      'cannot be true when argument #2 ($width) is 0',
      "Can't force cut when width is zero",
    );
  }
  return fromBinary(mark.length === 1 && !cut ? wrapInPlace(bytes, most, mark) : wrap(bytes, most, mark, cut));
}

export function str_word_count(string: Value, format: Value = 0, characters: Value = null): Mixed {
  if (notText(string)) return refuse('str_word_count', 's', { string });
  const [bytes, shape, extra] = [bytesOf(string), toInt(format), byteMask(bytesOf(characters))];
  if (shape < 0 || shape > 2) return wrongValue('str_word_count', 2, 'format', 'must be a valid format value');
  const usual = byteMask("a..zA..Z'-");
  const inWord = (at: number): number => usual[bytes.charCodeAt(at)] | extra[bytes.charCodeAt(at)];
  const end = bytes.endsWith('-') && !extra[45] ? bytes.length - 1 : bytes.length;
  const words = new PhpArray();
  for (let at = /^['-]/.test(bytes) && !extra[bytes.charCodeAt(0)] ? 1 : 0; at < end; at++) {
    const start = at;
    while (at < end && inWord(at)) at++;
    if (at > start) words.set(shape === 2 ? start : words.size, fromBinary(bytes.slice(start, at)));
  }
  return shape ? words : words.size;
}

export function count_chars(string: Value, mode: Value = 0): Mixed {
  const shape = toInt(mode);
  if (shape < 0 || shape > 4)
    return outOfRange('count_chars', 2, 'mode', 'must be between 1 and 4 (inclusive)', 'Unknown mode');
  const counts = new Uint32Array(256);
  for (const byte of bytesOf(string)) counts[byte.charCodeAt(0)]++;
  const chosen = [...counts.entries()].filter(([, count]) => !shape || count > 0 === (shape % 2 === 1));
  return shape < 3 ? PhpArray.fromEntries(chosen) : chosen.map(([byte]) => fromByte(byte)).join('');
}

export function str_shuffle(string: Value): string {
  const bytes = bytesOf(string).split('');
  for (let last = bytes.length - 1; last > 0; last--) {
    const other = mt_rand(0, last);
    [bytes[last], bytes[other]] = [bytes[other], bytes[last]];
  }
  return fromBinary(bytes.join(''));
}

function alphanumeric(name: string, string: Value): string {
  if (str(string) === '') wrongValue(name, 1, 'string', 'cannot be empty');
  if (/[^a-z\d]/i.test(str(string)))
    wrongValue(name, 1, 'string', 'must be composed only of alphanumeric ASCII characters');
  return str(string);
}

/** Moves the last character by `step`, carrying leftwards; the flag says that the carry left the string. */
function counted(text: string, step: number, from: string, to: string): [result: string, carried: boolean] {
  const characters = [...text];
  for (let at = text.length - 1; at >= 0; at--) {
    const wraps = from.indexOf(text[at]);
    characters[at] = to[wraps] ?? String.fromCharCode(text.charCodeAt(at) + step);
    if (wraps < 0) return [characters.join(''), false];
  }
  return [characters.join(''), true];
}

/** @since 8.3 */
export function str_increment(string: Value): string {
  const [result, carried] = counted(alphanumeric('str_increment', string), 1, 'zZ9', 'aA0');
  return carried ? result[0].replace('0', '1') + result : result;
}

/** @since 8.3 */
export function str_decrement(string: Value): string {
  const text = alphanumeric('str_decrement', string);
  if (/^0|^a$/i.test(text))
    raise(ValueError, `str_decrement(): Argument #1 ($string) "${text}" is out of decrement range`);
  const [result, carried] = counted(text, -1, 'aA0', 'zZ9');
  return carried || /^0./.test(result) ? result.slice(1) : result;
}
