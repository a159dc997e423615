// Trees as libxml writes them.
import { createRequire } from 'node:module';
import { fromBytes } from '../../../core.js';
import {
  NodeType,
  attributesOf,
  childrenOf,
  declarationsOf,
  documentOf,
  isText,
  namespacesInScope,
  type XmlNode,
} from './tree.js';

const ESCAPES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\r': '&#13;',
  '\n': '&#10;',
  '\t': '&#9;',
};
const NOT_ASCII = /[^\0-\x7f\udc80-\udcff]/gu;

export function escapeText(text: string, special: RegExp = /[&<>\r]/g): string {
  return text.replace(special, (character) => ESCAPES[character]);
}

export function escapeAttribute(text: string): string {
  return escapeText(text, /[&<>"\r\n\t]/g);
}

export function inAscii(text: string): string {
  return text.replace(NOT_ASCII, (character) => `&#x${character.codePointAt(0)!.toString(16).toUpperCase()};`);
}

export function doctypeText({ name, publicId, systemId, internalSubset }: XmlNode): string {
  const external =
    (publicId ? ` PUBLIC "${publicId}"` : systemId ? ' SYSTEM' : '') + (systemId ? ` "${systemId}"` : '');
  return `<!DOCTYPE ${name}${external}${internalSubset ? ` [${internalSubset}]` : ''}>`;
}

export interface XmlStyle {
  indented?: boolean;
  /** `<a></a>` for `<a/>` */
  noEmptyTags?: boolean;
  /** Whether text, and not only attributes, is written in ASCII when the document has no encoding. */
  whole?: boolean;
}

function elementText(element: XmlNode, style: XmlStyle, outer: ReadonlyMap<string, string>, margin: string): string {
  const [declared, attributes, children] = [
    new Map(element.ownerDocument.isHtml ? [] : declarationsOf(element)),
    attributesOf(element),
    childrenOf(element),
  ];
  for (const [prefix, uri] of declared) {
    const redundant =
      outer.get(prefix) === uri && element.getAttributeNode(prefix ? `xmlns:${prefix}` : 'xmlns').implied;
    if (redundant) declared.delete(prefix);
  }
  for (const { prefix, namespaceURI } of [element, ...attributes]) {
    if (namespaceURI && !declared.has(prefix ?? '') && outer.get(prefix ?? '') !== namespaceURI)
      declared.set(prefix ?? '', namespaceURI);
  }
  const value = (text: string): string =>
    element.ownerDocument.encoding ? escapeAttribute(text) : inAscii(escapeAttribute(text));
  const opening = [
    `<${element.nodeName}`,
    ...[...declared].map(([prefix, uri]) => `xmlns${prefix && ':'}${prefix}="${value(uri)}"`),
    ...attributes
      .filter(({ name, plain }) => !plain || !declared.has(name.slice(6)))
      .map((attribute) => `${attribute.name}="${value(attribute.value)}"`),
  ].join(' ');
  if (!children.length && !style.noEmptyTags) return `${opening}/>`;
  const scope = declared.size ? new Map([...outer, ...declared]) : outer;
  const inner = style.indented && children.some(isText) ? { ...style, indented: false } : style;
  const [before, after] = inner.indented && children.length ? [`\n${margin}  `, `\n${margin}`] : ['', ''];
  const content = children.map((child) => before + nodeText(child, inner, scope, `${margin}  `)).join('');
  return `${opening}>${content}${after}</${element.nodeName}>`;
}

function nodeText(node: XmlNode, style: XmlStyle, scope: ReadonlyMap<string, string>, margin: string): string {
  switch (node.nodeType) {
    case NodeType.element:
      return elementText(node, style, scope, margin);
    case NodeType.attribute:
      return ` ${node.name}="${escapeAttribute(node.value)}"`;
    case NodeType.text:
      return style.whole && !node.ownerDocument.encoding ? inAscii(escapeText(node.data)) : escapeText(node.data);
    case NodeType.cdata:
      return `<![CDATA[${node.data.replaceAll(']]>', ']]]]><![CDATA[>')}]]>`;
    case NodeType.comment:
      return `<!--${node.data}-->`;
    case NodeType.instruction:
      return `<?${node.target}${node.data && ' '}${node.data}?>`;
    case NodeType.doctype:
      return doctypeText(node);
    default:
      return childrenOf(node)
        .map((child) => nodeText(child, style, scope, margin))
        .join('');
  }
}

/** Text as bytes of an encoding, with references for the characters that it lacks. */
export function inEncoding(text: string, encoding: string | null): string {
  if (!encoding || /^utf-?8$/i.test(encoding)) return text;
  const iconv = createRequire(import.meta.url)('iconv-lite');
  const fitted = text.replace(NOT_ASCII, (one) =>
    iconv.decode(iconv.encode(one, encoding), encoding) === one ? one : `&#${one.codePointAt(0)};`,
  );
  return fromBytes(iconv.encode(fitted, encoding));
}

export function toXml(node: XmlNode, style: XmlStyle = {}): string {
  const scope = namespacesInScope(node.parentNode);
  if (node !== documentOf(node)) return nodeText(node, style, scope, '');
  const { version, encoding, standalone } = node;
  const declaration = `<?xml version="${version}"${encoding ? ` encoding="${encoding}"` : ''}${standalone ? ` standalone="${standalone}"` : ''}?>`;
  const parts = childrenOf(node).map((child) => nodeText(child, { ...style, whole: true }, scope, ''));
  return inEncoding([declaration, ...parts, ''].join('\n'), encoding);
}

const VOID = /^(?:area|base|basefont|br|col|embed|frame|hr|img|input|isindex|link|meta|param)$/;
const BOOLEAN =
  /^(?:checked|compact|declare|defer|disabled|ismap|multiple|nohref|noresize|noshade|nowrap|readonly|selected)$/;

function htmlAttribute({ name, value }: XmlNode): string {
  if (BOOLEAN.test(name)) return ` ${name}`;
  const address =
    /^(?:href|src|action)$/.test(name) &&
    value
      .trimStart()
      .toWellFormed()
      .replace(/[^!-~]|["^`{|}[\]\\]/gu, encodeURIComponent);
  const text = escapeText(address || value, /[&<>]/g);
  return text.includes('"') && !text.includes("'") ? ` ${name}='${text}'` : ` ${name}="${escapeText(text, /"/g)}"`;
}

export function toHtml(node: XmlNode): string {
  const content = (): string => childrenOf(node).map(toHtml).join('');
  switch (node.nodeType) {
    case NodeType.element: {
      const opening = `<${node.nodeName}${Array.from(node.attributes, htmlAttribute).join('')}>`;
      return VOID.test(node.nodeName) ? opening : `${opening}${content()}</${node.nodeName}>`;
    }
    case NodeType.text:
    case NodeType.cdata:
      return /^(?:script|style)$/.test(node.parentNode?.nodeName) ? node.data : escapeText(node.data, /[&<>]/g);
    case NodeType.instruction:
      return `<?${node.target} ${node.data}>`;
    case NodeType.doctype:
      return `${doctypeText(node)}\n`;
    case NodeType.document:
      return `${content()}\n`;
    case NodeType.fragment:
      return content();
    default:
      return toXml(node);
  }
}
