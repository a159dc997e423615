import { fromBinary, isAscii, notText, str, toBinary, type Value } from '../../../core.js';
import { refuse } from '../arguments.js';

const BLANKS = ' \n\r\t\v\0';
const masks = new Map<string, Uint8Array>();

/** Which bytes a list such as `a..z_` names. */
export function byteMask(list: string): Uint8Array {
  let mask = masks.get(list);
  if (mask) return mask;
  mask = new Uint8Array(256);
  for (let at = 0; at < list.length; at++) {
    const byte = list.charCodeAt(at);
    if (list.startsWith('..', at + 1) && list.charCodeAt(at + 3) >= byte) {
      mask.fill(1, byte, list.charCodeAt((at += 3)) + 1);
    } else if (!list.startsWith('..', at)) mask[byte] = 1;
  }
  if (masks.size < 512 && list.length < 256) masks.set(list, mask);
  return mask;
}

const BLANK_MASK = byteMask(BLANKS);

function strip(name: string, string: Value, characters: Value, left: boolean, right: boolean): string {
  if (notText(string) || notText(characters)) return refuse(name, 'ss', { string, characters });
  const list = str(characters);
  const bytewise = list !== BLANKS && !isAscii(list);
  const mask = list === BLANKS ? BLANK_MASK : byteMask(bytewise ? toBinary(list) : list);
  const text = bytewise ? toBinary(str(string)) : str(string);
  let start = 0;
  let end = text.length;
  if (left) while (start < end && mask[text.charCodeAt(start)]) start++;
  if (right) while (end > start && mask[text.charCodeAt(end - 1)]) end--;
  return bytewise ? fromBinary(text.slice(start, end)) : text.slice(start, end);
}

export function trim(string: Value, characters: Value = BLANKS): string {
  return strip('trim', string, characters, true, true);
}

export function ltrim(string: Value, characters: Value = BLANKS): string {
  return strip('ltrim', string, characters, true, false);
}

export function rtrim(string: Value, characters: Value = BLANKS): string {
  return strip('rtrim', string, characters, false, true);
}

export function chop(string: Value, characters: Value = BLANKS): string {
  return strip('chop', string, characters, false, true);
}
