// What can be learned of an app by reading it. None of its PHP is run.
import { realpathSync, statSync } from 'node:fs';
import { posix } from 'node:path';
import type { Layout } from '../../runtime/codeigniter/framework.js';
import { Refusal } from '../../runtime/server/refusal.js';
import { OPTIONAL_EXTENSIONS, type OptionalExtension } from '../../runtime/php/request/optional-extensions.js';
import { finding, type Finding } from '../report/finding.js';
import { readComposer, type Composer } from './composer.js';
import { findLayout } from './layout.js';
import { Tree } from './tree.js';
import { ASSUMED, FRAMEWORK_PACKAGES, findPhp, findRelease, type Detected } from './versions.js';

export interface App {
  tree: Tree;
  layout: Layout;
  line: 'classic' | 'ci4';
  writable?: string;
  composer: Composer;
  /** The optional extensions that were asked for, or that composer.json requires. */
  extensions: OptionalExtension[];
  release: Detected;
  php: Detected;
  /** What discovery has found so far. Later steps add to it. */
  findings: Finding[];
}

export interface DiscoverOptions {
  ci?: string;
  php?: string;
  index?: string;
  extensions?: readonly OptionalExtension[];
}

/** The framework's own requirements, which the runtime replaces. */
const SUPPLIED_PACKAGES = new Set([...FRAMEWORK_PACKAGES, 'kint-php/kint', 'laminas/laminas-escaper', 'psr/log']);

const OPTIONAL_DRIVER = /^\s*\w+[._](?:handler|backupHandler|(?:session)?driver)\s*=.*?(apcu|memcached|wincache)/i;

/** A 4.x app's `.env` may choose a store that needs an optional extension. */
function driversInEnvironment(path: string, text: string, extensions: readonly string[]): Finding[] {
  return text.split('\n').flatMap((line, at) => {
    const extension = OPTIONAL_DRIVER.exec(line)?.[1].toLowerCase();
    return extension && !extensions.includes(extension) ? [finding('optional-extension', path, at + 1, extension)] : [];
  });
}

export function discover(folder: string, options: DiscoverOptions = {}): App {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Refusal(`${folder} is not a folder. Give the root of a CodeIgniter app, or a .php file.`);
  }
  const tree = new Tree(realpathSync(folder));
  const found = findLayout(tree, options.index);
  const { layout, line, writable, otherApps } = found;
  const composer = readComposer(tree, layout);
  const release = findRelease(tree, found, composer, options.ci);
  const php = findPhp(tree, release.version, composer, options.php);

  const findings = [
    ...otherApps.map((front) => finding('other-application', front, 0, front)),
    ...tree.deadLinks.map((path) => finding('dead-link', path, 0)),
  ];
  const environment = posix.join(layout.application, '../.env');
  if (tree.files.has(environment) && tree.bytes(environment).includes(0))
    findings.push(finding('utf-16', environment, 0));
  if (release.from === ASSUMED) findings.push(finding('release-assumed', layout.index, 0, release.version));
  if (release.stated)
    findings.push(finding('release-unknown', release.from, 0, `${release.stated} runs as ${release.version}`));
  if (php.from === ASSUMED) findings.push(finding('php-assumed', layout.index, 0, php.version));
  const needed = Object.keys(composer.requires).filter((name) => name.includes('/') && !SUPPLIED_PACKAGES.has(name));
  if (needed.length && !layout.vendor) findings.push(finding('vendor-missing', composer.file, 0, needed.join(', ')));
  if (!tree.folders.has(layout.system)) findings.push(finding('system-missing', layout.index, 0, layout.system));
  const extensions = OPTIONAL_EXTENSIONS.filter(
    (name) => options.extensions?.includes(name) || Object.hasOwn(composer.requires, `ext-${name}`),
  );
  findings.push(...driversInEnvironment(environment, tree.text(environment), extensions));
  return { tree, layout, line, writable, composer, extensions, release, php, findings };
}
