import { PhpArray, bool, canonical, phpAtLeast, str, toInt, type Value } from '../../../core.js';
import { REST, span } from '../arguments.js';
import { simpleFold } from '../mbstring/case.js';

let segmenter: Intl.Segmenter | undefined;

/** What a reader takes for single characters, or `undefined` if the string is not UTF-8. */
function graphemesOf(string: Value): string[] | undefined {
  const text = canonical(str(string));
  return text.isWellFormed()
    ? Array.from((segmenter ??= new Intl.Segmenter()).segment(text), ({ segment }) => segment)
    : undefined;
}

export function grapheme_strlen(string: Value): number | null {
  return graphemesOf(string)?.length ?? null;
}

export function grapheme_substr(string: Value, offset: Value, length: Value = null): string | false {
  const all = graphemesOf(string);
  if (!all || (Math.abs(toInt(offset)) > all.length && !phpAtLeast(8))) return false;
  return all.slice(...span(all.length, toInt(offset), toInt(length ?? REST))).join('');
}

/** @since 8.4 */
export function grapheme_str_split(string: Value, length: Value = 1): PhpArray | false {
  const [all, size] = [graphemesOf(string), Math.max(1, toInt(length))];
  if (!all) return false;
  return PhpArray.list(
    Array.from({ length: Math.ceil(all.length / size) }, (_, index) =>
      all.slice(index * size, (index + 1) * size).join(''),
    ),
  );
}

function locate(haystack: Value, needle: Value, offset: Value, fold: boolean, last: boolean): number | false {
  const [all, sought] = [haystack, needle].map((text) =>
    graphemesOf(fold ? simpleFold(str(text)) : text)?.map((each) => each.normalize()),
  );
  if (!all || !sought) return false;
  const [from] = span(all.length, toInt(offset), REST);
  const backwards = last && toInt(offset) < 0;
  const matches = (_: string, at: number): boolean =>
    (backwards ? at <= from : at >= from) && sought.every((each, index) => all[at + index] === each);
  const found = last ? [...all, ''].findLastIndex(matches) : [...all, ''].findIndex(matches);
  return found >= 0 && found;
}

export function grapheme_strpos(haystack: Value, needle: Value, offset: Value = 0): number | false {
  return locate(haystack, needle, offset, false, false);
}

export function grapheme_stripos(haystack: Value, needle: Value, offset: Value = 0): number | false {
  return locate(haystack, needle, offset, true, false);
}

export function grapheme_strrpos(haystack: Value, needle: Value, offset: Value = 0): number | false {
  return locate(haystack, needle, offset, false, true);
}

export function grapheme_strripos(haystack: Value, needle: Value, offset: Value = 0): number | false {
  return locate(haystack, needle, offset, true, true);
}

export function grapheme_strstr(haystack: Value, needle: Value, beforeNeedle: Value = false): string | false {
  const at = grapheme_strpos(haystack, needle);
  return at !== false && (bool(beforeNeedle) ? grapheme_substr(haystack, 0, at) : grapheme_substr(haystack, at));
}
