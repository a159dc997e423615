// What a `SimpleXMLElement` stands for: one node, or those of a node's children or attributes that match.
import { PhpArray, type Mixed } from '../../../core.js';
import { NodeType, attributesOf, childrenOf, isBlank, isElement, isText, type XmlNode } from './tree.js';

export interface Selection {
  kind: 'node' | 'named' | 'children' | 'attributes';
  node: XmlNode;
  name?: string;
  /** A namespace's URI or prefix. Without one, only names that have no prefix match. */
  namespace?: string;
  isPrefix?: boolean;
}

export function inNamespace(node: XmlNode, { namespace, isPrefix }: Selection): boolean {
  return namespace ? (isPrefix ? node.prefix : node.namespaceURI) === namespace : !node.prefix;
}

/** What `foreach` and `count` see. For one node, that is its children. */
export function membersOf(selection: Selection): XmlNode[] {
  const { kind, node, name } = selection;
  const all = kind === 'attributes' ? attributesOf(node) : childrenOf(node).filter(isElement);
  return all.filter((one) => inNamespace(one, selection) && (name === undefined || one.localName === name));
}

/** The member at a position, without listing those after it. */
export function memberAt(selection: Selection, position: number): XmlNode | undefined {
  const { kind, node, name } = selection;
  if (kind === 'node') return position ? undefined : node;
  if (kind === 'attributes') return membersOf(selection)[position];
  let left = position;
  for (let child = node?.firstChild; child; child = child.nextSibling) {
    if (
      isElement(child) &&
      inNamespace(child, selection) &&
      (name === undefined || child.localName === name) &&
      !left--
    )
      return child;
  }
  return undefined;
}

/** The element whose children and attributes the selection's own properties and offsets name. */
export function subjectOf(selection: Selection): XmlNode | undefined {
  return selection.kind === 'named' ? memberAt(selection, 0) : selection.node;
}

/** A node's own text, without that of its child elements. */
export function ownText(node: XmlNode | undefined): string {
  return (
    node?.value ??
    node?.data ??
    childrenOf(node)
      .filter(isText)
      .map((text) => text.data)
      .join('')
  );
}

/** The array that a cast, a dump or JSON shows. `wrap` makes the object for one node. */
export function propertiesOf(selection: Selection, wrap: (node: XmlNode) => Mixed): PhpArray {
  const properties = new PhpArray();
  const subject = subjectOf(selection);
  if (!subject) return properties;
  if (subject.nodeType === NodeType.attribute) return properties.push(subject.value);
  const attributes = membersOf(
    selection.kind === 'attributes' ? selection : { ...selection, kind: 'attributes', node: subject, name: undefined },
  );
  if (attributes.length)
    properties.set('@attributes', PhpArray.fromEntries(attributes.map((one) => [one.localName, one.value])));
  if (selection.kind === 'attributes') return properties;
  const valueOf = (node: XmlNode): Mixed =>
    node.firstChild?.nodeType === NodeType.text && !isBlank(node.firstChild) ? ownText(node) : wrap(node);
  const children = childrenOf(subject);
  const simple = children.length === 1 && !children[0].firstChild;
  if (selection.kind === 'named' && simple && subject.parentNode.firstChild !== subject.parentNode.lastChild) {
    for (const member of membersOf(selection)) properties.push(valueOf(member));
    return properties;
  }
  if (simple && children[0].nodeType === NodeType.text) {
    return isBlank(children[0]) || selection.kind === 'children' ? properties : properties.push(children[0].data);
  }
  for (const child of children.filter((one) => !isText(one) && (!isElement(one) || inNamespace(one, selection)))) {
    const name = child.localName ?? child.target ?? 'comment';
    if (!properties.has(name)) properties.set(name, valueOf(child));
    else if (properties.borrow(name) instanceof PhpArray) properties.at(name).push(valueOf(child));
    else properties.set(name, [properties.get(name), valueOf(child)]);
  }
  return properties;
}
