// Quoting and prefixing of names, as CodeIgniter 3 and 4 do it.
import type { PhpArray } from '../../php/core.js';
import { quotePattern } from '../../php/values/patterns.js';
import { pattern, trimmed } from './text.js';

export interface NameRules {
  quote: string;
  prefix: string;
  /** A prefix that stands for `prefix` in the app's code. */
  swap: string;
  /** Names that are never quoted. */
  reserved: PhpArray;
  /** Table aliases, which take no prefix. */
  aliases: PhpArray | undefined;
  /** Whether quotes around a bare name are taken off before it is prefixed. */
  unquotes?: boolean;
  /** Whether a prefix is recognised behind an opening quote. */
  seesPastQuote?: boolean;
}

export interface NameUse {
  /** A name without dots is a table's, and takes the prefix. */
  isTable: boolean;
  quoted: boolean;
  /** A dotted name ends in a column. */
  hasColumn: boolean;
}

const SIMPLE = /^[a-z_]\w*$/i;
const EXPRESSION = /[()']/;
const SPACES = pattern('\\s+', 'g');
const REMEMBERED = 2000;
const remembered = new Map<string, string>();

function quoteParts(name: string, quote: string, keepsLast: boolean): string {
  const key = `${quote}${+keepsLast}${name}`;
  let quoted = remembered.get(key);
  if (quoted !== undefined) return quoted;
  const mark = quotePattern(quote);
  const part = new RegExp(`${mark}?([^${mark}.]+)${mark}?(\\.|)`, 'g');
  quoted = name.replace(part, (all: string, text: string, dot: string) =>
    keepsLast && !dot ? all : quote + text + quote + dot,
  );
  if (remembered.size >= REMEMBERED) remembered.clear();
  if (name.length < 200) remembered.set(key, quoted);
  return quoted;
}

/** Quotes each part of a dotted name. Numbers, text and calls are left alone. */
export function quoteName(name: string, { quote, reserved }: Pick<NameRules, 'quote' | 'reserved'>): string {
  const unquoted = reserved.values();
  if (!quote || unquoted.includes(name)) return name;
  if (SIMPLE.test(name)) return quote + name + quote;
  if (/^\d*$|^'|\(/.test(name) || (quote !== '"' && name[0] === '"')) return name;
  return quoteParts(
    name,
    quote,
    unquoted.some((word) => name.includes(`.${word}`)),
  );
}

/** The table's name with the prefix in place of the stand-in, or in front if it lacks both. */
export function prefixed(table: string, { prefix, swap }: NameRules, adds: boolean): string {
  if (swap && table.startsWith(swap)) return table.length > swap.length ? prefix + table.slice(swap.length) : table;
  return adds && !table.startsWith(prefix) ? prefix + table : table;
}

/** Which part of a dotted name is the table. */
export function tablePosition(parts: readonly string[], hasColumn: boolean): number {
  return Math.min(parts.length - 2, 2) + (hasColumn ? 0 : 1);
}

export function isAlias(name: string, { aliases }: NameRules): boolean {
  return aliases !== undefined && aliases.size > 0 && aliases.values().includes(name);
}

function protectDotted(name: string, rules: NameRules, { quoted, hasColumn }: NameUse): string {
  const parts = name.split('.');
  if (isAlias(parts[0], rules)) return quoted ? parts.map((part) => quoteName(part, rules)).join('.') : name;
  if (rules.prefix) {
    const at = tablePosition(parts, hasColumn);
    const bare = rules.seesPastQuote && parts[at][0] === rules.quote ? parts[at].slice(1) : parts[at];
    const known = bare.startsWith(rules.prefix) || (rules.swap !== '' && bare.startsWith(rules.swap));
    parts[at] = known
      ? parts[at].slice(0, parts[at].length - bare.length) + prefixed(bare, rules, true)
      : rules.prefix + parts[at];
  }
  return quoted ? quoteName(parts.join('.'), rules) : parts.join('.');
}

/** Prefixes and quotes a name that may have dots and an alias. An expression is left alone. */
export function protectName(item: string, rules: NameRules, use: NameUse): string {
  let [name, alias] = [item, ''];
  if (!SIMPLE.test(item)) {
    if (EXPRESSION.test(item)) return item;
    name = trimmed(item).replace(SPACES, ' ');
    const [, before, joint, after] = /^(.+)( AS )(.*)$/is.exec(name) ?? /^(.+)( )(.*)$/s.exec(name) ?? [];
    if (before) [name, alias] = [before, joint + (use.quoted ? quoteName(after, rules) : after)];
    if (name.includes('.')) return protectDotted(name, rules, use) + alias;
    while (rules.unquotes && name[0] === rules.quote) name = name.slice(1);
    while (rules.unquotes && name.at(-1) === rules.quote) name = name.slice(0, -1);
  }
  if (rules.prefix) name = prefixed(name, rules, use.isTable);
  return (use.quoted ? quoteName(name, rules) : name) + alias;
}

/** The aliases in `users u, posts AS p`. */
export function aliasesIn(tables: string): string[] {
  if (!tables.includes(' ')) return [];
  const spaced = tables.split(',').filter((table) => table.includes(' '));
  return spaced.map((table) => trimmed(table.slice(table.lastIndexOf(' '))));
}

/** Puts `to` in place of the prefix `from` wherever a word starts with it. */
export function swapPrefix(sql: string, from: string, to: string): string {
  return sql.replace(
    pattern(`(\\W)${quotePattern(from)}(\\S)`, 'g'),
    (_all: string, before: string, after: string) => before + to + after,
  );
}
