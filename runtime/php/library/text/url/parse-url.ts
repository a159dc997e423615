import { PhpArray, notText, phpAtLeast, str, toInt, type Mixed, type Value } from '../../../core.js';
import { notNumber, outOfRange, refuse } from '../arguments.js';

export const PHP_URL_SCHEME: number = 0;
export const PHP_URL_HOST: number = 1;
export const PHP_URL_PORT: number = 2;
export const PHP_URL_USER: number = 3;
export const PHP_URL_PASS: number = 4;
export const PHP_URL_PATH: number = 5;
export const PHP_URL_QUERY: number = 6;
export const PHP_URL_FRAGMENT: number = 7;

const COMPONENTS = ['scheme', 'host', 'port', 'user', 'pass', 'path', 'query', 'fragment'] as const;

export type UrlParts = Partial<Record<Exclude<(typeof COMPONENTS)[number], 'port'>, string>> & { port?: number };

function withPath(parts: UrlParts, text: string): UrlParts {
  const [, path, query, fragment] = /^([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/s.exec(text)!;
  if (path || !text) parts.path = path;
  if (query || phpAtLeast(8)) parts.query = query;
  if (fragment || phpAtLeast(8)) parts.fragment = fragment;
  return parts;
}

function withAuthority(parts: UrlParts, text: string): UrlParts | undefined {
  const end = text.search(/[/?#]|$/);
  const at = text.slice(0, end).lastIndexOf('@');
  if (at >= 0) [, parts.user, parts.pass] = /^([^:]*)(?::(.*))?$/s.exec(text.slice(0, at))!;
  let host = text.slice(at + 1, end);
  const colon = host[0] === '[' && host.endsWith(']') ? -1 : host.lastIndexOf(':');
  if (colon >= 0) {
    const digits = host.slice(colon + 1);
    if (digits && !parts.port) {
      parts.port = parseInt(digits, 10) + 0;
      if (digits.length > 5 || !(parts.port >= (phpAtLeast(7, 4) ? 0 : 1) && parts.port <= 65535)) return undefined;
    }
    host = host.slice(0, colon);
  }
  if (!host) return undefined;
  parts.host = host;
  return end < text.length ? withPath(parts, text.slice(end)) : parts;
}

/** A URL whose first colon may come before a port, as in `example.com:80/`. */
function withoutScheme(url: string, colon: number): UrlParts | undefined {
  const relative = url.startsWith('//');
  const digits = colon < 0 ? undefined : /^\d{1,5}(?=\/|$)/.exec(url.slice(colon + 1))?.[0];
  if (digits) {
    const valid = +digits >= (phpAtLeast(7, 4) ? 0 : 1) && +digits <= 65535;
    return valid ? withAuthority({ port: +digits }, url.slice(relative ? 2 : 0)) : undefined;
  }
  if (colon >= 0 && colon === url.length - 1) return undefined;
  return relative ? withAuthority({}, url.slice(2)) : withPath({}, url);
}

/** A URL's parts as PHP sees them, or `undefined` if it calls the URL malformed. */
export function splitUrl(url: string): UrlParts | undefined {
  const colon = url.indexOf(':');
  if (colon <= 0) return withoutScheme(url, colon);
  const [scheme, rest] = [url.slice(0, colon), url.slice(colon + 1)];
  if (/[^a-z\d+.-]/i.test(scheme))
    return withoutScheme(url, rest && !(/[?#]/.test(scheme) && phpAtLeast(7)) ? colon : -1);
  if (!rest) return { scheme };
  if (/^\d{0,5}(?:\/|$)/.test(rest) && rest[0] !== '/') return withoutScheme(url, colon);
  if (!rest.startsWith('//')) return withPath({ scheme }, rest);
  if (rest[2] === '/' && scheme.toLowerCase() === 'file')
    return withPath({ scheme }, rest.slice(rest[4] === ':' ? 3 : 2));
  return withAuthority({ scheme }, rest.slice(2));
}

export function parse_url(url: Value, component: Value = -1): Mixed {
  if (notText(url) || notNumber(component)) return refuse('parse_url', 'si', { url, component });
  const parts = splitUrl(str(url));
  if (!parts) return false;
  const shown = (name: (typeof COMPONENTS)[number]): Value =>
    name === 'port' ? parts.port : parts[name]?.replace(/[^ -~\x80-\uffff]/g, '_');
  const index = toInt(component);
  if (index < 0)
    return PhpArray.fromEntries(
      COMPONENTS.filter((name) => parts[name] !== undefined).map((name) => [name, shown(name)]),
    );
  if (index < COMPONENTS.length) return shown(COMPONENTS[index]) ?? null;
  return outOfRange(
    'parse_url',
    2,
    'component',
    `must be a valid URL component identifier, ${index} given`,
    `Invalid URL component identifier ${index}`,
  );
}
