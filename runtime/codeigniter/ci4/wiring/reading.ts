// The app's arrays and text, read as plain JavaScript.
import { PhpArray, asArray, isArray, str, toArray, type Key, type Mixed, type Value } from '../../../php/core.js';

/** The values of `(array) $value`. */
export function listOf(value: Value): readonly Mixed[] {
  if (value == null) return [];
  if (Array.isArray(value)) return value;
  return isArray(value) ? asArray(value).values() : [value];
}

/** The entries of `(array) $value`. */
export function pairsOf(value: Value): [Key, Mixed][] {
  return (value instanceof PhpArray ? value : toArray(value)).entries();
}

export function textOrNull(value: Value): string | null {
  return value == null ? null : str(value);
}

export function stripStart(subject: string, characters: string): string {
  let start = 0;
  while (start < subject.length && characters.includes(subject[start])) start++;
  return subject.slice(start);
}

export function stripEnd(subject: string, characters: string): string {
  let end = subject.length;
  while (end > 0 && characters.includes(subject[end - 1])) end--;
  return subject.slice(0, end);
}

export function strip(subject: string, characters: string): string {
  return stripEnd(stripStart(subject, characters), characters);
}

/** The text before and after the first `separator`; the second is absent if there is none. */
export function splitOnce(subject: string, separator: string): [string, string?] {
  const at = subject.indexOf(separator);
  return at < 0 ? [subject] : [subject.slice(0, at), subject.slice(at + separator.length)];
}

/** `array_merge` of two arrays. */
export function merged(first: Value, second: Value): PhpArray {
  const result = new PhpArray();
  for (const part of [first, second]) {
    for (const [key, value] of pairsOf(part)) {
      if (typeof key === 'number') result.push(value);
      else result.set(key, value);
    }
  }
  return result;
}
