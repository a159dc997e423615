import { accessSync, constants, existsSync, readlinkSync, realpathSync, statfsSync } from 'node:fs';
import { fromBytes, str, warning, type PhpArray, type Value } from '../../../core.js';
import { succeeds } from './failures.js';
import { isLocal, statusOf, typeOf } from './lookup.js';
import { statArray, type Status } from './stat-array.js';
import {
  DIRECTORY,
  FILE_TYPE_BITS,
  REGULAR_FILE,
  findPath,
  isModule,
  isVirtual,
  localStatus,
  native,
  requirePath,
} from './tree.js';

const LINK = 0o120000;
const TYPE_NAMES = new Map([
  [REGULAR_FILE, 'file'],
  [DIRECTORY, 'dir'],
  [LINK, 'link'],
  [0o010000, 'fifo'],
  [0o020000, 'char'],
  [0o060000, 'block'],
  [0o140000, 'socket'],
]);

export function file_exists(filename: Value): boolean {
  return isModule(str(filename)) || statusOf(str(filename)) !== undefined;
}

export function is_file(filename: Value): boolean {
  return isModule(str(filename)) || typeOf(str(filename)) === REGULAR_FILE;
}

export function is_dir(filename: Value): boolean {
  return typeOf(str(filename)) === DIRECTORY;
}

export function is_link(filename: Value): boolean {
  return typeOf(str(filename), true) === LINK;
}

function permits(given: string, access: number): boolean {
  const path = findPath(given);
  if (!path || (given.endsWith('/') && !is_dir(given))) return false;
  if (!isLocal(given) || (isVirtual(path) && !existsSync(path)))
    return ((statusOf(given)?.mode ?? 0) & (access * 0o111)) !== 0;
  try {
    accessSync(native(path), access);
    return true;
  } catch {
    return false;
  }
}

export function is_readable(filename: Value): boolean {
  return permits(str(filename), constants.R_OK);
}

export function is_writable(filename: Value): boolean {
  return permits(str(filename), constants.W_OK);
}

export function is_writeable(filename: Value): boolean {
  return is_writable(filename);
}

export function is_executable(filename: Value): boolean {
  return permits(str(filename), constants.X_OK);
}

function reported<T>(caller: string, filename: Value, read: (status: Status) => T, ofLink: boolean = false): T | false {
  const status = statusOf(str(filename), ofLink);
  if (!status && str(filename)) warning(`${caller}(): ${ofLink ? 'Lstat' : 'stat'} failed for ${str(filename)}`);
  return status ? read(status) : false;
}

export function stat(filename: Value): PhpArray | false {
  return reported('stat', filename, statArray);
}

export function lstat(filename: Value): PhpArray | false {
  return reported('lstat', filename, statArray, true);
}

export function filetype(filename: Value): string | false {
  return reported('filetype', filename, ({ mode }) => TYPE_NAMES.get(mode & FILE_TYPE_BITS) ?? 'unknown', true);
}

export function filesize(filename: Value): number | false {
  return reported('filesize', filename, (status) => status.size);
}

export function filemtime(filename: Value): number | false {
  return reported('filemtime', filename, (status) => status.mtime);
}

export function fileatime(filename: Value): number | false {
  return reported('fileatime', filename, (status) => status.atime);
}

export function filectime(filename: Value): number | false {
  return reported('filectime', filename, (status) => status.ctime);
}

export function fileperms(filename: Value): number | false {
  return reported('fileperms', filename, (status) => status.mode);
}

export function fileowner(filename: Value): number | false {
  return reported('fileowner', filename, (status) => status.uid);
}

export function filegroup(filename: Value): number | false {
  return reported('filegroup', filename, (status) => status.gid);
}

export function fileinode(filename: Value): number | false {
  return reported('fileinode', filename, (status) => status.ino);
}

/** Nothing is cached, so there is nothing to clear. */
export function clearstatcache(): void {}

export function realpath(path: Value): string | false {
  const given = str(path) || '.';
  const absolute = findPath(given);
  if (!absolute || given.includes('://') || !localStatus(given)) return false;
  // A module is known by this very path, whatever links lead to the project.
  if (isVirtual(absolute)) return absolute;
  return fromBytes(realpathSync.native(native(absolute), 'buffer'));
}

export function readlink(path: Value): string | false {
  let target = '';
  return succeeds('readlink()', () => (target = readlinkSync(native(requirePath(str(path)))))) && target;
}

function diskSpace(caller: string, directory: Value, field: 'bavail' | 'blocks'): number | false {
  let space = 0;
  const measure = (): void => {
    const disk = statfsSync(native(requirePath(str(directory))));
    space = disk[field] * disk.bsize;
  };
  return succeeds(`${caller}()`, measure) && space;
}

export function disk_free_space(directory: Value): number | false {
  return diskSpace('disk_free_space', directory, 'bavail');
}

export function diskfreespace(directory: Value): number | false {
  return disk_free_space(directory);
}

export function disk_total_space(directory: Value): number | false {
  return diskSpace('disk_total_space', directory, 'blocks');
}
