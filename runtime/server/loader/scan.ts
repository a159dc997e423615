// Which `.ts` files of a project are modules of the app. Only code folders are searched, so an upload never is one.
import { existsSync, readdirSync } from 'node:fs';
import { join, posix, relative, sep } from 'node:path';
import { CONFIG_FILE, type Manifest } from '../manifest.js';

/** Folders that hold what the running app writes. */
const NOT_CODE = /^(?:cache|logs?|sessions?|uploads?|te?mp|writable|storage|files|attachments)$/i;
/** Below one of these, `cache` or `files` names a group of classes or views. */
const SOURCE_FOLDER = /(?:^|\/)(?:controllers|models|views|libraries|helpers|config|modules$)(?:\/|$)/i;
const PROJECT_FILE =
  /^(?:\.reignite|\.conversion|node_modules)(?:\/|$)|^(?:[^/]*\.ts|package\.json|reignite\.manifest\.json)$/;
const NOT_MODULE = /\.(?:d|test|spec)\.ts$/;

/** `x.ts` → `x.php`, and `x.inc.ts` → `x.inc`. */
export function phpPathOf(module: string): string {
  return module.replace(/(?:(\.(?:inc|phtml))|)\.ts$/, (_: string, extension?: string) => extension ?? '.php');
}

function isDataFolder(path: string): boolean {
  const name = posix.basename(path);
  return /^\.|^node_modules$/.test(name) || (NOT_CODE.test(name) && !SOURCE_FOLDER.test(posix.dirname(path)));
}

function* modulesBelow(root: string, folder: string): Generator<string> {
  for (const entry of readdirSync(join(root, folder), { withFileTypes: true })) {
    const path = posix.join(folder, entry.name);
    if (entry.isFile() && path.endsWith('.ts') && !NOT_MODULE.test(path)) yield path;
    if (entry.isDirectory() && !isDataFolder(path)) yield* modulesBelow(root, path);
  }
}

/** Module path → PHP path: the converted modules that are still there, and those written since. */
export function findModules(root: string, manifest: Manifest, codeFolders: readonly string[]): Map<string, string> {
  const modules = new Map(Object.entries(manifest.modules).filter(([path]) => existsSync(join(root, path))));
  const others = new Set([...manifest.assets, manifest.server, CONFIG_FILE]);
  for (const folder of codeFolders.filter((path) => existsSync(join(root, path)))) {
    for (const path of [...modulesBelow(root, folder)].sort()) {
      if (!modules.has(path) && !others.has(path)) modules.set(path, phpPathOf(path));
    }
  }
  return modules;
}

/**
 * Tells the paths whose files would be run at the next start. An app's own checks on file names know of `.php` and
 * not of these, so it may not write them.
 */
export function codePaths(
  root: string,
  modules: Iterable<string>,
  codeFolders: readonly string[],
): (path: string) => boolean {
  const known = new Set([...modules].map((path) => path.toLowerCase()));
  const searched = new Set(codeFolders.map((folder) => posix.normalize(folder).toLowerCase()));
  const isSearched = (folder: string): boolean =>
    searched.has(folder) || (folder !== '.' && !isDataFolder(folder) && isSearched(posix.dirname(folder)));
  return (absolute: string): boolean => {
    const path = relative(root, absolute).replaceAll(sep, '/').toLowerCase();
    if (PROJECT_FILE.test(path) || known.has(path)) return true;
    return path.endsWith('.ts') && !path.startsWith('../') && isSearched(posix.dirname(path));
  };
}
