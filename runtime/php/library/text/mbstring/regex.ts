// Oniguruma's Ruby syntax is close enough to PCRE's to run on the same engine.
import {
  PhpArray,
  applyFunction,
  after,
  str,
  toFunction,
  toInt,
  type Callable,
  type Eventual,
  type Mixed,
  type Ref,
  type Value,
} from '../../../core.js';
import { preg_split } from '../pcre/match.js';
import { patternFor } from '../pcre/pattern.js';
import { numbered, rewrite, type Rule } from '../pcre/rewrite.js';
import { Search } from '../pcre/search.js';
import { settings } from './state.js';

/** By default (`pr`) a dot matches a newline, and `^` and `$` only the ends. `\h` is a hexadecimal digit. */
function toPcre(pattern: Value, options: Value, extra: string = ''): string {
  const letters = str(options ?? 'pr');
  const modifiers =
    (letters.match(/[ix]/g)?.join('') ?? '') + (/[mp]/.test(letters) ? 's' : '') + (/[sp]/.test(letters) ? '' : 'm');
  const source = str(pattern).replace(/\\(?:u([\da-f]{4})|[^])/gi, (escape, hex?: string) =>
    hex ? `\\x{${hex}}` : escape === '\\h' ? '[\\da-fA-F]' : escape,
  );
  return `\x01${source}\x01${modifiers}${extra}${settings().regex.name === 'UTF-8' ? 'u' : ''}`;
}

function match(name: string, pattern: string, string: Value, matches?: Ref): boolean {
  const regex = patternFor(name, pattern);
  const search = regex && new Search(regex, str(string));
  const found = search?.next();
  if (!matches) return found !== undefined;
  const texts = Array.from(found?.texts ?? [], (text) => (text ? search!.decode(text) : false));
  matches.value = PhpArray.list(texts);
  for (const [index, text] of texts.entries()) if (regex!.names[index]) matches.value.set(regex!.names[index], text);
  return found !== undefined;
}

/** @differs The pattern is read as PCRE, not as Oniguruma. */
export function mb_ereg(pattern: Value, string: Value, matches?: Ref): boolean {
  return match('mb_ereg', toPcre(pattern, null), string, matches);
}

/** @differs The pattern is read as PCRE, not as Oniguruma. */
export function mb_eregi(pattern: Value, string: Value, matches?: Ref): boolean {
  return match('mb_eregi', toPcre(pattern, null, 'i'), string, matches);
}

/** @differs The pattern is read as PCRE, not as Oniguruma. */
export function mb_ereg_match(pattern: Value, string: Value, options: Value = null): boolean {
  return match('mb_ereg_match', toPcre(pattern, options, 'A'), string);
}

/** @differs The pattern is read as PCRE, not as Oniguruma. */
export function mb_ereg_replace(pattern: Value, replacement: Value, string: Value, options: Value = null): Mixed {
  return rewrite([{ pattern: toPcre(pattern, options), replace: numbered(str(replacement)) }], str(string), {
    name: 'mb_ereg_replace',
    limit: -1,
  });
}

/** @differs The pattern is read as PCRE, not as Oniguruma. */
export function mb_eregi_replace(pattern: Value, replacement: Value, string: Value, options: Value = null): Mixed {
  return mb_ereg_replace(pattern, replacement, string, `${str(options ?? 'pr')}i`);
}

export function mb_ereg_replace_callback(
  pattern: Value,
  callback: Callable,
  string: Value,
  options: Value = null,
): Eventual<Mixed> {
  const replace: Rule['replace'] = ({ texts }, search) =>
    after(
      applyFunction(toFunction(callback), undefined, [
        PhpArray.list(Array.from(texts, (text) => search.decode(text ?? ''))),
      ]),
      str,
    );
  return rewrite([{ pattern: toPcre(pattern, options), replace }], str(string), {
    name: 'mb_ereg_replace_callback',
    limit: -1,
  });
}

/** @differs The pattern is read as PCRE, not as Oniguruma. */
export function mb_split(pattern: Value, string: Value, limit: Value = -1): PhpArray | false {
  // An empty match does not split.
  return str(pattern)
    ? preg_split(toPcre(pattern, null), string, toInt(limit) < 0 ? -1 : toInt(limit) || 1)
    : PhpArray.list([str(string)]);
}
