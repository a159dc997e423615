import { bool, findConstant, phpAtLeast, str, type Value } from '../../../php/core.js';
import { mb_strtolower, preg_quote, strtolower, trim, ucwords } from '../../../php/library/index.js';
import { flags, type Flags } from '../../versions.js';
import { rewrite } from '../core/rewriting.js';

type Rules = Flags['inflector'];
type Rule = [ending: RegExp, replacement: string, from?: Rules, until?: Rules];

const ORDER: readonly Rules[] = ['endings', 'ses', 'vowels', 'rules', 'uncountable', 'longList', 'quizzes'];
const reached = (rules: Rules): boolean => ORDER.indexOf(flags().inflector) >= ORDER.indexOf(rules);

const FEW_UNCOUNTABLE = 'equipment information rice money species series fish meta'.split(' ');
const UNCOUNTABLE = `audio bison chassis compensation coreopsis data deer education emoji equipment fish furniture gold
  information knowledge love rain money moose nutrition offspring plankton pokemon police rice series sheep species swine
  traffic wheat`.split(/\s+/);

// The first rule that matches is used. Their oddities (`taxi` → `taxi`, `safari` → `safarus`) are CodeIgniter's.
const TO_SINGULAR: readonly Rule[] = [
  [/(?<=matr)ices$/, 'ix'],
  [/(?<=vert|ind)ices$/, 'ex'],
  [/^oxen/, 'ox'],
  [/(?<=[octp|vir])i$/, 'us'],
  [/(?<=cris|ax|test)es$/, 'is'],
  [/(?<=shoe|movie|tive|hive)s$/, ''],
  [/(?<=alias|o|bus|campus|x|ch|ss|sh|status)es$/, ''],
  [/(?<=[m|l])ice$/, 'ouse'],
  [/(?:series|news)$/, '$&'],
  [/(?<=[^aeiouy]|qu)ies$/, 'y'],
  [/(?<=[lr])ves$/, 'f'],
  [/(?<=[^f])ves$/, 'fe'],
  [/^analyses$/, 'analysis'],
  [/(?<=analy)ses$/, 'asis'],
  [/(?<=ba|diagno|parenthe|progno|synop|the)ses$/, 'sis'],
  [/(?<=[ti])a$/, 'um'],
  [/people$/, 'person'],
  [/men$/, 'man'],
  [/children$/, 'child'],
  [/quizzes$/, 'quiz', 'quizzes'],
  [/(?<=[^us])s$/, ''],
  [/ss$/, 's', 'rules', 'uncountable'],
];
const TO_PLURAL: readonly Rule[] = [
  [/quiz$/, 'quizzes', 'uncountable'],
  [/^ox$/, 'oxen'],
  [/(?<=[m|l])ouse$/, 'ice'],
  [/(?<=matr|vert|ind)ix|ex$/g, 'ices'],
  [/(?:x|ch|ss|sh)$/, '$&es'],
  [/(?<=[^aeiouy]|qu)y$/, 'ies'],
  [/(?<=[^f])fe$|(?<=[lr])f$/, 'ves'],
  [/sis$/, 'ses'],
  [/(?<=[ti])um$/, 'a'],
  [/person$/, 'people'],
  [/man$/, 'men'],
  [/child$/, 'children'],
  [/(?:buffalo|tomato|bus|campus)$/, '$&es'],
  [/alias|status|virus/g, '$&es', 'rules', 'uncountable'],
  [/(?:alias|status|virus)$/, '$&es'],
  [/octopus$/, 'octopi'],
  [/(?<=ax|cris|test)is$/, 'es'],
  [/s?$/, 's'],
];

function inflect(word: string, rules: readonly Rule[]): string {
  // Before 3.1.10 the test was named `is_countable`, which PHP 7.3 took for one that is false of all text.
  const shadowed = flags().helperSet === '3.0' && phpAtLeast(7, 3);
  if (reached('uncountable') && (shadowed || !word_is_countable(word))) return word;
  const rule = rules.find(
    ([ending, , from, until]) => (!from || reached(from)) && !(until && reached(until)) && word.search(ending) >= 0,
  );
  return rule ? word.replace(rule[0], rule[1]) : word;
}

const plain = (text: Value): string => strtolower(trim(text));

/** An English noun's singular. */
export function singular(word: Value): string {
  if (reached('rules')) return inflect(str(word), TO_SINGULAR);
  return plain(word).replace(reached('ses') ? /ies$|(?<=s)es$|s$/ : /ies$|s$/, (ending) =>
    ending === 'ies' ? 'y' : '',
  );
}

/** An English noun's plural. */
export function plural(word: Value, force: Value = false): string {
  if (reached('rules')) return inflect(str(word), TO_PLURAL);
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
