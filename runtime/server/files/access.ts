// Whether the `.htaccess` files above a file would have let Apache serve it.
import { readFileSync, statSync } from 'node:fs';
import { join, posix } from 'node:path';
import { parseHtaccess, patternOf, type Directive } from './htaccess.js';

/** `rewritten`: the URL went to the app, though the file exists. */
export type Access = 'allowed' | 'denied' | 'rewritten';

/** Whether a directive opens or closes access. A rule by address or password closes it, since nobody is checked here. */
function grants({ name, args, conditional }: Directive): boolean | undefined {
  const rule = `${name} ${args.join(' ')}`.toLowerCase();
  if (rule === 'require all granted' || rule === 'allow from all') return conditional ? undefined : true;
  if (name === 'require') return rule.startsWith('require not ') ? undefined : false;
  return rule === 'deny from all' || (rule === 'order allow,deny' && !conditional) ? false : undefined;
}

function flagsOf(text: string = ''): string[] {
  return text
    .toUpperCase()
    .slice(1, -1)
    .split(/\s*,\s*/);
}

/** A `RewriteCond` about a file that exists, or `undefined` if it asks about more than the path. */
export function holds([subject = '', test = '', flags]: string[], url: string, captured: string): boolean | undefined {
  const negated = test.startsWith('!');
  const bare = negated ? test.slice(1) : test;
  if (/^-[fsdl]$/.test(bare)) return /[fs]/.test(bare) !== negated;
  const value = subject === '$1' ? captured : /^%\{(?:REQUEST_URI|\w+_FILENAME)\}$/.test(subject) ? url : undefined;
  const pattern = value === undefined ? undefined : patternOf(bare, flagsOf(flags).includes('NC'));
  return pattern && pattern.test(value!) !== negated;
}

function allHold(conditions: readonly string[][], url: string, captured: string): boolean {
  let any = false;
  for (const condition of conditions) {
    any ||= holds(condition, url, captured) === true;
    if (flagsOf(condition[2]).includes('OR') && condition !== conditions.at(-1)) continue;
    if (!any) return false;
    any = false;
  }
  return true;
}

/** What one folder's rewrite rules do with `path`, which is relative to it. */
function rewrite(directives: readonly Directive[], path: string, url: string): Access {
  const conditions: string[][] = [];
  for (const { name, args } of directives) {
    if (name === 'rewritecond') conditions.push(args);
    if (name !== 'rewriterule') continue;
    const [source = '', target = '', flagText] = args;
    const flags = flagsOf(flagText);
    const negated = source.startsWith('!');
    const match = patternOf(negated ? source.slice(1) : source, flags.includes('NC'))?.exec(path);
    const own = conditions.splice(0);
    if (Boolean(match) === negated || !allHold(own, url, match?.[1] ?? '')) continue;
    if (flags.some((flag) => /^(?:F|FORBIDDEN|G|GONE|R=4\d\d)$/.test(flag))) return 'denied';
    if (/\.php\b/.test(target) && !flags.some((flag) => /^R\b/.test(flag))) return 'rewritten';
    if (target === '-' && (flags.includes('L') || flags.includes('END'))) break;
  }
  return 'allowed';
}

function redirectsToError({ name, args: [status, source = ''] }: Directive, url: string): boolean {
  if (!/^4\d\d$|^gone$/i.test(status)) return false;
  return name === 'redirectmatch'
    ? (patternOf(source)?.test(url) ?? false)
    : name === 'redirect' && url.startsWith(source);
}

export class AccessRules {
  readonly #documentRoot: string;
  readonly #parsed: Map<string, { modified: number; directives: Directive[] }> = new Map();

  constructor(documentRoot: string) {
    this.#documentRoot = documentRoot;
  }

  /** `path` is an existing file's, relative to the document root. */
  accessTo(path: string): Access {
    const segments = path.split('/');
    const levels = segments.map((_, depth) => this.#directivesIn(segments.slice(0, depth).join('/')));
    const all = levels.flat();
    // Apache applies `<Files>` sections after every folder's own rules.
    const ordered = [all.filter(({ files }) => !files), all.filter(({ files }) => files?.test(posix.basename(path)))];
    if (
      ordered
        .flat()
        .map(grants)
        .findLast((open) => open !== undefined) === false
    )
      return 'denied';
    if (all.some((directive) => redirectsToError(directive, `/${path}`))) return 'denied';
    // Only the nearest folder that has rewrite directives applies its rules.
    const depth = levels.findLastIndex((level) => level.some(({ name }) => name.startsWith('rewrite')));
    return depth < 0 ? 'allowed' : rewrite(levels[depth], segments.slice(depth).join('/'), `/${path}`);
  }

  /** The app may write an `.htaccess` as it runs, so each is read again when it changes. */
  #directivesIn(folder: string): Directive[] {
    const path = join(this.#documentRoot, folder, '.htaccess');
    const modified = statSync(path, { throwIfNoEntry: false })?.mtimeMs;
    if (modified === undefined) return [];
    if (this.#parsed.get(path)?.modified !== modified) {
      this.#parsed.set(path, { modified, directives: parseHtaccess(readFileSync(path, 'utf8')) });
    }
    return this.#parsed.get(path)!.directives;
  }
}
