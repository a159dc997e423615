import { SITE, type PlannedRequest } from '../requests/request.js';
import type { Site } from '../site.js';
import { CookieJar, cookiesOf } from './cookies.js';
import { exchange, type Answer } from './exchange.js';
import { Tokens } from './tokens.js';

export interface VisitorOptions {
  /** For every request, by lower-case name. `cookie` only starts the visitor off. */
  headers: Readonly<Record<string, string>>;
  /** In seconds. */
  timeout: number;
}

const BROWSER = { 'user-agent': 'Mozilla/5.0 (compatible; reignite verify)', accept: 'text/html,*/*' };

/** Visits one of the two apps, and keeps what a browser would between requests. */
export class Visitor {
  readonly jar: CookieJar;
  readonly #tokens: Tokens = new Tokens();
  readonly #headers: Record<string, string>;
  readonly #timeout: number;
  /** Sessions can be bound to the browser's name, so a crawl keeps that of the visit which it follows. */
  #agent: string = BROWSER['user-agent'];

  constructor(
    readonly site: Site,
    { headers: { cookie, ...headers }, timeout }: VisitorOptions,
  ) {
    this.jar = new CookieJar(cookie);
    this.#headers = headers;
    this.#timeout = timeout;
  }

  async ask(planned: PlannedRequest): Promise<Answer> {
    const { site, jar } = this;
    const request = this.#tokens.carry(planned, jar);
    this.#agent = request.headers!['user-agent'] ?? this.#agent;
    const headers: Record<string, string> = {
      ...BROWSER,
      'user-agent': this.#agent,
      ...request.headers,
      ...this.#headers,
    };
    const origin = `${site.url.protocol}//${headers.host ?? site.url.host}`;
    if (headers.referer?.startsWith(SITE)) headers.referer = origin + site.base + headers.referer.slice(SITE.length);
    if (headers.origin === SITE) headers.origin = origin;
    const cookie = jar.header(site.base + request.path);
    if (cookie) headers.cookie = cookie;
    const answer = await exchange(site, { ...request, headers }, this.#timeout);
    for (const { name, value } of cookiesOf(answer).values()) this.#tokens.cookieChanged(name, jar.get(name), value);
    jar.keep(answer);
    this.#tokens.read(answer);
    return answer;
  }

  /** Asks again without the cookies that the last answer introduced, which shows what varies between visitors too. */
  repeat(planned: PlannedRequest): Promise<Answer> {
    this.jar.forgetNewest();
    return this.ask(planned);
  }
}
