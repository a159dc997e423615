import { createRequire } from 'node:module';
import type { SaxesParser } from 'saxes';
import { canonical, toBytes, type Mixed } from '../../../core.js';
import { LIBXML_NOBLANKS, LIBXML_NOCDATA, LIBXML_NOERROR, LIBXML_PARSEHUGE } from './constants.js';
import { reportProblem, type Problem } from './problems.js';
import { NodeType, isElement, newDocument, setAttribute, type XmlNode } from './tree.js';

const DEEPEST = 256;
const LONGEST_ENTITY = 1000;

/** The parser's complaints, as libxml numbers and words them. */
const PROBLEMS: readonly [RegExp, number, string][] = [
  [/unexpected close tag|unmatched closing/, 76, 'Opening and ending tag mismatch'],
  [/unclosed tag/, 77, 'Premature end of data in tag'],
  [/must contain a root/, 4, "Start tag expected, '<' not found"],
  [/only one root|text data outside/, 5, 'Extra content at the end of the document'],
  [/undefined entity/, 26, 'Entity not defined'],
  [/entity/, 23, "EntityRef: expecting ';'"],
  [/duplicate attribute/, 42, 'Attribute redefined'],
  [/unquoted attribute/, 39, 'AttValue: " or \' expected'],
  [/XML declaration must/, 64, 'XML or text declaration not at start of entity'],
  [/disallowed character\.$/, 9, 'Input is not proper UTF-8, indicate encoding !'],
  [/tag name/, 68, 'StartTag: invalid element name'],
];

export class Malformed {
  constructor(readonly problem: Problem) {}
}

/** Bytes as text, in the encoding that their mark or declaration gives. */
export function decodeXml(source: string): string {
  const wide = /^(?:\udcff\udcfe|\udcfe\udcff)/.test(source) ? 'utf-16' : undefined;
  const declared = wide ?? /^<\?xml[^>]*encoding *= *["'](?!utf-?8|utf-16)([\w-]+)/i.exec(source)?.[1];
  const iconv = declared && createRequire(import.meta.url)('iconv-lite');
  return iconv && iconv.encodingExists(declared) ? iconv.decode(toBytes(source), declared) : canonical(source);
}

/**
 * A strict parser that throws `Malformed` and leaves prefixes to its reader. It never loads an external entity, which
 * reads as nothing, and never expands one entity inside another.
 */
export function newParser(onDoctype?: (text: string) => void, fragment: boolean = false): SaxesParser {
  const parser: SaxesParser = new (createRequire(import.meta.url)('saxes').SaxesParser)({ fragment });
  parser.on('error', ({ message: said }) => {
    const opening = /text data outside/.test(said) && !(parser as Mixed).sawRoot;
    const [, code, message] = (opening ? PROBLEMS[2] : PROBLEMS.find(([pattern]) => pattern.test(said))) ?? [
      null,
      73,
      said.replace(/^[\d:]+ /, ''),
    ];
    throw new Malformed({ code, message, line: parser.line, column: parser.column });
  });
  parser.on('doctype', (text) => {
    for (const [, name, , value] of text.matchAll(/<!ENTITY\s+([\w.-]+)\s+(?:(["'])([^]*?)\2|SYSTEM|PUBLIC)/g)) {
      const plain = unescapeReferences(value ?? '');
      if (plain !== undefined && plain.length <= LONGEST_ENTITY) parser.ENTITIES[name] = plain;
    }
    onDoctype?.(text);
  });
  return parser;
}

const PREDEFINED = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

/** Text whose character references are resolved; `undefined` if it holds any other `&`. */
export function unescapeReferences(text: string): string | undefined {
  let valid = true;
  const plain = text.replace(/&(?:#(x[\da-fA-F]{1,5}|\d{1,6});|(\w+);)?/g, (_, number?: string, name?: string) => {
    const character = number ? String.fromCodePoint(Number(`0${number}`)) : PREDEFINED.get(name ?? '');
    valid &&= character !== undefined;
    return character ?? '';
  });
  return valid ? plain : undefined;
}

/** The namespaces in scope inside a tag with these attributes. */
export function innerScope(
  outer: ReadonlyMap<string, string>,
  attributes: Record<string, string>,
): ReadonlyMap<string, string> {
  const declared = Object.entries(attributes).filter(([name]) => /^xmlns(?::|$)/.test(name));
  return declared.length
    ? new Map([...outer, ...declared.map(([name, uri]): [string, string] => [name.slice(6), uri])])
    : outer;
}

export function prefixOf(name: string): string {
  return name.slice(0, Math.max(0, name.indexOf(':')));
}

function build(source: string, root: XmlNode, options: number): void {
  const document = root.ownerDocument ?? root;
  const scopes: ReadonlyMap<string, string>[] = [new Map([['xml', 'http://www.w3.org/XML/1998/namespace']])];
  let parent = root;
  let blank = '';
  const add = (node: XmlNode): XmlNode => parent.appendChild(node);
  const addText = (text: string): void => {
    if (parent.nodeType === NodeType.document) return;
    if (parent.lastChild?.nodeType === NodeType.text) parent.lastChild.appendData(text);
    else add(document.createTextNode(text));
  };
  const parser = newParser((text) => {
    const [, name, publicId, systemId, subset] =
      /^\s*([^\s[]+)\s*(?:PUBLIC\s*["']([^"']*)["']|SYSTEM)?\s*(?:["']([^"']*)["'])?\s*(?:\[([^]*)\])?/.exec(text) ??
      [];
    if (name)
      add(
        Object.assign(document.implementation.createDocumentType(name, publicId, systemId, subset), {
          ownerDocument: document,
        }),
      );
  }, root !== document);
  parser.on('xmldecl', ({ version, encoding = null, standalone }) =>
    Object.assign(document, { version, encoding, standalone }),
  );
  parser.on('opentag', ({ name, attributes, isSelfClosing }: Mixed) => {
    if (scopes.length > (options & LIBXML_PARSEHUGE ? DEEPEST * 8 : DEEPEST + 1))
      parser.fail(`Excessive depth in document: ${DEEPEST}`);
    const scope = innerScope(scopes.at(-1)!, attributes);
    const uri = scope.get(prefixOf(name));
    parent = add(uri ? document.createElementNS(uri, name) : document.createElement(name));
    [parent.lineNumber, parent.selfClosing] = [parser.line, isSelfClosing];
    for (const key in attributes)
      setAttribute(parent, key, attributes[key], (prefixOf(key) && scope.get(prefixOf(key))) || null);
    scopes.push(scope);
    blank = '';
  });
  parser.on('closetag', () => {
    // Blank text that is all an element holds is its content, not layout.
    if (blank && !parent.firstChild) addText(blank);
    [parent, blank] = [parent.parentNode, ''];
    scopes.pop();
  });
  parser.on('text', (text) => {
    const layout =
      options & LIBXML_NOBLANKS && isElement(parent) && !text.trim() && parent.firstChild?.nodeType !== NodeType.text;
    if (layout) blank = text;
    else addText(text);
  });
  parser.on('cdata', (text) => (options & LIBXML_NOCDATA ? addText(text) : add(document.createCDATASection(text))));
  parser.on('comment', (text) => add(document.createComment(text)));
  parser.on('processinginstruction', ({ target, body }) => add(document.createProcessingInstruction(target, body)));
  const text = decodeXml(source);
  if (!text.isWellFormed()) parser.fail('disallowed character.');
  parser.write(text).close();
}

/** Parses into a new document, or into the fragment `root`. What is malformed is reported for `caller`. */
export function parseXml(
  caller: string,
  source: string,
  options: number,
  root: XmlNode = newDocument(),
): XmlNode | undefined {
  try {
    build(source, root, options);
    return root;
  } catch (error) {
    // xmldom refuses some names and prefixes with an exception of its own.
    if (!(error instanceof Malformed) && !(error as Error).name.endsWith('Error')) throw error;
    const problem =
      error instanceof Malformed ? error.problem : { code: 201, message: (error as Error).message, line: 1, column: 0 };
    reportProblem(caller, problem, Boolean(options & LIBXML_NOERROR));
    return undefined;
  }
}
