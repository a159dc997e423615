// Finding and running the app's files. Whether a PHP file exists is settled by the program's modules, not by the disk.
import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import {
  absolutePath,
  current,
  findConstant,
  includedFiles,
  newScope,
  perProgram,
  perRequest,
  runFile,
  str,
  type MaybePromise,
  type Mixed,
  type Scope,
  type Steps,
  type Value,
} from '../../../php/core.js';
import { flags } from '../../versions.js';

/** Paths are made from request text too, so the memory of them has a ceiling. */
const REMEMBERED_PATHS = 5000;
const REMEMBERED_FOLDERS = 200;

/** A key that is no module's path. */
const CONFIG_FILES = 'config files';

const memories = perProgram(() => new Map<string, Map<string, Mixed>>());
const spellings = perProgram(() => new Map<string, string>());
const moduleFolders = perProgram(({ modules }) => {
  const folders = new Set<string>();
  for (const path of modules.keys()) {
    for (let folder = dirname(path); !folders.has(folder); folder = dirname(folder)) folders.add(folder);
  }
  return folders;
});

/** index.php builds its paths anew on each request. The same text as last time is quicker to look up. */
function folderConstant(name: string): () => string {
  return perRequest(() => {
    const [known, path] = [spellings(), str(findConstant(name))];
    if (known.get(name) !== path) known.set(name, path);
    return known.get(name)!;
  });
}

/** `APPPATH` */
export const appFolder: () => string = folderConstant('APPPATH');

/** `BASEPATH` */
export const systemFolder: () => string = folderConstant('BASEPATH');

/** Works out a fact about the modules in `folder` once. */
export function remembered<T extends {} | null>(folder: string, key: string, compute: () => T): T {
  const { cwd, program } = current();
  if (cwd !== program.cwd) return compute();
  const folders = memories();
  let facts = folders.get(folder);
  if (!facts) {
    if (folders.size >= REMEMBERED_FOLDERS) folders.clear();
    folders.set(folder, (facts = new Map()));
  }
  let fact = facts.get(key);
  if (fact === undefined) {
    if (facts.size >= REMEMBERED_PATHS) facts.clear();
    facts.set(key, (fact = compute()));
  }
  return fact;
}

function lookUp(path: string): string | null {
  const absolute = absolutePath(path);
  return current().program.modules.has(absolute) ? absolute : null;
}

/** The absolute path of the module at `path`, or `null`. */
export function findFile(path: string): string | null {
  return findIn('', path);
}

/** `findFile` of a path inside a folder that requests look in again and again. */
export function findIn(folder: string, path: string): string | null {
  return remembered(folder, path, () => lookUp(folder + path));
}

/** `findIn` of the first of `folders` that has the module. */
export function firstIn(folders: readonly Value[], path: string): string | null {
  for (const folder of folders) {
    const found = findIn(str(folder), path);
    if (found) return found;
  }
  return null;
}

export function diskEntry(path: string): ReturnType<typeof statSync> {
  try {
    return statSync(absolutePath(path), { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** `findFile`, or a file on the disk, such as a plain-text template. */
export function findTemplate(path: string): string | null {
  return findFile(path) ?? (diskEntry(path)?.isFile() ? absolutePath(path) : null);
}

export function isFolder(path: string): boolean {
  return moduleFolders().has(absolutePath(path)) || (diskEntry(path)?.isDirectory() ?? false);
}

/** `include_once` of a path that `findFile` gave. */
export function runOnce(file: string | null, scope?: Scope, self?: object): MaybePromise<Mixed> {
  return file && !includedFiles().has(file) ? runFile(file, scope, self) : true;
}

function findConfigFiles(name: string, folder: string, environment: Mixed): string[] {
  const mode = flags().environmentConfig;
  const general = lookUp(`${folder}config/${name}.php`);
  const specific =
    mode === 'none' || environment === undefined ? null : lookUp(`${folder}config/${str(environment)}/${name}.php`);
  if (!specific) return general ? [general] : [];
  return general && mode === 'after' ? [general, specific] : [specific];
}

/** The files that hold the config `name`, in the order that this release reads them. */
export function configFiles(name: string, folder: string = appFolder()): readonly string[] {
  const environment = findConstant('ENVIRONMENT');
  const byName = remembered(folder, CONFIG_FILES, () => new Map<string, { environment: Mixed; files: string[] }>());
  let known = byName.get(name);
  if (!known || known.environment !== environment) {
    if (byName.size >= REMEMBERED_PATHS) byName.clear();
    byName.set(name, (known = { environment, files: findConfigFiles(name, folder, environment) }));
  }
  return known.files;
}

/** Runs `files` in one scope and gives the variable that they leave, such as `$config`. */
export function* readVariable(files: readonly string[], name: string, self?: object): Steps<Mixed> {
  const scope = newScope();
  for (const file of files) yield runFile(file, scope, self);
  return scope[name];
}
