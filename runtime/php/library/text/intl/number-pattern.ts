// ICU's decimal patterns, such as `¤#,##0.00;(¤#,##0.00)`, and the patterns and symbols that each locale has.
import { remembered } from './locale-ids.js';

export interface NumberPattern {
  /** The positive prefix and suffix, then the negative ones, still in pattern syntax. */
  affixes: string[];
  minInteger: number;
  maxInteger: number;
  minFraction: number;
  maxFraction: number;
  /** 0 when the fraction digits apply. */
  minSignificant: number;
  maxSignificant: number;
  groupingUsed: boolean;
  grouping: number;
  secondaryGrouping: number;
  multiplier: number;
  increment: number;
  /** The least digits of the exponent; 0 for none. */
  exponent: number;
  alwaysPoint: boolean;
}

const SUBPATTERN = /((?:'[^']*'|[^#\d@,.;'])*)([#\d@,]*)(\.[#\d]*)?(?:E\+?(0+))?((?:'[^']*'|[^;'])*);?/y;
const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;

export function parseNumberPattern(pattern: string): NumberPattern {
  SUBPATTERN.lastIndex = 0;
  const [, prefix, integer, fraction = '', exponent = '', suffix] = SUBPATTERN.exec(pattern)!;
  const negative = SUBPATTERN.lastIndex < pattern.length ? SUBPATTERN.exec(pattern) : null;
  const groups = integer
    .split(',')
    .slice(1)
    .map((group) => group.length)
    .toReversed();
  const marks = (prefix + suffix).replace(/'[^']*'/g, '');
  return {
    affixes: [prefix, suffix, negative?.[1] ?? `-${prefix}`, negative?.[5] ?? suffix],
    minInteger: count(integer, /\d/g) || +!/0/.test(fraction),
    maxInteger: exponent ? count(integer, /[#\d]/g) : 2_000_000_000,
    minFraction: count(fraction, /\d/g),
    maxFraction: pattern ? count(fraction, /[#\d]/g) : 340,
    minSignificant: count(integer, /@/g),
    maxSignificant: count(integer.replace(/^[#,]*/, ''), /[@#]/g),
    groupingUsed: groups.length > 0,
    grouping: groups[0] ?? 0,
    secondaryGrouping: groups[1] ?? 0,
    multiplier: marks.includes('%') ? 100 : marks.includes('‰') ? 1000 : 1,
    increment: Number((integer + fraction).replace(/[#,@]/g, '')) || 0,
    exponent: exponent.length,
    alwaysPoint: fraction === '.',
  };
}

export function writeNumberPattern(pattern: NumberPattern): string {
  const { affixes, minInteger, minFraction, maxFraction, grouping, secondaryGrouping, groupingUsed, minSignificant } =
    pattern;
  const cuts =
    groupingUsed && grouping
      ? [grouping, ...(secondaryGrouping && secondaryGrouping !== grouping ? [grouping + secondaryGrouping] : [])]
      : [];
  const required = minSignificant
    ? '@'.repeat(minSignificant).padEnd(pattern.maxSignificant, '#')
    : '0'.repeat(minInteger);
  const digits = [...required.padStart((cuts.at(-1) ?? 0) + 1, '#')];
  const integer = digits.map((digit, index) => (cuts.includes(digits.length - index) ? `,${digit}` : digit)).join('');
  const fraction = maxFraction && !minSignificant ? `.${'0'.repeat(minFraction).padEnd(maxFraction, '#')}` : '';
  const number = integer + fraction + (pattern.exponent ? `E${'0'.repeat(pattern.exponent)}` : '');
  const usual = affixes[2] === `-${affixes[0]}` && affixes[3] === affixes[1];
  return affixes[0] + number + affixes[1] + (usual ? '' : `;${affixes[2]}${number}${affixes[3]}`);
}

export type NumberKind = 'decimal' | 'currency' | 'accounting' | 'percent';

/** A currency whose symbol is no letter in this locale, so that no space is added beside it. */
function plainCurrency(tag: string): string {
  const symbolOf = (currency: string): string =>
    new Intl.NumberFormat(tag, { style: 'currency', currency, currencyDisplay: 'narrowSymbol' }).format(1);
  return ['JPY', 'GBP', 'INR'].find((currency) => !/[a-z]/i.test(symbolOf(currency))) ?? 'USD';
}

function sampleParts(tag: string, kind: NumberKind, value: number): Intl.NumberFormatPart[] {
  if (kind === 'decimal' || kind === 'percent') return new Intl.NumberFormat(tag, { style: kind }).formatToParts(value);
  const currencySign = kind === 'accounting' ? kind : 'standard';
  const options = {
    style: 'currency',
    currency: plainCurrency(tag),
    currencyDisplay: 'narrowSymbol',
    currencySign,
  } as const;
  return new Intl.NumberFormat(tag, { ...options, minimumFractionDigits: 2 }).formatToParts(value);
}

/** Node does not show a locale's pattern, so it is read back from formatted numbers. */
export const localePattern: (tag: string, kind: NumberKind) => string = remembered((tag: string, kind: NumberKind) => {
  const [positive, negative] = [1234567890, -1234567890].map((value) => {
    const parts = sampleParts(tag, kind, value);
    const indian = [...parts.filter(({ type }) => type === 'integer').at(-2)!.value].length === 2;
    const number = (indian ? '#,##,##0' : '#,##0') + (kind === 'decimal' ? '.###' : kind === 'percent' ? '' : '.00');
    const marks: Record<string, string> = { currency: '¤', minusSign: '-', percentSign: '%' };
    const text = parts.map(({ type, value: shown }) => (type === 'literal' ? shown : (marks[type] ?? '0'))).join('');
    return text.replace(/0+/, number);
  });
  return negative === `-${positive}` ? positive : `${positive};${negative}`;
});

/** A locale's symbols, in the order of NumberFormatter's `_SYMBOL` constants. The two for the currency are left empty. */
export const localeSymbols: (tag: string) => readonly string[] = remembered((tag: string) => {
  const [plain, money] = [sampleParts(tag, 'decimal', -1234567.5), sampleParts(tag, 'currency', 1234567.5)];
  const part = (parts: Intl.NumberFormatPart[], wanted: string): string =>
    parts.find(({ type }) => type === wanted)!.value;
  const format = new Intl.NumberFormat(tag);
  return [
    part(plain, 'decimal'),
    part(plain, 'group'),
    ';',
    part(sampleParts(tag, 'percent', 1), 'percentSign'),
    format.format(0),
    '#',
    part(plain, 'minusSign'),
    '+',
    '',
    '',
    part(money, 'decimal'),
    'E',
    '‰',
    '*',
    '∞',
    format.format(NaN),
    '@',
    part(money, 'group'),
  ];
});
