// Offsets in characters. Only a character beyond U+FFFF makes them differ from JavaScript's.
import { rememberingLast } from '../../../core.js';
import { span } from '../arguments.js';

const ASTRAL = /[\ud800-\udbff]/;

/** `undefined` where each is one of JavaScript's. */
const wideCharacters = rememberingLast((text) => (ASTRAL.test(text) ? [...text] : undefined));

export function characterCount(text: string): number {
  return (wideCharacters(text) ?? text).length;
}

/** `substr`, in characters. */
export function characterSlice(text: string, offset: number, length: number): string {
  const characters = wideCharacters(text);
  if (!characters) return text.slice(...span(text.length, offset, length));
  return characters.slice(...span(characters.length, offset, length)).join('');
}

/** `strpos` or `strrpos`, in characters, for an offset that is in range. */
export function characterIndex(text: string, needle: string, offset: number, last: boolean): number | false {
  const from = characterSlice(text, 0, offset).length;
  const found = last ? text.lastIndexOf(needle, offset < 0 ? from : Infinity) : text.indexOf(needle, from);
  return found >= (offset < 0 ? 0 : from) && characterCount(text.slice(0, found));
}
