import type { Answer } from './exchange.js';

export interface Cookie {
  name: string;
  value: string;
  /** By lower-case name. */
  attributes: Map<string, string>;
}

function pairOf(text: string): [name: string, value: string] {
  const [, name, value] = /^([^=]*)=?(.*)$/s.exec(text)!;
  return [name.trim(), value.trim()];
}

/** What an answer leaves in a browser, by name and path: of two alike, the last. */
export function cookiesOf({ headers }: Answer): Map<string, Cookie> {
  const cookies = new Map<string, Cookie>();
  for (const [header, line] of headers) {
    if (header !== 'set-cookie') continue;
    const [[name, value], ...rest] = line.split(';').map(pairOf);
    const attributes = new Map(rest.flatMap(([key, text]) => (key ? [[key.toLowerCase(), text] as const] : [])));
    cookies.set(`${name} ${attributes.get('path') ?? '/'}`, { name, value, attributes });
  }
  return cookies;
}

export function isRemoval({ attributes }: Cookie, { time }: Answer): boolean {
  if (attributes.has('max-age')) return Number(attributes.get('max-age')) <= 0;
  return Date.parse(attributes.get('expires')?.replaceAll('-', ' ') ?? '') < time[0];
}

/** One side's cookies. `Domain` and `Secure` are not applied, since a copy of the app seldom has production's address. */
export class CookieJar {
  readonly #cookies: Map<string, Cookie> = new Map();
  /** Those that the last answer brought for the first time. */
  #newest: string[] = [];

  /** `header` is a `Cookie` header to start from. */
  constructor(header: string = '') {
    for (const [name, value] of header.split(';').map(pairOf)) {
      if (name) this.#cookies.set(`${name} /`, { name, value, attributes: new Map() });
    }
  }

  get all(): Cookie[] {
    return [...this.#cookies.values()];
  }

  get(wanted: string): string | undefined {
    return this.all.findLast(({ name }) => name === wanted)?.value;
  }

  keep(answer: Answer): void {
    this.#newest = [];
    for (const [key, cookie] of cookiesOf(answer)) {
      if (!this.#cookies.has(key)) this.#newest.push(key);
      if (isRemoval(cookie, answer)) this.#cookies.delete(key);
      else this.#cookies.set(key, cookie);
    }
  }

  forgetNewest(): void {
    for (const key of this.#newest.splice(0)) this.#cookies.delete(key);
  }

  header(path: string): string {
    const folder = `${path.split('?', 1)[0]}/`;
    return this.all
      .filter(({ attributes }) => folder.startsWith((attributes.get('path') ?? '').replace(/\/?$/, '/')))
      .map(({ name, value }) => `${name}=${value}`)
      .join('; ');
  }
}
