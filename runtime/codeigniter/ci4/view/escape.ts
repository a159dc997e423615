import {
  PhpArray,
  RuntimeException,
  canonical,
  copyOf,
  isArray,
  raise,
  str,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import {
  ENT_QUOTES,
  ENT_SUBSTITUTE,
  htmlspecialchars,
  mb_convert_encoding,
  rawurlencode,
} from '../../../php/library/index.js';
import { ENTITIES, quotedHtml } from '../../../php/library/text/html/quoted.js';
import { FrameworkInvalidArgumentException } from '../exceptions/framework.js';
import { pairsOf } from '../wiring/reading.js';

const hex = (code: number, width: number): string => code.toString(16).toUpperCase().padStart(width, '0');

function html(subject: string): string {
  return quotedHtml(subject) ?? htmlspecialchars(subject, ENT_QUOTES | ENT_SUBSTITUTE);
}

function inAttribute(character: string): string {
  const code = character.codePointAt(0)!;
  if ((code < 0x20 && !'\t\n\r'.includes(character)) || (code >= 0x7f && code <= 0x9f)) return '&#xFFFD;';
  return (character !== "'" && ENTITIES[character]) || `&#x${hex(code, code > 255 ? 4 : 2)};`;
}

function valid(subject: string): string {
  const whole = canonical(subject);
  return whole.isWellFormed()
    ? whole
    : raise(RuntimeException, `String to be escaped was not valid UTF-8 or could not be converted: ${subject}`);
}

const ESCAPERS = new Map<string, (subject: string) => string>(
  Object.entries({
    html,
    attr: (subject: string) => valid(subject).replace(/[^\w,.-]/gu, inAttribute),
    js: (subject: string) =>
      valid(subject).replace(/[^\w,.]/g, (unit) =>
        unit < '\x80' ? `\\x${hex(unit.charCodeAt(0), 2)}` : `\\u${hex(unit.charCodeAt(0), 4)}`,
      ),
    css: (subject: string) =>
      valid(subject).replace(/[^a-zA-Z\d]/gu, (character) => `\\${hex(character.codePointAt(0)!, 1)} `),
    url: (subject: string) => rawurlencode(subject),
  }),
);

/** Escapes text, or all the text in an array, for `html`, `attr`, `js`, `css` or `url`. Other values come back as they are. */
export function esc(data: Value, context: Value = 'html', encoding: Value = null): Mixed {
  if (typeof data === 'string' && context === 'html' && encoding === null) return html(data);
  const kind = str(context).toLowerCase();
  if (kind === 'raw' || kind === '') return copyOf(data) ?? null;
  if (isArray(data)) return PhpArray.fromEntries(pairsOf(data).map(([key, value]) => [key, esc(value, context)]));
  if (typeof data !== 'string') return data ?? null;
  const escape = ESCAPERS.get(kind) ?? raise(FrameworkInvalidArgumentException, 'Invalid escape context provided.');
  if (encoding === null || /^utf-8$/i.test(str(encoding)) || kind === 'url') return escape(data);
  return mb_convert_encoding(escape(str(mb_convert_encoding(data, 'UTF-8', encoding))), encoding, 'UTF-8');
}
