import { str, type PhpArray } from '../../../../php/core.js';
import { preg_replace, preg_replace_callback } from '../../../../php/library/index.js';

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
