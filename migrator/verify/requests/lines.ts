// Requests from a list of paths, or from an Apache or nginx access log. The two may be mixed.
import type { Addresses } from '../site.js';
import { encodedPath, onlyReads, type PlannedRequest, type Skipped } from './request.js';
import { linesOf } from './text.js';

const LONGEST_LINE = 1 << 20;
const LOGGED = /"([A-Z]{3,9}) ((?:[^\s"\\]|\\.)+) HTTP\/[\d.]+"/;
const LISTED = /^(?:(GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)\s+)?(\/.*|https?:\/\/.+|index\.php\S*|\?\S+)$/is;
/** `news/view/1`: a path as CodeIgniter's own routes spell it. */
const RELATIVE = /^[\w-]+\/[\w./%?&=+-]*$/;

interface Line {
  method: string;
  target: string;
  body?: string;
  logged: boolean;
}

/** Servers write unusual bytes as `\xE9`, and Apache a quote as `\"`. */
function unescaped(target: string): string {
  return target.replace(/\\(?:x([\da-f]{2})|(.))/gi, (_, byte, character) => character ?? `%${byte}`);
}

/** nginx's `escape=json` format, under its usual field names. */
function jsonLine(text: string): Line | undefined {
  try {
    const entry = JSON.parse(text);
    const [, method = entry.request_method ?? entry.method, target = entry.request_uri ?? entry.uri ?? entry.url] =
      /^(\S+) (\S+)/.exec(entry.request ?? '') ?? [];
    return /^[A-Z]+$/.test(method) && typeof target === 'string' ? { method, target, logged: true } : undefined;
  } catch {
    return undefined;
  }
}

function parseLine(text: string): Line | undefined {
  if (text[0] === '{') return jsonLine(text);
  const logged = LOGGED.exec(text);
  if (logged) return { method: logged[1], target: unescaped(logged[2]), logged: true };
  const bare = text.replace(/^"(.*)"$/s, '$1').replace(/ HTTP\/[\d.]+$/, '');
  const [, verb = 'GET', rest] = LISTED.exec(RELATIVE.test(bare) ? `/${bare}` : bare) ?? [];
  if (!rest) return undefined;
  const method = verb.toUpperCase();
  if (onlyReads({ method, path: rest })) return { method, target: rest.replace(/\s+#.*/s, ''), logged: false };
  const [, target, body] = /^(\S+)\s*(.*)$/s.exec(rest)!;
  return { method, target, body, logged: false };
}

function pathOf(target: string, addresses: Addresses): string | undefined {
  if (/^https?:\/\//i.test(target)) return URL.canParse(target) ? addresses.pathOf(new URL(target)) : undefined;
  const path = encodedPath(target[0] === '/' ? target : `/${target}`);
  return addresses.sites[0].below(path) ?? path;
}

function withBody(request: PlannedRequest, body: string): PlannedRequest {
  const type = /^[[{]/.test(body) ? 'application/json' : 'application/x-www-form-urlencoded';
  return { ...request, headers: { 'content-type': type }, body: Buffer.from(body).toString('latin1') };
}

export async function* requestsInLines(
  text: AsyncIterable<string>,
  addresses: Addresses,
  skipped: Skipped,
): AsyncGenerator<PlannedRequest[]> {
  let number = 0;
  const read = (raw: string): PlannedRequest | void => {
    number++;
    // Files that were joined keep their BOMs, which `trim` removes; a log cut by rotation starts with zeros.
    const trimmed = raw.replace(/^\0+|\x1a$/g, '').trim();
    if (!trimmed || /^(?:#|\/\/\s)/.test(trimmed)) return;
    const line = parseLine(trimmed);
    if (!line || /[\0-\x08\ufffd]/.test(line.target)) return skipped.add('unreadable', `line ${number}`);
    const { method, target, body, logged } = line;
    if (logged && !onlyReads({ method, path: target })) return skipped.add('bodiless');
    const path = pathOf(target, addresses);
    if (path === undefined) return skipped.add('elsewhere', `line ${number}`);
    return body ? withBody({ method, path }, body) : { method, path };
  };
  for await (const lines of linesOf(text, LONGEST_LINE)) yield lines.flatMap((line) => read(line) ?? []);
}
