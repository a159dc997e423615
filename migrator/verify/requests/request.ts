/** A request as both apps will get it, before each side's own cookies and tokens go in. */
export interface PlannedRequest {
  method: string;
  /** Below the app's address, with its query, percent-encoded. */
  path: string;
  /** By lower-case name. `SITE` stands for the app's address. */
  headers?: Record<string, string>;
  /** One character a byte. */
  body?: string;
  /** Values in the request that the browser copied from a cookie, by that cookie's name. */
  fromCookies?: Record<string, string>;
  /** What the browser was answered. */
  recordedStatus?: number;
}

export const SITE = '{site}';

const REASONS = {
  unreadable: 'could not be read',
  repeated: 'repeated an earlier request',
  write: 'neither GET nor HEAD (--writes sends them)',
  bodiless: 'writes, whose bodies a log does not hold',
  risky: 'looked like delete or logout (--allow sends them)',
  excluded: 'matched --skip',
  elsewhere: "on another host (--host names the app's own)",
  sampled: 'over --sample for their kind of URL',
  limit: 'over --limit',
  fallback: 'passed on to PHP by serve --fallback, so they prove nothing',
};

export type SkipReason = keyof typeof REASONS;

export interface SkippedGroup {
  reason: SkipReason;
  text: string;
  count: number;
  examples: string[];
}

const EXAMPLES = 50;

/** Counts what was not sent, and why. */
export class Skipped {
  readonly #groups: Map<SkipReason, SkippedGroup> = new Map();

  add(reason: SkipReason, example?: string): void {
    if (!this.#groups.has(reason)) this.#groups.set(reason, { reason, text: REASONS[reason], count: 0, examples: [] });
    const group = this.#groups.get(reason)!;
    group.count++;
    if (example && group.examples.length < EXAMPLES && !group.examples.includes(example)) group.examples.push(example);
  }

  get groups(): SkippedGroup[] {
    return [...this.#groups.values()];
  }
}

export function onlyReads({ method }: PlannedRequest): boolean {
  return method === 'GET' || method === 'HEAD';
}

/** Encodes what cannot stand in a request line, as a browser would, and drops the fragment. */
export function encodedPath(path: string): string {
  return path.replace(/#.*/s, '').replace(/[^!-~]+/g, (text) => encodeURIComponent(text.toWellFormed()));
}

/** Leaves text that is not valid percent-encoding as it is. */
export function decoded(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
}
