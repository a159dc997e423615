// An app that ran on Windows or macOS may name its files in another letter case than they have.
import { posix } from 'node:path';
import type { Flags } from '../../runtime/codeigniter/versions.js';
import { finding, type Finding } from '../report/finding.js';
import type { App } from './app.js';
import { lineAt, withoutComments } from './source-text.js';

const CLASSIC_LOAD = /->load->(view|model|library|helper)\(\s*['"]([\w/-]+)(?:\.php)?['"]\s*[,)]/g;
const CI4_LOAD = /(?:(?<![>\w])(view)|\$this->(?:extend|include))\(\s*['"]([\w/-]+)['"]\s*[,)]|^use App\\([\w\\]+);/gm;

function capitalized(path: string): string {
  return path.replace(/[^/]+$/, (name) => name[0].toUpperCase() + name.slice(1));
}

/** The paths in the application folder, without `.php`, at which the framework looks for what `match` names. */
function spellings({ line, release }: App, [, kind, name, cls]: RegExpMatchArray): string[] {
  if (line === 'ci4') return [cls ? cls.replaceAll('\\', '/') : `Views/${name}`];
  const lower = name.replace(/[^/]+$/, (file) => file.toLowerCase());
  if (kind === 'view') return [`views/${name}`];
  if (kind === 'helper') return [`helpers/${lower.replace(/_helper$/, '')}_helper`];
  const isOld = release.version < '3';
  if (kind === 'model') return [`models/${isOld ? lower : capitalized(name)}`];
  return [capitalized(name), ...(isOld ? [lower] : [])].map((path) => `libraries/${path}`);
}

/** The first place where the app loads a file that exists only in another case. */
function caseMismatch(app: App, sources: ReadonlyMap<string, string>): Finding | undefined {
  const { tree, layout, line } = app;
  const byLowerCase = new Map([...tree.files.keys()].map((path) => [path.toLowerCase(), path]));
  for (const [file, source] of sources) {
    const code = withoutComments(source);
    for (const match of code.matchAll(line === 'ci4' ? CI4_LOAD : CLASSIC_LOAD)) {
      const paths = spellings(app, match).map((path) => posix.join(layout.application, `${path}.php`));
      const actual = !paths.some((path) => tree.files.has(path)) && byLowerCase.get(paths[0].toLowerCase());
      if (actual) return finding('letter-case', file, lineAt(code, match.index), actual);
    }
  }
  return undefined;
}

/**
 * On Linux, 3.x finds only controllers and models whose file names start with a capital. An app in which most do not
 * can only have run on a disk that ignores case. A few may be dead code, so they are reported and not decided.
 * `sources` is the app's own PHP, by path.
 */
export function letterCaseFlags(app: App, sources: ReadonlyMap<string, string>): Partial<Flags> {
  const { tree, layout, release, findings } = app;
  const folders = ['controllers', 'models'].map((name) => `${layout.application}/${name}/`);
  const classes = [...tree.files.keys()].filter(
    (path) => path.endsWith('.php') && folders.some((folder) => path.startsWith(folder)),
  );
  const lower = release.version.startsWith('3') ? classes.filter((path) => /\/[a-z][^/]*$/.test(path)) : [];
  if (lower.length * 2 > classes.length) return { caseInsensitiveFiles: true };
  const mismatch = caseMismatch(app, sources);
  findings.push(...(mismatch ? [mismatch] : lower.map((path) => finding('lower-case-file', path, 0))));
  return mismatch ? { caseInsensitiveFiles: true } : {};
}
