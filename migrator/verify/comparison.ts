// Puts one request to the apps, as often as it takes to tell noise from a difference.
import { Refusal } from '../../runtime/server/refusal.js';
import { FALLBACK_VIA } from '../../runtime/server/fallback/proxy.js';
import { Expectations, type Expectation } from './compare/expectation.js';
import { Judge, type Verdict } from './compare/judge.js';
import type { NormalForm } from './compare/normal-form.js';
import { onlyReads, type PlannedRequest } from './requests/request.js';
import { isRiskyPath } from './requests/risky.js';
import type { Step } from './suite.js';
import { Silence, headerOf, type Answer } from './visitor/exchange.js';
import type { Visitor } from './visitor/visitor.js';

export interface Outcome extends Step {
  verdict: Verdict;
  unsteady?: boolean;
  /** The new app passed the request on to PHP. */
  proxied?: boolean;
  /** The old app's first answer. */
  answer?: Answer;
}

/** Two answers can agree by chance, as when a page took as long both times. */
const MOST_ASKS = 4;
const MOST_COUNTERPARTS = 1000;
const AGREED: Verdict = { mismatches: [], filled: [] };

/** The converted app's side of a run. */
export class NewSide {
  readonly #judge: Judge;
  /** The old app's tokens, with this side's in the same place. A link that holds one needs the other. */
  readonly #counterparts: Map<string, string> = new Map();
  #answered: boolean = false;

  constructor(
    readonly visitor: Visitor,
    normal: NormalForm,
  ) {
    this.#judge = new Judge(visitor.site, normal);
  }

  /** Once the app has been reached, a request that it drops is a difference. */
  async ask(request: PlannedRequest, again: boolean = false): Promise<Answer | Silence> {
    const path = request.path.replace(/[\w-]{8,}/g, (word) => this.#counterparts.get(word) ?? word);
    try {
      const answer = await this.visitor[again ? 'repeat' : 'ask']({ ...request, path });
      this.#answered = true;
      return answer;
    } catch (error) {
      if (!(error instanceof Silence)) throw error;
      if (this.#answered || /^no answer|hang up|aborted/.test(error.message)) return error;
      throw new Refusal(
        `The new app at ${this.visitor.site.address} does not answer (${error.message}). Start it with "reignite serve".`,
      );
    }
  }

  judge(expected: Expectation, answer: Answer | Silence): Pick<Outcome, 'verdict' | 'proxied'> {
    if (answer instanceof Silence) {
      return {
        verdict: { mismatches: [{ part: 'status', old: String(expected.status), new: answer.message }], filled: [] },
      };
    }
    const verdict = this.#judge.verdict(expected, answer);
    for (const { hole, value } of verdict.filled) if (hole.kind === 'token') this.#counterparts.set(hole.value, value);
    for (const token of this.#counterparts.keys()) {
      if (this.#counterparts.size <= MOST_COUNTERPARTS) break;
      this.#counterparts.delete(token);
    }
    return { verdict, proxied: headerOf(answer, 'via')?.includes(FALLBACK_VIA) };
  }

  async replay(step: Step): Promise<Outcome> {
    const answer = await this.ask(step.request);
    for (let asked = 1; asked < step.asked; asked++) await this.ask(step.request, true);
    return { ...step, ...this.judge(step.expected, answer) };
  }
}

export class Comparison {
  readonly #expectations: Expectations;
  readonly #selfJudge: Judge;

  /** Answers that are being saved are always asked for twice: a later run has no old app to ask. */
  constructor(
    readonly old: Visitor,
    private readonly fresh: NewSide | undefined,
    normal: NormalForm,
    private readonly saving: boolean,
  ) {
    this.#expectations = new Expectations(old.site, normal);
    this.#selfJudge = new Judge(old.site, normal);
  }

  #agrees(expected: Expectation, answer: Answer): boolean {
    return !this.#selfJudge.verdict(expected, answer).mismatches.length;
  }

  /** Throws `Silence` if the old app does not answer. */
  async compare(request: PlannedRequest): Promise<Outcome> {
    const { old, fresh } = this;
    const repeatable = onlyReads(request) && !isRiskyPath(request.path);
    const samples = [await old.ask(request)];
    const answer = await fresh?.ask(request);
    for (;;) {
      const expected = this.#expectations.from(samples, repeatable);
      const { verdict, proxied } = fresh?.judge(expected, answer!) ?? { verdict: AGREED };
      const doubtful = verdict.mismatches.length > 0 && verdict.mismatches[0].part !== 'status' && !proxied;
      const unlearned = this.saving && (samples.length < 2 || !this.#agrees(expected, samples.at(-1)!));
      if (!repeatable || samples.length >= MOST_ASKS || !(doubtful || unlearned)) {
        const later = samples.slice(1);
        const unsteady = later.length > 1 && !this.#agrees(this.#expectations.from(later, true), later.at(-1)!);
        return { request, asked: samples.length, expected, verdict, proxied, unsteady, answer: samples[0] };
      }
      // Both are asked, so that their sessions and counters keep step.
      samples.push(await old.repeat(request));
      await fresh?.ask(request, true);
    }
  }
}
