// Which CodeIgniter release and PHP version an app runs on.
import { RELEASES, compareVersions, resolveRelease } from '../../runtime/codeigniter/versions.js';
import { PHP_LINES, resolvePhp } from '../../runtime/server/php-version.js';
import { Refusal } from '../../runtime/server/refusal.js';
import type { Composer } from './composer.js';
import type { FoundLayout } from './layout.js';
import type { Tree } from './tree.js';

export interface Detected {
  version: string;
  /** Where it came from: an option, a file, or `assumed`. */
  from: string;
  /** What the app says, if that is not a known release. */
  stated?: string;
}

export const ASSUMED = 'assumed';
const VERSION_FILES = ['CodeIgniter.php', 'core/CodeIgniter.php', 'codeigniter/CodeIgniter.php'];
export const FRAMEWORK_PACKAGES = ['codeigniter4/framework', 'codeigniter4/codeigniter4', 'codeigniter/framework'];

/** A config file that a 4.x release was the first to have, newest first. */
const CI4_MARKERS = {
  Hostnames: '4.7',
  Optimize: '4.5',
  Routing: '4.4',
  Session: '4.3',
  Publisher: '4.2',
  Cookie: '4.1',
};

/** The version constant in the app's copy of the framework. */
export function systemVersion(tree: Tree, system: string): Detected | undefined {
  for (const from of VERSION_FILES.map((file) => `${system}/${file}`)) {
    const version = /\b(?:CI_VERSION|APPVER)['"]?\s*[,=]\s*['"](\d[\w.-]*)['"]/.exec(tree.text(from))?.[1];
    if (version) return { version, from };
  }
  return undefined;
}

function composerVersion({ versions, requires, file }: Composer): Detected | undefined {
  const locked = FRAMEWORK_PACKAGES.map((name) => versions.get(name)).find((version) => /^\d/.test(version ?? ''));
  if (locked) return { version: locked, from: 'composer.lock' };
  const exact = FRAMEWORK_PACKAGES.map((name) => /^v?(\d\.\d+(?:\.\d+|(?=\.\*)))/.exec(requires[name] ?? '')?.[1]).find(
    Boolean,
  );
  return exact ? { version: exact, from: file } : undefined;
}

function guessedVersion(tree: Tree, { layout, line }: FoundLayout): string {
  const has = (path: string): boolean => tree.files.has(`${layout.application}/${path}`);
  if (line === 'ci4') {
    const marked = Object.entries(CI4_MARKERS).find(([name]) => has(`Config/${name}.php`))?.[1];
    return marked ?? (has('Config/App.php') ? '4.0' : '4');
  }
  const index = tree.text(layout.index);
  if (index.includes('codeigniter/CodeIgniter')) return '1';
  return !index.includes('VIEWPATH') && /['"]EXT['"]/.test(index) ? '2' : '3';
}

export function findRelease(tree: Tree, found: FoundLayout, composer: Composer, option?: string): Detected {
  const own = systemVersion(tree, found.layout.system) ?? composerVersion(composer);
  // `--ci 3` on a 3.1.9 app means 3.1.9, not the newest 3.x.
  const chosen = option && !own?.version.startsWith(`${option}.`) ? { version: option, from: '--ci' } : own;
  const { version, from } = chosen ?? { version: guessedVersion(tree, found), from: ASSUMED };
  let detected: Detected;
  try {
    detected = { version: resolveRelease(version), from };
  } catch (error) {
    const nearest = from === '--ci' ? undefined : RELEASES.findLast((release) => release[0] === version[0]);
    if (!nearest) throw new Refusal((error as Error).message);
    detected = { version: nearest, from, stated: version };
  }
  if (detected.version.startsWith('4') === (found.line === 'ci4')) return detected;
  const shape = found.line === 'ci4' ? 'a 4.x app' : 'a 1.x to 3.x app';
  throw new Refusal(
    `${tree.root} is laid out as ${shape}, not as CodeIgniter ${version}. Correct --ci, or leave it out.`,
  );
}

function usualPhp(release: string): string {
  if (compareVersions(release, '3') < 0) return '5.6';
  return compareVersions(release, '4.2') < 0 ? '7.4' : compareVersions(release, '4.3') < 0 ? '8.1' : '8.2';
}

/** Composer writes a check that stops the app on a PHP older than its packages need. This is the strictest one. */
function platformCheck(tree: Tree, usual: string): [line: string | undefined, from: string] {
  const checks = [...tree.files.keys()]
    .filter((path) => path.endsWith('/composer/platform_check.php'))
    .map((path): [string, string] => [
      /PHP_VERSION_ID >= (\d)0(\d)/.exec(tree.text(path))?.slice(1).join('.') ?? '0',
      path,
    ]);
  const [strictest] = checks.sort(([a], [b]) => compareVersions(b, a));
  return strictest && compareVersions(strictest[0], usual) > 0 ? strictest : [undefined, ''];
}

export function findPhp(tree: Tree, release: string, composer: Composer, option?: string): Detected {
  if (option) return { version: resolvePhp(option), from: '--php' };
  const usual = usualPhp(release);
  const lowest = /\d\.\d/.exec(composer.requires.php ?? '')?.[0];
  const clues: [line: string | undefined, from: string][] = [
    [/^\d\.\d/.exec(tree.text('.php-version'))?.[0], '.php-version'],
    [/^FROM\s+php:(\d\.\d)/im.exec(tree.text('Dockerfile'))?.[1], 'Dockerfile'],
    [composer.platform?.slice(0, 3), composer.file],
    [lowest && compareVersions(lowest, usual) > 0 ? lowest : undefined, composer.file],
    platformCheck(tree, usual),
  ];
  const [line, from] = clues.find(([clue]) => PHP_LINES.includes(clue ?? '')) ?? [usual, ASSUMED];
  return { version: resolvePhp(line!), from };
}
