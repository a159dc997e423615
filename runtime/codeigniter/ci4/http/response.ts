import {
  after,
  arr,
  bool,
  current,
  describe,
  float,
  isA,
  isset,
  now,
  str,
  toArray,
  toInt,
  write,
  type Eventual,
  type Mixed,
  type ResponseHead,
  type Value,
} from '../../../php/core.js';
import { header } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { HTTPException } from '../exceptions/http.js';
import { formatterFor } from '../format/formatters.js';
import type { ContentSecurityPolicy } from '../security/content-security-policy.js';
import { newNamed } from '../wiring/classes.js';
import { configOf } from '../wiring/factories.js';
import { serviceNow, sharedServices } from '../wiring/services.js';
import type { DownloadResponse } from './download-response.js';
import { Header } from './header.js';
import { ResponseInterface } from './interfaces.js';
import { headerTable, lowerCased } from './message.js';
import { REASONS } from './reasons.js';
import { ResponseCookies } from './response-cookies.js';
import { serverValue } from './superglobals.js';

const NO_CACHE = arr(['no-store', 'max-age=0', 'no-cache']);

function httpDate(moment: Mixed): string {
  return new Date(moment.getTimestamp() * 1000).toUTCString();
}

function redirectStatus(given: number | null, negotiated: boolean): number {
  const method = serverValue('REQUEST_METHOD');
  if (!negotiated || method === undefined) return given || 302;
  if (!flags().redirectStatusKept) return method !== 'GET' ? 303 : !given || given === 302 ? 307 : given;
  return given ?? (method === 'GET' ? 302 : ['POST', 'PUT', 'DELETE'].includes(method) ? 303 : 307);
}

/** The answer to a request. */
export class Response extends ResponseCookies {
  protected reason: string = '';
  protected statusCode: number = 200;
  protected $pretend: boolean = false;
  protected bodyFormat: string = 'html';

  __construct(..._args: Mixed[]): Mixed {
    this[headerTable]
      .set('cache-control', new Header('Cache-Control', NO_CACHE))
      .set('content-type', new Header('Content-Type', 'text/html; charset=UTF-8'));
  }

  get CSP(): ContentSecurityPolicy {
    return serviceNow('csp');
  }

  getCSP(): ContentSecurityPolicy {
    return this.CSP;
  }

  /** While on, no header or cookie is sent. */
  pretend(pretend: Value = true): this {
    this.$pretend = bool(pretend);
    return this;
  }

  getStatusCode(): number {
    return this.statusCode;
  }

  getReasonPhrase(): string {
    return this.reason || (REASONS[this.statusCode] ?? '');
  }

  getReason(): string {
    return this.getReasonPhrase();
  }

  /** Sets the status. One that the framework does not know needs a reason. */
  setStatusCode(code: Value, reason: Value = ''): this {
    const status = toInt(code);
    if (status < 100 || status > 599) throw HTTPException.forInvalidStatusCode(status);
    const phrase = str(reason) || REASONS[status];
    if (!phrase) throw HTTPException.forUnkownStatusCode(status);
    this.statusCode = status;
    this.reason = phrase;
    return this;
  }

  setDate(date: Mixed): this {
    return this.setHeader('Date', httpDate(date));
  }

  /** Sets the Link header to a pager's neighbouring pages. */
  setLink(pager: Mixed): this {
    const [previous, next] = [pager.getPreviousPageURI(), pager.getNextPageURI()];
    const links = {
      ...(previous && { first: pager.getPageURI(pager.getFirstPage()), prev: previous }),
      ...(next && { next, last: pager.getPageURI(pager.getLastPage()) }),
    };
    return this.setHeader(
      'Link',
      Object.entries(links)
        .map(([relation, url]) => `<${str(url)}>; rel="${relation}"`)
        .join(','),
    );
  }

  setContentType(mime: Value, charset: Value = 'UTF-8'): this {
    const type = str(mime).indexOf('charset=') < 1 && bool(charset) ? `${str(mime)}; charset=${str(charset)}` : mime;
    return this.removeHeader('Content-Type').setHeader('Content-Type', type);
  }

  /** Makes the body JSON. A string is taken to be JSON already unless `unencoded`. */
  setJSON(body: Value, unencoded: Value = false): Eventual<this> {
    return this.#setFormatted(body, 'json', bool(unencoded));
  }

  setXML(body: Value): Eventual<this> {
    return this.#setFormatted(body, 'xml', false);
  }

  #setFormatted(body: Value, format: string, always: boolean): Eventual<this> {
    this.bodyFormat = format;
    this.setContentType(`application/${format}`);
    return after(
      typeof body === 'string' && !always ? body : formatterFor(`application/${format}`).format(body),
      (formatted) => this.setBody(formatted),
    );
  }

  getJSON(): Mixed {
    return (this.bodyFormat === 'json' ? this.body : formatterFor('application/json').format(this.body)) || null;
  }

  getXML(): Mixed {
    return this.bodyFormat === 'xml' ? this.body : formatterFor('application/xml').format(this.body);
  }

  noCache(): this {
    return this.removeHeader('Cache-Control').setHeader('Cache-Control', NO_CACHE);
  }

  /** Sets Cache-Control from its directives, and the `etag` and `last-modified` among them as headers of their own. */
  setCache(options: Value = []): this {
    const directives = toArray(options);
    if (!directives.size) return this;
    this.removeHeader('Cache-Control').removeHeader('ETag');
    if (isset(directives, 'etag')) this.setHeader('ETag', directives.get('etag'));
    if (isset(directives, 'last-modified')) this.setLastModified(directives.get('last-modified'));
    directives.delete('etag');
    directives.delete('last-modified');
    return this.setHeader('Cache-Control', directives);
  }

  setLastModified(date: Value): this {
    if (isA(date, 'DateTime')) return this.setHeader('Last-Modified', httpDate(date));
    return typeof date === 'string' ? this.setHeader('Last-Modified', date) : this;
  }

  /** @prints */
  send(): this {
    if (sharedServices().get('csp')?.enabled() ?? bool(configOf('App').CSPEnabled)) this.CSP.finalize(this);
    else if (str(this.body).includes('{csp-'))
      this.body = str(this.body).replace(/\{csp-(?:style|script)-nonce\}/g, '');
    this.sendHeaders();
    if (!this.$pretend) this.sendCookies();
    return this.sendBody();
  }

  sendHeaders(): this {
    const context = current();
    if (this.$pretend || context.headersSent) return this;
    const { head } = context;
    const { headersReplaceNative } = flags();
    for (const [key, headers] of this[headerTable]) {
      // A second Content-Type always replaces the first.
      if (head.headers.length && (headersReplaceNative || key === 'content-type'))
        head.headers = head.headers.filter(([name]) => lowerCased(name) !== key);
      if (Array.isArray(headers)) for (const one of headers) sendHeader(one, head);
      else sendHeader(headers, head);
    }
    head.status = this.getStatusCode();
    head.reason = this.getReasonPhrase().replace(/[^\t -~]/g, '');
    return this;
  }

  /** @prints */
  sendBody(): this {
    write(str(this.body));
    return this;
  }

  /** Points the browser at another address, with a Location or, for the method `refresh`, a Refresh header. */
  redirect(uri: Value, method: Value = 'auto', code: Value = null): this {
    const refresh =
      method === 'refresh' || (method === 'auto' && serverValue('SERVER_SOFTWARE')?.includes('Microsoft-IIS'));
    if (refresh) this.setHeader('Refresh', `0;url=${str(uri)}`);
    else this.setHeader('Location', str(uri));
    return this.setStatusCode(
      redirectStatus(code === null ? null : toInt(code), !refresh && float(this.getProtocolVersion()) >= 1.1),
    );
  }

  /** A response that sends `data` as a file, or with null the file at that path. Return it from the controller. */
  download(filename: Value = '', data: Value = '', setMime: Value = false): DownloadResponse | null {
    if (filename === '' || data === '') return null;
    const name = data === null ? str(filename).split('/').at(-1) : filename;
    const download: DownloadResponse = now(newNamed('CodeIgniter\\HTTP\\DownloadResponse', name, setMime));
    if (data === null) download.setFilePath(filename);
    else download.setBinary(data);
    return download;
  }

  static {
    describe(this, { name: 'CodeIgniter\\HTTP\\Response', implements: [ResponseInterface] });
  }
}

const ORDINARY = /^[!-~](?:[ -~]*[!-~])?$/;

/** `header()` has the rules for anything unusual: line breaks, empty values, and a text type without a charset. */
function sendHeader(one: Header, head: ResponseHead): void {
  const [name, value] = [one.getName(), one.getValueLine()];
  const ordinary =
    /^[\w-]+$/.test(name) && ORDINARY.test(value) && !(value.startsWith('text/') && !value.includes('charset='));
  if (ordinary) head.headers.push([name, value]);
  else header(`${name}: ${value}`, false);
}
