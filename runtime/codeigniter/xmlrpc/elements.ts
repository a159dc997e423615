import { createRequire } from 'node:module';
import type { XMLParser } from 'fast-xml-parser';
import { fromBytes } from '../../php/values/bytes.js';
import type { Mixed } from '../../php/values/types.js';
import { MalformedXml } from './errors.js';
import { rootOf, unescapeText } from './well-formed.js';

export interface Limits {
  /** How deeply arrays and structs may be nested. 128 by default. */
  maxDepth?: number;
  /** The largest message, in bytes. 16 MB by default. */
  maxBytes?: number;
}

export const MAX_DEPTH = 128;
export const MAX_BYTES = 16 * 1024 * 1024;

export interface XmlElement {
  /** In upper case: PHP's servers and clients ignore the case of names. */
  name: string;
  text: string;
  children: XmlElement[];
}

let parser: XMLParser | undefined;

function treeParser(): XMLParser {
  const xml: typeof import('fast-xml-parser') = createRequire(import.meta.url)('fast-xml-parser');
  return new xml.XMLParser({
    preserveOrder: true,
    trimValues: false,
    parseTagValue: false,
    processEntities: false,
    ignorePiTags: true,
    cdataPropName: '#cdata',
    transformTagName: (name: string): string => name.toUpperCase(),
    maxNestedTags: Number.MAX_SAFE_INTEGER,
  });
}

function toElement(name: string, nodes: Mixed[]): XmlElement {
  const element: XmlElement = { name, text: '', children: [] };
  for (const node of nodes) {
    const [key] = Object.keys(node);
    if (key === '#text') element.text += unescapeText(node[key]);
    else if (key === '#cdata') element.text += node[key][0]?.['#text'] ?? '';
    else element.children.push(toElement(key, node[key]));
  }
  return element;
}

function decode(bytes: Buffer): string {
  const latin1 = /^<\?xml[^>]*encoding=["'](?:iso-8859-1|latin1)["']/i.test(bytes.toString('latin1', 0, 100));
  return latin1 ? bytes.toString('latin1') : fromBytes(bytes);
}

/** The root element of a message. */
export function parseXml(source: string | Buffer, { maxDepth = MAX_DEPTH, maxBytes = MAX_BYTES }: Limits): XmlElement {
  if (Buffer.byteLength(source) > maxBytes) throw new MalformedXml('tooLarge', 1);
  const xml = (typeof source === 'string' ? source : decode(source)).replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
  // Each level of a value is three elements, inside the envelope's three and around a scalar's two.
  const root = rootOf(xml, maxDepth * 3 + 5);
  return toElement('', (parser ??= treeParser()).parse(root)).children[0];
}
