import {
  PhpArray,
  bool,
  clone,
  describe,
  str,
  toArray,
  toInt,
  type Mixed,
  type Throwable,
  type Value,
} from '../../../php/core.js';
import { bin2hex, hex2bin, http_build_query, trim, urldecode } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { HTTPException } from '../exceptions/http.js';
import { make } from '../wiring/classes.js';
import { configOf } from '../wiring/factories.js';
import { listOf, strip, stripStart } from '../wiring/reading.js';
import {
  cleanUriPath,
  joinUrl,
  parsedQuery,
  segmentsOf,
  urlParts,
  withoutDotSegments,
  type UrlParts,
} from './paths.js';

const DEFAULT_PORTS = new Map([
  ['http', 80],
  ['https', 443],
  ['ftp', 21],
  ['sftp', 22],
]);

/** Parses a query but keeps the dots and spaces of its names, which PHP would turn into underscores. */
function withRawNames(query: string): PhpArray {
  const encoded = query
    .split('&')
    .map((pair) => urldecode(pair).replace(/^[^&=[]+(?=[[=])/, (name) => `x${bin2hex(name)}`));
  return PhpArray.fromEntries(
    parsedQuery(encoded.join('&'))
      .entries()
      .map(([name, value]) => [/^x(?:[\da-f]{2})+$/.test(`${name}`) ? hex2bin(`${name}`.slice(1)) : name, value]),
  );
}

/** A URI whose parts can be read and changed. */
export class URI {
  static readonly CHAR_SUB_DELIMS: string = "!\\$&'\\(\\)\\*\\+,;=";
  static readonly CHAR_UNRESERVED: string = 'a-zA-Z0-9_\\-\\.~';

  protected segments: PhpArray = new PhpArray();
  protected scheme: string = 'http';
  protected user: string | null = null;
  protected password: string | null = null;
  protected host: string = '';
  protected port: number | null = null;
  protected path: string = '';
  protected fragment: string = '';
  protected query: PhpArray = new PhpArray();
  protected $showPassword: boolean = false;
  protected silent: boolean = false;
  protected rawQueryString: boolean = false;

  static createURIString(
    scheme: Value = null,
    authority: Value = null,
    path: Value = null,
    query: Value = null,
    fragment: Value = null,
  ): string {
    return joinUrl(str(scheme), str(authority), str(path), str(query), str(fragment));
  }

  static removeDotSegments(path: Value): string {
    return withoutDotSegments(str(path));
  }

  __construct(...[uri = null]: Mixed[]): Mixed {
    this.setURI(uri);
  }

  /** Makes mistakes pass without an exception. */
  setSilent(silent: Value = true): this {
    this.silent = bool(silent);
    return this;
  }

  useRawQueryString(raw: Value = true): this {
    this.rawQueryString = bool(raw);
    return this;
  }

  #refuse(error: () => Throwable): this {
    if (this.silent) return this;
    throw error();
  }

  setURI(uri: Value = null): this {
    if (uri === null) return this;
    const parts = urlParts(str(uri));
    return parts ? this.#apply(parts) : this.#refuse(() => HTTPException.forUnableToParseURI(uri));
  }

  #apply({ scheme, host, port, user, pass, path, query, fragment }: UrlParts): this {
    if (host) this.host = host;
    if (user) this.user = user;
    if (path) [this.path, this.segments] = [cleanUriPath(path), segmentsOf(path)];
    if (query) this.setQuery(query);
    if (fragment) this.fragment = fragment;
    this.port = port ?? this.port;
    this.password = pass ?? this.password;
    return this.setScheme(scheme ?? 'http');
  }

  getScheme(): string {
    return this.scheme;
  }

  /** `user@host:port`, without the port if it is the scheme's usual one. */
  getAuthority(ignorePort: Value = false): string {
    if (!this.host) return '';
    const user = this.getUserInfo();
    this.$showPassword = false;
    const port = this.port && !bool(ignorePort) && this.port !== DEFAULT_PORTS.get(this.scheme) ? `:${this.port}` : '';
    return (user ? `${user}@` : '') + this.host + port;
  }

  getUserInfo(): string | null {
    return this.$showPassword && this.password ? `${this.user ?? ''}:${this.password}` : this.user;
  }

  showPassword(val: Value = true): this {
    this.$showPassword = bool(val);
    return this;
  }

  getHost(): string {
    return this.host;
  }

  getPort(): number | null {
    return this.port;
  }

  getPath(): string {
    return this.path;
  }

  /** The query string, with `only` some variables or all `except` some. */
  getQuery(options: Value = null): string {
    if (!this.query.size) return '';
    const choice = toArray(options);
    let variables = this.query.copy();
    if (choice.has('except')) for (const name of listOf(choice.get('except'))) variables.delete(name);
    else if (choice.has('only')) {
      variables = PhpArray.fromEntries(
        listOf(choice.get('only'))
          .filter((name) => this.query.has(name))
          .map((name) => [name, this.query.get(name)]),
      );
    }
    return http_build_query(variables);
  }

  getFragment(): string {
    return this.fragment;
  }

  getSegments(): PhpArray {
    return this.segments.copy();
  }

  /** A segment, counted from 1. Only the one just past the end gives the default; any further throws. */
  getSegment(number: Value, fallback: Value = ''): string {
    const at = toInt(number);
    if (at < 1 && flags().siteUri) throw HTTPException.forURISegmentOutOfRange(at);
    if (at > this.segments.size + 1)
      this.#refuse(() => HTTPException.forURISegmentOutOfRange(flags().siteUri ? at : at - 1));
    return str(this.segments.get(at - 1) ?? fallback);
  }

  setSegment(number: Value, value: Value): this {
    const at = toInt(number);
    if (at < 1) throw HTTPException.forURISegmentOutOfRange(at);
    if (at > this.segments.size + 1) return this.#refuse(() => HTTPException.forURISegmentOutOfRange(at));
    this.segments.set(at - 1, str(value));
    return this.refreshPath();
  }

  getTotalSegments(): number {
    return this.segments.size;
  }

  /** A URI on the app's own host is put under the base URL's folder. */
  __toString(): string {
    let [scheme, path] = [this.getScheme(), this.getPath()];
    const { baseURL, forceGlobalSecureRequests } = configOf('App');
    const base = flags().urlsResolveRelatively ? undefined : urlParts(str(baseURL));
    if (base && scheme.startsWith('http') && this.host === (base.host ?? '')) {
      const [folder, relative] = [`${strip(base.path ?? '', '/')}/`, stripStart(path, '/')];
      if (folder !== '/' && !relative.startsWith(folder)) path = folder + relative;
      if (bool(forceGlobalSecureRequests)) scheme = 'https';
    }
    return joinUrl(scheme, this.getAuthority(), path, this.getQuery(), this.getFragment());
  }

  setAuthority(authority: Value): this {
    const parts = { ...urlParts(str(authority)) };
    parts.path ??= this.getPath();
    return this.#apply(
      parts.host === undefined && parts.path ? { ...parts, host: parts.path, path: undefined } : parts,
    );
  }

  setScheme(scheme: Value): this {
    this.scheme =
      scheme === 'http'
        ? scheme
        : str(scheme)
            .toLowerCase()
            .replace(/:(?:\/\/)?$/, '');
    return this;
  }

  withScheme(scheme: Value): this {
    return clone(this).setScheme(scheme);
  }

  setUserInfo(user: Value, pass: Value): this {
    [this.user, this.password] = [trim(user), trim(pass)];
    return this;
  }

  setHost(host: Value): this {
    this.host = trim(host);
    return this;
  }

  setPort(port: Value = null): this {
    if (port === null) return this;
    if (toInt(port) < 1 || toInt(port) > 65535) return this.#refuse(() => HTTPException.forInvalidPort(port));
    this.port = toInt(port);
    return this;
  }

  setPath(path: Value): this {
    this.path = cleanUriPath(str(path));
    this.segments = segmentsOf(this.path);
    return this;
  }

  /** Builds the path again from the segments. */
  refreshPath(): this {
    return this.setPath(this.segments.values().join('/'));
  }

  setQuery(query: Value): this {
    if (str(query).includes('#')) return this.#refuse(() => HTTPException.forMalformedQueryString());
    const bare = str(query).replace(/^\?/, '');
    this.query = bare === '' ? new PhpArray() : this.rawQueryString ? withRawNames(bare) : parsedQuery(bare);
    return this;
  }

  setQueryArray(query: Value): this {
    return this.setQuery(http_build_query(query));
  }

  addQuery(key: Value, value: Value = null): this {
    this.query.set(key, value);
    return this;
  }

  stripQuery(...params: Value[]): this {
    for (const name of params) this.query.delete(name);
    return this;
  }

  keepQuery(...params: Value[]): this {
    return this.stripQuery(...this.query.keys().filter((name) => !params.includes(name)));
  }

  setFragment(fragment: Value): this {
    this.fragment = strip(str(fragment), '# ');
    return this;
  }

  /** The URI that a reference leads to from this one. */
  resolveRelativeURI(uri: Value): URI {
    const target = make(URI, uri);
    if (target.host) target.setPath(target.path);
    else {
      if (target.path === '' && !target.query.size) target.setQuery(this.getQuery());
      const folder =
        this.host && this.path === ''
          ? '/'
          : this.path.slice(this.path.startsWith('/') ? 1 : 0, this.path.lastIndexOf('/') + 1);
      target.setPath(target.path === '' ? this.path : target.path.startsWith('/') ? target.path : folder + target.path);
      [target.user, target.host] = [this.user, this.host];
      target.port = this.port === DEFAULT_PORTS.get(this.scheme) ? null : this.port;
    }
    return target.setScheme(this.getScheme());
  }

  static {
    describe(this, { name: 'CodeIgniter\\HTTP\\URI' });
  }
}
