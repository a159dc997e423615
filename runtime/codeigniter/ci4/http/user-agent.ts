import { bool, describe, peek, ref, str, type Mixed, type Value } from '../../../php/core.js';
import { preg_match } from '../../../php/library/index.js';
import { urlParts } from '../uri/paths.js';
import { configOf } from '../wiring/factories.js';
import { callHelper } from '../wiring/helpers.js';
import { pairsOf } from '../wiring/reading.js';
import { serverValue } from './superglobals.js';

/** What the User-Agent header says, by the tables of `Config\UserAgents`. */
export class UserAgent {
  protected agent: string = '';
  protected config: Mixed = null;
  #found: Partial<Record<'platform' | 'browser' | 'version' | 'robot' | 'mobile', string>> | undefined;

  __construct(config: Mixed = null): void {
    this.config = config;
    this.agent = serverValue('HTTP_USER_AGENT')?.trim() ?? '';
    if (serverValue('HTTP_USER_AGENT') === undefined) this.#found = {};
  }

  #table(name: string): Mixed {
    return (this.config ??= configOf('UserAgents'))[name];
  }

  #facts(): Partial<Record<string, string>> {
    if (this.#found) return this.#found;
    const agent = this.agent.toLowerCase();
    const named = (table: string): string | undefined =>
      pairsOf(this.#table(table)).find(([key]) => agent.includes(String(key).toLowerCase()))?.[1];
    this.#found = {
      platform: named('platforms') ?? 'Unknown Platform',
      robot: named('robots'),
      mobile: named('mobiles'),
    };
    for (const [key, browser] of this.#found.robot ? [] : pairsOf(this.#table('browsers'))) {
      const match = ref();
      if (preg_match(`|${key}.*?([0-9\\.]+)|i`, this.agent, match))
        return Object.assign(this.#found, { browser, version: match.value.get(1) });
    }
    return this.#found;
  }

  #is(kind: string, key: Value): boolean {
    const name = this.#facts()[kind];
    return name !== undefined && (!bool(key) || peek(this.#table(`${kind}s`), key) === name);
  }

  isBrowser(key: Value = null): boolean {
    return this.#is('browser', key);
  }

  isRobot(key: Value = null): boolean {
    return this.#is('robot', key);
  }

  isMobile(key: Value = null): boolean {
    return this.#is('mobile', key);
  }

  /** Whether the visitor came from another site. */
  isReferral(): boolean {
    const host = urlParts(this.getReferrer())?.host;
    return Boolean(host) && host !== urlParts(callHelper('url', 'base_url'))?.host;
  }

  getAgentString(): string {
    return this.agent;
  }

  getPlatform(): string {
    return this.#facts().platform ?? '';
  }

  getBrowser(): string {
    return this.#facts().browser ?? '';
  }

  getVersion(): string {
    return this.#facts().version ?? '';
  }

  getRobot(): string {
    return this.#facts().robot ?? '';
  }

  getMobile(): string {
    return this.#facts().mobile ?? '';
  }

  getReferrer(): string {
    return serverValue('HTTP_REFERER')?.trim() ?? '';
  }

  /** Examines another agent string in place of the request's. */
  parse(agent: Value): void {
    this.agent = str(agent);
    this.#found = this.agent ? undefined : {};
  }

  __toString(): string {
    return this.agent;
  }

  static {
    describe(this, { name: 'CodeIgniter\\HTTP\\UserAgent' });
  }
}
