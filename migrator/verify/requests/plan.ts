// Decides what is sent: a file's requests, then the links that the old app's pages hold.
import { hash } from 'node:crypto';
import type { Addresses } from '../site.js';
import type { Answer } from '../visitor/exchange.js';
import { requestsInHar } from './har.js';
import { requestsInLines } from './lines.js';
import { linksOf } from './links.js';
import { Skipped, decoded, encodedPath, onlyReads, type PlannedRequest, type SkipReason } from './request.js';
import { isRiskyPath } from './risky.js';
import { peek, textOf } from './text.js';

export interface PlanOptions {
  requests?: string;
  crawl?: boolean;
  writes?: boolean;
  skip: readonly RegExp[];
  allow: readonly RegExp[];
  limit?: number;
  sample?: number;
}

/** A calendar links to next month for ever, so a crawl has bounds even when none is given. */
const CRAWL_BOUNDS = { limit: 5000, sample: 100 };

/** `/news/view/12?page=3` → `/news/view/#?page` */
function kindOf(path: string): string {
  return path
    .replace(/=[^&]*/g, '')
    .replace(/[^/?&]*\d[^/?&]*/g, (part) => (/\.[a-z]\w{1,4}$/i.test(part) ? part : '#'));
}

/** A slice of a line would keep its whole chunk of the file in memory. */
function keyOf(text: string): string {
  return hash('md5', text, 'base64');
}

export class Plan {
  readonly skipped: Skipped = new Skipped();
  readonly #options: PlanOptions;
  readonly #addresses: Addresses;
  readonly #seen: Set<string> = new Set();
  readonly #kinds: Map<string, number> = new Map();
  /** Links found so far, and whether any page marked one as risky. */
  readonly #links: Map<string, boolean> = new Map();
  #admitted: number = 0;
  #waiting: number = 0;

  constructor(options: PlanOptions, addresses: Addresses) {
    this.#options = options;
    this.#addresses = addresses;
    if (this.#crawls) this.#found('/', false);
  }

  get #crawls(): boolean {
    return Boolean(this.#options.crawl) || !this.#options.requests;
  }

  /** Requests that are known and not yet sent. */
  get waiting(): number {
    return this.#waiting;
  }

  async *requests(): AsyncGenerator<PlannedRequest> {
    if (this.#options.requests) yield* this.#fromFile(this.#options.requests);
    for (const [path, risky] of this.#links) {
      this.#waiting--;
      const request = { method: 'GET', path };
      if (this.#seen.has(keyOf(`GET ${path}`))) continue;
      if (this.#admit(request, risky || isRiskyPath(path), CRAWL_BOUNDS)) yield request;
    }
  }

  /** Takes the old app's answer to a request, for its links. */
  follow({ path }: PlannedRequest, answer: Answer): void {
    if (!this.#crawls) return;
    for (const { url, risky } of linksOf(answer, new URL(this.#addresses.sites[0].address + path))) {
      const found = this.#addresses.pathOf(url);
      if (found !== undefined) this.#found(encodedPath(found), risky);
      else if (url.host && this.#isNew(url.host)) this.skipped.add('elsewhere', url.host);
    }
  }

  #found(path: string, risky: boolean): void {
    if (!this.#links.has(path)) this.#waiting++;
    this.#links.set(path, risky || (this.#links.get(path) ?? false));
  }

  #isNew(text: string): boolean {
    return this.#seen.size < this.#seen.add(keyOf(text)).size;
  }

  async *#fromFile(file: string): AsyncGenerator<PlannedRequest> {
    const [start = '', text] = await peek(textOf(file));
    const isVisit = /\{\s*"log"\s*:\s*\{/.test(start);
    const batches = isVisit
      ? [await requestsInHar(text, this.#addresses, this.skipped)]
      : requestsInLines(text, this.#addresses, this.skipped);
    // After a write, or in a visit, the same URL is a new question.
    let inOrder = isVisit;
    for await (const batch of batches) {
      this.#waiting += batch.length;
      for (const request of batch) {
        this.#waiting--;
        inOrder ||= Boolean(this.#options.writes) && !onlyReads(request);
        if (!this.#isNew(`${request.method} ${request.path}`) && !inOrder) this.skipped.add('repeated');
        else if (this.#admit(request, !this.#options.writes && isRiskyPath(request.path))) yield request;
      }
    }
  }

  #admit(request: PlannedRequest, risky: boolean, bounds?: typeof CRAWL_BOUNDS): boolean {
    const reason = this.#objection(request, risky, bounds);
    if (reason) this.skipped.add(reason, `${request.method} ${request.path}`);
    else this.#admitted++;
    return !reason;
  }

  #objection(request: PlannedRequest, risky: boolean, bounds?: typeof CRAWL_BOUNDS): SkipReason | undefined {
    const { writes, skip, allow, limit = bounds?.limit, sample = bounds?.sample } = this.#options;
    const named = (patterns: readonly RegExp[]): boolean =>
      patterns.some((pattern) => pattern.test(request.path) || pattern.test(decoded(request.path)));
    if (named(skip)) return 'excluded';
    if (!writes && !onlyReads(request)) return 'write';
    if (risky && !named(allow)) return 'risky';
    if (limit && this.#admitted >= limit) return 'limit';
    if (!sample) return undefined;
    const kind = keyOf(kindOf(request.path));
    this.#kinds.set(kind, (this.#kinds.get(kind) ?? 0) + 1);
    return this.#kinds.get(kind)! > sample ? 'sampled' : undefined;
  }
}
