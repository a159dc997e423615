// Offsets in characters. Only a character beyond U+FFFF makes them differ from JavaScript's.
import { span } from '../arguments.js';

const ASTRAL = /[\ud800-\udbff]/;

export function characterCount(text: string): number {
  return ASTRAL.test(text) ? [...text].length : text.length;
}

/** `substr`, in characters. */
export function characterSlice(text: string, offset: number, length: number): string {
  if (!ASTRAL.test(text)) return text.slice(...span(text.length, offset, length));
  const characters = [...text];
  return characters.slice(...span(characters.length, offset, length)).join('');
}

/** `strpos` or `strrpos`, in characters, for an offset that is in range. */
export function characterIndex(text: string, needle: string, offset: number, last: boolean): number | false {
  const from = characterSlice(text, 0, offset).length;
  const found = last ? text.lastIndexOf(needle, offset < 0 ? from : Infinity) : text.indexOf(needle, from);
  return found >= (offset < 0 ? 0 : from) && characterCount(text.slice(0, found));
}
