// Quoting and prefixing of names before CodeIgniter 3.
import { quotePattern } from '../../../../php/values/patterns.js';
import { isAlias, prefixed, tablePosition, type NameRules, type NameUse } from '../../../sql/identifiers.js';
import { pattern } from '../../../sql/text.js';

const EVERY_WORD = pattern('(^|\\s|\\()([\\w-]+?)(\\s|\\)|$)', 'g');
const FIRST_WORD = pattern('(^)([\\w-]+?)(\\s|\\)|$)', 'g');
const KEYWORDS = ['AS', '-', 'OR', 'IS'];

/** 1.7 to 2.2: quotes every part, whatever it holds. */
export function quoteEveryPart(name: string, { quote, reserved }: NameRules): string {
  if (!quote) return name;
  const keepsLast = reserved.values().some((word) => name.includes(`.${word}`));
  const quoted = keepsLast
    ? quote + name.replaceAll('.', `${quote}.`)
    : quote + name.replaceAll('.', `${quote}.${quote}`) + quote;
  return name.includes(quote) || !name || name.includes('.')
    ? quoted.replace(new RegExp(`${quotePattern(quote)}+`, 'g'), quote)
    : quoted;
}

/** 1.7 to 2.2: the name ends at the first space, and the rest is left alone. */
export function protectFirstWord(item: string, rules: NameRules, { isTable, quoted, hasColumn }: NameUse): string {
  const [, name, rest] = /^([^ ]*)(.*)$/s.exec(item.replace(/[\t ]+/g, ' '))!;
  if (name.includes('(')) return name + rest;
  const quote = (text: string): string =>
    quoted && !rules.reserved.values().includes(text) ? quoteEveryPart(text, rules) : text;
  const parts = name.split('.');
  if (parts.length === 1) return quote(rules.prefix ? prefixed(name, rules, isTable) : name) + rest;
  if (isAlias(parts[0], rules)) return parts.map(quote).join('.') + rest;
  const at = tablePosition(parts, hasColumn);
  if (rules.prefix) parts[at] = prefixed(parts[at], rules, true);
  return quote(parts.join('.')) + rest;
}

/** 1.6: quotes each word that has no dot. */
export function protectWords(item: string, { quote, prefix, aliases }: NameRules, firstOnly: boolean): string {
  if (/^[a-z\d]+$/i.test(item)) return quote + item + quote;
  const table = item.slice(0, item.indexOf('.') + 1);
  const text = table && !`${aliases?.values().join('.')}.`.includes(table) ? prefix + item : item;
  const quoted = text.replace(firstOnly ? FIRST_WORD : EVERY_WORD, `$1${quote}$2${quote}$3`);
  return KEYWORDS.reduce((sql, word) => sql.replace(new RegExp(` ${quote}(${word})${quote} `, 'gi'), ' $1 '), quoted);
}
