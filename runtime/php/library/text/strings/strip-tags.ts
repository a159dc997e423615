import { asArray, isArray, notText, phpAtLeast, str, type Value } from '../../../core.js';
import { refuse } from '../arguments.js';

const SPACE = /[\t-\r ]/;

/** Where the markup that starts at `from` ends: the index of its `>`, or the text's length. */
type Skipper = (text: string, from: number) => number;

const skipComment: Skipper = (text, from) => {
  const end = text.indexOf('-->', from);
  return end < 0 ? text.length : end + 2;
};

/** `<?php … ?>`: the closing mark counts only outside strings and parentheses. */
const skipCode: Skipper = (text, from) => {
  let [quote, parentheses] = ['', 0];
  for (let at = from; at < text.length; at++) {
    const character = text[at];
    if (character === '"' || character === "'") {
      if (text[at - 1] !== '\\' && (!quote || quote === character)) quote = quote ? '' : character;
    } else if (quote) continue;
    else if (character === '(' || character === ')') parentheses += character === '(' ? 1 : -1;
    else if (character === '>' && !parentheses && text[at - 1] === '?') return at;
  }
  return text.length;
};

/** A tag's end, and its text less the brackets that are nested or quoted in it. */
function readTag(text: string, from: number, xml: boolean): [end: number, tag: string] {
  let [tag, quote, depth] = ['<', '', 0];
  for (let at = from; at < text.length; at++) {
    const character = text[at];
    if (character === '<' && (quote || !SPACE.test(text[at + 1] ?? ''))) depth += quote ? 0 : 1;
    else if (character === '>') {
      if (depth) depth--;
      else if (!quote && !(xml && text[at - 1] === '-')) return [at, `${tag}>`];
    } else if (character !== '\0') {
      if ((character === '"' || character === "'") && (!quote || quote === character)) quote = quote ? '' : character;
      tag += character;
    }
  }
  return [text.length, ''];
}

/** `<!…>`: a declaration, or a comment. */
const skipDeclaration: Skipper = (text, from) => {
  if (text.startsWith('--', from)) return skipComment(text, from);
  if (text.slice(from, from + 7).toLowerCase() === 'doctype') return readTag(text, from, false)[0];
  let quote = '';
  for (let at = from; at < text.length; at++) {
    const character = text[at];
    if (character === '>' && !quote) return at;
    if (character === '-' && text[at - 1] === '-' && text[at - 2] === '!') return skipComment(text, at - 1);
    if (/["']/.test(character) && text[at - 1] !== '\\' && (!quote || quote === character))
      quote = quote ? '' : character;
  }
  return text.length;
};

function bareTag(tag: string): string {
  const name = /^<[\t-\r ]*([^\t-\r >]*)/.exec(tag.replace(/^<\//, '<').replace(/\/>$/, '>'))![1];
  return `<${name.toLowerCase()}>`;
}

/** `keepLoneBracket`: whether a `<` before a space is text, as it is for `strip_tags` but not for the filters. */
export function withoutTags(text: string, allowed: string, keepLoneBracket: boolean): string {
  let [result, copied] = ['', 0];
  for (let at = text.indexOf('<'); at >= 0; at = text.indexOf('<', at + 1)) {
    if (keepLoneBracket && SPACE.test(text[at + 1] ?? '')) continue;
    result += text.slice(copied, at);
    const xml = at > 0 && text.slice(at + 1, at + 5).toLowerCase() === '?xml';
    if (text[at + 1] === '!') at = skipDeclaration(text, at + 2);
    else if (text[at + 1] === '?' && !xml) at = skipCode(text, at + 2);
    else {
      const [end, tag] = readTag(text, at + 1, xml);
      if (allowed && tag && allowed.includes(bareTag(tag))) result += tag;
      at = end;
    }
    copied = at + 1;
  }
  return (result + text.slice(copied)).replaceAll('\0', '');
}

export function strip_tags(string: Value, allowed_tags: Value = null): string {
  if (notText(string)) return refuse('strip_tags', 's', { string });
  const allowed =
    isArray(allowed_tags) && phpAtLeast(7, 4)
      ? asArray(allowed_tags)
          .values()
          .map((name) => `<${str(name)}>`)
          .join('')
      : str(allowed_tags);
  return withoutTags(str(string), allowed.toLowerCase(), true);
}
