import { bool, current, str, toBytes, wrongValue, type Mixed, type Value } from '../../../core.js';
import { openStream } from '../streams/open.js';
import type { Stream } from '../streams/stream.js';
import { doctypeText, escapeAttribute, escapeText, inAscii, inEncoding } from './serialize.js';
import { XML_NAME } from './tree.js';

interface Open {
  name: string;
  /** Its start tag can still take attributes. */
  inTag: boolean;
  /** Namespace declarations, which libxml writes last in the tag. */
  declarations: string;
}

export class XMLWriter {
  #pending: string = '';
  #stream?: Stream;
  #encoding: string | null = null;
  #open: Open[] = [];
  #inside?: 'attribute' | 'cdata' | 'comment';
  #indents: boolean = false;
  #indentString: string = ' ';
  #afterText: boolean = false;

  #put(text: string): boolean {
    this.#pending += text;
    return true;
  }

  #margin(): string {
    return this.#indents ? this.#indentString.repeat(this.#open.length) : '';
  }

  #lineEnd(): string {
    return this.#indents ? '\n' : '';
  }

  #closeTag(ending: string): void {
    const element = this.#open.at(-1);
    this.endAttribute();
    if (!element?.inTag) return;
    element.inTag = false;
    this.#put(element.declarations + ending);
  }

  #declare(prefix: Value, namespace: Value): void {
    const declaration = ` xmlns${prefix == null ? '' : `:${str(prefix)}`}="${escapeAttribute(str(namespace))}"`;
    const element = this.#open.at(-1);
    if (element && namespace != null && !element.declarations.includes(declaration))
      element.declarations = declaration + element.declarations;
  }

  openMemory(): boolean {
    [this.#pending, this.#open, this.#stream] = ['', [], undefined];
    return true;
  }

  openUri(uri: Value): boolean {
    this.#stream = openStream('XMLWriter::openUri', uri, 'wb') || undefined;
    current().cleanups.push(() => this.#stream?.closed || this.flush());
    return this.#stream !== undefined;
  }

  setIndent(enable: Value): boolean {
    this.#indents = bool(enable);
    return true;
  }

  setIndentString(indentation: Value): boolean {
    this.#indentString = str(indentation);
    return true;
  }

  startDocument(version: Value = '1.0', encoding: Value = null, standalone: Value = null): boolean {
    this.#encoding = str(encoding).toUpperCase() || null;
    const options =
      (this.#encoding ? ` encoding="${this.#encoding}"` : '') +
      (standalone == null ? '' : ` standalone="${str(standalone)}"`);
    return this.#put(`<?xml version="${str(version ?? '1.0')}"${options}?>\n`);
  }

  /** @prints */
  endDocument(): boolean {
    while (this.#open.length) this.endElement();
    if (!this.#indents) this.#put('\n');
    if (this.#stream) this.flush();
    return true;
  }

  startElement(name: Value): boolean {
    if (!XML_NAME.test(str(name)))
      return wrongValue('XMLWriter::startElement', 1, 'name', 'must be a valid element name');
    this.#closeTag(`>${this.#lineEnd()}`);
    this.#put(`${this.#margin()}<${str(name)}`);
    this.#open.push({ name: str(name), inTag: true, declarations: '' });
    return true;
  }

  startElementNs(prefix: Value, name: Value, namespace: Value): boolean {
    const started = this.startElement(prefix == null ? name : `${str(prefix)}:${str(name)}`);
    this.#declare(prefix, namespace);
    return started;
  }

  endElement(): boolean {
    if (!this.#open.at(-1)?.inTag) return this.fullEndElement();
    this.#closeTag(`/>${this.#lineEnd()}`);
    this.#afterText = false;
    return Boolean(this.#open.pop());
  }

  fullEndElement(): boolean {
    const adjacent = this.#afterText || this.#open.at(-1)?.inTag;
    this.#closeTag('>');
    const element = this.#open.pop();
    this.#afterText = false;
    return element !== undefined && this.#put(`${adjacent ? '' : this.#margin()}</${element.name}>${this.#lineEnd()}`);
  }

  writeElement(name: Value, content: Value = null): boolean {
    return this.startElement(name) && (content == null || this.text(content)) && this.endElement();
  }

  writeElementNs(prefix: Value, name: Value, namespace: Value, content: Value = null): boolean {
    return this.startElementNs(prefix, name, namespace) && (content == null || this.text(content)) && this.endElement();
  }

  startAttribute(name: Value): boolean {
    if (!XML_NAME.test(str(name)))
      return wrongValue('XMLWriter::startAttribute', 1, 'name', 'must be a valid attribute name');
    this.endAttribute();
    if (!this.#open.at(-1)?.inTag) return false;
    this.#inside = 'attribute';
    return this.#put(` ${str(name)}="`);
  }

  endAttribute(): boolean {
    return this.#leave('attribute', '"');
  }

  #leave(part: string, ending: string): boolean {
    if (this.#inside !== part) return false;
    this.#inside = undefined;
    return this.#put(ending);
  }

  writeAttribute(name: Value, value: Value): boolean {
    return this.startAttribute(name) && this.text(value) && this.endAttribute();
  }

  writeAttributeNs(prefix: Value, name: Value, namespace: Value, value: Value): boolean {
    this.#declare(prefix, namespace);
    return this.writeAttribute(prefix == null ? name : `${str(prefix)}:${str(name)}`, value);
  }

  text(content: Value): boolean {
    const text = str(content);
    if (this.#inside === 'attribute')
      return this.#put(this.#encoding ? escapeAttribute(text) : inAscii(escapeAttribute(text)));
    return this.writeRaw(this.#inside || !this.#open.length ? text : escapeText(text, /[&<>"\r]/g));
  }

  writeRaw(content: Value): boolean {
    if (!this.#inside) this.#closeTag('>');
    this.#afterText ||= this.#inside !== 'comment' && this.#inside !== 'attribute';
    return this.#put(str(content));
  }

  startCdata(): boolean {
    this.#closeTag('>');
    this.#inside = 'cdata';
    return this.#put('<![CDATA[');
  }

  endCdata(): boolean {
    return this.#leave('cdata', ']]>');
  }

  writeCdata(content: Value): boolean {
    return this.startCdata() && this.text(content) && this.endCdata();
  }

  startComment(): boolean {
    this.#closeTag(`>${this.#lineEnd()}`);
    this.#inside = 'comment';
    return this.#put(`${this.#margin()}<!--`);
  }

  endComment(): boolean {
    return this.#leave('comment', `-->${this.#lineEnd()}`);
  }

  writeComment(content: Value): boolean {
    return this.startComment() && this.text(content) && this.endComment();
  }

  writePi(target: Value, content: Value): boolean {
    this.#closeTag('>');
    return this.#put(`<?${str(target)} ${str(content)}?>${this.#lineEnd()}`);
  }

  writeDtd(name: Value, publicId: Value = null, systemId: Value = null, content: Value = null): boolean {
    return this.#put(doctypeText({ name, publicId, systemId, internalSubset: content }) + this.#lineEnd());
  }

  outputMemory(flush: Value = true): string {
    const text = inEncoding(this.#pending, this.#encoding);
    if (bool(flush)) this.#pending = '';
    return text;
  }

  /** @prints */
  flush(empty: Value = true): Mixed {
    return this.#stream ? this.#stream.write(toBytes(this.outputMemory())) : this.outputMemory(empty);
  }
}
