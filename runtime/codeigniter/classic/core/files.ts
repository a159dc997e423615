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
  runFile,
  str,
  type MaybePromise,
  type Mixed,
  type Scope,
  type Steps,
} from '../../../php/core.js';
import { flags } from '../../versions.js';

/** Paths are made from request text too, so the memory of them has a ceiling. */
const REMEMBERED_PATHS = 20_000;

const lookups = perProgram(() => new Map<string, string | null>());
const byLowerCase = perProgram(({ modules }) => new Map([...modules.keys()].map((path) => [path.toLowerCase(), path])));
const moduleFolders = perProgram(({ modules }) => {
  const folders = new Set<string>();
  for (const path of modules.keys()) {
    for (let folder = dirname(path); !folders.has(folder); folder = dirname(folder)) folders.add(folder);
  }
  return folders;
});

/** `APPPATH` */
export function appFolder(): string {
  return str(findConstant('APPPATH'));
}

/** `BASEPATH` */
export function systemFolder(): string {
  return str(findConstant('BASEPATH'));
}

function lookUp(path: string): string | null {
  const absolute = absolutePath(path);
  if (current().program.modules.has(absolute)) return absolute;
  return flags().caseInsensitiveFiles ? (byLowerCase().get(absolute.toLowerCase()) ?? null) : null;
}

/** The absolute path of the module at `path`, or `null`. */
export function findFile(path: string): string | null {
  const { cwd, program } = current();
  if (cwd !== program.cwd) return lookUp(path);
  const known = lookups();
  let found = known.get(path);
  if (found === undefined) {
    if (known.size >= REMEMBERED_PATHS) known.clear();
    known.set(path, (found = lookUp(path)));
  }
  return found;
}

/** The first of `paths` that is a module. */
export function firstFile(paths: readonly string[]): string | null {
  for (const path of paths) {
    const found = findFile(path);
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

/** The files that hold the config `name`, in the order that this release reads them. */
export function configFiles(name: string, folder: string = appFolder()): string[] {
  const mode = flags().environmentConfig;
  const environment = mode === 'none' ? undefined : findConstant('ENVIRONMENT');
  const general = findFile(`${folder}config/${name}.php`);
  const specific = environment === undefined ? null : findFile(`${folder}config/${str(environment)}/${name}.php`);
  if (!specific) return general ? [general] : [];
  return general && mode === 'after' ? [general, specific] : [specific];
}

/** Runs `files` in one scope and gives the variable that they leave, such as `$config`. */
export function* readVariable(files: readonly string[], name: string, self?: object): Steps<Mixed> {
  const scope = newScope();
  for (const file of files) yield runFile(file, scope, self);
  return scope[name];
}
