// SQL is put together by PHP's rules for text: only ASCII is white space, and only `\n` ends a line.
import { PhpArray, asArray, isArray, str, type Value } from '../../php/core.js';

const SPACE = ' \\t-\\r';

/** A pattern in which `\s` and `\S` mean what they do in PCRE. Use neither inside brackets. */
export function pattern(source: string, flags: string = 'i'): RegExp {
  return new RegExp(source.replaceAll('\\s', `[${SPACE}]`).replaceAll('\\S', `[^${SPACE}]`), flags);
}

function isBlank(code: number): boolean {
  return code === 32 || code === 0 || (code >= 9 && code <= 13 && code !== 12);
}

/** PHP's `trim`. */
export function trimmed(value: Value): string {
  const text = str(value);
  let [start, end] = [0, text.length];
  while (start < end && isBlank(text.charCodeAt(start))) start++;
  while (end > start && isBlank(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

/** `implode` */
export function joined(list: PhpArray | readonly Value[], glue: string = ', '): string {
  return (list instanceof PhpArray ? list.values() : list).map(str).join(glue);
}

/** An array's values, or anything else as the only one. */
export function listOf(value: Value): Value[] {
  return isArray(value) ? asArray(value).values() : [value];
}

/** The names of an array, or of text with commas, without the blank ones. */
export function namesIn(value: Value, splitText: boolean = true): string[] {
  const names = splitText && typeof value === 'string' ? value.split(',') : listOf(value);
  return names.map(trimmed).filter((name) => name !== '');
}

/** The builders take `(key, value)` or one array of pairs. */
export function pairsOf(key: Value, value: Value): [string, Value][] {
  if (!isArray(key)) return [[str(key), value ?? null]];
  return asArray(key)
    .entries()
    .map(([name, item]) => [`${name}`, item]);
}

/** Applies `change` to a value, or to each value of an array at any depth, keeping the keys. */
export function mapDeep(value: Value, change: (item: Value) => Value): Value {
  if (!isArray(value)) return change(value);
  return PhpArray.fromEntries(
    asArray(value)
      .entries()
      .map(([key, item]) => [key, mapDeep(item, change)]),
  );
}

/** Puts `escape` before each wildcard of a LIKE pattern, and before itself. */
export function escapeWildcards(text: string, escape: string): string {
  return text.replaceAll(escape, () => escape + escape).replace(/[%_]/g, (wildcard: string) => escape + wildcard);
}

export function likePattern(match: string, side: string): string {
  return `${side === 'none' || side === 'after' ? '' : '%'}${match}${side === 'none' || side === 'before' ? '' : '%'}`;
}

export function chunks<T>(items: readonly T[], size: number): T[][] {
  const step = size > 0 ? size : items.length;
  return Array.from({ length: Math.ceil(items.length / step) }, (_none, at) => items.slice(at * step, (at + 1) * step));
}
