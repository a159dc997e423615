// A recorded request holds the CSRF token of the visit that was recorded. Each side needs its own in that place.
import { decodeHTMLAttribute } from 'entities';
import { decoded, type PlannedRequest } from '../requests/request.js';
import type { CookieJar } from './cookies.js';
import type { Answer } from './exchange.js';

export const TOKEN_NAME = /csrf|xsrf|token|nonce/i;
export const CSRF_NAME = /csrf|xsrf/i;
/** `csrf_test_name: '…'` in a script or in JSON, and `?token=…` in a link. */
const ASSIGNED = /((?:csrf|xsrf|token|nonce)[\w-]{0,40})['"]?\]?\s{0,9}[:=]\s{0,9}['"]?([\w+/=.-]{8,})/gi;
/** A field's name and value in a query or form, in a multipart form, and in JSON. */
const ENCODED_FIELD = /((?:^|[?&])([^=&?]+)=)([^&]+)/g;
const MULTIPART_FIELD = /(; name="([^"]+)"\r\n\r\n)([^\r\n]+)/g;
const JSON_FIELD = /("([\w-]+)"\s*:\s*")([^"]+)/g;

export function looksRandom(value: string): boolean {
  return /^[\w+/=%.,:|$-]{13,}$/.test(value) && (/\d[a-z]|[a-z]\d/i.test(value) || /(?:[a-z][A-Z].*){3}/.test(value));
}

function attribute(tag: string, name: string): string | undefined {
  const found = new RegExp(`\\s${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)'|([^\\s>]+))`, 'i').exec(tag);
  return found ? decodeHTMLAttribute(found[1] ?? found[2] ?? found[3]) : undefined;
}

/** What a page hands to the next request: its hidden fields, meta tags, and whatever it calls a token. */
export function tokensOf({ headers, body }: Answer): [name: string, value: string][] {
  const tokens = headers.filter(([name]) => CSRF_NAME.test(name));
  for (const { 1: end, 2: value, index } of body.matchAll(ASSIGNED)) {
    const start = /[\w-]*$/.exec(body.slice(Math.max(0, index - 40), index))![0];
    if (looksRandom(value)) tokens.push([start + end, value]);
  }
  for (const [tag] of body.matchAll(/<(?:input|meta)\s[^<>]*>/gi)) {
    if (!/^<meta|hidden/i.test(tag)) continue;
    const [name, value] = [attribute(tag, 'name'), attribute(tag, 'value') ?? attribute(tag, 'content')];
    if (name && value && (TOKEN_NAME.test(name) || looksRandom(value))) tokens.push([name, value]);
  }
  return tokens;
}

export class Tokens {
  /** By lower-case name: the values on the last page that had any. */
  readonly #fields: Map<string, string[]> = new Map();
  /** The newest CSRF token, under whatever name it came. */
  #newest: string | undefined;

  cookieChanged(name: string, before: string | undefined, value: string): void {
    if (before === value) return;
    if (CSRF_NAME.test(name)) this.#newest = decoded(value);
    // After a POST, CodeIgniter renews the token in its cookie, and scripts read it from there.
    for (const [field, values] of this.#fields) if (values.at(-1) === before) this.#fields.set(field, [value]);
  }

  read(answer: Answer): void {
    const page = new Map<string, string[]>();
    const tokens = tokensOf(answer);
    for (const [name, value] of tokens) {
      if (!page.has(name.toLowerCase())) page.set(name.toLowerCase(), []);
      page.get(name.toLowerCase())!.push(value);
      if (CSRF_NAME.test(name)) this.#newest = value;
    }
    // An AJAX answer gives the renewed token under a name of its own.
    const renewed = /^\s*\{/.test(answer.body) && tokens.length === 1 ? tokens[0][1] : undefined;
    for (const [field, values] of renewed ? this.#fields : []) {
      if (CSRF_NAME.test(field) && values[0].length === renewed!.length) this.#fields.set(field, [renewed!]);
    }
    for (const [name, values] of page) this.#fields.set(name, values);
  }

  /** The request with this side's tokens in place of the recorded ones. */
  carry(request: PlannedRequest, jar: CookieJar): PlannedRequest {
    const own = (name: string, value: string): string => {
      const [cookie] = Object.entries(request.fromCookies ?? {}).find(([, copied]) => copied === value) ?? [];
      const copied = cookie && jar.get(cookie);
      if (copied) return decoded(copied);
      const issued = name === 'authorization' && (this.#fields.get('access_token') ?? this.#fields.get('token'));
      if (issued && /^Bearer /i.test(value)) return `Bearer ${issued.at(-1)}`;
      const offered = this.#fields.get(name.toLowerCase());
      if (!offered) return (CSRF_NAME.test(name) && this.#newest) || value;
      return offered.includes(value) || !(TOKEN_NAME.test(name) || looksRandom(value)) ? value : offered.at(-1)!;
    };
    const inEncoded = (text: string): string =>
      text.replace(ENCODED_FIELD, (whole, start, name, value) => {
        const token = own(decoded(name), decoded(value));
        return token === decoded(value) ? whole : start + encodeURIComponent(token.toWellFormed());
      });
    const inBody = (body: string, type: string = ''): string =>
      /urlencoded/i.test(type)
        ? inEncoded(body)
        : body.replace(
            /multipart/i.test(type) ? MULTIPART_FIELD : JSON_FIELD,
            (_, start, name, value) => start + own(name, value),
          );
    const headers = Object.entries(request.headers ?? {}).map(([name, value]) => [name, own(name, value)]);
    return {
      ...request,
      path: request.path.replace(/\?.*/s, inEncoded),
      headers: Object.fromEntries(headers),
      body: request.body && inBody(request.body, request.headers?.['content-type']),
    };
  }
}
