import {
  ArrayAccess,
  Countable,
  Exception,
  IteratorAggregate,
  PhpArray,
  bool,
  castTo,
  classOf,
  cloneInto,
  describe,
} from '../../../core.js';
import {
  fromBytes,
  generator,
  instantiate,
  keyed,
  raise,
  requireClass,
  str,
  toBytes,
  toInt,
  warning,
} from '../../../core.js';
import type { Mixed, PhpClass, Value } from '../../../core.js';
import { readAll, writeAll } from '../streams/open.js';
import { DOMNode, nodeOf, wrapNode } from './dom-node.js';
import { parseXml, prefixOf, unescapeReferences } from './parse-xml.js';
import { reportProblem } from './problems.js';
import { toXml } from './serialize.js';
import { memberAt, membersOf, ownText, propertiesOf, subjectOf, type Selection } from './simple-selection.js';
import * as tree from './tree.js';
import type { XmlNode } from './tree.js';

const selected: unique symbol = Symbol('selected');

function select(cls: PhpClass, selection: Selection): SimpleXMLElement {
  const made: SimpleXMLElement = instantiate(cls);
  made[selected] = selection;
  return made;
}

function remove(node: XmlNode): void {
  if (node?.ownerElement) node.ownerElement.removeAttributeNode(node);
  else node?.parentNode?.removeChild(node);
}

/** A new last child, which is in its parent's namespace unless it is given one. */
function appendElement(parent: XmlNode, name: string, uri?: string): XmlNode {
  const local = name.slice(name.indexOf(':') + 1);
  const namespace = uri ?? parent.namespaceURI;
  const known = uri ? [...tree.namespacesInScope(parent)].find(([, one]) => one === uri)?.[0] : parent.prefix;
  const prefix = namespace && (known ?? (uri && prefixOf(name)));
  const child = parent.appendChild(
    tree.createElement(parent.ownerDocument, prefix ? `${prefix}:${local}` : local, namespace),
  );
  if (uri === '') tree.setAttribute(child, 'xmlns', '');
  return child;
}

export class SimpleXMLElement {
  [selected]!: Selection;
  readonly #prefixes: Map<string, string> = new Map();
  /** `empty()` asks whether a part exists, fetches it and tests it. PHP then looks at its text, as a plain test does not. */
  #asked: Value;
  #underEmpty: boolean = false;

  __construct(
    data: Value,
    options: Value = 0,
    dataIsURL: Value = false,
    namespaceOrPrefix: Value = '',
    isPrefix: Value = false,
  ): Mixed {
    const loaded = (bool(dataIsURL) ? simplexml_load_file : simplexml_load_string)(
      data,
      null,
      options,
      namespaceOrPrefix,
      isPrefix,
    );
    this[selected] = loaded ? loaded[selected] : raise(Exception, 'String could not be parsed as XML');
  }

  #derive(changes: Partial<Selection>): SimpleXMLElement {
    return select(classOf(this), { ...this[selected], kind: 'node', name: undefined, ...changes });
  }

  get #first(): XmlNode | undefined {
    return memberAt(this[selected], 0);
  }

  /** The element to write into. Writing through one that is missing creates it. */
  #target(): XmlNode {
    return subjectOf(this[selected]) ?? appendElement(this[selected].node, this[selected].name!);
  }

  #named(name: Value, kind: Selection['kind']): Selection {
    return { ...this[selected], kind, node: subjectOf(this[selected]), name: str(name) };
  }

  #atOffset(offset: Value): XmlNode | undefined {
    return typeof offset === 'number'
      ? memberAt(this[selected], offset)
      : memberAt(this.#named(offset, 'attributes'), 0);
  }

  __get(name: Mixed): Mixed {
    if (this[selected].kind === 'attributes') return this.offsetGet(str(name));
    const selection = this.#named(name, 'named');
    return selection.node ? this.#fetched(name, select(classOf(this), selection)) : null;
  }

  #fetched(name: Value, part: SimpleXMLElement): SimpleXMLElement {
    [part.#underEmpty, this.#asked] = [this.#asked === name, undefined];
    return part;
  }

  __isset(name: Mixed): boolean {
    this.#asked = name;
    return memberAt(this.#named(name, this[selected].kind === 'attributes' ? 'attributes' : 'named'), 0) !== undefined;
  }

  __set(name: Mixed, value: Mixed): void {
    if (this[selected].kind === 'attributes') return this.offsetSet(str(name), value);
    const target = this.#target();
    const existing = membersOf(this.#named(name, 'named'));
    if (existing.length > 1) warning('Cannot assign to an array of nodes (duplicate subnodes or attr detected)');
    else tree.setText(existing[0] ?? appendElement(target, str(name)), str(value));
  }

  __unset(name: Mixed): void {
    membersOf(this.#named(name, this[selected].kind === 'attributes' ? 'attributes' : 'named')).forEach(remove);
  }

  offsetExists(offset: Value): boolean {
    this.#asked = offset;
    return this.#atOffset(offset) !== undefined;
  }

  offsetGet(offset: Value): Mixed {
    const { node: parent, name } = this[selected];
    const node = offset == null && name ? appendElement(parent, name) : this.#atOffset(offset);
    return node ? this.#fetched(offset, this.#derive({ node })) : null;
  }

  offsetSet(offset: Value, value: Value): void {
    const existing = offset == null ? undefined : this.#atOffset(offset);
    if (typeof offset === 'string' && !existing) tree.setAttribute(this.#target(), offset, str(value));
    else tree.setText(existing ?? appendElement(this[selected].node, this[selected].name!), str(value));
  }

  offsetUnset(offset: Value): void {
    remove(this.#atOffset(offset));
  }

  count(): number {
    return membersOf(this[selected]).length;
  }

  getIterator(): Mixed {
    const members = membersOf(this[selected]).map((node) => keyed(node.localName, this.#derive({ node })));
    return generator(null, function* (): Generator<Mixed> {
      yield* members;
    });
  }

  getName(): string {
    return this.#first?.localName ?? '';
  }

  children(namespaceOrPrefix: Value = null, isPrefix: Value = false): Mixed {
    if (this[selected].kind === 'attributes' || !this.#first) return null;
    return this.#derive({
      kind: 'children',
      node: this.#first,
      namespace: str(namespaceOrPrefix),
      isPrefix: bool(isPrefix),
    });
  }

  attributes(namespaceOrPrefix: Value = null, isPrefix: Value = false): Mixed {
    if (this[selected].kind === 'attributes' || !this.#first) return null;
    return this.#derive({
      kind: 'attributes',
      node: this.#first,
      namespace: str(namespaceOrPrefix),
      isPrefix: bool(isPrefix),
    });
  }

  addChild(qualifiedName: Value, value: Value = null, namespace: Value = null): Mixed {
    if (!this.#first) {
      warning('SimpleXMLElement::addChild(): Cannot add child. Parent is not a permanent member of the XML tree');
      return null;
    }
    const node = appendElement(this.#first, str(qualifiedName), namespace == null ? undefined : str(namespace));
    const text = unescapeReferences(str(value));
    if (text === undefined) warning('SimpleXMLElement::addChild(): unterminated entity reference');
    tree.setText(node, text ?? '');
    return this.#derive({ node, namespace: node.prefix ?? '', isPrefix: true });
  }

  addAttribute(qualifiedName: Value, value: Value, namespace: Value = null): void {
    const [element, given] = [this.#target(), str(qualifiedName)];
    const name = str(namespace) ? given : given.slice(given.indexOf(':') + 1);
    if (element.hasAttribute(name)) warning('SimpleXMLElement::addAttribute(): Attribute already exists');
    else tree.setAttribute(element, name, str(value), str(namespace));
  }

  asXML(filename: Value = null): Mixed {
    const node = this.#first;
    if (!node) return false;
    const xml = toXml(node.parentNode === node.ownerDocument ? node.ownerDocument : node);
    return filename == null ? xml : writeAll('SimpleXMLElement::asXML', filename, toBytes(xml));
  }

  saveXML(filename: Value = null): Mixed {
    return this.asXML(filename);
  }

  registerXPathNamespace(prefix: Value, namespace: Value): boolean {
    this.#prefixes.set(str(prefix), str(namespace));
    return true;
  }

  xpath(expression: Value): PhpArray | false | null {
    if (!this.#first) return null;
    const found = tree.evaluateXPath(str(expression), this.#first, this.#prefixes);
    if (found === undefined) {
      reportProblem('SimpleXMLElement::xpath', { code: 1207, message: 'Invalid expression', line: 0, column: 0 });
      return false;
    }
    const nodes: XmlNode[] = Array.isArray(found) ? found : [];
    return PhpArray.list(nodes.map((node) => this.#derive(selectionOfFound(node))));
  }

  getNamespaces(recursive: Value = false): PhpArray {
    const elements = this.#first ? [this.#first, ...(bool(recursive) ? tree.descendantsOf(this.#first) : [])] : [];
    const named = elements.flatMap((one) => [one, ...tree.attributesOf(one)]).filter((one) => one.namespaceURI);
    return firstOfEach(named.map((one) => [one.prefix ?? '', one.namespaceURI]));
  }

  getDocNamespaces(recursive: Value = false, fromRoot: Value = true): PhpArray {
    const start = bool(fromRoot) ? this[selected].node.ownerDocument.documentElement : this.#first;
    return firstOfEach([start, ...(bool(recursive) ? tree.descendantsOf(start) : [])].flatMap(tree.declarationsOf));
  }

  __toString(): string {
    return ownText(this.#first);
  }

  [castTo](type: string): Mixed {
    if (type === 'bool' && this.#underEmpty)
      return tree.childrenOf(this.#first).some(tree.isElement) || bool(ownText(this.#first));
    if (type === 'bool' && this[selected].kind !== 'node' && this.#first) return true;
    const properties = propertiesOf(this[selected], (node) => this.#derive({ node }));
    return type === 'array' ? properties : properties.size > 0;
  }

  [cloneInto](twin: this): void {
    const { node } = this[selected];
    const root = node.parentNode === node.ownerDocument;
    const copy = tree.copyNode(root ? node.ownerDocument : node, node.ownerDocument, true);
    twin[selected] = { ...this[selected], node: root ? copy.documentElement : copy };
  }

  static {
    describe(this, { implements: [Countable, IteratorAggregate, ArrayAccess] });
  }
}

/** XPath gives an attribute as a list of one, and text as its element. */
function selectionOfFound(node: XmlNode): Partial<Selection> {
  if (!node.ownerElement) return { node: tree.isText(node) ? node.parentNode : node, namespace: '' };
  return {
    kind: 'attributes',
    node: node.ownerElement,
    name: node.localName,
    namespace: node.prefix ?? '',
    isPrefix: true,
  };
}

function firstOfEach(pairs: [string, string][]): PhpArray {
  const firsts = new PhpArray();
  for (const [prefix, uri] of pairs) if (!firsts.has(prefix)) firsts.set(prefix, uri);
  return firsts;
}

export function simplexml_load_string(
  data: Value,
  class_name: Value = null,
  options: Value = 0,
  namespace_or_prefix: Value = '',
  is_prefix: Value = false,
): Mixed {
  const node = str(data) && parseXml('simplexml_load_string', str(data), toInt(options))?.documentElement;
  const cls = class_name == null ? SimpleXMLElement : requireClass(class_name);
  return node
    ? select(cls, { kind: 'node', node, namespace: str(namespace_or_prefix), isPrefix: bool(is_prefix) })
    : false;
}

export function simplexml_load_file(
  filename: Value,
  class_name: Value = null,
  options: Value = 0,
  namespace_or_prefix: Value = '',
  is_prefix: Value = false,
): Mixed {
  const bytes = readAll('simplexml_load_file', filename);
  return bytes && simplexml_load_string(fromBytes(bytes), class_name, options, namespace_or_prefix, is_prefix);
}

export function simplexml_import_dom(node: Value, class_name: Value = null): Mixed {
  const element = node instanceof DOMNode && (nodeOf(node).documentElement ?? nodeOf(node));
  if (tree.isElement(element))
    return select(class_name == null ? SimpleXMLElement : requireClass(class_name), { kind: 'node', node: element });
  warning('simplexml_import_dom(): Invalid Nodetype to import');
  return null;
}

export function dom_import_simplexml(node: Mixed): Mixed {
  return wrapNode(memberAt(node[selected], 0));
}
