// The app's PHP files are modules, which never change while it runs, so looking for one needs no system call.
import { readdirSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import {
  after,
  current,
  includedFiles,
  isClass,
  isIncludable,
  modulePath,
  perProgram,
  runFile,
  startBuffer,
  takeBuffer,
  userConstants,
  type MaybePromise,
  type Mixed,
} from '../../../php/core.js';
import { memoized } from '../../../memo.js';

/** An absolute path without dot segments or a trailing slash. */
export const normalPath: (path: string) => string = memoized((path) => resolve(path));

/** The normal path of a file that exists. */
export function existingFile(path: string): string | undefined {
  const { program, cwd } = current();
  if (program.modules.has(path)) return path;
  const normal = normalPath(path[0] === '/' ? path : `${cwd}/${path}`);
  if (program.ignoresCase && path.endsWith('.php')) return modulePath(normal);
  if (path.endsWith('.php')) return program.modules.has(normal) ? normal : undefined;
  return isIncludable(normal) ? normal : undefined;
}

const moduleFolders = perProgram((program) => {
  const folders = new Set<string>();
  for (const path of program.modules.keys()) {
    for (let folder = dirname(path); !folders.has(folder); folder = dirname(folder)) folders.add(folder);
  }
  return folders;
});

/** Whether a folder holds PHP files, at any depth. */
export function holdsModules(folder: string): boolean {
  return moduleFolders().has(normalPath(folder));
}

const modulesBelow = perProgram(({ modules }) =>
  memoized((folder) => [...modules.keys()].filter((file) => file.startsWith(`${folder}/`))),
);

function addDiskFiles(folder: string, found: Set<string>): void {
  const { modules } = current().program;
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = `${folder}/${entry.name}`;
    if (entry.name[0] === '.' || (path.endsWith('.ts') && modules.has(`${path.slice(0, -3)}.php`))) continue;
    const kind = entry.isSymbolicLink() ? statSync(path, { throwIfNoEntry: false }) : entry;
    if (kind?.isFile()) found.add(path);
    else if (entry.isDirectory()) addDiskFiles(path, found);
  }
}

/** Every file below a folder, as PHP would have seen them. */
export function filesBelow(path: string): string[] {
  const folder = normalPath(path);
  const found = new Set(holdsModules(folder) ? modulesBelow()(folder) : []);
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory()) addDiskFiles(folder, found);
  return [...found].sort();
}

export function includeOnce(path: string): MaybePromise<Mixed> {
  return includedFiles().has(path) ? true : runFile(path);
}

/** A constant that the app or the boot has defined, such as `APPPATH`; `undefined` before then. */
export function appConstant(name: string): Mixed {
  return userConstants().get(name);
}

/** What `work` prints. As in PHP, the buffer stays open if it throws. */
export function captured(work: () => unknown): MaybePromise<string> {
  startBuffer();
  return after(work(), takeBuffer);
}

const inside = memoized((base) => memoized((relative) => base + relative));

/** A path below the folder that a constant names. It is one string for all requests, which makes it quick to look up. */
export function below(constant: string, relative: string): string {
  return inside(appConstant(constant))(relative);
}

/** Whether a file holds a class and nothing else, so that including it has no effect worth repeating. */
export function declaresOnly(path: string): boolean {
  return Object.values(current().program.load(path) ?? {}).every(
    (value) => typeof value !== 'function' || isClass(value),
  );
}
