import { cloneInto, create, float, raise, str, toArray, type Mixed, type PhpArray, type Value } from '../../../core.js';
import { IntlDateFormatter } from './date-formatter.js';
import { DecimalFormat } from './decimal-format.js';
import {
  IntlException,
  Status,
  U_ARGUMENT_TYPE_MISMATCH,
  U_ILLEGAL_ARGUMENT_ERROR,
  U_INVALID_CHAR_FOUND,
  U_ZERO_ERROR,
  requestStatus,
  unsupported,
} from './errors.js';
import { languageTag, localeOf, remembered } from './locale-ids.js';
import { MessageError, parseMessage, type Message, type Placeholder } from './message-pattern.js';
import { inWords } from './number-words.js';

const DATE_STYLES = ['full', 'long', 'medium', 'short'];

/** The parsed pattern, or ICU's error code. */
const parsed = remembered((pattern: string): Message | number => {
  if (!pattern || !pattern.isWellFormed()) return U_ILLEGAL_ARGUMENT_ERROR;
  try {
    return parseMessage(pattern);
  } catch (error) {
    if (error instanceof MessageError) return error.code;
    throw error;
  }
});

const numberFormat = remembered((locale: string, style: string): DecimalFormat => {
  if (style.startsWith('::')) unsupported('A number skeleton');
  if (style === 'currency' || style === 'percent') return new DecimalFormat(locale, style);
  const format = new DecimalFormat(locale, style && style !== 'integer' ? { pattern: style } : 'decimal');
  if (style === 'integer') format.pattern.maxFraction = 0;
  return format;
});

const pluralRules = remembered(
  (locale: string, type: Intl.PluralRuleType) => new Intl.PluralRules(languageTag(locale), { type }),
);

function chosenCase({ type, cases, offset }: Placeholder, locale: string, value: Value): Message {
  const having = (wanted: string): Message | undefined => cases.find(([selector]) => selector === wanted)?.[1];
  if (type === 'select') return having(str(value)) ?? having('other')!;
  const number = float(value);
  if (type === 'choice') {
    const limitOf = (selector: string): number => parseFloat(selector.replace('∞', 'Infinity'));
    return (
      cases.findLast(([selector]) =>
        selector.endsWith('<') ? number > limitOf(selector) : number >= limitOf(selector),
      ) ?? cases[0]
    )[1];
  }
  return (
    having(`=${number}`) ??
    having(pluralRules(locale, type === 'plural' ? 'cardinal' : 'ordinal').select(number - offset)) ??
    having('other')!
  );
}

function placeholderText(placeholder: Placeholder, locale: string, values: PhpArray): string {
  const { name, type } = placeholder;
  // A keyword may have spaces around it. A pattern keeps them.
  const style = placeholder.style.replace(/^\s*(integer|currency|percent|full|long|medium|short|::.*|)\s*$/, '$1');
  if (!values.has(name)) return `{${name}}`;
  const value: Mixed = values.get(name);
  if (!type) return str(value);
  if (type === 'number')
    return numberFormat(locale, style).format(style === 'integer' ? Math.trunc(float(value)) : float(value));
  if (type === 'spellout' || type === 'ordinal' || type === 'duration') return inWords(locale, type, float(value));
  if (type !== 'date' && type !== 'time')
    return render(chosenCase(placeholder, locale, value), locale, values, float(value) - placeholder.offset);
  const named = DATE_STYLES.indexOf(style || 'medium');
  const types = type === 'date' ? [named, -1] : [-1, named];
  return create(IntlDateFormatter, locale, ...types, null, null, named < 0 ? style : null).format(value) || '';
}

/** `count` is what `#` stands for. */
function render(message: Message, locale: string, values: PhpArray, count: number): string {
  let text = '';
  for (const part of message) {
    text +=
      typeof part === 'string'
        ? part
        : part
          ? placeholderText(part, locale, values)
          : numberFormat(locale, '').format(count);
  }
  return text;
}

/** PHP converts each value once, so the placeholders of one name have to agree on its type. */
function typesClash(message: Message, types: Map<string, string>): boolean {
  return message.some((part) => {
    if (!part || typeof part === 'string') return false;
    const { name, type, style, cases } = part;
    const numeric = style.trim() === 'integer' ? 'integer' : 'float';
    const wanted = !type || type === 'select' ? 'text' : type === 'date' || type === 'time' ? 'date' : numeric;
    if ((types.get(name) ?? wanted) !== wanted) return true;
    types.set(name, wanted);
    return cases.some(([, inner]) => typesClash(inner, types));
  });
}

function formatted(status: Status, locale: string, pattern: string, values: Value): string | false {
  const message = parsed(pattern);
  if (typeof message === 'number') return status.set(message, 'Creating message formatter failed');
  if (typesClash(message, new Map()))
    return status.set(U_ARGUMENT_TYPE_MISMATCH, 'Inconsistent types declared for an argument');
  const text = render(message, locale, toArray(values), 0);
  if (!text.isWellFormed()) return status.set(U_INVALID_CHAR_FOUND, 'Invalid UTF-8 data in string argument');
  status.set(U_ZERO_ERROR);
  return text;
}

export class MessageFormatter {
  #locale: string = '';
  #pattern: string = '';
  readonly #status: Status = new Status();

  __construct(locale: Value, pattern: Value): void {
    this.#locale = localeOf(locale);
    if (!this.setPattern(pattern)) raise(IntlException, this.#status.message);
  }

  [cloneInto](copy: MessageFormatter): void {
    copy.__construct(this.#locale, this.#pattern);
  }

  static create(locale: Value, pattern: Value): MessageFormatter | null {
    const message = parsed(str(pattern));
    if (typeof message !== 'number') return create(MessageFormatter, locale, pattern);
    return requestStatus().set(message, 'msgfmt_create: message formatter creation failed') || null;
  }

  /** A pattern with its placeholders filled from an array, or `false` if the pattern is not valid. */
  static formatMessage(locale: Value, pattern: Value, values: Value): string | false {
    return formatted(requestStatus(), localeOf(locale), str(pattern), values);
  }

  /** This formatter's pattern with its placeholders filled from an array. */
  format(values: Value): string | false {
    return formatted(this.#status, this.#locale, this.#pattern, values);
  }

  getPattern(): string {
    return this.#pattern;
  }

  setPattern(pattern: Value): boolean {
    const message = parsed(str(pattern));
    if (typeof message === 'number')
      return this.#status.set(message, 'msgfmt_create: message formatter creation failed');
    this.#pattern = str(pattern);
    return true;
  }

  getLocale(): string {
    return this.#locale;
  }

  getErrorCode(): number {
    return this.#status.code;
  }

  getErrorMessage(): string {
    return this.#status.message;
  }
}

export function msgfmt_create(locale: Value, pattern: Value): MessageFormatter | null {
  return MessageFormatter.create(locale, pattern);
}

export function msgfmt_format(formatter: MessageFormatter, values: Value): string | false {
  return formatter.format(values);
}

export function msgfmt_format_message(locale: Value, pattern: Value, values: Value): string | false {
  return MessageFormatter.formatMessage(locale, pattern, values);
}
