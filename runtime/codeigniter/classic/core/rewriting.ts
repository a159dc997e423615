import { PhpArray, ref, str } from '../../../php/core.js';
import { PREG_SET_ORDER, preg_match_all, preg_replace, preg_replace_callback } from '../../../php/library/index.js';

/** Replaces each match of a PCRE pattern. Text that PCRE gives up on becomes empty, as it does in PHP. */
export function rewrite(text: string, pattern: string, replacement: string | ((match: PhpArray) => string)): string {
  return str(
    typeof replacement === 'string'
      ? preg_replace(pattern, replacement, text)
      : preg_replace_callback(pattern, replacement, text),
  );
}

export function escapeAngles(text: string): string {
  return text.replaceAll('>', '&gt;').replaceAll('<', '&lt;');
}

/** A word with any white space between its letters. */
export function spacedOut(word: string): string {
  return [...word].join(String.raw`\s*`);
}

export function escapePhpTags(text: string): string {
  return text.replaceAll('<?', '&lt;?').replaceAll('?>', '?&gt;');
}

/** Each match of a PCRE pattern, with its groups. */
export function matchSets(text: string, pattern: string): PhpArray[] {
  const found = ref(new PhpArray());
  preg_match_all(pattern, text, found, PREG_SET_ORDER);
  return found.value.values();
}

export function allMatches(text: string, pattern: string): string[] {
  return matchSets(text, pattern).map((match) => match.get(0));
}
