// The sets that PCRE has names for: \d, [:alpha:], \p{Lu}.
import { EVERYTHING, complement, ranges, unicodeSet, union, type CharSet } from './char-set.js';

const HORIZONTAL = ranges('\t\t  \xa0\xa0\u1680\u1680\u180e\u180e\u2000\u200a\u202f\u202f\u205f\u205f\u3000\u3000');
export const VERTICAL: CharSet = ranges('\n\r\x85\x85\u2028\u2029');
export const ASCII_WORD: CharSet = ranges('09AZ__az');

/** Each class in byte mode and, where it differs, with Unicode properties. */
const POSIX: Readonly<Record<string, [bytes: CharSet, unicode?: string]>> = {
  alnum: [ranges('09AZaz'), '[\\p{L}\\p{N}]'],
  alpha: [ranges('AZaz'), '\\p{L}'],
  ascii: [ranges('\0\x7f')],
  blank: [ranges('\t\t  '), '[\\t\\p{Zs}\\u180e]'],
  cntrl: [ranges('\0\x1f\x7f\x7f'), '\\p{Cc}'],
  digit: [ranges('09'), '\\p{Nd}'],
  graph: [ranges('!~'), '[^\\p{Z}\\p{Cc}\\p{Cn}\\p{Co}\\u061c\\u180e\\u2066-\\u2069]'],
  lower: [ranges('az'), '\\p{Ll}'],
  print: [ranges(' ~'), '[^\\p{Zl}\\p{Zp}\\p{Cc}\\p{Cn}\\p{Co}\\u061c\\u2066-\\u2069]'],
  punct: [ranges('!/:@[`{~'), '[\\p{P}$+<=>^`|~]'],
  space: [ranges('\t\r  '), '[\\t-\\r\\x85\\u180e\\p{Z}]'],
  upper: [ranges('AZ'), '\\p{Lu}'],
  word: [ASCII_WORD, '[\\p{L}\\p{N}_]'],
  xdigit: [ranges('09AFaf')],
};

export function posixSet(name: string, unicode: boolean): CharSet | undefined {
  if (!Object.hasOwn(POSIX, name)) return undefined;
  const [bytes, source] = POSIX[name];
  return unicode && source ? unicodeSet(source) : bytes;
}

/** The set of an escape such as `\d` or `\H`, if the letter names one. */
export function escapeSet(letter: string, unicode: boolean): CharSet | undefined {
  const index = 'dswhvDSWHV'.indexOf(letter);
  if (index < 0) return undefined;
  const set =
    index % 5 < 3 ? posixSet(['digit', 'space', 'word'][index % 5], unicode)! : index % 5 === 3 ? HORIZONTAL : VERTICAL;
  return index < 5 ? set : complement(set);
}

const PCRE_PROPERTIES: Readonly<Record<string, string>> = { Xan: 'alnum', Xsp: 'space', Xps: 'space', Xwd: 'word' };

/** `\p{name}` */
export function propertySet(name: string): CharSet | undefined {
  if (name === 'Any') return EVERYTHING;
  if (name === 'Xuc') return union([ranges('$$@@``'), [0xa0, 0x10ffff]]);
  if (Object.hasOwn(PCRE_PROPERTIES, name)) return posixSet(PCRE_PROPERTIES[name], true);
  if (!/^(?:\w+|L&)$/.test(name)) return undefined;
  const spelled = name === 'L&' ? 'LC' : name[0].toUpperCase() + name.slice(1);
  for (const source of name.length > 2 || name === 'Yi' ? [`Script=${spelled}`, spelled] : [spelled]) {
    try {
      return unicodeSet(`\\p{${source}}`);
    } catch {
      // JavaScript has no such property, under this spelling.
    }
  }
  return undefined;
}
