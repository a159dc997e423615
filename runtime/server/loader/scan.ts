// Which `.ts` files of a project are modules of the app. Only code folders are searched, so an upload never is one.
import { existsSync, readdirSync } from 'node:fs';
import { join, posix } from 'node:path';
import { CONFIG_FILE, type Manifest } from '../manifest.js';

/** Folders that hold packages, or what the running app writes. */
const NOT_CODE = /^(?:\..*|node_modules|cache|logs?|sessions?|uploads?|te?mp|writable|storage|files|attachments)$/i;
/** Below one of these, `cache` or `files` names a group of classes or views. */
const SOURCE_FOLDER = /(?:^|\/)(?:controllers|models|views|libraries|helpers|config|modules$)(?:\/|$)/i;
const NOT_MODULE = /\.(?:d|test|spec)\.ts$/;

/** `x.ts` → `x.php`, and `x.inc.ts` → `x.inc`. */
export function phpPathOf(module: string): string {
  return module.replace(/(?:(\.(?:inc|phtml))|)\.ts$/, (_: string, extension?: string) => extension ?? '.php');
}

function* modulesBelow(root: string, folder: string): Generator<string> {
  for (const entry of readdirSync(join(root, folder), { withFileTypes: true })) {
    const path = posix.join(folder, entry.name);
    if (entry.isFile() && path.endsWith('.ts') && !NOT_MODULE.test(path)) yield path;
    const isData = NOT_CODE.test(entry.name) && (!SOURCE_FOLDER.test(folder) || /^\.|^node_modules$/.test(entry.name));
    if (entry.isDirectory() && !isData) yield* modulesBelow(root, path);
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
