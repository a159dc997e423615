// Which part of the request's address is the path to route.
import { bool, type Value } from '../../../php/core.js';
import { rawurldecode } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { changeInput, replaceInput, serverValue } from '../http/superglobals.js';
import { listOf, splitOnce, strip, stripStart } from '../wiring/reading.js';
import { parsedQuery, splitReference, withoutDotSegments } from './paths.js';

function replaceQuery(query: string): void {
  if (query === (serverValue('QUERY_STRING') ?? '')) return;
  changeInput('server', 'QUERY_STRING', query);
  replaceInput('get', parsedQuery(query));
}

/** `index.php?/path?query` is how a server without path info names a route. */
function pathInQuery(query: string): string {
  const [path, rest = ''] = splitOnce(query, '?');
  replaceQuery(rest);
  return path;
}

function withoutScript(path: string, script: string): string {
  if (!script.endsWith('.php')) return path;
  if (script === '/index.php' && path[0] === '/' && !path.includes('%') && !path.startsWith(script))
    return path.slice(1);
  const segments = path.split('/');
  const shared = script
    .split('/')
    .findIndex(
      (segment, at) =>
        segment !== segments[at] && (!segments[at]?.includes('%') || segment !== rawurldecode(segments[at])),
    );
  return segments.slice(shared < 0 ? script.split('/').length : shared).join('/');
}

function fromRequestUri(indexPage: string): string {
  const [address, script] = [serverValue('REQUEST_URI'), serverValue('SCRIPT_NAME')];
  if (address === undefined || script === undefined) return '';
  const [whole, query] = splitReference(address);
  let path = withoutScript(whole, script);
  if (indexPage && (path === indexPage || path.startsWith(`${indexPage}/`))) path = path.slice(indexPage.length);
  if (query.startsWith('/') && strip(path, '/') === '') path = pathInQuery(query);
  else replaceQuery(query);
  return flags().urlsResolveRelatively
    ? path
        .split('/')
        .filter((segment) => segment !== '' && segment !== '..')
        .join('/')
    : withoutDotSegments(path);
}

function fromQueryString(): string {
  const query = serverValue('QUERY_STRING') ?? '';
  return withoutDotSegments(query.startsWith('/') ? pathInQuery(query) : query);
}

/** The route's path without a leading slash, or `/` for the root. */
export function detectRoutePath(protocol: string, indexPage: string = ''): string {
  const path =
    protocol === 'QUERY_STRING'
      ? fromQueryString()
      : ((protocol === 'REQUEST_URI' ? undefined : serverValue(protocol)) ?? fromRequestUri(indexPage));
  return stripStart(path, '/') || '/';
}

/** The request's host, if it is one that the app answers under besides that of its base URL. */
export function allowedHost(allowed: Value, host: string | undefined = undefined): string | null {
  if (!bool(allowed)) return null;
  const name = host ?? serverValue('HTTP_HOST')?.split(':')[0];
  return listOf(allowed).includes(name) ? name! : null;
}
