// Where each release finds the URI.
import { posix } from 'node:path';
import { PhpArray, findConstant, ref, str, superglobals } from '../../../../php/core.js';
import { parse_str, parse_url, trim } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { is_cli, serverText } from '../common.js';

function splitOnce(text: string, separator: string): [string, string] {
  const at = text.indexOf(separator);
  return at < 0 ? [text, ''] : [text.slice(0, at), text.slice(at + 1)];
}

function setQuery(query: string): void {
  if (query === superglobals._SERVER.get('QUERY_STRING')) return;
  const parsed = ref(new PhpArray());
  parse_str(query, parsed);
  superglobals._SERVER.set('QUERY_STRING', query);
  superglobals._GET = parsed.value;
}

function withoutScript(uri: string): string {
  const script = serverText('SCRIPT_NAME');
  if (uri.startsWith(script)) return uri.slice(script.length);
  const folder = script.lastIndexOf('/') === 0 ? '/' : posix.dirname(script);
  return uri.startsWith(folder) ? uri.slice(folder.length) : uri;
}

const hasText = (path: string): boolean => /[^/]/.test(path);

export function commandLinePath(): string {
  const words: PhpArray | null = superglobals._SERVER.get('argv');
  return words?.values().slice(1).join('/') ?? '';
}

export function withoutRelativeParts(uri: string): string {
  if (!/^\/|\/\/|\.\.|\/$/.test(uri)) return uri;
  return uri
    .split('/')
    .filter((part) => part !== '' && part !== '..')
    .join('/');
}

/** REQUEST_URI as 3.x reads it. A query that starts with a slash is the path. */
export function parsedRequestUri(): string {
  const [address, query] = splitOnce(splitOnce(serverText('REQUEST_URI'), '#')[0], '?');
  const inQuery = !hasText(withoutScript(address)) && query[0] === '/';
  const [path, rest] = inQuery ? splitOnce(query, '?') : [withoutScript(address), query];
  setQuery(rest);
  return path === '' || path === '/' ? '/' : path;
}

/** QUERY_STRING as 3.x reads it. */
export function parsedQueryString(): string {
  const query = serverText('QUERY_STRING');
  if (query[0] !== '/' || !hasText(query)) return query;
  const [path, rest] = splitOnce(query, '?');
  setQuery(rest);
  return path;
}

/** REQUEST_URI as 2.x reads it. */
export function detectedUri(): string {
  if (!superglobals._SERVER.has('REQUEST_URI')) return '';
  const [path, query] = splitOnce(withoutScript(serverText('REQUEST_URI')).replace(/^\?\//, ''), '?');
  setQuery(query);
  if (path === '/' || path === '' || path === '0') return '/';
  const PHP_URL_PATH = 5;
  return trim(str(parse_url(path, PHP_URL_PATH)), '/')
    .replaceAll('//', '/')
    .replaceAll('../', '/');
}

/** REQUEST_URI as 1.x reads it: without the leading segments that also lead to index.php on the disk. */
export function strippedRequestUri(): string {
  const self = str(findConstant('SELF'));
  const uri = serverText('REQUEST_URI').replaceAll('\\', '/').replace('/', '');
  if (uri === '' || uri === self) return '';
  const front = str(findConstant('FCPATH'));
  const script = (front.endsWith('/') ? front + self : front) + (uri.includes('?') ? '?' : '');
  const segments = uri.split('/');
  for (const part of script.split('/')) if (part === segments[0]) segments.shift();
  const rest = segments.join('/');
  return rest && `/${rest}`;
}

/** The URI under `AUTO`, before 3.0. */
export function automaticUri(): string {
  const { uriSource } = flags();
  const pathIn = (name: string): string =>
    serverText(name) === `/${str(findConstant('SELF'))}` ? '' : serverText(name);
  const [pathInfo, original] = [pathIn('PATH_INFO'), pathIn('ORIG_PATH_INFO')];
  if (uriSource === 'environment') return pathInfo || original || serverText('QUERY_STRING');
  if (uriSource === 'requestUri') {
    const detected = is_cli() ? `/${commandLinePath()}` : detectedUri();
    if (detected && detected !== '0') return detected;
  }
  const query = serverText('QUERY_STRING');
  const loneKey = superglobals._GET.size === 1 ? str(superglobals._GET.firstKey()) : '';
  if (uriSource === 'loneKey') return loneKey || pathInfo || query || original;
  const candidates =
    uriSource === 'pathInfo'
      ? [loneKey, pathInfo, query, original.replaceAll(serverText('SCRIPT_NAME'), '')]
      : [pathInfo, query, loneKey];
  return candidates.find(hasText) ?? '';
}
