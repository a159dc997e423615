// An answer as two texts, its head and its body, without what belongs to the web server or to the app's address.
import { fromBinary } from '../../../runtime/php/values/bytes.js';
import { quotePattern } from '../../../runtime/php/values/patterns.js';
import { SITE } from '../requests/request.js';
import type { Addresses } from '../site.js';
import { cookiesOf, isRemoval } from '../visitor/cookies.js';
import { headerOf, type Answer } from '../visitor/exchange.js';

/** The connection's and the web server's. The app does not choose them. */
export const SERVER_HEADERS: readonly string[] = [
  'age',
  'alt-svc',
  'connection',
  'content-encoding',
  'content-length',
  'date',
  'host',
  'keep-alive',
  'server',
  'transfer-encoding',
  'upgrade',
  'via',
  'x-powered-by',
];

export const MASKED = '{masked}';

/** In 3.1, `form_open` puts a random number of blanks around the CSRF field, even in the answer to a write. */
const PADDED_FIELD = /(?<! ) *(<input type="hidden" name="[^"]+" value="[\da-f]{32}" \/>) */g;

/** Whether the converted project served a public file. Each web server gives those headers of its own. */
export function isPublicFile(answer: Answer): boolean {
  return (
    headerOf(answer, 'accept-ranges') === 'bytes' && /^W\/"[\da-f]+-[\da-f]+"$/.test(headerOf(answer, 'etag') ?? '')
  );
}

function spellings({ sites }: Addresses): Map<string, string> {
  return new Map(
    sites.flatMap(({ address, url }): [string, string][] => [
      [address, SITE],
      [address.replaceAll('/', '\\/'), '{site in JSON}'],
      [encodeURIComponent(address), '{site in a URL}'],
      [url.host, '{host}'],
    ]),
  );
}

function cookieLines(answer: Answer): string[] {
  return [...cookiesOf(answer).values()].map((cookie) => {
    const removed = isRemoval(cookie, answer);
    const attributes = [...cookie.attributes]
      .filter(([name]) => !(removed && /^(?:expires|max-age)$/.test(name)))
      .map(([name, value]) => (value ? `; ${name}=${value}` : `; ${name}`));
    return `set-cookie: ${cookie.name}${removed ? ' (removed)' : `=${cookie.value}`}${attributes.sort().join('')}`;
  });
}

function headerValue(name: string, value: string): string {
  if (name === 'content-type')
    return value.replace(/;\s*/g, '; ').replace(/charset=[\w-]+/i, (text) => text.toLowerCase());
  return name === 'vary' ? value.replace(/,?\s*accept-encoding/i, '').replace(/^,\s*/, '') : value;
}

export class NormalForm {
  /** How many texts each of the user's masks has changed. */
  readonly uses: Map<RegExp, number>;
  readonly #placeholders: Map<string, string>;
  readonly #addresses: RegExp;
  readonly #ignored: ReadonlySet<string>;

  constructor(addresses: Addresses, masks: readonly RegExp[], ignoredHeaders: readonly string[]) {
    // Both addresses are replaced on both sides, since a fixed `base_url` names one of them everywhere.
    this.#placeholders = spellings(addresses);
    const longestFirst = [...this.#placeholders.keys()].sort((a, b) => b.length - a.length).map(quotePattern);
    this.#addresses = new RegExp(`(?:${longestFirst.join('|')})(?![\\w-]|:\\d)`, 'g');
    this.#ignored = new Set([...SERVER_HEADERS, ...ignoredHeaders.map((name) => name.toLowerCase())]);
    this.uses = new Map(masks.map((mask) => [mask, 0]));
  }

  text(raw: string): string {
    let text = raw.replace(PADDED_FIELD, '$1');
    for (const [mask, count] of this.uses) {
      const masked = text.replace(mask, (found) => found && MASKED);
      if (masked !== text) this.uses.set(mask, count + 1);
      text = masked;
    }
    return text.replace(this.#addresses, (found) => this.#placeholders.get(found)!);
  }

  /** A line a header, by name. Headers of one name keep their order. */
  head(answer: Answer): string {
    const lines = answer.headers
      .filter(([name, value]) => name !== 'set-cookie' && (name !== 'vary' || headerValue(name, value)))
      .sort(([a], [b]) => (a < b ? -1 : a > b ? 1 : 0))
      .map(([name, value]) => `${name}: ${headerValue(name, value)}`);
    const compared = [...lines, ...cookieLines(answer).sort()].filter(
      (line) => !this.#ignored.has(line.split(':', 1)[0]),
    );
    return this.text(fromBinary(compared.join('\n')));
  }
}
