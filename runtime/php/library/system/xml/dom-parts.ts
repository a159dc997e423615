// The nodes inside a document.
import { internalBase, raise, str, toInt, type Mixed, type Value } from '../../../core.js';
import {
  DOMException,
  DOMNode,
  bindNode,
  checkedName,
  elementsNamed,
  nodeClasses,
  nodeOf,
  setMarkedText,
  treeChanged,
  wrapNode,
} from './dom-node.js';
import type { DOMNodeList } from './dom-node.js';
import { parseXml, prefixOf } from './parse-xml.js';
import * as tree from './tree.js';
import { NodeType, type XmlNode } from './tree.js';

/** Holds a node that was made with `new`, until it is put in a real document. */
function provisionalDocument(): XmlNode {
  return Object.assign(tree.newDocument(), { provisional: true });
}

/** PHP 8's members of a node that holds elements. */
export abstract class ParentNode extends DOMNode {
  static readonly [internalBase]: boolean = true;

  get firstElementChild(): Mixed {
    return wrapNode(tree.childrenOf(nodeOf(this)).find(tree.isElement));
  }

  get lastElementChild(): Mixed {
    return wrapNode(tree.childrenOf(nodeOf(this)).findLast(tree.isElement));
  }

  get childElementCount(): number {
    return tree.childrenOf(nodeOf(this)).filter(tree.isElement).length;
  }

  append(...nodes: Value[]): void {
    for (const node of nodes)
      this.appendChild(
        node instanceof DOMNode ? node : wrapNode(tree.documentOf(nodeOf(this)).createTextNode(str(node))),
      );
  }

  getElementsByTagName(qualifiedName: Value): DOMNodeList {
    return elementsNamed(nodeOf(this), str(qualifiedName));
  }

  getElementsByTagNameNS(namespace: Value, localName: Value): DOMNodeList {
    return elementsNamed(nodeOf(this), str(localName), namespace);
  }
}

export class DOMElement extends ParentNode {
  __construct(qualifiedName: Value, value: Value = null, namespace: Value = ''): Mixed {
    bindNode(this, tree.createElement(provisionalDocument(), checkedName(qualifiedName), str(namespace)));
    setMarkedText(nodeOf(this), value);
  }

  get tagName(): string {
    return this.nodeName;
  }

  get nextElementSibling(): Mixed {
    let sibling = nodeOf(this).nextSibling;
    while (sibling && !tree.isElement(sibling)) sibling = sibling.nextSibling;
    return wrapNode(sibling);
  }

  getAttribute(qualifiedName: Value): string {
    return nodeOf(this).getAttribute(str(qualifiedName)) ?? '';
  }

  getAttributeNS(namespace: Value, localName: Value): string {
    return nodeOf(this).getAttributeNS(str(namespace) || null, str(localName)) ?? '';
  }

  getAttributeNode(qualifiedName: Value): Mixed {
    return wrapNode(nodeOf(this).getAttributeNode(str(qualifiedName))) ?? false;
  }

  hasAttribute(qualifiedName: Value): boolean {
    return nodeOf(this).hasAttribute(str(qualifiedName));
  }

  hasAttributeNS(namespace: Value, localName: Value): boolean {
    return nodeOf(this).hasAttributeNS(str(namespace) || null, str(localName));
  }

  setAttribute(qualifiedName: Value, value: Value): Mixed {
    const prefix = prefixOf(checkedName(qualifiedName));
    treeChanged();
    const uri = prefix && this.lookupNamespaceURI(prefix);
    const plain = prefix === 'xmlns' && !this.hasAttribute(qualifiedName);
    return wrapNode(
      Object.assign(tree.setAttribute(nodeOf(this), str(qualifiedName), str(value), uri), plain && { plain }),
    );
  }

  setAttributeNS(namespace: Value, qualifiedName: Value, value: Value): void {
    tree.setAttribute(nodeOf(this), checkedName(qualifiedName), str(value), str(namespace));
    treeChanged();
  }

  setAttributeNode(attr: Value): Mixed {
    const previous = nodeOf(this).getAttributeNode(nodeOf(attr).name);
    this.appendChild(attr);
    return wrapNode(previous);
  }

  removeAttribute(qualifiedName: Value): boolean {
    const present = this.hasAttribute(qualifiedName);
    nodeOf(this).removeAttribute(str(qualifiedName));
    treeChanged();
    return present;
  }

  removeAttributeNS(namespace: Value, localName: Value): void {
    nodeOf(this).removeAttributeNS(str(namespace) || null, str(localName));
    treeChanged();
  }

  removeAttributeNode(attr: Value): Mixed {
    return this.removeAttribute(nodeOf(attr).name) ? attr : raise(DOMException, 'Not Found Error', 8);
  }

  setIdAttribute(qualifiedName: Value, isId: Value): void {
    (nodeOf(this).getAttributeNode(str(qualifiedName)) ?? raise(DOMException, 'Not Found Error', 8)).isId =
      Boolean(isId);
  }

  remove(): void {
    this.parentNode?.removeChild(this);
  }
}

export class DOMAttr extends DOMNode {
  __construct(name: Value, value: Value = ''): Mixed {
    bindNode(this, provisionalDocument().createAttribute(checkedName(name)));
    this.value = value;
  }

  get name(): string {
    return nodeOf(this).localName;
  }

  get value(): Mixed {
    return this.textContent;
  }

  set value(value: Mixed) {
    setMarkedText(nodeOf(this), value);
  }

  get ownerElement(): Mixed {
    return this.parentNode;
  }
}

export class DOMCharacterData extends DOMNode {
  get data(): Mixed {
    return this.textContent;
  }

  set data(value: Mixed) {
    this.textContent = value;
  }

  get length(): number {
    return [...this.data].length;
  }

  substringData(offset: Value, count: Value): string {
    return [...this.data].splice(toInt(offset), toInt(count)).join('');
  }

  replaceData(offset: Value, count: Value, data: Value): boolean {
    if (toInt(offset) < 0 || toInt(offset) > this.length) raise(DOMException, 'Index Size Error', 1);
    this.data = [...this.data].toSpliced(toInt(offset), toInt(count), str(data)).join('');
    return true;
  }

  appendData(data: Value): boolean {
    this.data += str(data);
    return true;
  }

  insertData(offset: Value, data: Value): boolean {
    return this.replaceData(offset, 0, data);
  }

  deleteData(offset: Value, count: Value): boolean {
    return this.replaceData(offset, count, '');
  }
}

export class DOMText extends DOMCharacterData {
  __construct(data: Value = ''): Mixed {
    bindNode(this, provisionalDocument().createTextNode(str(data)));
  }

  get wholeText(): string {
    let [node, text] = [nodeOf(this), ''];
    while (node.previousSibling && tree.isText(node.previousSibling)) node = node.previousSibling;
    for (; node && tree.isText(node); node = node.nextSibling) text += node.data;
    return text;
  }

  isWhitespaceInElementContent(): boolean {
    return tree.isBlank(nodeOf(this));
  }

  splitText(offset: Value): Mixed {
    treeChanged();
    return wrapNode(nodeOf(this).splitText(this.substringData(0, offset).length));
  }
}

export class DOMCdataSection extends DOMText {
  override __construct(data: Value = ''): Mixed {
    bindNode(this, provisionalDocument().createCDATASection(''));
    this.data = data;
  }
}

export class DOMComment extends DOMCharacterData {
  __construct(data: Value = ''): Mixed {
    bindNode(this, provisionalDocument().createComment(str(data)));
  }
}

export class DOMProcessingInstruction extends DOMNode {
  get target(): string {
    return nodeOf(this).target;
  }

  get data(): string {
    return nodeOf(this).data;
  }
}

export class DOMDocumentType extends DOMNode {
  get name(): string {
    return nodeOf(this).name;
  }

  get publicId(): string {
    return nodeOf(this).publicId ?? '';
  }

  get systemId(): string {
    return nodeOf(this).systemId ?? '';
  }
}

export class DOMDocumentFragment extends ParentNode {
  appendXML(data: Value): boolean {
    treeChanged();
    return parseXml('DOMDocumentFragment::appendXML', str(data), 0, nodeOf(this)) !== undefined;
  }
}

nodeClasses
  .set(NodeType.element, DOMElement)
  .set(NodeType.attribute, DOMAttr)
  .set(NodeType.text, DOMText)
  .set(NodeType.cdata, DOMCdataSection)
  .set(NodeType.comment, DOMComment)
  .set(NodeType.instruction, DOMProcessingInstruction)
  .set(NodeType.doctype, DOMDocumentType)
  .set(NodeType.fragment, DOMDocumentFragment);
