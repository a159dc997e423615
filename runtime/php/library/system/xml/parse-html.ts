// parse5 builds the tree that a browser would. libxml's is plainer, so what the source did not spell out is taken away.
import { createRequire } from 'node:module';
import { canonical, toBytes, type Mixed } from '../../../core.js';
import { LIBXML_HTML_NODEFDTD, LIBXML_HTML_NOIMPLIED } from './constants.js';
import { NodeType, isBlank, isElement, newDocument, type XmlNode } from './tree.js';

const DEFAULT_DOCTYPE = ['html', '-//W3C//DTD HTML 4.0 Transitional//EN', 'http://www.w3.org/TR/REC-html40/loose.dtd'];
const BLOCK = /^(?:p|div|ul|ol|dl|table|form|h\d|hr|pre|blockquote|address|center|fieldset|li)$/;

/** As in libxml, a page that names no encoding is Latin-1. */
function decode(source: string): [text: string, encoding: string | null] {
  const named = /<meta[^>]+charset *= *["']?([\w-]+)|^<\?xml[^>]+encoding="([\w-]+)/i.exec(source);
  const encoding = named?.[1] ?? named?.[2] ?? (source[0] === '\ufeff' ? 'UTF-8' : null);
  if (encoding && /^utf-?8$/i.test(encoding)) return [canonical(source).replace(/^\ufeff/, ''), encoding];
  const iconv = createRequire(import.meta.url)('iconv-lite');
  return [iconv.decode(toBytes(source), encoding && iconv.encodingExists(encoding) ? encoding : 'latin1'), encoding];
}

function convert(from: Mixed, parent: XmlNode, document: XmlNode, options: number): void {
  if (from.nodeName === '#text') parent.appendChild(document.createTextNode(from.value));
  else if (from.nodeName === '#comment') {
    const [, target, data] = /^\?(\w+)\s*([^]*)/.exec(from.data) ?? [];
    parent.appendChild(target ? document.createProcessingInstruction(target, data) : document.createComment(from.data));
  } else if (from.tagName) {
    const children: Mixed[] = (from.content ?? from).childNodes;
    const implied = !from.sourceCodeLocation;
    const frame = /^(?:html|head|body)$/.test(from.tagName);
    const dropped =
      implied &&
      (frame
        ? options & LIBXML_HTML_NOIMPLIED || !children.length
        : /^(?:tbody|colgroup)$/.test(from.tagName) || !children.length);
    const element = dropped ? parent : parent.appendChild(document.createElement(from.tagName.toLowerCase()));
    if (!dropped)
      for (const { name, value, prefix } of from.attrs)
        element.setAttribute(prefix ? `${prefix}:${name}` : name, value);
    // Text that opens a body which was not written goes into a paragraph.
    let paragraph =
      implied &&
      from.tagName === 'body' &&
      children[0]?.nodeName === '#text' &&
      element.appendChild(document.createElement('p'));
    for (const child of children) {
      if (BLOCK.test(child.nodeName)) paragraph = null;
      convert(child, paragraph || element, document, options);
    }
  }
}

export function parseHtml(source: string, options: number): XmlNode {
  const [text, encoding] = decode(source);
  // Without a doctype a browser keeps old quirks that libxml never had.
  const hasDoctype = /<!doctype/i.test(text);
  const parsed = createRequire(import.meta.url)('parse5').parse(hasDoctype ? text : `<!DOCTYPE html>${text}`, {
    sourceCodeLocationInfo: true,
    scriptingEnabled: false,
  });
  const document = newDocument({ encoding, isHtml: true, standalone: 'yes' });
  const written = hasDoctype && parsed.childNodes.find((node: Mixed) => node.nodeName === '#documentType');
  const doctype = written
    ? [written.name || 'html', written.publicId, written.systemId]
    : options & LIBXML_HTML_NODEFDTD
      ? undefined
      : DEFAULT_DOCTYPE;
  if (doctype)
    document.appendChild(
      Object.assign(document.implementation.createDocumentType(...doctype), { ownerDocument: document }),
    );
  const holder = document.createDocumentFragment();
  for (const node of parsed.childNodes) convert(node, holder, document, options);
  // A document has one root. Without the implied `<html>`, libxml puts later nodes inside the first element.
  for (let node; (node = holder.firstChild && holder.removeChild(holder.firstChild));) {
    const root = document.documentElement;
    if (root && !isBlank(node)) root.appendChild(node);
    else if (!root && (isElement(node) || node.nodeType > NodeType.cdata)) document.appendChild(node);
  }
  return document;
}
