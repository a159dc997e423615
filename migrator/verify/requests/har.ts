// Requests from a HAR file: one visit, in its order.
import type { Addresses } from '../site.js';
import { entriesOf } from './har-entries.js';
import { SITE, decoded, type PlannedRequest, type Skipped } from './request.js';

interface Pair {
  name: string;
  value?: string;
  fileName?: string;
  contentType?: string;
}

interface PostData {
  mimeType?: string;
  text?: string;
  encoding?: string;
  params?: Pair[];
}

interface Entry {
  startedDateTime?: string;
  request: { method: string; url: string; headers?: Pair[]; cookies?: Pair[]; postData?: PostData };
  response?: { status?: number };
}

interface Recorded {
  request: Omit<PlannedRequest, 'path'>;
  url: URL;
  started: number;
}

/** The connection's own headers, the visitor's cookies, and what would be answered from a cache or in part. */
const NOT_REPLAYED =
  /^(?::|host$|cookie$|content-length$|connection$|keep-alive$|transfer-encoding$|te$|upgrade$|expect$|proxy-|accept-encoding$|if-(?:none-match|modified-since|range)$|range$)/;

function multipart(params: readonly Pair[], boundary: string): string {
  const parts = params.map(({ name, value = '', fileName, contentType = 'application/octet-stream' }) => {
    const file = fileName === undefined ? '' : `; filename="${fileName}"\r\nContent-Type: ${contentType}`;
    return `--${boundary}\r\nContent-Disposition: form-data; name="${name}"${file}\r\n\r\n${value}\r\n`;
  });
  return `${parts.join('')}--${boundary}--\r\n`;
}

/** Some tools save only the fields of a form. */
function bodyOf({ text, encoding, params = [] }: PostData, headers: Record<string, string>): Buffer {
  if (text) return Buffer.from(text, encoding === 'base64' ? 'base64' : 'utf8');
  if (!headers['content-type']?.startsWith('multipart/')) {
    return Buffer.from(
      String(new URLSearchParams(params.map(({ name, value = '' }): [string, string] => [name, value]))),
    );
  }
  headers['content-type'] = 'multipart/form-data; boundary=----reignite-verify';
  return Buffer.from(multipart(params, '----reignite-verify'));
}

function recordedIn({ request, response, startedDateTime }: Entry): Recorded {
  const { method, url, postData, cookies = [] } = request;
  if (!/^[A-Z]+$/i.test(method)) throw new SyntaxError('Not a method');
  const all = (request.headers ?? []).map(({ name, value = '' }) => [name.toLowerCase(), value]);
  const headers = Object.fromEntries(
    all
      .filter(([name]) => /^[\w.-]+$/.test(name) && !NOT_REPLAYED.test(name))
      .map(([name, value]) => [name, Buffer.from(value.replace(/[\0-\x1f\x7f]/g, ' ')).toString('latin1')]),
  );
  if (postData?.mimeType) headers['content-type'] ??= postData.mimeType;
  const body = postData && bodyOf(postData, headers).toString('latin1');
  const sent = decoded([url, body, ...Object.values(headers)].join('\n'));
  const copied = cookies.filter(({ value = '' }) => value.length >= 16 && sent.includes(decoded(value)));
  const fromCookies = copied.length
    ? Object.fromEntries(copied.map(({ name, value }) => [name, decoded(value!)]))
    : undefined;
  return {
    request: { method: method.toUpperCase(), headers, body, fromCookies, recordedStatus: response?.status },
    url: new URL(url),
    started: Date.parse(startedDateTime ?? ''),
  };
}

/** A visit to production is replayed too: its host is the one that it asked for most pages. */
function visitedHost(visit: readonly Recorded[]): string | undefined {
  const pages = visit.filter(({ request }) => request.headers!.accept?.startsWith('text/html'));
  const counts = new Map<string, number>();
  for (const { url } of pages.length ? pages : visit) counts.set(url.host, (counts.get(url.host) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a)[0]?.[0];
}

export async function requestsInHar(
  text: AsyncIterable<string>,
  addresses: Addresses,
  skipped: Skipped,
): Promise<PlannedRequest[]> {
  const visit: Recorded[] = [];
  let number = 0;
  for await (const entry of entriesOf(text)) {
    number++;
    try {
      const recorded = recordedIn(JSON.parse(entry));
      if (/^https?:$/.test(recorded.url.protocol)) visit.push(recorded);
    } catch {
      skipped.add('unreadable', `entry ${number}`);
    }
  }
  if (visit.every(({ started }) => started > 0)) visit.sort((a, b) => a.started - b.started);
  const host = visit.some(({ url }) => addresses.knows(url)) ? undefined : visitedHost(visit);
  const pathOf = (url: URL): string | undefined => {
    const path = url.pathname + url.search;
    return url.host === host ? (addresses.sites[0].below(path) ?? path) : addresses.pathOf(url);
  };
  return visit.flatMap(({ url, request }) => {
    const path = pathOf(url);
    if (path === undefined) {
      skipped.add('elsewhere', url.host);
      return [];
    }
    const { referer = '', origin } = request.headers!;
    const from = URL.canParse(referer) && pathOf(new URL(referer));
    if (from) request.headers!.referer = SITE + from;
    if (origin === url.origin) request.headers!.origin = SITE;
    return { ...request, path };
  });
}
