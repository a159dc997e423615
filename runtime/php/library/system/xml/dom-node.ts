import {
  ArrayAccess,
  Countable,
  Exception,
  IteratorAggregate,
  PhpError,
  bool,
  className,
  cloneInto,
  describe,
} from '../../../core.js';
import { generator, instantiate, internalBase, keyed, raise, str, toInt, warning } from '../../../core.js';
import type { Mixed, PhpClass, Value } from '../../../core.js';
import { unescapeReferences } from './parse-xml.js';
import * as tree from './tree.js';
import { NodeType, type XmlNode } from './tree.js';

export class DOMException extends Exception {}

const nodes = new WeakMap<DOMNode, XmlNode>();
const wrappers = new WeakMap<XmlNode, DOMNode>();

/** The class for each type of node. Each adds itself where it is declared. */
export const nodeClasses: Map<number, PhpClass> = new Map();

export function bindNode(wrapper: DOMNode, node: XmlNode): void {
  nodes.set(wrapper, node);
  wrappers.set(node, wrapper);
}

export function nodeOf(wrapper: Value): XmlNode {
  return (
    nodes.get(wrapper as DOMNode) ??
    raise(PhpError, `Couldn't fetch ${wrapper instanceof DOMNode ? className(wrapper) : 'DOMNode'}`)
  );
}

/** The one PHP object for a node. */
export function wrapNode(node: XmlNode): Mixed {
  if (!node) return null;
  if (!wrappers.has(node)) {
    const base = nodeClasses.get(node.nodeType) ?? DOMNode;
    bindNode(instantiate(tree.documentOf(node).replacedClasses?.get(base) ?? base), node);
  }
  return wrappers.get(node);
}

export function checkedName(name: Value): string {
  return tree.XML_NAME.test(str(name)) ? str(name) : raise(DOMException, 'Invalid Character Error', 5);
}

/** Sets content in which libxml reads `&` as the start of a reference. */
export function setMarkedText(node: XmlNode, value: Value): void {
  const text = unescapeReferences(str(value));
  if (text === undefined) warning('unterminated entity reference');
  tree.setText(node, text ?? '');
}

/** Counts changes to any tree, so that a live list knows when to look again. It tells nothing about a request. */
let revision = 0;

export function treeChanged(): void {
  revision++;
}

function setOwner(node: XmlNode, document: XmlNode): void {
  node.ownerDocument = document;
  for (const inner of [...tree.childrenOf(node), ...Array.from(node.attributes ?? [])]) setOwner(inner, document);
}

abstract class NodeCollection {
  static readonly [internalBase]: boolean = true;

  readonly #list: () => XmlNode[];
  #seen: { revision: number; nodes: XmlNode[] } | undefined;

  constructor(list: () => XmlNode[] = (): XmlNode[] => []) {
    this.#list = list;
  }

  get #nodes(): XmlNode[] {
    if (this.#seen?.revision !== revision) this.#seen = { revision, nodes: this.#list() };
    return this.#seen.nodes;
  }

  get length(): number {
    return this.#nodes.length;
  }

  count(): number {
    return this.length;
  }

  item(index: Value): Mixed {
    return wrapNode(this.#nodes[toInt(index)]);
  }

  offsetGet(offset: Value): Mixed {
    if (typeof offset === 'number' || this instanceof DOMNodeList) return this.item(offset);
    return wrapNode(this.#nodes.find((node) => node.nodeName === offset || node.localName === offset));
  }

  offsetExists(offset: Value): boolean {
    return this.offsetGet(offset) !== null;
  }

  getIterator(): Mixed {
    return generator(this, function* (): Generator<Mixed> {
      for (let index = 0; index < this.length; index++) {
        yield keyed(this instanceof DOMNodeList ? index : this.#nodes[index].localName, this.item(index));
      }
    });
  }

  static {
    describe(this, { implements: [IteratorAggregate, Countable, ArrayAccess] });
  }
}

export class DOMNodeList extends NodeCollection {}

export class DOMNamedNodeMap extends NodeCollection {
  getNamedItem(qualifiedName: Value): Mixed {
    return this.offsetGet(str(qualifiedName));
  }
}

/** A live list of the elements below `root` that have a local name, and a namespace if one is given. */
export function elementsNamed(root: XmlNode, name: Value, uri: Value = '*'): DOMNodeList {
  const matches = (node: XmlNode): boolean =>
    (name === '*' || node.localName === name) && (uri === '*' || (node.namespaceURI ?? '') === str(uri));
  return new DOMNodeList(() => tree.descendantsOf(root).filter(matches));
}

export class DOMNode {
  #children?: DOMNodeList;

  get nodeName(): string {
    return nodeOf(this).nodeName;
  }

  get nodeType(): number {
    return nodeOf(this).isHtml ? 13 : nodeOf(this).nodeType;
  }

  get nodeValue(): Mixed {
    return [NodeType.document, NodeType.doctype, NodeType.fragment].includes(nodeOf(this).nodeType)
      ? null
      : this.textContent;
  }

  set nodeValue(value: Mixed) {
    (nodeOf(this).nodeType <= NodeType.attribute ? setMarkedText : tree.setText)(nodeOf(this), str(value));
    treeChanged();
  }

  get textContent(): Mixed {
    const node = nodeOf(this);
    return node.value ?? node.data ?? (node.documentElement ?? node).textContent ?? '';
  }

  set textContent(value: Mixed) {
    tree.setText(nodeOf(this), str(value));
    treeChanged();
  }

  get parentNode(): Mixed {
    return wrapNode(nodeOf(this).parentNode ?? nodeOf(this).ownerElement);
  }

  get childNodes(): DOMNodeList {
    return (this.#children ??= new DOMNodeList(() => tree.childrenOf(nodeOf(this))));
  }

  get firstChild(): Mixed {
    return wrapNode(nodeOf(this).firstChild);
  }

  get lastChild(): Mixed {
    return wrapNode(nodeOf(this).lastChild);
  }

  get previousSibling(): Mixed {
    return wrapNode(nodeOf(this).previousSibling);
  }

  get nextSibling(): Mixed {
    return wrapNode(nodeOf(this).nextSibling);
  }

  get attributes(): Mixed {
    return tree.isElement(nodeOf(this)) ? new DOMNamedNodeMap(() => tree.attributesOf(nodeOf(this))) : null;
  }

  get ownerDocument(): Mixed {
    return nodeOf(this).nodeType === NodeType.document ? null : wrapNode(nodeOf(this).ownerDocument);
  }

  get namespaceURI(): string | null {
    return nodeOf(this).namespaceURI ?? null;
  }

  get prefix(): string {
    return nodeOf(this).prefix ?? '';
  }

  get localName(): string | null {
    return nodeOf(this).localName ?? null;
  }

  #child(wrapper: Value): XmlNode {
    return nodeOf(wrapper).parentNode === nodeOf(this) ? nodeOf(wrapper) : raise(DOMException, 'Not Found Error', 8);
  }

  insertBefore(node: Value, child: Value = null): Mixed {
    const [parent, added] = [nodeOf(this), nodeOf(node)];
    const document = tree.documentOf(parent);
    if (added.ownerDocument?.provisional) setOwner(added, document);
    if (added.ownerDocument !== document) raise(DOMException, 'Wrong Document Error', 4);
    for (let above = parent; above; above = above.parentNode)
      if (above === added) raise(DOMException, 'Hierarchy Request Error', 3);
    if (parent.nodeType === NodeType.attribute) tree.setText(parent, parent.value + added.data);
    else if (added.nodeType === NodeType.attribute) parent.setAttributeNode(added);
    else if (parent === document) insertInDocument(document, added, child == null ? null : this.#child(child));
    else parent.insertBefore(added, child == null ? null : this.#child(child));
    treeChanged();
    return node;
  }

  appendChild(node: Value): Mixed {
    return DOMNode.prototype.insertBefore.call(this, node);
  }

  removeChild(child: Value): Mixed {
    const parent = nodeOf(this);
    parent.removeChild(this.#child(child));
    if (parent.nodeType === NodeType.document)
      parent.documentElement = tree.childrenOf(parent).find(tree.isElement) ?? null;
    treeChanged();
    return child;
  }

  replaceChild(node: Value, child: Value): Mixed {
    if (node === child) return child;
    DOMNode.prototype.insertBefore.call(this, node, child);
    return DOMNode.prototype.removeChild.call(this, child);
  }

  hasChildNodes(): boolean {
    return Boolean(nodeOf(this).firstChild);
  }

  hasAttributes(): boolean {
    return tree.attributesOf(nodeOf(this)).length > 0;
  }

  cloneNode(deep: Value = false): Mixed {
    return wrapNode(tree.copyNode(nodeOf(this), nodeOf(this).ownerDocument, bool(deep)));
  }

  normalize(): void {
    nodeOf(this).normalize();
    treeChanged();
  }

  isSameNode(otherNode: Value): boolean {
    return otherNode === this;
  }

  lookupNamespaceURI(prefix: Value): string | null {
    return tree.namespacesInScope(nodeOf(this).documentElement ?? nodeOf(this)).get(str(prefix)) ?? null;
  }

  lookupPrefix(namespace: Value): string | null {
    return (
      [...tree.namespacesInScope(nodeOf(this).documentElement ?? nodeOf(this))].find(
        ([, uri]) => uri === namespace,
      )?.[0] || null
    );
  }

  getLineNo(): number {
    return nodeOf(this).lineNumber ?? 0;
  }

  [cloneInto](twin: this): void {
    bindNode(twin, tree.copyNode(nodeOf(this), nodeOf(this).ownerDocument, true));
  }
}

/** libxml lets a document hold text and several elements, which xmldom allows only in an element. */
function insertInDocument(document: XmlNode, added: XmlNode, before: XmlNode): void {
  document.nodeType = added.nodeType === NodeType.doctype ? NodeType.document : NodeType.element;
  try {
    document.createElement('any').insertBefore.call(document, added, before);
  } finally {
    document.nodeType = NodeType.document;
  }
  document.documentElement = tree.childrenOf(document).find(tree.isElement) ?? null;
}
