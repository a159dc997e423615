// Turns the old app's answers to one request into what the new app must answer.
import { quotePattern } from '../../../runtime/php/values/patterns.js';
import type { Site } from '../site.js';
import { cookiesOf, isRemoval } from '../visitor/cookies.js';
import type { Answer } from '../visitor/exchange.js';
import { CSRF_NAME, TOKEN_NAME, looksRandom, tokensOf } from '../visitor/tokens.js';
import { CLOCK, tellsTime, type Span } from './clocks.js';
import { learn } from './learn.js';
import type { NormalForm } from './normal-form.js';
import { templateOf, type Hole, type Placed, type Template } from './template.js';

export interface Expectation {
  status: number;
  head: Template;
  body: Template;
  time: Span;
}

const HTTP_DATE = String.raw`[A-Z][a-z]{2}, \d\d[ -][A-Z][a-z]{2}[ -]\d{4} \d\d:\d\d:\d\d GMT`;
const VISITOR_COOKIE = /sess|csrf|xsrf|token|remember/i;
/** How many tokens and places are kept in mind. Each costs a search of every page. */
const REMEMBERED = 100;
/** Enough for `Page rendered in `, and little enough to be the same on another page. */
const PLACE_LENGTH = 16;

function remember<T>(memory: Map<string, T>, key: string, value: T): void {
  memory.delete(key);
  memory.set(key, value);
  if (memory.size > REMEMBERED) memory.delete(memory.keys().next().value!);
}

function placesOf(text: string, search: string, kind: Hole['kind'], pattern: string = search): Placed[] {
  return [...text.matchAll(new RegExp(search, 'g'))].map(({ 0: value, index }) => ({
    at: index,
    kind,
    value,
    pattern,
  }));
}

function tokenPattern(value: string): string {
  return /^[\da-f]+$/.test(value) ? `[\\da-f]{${value.length}}` : `[\\w+/=%.,:|$-]{${value.length}}`;
}

/** What a run has learned of the old app. */
export class Expectations {
  /** Cookies whose values differ between visitors. */
  readonly #cookies: Set<string> = new Set();
  /** Random values, with their patterns. A session's token is the same on every later page. */
  readonly #tokens: Map<string, string> = new Map();
  /** Holes by the text before them, for writes, which cannot be asked twice. */
  readonly #places: Map<string, Hole> = new Map();
  #started: number | undefined;

  constructor(
    private readonly site: Site,
    private readonly normal: NormalForm,
  ) {}

  /** The first answer is the one expected, and the others show where it varies. */
  from([first, ...repeats]: readonly Answer[], repeatable: boolean): Expectation {
    const { normal } = this;
    const samples = [first, ...repeats.filter(({ status }) => status === first.status)];
    this.#started ??= first.time[0];
    this.#noteTokens(samples, repeatable);
    const heads = samples.map((answer) => normal.head(answer));
    const bodies = samples.map(({ body }) => normal.text(body));
    const cookies = [...this.#cookies].flatMap((name) =>
      placesOf(heads[0], `(?<=(?:^|\n)set-cookie: ${quotePattern(name)}=)[^;\n]+`, 'cookie', '[^;\n]+'),
    );
    const head = this.#template(heads, first, repeatable, [...cookies, ...placesOf(heads[0], HTTP_DATE, 'deadline')]);
    return {
      status: first.status,
      // A visitor's cookies are kept nowhere.
      head: head.map((part) =>
        typeof part !== 'string' && part.kind === 'cookie' ? { ...part, value: '{varies}' } : part,
      ),
      body: this.#template(bodies, first, repeatable),
      time: first.time,
    };
  }

  #noteTokens(samples: readonly Answer[], repeatable: boolean): void {
    const firstValues = new Map<string, string>();
    for (const answer of samples) {
      for (const [name, value] of tokensOf(answer)) {
        // A page's `token` may be the app's data. In a form, or from a login, it is the visitor's.
        const isVisitors =
          CSRF_NAME.test(name) || (TOKEN_NAME.test(name) && (!repeatable || answer.body.includes(`name="${name}"`)));
        if (isVisitors && looksRandom(value)) remember(this.#tokens, value, tokenPattern(value));
      }
      for (const { name, value } of [...cookiesOf(answer).values()].filter((one) => !isRemoval(one, answer))) {
        if (!firstValues.has(name)) firstValues.set(name, value);
        // One that a login sets cannot be asked for twice, so its name and its look have to tell.
        const seemsRandom = looksRandom(value) && (VISITOR_COOKIE.test(name) || (!repeatable && value.length >= 32));
        if (firstValues.get(name) !== value || this.#tokens.has(value) || seemsRandom) this.#cookies.add(name);
        if (this.#cookies.has(name) && looksRandom(value)) remember(this.#tokens, value, tokenPattern(value));
      }
    }
  }

  #template(texts: readonly string[], { time }: Answer, repeatable: boolean, first: readonly Placed[] = []): Template {
    const [text] = texts;
    const learned = learn(texts);
    const tokens = [...this.#tokens].flatMap(([value, pattern]) =>
      text.includes(value) ? placesOf(text, quotePattern(value), 'token', pattern) : [],
    );
    const moment = { answer: time, run: [this.#started!, time[1]] as Span };
    const clocks = placesOf(text, `(?<![A-Za-z\\d])${CLOCK}(?![a-z])`, 'clock', CLOCK).filter(({ value }) =>
      tellsTime(value, moment),
    );
    const { hostname, port } = this.site.url;
    const address = [
      ...placesOf(text, `(?<![\\w.-])${quotePattern(hostname)}(?![\\w-])`, 'hostname', String.raw`[\w.-]*\w`),
      ...(port ? placesOf(text, `\\b${port}\\b`, 'port', '\\d+') : []),
    ];
    for (const hole of learned) {
      const { at, kind, value, other, pattern } = hole;
      if (kind === 'token' && value.length >= 12)
        for (const one of [value, other]) remember(this.#tokens, one, pattern.replace(/\(\?=.*/, ''));
      if (kind !== 'text' && at >= PLACE_LENGTH) remember(this.#places, text.slice(at - PLACE_LENGTH, at), hole);
    }
    // A year or a bare time may be chance, inside a value that really varies. A full date is not.
    const [brief, full] = [true, false].map((short) => clocks.filter(({ value }) => value.length <= 5 === short));
    const random = learned.filter(({ kind }) => kind !== 'number');
    const known = repeatable ? [] : this.#knownPlaces(text);
    return templateOf(text, [...first, ...tokens, ...random, ...full, ...learned, ...known, ...brief, ...address]);
  }

  /** Where the text before a hole of another page occurs, if it does so only once. */
  #knownPlaces(text: string): Placed[] {
    return [...this.#places].flatMap(([before, { kind, pattern }]) => {
      const found = text.indexOf(before);
      if (found < 0 || text.includes(before, found + 1)) return [];
      const at = found + before.length;
      const value = Object.assign(new RegExp(pattern, 'y'), { lastIndex: at }).exec(text)?.[0];
      return value ? { at, kind, value, pattern } : [];
    });
  }
}
