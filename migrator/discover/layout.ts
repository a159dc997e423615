// Finds the front controller, and from it the application and system folders.
import { posix } from 'node:path';
import type { Layout } from '../../runtime/codeigniter/framework.js';
import { Refusal } from '../../runtime/server/refusal.js';
import { insideApp, pathValues } from './path-values.js';
import type { Tree } from './tree.js';

export interface FoundLayout {
  layout: Layout;
  line: 'classic' | 'ci4';
  /** CodeIgniter 4's writable folder. */
  writable?: string;
  /** Front controllers of other applications in the same tree. */
  otherApps: string[];
}

const MAX_DEPTH = 4;
const CLASSIC_FRONT = /define\s*\(\s*['"]BASEPATH['"][^]*(?:require|include)(?:_once)?\b[^;]*CodeIgniter/;
const CI4_FRONT = /define\s*\(\s*['"]FCPATH['"][^]*Paths/;
const NOT_OURS = /(?:^|\/)(?:vendor|tests?|user_guide\w*|node_modules)\//;

function depthOf(path: string): number {
  return path.split('/').length;
}

function frontControllers(tree: Tree): string[] {
  const rank = (path: string): number =>
    (posix.basename(path) === 'index.php' ? 0 : 100) +
    (/(?:^|\/)(?:install\w*|setup|admin)\//.test(path) ? 10 : 0) +
    depthOf(path);
  return [...tree.files.keys()]
    .filter((path) => path.endsWith('.php') && !NOT_OURS.test(path) && tree.files.get(path)! < 100_000)
    .filter((path) => depthOf(path) <= (path.endsWith('index.php') ? MAX_DEPTH : 2) && path !== 'preload.php')
    .filter((path) => [CLASSIC_FRONT, CI4_FRONT].some((pattern) => pattern.test(tree.text(path))))
    .sort((a, b) => rank(a) - rank(b));
}

function inside(values: readonly string[] = [], from: string): string[] {
  return values.flatMap((value) => (value === '' ? [] : (insideApp(value, from) ?? [])));
}

/** The topmost folder that holds `marker`: for paths that are absolute on the old server, or cannot be worked out. */
function folderWith(tree: Tree, marker: RegExp): string | undefined {
  const found = [...tree.files.keys()]
    .filter((path) => marker.test(`/${path}`))
    .sort((a, b) => depthOf(a) - depthOf(b));
  return found.length ? `/${found[0]}`.replace(marker, '').slice(1) || '.' : undefined;
}

function vendorFolder(tree: Tree, near: readonly string[]): string | undefined {
  const configured = tree.json<{ config: Record<string, string> }>('composer.json').config?.['vendor-dir'];
  const candidates = [
    ...inside(configured ? [configured] : [], '.'),
    ...near.map((folder) => posix.join(folder, 'vendor')),
  ];
  return candidates.find((folder) => tree.files.has(`${folder}/composer/autoload_real.php`));
}

function classicLayout(tree: Tree, index: string): Layout | undefined {
  const home = posix.dirname(index);
  const values = pathValues(index, tree.text(index));
  const all = (...names: string[]): string[] => names.flatMap((name) => values.get(name) ?? []);
  const systems = inside(all('$system_path', '$system_folder', 'BASEPATH'), home);
  const system =
    systems.find((folder) => tree.folders.has(folder)) ??
    systems[0] ??
    folderWith(tree, /\/(?:core|codeigniter)\/CodeIgniter\.php$/) ??
    posix.join(home, 'system');
  const named = [...all('$application_folder', 'APPPATH'), 'application'];
  const application =
    [...inside(named, home), ...inside(named, system)].find((folder) => tree.folders.has(`${folder}/config`)) ??
    folderWith(tree, /\/config\/routes\.php$/);
  if (!application) return undefined;
  return { index, application, system, vendor: vendorFolder(tree, ['.', home, application, `${application}/..`]) };
}

function ci4Layout(tree: Tree, front: string | undefined): Omit<FoundLayout, 'otherApps'> | undefined {
  const named = front ? inside([...pathValues(front, tree.text(front)).values()].flat(), posix.dirname(front)) : [];
  const guess = tree.folders.has('app/Config') ? 'app' : folderWith(tree, /(?<!\/vendor\/.*)\/Config\/Paths\.php$/);
  const file =
    named.find((path) => path.endsWith('/Paths.php') && tree.files.has(path)) ?? (guess && `${guess}/Config/Paths.php`);
  if (!file) return undefined;
  const base = posix.join(file, '../../..');
  const index = front ?? posix.join(base, 'public/index.php');
  const values = pathValues(file, tree.text(file));
  const folder = (name: string): string | undefined => inside(values.get(`$${name}Directory`), posix.dirname(index))[0];
  const system = folder('system') ?? folderWith(tree, /\/Config\/BaseService\.php$/) ?? posix.join(base, 'system');
  const application = folder('app') ?? posix.join(file, '../..');
  const layout = { index, application, system, vendor: vendorFolder(tree, [base, '.']) };
  return { layout, line: 'ci4', writable: folder('writable') ?? posix.join(base, 'writable') };
}

function layoutFrom(tree: Tree, front: string | undefined): Omit<FoundLayout, 'otherApps'> | undefined {
  if (!front || (CI4_FRONT.test(tree.text(front)) && !CLASSIC_FRONT.test(tree.text(front))))
    return ci4Layout(tree, front);
  const layout = classicLayout(tree, front);
  return layout && { layout, line: 'classic' };
}

export function findLayout(tree: Tree, chosen?: string): FoundLayout {
  if (chosen && !tree.files.has(posix.normalize(chosen))) {
    throw new Refusal(`${tree.root} has no ${chosen}. Give --index a path relative to the app's root.`);
  }
  const fronts = frontControllers(tree);
  // An index.php may leave the work to a file that it includes.
  const plain = tree.folders.has('app/Config')
    ? undefined
    : ['index.php', 'public/index.php'].find((path) => tree.files.has(path));
  const found = layoutFrom(tree, chosen ? posix.normalize(chosen) : (fronts[0] ?? plain));
  if (found) {
    const isOther = (front: string): boolean =>
      layoutFrom(tree, front)?.layout.application !== found.layout.application;
    return { ...found, otherApps: fronts.filter((front) => front !== found.layout.index && isOther(front)) };
  }
  const application = folderWith(tree, /\/config\/routes\.php$/);
  throw new Refusal(
    application
      ? `${tree.root} has an application folder but no index.php. Give the folder that holds both, or restore index.php.`
      : `${tree.root} is not a CodeIgniter app: it has no front controller with an application folder. Give the repository's root.`,
  );
}
