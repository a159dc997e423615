import { flags, type Flags } from '../../versions.js';

type Rules = Flags['inflector'];
type Rule = [ending: RegExp, replacement: string, from?: Rules, until?: Rules];

const ORDER: readonly Rules[] = ['endings', 'ses', 'vowels', 'rules', 'uncountable', 'longList', 'quizzes'];
export const reached = (rules: Rules): boolean => ORDER.indexOf(flags().inflector) >= ORDER.indexOf(rules);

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
  const rule = rules.find(
    ([ending, , from, until]) => (!from || reached(from)) && !(until && reached(until)) && word.search(ending) >= 0,
  );
  return rule ? word.replace(rule[0], rule[1]) : word;
}

export const singularOf = (word: string): string => inflect(word, TO_SINGULAR);
export const pluralOf = (word: string): string => inflect(word, TO_PLURAL);
