import {
  PhpArray,
  PhpError,
  bool,
  cloneInto,
  copyOf,
  describe,
  float,
  isArray,
  raise,
  str,
  superglobals,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import { FrameworkInvalidArgumentException } from '../exceptions/framework.js';
import { HTTPException } from '../exceptions/http.js';
import { make } from '../wiring/classes.js';
import { memoized } from '../../../memo.js';
import { listOf } from '../wiring/reading.js';
import { Header } from './header.js';
import { MessageInterface } from './interfaces.js';

/** Headers by lower-case name. A name that was added several times has a list. */
export type HeaderTable = Map<string, Header | Header[]>;

/** Methods by which a subclass supplies its first headers and body, when they are first needed. */
export const firstHeaders: unique symbol = Symbol('firstHeaders');
export const firstBody: unique symbol = Symbol('firstBody');
export const headerTable: unique symbol = Symbol('headerTable');

export const lowerCased: (name: string) => string = memoized((name) => name.toLowerCase());
const headerOfVariable = memoized((name) =>
  name
    .slice(5)
    .toLowerCase()
    .replaceAll('_', '-')
    .replace(/(?<=^|-)[a-z]/g, (letter) => letter.toUpperCase()),
);

/** The request's headers, as `$_SERVER` has them. */
export function headersIn(server: PhpArray): HeaderTable {
  const table: HeaderTable = new Map();
  const type = server.get('CONTENT_TYPE');
  if (bool(type)) table.set('content-type', new Header('Content-Type', str(type)));
  for (const key of server.keys()) {
    if (typeof key !== 'string' || !key.startsWith('HTTP_')) continue;
    const name = headerOfVariable(key);
    table.set(lowerCased(name), new Header(name, str(server.get(key))));
  }
  return table;
}

function several(name: Value, advice: string): never {
  return raise(FrameworkInvalidArgumentException, `The header "${str(name)}" already has multiple headers. ${advice}`);
}

/** What requests and responses share: headers, a body and a protocol version. */
export class Message {
  protected protocolVersion: string | null = null;
  #headers: HeaderTable | undefined;
  #body: Mixed;

  protected get body(): Mixed {
    return this.#body === undefined ? (this.#body = this[firstBody]()) : this.#body;
  }

  protected set body(body: Mixed) {
    this.#body = body ?? null;
  }

  get [headerTable](): HeaderTable {
    return (this.#headers ??= this[firstHeaders]());
  }

  [firstHeaders](): HeaderTable {
    return new Map();
  }

  [firstBody](): Mixed {
    return null;
  }

  [cloneInto](twin: Message): void {
    twin.#headers = new Map(this[headerTable]);
    twin.#body = this.#body;
  }

  getBody(): Mixed {
    return this.body;
  }

  setBody(data: Value): this {
    this.body = copyOf(data);
    return this;
  }

  appendBody(data: Value): this {
    return this.setBody(str(this.body) + str(data));
  }

  populateHeaders(): void {
    for (const [key, header] of headersIn(superglobals._SERVER)) this[headerTable].set(key, header);
  }

  /** Every header by name. */
  headers(): PhpArray {
    return PhpArray.fromEntries(
      [...this[headerTable].values()].map((header) => [[header].flat()[0].getName(), header]),
    );
  }

  getHeaders(): PhpArray {
    return this.headers();
  }

  /** A `Header`, a list of them if it was added several times, or null. */
  header(name: Value): Mixed {
    return copyOf(this[headerTable].get(lowerCased(str(name)))) ?? null;
  }

  getHeader(name: Value): Mixed {
    return this.header(name);
  }

  hasHeader(name: Value): boolean {
    return this[headerTable].has(lowerCased(str(name)));
  }

  /** A header's value as text; empty if there is no such header. */
  getHeaderLine(name: Value): string {
    const header = this[headerTable].get(lowerCased(str(name)));
    return Array.isArray(header) ? several(name, 'You cannot use getHeaderLine().') : (header?.getValueLine() ?? '');
  }

  #single(name: Value): Header | undefined {
    const header = this[headerTable].get(lowerCased(str(name)));
    return Array.isArray(header)
      ? several(name, 'You cannot change them. If you really need to change, remove the header first.')
      : header;
  }

  /** Sets a header. One whose value is a list is added to instead. */
  setHeader(name: Value, value: Value): this {
    const known = this.#single(name);
    if (known && isArray(known.getValue()))
      for (const one of isArray(value) ? listOf(value) : [value]) known.appendValue(one);
    else this[headerTable].set(lowerCased(str(name)), make(Header, known?.getName() ?? name, value));
    return this;
  }

  removeHeader(name: Value): this {
    this[headerTable].delete(lowerCased(str(name)));
    return this;
  }

  appendHeader(name: Value, value: Value): this {
    return this.#single(name)?.appendValue(value) ? this : this.setHeader(name, value);
  }

  prependHeader(name: Value, value: Value): this {
    (this.#single(name) ?? raise(PhpError, 'Call to a member function prependValue() on null')).prependValue(value);
    return this;
  }

  /** Adds another header of the same name. */
  addHeader(name: Value, value: Value): this {
    const key = lowerCased(str(name));
    const known = [this[headerTable].get(key) ?? []].flat();
    if (!known.length) return this.setHeader(name, value);
    this[headerTable].set(key, [...known, make(Header, known[0].getName(), value)]);
    return this;
  }

  getProtocolVersion(): string {
    return this.protocolVersion ?? '1.1';
  }

  setProtocolVersion(version: Value): this {
    const number = protocolNumber(str(version));
    if (!['1.0', '1.1', '2.0', '3.0'].includes(number)) throw HTTPException.forInvalidHTTPProtocol(number);
    this.protocolVersion = number;
    return this;
  }

  static {
    describe(this, { name: 'CodeIgniter\\HTTP\\Message', implements: [MessageInterface] });
  }
}

const protocolNumber = memoized((version) => float(version.slice(version.indexOf('/') + 1)).toFixed(1));
