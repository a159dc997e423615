import { bool, findConstant, phpAtLeast, str, type Value } from '../../../php/core.js';
import { mb_strtolower, preg_quote, strtolower, trim, ucwords } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { rewrite } from '../core/rewriting.js';
import { pluralOf, reached, singularOf } from './inflections.js';

const FEW_UNCOUNTABLE = 'equipment information rice money species series fish meta'.split(' ');
const UNCOUNTABLE = `audio bison chassis compensation coreopsis data deer education emoji equipment fish furniture gold
  information knowledge love rain money moose nutrition offspring plankton pokemon police rice series sheep species swine
  traffic wheat`.split(/\s+/);

function isFixed(word: Value): boolean {
  // Before 3.1.10 the test was named `is_countable`, which PHP 7.3 took for one that is false of all text.
  const shadowed = flags().helperSet === '3.0' && phpAtLeast(7, 3);
  return reached('uncountable') && (shadowed || !word_is_countable(word));
}

const plain = (text: Value): string => strtolower(trim(text));

/** An English noun's singular. */
export function singular(word: Value): string {
  if (reached('rules')) return isFixed(word) ? str(word) : singularOf(str(word));
  return plain(word).replace(reached('ses') ? /ies$|(?<=s)es$|s$/ : /ies$|s$/, (ending) =>
    ending === 'ies' ? 'y' : '',
  );
}

/** An English noun's plural. */
export function plural(word: Value, force: Value = false): string {
  if (reached('rules')) return isFixed(word) ? str(word) : pluralOf(str(word));
  const noun = plain(word);
  if (noun.endsWith('s')) return bool(force) && reached('ses') ? `${noun}es` : noun;
  return (reached('vowels') ? /(?<![aeiou])y$/ : /y$/).test(noun) ? `${noun.slice(0, -1)}ies` : `${noun}s`;
}

/** `my_dog spot` → `myDogSpot` */
export function camelize(text: Value): string {
  const joined = (words: string): string =>
    ucwords(words.replace(/[\t-\r _]+/g, ' '))
      .replaceAll(' ', '')
      .slice(1);
  return reached('uncountable') ? strtolower(str(text).slice(0, 1)) + joined(str(text)) : joined(`x${plain(text)}`);
}

function lowered(text: Value): string {
  return reached('uncountable') && findConstant('MB_ENABLED') ? trim(mb_strtolower(text)) : plain(text);
}

/** `My dog` → `my_dog` */
export function underscore(text: Value): string {
  return lowered(text).replace(/[\t-\r ]+/g, '_');
}

/** `my_dog` → `My Dog` */
export function humanize(text: Value, separator: Value = '_'): string {
  return ucwords(rewrite(lowered(text), `/[${reached('uncountable') ? preg_quote(separator, '/') : '_'}]+/`, ' '));
}

/** Whether an English noun has a plural. */
export function word_is_countable(word: Value): boolean {
  return !(reached('longList') ? UNCOUNTABLE : FEW_UNCOUNTABLE).includes(strtolower(word));
}
