import {
  PhpArray,
  bool,
  cloneInto,
  copyOf,
  current,
  describe,
  exit,
  float,
  fromBytes,
  isArray,
  now,
  peek,
  raise,
  str,
  superglobals,
  toArray,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import {
  FILTER_UNSAFE_RAW,
  Locale,
  filter_var,
  json_decode,
  json_encode,
  json_last_error,
  json_last_error_msg,
} from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { FrameworkInvalidArgumentException } from '../exceptions/framework.js';
import { HTTPException } from '../exceptions/http.js';
import type { UploadedFile } from '../libraries/files/uploads.js';
import { parsedQuery, urlParts } from '../uri/paths.js';
import { allowedHost, detectRoutePath } from '../uri/route-path.js';
import { SiteURI } from '../uri/site-uri.js';
import { make, newNamed } from '../wiring/classes.js';
import { callHelper } from '../wiring/helpers.js';
import { listOf, merged, pairsOf } from '../wiring/reading.js';
import { service } from '../wiring/services.js';
import { HttpMethod } from './interfaces.js';
import { firstBody, firstHeaders, headersIn, type HeaderTable, type Message } from './message.js';
import type { Negotiate } from './negotiate.js';
import { Request, filtered, isUnfiltered } from './request.js';
import { inputArray, serverValue } from './superglobals.js';
import { UserAgent } from './user-agent.js';

function dotted(index: Value, data: Mixed): Mixed {
  if (index === null) return data;
  if (!isArray(index)) return callHelper('array', 'dot_array_search', index, data);
  return PhpArray.fromEntries(listOf(index).map((key) => [key, dotted(key, data)]));
}

function asObjects(value: Mixed): Mixed {
  return isArray(value) ? json_decode(json_encode(value)) : value;
}

/** The request that a browser or another client sent. */
export class IncomingRequest extends Request {
  declare uri: SiteURI;
  protected path: string = '';
  protected files: Mixed = null;
  protected negotiator: Negotiate | null = null;
  protected defaultLocale: string = 'en';
  protected locale: string = 'en';
  protected validLocales: Mixed = null;
  protected userAgent: UserAgent | null = null;
  #server: PhpArray = new PhpArray();

  override __construct(...[config, uri = null, body = 'php://input', userAgent = null]: Mixed[]): Mixed {
    this.#server = inputArray('server').copy();
    if (body !== 'php://input') this.body = bool(body) ? body : null;
    this.uri = uri;
    this.userAgent = userAgent;
    this.validLocales = copyOf(config.supportedLocales);
    super.__construct(config);
    if (flags().siteUri) this.path = uri instanceof SiteURI ? uri.getRoutePath() : uri.getPath();
    else this.setPath(this.detectPath(config.uriProtocol));
    this.detectLocale(config);
  }

  override [firstHeaders](): HeaderTable {
    return headersIn(this.#server);
  }

  override [firstBody](): Mixed {
    return this.getHeaderLine('Content-Type').includes('multipart/form-data')
      ? null
      : fromBytes(current().exchange.body()) || null;
  }

  override [cloneInto](twin: Message): void {
    super[cloneInto](twin);
    (twin as IncomingRequest).#server = this.#server;
  }

  override getUri(): SiteURI {
    return this.uri;
  }

  detectLocale(config: Mixed): void {
    this.locale = this.defaultLocale = config.defaultLocale;
    if (bool(config.negotiateLocale)) this.setLocale(this.negotiate('language', config.supportedLocales));
  }

  detectPath(protocol: Value = ''): string {
    return (this.path = detectRoutePath(str(protocol) || 'REQUEST_URI'));
  }

  /** Before 4.4 the request's URI is the base URL's origin with the route's path. */
  setPath(path: Value, config: Mixed = null): this {
    const { baseURL, forceGlobalSecureRequests, allowedHostnames } = config ?? this.config;
    this.path = str(path);
    this.uri.setPath(this.path);
    if (!bool(baseURL))
      exit(
        'You have an empty or invalid base URL. The baseURL value must be set in Config\\App.php, or through the .env file.',
      );
    const { scheme, host, port } = urlParts(baseURL) ?? {};
    const secure = bool(forceGlobalSecureRequests) && !flags().urlsResolveRelatively;
    this.uri
      .setScheme(secure ? 'https' : scheme)
      .setHost(allowedHost(allowedHostnames) ?? host)
      .setPort(port ?? null);
    this.uri.setQuery(serverValue('QUERY_STRING') ?? '');
    return this;
  }

  /** The path that is routed, relative to the base URL. */
  getPath(): string {
    return this.path;
  }

  /** The best of the supported values for the request's `media`, `charset`, `encoding` or `language`. */
  negotiate(type: Value, supported: Value, strictMatch: Value = false): string {
    const negotiator = (this.negotiator ??= now(service('negotiator', this, true)) as Negotiate);
    const kind = str(type).toLowerCase();
    if (kind === 'media') return negotiator.media(supported, strictMatch);
    if (kind === 'charset' || kind === 'encoding' || kind === 'language') return negotiator[kind](supported);
    throw HTTPException.forInvalidNegotiationType(type);
  }

  /** Whether the request has this HTTP method, or is `json` or `ajax`. */
  is(type: Value): boolean {
    const kind = str(type).toUpperCase();
    if (kind === 'JSON') return this.getHeaderLine('Content-Type').includes('application/json');
    if (kind === 'AJAX') return this.isAJAX();
    if (!HttpMethod.all().values().includes(kind))
      raise(FrameworkInvalidArgumentException, `Unknown type: ${str(type)}`);
    return this.getMethod(true) === kind;
  }

  isCLI(): boolean {
    return false;
  }

  isAJAX(): boolean {
    return this.getHeaderLine('X-Requested-With').toLowerCase() === 'xmlhttprequest';
  }

  isSecure(): boolean {
    const on = (value: string | undefined): boolean => bool(value) && value!.toLowerCase() !== 'off';
    return (
      on(serverValue('HTTPS')) ||
      this.getHeaderLine('X-Forwarded-Proto') === 'https' ||
      on(this.getHeaderLine('Front-End-Https'))
    );
  }

  /** Sets the locale, or the default one if this is not supported. */
  setLocale(locale: Value): this {
    this.locale = listOf(this.validLocales).includes(locale) ? str(locale) : this.defaultLocale;
    Locale.setDefault(this.locale);
    return this;
  }

  setValidLocales(locales: Value): this {
    this.validLocales = toArray(locales);
    return this;
  }

  getLocale(): string {
    return this.locale;
  }

  getDefaultLocale(): string {
    return this.defaultLocale;
  }

  /** A value of a JSON body, or else of `$_REQUEST`. */
  getVar(index: Value = null, filter: Value = null, flags: Value = null): Mixed {
    return this.#readsJson()
      ? this.getJsonVar(index, false, filter, flags)
      : this.fetchGlobal('request', index, filter, flags);
  }

  #readsJson(): boolean {
    return flags().getVarReadsJson && this.is('json') && this.body !== null;
  }

  /** The body, decoded. */
  getJSON(assoc: Value = false, depth: Value = 512, options: Value = 0): Mixed {
    if (this.body === null) return null;
    const result = json_decode(this.body, bool(assoc), depth, options);
    if (json_last_error() !== 0 && flags().brokenJsonThrows) throw HTTPException.forInvalidJSON(json_last_error_msg());
    return result;
  }

  /** A value of a JSON body, by a name with dots. A filter leaves numbers and booleans their type. */
  getJsonVar(index: Value = null, assoc: Value = false, filter: Value = null, flags: Value = null): Mixed {
    const body = this.getJSON(true);
    let data = isArray(body) ? dotted(index, body) : null;
    if (data === null) return null;
    if (!isUnfiltered(filter, flags)) {
      data = filtered(data, filter, flags, (one) => {
        const result = filter_var(one, filter ?? FILTER_UNSAFE_RAW, flags ?? 0);
        if (result === false) return result;
        return typeof one === 'number' ? float(result) : typeof one === 'boolean' ? bool(result) : result;
      });
    }
    if (bool(assoc)) return data;
    return isArray(index)
      ? PhpArray.fromEntries(pairsOf(data).map(([key, one]) => [key, asObjects(one)]))
      : asObjects(data);
  }

  /** The body read as a form, as sent with PUT or PATCH. */
  getRawInput(): PhpArray {
    return parsedQuery(str(this.body));
  }

  getRawInputVar(index: Value = null, filter: Value = null, flags: Value = null): Mixed {
    const value = dotted(index, this.getRawInput());
    return value === null || isUnfiltered(filter, flags) ? value : filtered(value, filter, flags);
  }

  /** A value of the query string, several, or all. */
  getGet(index: Value = null, filter: Value = null, flags: Value = null): Mixed {
    return this.fetchGlobal('get', index, filter, flags);
  }

  /** A field of the posted form, several, or all. */
  getPost(index: Value = null, filter: Value = null, flags: Value = null): Mixed {
    return this.fetchGlobal('post', index, filter, flags);
  }

  getPostGet(index: Value = null, filter: Value = null, flags: Value = null): Mixed {
    return this.#either('post', 'get', index, (name) =>
      this[name === 'get' ? 'getGet' : 'getPost'](index, filter, flags),
    );
  }

  getGetPost(index: Value = null, filter: Value = null, flags: Value = null): Mixed {
    return this.#either('get', 'post', index, (name) =>
      this[name === 'get' ? 'getGet' : 'getPost'](index, filter, flags),
    );
  }

  #either(first: string, second: string, index: Value, read: (name: string) => Mixed): Mixed {
    if (index === null && flags().postGetMergesBoth) return merged(read(second), read(first));
    const holds = (name: string): boolean => !isArray(index) && inputArray(name).get(index) !== null;
    return read(!holds(first) && holds(second) ? second : first);
  }

  getCookie(index: Value = null, filter: Value = null, flags: Value = null): Mixed {
    return this.fetchGlobal('cookie', index, filter, flags);
  }

  getUserAgent(): UserAgent {
    return (this.userAgent ??= make(UserAgent));
  }

  /** A field that `withInput()` kept from the request before. */
  getOldInput(key: Value): Mixed {
    const old = peek(superglobals._SESSION, '_ci_old_input');
    const sources = [peek(old, 'post'), peek(old, 'get')].filter(isArray);
    const found = (values: Mixed[]): Mixed => values.find((value) => value !== null);
    return (
      found(sources.map((source) => peek(source, key))) ?? found(sources.map((source) => dotted(key, source))) ?? null
    );
  }

  #uploads(): Mixed {
    return (this.files ??= now(newNamed('CodeIgniter\\HTTP\\Files\\FileCollection')));
  }

  getFiles(): PhpArray {
    return this.#uploads().all();
  }

  getFileMultiple(fileID: Value): Mixed {
    return this.#uploads().getFileMultiple(fileID);
  }

  /** An `UploadedFile`, or null. */
  getFile(fileID: Value): UploadedFile | null {
    return this.#uploads().getFile(fileID);
  }

  static {
    describe(this, { name: 'CodeIgniter\\HTTP\\IncomingRequest' });
  }
}
