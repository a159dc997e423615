// What a run found. Everything that is kept here has had its secrets taken out.
import { diffOf, type DiffRow } from '../report/html/diff.js';
import { Redactor } from '../report/html/redact.js';
import type { Mismatch, Verdict } from './compare/judge.js';
import type { Filled } from './compare/template.js';
import type { PlannedRequest, SkippedGroup } from './requests/request.js';

export interface Difference {
  /** Such as `GET /news`. */
  request: string;
  /** `rows` is empty once the report has as many diffs as a person could read. */
  parts: { part: Mismatch['part']; rows: DiffRow[] }[];
  /** The old app's own answers differ, in a way that could not be learned. */
  unsteady: boolean;
}

export interface MaskUse {
  text: string;
  count: number;
  /** The first request that needed it. */
  example?: string;
}

export interface ExercisedRoute {
  verb: string;
  pattern: string;
  handler: string;
  matched: number;
  differed: number;
}

export interface Verification {
  old: string;
  new?: string;
  matched: number;
  differed: number;
  /** The first few thousand. */
  differences: Difference[];
  /** How often the old app gave each status. */
  statuses: Record<string, number>;
  masks: MaskUse[];
  skipped: SkippedGroup[];
  warnings: string[];
  routes?: ExercisedRoute[];
}

const MOST_DIFFS = 500;
const MOST_LISTED = 5000;
const MOST_MASKS = 300;

function describeMask({ hole, after }: Filled): string {
  const place = after.split('\n').at(-1)!.trimStart();
  if (hole.kind === 'cookie') return `the value of the cookie ${/([^\s]*)=$/.exec(place)?.[1]}`;
  if (hole.kind === 'clock') return "dates and times that are each side's present";
  if (hole.kind === 'deadline') return 'expiry dates that are as far ahead on both sides';
  if (hole.kind === 'port' || hole.kind === 'hostname') return `each side's own ${hole.kind}`;
  return `${hole.kind === 'text' ? 'changing text' : `a changing ${hole.kind}`} ${place ? `after ${place}` : 'at the start of a line'}`;
}

export class Results {
  readonly redactor: Redactor = new Redactor();
  readonly differences: Difference[] = [];
  readonly statuses: Record<string, number> = {};
  readonly #masks: Map<string, MaskUse> = new Map();
  matched: number = 0;
  differed: number = 0;

  get masks(): MaskUse[] {
    return [...this.#masks.values()];
  }

  name({ method, path }: PlannedRequest): string {
    return `${method} ${this.redactor.url(path)}`;
  }

  add(
    request: PlannedRequest,
    status: number,
    { mismatches, filled }: Verdict,
    unsteady: boolean,
  ): Difference | undefined {
    this.statuses[status] = (this.statuses[status] ?? 0) + 1;
    for (const found of new Set(filled.map(describeMask))) {
      const key = this.#masks.size < MOST_MASKS || this.#masks.has(found) ? found : 'other changing values';
      if (!this.#masks.has(key))
        this.#masks.set(key, { text: this.redactor.page(key), count: 0, example: this.name(request) });
      this.#masks.get(key)!.count++;
    }
    if (!mismatches.length) return void this.matched++;
    if (++this.differed > MOST_LISTED) return undefined;
    const parts = mismatches.map(({ part, old, new: fresh }) => ({
      part,
      rows: this.differed > MOST_DIFFS ? [] : diffOf(this.redactor.page(old), this.redactor.page(fresh)),
    }));
    this.differences.push({ request: this.name(request), parts, unsteady });
    return this.differences.at(-1);
  }
}
