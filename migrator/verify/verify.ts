// One run: against the old app, against its saved answers, or only saving them.
import { Refusal } from '../../runtime/server/refusal.js';
import { adviceOnSessionId } from '../../runtime/server/fallback/session-ids.js';
import { NormalForm, SERVER_HEADERS } from './compare/normal-form.js';
import type { Template } from './compare/template.js';
import { Comparison, NewSide, type Outcome } from './comparison.js';
import type { Coverage } from './coverage.js';
import { Plan, type PlanOptions } from './requests/plan.js';
import { Skipped, onlyReads } from './requests/request.js';
import { isRiskyPath } from './requests/risky.js';
import { Results, type Difference, type MaskUse, type Verification } from './results.js';
import { Addresses, Site } from './site.js';
import { SuiteWriter, readSuite, type Step, type SuiteSettings } from './suite.js';
import { Silence } from './visitor/exchange.js';
import { Visitor } from './visitor/visitor.js';

export interface VerifySettings extends PlanOptions {
  old?: string;
  new?: string;
  save?: string;
  replay?: string;
  host?: string;
  masks: readonly string[];
  ignoredHeaders: readonly string[];
  headers: Readonly<Record<string, string>>;
  timeout: number;
  coverage?: Coverage;
  onProgress?: (progress: Progress) => void;
}

export interface Progress {
  done: number;
  differed: number;
  waiting: number;
  /** If the last request differed. */
  difference?: Difference;
}

class Run {
  readonly #results: Results = new Results();
  readonly #old: Site;
  readonly #normal: NormalForm;
  readonly #fresh: NewSide | undefined;
  readonly #addresses: Addresses;
  readonly #visitors: Visitor[] = [];
  /** Requests that the old app answered otherwise than in the recording. */
  readonly #astray: string[] = [];
  readonly #unsteady: string[] = [];

  constructor(
    private readonly settings: VerifySettings,
    private readonly shared: SuiteSettings,
  ) {
    this.#old = new Site(shared.old, '--old');
    const site = settings.new === undefined ? undefined : new Site(settings.new, '--new');
    if (!settings.replay && site?.address === this.#old.address) {
      throw new Refusal('--old and --new are the same address, so nothing would be compared.');
    }
    this.#addresses = new Addresses(site ? [this.#old, site] : [this.#old], shared.host);
    const masks = shared.masks.map((mask) => new RegExp(mask, 'gm'));
    this.#normal = new NormalForm(this.#addresses, masks, shared.ignoredHeaders);
    this.#fresh = site && new NewSide(this.#visitorOf(site), this.#normal);
  }

  #visitorOf(site: Site): Visitor {
    const { host } = this.shared;
    const headers = { ...this.settings.headers, ...(host && { host }) };
    this.#results.redactor.noteRequest({ method: 'GET', path: '/', headers });
    this.#visitors.push(new Visitor(site, { headers, timeout: this.settings.timeout }));
    return this.#visitors.at(-1)!;
  }

  async #record(
    { request, expected, verdict, proxied, unsteady = false }: Outcome,
    skipped: Skipped,
    waiting: number,
  ): Promise<void> {
    const results = this.#results;
    results.redactor.noteRequest(request);
    for (const { jar } of this.#visitors) for (const { value } of jar.all) results.redactor.noteCookie(value);
    if (proxied) return skipped.add('fallback', `${request.method} ${request.path}`);
    const difference = results.add(request, expected.status, verdict, unsteady);
    const recorded = request.recordedStatus ?? 0;
    if (recorded >= 200 && ![206, 304, expected.status].includes(recorded)) this.#astray.push(results.name(request));
    if (unsteady && this.settings.save) this.#unsteady.push(results.name(request));
    await this.settings.coverage?.add(request, !verdict.mismatches.length);
    const { matched, differed } = results;
    this.settings.onProgress?.({ done: matched + differed, differed, waiting, difference });
  }

  async live(): Promise<Verification> {
    const { save } = this.settings;
    const plan = new Plan(this.settings, this.#addresses);
    const comparison = new Comparison(this.#visitorOf(this.#old), this.#fresh, this.#normal, Boolean(save));
    const suite = save ? new SuiteWriter(save, { ...this.shared, old: this.#old.address }) : undefined;
    let verification: Verification | undefined;
    try {
      for await (const request of plan.requests()) {
        const outcome = await comparison.compare(request).catch((error: unknown) => {
          if (!(error instanceof Silence)) throw error;
          const name = this.#results.name(request);
          throw new Refusal(
            `The old app at ${this.#old.address} did not answer ${name} (${error.message}). Start it, or see --timeout and --skip.`,
          );
        });
        suite?.add({ request, asked: outcome.asked, expected: outcome.expected });
        plan.follow(request, outcome.answer!);
        await this.#record(outcome, plan.skipped, plan.waiting);
      }
      return (verification = this.#finish(plan.skipped));
    } finally {
      suite?.close(verification !== undefined);
    }
  }

  async replay(steps: AsyncIterable<Step>): Promise<Verification> {
    const { writes, allow, skip } = this.settings;
    const skipped = new Skipped();
    // This run may have masks, and an address, that the saved text was not cleared of.
    const renewed = (template: Template): Template =>
      template.map((part) => (typeof part === 'string' ? this.#normal.text(part) : part));
    for await (const { request, asked, expected } of steps) {
      const name = `${request.method} ${request.path}`;
      if (skip.some((pattern) => pattern.test(request.path))) {
        skipped.add('excluded', name);
        continue;
      }
      const risky = isRiskyPath(request.path) && !allow.some((pattern) => pattern.test(request.path));
      if (!writes && (risky || !onlyReads(request))) {
        throw new Refusal(
          `The saved requests change data (${this.#results.name(request)}). Add --writes, on a copy of the database.`,
        );
      }
      const step = {
        request,
        asked,
        expected: { ...expected, head: renewed(expected.head), body: renewed(expected.body) },
      };
      await this.#record(await this.#fresh!.replay(step), skipped, 0);
    }
    return this.#finish(skipped);
  }

  #sessionAdvice(): string[] {
    const [fresh, old] = this.#visitors;
    return (old?.jar.all ?? []).flatMap(({ name, value }) => {
      const own = fresh.jar.get(name);
      return (own && own.length !== value.length && adviceOnSessionId(name, value)) || [];
    });
  }

  #warnings(): string[] {
    const { statuses } = this.#results;
    const some = (names: readonly string[]): string => `${names.length}, the first being ${names[0]}`;
    const served = Object.keys(statuses).some((status) => status[0] === '2');
    return [
      !served && 'The old app never answered with a page, only with redirects or errors, so this run proves little.',
      this.#astray.length > 0 &&
        `Some requests got another status from the old app than in the recording (${some(this.#astray)}). Record from before the login, start from the same data, and give --writes.`,
      this.#unsteady.length > 0 &&
        `Some saved answers vary in a way that could not be learned (${some(this.#unsteady)}). Save again with --mask or --skip.`,
    ].filter((warning) => warning !== false);
  }

  #masks(): MaskUse[] {
    const { matched, differed, masks } = this.#results;
    const everywhere = (text: string): MaskUse => ({ text, count: matched + differed });
    return [
      everywhere("each side's own address, and the random blanks around CodeIgniter 3's CSRF field"),
      everywhere(
        `the headers ${[...SERVER_HEADERS, ...this.shared.ignoredHeaders].join(', ')}, and those of public files`,
      ),
      ...masks,
      ...[...this.#normal.uses].map(([mask, count]) => ({
        text: `--mask ${mask.source}${count ? '' : ' (never matched)'}`,
        count,
      })),
    ];
  }

  #finish(skipped: Skipped): Verification {
    const { matched, differed, differences, statuses, redactor } = this.#results;
    const groups = skipped.groups.map((group) => ({
      ...group,
      examples: group.examples.map((one) => redactor.url(one)),
    }));
    if (!matched && !differed) {
      const why = groups.map(({ count, text }) => `${count} ${text}`).join('; ');
      throw new Refusal(
        `Nothing was compared: ${why || 'there are no requests. Give paths, an access log or a HAR file'}.`,
      );
    }
    return {
      old: this.settings.replay ? `${this.#old.address}, as saved` : this.#old.address,
      new: this.#fresh?.visitor.site.address,
      matched,
      differed,
      differences,
      statuses,
      masks: this.#masks(),
      skipped: groups,
      warnings: [...this.#warnings(), ...this.#sessionAdvice()],
      routes: this.settings.coverage?.routes,
    };
  }
}

export async function verify(settings: VerifySettings): Promise<Verification> {
  const suite = settings.replay ? await readSuite(settings.replay) : undefined;
  const saved = suite?.settings;
  const run = new Run(settings, {
    old: saved?.old ?? settings.old!,
    host: settings.host ?? saved?.host,
    masks: [...new Set([...(saved?.masks ?? []), ...settings.masks])],
    ignoredHeaders: [...(saved?.ignoredHeaders ?? []), ...settings.ignoredHeaders],
  });
  return suite ? run.replay(suite.steps) : run.live();
}
