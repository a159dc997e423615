import { currencyFacts, currencyOfRegion } from './currencies.js';
import { languageTag, localeParts } from './locale-ids.js';
import {
  localePattern,
  localeSymbols,
  parseNumberPattern,
  type NumberKind,
  type NumberPattern,
} from './number-pattern.js';

/** Positions in `symbols`. */
export const Sign = {
  point: 0,
  group: 1,
  percent: 3,
  zero: 4,
  minus: 6,
  plus: 7,
  currency: 8,
  code: 9,
  moneyPoint: 10,
  exponent: 11,
  permille: 12,
  infinity: 14,
  nan: 15,
  moneyGroup: 17,
} as const;
const POSIX_PATTERNS = { decimal: '0.######', percent: '0%', currency: '¤\xa00.00', accounting: '¤\xa00.00' };
const HALF_EVEN = 4;

/** A non-negative number as whole units of `10 ** -places`, rounded from its shortest decimal form by an ICU mode. */
function units(size: number | bigint, shift: number, places: number, mode: number, negative: boolean): bigint {
  const [mantissa, power = '0'] = (typeof size === 'bigint' ? `${size}` : size.toExponential()).split('e');
  const scale = +power + shift + places - (mantissa.split('.')[1]?.length ?? 0);
  const digits = BigInt(mantissa.replace('.', ''));
  if (scale >= 0) return digits * 10n ** BigInt(scale);
  const divisor = 10n ** BigInt(-scale);
  const [whole, twice] = [digits / divisor, (digits % divisor) * 2n];
  const atHalf = [whole % 2n === 1n, false, true][mode - HALF_EVEN];
  const up =
    mode < HALF_EVEN
      ? twice > 0n && [!negative, negative, false, true][mode]
      : twice > divisor || (twice === divisor && atHalf);
  return up ? whole + 1n : whole;
}

/** ICU's DecimalFormat: a pattern, a locale's symbols and a currency. */
export class DecimalFormat {
  pattern: NumberPattern;
  readonly tag: string;
  /** Symbols that were set by hand. */
  readonly overrides: Map<number, string> = new Map();
  currency: string;
  roundingMode: number = HALF_EVEN;
  /** Whether the fraction digits are still the currency's own. */
  followsCurrency: boolean;

  constructor(locale: string, style: NumberKind | { pattern: string }) {
    const { region, variants, keywords } = localeParts(locale);
    this.tag = languageTag(locale);
    this.currency = keywords.find(([key]) => key === 'currency')?.[1].toUpperCase() ?? currencyOfRegion(region);
    const named = typeof style === 'string';
    this.pattern = parseNumberPattern(
      !named ? style.pattern : variants[0] === 'POSIX' ? POSIX_PATTERNS[style] : localePattern(this.tag, style),
    );
    this.followsCurrency = this.isMoney;
  }

  get isMoney(): boolean {
    return this.pattern.affixes.some((affix) => affix.includes('¤'));
  }

  symbol(index: number, currency: string = this.currency): string | undefined {
    const own =
      currency === this.currency || (index !== Sign.currency && index !== Sign.code)
        ? this.overrides.get(index)
        : undefined;
    if (own !== undefined) return own;
    if (index === Sign.currency) return currencyFacts(this.tag, currency).symbol;
    return index === Sign.code ? currency.replace('XXX', '¤¤') : localeSymbols(this.tag)[index];
  }

  fractionDigits(currency: string = this.currency): [least: number, most: number] {
    if (!this.followsCurrency) return [this.pattern.minFraction, this.pattern.maxFraction];
    const { decimals } = currencyFacts(this.tag, currency);
    return [decimals, decimals];
  }

  /** A prefix or suffix as text. `spaced` parts a currency's letters from the digits. */
  affix(index: number, currency: string = this.currency, spaced: boolean = false): string {
    const source = this.pattern.affixes[index];
    const marks: Record<string, number> = {
      '¤': Sign.currency,
      '-': Sign.minus,
      '+': Sign.plus,
      '%': Sign.percent,
      '‰': Sign.permille,
    };
    const text = source.replace(/''|'((?:[^']|'')*)'|¤+|[-+%‰]/g, (mark, quoted?: string) =>
      mark[0] === "'" ? (quoted ?? mark).replaceAll("''", "'") : this.symbol(marks[mark] ?? Sign.code, currency)!,
    );
    if (!spaced) return text;
    if (index % 2) return source.startsWith('¤') && /^[^\p{S}\p{Z}]/u.test(text) ? `\xa0${text}` : text;
    return source.endsWith('¤') && /[^\p{S}\p{Z}]$/u.test(text) ? `${text}\xa0` : text;
  }

  private separators(): [point: string, group: string] {
    const signs = this.isMoney ? [Sign.moneyPoint, Sign.moneyGroup] : [Sign.point, Sign.group];
    return [this.symbol(signs[0])!, this.symbol(signs[1])!];
  }

  private localDigits(digits: string): string {
    const zero = this.symbol(Sign.zero)!.codePointAt(0)!;
    return zero === 48 ? digits : digits.replace(/\d/g, (digit) => String.fromCodePoint(zero + +digit));
  }

  private grouped(integer: string, separator: string): string {
    const { groupingUsed, grouping, secondaryGrouping } = this.pattern;
    if (!groupingUsed || grouping <= 0) return this.localDigits(integer);
    const groups: string[] = [];
    for (let end = integer.length, size = grouping; end > 0; end -= size, size = secondaryGrouping || grouping) {
      groups.unshift(this.localDigits(integer.slice(Math.max(0, end - size), end)));
    }
    return groups.join(separator);
  }

  private digits(given: number | bigint, negative: boolean, currency: string): string {
    const { multiplier, increment, exponent, minInteger, maxInteger, minSignificant, maxSignificant, alwaysPoint } =
      this.pattern;
    const tens = Math.log10(multiplier);
    let [size, shift] = Number.isInteger(tens) ? [given, tens] : [Number(given) * multiplier, 0];
    if (increment)
      [size, shift] = [Number(units(Number(size) / increment, shift, 0, this.roundingMode, negative)) * increment, 0];
    const magnitude = size ? +Number(size).toExponential().split('e')[1] + shift : 0;
    const power = exponent
      ? maxInteger > minInteger
        ? Math.floor(magnitude / maxInteger) * maxInteger
        : magnitude - minInteger + 1
      : 0;
    let [least, most] = this.fractionDigits(currency);
    if (minSignificant)
      [least, most] = [minSignificant, maxSignificant].map((digits) => digits - 1 - magnitude + power);
    else if (exponent && !most) most = 20;
    const rounded = units(size, shift - power, most, this.roundingMode, negative) * 10n ** BigInt(Math.max(0, -most));
    const all = `${rounded}`.padStart(most, '0');
    const cut = all.length - Math.max(0, most);
    const fraction = all.slice(cut).replace(/0+$/, '').padEnd(least, '0');
    const integer = all
      .slice(0, cut)
      .replace(/^0+/, '')
      .slice(exponent ? 0 : -maxInteger)
      .padStart(minInteger || +!fraction, '0');
    const [point, group] = this.separators();
    const tail = exponent
      ? this.symbol(Sign.exponent) +
        (power < 0 ? this.symbol(Sign.minus)! : '') +
        this.localDigits(`${Math.abs(power)}`.padStart(exponent, '0'))
      : '';
    return this.grouped(integer, group) + (fraction || alwaysPoint ? point : '') + this.localDigits(fraction) + tail;
  }

  format(value: number | bigint, currency: string = this.currency): string {
    if (Number.isNaN(value)) return this.symbol(Sign.nan)!;
    const negative = value < 0 || Object.is(value, -0);
    const size = negative ? -value : value;
    const number = size === Infinity ? this.symbol(Sign.infinity) : this.digits(size, negative, currency);
    return this.affix(negative ? 2 : 0, currency, true) + number + this.affix(negative ? 3 : 1, currency, true);
  }

  /** The number that `text` starts with, and where it ends. */
  parse(
    text: string,
    integerOnly: boolean,
    currency: string = this.currency,
  ): [value: number, end: number] | undefined {
    const zero = this.symbol(Sign.zero)!.codePointAt(0)!;
    const [point, group] = this.separators();
    // Spaces of all kinds, and the two apostrophes, stand for one another.
    const plain = (part: string): string =>
      part
        .replace(/\s/g, ' ')
        .replaceAll('’', "'")
        .replaceAll('−', '-')
        .replace(/\p{Nd}/gu, (digit) => (digit <= '9' ? digit : `${digit.codePointAt(0)! - zero}`));
    const quoted = (part: string): string => plain(part).replace(/[^\w\x80-\uffff]/g, '\\$&');
    const { groupingUsed, grouping, secondaryGrouping, multiplier } = this.pattern;
    const middle = secondaryGrouping || grouping;
    // Any usual separator will do. One that is followed by a digit but misplaced spoils the number.
    const separator = `(?!${quoted(point)})[,.' ${quoted(group)}]`;
    const integer =
      groupingUsed && grouping
        ? `(?:\\d{1,${middle}}(?=(${separator}))(?:\\2\\d{${middle}})*\\2\\d{${grouping}}(?!\\2?\\d)|\\d*(?!\\d|${separator}\\d))`
        : '()\\d*';
    const fraction = integerOnly ? '()()' : `(?:${quoted(point)}(\\d*))?(?:[eE]([+-]?\\d+))?`;
    for (const negative of [2, 0]) {
      const [prefix, suffix] = [0, 1].map((side) => quoted(this.affix(negative + side, currency)));
      const match = new RegExp(`^${prefix}${this.isMoney ? ' ?' : ''}(${integer})${fraction}${suffix}`).exec(
        plain(text),
      );
      if (!match || !(match[1] || match[3])) continue;
      const size = Number(`${match[1].replace(/\D/g, '') || 0}.${match[3] || 0}e${match[4] || 0}`) / multiplier;
      return [negative ? 0 - size : size, match[0].length];
    }
    return undefined;
  }
}
