// Sends what the app printed. Output is held back, so that most answers leave in one write with a length.
import { STATUS_CODES, type ServerResponse } from 'node:http';
import { encodedAsBinary, toBinary, toBytes, type ResponseHead } from '../../php/core.js';
import { BACKLOG_FROM, Backlog } from './backlog.js';

/** Past this many characters, output is sent as it comes. */
const HOLD_LIMIT = 1024 * 1024;
const TEXT_LIMIT = 32 * 1024;
const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;
const NOT_FIELD_TEXT = /[^\t\x20-\x7e\x80-\xff]/g;

export class Responder {
  readonly #response: ServerResponse;
  #held: string = '';
  /** What is left of a `Content-Length` that the app declared. More would be read as the next answer. */
  #allowance: number = Infinity;
  #backlog: Backlog | undefined;

  constructor(response: ServerResponse) {
    this.#response = response;
  }

  /** Takes output, and says whether it is time to `send`. */
  hold(output: string): boolean {
    if (!this.#response.writableEnded) this.#held += output;
    return this.#held.length > HOLD_LIMIT;
  }

  send(head: ResponseHead, defaultType: string): void {
    const response = this.#response;
    if (response.writableEnded) return;
    if (!response.headersSent) this.#writeHead(head, defaultType);
    const bytes = this.#take();
    if (response.writableLength > BACKLOG_FROM && !response.destroyed) this.#backlog ??= new Backlog(response);
    if (this.#backlog) this.#backlog.add(bytes);
    else if (bytes.length) response.write(bytes);
    else response.flushHeaders();
  }

  end(head: ResponseHead, defaultType: string): void {
    const response = this.#response;
    if (response.writableEnded) return;
    if (
      !response.headersSent &&
      this.#held.length < TEXT_LIMIT &&
      !head.headers.some(([name]) => name.length === 14 && /^content-length$/i.test(name))
    ) {
      // Node joins a string to the head, which spares a buffer.
      const binary = encodedAsBinary(this.#held);
      this.#writeHead(head, defaultType, binary.length);
      return void response.end(binary, 'latin1');
    }
    const whole = response.headersSent ? undefined : toBytes(this.#held);
    if (whole) this.#writeHead(head, defaultType, whole.length);
    if (!this.#backlog) return this.#close(this.#take(whole));
    this.#backlog.add(this.#take());
    this.#backlog.end(() => this.#close());
  }

  #close(last?: Buffer): void {
    const response = this.#response.end(last);
    // The client would otherwise wait for the bytes that were promised.
    const short = this.#allowance > 0 && this.#allowance !== Infinity;
    if (short && response.req.method !== 'HEAD') response.req.socket.end();
  }

  #take(bytes: Buffer = toBytes(this.#held)): Buffer {
    const allowed = bytes.length > this.#allowance ? bytes.subarray(0, this.#allowance) : bytes;
    this.#held = '';
    this.#allowance -= allowed.length;
    return allowed;
  }

  #writeHead({ status, reason, headers }: ResponseHead, defaultType: string, length?: number): void {
    const response = this.#response;
    const bodiless = status === 204 || status === 304;
    const own = new Set<string>();
    response.removeHeader('X-Powered-By');
    for (const [name, value] of headers) {
      const known = name.toLowerCase();
      if (!TOKEN.test(name) || known === 'transfer-encoding') continue;
      if (known === 'content-length' && (bodiless || !/^\d+$/.test(value))) continue;
      if (known === 'content-length') this.#allowance = Number(value);
      const text = toBinary(value).replace(NOT_FIELD_TEXT, ' ');
      const repeats = known === 'set-cookie' || (own.has(known) && known !== 'content-length');
      if (repeats) response.appendHeader(name, text);
      else response.setHeader(name, text);
      own.add(known);
    }
    if (!own.has('content-type') && status !== 304 && defaultType) response.setHeader('Content-Type', defaultType);
    if (!own.has('content-length') && !bodiless && length !== undefined) response.setHeader('Content-Length', length);
    const code = status >= 200 && status <= 999 ? status : 500;
    response.writeHead(code, reason ? toBinary(reason).replace(NOT_FIELD_TEXT, ' ') : (STATUS_CODES[code] ?? ''));
  }
}

/** An answer of the server's own. */
export function sendPlain(response: ServerResponse, status: number, text: string = STATUS_CODES[status]!): void {
  if (response.writableEnded) return;
  if (response.headersSent) return void response.destroy();
  response.removeHeader('X-Powered-By');
  // A body that was not read is not worth waiting for.
  if (!response.req.complete) response.setHeader('Connection', 'close');
  response.statusCode = status;
  response.setHeader('Content-Type', 'text/plain; charset=UTF-8').end(`${text}\n`);
}
