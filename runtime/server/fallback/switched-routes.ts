// Which requests the configuration has given to TypeScript.
import { decodeComponent } from '../../php/core.js';
import { CONFIG_FILE } from '../manifest.js';
import { Refusal } from '../refusal.js';

interface Rule {
  given: boolean;
  verbs?: string[];
  path: RegExp;
}

const ENTRY = /^(!?)(?:([A-Z]+(?:[|,][A-Z]+)*) +)?(\/\S*|\*)$/;

function compiled(pattern: string): RegExp {
  const source = pattern
    .replace(/^\*$/, '/*')
    .replace(/\/+$/, '')
    .replace(/[\\^$.+?()[\]{}|]/g, '\\$&')
    .replace(/\/\*+$|\*+/g, (star) => (star[0] === '/' ? '(?:/.*)?' : '[^/]*'));
  // Automatic routing ignores letter case, and a page that is held back must be so under every spelling.
  return new RegExp(`^${source}$`, 'is');
}

export class SwitchedRoutes {
  readonly #rules: Rule[];
  readonly #index: string;

  /** `index` is the front controller's file name, which a URL may or may not start with. */
  constructor(entries: readonly string[], index: string) {
    if (!Array.isArray(entries)) throw new Refusal(`${CONFIG_FILE}: "switched" is a list, such as ['/news/*'].`);
    this.#index = `/${index}`;
    this.#rules = entries.map((entry) => {
      const [, not, verbs, path] = ENTRY.exec(entry) ?? [];
      if (!path)
        throw new Refusal(
          `${CONFIG_FILE}: "switched" has ${entry}. Write '/news/*', 'GET /news/*' or '!/news/export'.`,
        );
      return { given: !not, verbs: verbs?.split(/[|,]/), path: compiled(this.#plain(path)) };
    });
  }

  /** The spellings of a path that reach one page are made one. */
  #plain(path: string): string {
    const single = decodeComponent(path, true).replace(/\/{2,}/g, '/');
    const named = single === this.#index || single.startsWith(`${this.#index}/`);
    return named ? single.slice(this.#index.length) : single;
  }

  /** The last entry that matches decides. */
  has(method: string, url: string): boolean {
    const path = this.#plain(url.replace(/^https?:\/\/[^/?]*|\?.*/gis, '')).replace(/\/$/, '');
    const takes = ({ verbs }: Rule): boolean =>
      !verbs || verbs.includes(method) || (method === 'HEAD' && verbs.includes('GET'));
    return this.#rules.findLast((rule) => takes(rule) && rule.path.test(path))?.given ?? false;
  }
}
