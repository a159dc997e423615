// Judging tags and attributes: by patterns up to 2.1, and from then on by parsing each tag.
import { str, type PhpArray } from '../../../../php/core.js';
import { preg_quote, trim } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { untilStable } from '../common.js';
import { allMatches, rewrite } from '../rewriting.js';
import { xssRules } from './xss-rules.js';

const NAME = String.raw`[^\s"'>/=]+`;
const VALUE = String.raw`[^\s"'=><\x60]+|\s*"[^"]*"|\s*'[^']*'|\s*[^\s"'=><\x60]*?`;
const EVIL_ATTRIBUTE = /^(?:on\w+|style|xmlns|formaction|form|xlink:href|FSCommand|seekSegmentTime)$/i;
/** The next attribute with a value. `\s` is spelled out because JavaScript's takes in more than PCRE's. */
const NEXT_ATTRIBUTE = /([^\t-\r "'>/=]+)[\t-\r ]*=([^\t-\r "'=><`]+|[\t-\r ]*"[^"]*"|[\t-\r ]*'[^']*'|[\t-\r ]*)/g;

export function tagPattern(): string {
  const named = '(?<tagName>[a-z0-9]+)(?=[^a-z0-9]|$)';
  const name = xssRules().thorough ? `(${named}|.+)` : named;
  const attributes = String.raw`(?<attributes>(?:[\s"'/=]*${NAME}(?:\s*=(?:${VALUE}))?)*)`;
  return String.raw`#<((?<slash>/*\s*)${name}[^\s"'a-z0-9>/=]*${attributes}[^>]*)(?<closeTag>\>)?#is`;
}

function safeAttributes(text: string): string[] {
  const kept: string[] = [];
  const letter = /[a-z]/gi;
  for (let start = letter.exec(text); start; start = letter.exec(text)) {
    NEXT_ATTRIBUTE.lastIndex = start.index;
    const [whole, name, value] = NEXT_ATTRIBUTE.exec(text) ?? [];
    if (whole === undefined) break;
    letter.lastIndex = NEXT_ATTRIBUTE.lastIndex;
    kept.push(EVIL_ATTRIBUTE.test(name) || trim(value) === '' ? 'xss=removed' : whole);
  }
  return kept;
}

/** A match of `tagPattern`: escaped if it is open or forbidden, and otherwise rebuilt from its safe attributes. */
export function judgeTag(match: PhpArray): string {
  const name = str(match.get('tagName'));
  if (!match.get('closeTag')) return `&lt;${match.get(1)}`;
  if (xssRules().tags.includes(name.toLowerCase())) return `&lt;${match.get(1)}&gt;`;
  return `<${[match.get('slash') + name, ...safeAttributes(match.get('attributes'))].join(' ')}>`;
}

/** Drops event handlers and the like, as 1.6 to 2.1 do. An image may keep `xmlns`. */
export function dropEvilAttributes(text: string, isImage: boolean): string {
  const set = flags().xssRules;
  const names = [set === '1.7' ? String.raw`[^a-z_\-]on\w*` : String.raw`on\w*`];
  if (set === '2.0' || set === '2.1') names.push('style');
  if (!isImage) names.push('xmlns');
  if (set === '2.1') names.push('formaction');
  const evil = `(?:${names.join('|')})`;
  if (set === '1.6' || set === '1.7') {
    return rewrite(text, String.raw`#<([^><]+${set === '1.7' ? '?' : ''})${evil}\s*=\s*[^><]*([><]*)#i`, '<$1$2');
  }
  if (set === '2.0') {
    const pattern = String.raw`#<(/?[^><]+?)[^A-Za-z\-]${evil}\s*=\s*(?:"[^>]*?"|'[^>]*?'|[^>]*?)([\s><])[><]*#i`;
    return untilStable(text, (markup) => rewrite(markup, pattern, '<$1$2'));
  }
  return untilStable(text, (markup) => {
    const quoted = allMatches(markup, String.raw`/${evil}\s*=\s*(["'])[^\x02]*?\1/is`);
    const found = [...quoted, ...allMatches(markup, String.raw`/${evil}\s*=\s*[^\s>]*/is`)].map((one) =>
      preg_quote(one, '/'),
    );
    if (!found.length) return markup;
    return rewrite(
      markup,
      String.raw`/(<?\/?[^><]+?)[^A-Za-z<>\-](.*?)(?:${found.join('|')})(.*?[\s><]?[><]*)/i`,
      '$1 $2$3',
    );
  });
}
