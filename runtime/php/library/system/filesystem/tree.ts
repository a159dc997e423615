// The disk as the PHP app knew it: a converted module stands under its `.php` name, and what conversion added is hidden.
import { existsSync, lstatSync, mkdirSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { absolutePath, current, fromBytes, perProgram, toBytes } from '../../../core.js';
import { systemError } from './failures.js';
import { statusFrom, toStatus, type Status } from './stat-array.js';

export const FILE_TYPE_BITS: number = 0o170000;
export const REGULAR_FILE: number = 0o100000;
export const DIRECTORY: number = 0o040000;

/** Each folder that leads to a module, with the names in it that do. */
const moduleFolders = perProgram(({ modules }) => {
  const folders = new Map<string, Set<string>>();
  for (let path of modules.keys()) {
    for (let known = false; !known && path !== dirname(path); path = dirname(path)) {
      known = folders.has(dirname(path));
      folders.set(dirname(path), (folders.get(dirname(path)) ?? new Set<string>()).add(basename(path)));
    }
  }
  return folders;
});

export function isModule(path: string): boolean {
  return current().program.modules.has(path);
}

/** Whether this is a module or a folder that leads to one. Neither need be on the disk. */
export function isVirtual(path: string): boolean {
  return isModule(path) || moduleFolders().has(path);
}

function isHidden(path: string): boolean {
  if (path.endsWith('.ts')) return isModule(`${path.slice(0, -3)}.php`) || isModule(path.slice(0, -3));
  return path.includes('/.reignite') && `${path}/`.startsWith(`${current().program.root}/.reignite/`);
}

/** The absolute form of a path that the app gave, or `undefined` if no file could be there. */
export function findPath(given: string): string | undefined {
  if (!given || given.includes('\0')) return undefined;
  const path = absolutePath(given.startsWith('file://') ? given.slice(7) : given);
  return isHidden(path) ? undefined : path;
}

/** `findPath`, failing as a system call would. */
export function requirePath(given: string): string {
  const path = findPath(given);
  if (!path) throw systemError('ENOENT');
  return path;
}

/** A path for Node's file functions. A name that is not UTF-8 goes as its bytes. */
export function native(path: string): string | Buffer {
  return path.isWellFormed() ? path : toBytes(path);
}

/** A path that is about to be written, moved or removed. */
export function pathToChange(given: string): string | Buffer {
  const path = requirePath(given);
  if (current().program.isCode(path)) throw systemError('EACCES');
  if (isModule(path)) {
    current().exchange.log(
      `reignite: the app changed ${path}, but its converted module still runs. Edit the TypeScript.`,
    );
  }
  if (moduleFolders().has(dirname(path)) && !existsSync(dirname(path))) mkdirSync(dirname(path), { recursive: true });
  return native(path);
}

function diskStatus(path: string, ofLink: boolean): Status | undefined {
  try {
    const stats = (ofLink ? lstatSync : statSync)(native(path), { throwIfNoEntry: false });
    return stats && toStatus(stats);
  } catch {
    return undefined;
  }
}

/** The status of a local path, or `undefined` if nothing is there. */
export function localStatus(given: string, ofLink: boolean = false): Status | undefined {
  const path = findPath(given);
  if (!path) return undefined;
  let status = diskStatus(path, ofLink);
  if (!status && isModule(path)) status = diskStatus(path.replace(/(?:\.php)?$/, '.ts'), false);
  if (!status && isVirtual(path)) {
    const like = diskStatus(current().program.root, false) ?? statusFrom(() => 0);
    status = isModule(path) ? { ...like, mode: REGULAR_FILE | 0o644, size: 0 } : { ...like, mode: DIRECTORY | 0o755 };
  }
  return given.endsWith('/') && status && (status.mode & FILE_TYPE_BITS) === REGULAR_FILE ? undefined : status;
}

/** The names in a local folder, in order, without `.` and `..`. */
export function localNames(given: string): string[] {
  const path = requirePath(given);
  if (isModule(path)) throw systemError('ENOTDIR');
  const virtual = moduleFolders().get(path);
  const onDisk = virtual && !existsSync(path) ? [] : readdirSync(native(path), 'buffer').map(fromBytes);
  return [...new Set([...onDisk.filter((name) => !isHidden(`${path}/${name}`)), ...(virtual ?? [])])].sort();
}
