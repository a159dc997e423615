import type { Site } from '../site.js';
import type { Answer } from '../visitor/exchange.js';
import { areSameDeadline, tellSameTime, type Moment, type Span } from './clocks.js';
import type { Expectation } from './expectation.js';
import { isPublicFile, type NormalForm } from './normal-form.js';
import { align, textIn, type Filled, type Hole } from './template.js';

export interface Mismatch {
  part: 'status' | 'headers' | 'cookies' | 'body';
  old: string;
  new: string;
}

export interface Verdict {
  mismatches: Mismatch[];
  /** The holes that hid a difference. */
  filled: Filled[];
}

function headMismatches(old: string, fresh: string): Mismatch[] {
  return (['headers', 'cookies'] as const).flatMap((part) => {
    const [ours, theirs] = [old, fresh].map((text) =>
      text
        .split('\n')
        .filter((line) => line.startsWith('set-cookie:') === (part === 'cookies'))
        .map((line) => line && `${line}\n`)
        .join(''),
    );
    return ours === theirs ? [] : { part, old: ours, new: theirs };
  });
}

/** Holds one site's answers against what is expected. */
export class Judge {
  #starts: [old: number, fresh: number] | undefined;
  /** The least and the most that this site's clock has been ahead of the old app's, for one request. */
  #shift: Span = [Infinity, -Infinity];

  constructor(
    private readonly site: Site,
    private readonly normal: NormalForm,
  ) {}

  /** Notes when each side answered. A time on a later page may be that of any request so far. */
  keepTime(old: Span, fresh: Span): [Moment, Moment] {
    const [oldStart, freshStart] = (this.#starts ??= [old[0], fresh[0]]);
    this.#shift = [Math.min(this.#shift[0], fresh[0] - old[1]), Math.max(this.#shift[1], fresh[1] - old[0])];
    return [
      { answer: old, run: [oldStart, old[1]] },
      { answer: fresh, run: [freshStart, fresh[1]] },
    ];
  }

  verdict(expected: Expectation, answer: Answer): Verdict {
    const moments = this.keepTime(expected.time, answer.time);
    const accepts = ({ kind, value: old }: Hole, value: string): boolean => {
      if (kind === 'clock') return tellSameTime([old, value], moments, this.#shift);
      if (kind === 'deadline') return areSameDeadline([old, value], moments);
      return kind === 'port' || kind === 'hostname' ? value === this.site.url[kind] : true;
    };
    const mismatches: Mismatch[] = [];
    if (answer.status !== expected.status) {
      mismatches.push({ part: 'status', old: String(expected.status), new: String(answer.status) });
    }
    const head = isPublicFile(answer) ? undefined : align(expected.head, this.normal.head(answer), accepts);
    if (head && !head.same) mismatches.push(...headMismatches(textIn(expected.head), head.text));
    const body = align(expected.body, this.normal.text(answer.body), accepts);
    if (!body.same) mismatches.push({ part: 'body', old: textIn(expected.body), new: body.text });
    return { mismatches, filled: [...(head?.filled ?? []), ...body.filled] };
  }
}
