import { PhpArray, isArray, ref } from '../../../php/core.js';
import { parse_str, parse_url, rawurlencode, urldecode } from '../../../php/library/index.js';
import { memoized } from '../../../memo.js';
import { pairsOf, splitOnce, strip, stripStart } from '../wiring/reading.js';

export interface UrlParts {
  scheme?: string;
  host?: string;
  port?: number;
  user?: string;
  pass?: string;
  path?: string;
  query?: string;
  fragment?: string;
}

/** What `parse_url` makes of a URL, or undefined if it cannot. */
export const urlParts: (url: string) => Readonly<UrlParts> | undefined = memoized((url) => {
  const parts = parse_url(url);
  return isArray(parts) ? Object.fromEntries(pairsOf(parts)) : undefined;
});

/** A path that decoding, resolving and encoding would all leave as it is. */
const PLAIN = /^\/?(?:[\w~-][\w.~-]*(?:\/|$))*$/;

export function isPlainPath(path: string): boolean {
  return PLAIN.test(path);
}

export function withoutDotSegments(path: string): string {
  if (PLAIN.test(path)) return path;
  const kept: string[] = [];
  for (const segment of path.split('/')) {
    if (segment === '..') kept.pop();
    else if (segment !== '.' && segment !== '') kept.push(segment);
  }
  const result = (path.startsWith('/') ? '/' : '') + strip(kept.join('/'), '/ ');
  return result !== '/' && path.endsWith('/') ? `${result}/` : result;
}

/** A path decoded, resolved, and encoded again in one spelling. */
export function cleanUriPath(path: string): string {
  if (PLAIN.test(path)) return path;
  const resolved = (/^\.\.?\//.test(path) ? '/' : '') + withoutDotSegments(urldecode(path));
  return resolved.replace(/[^\w.~:@&=+$,/;%-]+|%(?![\da-f]{2})/gi, (found) => rawurlencode(found));
}

export function segmentsOf(path: string): PhpArray {
  const inner = strip(path, '/');
  return inner === ''
    ? new PhpArray()
    : inner.includes('/')
      ? PhpArray.list(inner.split('/'))
      : new PhpArray().push(inner);
}

export function joinUrl(
  scheme: string,
  authority: string,
  path: string,
  query: string = '',
  fragment: string = '',
): string {
  let url = (scheme && `${scheme}://`) + authority;
  if (path !== '') url += (url.endsWith('/') ? '' : '/') + stripStart(path, '/');
  return url + (query && `?${query}`) + (fragment && `#${fragment}`);
}

/** The path, query and fragment of a reference that is relative to some base. */
export function splitReference(reference: string): [path: string, query: string, fragment: string] {
  if (PLAIN.test(reference)) return [reference, '', ''];
  const [rest, fragment = ''] = splitOnce(reference.replace(/[\0-\x1f\x7f]/g, '_'), '#');
  const [path, query = ''] = splitOnce(rest, '?');
  return [path, query, fragment];
}

export function parsedQuery(query: string): PhpArray {
  const result = ref();
  parse_str(query, result);
  return result.value;
}
