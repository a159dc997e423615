import { randomBytes } from 'node:crypto';
import { raise, str, toArray, toInt, type Value } from '../../../../php/core.js';
import { mb_stripos, mb_strlen, mb_substr, preg_replace, rtrim, trim } from '../../../../php/library/index.js';
import { random_string as anyRandomString } from '../../../classic/helpers/string.js';
import {
  ellipsize as shortened,
  word_limiter as firstWords,
  word_wrap as wrapLines,
} from '../../../classic/helpers/text.js';
import { flags } from '../../../versions.js';
import { FrameworkInvalidArgumentException } from '../../exceptions/framework.js';
import { textArgument } from '../../wiring/arguments.js';
import { configOf } from '../../wiring/factories.js';

export {
  alternator,
  increment_string,
  quotes_to_entities,
  reduce_double_slashes,
  reduce_multiples,
  strip_quotes,
  strip_slashes,
} from '../../../classic/helpers/string.js';
export {
  ascii_to_entities,
  entities_to_ascii,
  highlight_code,
  highlight_phrase,
  word_censor,
} from '../../../classic/helpers/text.js';

/** About the first `limit` characters, ending with a whole word. */
export function character_limiter(string: Value, limit: Value = 500, endChar: Value = '&#8230;'): string {
  const [whole, most] = [textArgument(string), toInt(limit)];
  if (lengthOf(whole) < most) return whole;
  const squeezed = whole.replace(/[\t-\r ]+/g, ' ');
  if (lengthOf(squeezed) <= most) return squeezed;
  const words = trim(squeezed).split(' ');
  let length = 0;
  const last = words.findIndex((word) => (length += lengthOf(word) + 1) >= most);
  const kept = last < 0 ? `${words.join(' ')} ` : words.slice(0, last + 1).join(' ');
  return (flags().limiterCountsLastSpace ? length : lengthOf(kept)) === lengthOf(squeezed) ? kept : kept + str(endChar);
}

/** The first `limit` words. */
export function word_limiter(subject: Value, limit: Value = 100, endChar: Value = '&#8230;'): string {
  return firstWords(textArgument(subject), limit, endChar);
}

/** Text without tags, cut to a length. `position` says where, from 0 to 1. */
export function ellipsize(subject: Value, maxLength: Value, position: Value = 1, ellipsis: Value = '&hellip;'): string {
  return shortened(textArgument(subject), maxLength, position, ellipsis);
}

function lengthOf(words: string): number {
  return toInt(mb_strlen(words));
}

/** Wraps text at `charlim` characters. What stands between `{unwrap}` and `{/unwrap}` is left whole. */
export function word_wrap(subject: Value, charlim: Value = 76): string {
  return rtrim(wrapLines(textArgument(subject), charlim));
}

/** Replaces accented letters by the table in `Config\ForeignCharacters`. */
export function convert_accented_characters(subject: Value): string {
  const table = toArray(configOf('ForeignCharacters').characterList);
  return str(preg_replace(table.keys(), table.values(), textArgument(subject)));
}

/** Random text: `alnum`, `alpha`, `numeric`, `nozero` or `crypto`. */
export function random_string(type: Value = 'alnum', len: Value = 8): string {
  if (type === 'crypto') {
    if (toInt(len) % 2)
      raise(
        FrameworkInvalidArgumentException,
        'You must set an even number to the second parameter when you use `crypto`.',
      );
    return randomBytes(toInt(len) / 2).toString('hex');
  }
  if (['alnum', 'alpha', 'numeric', 'nozero'].includes(str(type))) return anyRandomString(type, len);
  if (flags().weakRandomStrings) return str(anyRandomString(type === 'md5' || type === 'sha1' ? type : 'basic'));
  return raise(
    FrameworkInvalidArgumentException,
    `Invalid type "${str(type)}". Accepted types: alpha, alnum, numeric, nozero, or crypto.`,
  );
}

/** The words within `radius` characters of a phrase. */
export function excerpt(subject: Value, phrase: Value = null, radius: Value = 100, ellipsis: Value = '...'): string {
  const at = toInt(phrase === null ? toInt(radius) / 2 : mb_stripos(subject, phrase));
  const within = (words: string[]): string[] => {
    let length = 0;
    return words.filter((word) => (length += lengthOf(word) + 1) < toInt(radius));
  };
  const before = within(mb_substr(textArgument(subject), 0, at).split(' ').reverse()).reverse();
  const following = within(mb_substr(subject, at + (phrase === null ? 1 : lengthOf(str(phrase)))).split(' '));
  const middle = `${['', ...before].join(' ')} ${str(phrase)} ${[...following, ''].join(' ')}`;
  return `${phrase === null ? '' : str(ellipsis)}${middle}${str(ellipsis)}`.replaceAll('  ', ' ');
}
