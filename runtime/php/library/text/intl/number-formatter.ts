import {
  bool,
  cloneInto,
  create,
  float,
  int,
  raise,
  str,
  toInt,
  toNumber,
  wrongType,
  type Ref,
  type Value,
} from '../../../core.js';
import { notNumber } from '../arguments.js';
import { DecimalFormat, Sign } from './decimal-format.js';
import { IntlException, Status, U_PARSE_ERROR, U_ZERO_ERROR, unsupported } from './errors.js';
import { localeOf } from './locale-ids.js';
import { NumberConstants as N } from './number-constants.js';
import { parseNumberPattern, writeNumberPattern, type NumberKind, type NumberPattern } from './number-pattern.js';
import { inWords } from './number-words.js';

const KINDS = new Map<number, NumberKind>([
  [N.DECIMAL, 'decimal'],
  [N.CURRENCY, 'currency'],
  [N.PERCENT, 'percent'],
  [N.CURRENCY_ACCOUNTING, 'accounting'],
]);
const RULES = new Map<number, 'spellout' | 'ordinal' | 'duration'>([
  [N.SPELLOUT, 'spellout'],
  [N.ORDINAL, 'ordinal'],
  [N.DURATION, 'duration'],
]);

/** The attributes that are one field of the pattern. */
const FIELDS = new Map<number, Exclude<keyof NumberPattern, 'affixes'>>([
  [N.GROUPING_USED, 'groupingUsed'],
  [N.DECIMAL_ALWAYS_SHOWN, 'alwaysPoint'],
  [N.MAX_INTEGER_DIGITS, 'maxInteger'],
  [N.MIN_INTEGER_DIGITS, 'minInteger'],
  [N.INTEGER_DIGITS, 'minInteger'],
  [N.MULTIPLIER, 'multiplier'],
  [N.GROUPING_SIZE, 'grouping'],
  [N.ROUNDING_INCREMENT, 'increment'],
  [N.SECONDARY_GROUPING_SIZE, 'secondaryGrouping'],
  [N.MIN_SIGNIFICANT_DIGITS, 'minSignificant'],
  [N.MAX_SIGNIFICANT_DIGITS, 'maxSignificant'],
]);
const MOST_DIGITS = 999;

export class NumberFormatter extends N {
  #locale: string = '';
  #style: number = 0;
  #format!: DecimalFormat;
  #integerOnly: boolean = false;
  readonly #status: Status = new Status();

  /** @limit Symbols and spacing are those of Node's ICU, and can differ from an older one's. */
  __construct(locale: Value, style: Value, pattern: Value = null): void {
    [this.#locale, this.#style] = [localeOf(locale), toInt(style)];
    if (this.#style === N.PATTERN_RULEBASED) unsupported('A rule-based number pattern');
    if (this.#style < 0 || this.#style > 16) raise(IntlException, 'Constructor failed');
    const source = this.#style === N.SCIENTIFIC ? '#E0' : str(pattern);
    this.#format = new DecimalFormat(this.#locale, KINDS.get(this.#style) ?? { pattern: source });
  }

  [cloneInto](copy: NumberFormatter): void {
    copy.__construct(this.#locale, this.#style);
    Object.assign(copy.#format, structuredClone({ ...this.#format }));
    copy.#integerOnly = this.#integerOnly;
  }

  static create(locale: Value, style: Value, pattern: Value = null): NumberFormatter {
    return create(NumberFormatter, locale, style, pattern);
  }

  /** The number as text, in this formatter's style. */
  format(num: Value, type: Value = 0): string | false {
    if (notNumber(num)) return wrongType('NumberFormatter::format', 1, 'num', 'int|float', num) ?? false;
    const value = toInt(type) === N.TYPE_INT32 || toInt(type) === N.TYPE_INT64 ? int(num) : toNumber(num);
    const rules = RULES.get(this.#style);
    this.#status.set(U_ZERO_ERROR);
    return rules ? inWords(this.#locale, rules, Number(value)) : this.#format.format(value);
  }

  /** An amount of the currency with this ISO code. */
  formatCurrency(amount: Value, currency: Value): string | false {
    if (notNumber(amount)) return wrongType('NumberFormatter::formatCurrency', 1, 'amount', 'float', amount) ?? false;
    this.#status.set(U_ZERO_ERROR);
    return this.#format.format(float(amount), str(currency).slice(0, 3).toUpperCase() || undefined);
  }

  #read(string: Value, offset: Ref | undefined, currency?: string): number | false {
    if (RULES.has(this.#style)) unsupported('Parsing numbers in words');
    const start = toInt(offset?.value);
    const found = this.#format.parse(str(string).slice(start), this.#integerOnly, currency);
    if (!found) return this.#status.set(U_PARSE_ERROR, 'Number parsing failed');
    if (offset) offset.value = start + found[1];
    this.#status.set(U_ZERO_ERROR);
    return found[0];
  }

  /** The number that the text starts with. */
  parse(string: Value, type: Value = 3, offset?: Ref): number | false {
    const value = this.#read(string, offset);
    return value === false || toInt(type) === N.TYPE_DOUBLE ? value : int(value);
  }

  /** The amount that the text starts with; `currency` gets its ISO code. */
  parseCurrency(string: Value, currency: Ref, offset?: Ref): number | false {
    for (const code of [
      this.#format.currency,
      'USD',
      'EUR',
      'GBP',
      'JPY',
      'INR',
      ...(str(string).match(/[A-Z]{3}/) ?? []),
    ]) {
      const value = this.#read(string, offset, code);
      if (value === false) continue;
      currency.value = code;
      return value;
    }
    return false;
  }

  getAttribute(attribute: Value): number | false {
    const [which, format] = [toInt(attribute), this.#format];
    const field = FIELDS.get(which);
    if (field)
      return /Significant|increment/.test(field) ? (format.pattern[field] as number) || false : +format.pattern[field];
    if (which >= N.MAX_FRACTION_DIGITS && which <= N.FRACTION_DIGITS)
      return format.fractionDigits()[+(which === N.MAX_FRACTION_DIGITS)];
    if (which === N.ROUNDING_MODE) return format.roundingMode;
    if (which === N.SIGNIFICANT_DIGITS_USED) return +(format.pattern.minSignificant > 0);
    return which === N.PARSE_INT_ONLY ? +this.#integerOnly : which <= N.LENIENT_PARSE && 0;
  }

  setAttribute(attribute: Value, value: Value): boolean {
    const [which, format] = [toInt(attribute), this.#format];
    const [{ pattern }, field] = [format, FIELDS.get(which)];
    const digits = Math.min(Math.max(0, toInt(value)), MOST_DIGITS);
    if (which >= N.MAX_FRACTION_DIGITS && which <= N.FRACTION_DIGITS) {
      const [least, most] = format.fractionDigits();
      pattern.minFraction = which === N.MAX_FRACTION_DIGITS ? Math.min(least, digits) : digits;
      pattern.maxFraction = which === N.MIN_FRACTION_DIGITS ? Math.max(most, digits) : digits;
      format.followsCurrency = false;
    } else if (field === 'groupingUsed' || field === 'alwaysPoint') pattern[field] = bool(toInt(value));
    else if (field)
      pattern[field] = field === 'increment' ? float(value) : field === 'multiplier' ? toInt(value) || 1 : digits;
    else if (which === N.ROUNDING_MODE) format.roundingMode = digits;
    else if (which === N.PARSE_INT_ONLY) this.#integerOnly = digits > 0;
    else if (which === N.SIGNIFICANT_DIGITS_USED)
      [pattern.minSignificant, pattern.maxSignificant] = digits ? [1, 6] : [0, 0];
    else if (which === N.FORMAT_WIDTH && digits) unsupported('NumberFormatter::FORMAT_WIDTH');
    if (which === N.INTEGER_DIGITS) pattern.maxInteger = digits;
    if (field === 'maxSignificant') pattern.minSignificant ||= 1;
    if (field === 'minSignificant') pattern.maxSignificant = Math.max(digits, pattern.maxSignificant || 17);
    return which >= 0 && which <= N.LENIENT_PARSE;
  }

  getTextAttribute(attribute: Value): string | false {
    const which = toInt(attribute);
    if (which >= 0 && which <= N.NEGATIVE_SUFFIX) return this.#format.affix(which);
    return which === N.CURRENCY_CODE ? this.#format.currency : which === N.PADDING_CHARACTER && ' ';
  }

  setTextAttribute(attribute: Value, value: Value): boolean {
    const which = toInt(attribute);
    if (which === N.CURRENCY_CODE) {
      this.#format.currency = str(value).toUpperCase();
      for (const sign of [Sign.currency, Sign.code]) this.#format.overrides.delete(sign);
    } else if (which === N.DEFAULT_RULESET) unsupported('NumberFormatter::DEFAULT_RULESET');
    else if (which >= 0 && which <= N.NEGATIVE_SUFFIX)
      this.#format.pattern.affixes[which] = str(value).replace(/'|[-+%‰¤#\d@,.;]+/g, (marks) =>
        marks === "'" ? "''" : `'${marks}'`,
      );
    return which >= 0 && which <= N.CURRENCY_CODE;
  }

  getSymbol(symbol: Value): string | false {
    return this.#format.symbol(toInt(symbol)) ?? false;
  }

  setSymbol(symbol: Value, value: Value): boolean {
    return this.getSymbol(symbol) !== false && Boolean(this.#format.overrides.set(toInt(symbol), str(value)));
  }

  getPattern(): string {
    const [minFraction, maxFraction] = this.#format.fractionDigits();
    return writeNumberPattern({ ...this.#format.pattern, minFraction, maxFraction });
  }

  setPattern(pattern: Value): boolean {
    Object.assign(this.#format, { pattern: parseNumberPattern(str(pattern)), followsCurrency: false });
    return true;
  }

  getLocale(): string {
    return this.#format.tag.replaceAll('-', '_');
  }

  getErrorCode(): number {
    return this.#status.code;
  }

  getErrorMessage(): string {
    return this.#status.message;
  }
}

export function numfmt_create(locale: Value, style: Value, pattern: Value = null): NumberFormatter {
  return NumberFormatter.create(locale, style, pattern);
}

export function numfmt_format(formatter: NumberFormatter, num: Value, type: Value = 0): string | false {
  return formatter.format(num, type);
}

export function numfmt_format_currency(formatter: NumberFormatter, amount: Value, currency: Value): string | false {
  return formatter.formatCurrency(amount, currency);
}

export function numfmt_parse(formatter: NumberFormatter, string: Value, type: Value = 3, offset?: Ref): number | false {
  return formatter.parse(string, type, offset);
}

export function numfmt_get_attribute(formatter: NumberFormatter, attribute: Value): number | false {
  return formatter.getAttribute(attribute);
}

export function numfmt_set_attribute(formatter: NumberFormatter, attribute: Value, value: Value): boolean {
  return formatter.setAttribute(attribute, value);
}

export function numfmt_set_text_attribute(formatter: NumberFormatter, attribute: Value, value: Value): boolean {
  return formatter.setTextAttribute(attribute, value);
}

export function numfmt_get_symbol(formatter: NumberFormatter, symbol: Value): string | false {
  return formatter.getSymbol(symbol);
}

export function numfmt_set_symbol(formatter: NumberFormatter, symbol: Value, value: Value): boolean {
  return formatter.setSymbol(symbol, value);
}

export function numfmt_set_pattern(formatter: NumberFormatter, pattern: Value): boolean {
  return formatter.setPattern(pattern);
}
