// The tree under DOM and SimpleXML is xmldom's. Namespace declarations are attributes in it, which PHP does not show.
import { createRequire } from 'node:module';
import type { Mixed } from '../../../core.js';
import { xpathPackage } from './node-sets.js';

/** An xmldom node of any type. A document also carries `DocumentFacts`. */
export type XmlNode = Mixed;

export interface DocumentFacts {
  version: string;
  encoding: string | null;
  standalone?: string;
  isHtml?: boolean;
}

export const NodeType = {
  element: 1,
  attribute: 2,
  text: 3,
  cdata: 4,
  instruction: 7,
  comment: 8,
  document: 9,
  doctype: 10,
  fragment: 11,
} as const;
export const XMLNS: string = 'http://www.w3.org/2000/xmlns/';
export const XML_NAME: RegExp = /^[\p{L}_:][\p{L}\p{N}\p{M}_:.·-]*$/u;

export function newDocument(facts?: Partial<DocumentFacts>): XmlNode {
  const { DOMImplementation } = createRequire(import.meta.url)('@xmldom/xmldom');
  return Object.assign(new DOMImplementation().createDocument(null, ''), { version: '1.0', encoding: null }, facts);
}

export function documentOf(node: XmlNode): XmlNode {
  return node.nodeType === NodeType.document ? node : node.ownerDocument;
}

export function childrenOf(node: XmlNode): XmlNode[] {
  const children = [];
  for (let child = node?.firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}

export function isElement(node: XmlNode): boolean {
  return node?.nodeType === NodeType.element;
}

export function isText(node: XmlNode): boolean {
  return node.nodeType === NodeType.text || node.nodeType === NodeType.cdata;
}

export function isBlank(node: XmlNode): boolean {
  return isText(node) && !/[^ \t\r\n]/.test(node.data);
}

/** The elements below a node, in document order. */
export function descendantsOf(root: XmlNode, found: XmlNode[] = []): XmlNode[] {
  for (const child of childrenOf(root).filter(isElement)) {
    found.push(child);
    descendantsOf(child, found);
  }
  return found;
}

/** `setAttribute('xmlns:x', …)` makes an ordinary attribute, which is marked `plain`. */
function isDeclaration({ name, plain }: XmlNode): boolean {
  return name === 'xmlns' || (!plain && name.startsWith('xmlns:'));
}

export function attributesOf(element: XmlNode): XmlNode[] {
  const all = Array.from<XmlNode>(element?.attributes ?? []);
  return element?.ownerDocument?.isHtml ? all : all.filter((attribute) => !isDeclaration(attribute));
}

/** The namespaces that an element declares itself; the default one has the prefix `''`. */
export function declarationsOf(element: XmlNode): [prefix: string, uri: string][] {
  return Array.from<XmlNode>(element.attributes ?? [])
    .filter(isDeclaration)
    .map(({ name, value }) => [name.slice(6), value]);
}

export function namespacesInScope(node: XmlNode): Map<string, string> {
  if (!node) return new Map([['xml', 'http://www.w3.org/XML/1998/namespace']]);
  const scope = namespacesInScope(node.parentNode ?? node.ownerElement);
  if (isElement(node) && node.namespaceURI) scope.set(node.prefix ?? '', node.namespaceURI);
  for (const [prefix, uri] of declarationsOf(node)) scope.set(prefix, uri);
  return scope;
}

export function createElement(document: XmlNode, name: string, uri: string | null = null): XmlNode {
  return uri ? document.createElementNS(uri, name) : document.createElement(name);
}

export function setAttribute(element: XmlNode, name: string, value: string, uri: string | null = null): XmlNode {
  if (uri) element.setAttributeNS(uri, name, value);
  else element.setAttribute(name, value);
  return element.getAttributeNode(name);
}

export function setText(node: XmlNode, text: string): void {
  if (node.nodeType === NodeType.attribute) node.value = node.nodeValue = text;
  else if (isElement(node) || node.nodeType === NodeType.fragment) {
    for (const child of childrenOf(node).reverse()) node.removeChild(child);
    if (text) node.appendChild(node.ownerDocument.createTextNode(text));
  } else node.data = node.nodeValue = text;
}

/** Declares on a copied element the namespaces that it uses and that its original inherited. */
function withInheritedNamespaces(copy: XmlNode, original: XmlNode): XmlNode {
  if (!isElement(copy) || !isElement(original.parentNode)) return copy;
  const inherited = namespacesInScope(original.parentNode);
  for (const { prefix, namespaceURI } of [copy, ...descendantsOf(copy)].flatMap((one) => [one, ...attributesOf(one)])) {
    const name = prefix ? `xmlns:${prefix}` : 'xmlns';
    const needed = namespaceURI && prefix !== 'xml' && inherited.get(prefix ?? '') === namespaceURI;
    if (needed && !copy.hasAttribute(name)) Object.assign(setAttribute(copy, name, namespaceURI), { implied: true });
  }
  return copy;
}

/** A copy of a node for `document`. */
export function copyNode(node: XmlNode, document: XmlNode, deep: boolean): XmlNode {
  if (node.nodeType !== NodeType.document) return withInheritedNamespaces(document.importNode(node, deep), node);
  const { version, encoding, standalone, isHtml } = node;
  const twin = newDocument({ version, encoding, standalone, isHtml });
  for (const child of deep ? childrenOf(node) : []) twin.appendChild(twin.importNode(child, true));
  return twin;
}

/** The nodes or the scalar that an XPath expression gives; `undefined` if it is not valid. */
export function evaluateXPath(expression: string, node: XmlNode, registered: ReadonlyMap<string, string>): Mixed {
  const xpath = xpathPackage();
  const scope = new Map([...namespacesInScope(node.documentElement ?? node), ...registered]);
  try {
    const result = xpath.parse(expression).evaluate({ node, namespaces: (prefix: string) => scope.get(prefix) });
    if (result instanceof xpath.XNodeSet)
      return result.toArray().filter((one: XmlNode) => one.nodeType !== NodeType.attribute || !isDeclaration(one));
    if (result instanceof xpath.XString) return result.stringValue();
    return result instanceof xpath.XNumber ? result.numberValue() : result.booleanValue();
  } catch {
    return undefined;
  }
}
