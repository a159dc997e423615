// One linear pass that refuses what a strict XML parser would, before a tree is built. fast-xml-parser is
// forgiving, and its validator can neither name libxml2's errors nor stop at a depth.
import { InvalidMessage, MalformedXml, type XML_PROBLEMS } from './errors.js';

const NAME = String.raw`[A-Za-z_:\xc0-\uffff][\w:.\xb7-\uffff-]*`;
const TAG = new RegExp(String.raw`<(/?)(${NAME})(?:\s+${NAME}\s*=\s*(?:"[^"<]*"|'[^'<]*'))*\s*(/?)>`, 'y');
const STARTS_TAG = new RegExp(`</?${NAME}`, 'y');
const REFERENCE = new RegExp(String.raw`&(#\d+|#x[\da-fA-F]+|${NAME})?(;?)`, 'g');
const PLAIN_DOCTYPE = /<!DOCTYPE[^>[]*>/y;
const FORBIDDEN = /[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]/u;
const ENTITIES: ReadonlyMap<string, string> = new Map(
  Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }),
);
const ENCLOSED = [
  ['<!--', '-->'],
  ['<![CDATA[', ']]>'],
  ['<?', '?>'],
] as const;

function referredTo(name: string): string | undefined {
  if (name[0] !== '#') return ENTITIES.get(name);
  const point = Number(`0${name.slice(1)}`);
  return point > 0x10ffff || FORBIDDEN.test(String.fromCodePoint(point)) ? undefined : String.fromCodePoint(point);
}

/** Text with the five built-in entities and character references read. No other entity is ever expanded. */
export function unescapeText(text: string): string {
  return text.replace(REFERENCE, (whole: string, name: string = '') => referredTo(name) ?? whole);
}

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

/** Throws unless `xml` is well formed. Gives its root element alone, without declaration or document type. */
export function rootOf(xml: string, maxElementDepth: number): string {
  const fail = (problem: keyof typeof XML_PROBLEMS, offset: number): never => {
    throw new MalformedXml(problem, xml.slice(0, offset).split('\n').length);
  };
  const open: string[] = [];
  let [start, end, at] = [-1, -1, 0];

  const skipText = (): void => {
    const next = xml.indexOf('<', at);
    const text = xml.slice(at, next < 0 ? undefined : next);
    if (!open.length && /\S/.test(text)) fail(start < 0 ? 'notXml' : 'cutShort', at + text.search(/\S/));
    if (FORBIDDEN.test(text)) fail('badCharacter', at + text.search(FORBIDDEN));
    for (const { 1: name, 2: semicolon, index } of text.includes('&') ? text.matchAll(REFERENCE) : []) {
      if (!name || !semicolon) fail(name ? 'missingSemicolon' : 'missingName', at + index);
      if (referredTo(name) === undefined) fail(name[0] === '#' ? 'badCharacter' : 'undeclaredEntity', at + index);
    }
    at += text.length;
  };

  const skipTag = (): void => {
    const tag = matchAt(TAG, xml, at);
    if (end >= 0 || (!tag && !xml.includes('>', at))) fail('cutShort', at);
    const [whole, closes, name, closesItself] =
      tag ?? fail(matchAt(STARTS_TAG, xml, at) ? 'unclosedTag' : 'missingName', at);
    if (start < 0) start = at;
    if (closes && open.pop() !== name) fail('mismatchedTag', at);
    if (!closes && !closesItself && open.push(name) > maxElementDepth)
      throw new InvalidMessage('Values are nested too deeply');
    at += whole.length;
    if (!open.length) end = at;
  };

  for (skipText(); at < xml.length; skipText()) {
    const enclosed = ENCLOSED.find(([opening]) => xml.startsWith(opening, at));
    if (enclosed) {
      if (at > 0 && /^<\?xml\s/i.test(xml.slice(at, at + 6))) fail('lateDeclaration', at);
      const close = xml.indexOf(enclosed[1], at + enclosed[0].length);
      at = close < 0 ? fail('cutShort', xml.length) : close + enclosed[1].length;
    } else if (start < 0 && xml.startsWith('<!DOCTYPE', at)) {
      at += (matchAt(PLAIN_DOCTYPE, xml, at) ?? fail('documentType', at))[0].length;
    } else skipTag();
  }
  return end < 0 ? fail('cutShort', xml.length) : xml.slice(start, end);
}
