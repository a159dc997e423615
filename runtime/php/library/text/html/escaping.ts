import {
  PhpArray,
  bool,
  canonical,
  fromBinary,
  notText,
  phpAtLeast,
  str,
  toBinary,
  toInt,
  type Value,
} from '../../../core.js';
import { failure, notNumber, refuse } from '../arguments.js';
import { INVALID_BYTE, UTF8, defaultCharset, findCharset, type Charset } from '../charsets/charset.js';
import { UTF8_SEQUENCE } from '../strings/transfer.js';
import {
  ENT_COMPAT,
  ENT_DISALLOWED,
  ENT_HTML401,
  ENT_HTML5,
  ENT_IGNORE,
  ENT_QUOTES,
  ENT_SUBSTITUTE,
  ENT_XML1,
  HTML_ENTITIES,
} from './constants.js';
import { html4Entities, html5Entities, namedCharacter } from './entity-tables.js';

/** Stands for flags that were left out, whose value depends on the version. */
const USUAL = -1;
const SINGLE_QUOTE = 1;
const DOCTYPE = 48;
const SPECIAL = /[&<>"']/;
const ENTITY = /&(?:#[xX]([\da-fA-F]+)|#(\d+)|[a-zA-Z\d]+);/g;
const BASIC = new Map([
  ['&amp;', '&'],
  ['&lt;', '<'],
  ['&gt;', '>'],
  ['&quot;', '"'],
  ['&apos;', "'"],
]);
const SUPPORTED =
  /^(?:UTF-8|ISO-8859-(?:1|5|15)|Windows-125[12]|(?:CP|IBM)?866|125[12]|KOI8-R|BIG-5.*|EUC-(?:CN|JP).*|SJIS.*|CP9(?:32|36|50)|MACROMAN)$/;

function flagsOf(flags: Value): number {
  return flags !== USUAL ? toInt(flags) : phpAtLeast(8, 1) ? ENT_QUOTES | ENT_SUBSTITUTE : ENT_COMPAT;
}

function charsetOf(name: string, encoding: Value): Charset {
  if (encoding === 'UTF-8') return UTF8;
  if (!encoding) return defaultCharset();
  const charset = findCharset(str(encoding));
  if (charset && SUPPORTED.test(charset.name)) return charset;
  failure(
    name,
    phpAtLeast(8)
      ? `Charset "${str(encoding)}" is not supported, assuming UTF-8`
      : `charset \`${str(encoding)}' not supported, assuming utf-8`,
  );
  return UTF8;
}

/** Whether a document of this type may hold the code point. */
function allowed(point: number, doctype: number): boolean {
  if (point < 0x20) return point === 9 || point === 10 || point === 13 || (point === 12 && doctype === ENT_HTML5);
  if (point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff)) return false;
  if (doctype !== ENT_HTML401 && doctype !== ENT_HTML5) return point !== 0xfffe && point !== 0xffff;
  if (point >= 0x7f && point < 0xa0) return false;
  return doctype === ENT_HTML401 || ((point & 0xffff) < 0xfffe && (point < 0xfdd0 || point > 0xfdef));
}

function named(entity: string, doctype: number, all: boolean): string | undefined {
  if (BASIC.has(entity)) return entity === '&apos;' && doctype === ENT_HTML401 ? undefined : BASIC.get(entity);
  return all && doctype !== ENT_XML1 ? namedCharacter(entity, doctype === ENT_HTML5) : undefined;
}

function quoteIsLeft(character: string, flags: number): boolean {
  return character === '"' ? !(flags & ENT_COMPAT) : character === "'" && !(flags & SINGLE_QUOTE);
}

function basicEntity(character: string, flags: number): string {
  if (character === '&') return '&amp;';
  if (character === '<') return '&lt;';
  if (character === '>') return '&gt;';
  if (quoteIsLeft(character, flags)) return character;
  return character === '"' ? '&quot;' : flags & DOCTYPE ? '&apos;' : '&#039;';
}

/** Without invalid bytes, or `undefined` if the flags say that those spoil the whole string. */
function validated(text: string, flags: number): string | undefined {
  if (text.isWellFormed()) return text;
  const joined = canonical(text);
  if (joined.isWellFormed()) return joined;
  if (!(flags & (ENT_IGNORE | ENT_SUBSTITUTE))) return undefined;
  const substitute = flags & ENT_IGNORE ? '' : '\xef\xbf\xbd';
  // After a valid start, PHP swallows the bytes that could not begin a character, ASCII being one that could.
  return fromBinary(
    toBinary(joined).replace(UTF8_SEQUENCE, (bytes) => (INVALID_BYTE.test(fromBinary(bytes)) ? substitute : bytes)),
  );
}

/** Views spend much of their time here, so it calls nothing back. */
function escapeBasic(text: string, flags: number): string {
  let result = '';
  let copied = 0;
  for (let at = text.length < 32 ? 0 : text.search(SPECIAL); at >= 0 && at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (unit !== 34 && unit !== 38 && unit !== 39 && unit !== 60 && unit !== 62) continue;
    result += text.slice(copied, at) + basicEntity(text[at], flags);
    copied = at + 1;
  }
  return copied ? result + text.slice(copied) : text;
}

function escapeText(text: string, flags: number, all: boolean, doubleEncode: boolean): string {
  const doctype = flags & DOCTYPE;
  const table = !all || doctype === ENT_XML1 ? undefined : doctype === ENT_HTML5 ? html5Entities() : html4Entities();
  if (!table && doubleEncode) return escapeBasic(text, flags);
  const pattern = !table
    ? /&#?\w+;|[&<>"']/g
    : doctype === ENT_HTML5
      ? /&#?\w+;|fj|[^\da-zA-Z ][\u0331\u0333\u0338\u200a\u20d2\u20e5\ufe00]?/gu
      : /&#?\w+;|[&<>"'\xa0-\u2666]/g;
  const one = (character: string): string => {
    if (!SPECIAL.test(character)) return table?.get(character) ?? character;
    // XHTML's table is HTML 4.01's, which has no `&apos;`.
    return basicEntity(character, table && doctype !== ENT_HTML5 ? flags & ENT_QUOTES : flags);
  };
  return text.replace(pattern, (found) => {
    if (found[0] !== '&' || !found.endsWith(';'))
      return (found.length > 1 && table?.get(found)) || Array.from(found, one).join('');
    const [, hex, decimal] = /^&#(?:x([\da-f]+)|(\d+));$/i.exec(found) ?? [];
    const valid = hex || decimal ? parseInt(hex ?? decimal, hex ? 16 : 10) <= 0x10ffff : named(found, doctype, true);
    return valid && !doubleEncode ? found : `&amp;${escapeText(found.slice(1), flags, all, true)}`;
  });
}

function escape(name: string, string: Value, given: Value, encoding: Value, doubleEncode: Value): string {
  if (notText(string) || notNumber(given)) return refuse(name, 'si', { string, flags: given });
  const [flags, charset, all] = [flagsOf(given), charsetOf(name, encoding), name === 'htmlentities'];
  if (charset !== UTF8) {
    return all
      ? charset.encode(escapeText(charset.decode(str(string)), flags, all, bool(doubleEncode)))
      : escapeText(str(string), flags, all, bool(doubleEncode));
  }
  let text = validated(str(string), flags) ?? '';
  if (flags & ENT_DISALLOWED)
    text = text.replace(/[^ -~]/gu, (each) => (allowed(each.codePointAt(0)!, flags & DOCTYPE) ? each : '\ufffd'));
  return escapeText(text, flags, all, bool(doubleEncode));
}

export function htmlspecialchars(
  string: Value,
  flags: Value = USUAL,
  encoding: Value = null,
  double_encode: Value = true,
): string {
  return escape('htmlspecialchars', string, flags, encoding, double_encode);
}

export function htmlentities(
  string: Value,
  flags: Value = USUAL,
  encoding: Value = null,
  double_encode: Value = true,
): string {
  return escape('htmlentities', string, flags, encoding, double_encode);
}

function unescape(text: string, flags: number, charset: Charset, all: boolean): string {
  if (!text.includes('&')) return text;
  const doctype = flags & DOCTYPE;
  const numbered = (point: number): string | undefined => {
    if (!allowed(point, doctype) || (point === 13 && doctype === ENT_HTML5)) return undefined;
    return all || SPECIAL.test(String.fromCodePoint(point)) ? String.fromCodePoint(point) : undefined;
  };
  return text.replace(ENTITY, (entity, hex?: string, decimal?: string) => {
    const decoded = hex || decimal ? numbered(parseInt(hex ?? decimal!, hex ? 16 : 10)) : named(entity, doctype, all);
    return decoded && !quoteIsLeft(decoded, flags) && charset.has(decoded) ? charset.encode(decoded) : entity;
  });
}

export function htmlspecialchars_decode(string: Value, flags: Value = USUAL): string {
  if (notText(string) || notNumber(flags)) return refuse('htmlspecialchars_decode', 'si', { string, flags });
  return unescape(str(string), flagsOf(flags), UTF8, false);
}

export function html_entity_decode(string: Value, flags: Value = USUAL, encoding: Value = null): string {
  if (notText(string) || notNumber(flags)) return refuse('html_entity_decode', 'si', { string, flags });
  return unescape(str(string), flagsOf(flags), charsetOf('html_entity_decode', encoding), true);
}

export function get_html_translation_table(table: Value = 0, flags: Value = USUAL, encoding: Value = null): PhpArray {
  const [options, charset] = [flagsOf(flags), charsetOf('get_html_translation_table', encoding)];
  const doctype = options & DOCTYPE;
  const all = toInt(table) === HTML_ENTITIES && doctype !== ENT_XML1;
  const basic = Array.from('"&\'<>', (character) => [character, basicEntity(character, options)] as const);
  const rows = !all ? basic : doctype === ENT_HTML5 ? [...html5Entities()] : [...basic, ...html4Entities()];
  const shown = rows.filter(([character]) => !quoteIsLeft(character, options) && charset.has(character));
  return PhpArray.fromEntries(shown.map(([character, entity]) => [charset.encode(character), entity]));
}
