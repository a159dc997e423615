// The half of the security class that filters text. Its steps are methods because apps override them.
import { randomBytes } from 'node:crypto';
import {
  PhpArray,
  asArray,
  internalBase,
  isArray,
  str,
  toArray,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { rawurldecode } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { dropEscapes, mapValues, remove_invisible_characters, untilStable } from '../common.js';
import { setting } from '../settings.js';
import { decodeEntities } from './entities.js';
import { allMatches, escapeAngles, escapePhpTags, rewrite, spacedOut } from '../rewriting.js';
import { cleanEarliest } from './xss-earliest.js';
import { dropEvilAttributes, judgeTag, tagPattern } from './xss-markup.js';
import { xssRules } from './xss-rules.js';

/** 1.6 took the decimal codes of the control characters for hexadecimal ones. */
const MISREAD_CONTROLS = /%0[0-8]|%1[124-9]|%2\d|%3[01]/g;

export function withoutInvisible(text: string): string {
  const { xssRules: set, securityClass } = flags();
  if (securityClass) return remove_invisible_characters(text);
  const visible = text
    .split('\x7f')
    .map((part) => remove_invisible_characters(part, set !== '1.6'))
    .join('\x7f');
  return set === '1.6' ? dropEscapes(visible, MISREAD_CONTROLS) : visible;
}

function percentDecoded(filter: XssFilter, text: string): string {
  if (xssRules().method !== 'parser') return rawurldecode(filter._validate_entities(text));
  if (!xssRules().thorough) return untilStable(text, rawurldecode);
  if (!text.includes('%')) return text;
  return untilStable(text, (encoded) =>
    rewrite(rawurldecode(encoded), String.raw`#%(?:\s*[0-9a-f]){2,}#i`, (match) => filter._urldecodespaces(match)),
  );
}

/** The text as a browser would read it. */
function revealed(filter: XssFilter, given: string): string {
  const parses = xssRules().method === 'parser';
  let text = percentDecoded(filter, withoutInvisible(given));
  if (/=['"]/.test(text)) {
    const name = parses ? '[^a-z0-9>]+[a-z0-9]+' : '[a-z]+';
    text = rewrite(text, String.raw`/${name}=(['"]).*?\1/si`, (match) => filter._convert_attribute(match));
  }
  text = rewrite(text, parses ? String.raw`/<\w+.*/s` : String.raw`/<\w+.*?(?=>|<|$)/s`, (match) =>
    filter._decode_entity(match),
  );
  return withoutInvisible(text).replaceAll('\t', ' ');
}

function withSafeMarkup(filter: XssFilter, given: string, isImage: boolean): string {
  const { method, link, image, tags } = xssRules();
  const imageEnd = flags().xssRules === '1.6' ? '>' : String.raw`\s?/?>`;
  const text = untilStable(given, (markup) => {
    const linked = rewrite(markup, `#${link}([^>]*?)(?:>|$)#si`, (match) => filter._js_link_removal(match));
    const pictured = rewrite(linked, `#${image}([^>]*?)(?:${imageEnd}|$)#si`, (match) => filter._js_img_removal(match));
    return rewrite(pictured, '#</*(?:script|xss).*?>#si', '[removed]');
  });
  const judge = (match: PhpArray): string => filter._sanitize_naughty_html(match);
  if (method === 'parser') return untilStable(text, (markup) => rewrite(markup, tagPattern(), judge));
  return rewrite(
    filter._remove_evil_attributes(text, isImage),
    String.raw`#<(/*\s*)(${tags.join('|')})([^><]*)([><]*)#is`,
    judge,
  );
}

function withoutCalls(text: string): string {
  const name = String.raw`((?:${xssRules().calls.join('|')})\s*)`;
  const bracketed = text.includes('(') ? rewrite(text, String.raw`#${name}\((.*?)\)#si`, '$1&#40;$2&#41;') : text;
  if (flags().xssRules !== '3.1.8' || !text.includes('`')) return bracketed;
  return rewrite(bracketed, `#${name}\`(.*?)\`#si`, '$1&#96;$2&#96;');
}

function withoutScriptUrl(filter: XssFilter, match: Value, attribute: string, danger: string): string {
  const [tag, attributes] = toArray(match).values().map(str);
  if (attributes === '') return tag;
  const kept = filter._filter_attributes(xssRules().method === 'parser' ? attributes : attributes.replace(/[<>]/g, ''));
  return tag.replaceAll(attributes, () => rewrite(kept, `#${attribute}=.*?(?:${danger})#si`, ''));
}

export class XssFilter {
  static readonly [internalBase]: boolean = true;

  charset: string = 'UTF-8';
  _xss_hash: string | null = null;
  _never_allowed_str: PhpArray = xssRules().forbiddenText.copy();
  _never_allowed_regex: PhpArray = xssRules().forbiddenPatterns.copy();

  /** Takes the means of cross-site scripting out of text. With `is_image`, says whether there was nothing to take. */
  xss_clean(text: Value, is_image: Value = false): Mixed {
    if (isArray(text)) return mapValues(asArray(text), (item) => this.xss_clean(item));
    if (xssRules().method === 'earliest') return cleanEarliest(this, str(text));
    const isImage = is_image === true;
    const plain = revealed(this, str(text));
    let clean = this._do_never_allowed(plain);
    clean = this._compact_words(isImage ? clean.replace(/<\?(php)/gi, '&lt;?$1') : escapePhpTags(clean));
    if (clean.includes('<') || flags().xssRules === '2.1') clean = withSafeMarkup(this, clean, isImage);
    clean = this._do_never_allowed(withoutCalls(clean));
    return isImage ? clean === plain : clean;
  }

  /** A random text that stands in for `&` while entities are decoded. */
  xss_hash(): string {
    return (this._xss_hash ??= randomBytes(16).toString('hex'));
  }

  /** Decodes entities, even those that lack their semicolon. */
  entity_decode(text: Value, charset: Value = null): string {
    return decodeEntities(str(text), str(charset ?? this.charset));
  }

  _compact_words(text: string): string {
    if (!/\s/.test(text)) return text;
    const squeezed = text.replace(/\s+/g, '').toLowerCase();
    return xssRules()
      .words.filter((word) => squeezed.includes(word))
      .reduce(
        (rest, word) =>
          rewrite(rest, String.raw`#(${spacedOut(word)})(\W)#is`, (match) => this._compact_exploded_words(match)),
        text,
      );
  }

  _compact_exploded_words(matches: Value): string {
    const [, word, next] = toArray(matches).values();
    return word.replace(/\s+/g, '') + next;
  }

  _urldecodespaces(matches: Value): string {
    const spaced: string = toArray(matches).get(0);
    return /\s/.test(spaced) ? rawurldecode(spaced.replace(/\s+/g, '')) : spaced;
  }

  _validate_entities(text: Value): string {
    const set = flags().xssRules;
    const word = set === '1.6' || set === '1.7' ? '[a-z_0-9]+' : '[a-z_0-9-]+';
    let closed = rewrite(str(text), `|&(${word}=${word})|i`, `${this.xss_hash()}$1`);
    closed =
      set === '1.6'
        ? rewrite(closed, String.raw`#(&\#?[0-9a-z]+)[\x00-\x20]*;?#i`, '$1;')
        : rewrite(closed, String.raw`#(&\#?[0-9a-z]{2,})([\x00-\x20])*;?#i`, '$1;$2');
    return rewrite(closed, String.raw`#(&\#x?[0-9A-F]+);?#i`, '$1;').replaceAll(this.xss_hash(), '&');
  }

  _convert_attribute(match: Value): string {
    const escaped = escapeAngles(toArray(match).get(0));
    return flags().xssRules === '1.6' ? escaped : escaped.replaceAll('\\', '\\\\');
  }

  _decode_entity(match: Value): string {
    const [markup, charset] = [str(toArray(match).get(0)), str(setting('charset')).toUpperCase()];
    if (xssRules().method !== 'parser' || !markup.includes('&')) return this.entity_decode(markup, charset);
    // The `&` of a query string is no entity.
    const shielded = markup.replace(/&([\w-]+=[\w/-]+)/g, `${this.xss_hash()}$1`);
    return this.entity_decode(shielded, charset).replaceAll(this.xss_hash(), '&');
  }

  _do_never_allowed(text: Value): string {
    let clean = str(text);
    for (const [found, replacement] of this._never_allowed_str)
      clean = clean.replaceAll(`${found}`, () => str(replacement));
    for (const [key, value] of this._never_allowed_regex) {
      clean =
        typeof key === 'string' ? rewrite(clean, `#${key}#i`, value) : rewrite(clean, `#${value}#is`, '[removed]');
    }
    return clean;
  }

  _js_link_removal(match: Value): string {
    return withoutScriptUrl(this, match, 'href', xssRules().badLink);
  }

  _js_img_removal(match: Value): string {
    return withoutScriptUrl(this, match, 'src', xssRules().badSource);
  }

  /** The quoted attributes of a tag, without comments. */
  _filter_attributes(text: Value): string {
    const attributes = allMatches(str(text), String.raw`#\s*[a-z\-]+\s*=\s*(["'])[^\x01]*?\1#is`);
    return (flags().xssRules === '1.6' ? attributes : attributes.map((one) => one.replace(/\/\*.*?\*\//gs, ''))).join(
      '',
    );
  }

  _remove_evil_attributes(text: Value, is_image: Value): string {
    return dropEvilAttributes(str(text), is_image === true);
  }

  _sanitize_naughty_html(matches: Value): string {
    const match = toArray(matches);
    if (xssRules().method === 'parser') return judgeTag(match);
    const [, slash, name, rest, end] = match.values();
    return `&lt;${slash}${name}${rest}${escapeAngles(end)}`;
  }
}
