import {
  bool,
  fromBytes,
  requireClass,
  str,
  toBytes,
  toInt,
  wrongValue,
  type Mixed,
  type Value,
} from '../../../core.js';
import { htmlentities } from '../../text/index.js';
import { readAll, writeAll } from '../streams/open.js';
import { LIBXML_NOBLANKS, LIBXML_NOEMPTYTAG } from './constants.js';
import {
  DOMNodeList,
  bindNode,
  checkedName,
  nodeClasses,
  nodeOf,
  setMarkedText,
  treeChanged,
  wrapNode,
} from './dom-node.js';
import { ParentNode } from './dom-parts.js';
import { parseHtml } from './parse-html.js';
import { parseXml } from './parse-xml.js';
import { reportProblem } from './problems.js';
import { toHtml, toXml } from './serialize.js';
import * as tree from './tree.js';
import { NodeType, type XmlNode } from './tree.js';

function saved(caller: string, filename: Value, text: string): number | false {
  const bytes = toBytes(text);
  return writeAll(caller, filename, bytes) && bytes.length;
}

export class DOMDocument extends ParentNode {
  formatOutput: Mixed = false;
  preserveWhiteSpace: Mixed = true;
  strictErrorChecking: Mixed = true;
  validateOnParse: Mixed = false;
  resolveExternals: Mixed = false;
  substituteEntities: Mixed = false;
  recover: Mixed = false;

  __construct(version: Value = '1.0', encoding: Value = ''): Mixed {
    bindNode(this, tree.newDocument({ version: str(version), encoding: str(encoding) || null }));
  }

  get documentElement(): Mixed {
    return wrapNode(nodeOf(this).documentElement);
  }

  get doctype(): Mixed {
    return wrapNode(tree.childrenOf(nodeOf(this)).find((node) => node.nodeType === NodeType.doctype));
  }

  get encoding(): Mixed {
    return nodeOf(this).encoding;
  }

  set encoding(value: Mixed) {
    nodeOf(this).encoding = str(value);
  }

  get xmlEncoding(): Mixed {
    return this.encoding;
  }

  get xmlVersion(): Mixed {
    return nodeOf(this).version;
  }

  set xmlVersion(value: Mixed) {
    nodeOf(this).version = str(value);
  }

  get xmlStandalone(): Mixed {
    return nodeOf(this).standalone === 'yes';
  }

  set xmlStandalone(value: Mixed) {
    nodeOf(this).standalone = bool(value) ? 'yes' : 'no';
  }

  #become(document: XmlNode | undefined): boolean {
    if (document) bindNode(this, Object.assign(document, { replacedClasses: nodeOf(this).replacedClasses }));
    treeChanged();
    return document !== undefined;
  }

  loadXML(source: Value, options: Value = 0): boolean {
    if (!str(source)) return wrongValue('DOMDocument::loadXML', 1, 'source', 'must not be empty');
    return this.#become(
      parseXml(
        'DOMDocument::loadXML',
        str(source),
        toInt(options) | (bool(this.preserveWhiteSpace) ? 0 : LIBXML_NOBLANKS),
      ),
    );
  }

  /** @differs Broken markup is repaired as a browser does it, and nothing is reported. */
  loadHTML(source: Value, options: Value = 0): boolean {
    if (!str(source)) return wrongValue('DOMDocument::loadHTML', 1, 'source', 'must not be empty');
    return this.#become(parseHtml(str(source), toInt(options)));
  }

  load(filename: Value, options: Value = 0): boolean {
    const bytes = readAll('DOMDocument::load', filename);
    return bytes && this.loadXML(fromBytes(bytes) || ' ', options);
  }

  loadHTMLFile(filename: Value, options: Value = 0): boolean {
    const bytes = readAll('DOMDocument::loadHTMLFile', filename);
    return bytes && this.loadHTML(fromBytes(bytes) || ' ', options);
  }

  saveXML(node: Value = null, options: Value = 0): string {
    return toXml(nodeOf(node ?? this), {
      indented: bool(this.formatOutput),
      noEmptyTags: Boolean(toInt(options) & LIBXML_NOEMPTYTAG),
    });
  }

  /** A whole page that names no encoding is written in ASCII. */
  saveHTML(node: Value = null): string {
    const html = toHtml(nodeOf(node ?? this));
    if (node != null || /<meta[^>]+http-equiv[^>]+charset=/i.test(html)) return html;
    return html.replace(/[^\0-\x7f]/gu, (one) => {
      const named = htmlentities(one, 0, 'UTF-8');
      return named === one ? `&#${one.codePointAt(0)};` : named;
    });
  }

  save(filename: Value, options: Value = 0): number | false {
    return saved('DOMDocument::save', filename, this.saveXML(null, options));
  }

  saveHTMLFile(filename: Value): number | false {
    return saved('DOMDocument::saveHTMLFile', filename, this.saveHTML());
  }

  createElement(localName: Value, value: Value = ''): Mixed {
    return this.createElementNS(null, localName, value);
  }

  createElementNS(namespace: Value, qualifiedName: Value, value: Value = ''): Mixed {
    const element = tree.createElement(nodeOf(this), checkedName(qualifiedName), str(namespace));
    setMarkedText(element, value);
    return wrapNode(element);
  }

  createAttribute(localName: Value): Mixed {
    return wrapNode(Object.assign(nodeOf(this).createAttribute(checkedName(localName)), { value: '' }));
  }

  createTextNode(data: Value): Mixed {
    return wrapNode(nodeOf(this).createTextNode(str(data)));
  }

  createCDATASection(data: Value): Mixed {
    const section = nodeOf(this).createCDATASection('');
    tree.setText(section, str(data));
    return wrapNode(section);
  }

  createComment(data: Value): Mixed {
    return wrapNode(nodeOf(this).createComment(str(data)));
  }

  createProcessingInstruction(target: Value, data: Value = ''): Mixed {
    return wrapNode(nodeOf(this).createProcessingInstruction(checkedName(target), str(data)));
  }

  createDocumentFragment(): Mixed {
    return wrapNode(nodeOf(this).createDocumentFragment());
  }

  importNode(node: Value, deep: Value = false): Mixed {
    return nodeOf(node).ownerDocument === nodeOf(this)
      ? node
      : wrapNode(tree.copyNode(nodeOf(node), nodeOf(this), bool(deep)));
  }

  getElementById(elementId: Value): Mixed {
    const isId = ({ name, isId: marked }: XmlNode): boolean =>
      marked ?? name === (nodeOf(this).isHtml ? 'id' : 'xml:id');
    const has = (element: XmlNode): boolean =>
      tree.attributesOf(element).some((one) => one.value === str(elementId) && isId(one));
    return wrapNode(tree.descendantsOf(nodeOf(this)).find(has));
  }

  normalizeDocument(): void {
    this.normalize();
  }

  registerNodeClass(baseClass: Value, extendedClass: Value): boolean {
    (nodeOf(this).replacedClasses ??= new Map()).set(requireClass(baseClass), requireClass(extendedClass ?? baseClass));
    return true;
  }
}

nodeClasses.set(NodeType.document, DOMDocument);

export class DOMImplementation {
  createDocumentType(qualifiedName: Value, publicId: Value = '', systemId: Value = ''): Mixed {
    const ownerDocument = Object.assign(tree.newDocument(), { provisional: true });
    const doctype = ownerDocument.implementation.createDocumentType(
      checkedName(qualifiedName),
      str(publicId),
      str(systemId),
    );
    return wrapNode(Object.assign(doctype, { ownerDocument }));
  }

  createDocument(namespace: Value = null, qualifiedName: Value = '', doctype: Value = null): DOMDocument {
    const document: DOMDocument = wrapNode(tree.newDocument());
    if (doctype) document.appendChild(doctype);
    if (str(qualifiedName)) document.appendChild(document.createElementNS(namespace, qualifiedName));
    return document;
  }
}

export class DOMXPath {
  document: Mixed = null;
  readonly #prefixes: Map<string, string> = new Map();

  __construct(document: Value): Mixed {
    this.document = document;
  }

  registerNamespace(prefix: Value, namespace: Value): boolean {
    this.#prefixes.set(str(prefix), str(namespace));
    return true;
  }

  evaluate(expression: Value, contextNode: Value = null): Mixed {
    const document = nodeOf(this.document);
    const found = tree.evaluateXPath(
      str(expression),
      contextNode ? nodeOf(contextNode) : (document.documentElement ?? document),
      this.#prefixes,
    );
    if (found === undefined)
      reportProblem('DOMXPath::query', { code: 1207, message: 'Invalid expression', line: 0, column: 0 });
    return Array.isArray(found) ? new DOMNodeList(() => found) : (found ?? false);
  }

  query(expression: Value, contextNode: Value = null): Mixed {
    const found = this.evaluate(expression, contextNode);
    return found === false || found instanceof DOMNodeList ? found : new DOMNodeList();
  }
}
