import {
  PhpArray,
  bool,
  isArray,
  peek,
  str,
  superglobals,
  toArray,
  toBytes,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import {
  FILTER_SANITIZE_URL,
  FILTER_VALIDATE_EMAIL,
  filter_var,
  mb_strtolower,
  preg_match,
  strip_tags,
  trim,
} from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { RouterException } from '../exceptions/http.js';
import type { IncomingRequest } from '../http/incoming-request.js';
import { route_to } from '../router/route-collection.js';
import { csp_script_nonce } from '../security/content-security-policy.js';
import { joinUrl, urlParts } from '../uri/paths.js';
import { joinedPath } from '../uri/site-uri.js';
import { URI } from '../uri/uri.js';
import { literalPattern } from '../view/conditions.js';
import { textArgument } from '../wiring/arguments.js';
import { make, overridable } from '../wiring/classes.js';
import { configOf } from '../wiring/factories.js';
import { callHelper } from '../wiring/helpers.js';
import { pairsOf, strip, stripEnd, stripStart } from '../wiring/reading.js';
import { request, serviceNow } from '../wiring/services.js';
import { addressOf, currentAddress, oldestSiteUrl, resolvedAgainstBase, spelledOut } from './addresses.js';
import { stringify_attributes } from './general.js';

export { parse_subdomain } from '../router/hosts.js';

/** The oldest helpers take null for the root. Later ones hand the path to a parameter that is a `string`. */
function refuseNull(path: Value): void {
  if (path === null && !flags().urlsResolveRelatively) textArgument(path);
}

/** The URL of a page of the app. */
export function site_url(relativePath: Value = '', scheme: Value = null, config: Mixed = null): string {
  refuseNull(relativePath);
  if (scheme === false) scheme = '';
  if (flags().siteUri) return request().getUri().siteUrl(relativePath, scheme, config);
  const settings = config ?? configOf('App');
  if (flags().urlsResolveRelatively) return oldestSiteUrl(joinedPath(relativePath), scheme, settings);
  return spelledOut(addressOf(joinedPath(relativePath), settings, str(settings.indexPage)), scheme);
}

/** The URL of a file of the app: like `site_url`, without the index page. */
export function base_url(relativePath: Value = '', scheme: Value = null): string {
  refuseNull(relativePath);
  if (scheme === false) scheme = '';
  if (flags().siteUri) return request().getUri().baseUrl(relativePath, scheme);
  if (flags().urlsResolveRelatively) return resolvedAgainstBase(joinedPath(relativePath), scheme);
  const url = spelledOut(addressOf(joinedPath(relativePath), configOf('App'), ''), scheme);
  return flags().baseUrlKeepsSlash ? url : stripEnd(url, '/');
}

/** This page's URL without its query; or, as a `URI`, with it. */
export function current_url(returnObject: Value = false, request: Mixed = null): Mixed {
  const incoming: IncomingRequest = request ?? serviceNow('request');
  const uri = flags().siteUri ? incoming.getUri() : currentAddress(incoming);
  return bool(returnObject) ? uri : joinUrl(uri.getScheme(), uri.getAuthority(), uri.getPath());
}

/** The URL of the page before: from the session, else the Referer header, else the home page. */
export function previous_url(returnObject: Value = false): Mixed {
  const url =
    peek(superglobals._SESSION, '_ci_previous_url') ??
    request().getServer('HTTP_REFERER', FILTER_SANITIZE_URL) ??
    overridable(site_url)('/');
  return bool(returnObject) ? make(URI, url) : url;
}

/** This page's path, relative to the base URL. */
export function uri_string(relative: Value = false): string {
  if (flags().siteUri) return request().getUri().getRoutePath();
  return flags().baseUrlKeepsSlash || bool(relative)
    ? stripStart(request().getPath(), '/')
    : request().getUri().getPath();
}

export function index_page(altConfig: Mixed = null): string {
  return (altConfig ?? configOf('App')).indexPage;
}

function linkTarget(uri: Value, altConfig: Mixed): string {
  return stripEnd(
    typeof uri === 'string' && /^(?:\w+:)?\/\//.test(uri)
      ? uri
      : overridable(site_url)(uri, null, altConfig ?? configOf('App')),
    '/',
  );
}

/** A link to a page of the app, or to a URL. */
export function anchor(uri: Value = '', title: Value = '', attributes: Value = '', altConfig: Mixed = null): string {
  const url = linkTarget(uri, altConfig);
  return `<a href="${url}"${stringify_attributes(attributes)}>${textArgument(title) || url}</a>`;
}

const WINDOW_FEATURES = {
  width: '800',
  height: '600',
  scrollbars: 'yes',
  menubar: 'no',
  status: 'yes',
  resizable: 'yes',
  screenx: '0',
  screeny: '0',
};

/** A link that opens in a window of its own. The attributes may set the window's features. */
export function anchor_popup(
  uri: Value = '',
  title: Value = '',
  attributes: Value = false,
  altConfig: Mixed = null,
): string {
  const url = linkTarget(uri, altConfig);
  const others = attributes === false ? new PhpArray() : toArray(attributes);
  const take = (name: string): Mixed => {
    const value = others.get(name);
    others.delete(name);
    return value;
  };
  const name = take('window_name') || '_blank';
  const features = Object.fromEntries(
    Object.entries(WINDOW_FEATURES).map(([feature, usual]) => [feature, take(feature) ?? usual]),
  );
  const opening = `window.open('${url}', '${name}'${attributes === false ? '' : `, '${stringify_attributes(features, true)}'`})`;
  return `<a href="${url}" onclick="${opening}; return false;"${stringify_attributes(others)}>${str(title) || url}</a>`;
}

export function mailto(email: Value, title: Value = '', attributes: Value = ''): string {
  return `<a href="mailto:${textArgument(email)}"${stringify_attributes(attributes)}>${str(trim(title) === '' ? email : title)}</a>`;
}

/** A mail link that a script writes out, to hide the address from robots. */
export function safe_mailto(email: Value, title: Value = '', attributes: Value = ''): string {
  const bytes = (value: Value): string[] => Array.from(toBytes(str(value)), (byte) => `|${byte}`);
  const pieces = [
    ...'<a href="mailto:',
    ...bytes(email),
    '"',
    ...(isArray(attributes)
      ? pairsOf(attributes).flatMap(([name, value]) => [` ${name}="`, ...bytes(value), '"'])
      : str(attributes)),
    '>',
    ...Array.from(str(trim(title) === '' ? email : title), (character) => `|${character.codePointAt(0)}`),
    ...'</a>',
  ];
  const attributesOfScript = [
    flags().html5VoidElements ? '' : 'type="text/javascript"',
    flags().html5VoidElements ? csp_script_nonce() : '',
  ]
    .filter(Boolean)
    .map((one) => ` ${one}`)
    .join('');
  const table = pieces
    .reverse()
    .map((piece, at) => `l[${at}] = '${piece}';`)
    .join('');
  const writer = `for (var i = l.length-1; i >= 0; i=i-1) {if (l[i].substring(0, 1) === '|') document.write("&#"+unescape(l[i].substring(1))+";");else document.write(unescape(l[i]));}`;
  return `<script${attributesOfScript}>var l=new Array();${table}${writer}</script>`;
}

const URL_WITH_HOST =
  /(?<![a-z])([a-z][a-z\d+.-]*:\/\/|www\.)[a-z\d]+(?:-+[a-z\d]+)*(?:\.[a-z\d]+(?:-+[a-z\d]+)*)+(?:\/(?:[^\s()<>;]+\w)?\/?)?/gi;
const ANY_URL = /((?<!\w)\w*:\/\/|www\.)[^\s()<>;]+\w/gi;

/** Turns the URLs and mail addresses in a text into links; `type` may be `url` or `email` for one kind only. */
export function auto_link(subject: Value, type: Value = 'both', popup: Value = false): string {
  let linked = textArgument(subject);
  if (type !== 'email') {
    linked = linked.replace(
      flags().autoLinkChecksHosts ? URL_WITH_HOST : ANY_URL,
      (url, start: string) =>
        `<a href="${start.includes('/') ? '' : 'http://'}${url}"${bool(popup) ? ' target="_blank"' : ''}>${url}</a>`,
    );
  }
  if (type === 'url') return linked;
  return linked.replace(/(?<![\w.+-])[\w.+-]+@[a-z\d-]+\.[a-z\d.-]+[a-z\d]/gi, (address) =>
    filter_var(address, FILTER_VALIDATE_EMAIL) === false ? address : safe_mailto(address),
  );
}

/** Gives a URL a scheme if it has none. */
export function prep_url(subject: Value = '', secure: Value = false): string {
  const given = textArgument(subject);
  if (['http://', 'https://', '//', ''].includes(given)) return '';
  const url = urlParts(given)?.scheme === undefined ? `http://${stripStart(given, '/')}` : given;
  return bool(secure) ? url.replace(/^http:/i, 'https:') : url;
}

/** A title as a URL segment. */
export function url_title(subject: Value, separator: Value = '-', lowercase: Value = false): string {
  const joint = str(separator);
  let slug = strip_tags(textArgument(subject))
    .replace(/&.+?;/g, '')
    .replace(/[^\p{L}\p{M}\p{N} _-]/gu, '')
    .replace(/\s+/g, () => joint);
  if (joint) slug = slug.replace(new RegExp(`(?:${literalPattern(joint)})+`, 'gi'), () => joint);
  return trim(trim(bool(lowercase) ? mb_strtolower(slug) : slug, joint));
}

/** Like `url_title`, with accented letters made plain. */
export function mb_url_title(subject: Value, separator: Value = '-', lowercase: Value = false): string {
  return url_title(callHelper('text', 'convert_accented_characters', subject), separator, lowercase);
}

/** The URL of a route, by its name or handler. */
export function url_to(controller: Value, ...args: Value[]): string {
  const path = route_to(controller, ...args);
  if (path) return overridable(site_url)(path);
  const [name, method] = str(controller).split('::');
  throw method === undefined
    ? RouterException.forInvalidRoute(name)
    : RouterException.forControllerNotFound(name, method);
}

/** Whether this page's path fits a pattern, in which `*` stands for anything. */
export function url_is(path: Value): boolean {
  return bool(
    preg_match(`|^/${strip(str(path).replaceAll('*', '(\\S)*'), '/ ')}$|`, `/${strip(uri_string(true), '/ ')}`),
  );
}
