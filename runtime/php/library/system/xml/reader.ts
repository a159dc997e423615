import { bool, fromBytes, str, toInt, wrongValue, type Mixed, type Value } from '../../../core.js';
import { readAll } from '../streams/open.js';
import { nodeOf, wrapNode } from './dom-node.js';
import { parseXml } from './parse-xml.js';
import { toXml } from './serialize.js';
import * as tree from './tree.js';
import { NodeType, type XmlNode } from './tree.js';

/** Walks a document that it parses whole at the first `read`. */
export class XMLReader {
  static readonly NONE: number = 0;
  static readonly ELEMENT: number = 1;
  static readonly ATTRIBUTE: number = 2;
  static readonly TEXT: number = 3;
  static readonly CDATA: number = 4;
  static readonly PI: number = 7;
  static readonly COMMENT: number = 8;
  static readonly DOC_TYPE: number = 10;
  static readonly WHITESPACE: number = 13;
  static readonly SIGNIFICANT_WHITESPACE: number = 14;
  static readonly END_ELEMENT: number = 15;
  static readonly LOADDTD: number = 1;
  static readonly DEFAULTATTRS: number = 2;
  static readonly VALIDATE: number = 3;
  static readonly SUBST_ENTITIES: number = 4;

  #unread?: { source: string; options: number };
  #node: XmlNode = null;
  #attribute: XmlNode = null;
  #atEndTag: boolean = false;

  get #here(): XmlNode {
    return this.#attribute ?? this.#node;
  }

  get nodeType(): number {
    if (!this.#here) return XMLReader.NONE;
    if (this.#atEndTag && !this.#attribute) return XMLReader.END_ELEMENT;
    return this.#here.nodeType === NodeType.text && tree.isBlank(this.#here)
      ? XMLReader.SIGNIFICANT_WHITESPACE
      : this.#here.nodeType;
  }

  get name(): string {
    return this.#here?.nodeName ?? '';
  }

  get localName(): string {
    return this.#here?.localName ?? this.name;
  }

  get prefix(): string {
    return this.#here?.prefix ?? '';
  }

  get namespaceURI(): string {
    return this.#here?.namespaceURI ?? '';
  }

  get value(): string {
    return this.#here?.value ?? this.#here?.data ?? '';
  }

  get hasValue(): boolean {
    return (this.#here?.value ?? this.#here?.data) !== undefined;
  }

  get depth(): number {
    let depth = this.#attribute ? 1 : 0;
    for (let above = this.#node?.parentNode; tree.isElement(above); above = above.parentNode) depth++;
    return depth;
  }

  get attributeCount(): number {
    return this.#node?.attributes?.length ?? 0;
  }

  get hasAttributes(): boolean {
    return this.attributeCount > 0;
  }

  get isEmptyElement(): boolean {
    return Boolean(this.#here?.selfClosing);
  }

  XML(source: Value, _encoding: Value = null, flags: Value = 0): boolean {
    if (!str(source)) return wrongValue('XMLReader::XML', 1, 'source', 'cannot be empty');
    this.#unread = { source: str(source), options: toInt(flags) };
    return true;
  }

  open(uri: Value, encoding: Value = null, flags: Value = 0): boolean {
    const bytes = readAll('XMLReader::open', uri);
    return bytes && this.XML(fromBytes(bytes) || ' ', encoding, flags);
  }

  close(): boolean {
    [this.#unread, this.#node, this.#attribute] = [undefined, null, null];
    return true;
  }

  /** No DTD is ever loaded, so validation cannot be turned on and the rest changes nothing. */
  setParserProperty(property: Value, value: Value): boolean {
    return toInt(property) !== XMLReader.VALIDATE || !bool(value);
  }

  #goTo(node: XmlNode, atEndTag: boolean = false): boolean {
    [this.#node, this.#atEndTag, this.#attribute] = [node ?? null, atEndTag, null];
    return this.#node !== null;
  }

  #skip(): boolean {
    const { nextSibling, parentNode } = this.#node ?? {};
    return nextSibling ? this.#goTo(nextSibling) : this.#goTo(tree.isElement(parentNode) ? parentNode : null, true);
  }

  read(): boolean {
    const [unread, node] = [this.#unread, this.#node];
    this.#unread = undefined;
    if (unread) return this.#goTo(parseXml('XMLReader::read', unread.source, unread.options)?.firstChild);
    if (!tree.isElement(node) || this.#atEndTag || node.selfClosing) return this.#skip();
    return node.firstChild ? this.#goTo(node.firstChild) : this.#goTo(node, true);
  }

  next(name: Value = null): boolean {
    let moved = this.#unread ? this.read() : this.#skip();
    while (moved && name != null && this.localName !== name) moved = this.#skip();
    return moved;
  }

  getAttribute(name: Value): string | null {
    return this.#node?.getAttributeNode?.(str(name))?.value ?? null;
  }

  getAttributeNs(name: Value, namespace: Value): string | null {
    return this.#node?.getAttributeNodeNS?.(str(namespace), str(name))?.value ?? null;
  }

  #toAttribute(attribute: XmlNode): boolean {
    this.#attribute = attribute ?? this.#attribute;
    return Boolean(attribute);
  }

  moveToAttribute(name: Value): boolean {
    return this.#toAttribute(this.#node?.getAttributeNode?.(str(name)));
  }

  moveToAttributeNo(index: Value): boolean {
    return this.#toAttribute(this.#node?.attributes?.[toInt(index)]);
  }

  moveToFirstAttribute(): boolean {
    return this.moveToAttributeNo(0);
  }

  moveToNextAttribute(): boolean {
    return this.moveToAttributeNo(Array.from(this.#node?.attributes ?? []).indexOf(this.#attribute) + 1);
  }

  moveToElement(): boolean {
    return this.#attribute !== null && this.#goTo(this.#node, this.#atEndTag);
  }

  readString(): string {
    return this.#here?.textContent ?? '';
  }

  readInnerXml(): string {
    return tree
      .childrenOf(this.#node)
      .map((child) => toXml(child.cloneNode(true)))
      .join('');
  }

  readOuterXml(): string {
    return this.#node ? toXml(this.#node.cloneNode(true)) : '';
  }

  expand(baseNode: Value = null): Mixed {
    const document = baseNode ? tree.documentOf(nodeOf(baseNode)) : tree.newDocument();
    return this.#node ? wrapNode(tree.copyNode(this.#node, document, true)) : false;
  }
}
