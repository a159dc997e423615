import { bool, describe, isArray, raise, str, type Mixed, type Value } from '../../../php/core.js';
import { FILTER_VALIDATE_URL, filter_var } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { ConfigException, FrameworkBadMethodCallException } from '../exceptions/framework.js';
import { HTTPException } from '../exceptions/http.js';
import { serverValue } from '../http/superglobals.js';
import { make } from '../wiring/classes.js';
import { configOf } from '../wiring/factories.js';
import { memoized } from '../../../memo.js';
import { listOf, stripEnd, stripStart } from '../wiring/reading.js';
import { cleanUriPath, isPlainPath, joinUrl, segmentsOf, splitReference, urlParts } from './paths.js';
import { allowedHost, detectRoutePath } from './route-path.js';
import { URI } from './uri.js';

const validBase = memoized((baseURL) => {
  const url = `${stripEnd(baseURL, '/ ')}/`;
  if (filter_var(url, FILTER_VALIDATE_URL) === false)
    raise(ConfigException, `Config\\App::$baseURL "${url}" is not a valid URL.`);
  const parts = urlParts(url)!;
  const uri = make(URI, url);
  return { ...parts, path: uri.getPath(), url: joinUrl(uri.getScheme(), uri.getAuthority(), uri.getPath()) };
});

/** An address within the app. Its segments are those of the route, after the base URL and the index page. */
export class SiteURI extends URI {
  private basePath: string = '/';
  private indexPage: string = '';
  private routePath: string = '';

  override __construct(...[configApp, relativePath = '', host = null, scheme = null]: Mixed[]): Mixed {
    const base = validBase(str(configApp.baseURL));
    this.setScheme(str(scheme) || (bool(configApp.forceGlobalSecureRequests) ? 'https' : base.scheme));
    this.host = host ?? base.host ?? '';
    this.port = base.port ?? null;
    this.user = base.user ?? null;
    this.basePath = base.path;
    this.indexPage = str(configApp.indexPage);
    const [path, query, fragment] = splitReference(str(relativePath));
    this.setPath(relativePath === '/' ? '/' : stripStart(path, '/'));
    if (query) this.setQuery(query);
    this.fragment = fragment;
  }

  override setURI(_uri: Value = null): never {
    return raise(FrameworkBadMethodCallException, 'Cannot use this method.');
  }

  getBaseURL(): string {
    return joinUrl(this.scheme, this.getAuthority(), this.basePath);
  }

  /** The path after the base URL and the index page. */
  getRoutePath(): string {
    return this.routePath;
  }

  override __toString(): string {
    return joinUrl(this.getScheme(), this.getAuthority(), this.getPath(), this.getQuery(), this.getFragment());
  }

  override setPath(path: Value): this {
    const clean = cleanUriPath(str(path));
    this.routePath = stripStart(clean, '/');
    this.segments = segmentsOf(this.routePath);
    this.path = this.basePath + this.indexPage + (this.indexPage && clean ? '/' : '') + this.routePath;
    return this;
  }

  override refreshPath(): this {
    const route = this.segments.values();
    this.path = `/${cleanUriPath([...segmentsOf(this.basePath + this.indexPage).values(), ...route].join('/'))}`;
    this.routePath = cleanUriPath(route.join('/'));
    return this;
  }

  baseUrl(relativePath: Value = '', scheme: Value = null): string {
    return siteAddress(configOf('App'), '', joinedPath(relativePath), this.getHost(), scheme);
  }

  siteUrl(relativePath: Value = '', scheme: Value = null, config: Mixed = null): string {
    const settings = config ?? configOf('App');
    return siteAddress(
      settings,
      str(settings.indexPage),
      joinedPath(relativePath),
      config ? null : this.getHost(),
      scheme,
    );
  }

  static {
    describe(this, { name: 'CodeIgniter\\HTTP\\SiteURI' });
  }
}

export function joinedPath(path: Value): string {
  return typeof path === 'string' ? path : isArray(path) ? listOf(path).map(str).join('/') : str(path);
}

function siteAddress(
  { baseURL, forceGlobalSecureRequests }: Mixed,
  indexPage: string,
  path: string,
  host: string | null,
  scheme: Value,
): string {
  const base = validBase(str(baseURL));
  // A page has many links, and most only add a plain path to the base URL.
  if (
    scheme === null &&
    !forceGlobalSecureRequests &&
    (host === null || host === base.host) &&
    path !== '' &&
    path[0] !== '/' &&
    isPlainPath(path)
  ) {
    return indexPage ? `${base.url}${indexPage}/${path}` : base.url + path;
  }
  const uri = make(SiteURI, { baseURL, forceGlobalSecureRequests, indexPage }, path, host, scheme);
  return scheme === '' ? uri.__toString().slice(uri.getScheme().length + 1) : uri.__toString();
}

export class SiteURIFactory {
  private appConfig: Mixed = null;

  __construct(appConfig: Mixed): void {
    this.appConfig = appConfig;
  }

  /** The address of the current request. */
  createFromGlobals(): SiteURI {
    const path = this.detectRoutePath();
    const query = serverValue('QUERY_STRING');
    return make(
      SiteURI,
      this.appConfig,
      query ? `${path}?${query}` : path,
      allowedHost(this.appConfig.allowedHostnames),
    );
  }

  createFromString(uri: Value): SiteURI {
    const parts = filter_var(uri, FILTER_VALIDATE_URL) === false ? undefined : urlParts(str(uri));
    if (!parts) throw HTTPException.forUnableToParseURI(uri);
    const relative = (parts.path ?? '') + joinUrl('', '', '', parts.query, parts.fragment);
    return make(
      SiteURI,
      this.appConfig,
      relative,
      allowedHost(this.appConfig.allowedHostnames, parts.host),
      parts.scheme,
    );
  }

  detectRoutePath(protocol: Value = ''): string {
    return detectRoutePath(
      str(protocol) || this.appConfig.uriProtocol,
      flags().indexPageCutFromPath ? str(this.appConfig.indexPage) : '',
    );
  }

  static {
    describe(this, { name: 'CodeIgniter\\HTTP\\SiteURIFactory' });
  }
}
