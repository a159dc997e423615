// Making, moving and removing files.
import { randomInt } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename } from 'node:path';
import { bool, current, notice, perRequest, str, toInt, warning, type Mixed, type Value } from '../../../core.js';
import { setting } from '../core/settings.js';
import { openStream, readAll, writeAll } from '../streams/open.js';
import { UserWrapper } from '../streams/user-wrapper.js';
import { succeeds, systemError } from './failures.js';
import { statusOf } from './lookup.js';
import { is_dir, is_writable, realpath } from './status.js';
import { findPath, isVirtual, localStatus, native, pathToChange, requirePath } from './tree.js';

/** Asks the wrapper that the app registered for the path, if there is one. */
function viaWrapper(method: string, path: Value, ...args: Value[]): boolean | undefined {
  const wrapper = UserWrapper.for(str(path));
  return wrapper && bool(wrapper.call(method, str(path), ...args));
}

export function unlink(filename: Value): boolean {
  return (
    viaWrapper('unlink', filename) ??
    succeeds(`unlink(${str(filename)})`, () => fs.unlinkSync(pathToChange(str(filename))))
  );
}

function move(from: string | Buffer, to: string | Buffer): void {
  try {
    fs.renameSync(from, to);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EXDEV') throw error;
    fs.copyFileSync(from, to);
    fs.unlinkSync(from);
  }
}

export function rename(from: Value, to: Value): boolean {
  const local = (): void => move(pathToChange(str(from)), pathToChange(str(to)));
  return viaWrapper('rename', from, str(to)) ?? succeeds(`rename(${str(from)},${str(to)})`, local);
}

export function copy(from: Value, to: Value, context: Value = null): boolean {
  const folder = [from, to].findIndex(is_dir);
  if (folder >= 0) {
    warning(`copy(): The ${folder ? 'second' : 'first'} argument to copy() function cannot be a directory`);
    return false;
  }
  const bytes = readAll('copy', from, context);
  return bytes !== false && findPath(str(from)) !== findPath(str(to)) && writeAll('copy', to, bytes);
}

const mask = perRequest<{ value?: number }>(() => ({}));

/**
 * The process's mask is shared by all requests. This request's own applies to the folders that it makes.
 * @limit The mask applies to mkdir() and move_uploaded_file() only.
 */
export function umask(mask_value: Value = null): number {
  const previous = mask().value ?? process.umask();
  if (mask_value != null) mask().value = toInt(mask_value) & 0o777;
  return previous;
}

export function mkdir(directory: Value, permissions: Value = 0o777, recursive: Value = false): boolean {
  const mode = toInt(permissions) & 0o7777;
  const local = (): void => {
    if (localStatus(str(directory))) throw systemError('EEXIST');
    const path = pathToChange(str(directory));
    fs.mkdirSync(path, { mode, recursive: bool(recursive) });
    if (mask().value !== undefined) fs.chmodSync(path, mode & ~umask());
  };
  return viaWrapper('mkdir', directory, mode, +bool(recursive)) ?? succeeds('mkdir()', local);
}

export function rmdir(directory: Value): boolean {
  const local = (): void => {
    if (isVirtual(requirePath(str(directory)))) throw systemError('ENOTEMPTY');
    fs.rmdirSync(pathToChange(str(directory)));
  };
  return viaWrapper('rmdir', directory, 0) ?? succeeds(`rmdir(${str(directory)})`, local);
}

export function touch(filename: Value, mtime: Value = null, atime: Value = null): boolean {
  return succeeds(`touch(): Unable to create file ${str(filename)} because`, () => {
    const path = pathToChange(str(filename));
    if (!fs.existsSync(path)) fs.writeFileSync(path, '');
    const modified = mtime == null ? Date.now() / 1000 : toInt(mtime);
    fs.utimesSync(path, atime == null ? modified : toInt(atime), modified);
  });
}

export function chmod(filename: Value, permissions: Value): boolean {
  return succeeds('chmod()', () => fs.chmodSync(native(requirePath(str(filename))), toInt(permissions) & 0o7777));
}

function changeOwner(caller: 'chown' | 'chgrp', filename: Value, owner: Value): boolean {
  return succeeds(`${caller}()`, () => {
    const accounts =
      typeof owner === 'string' ? fs.readFileSync(caller === 'chown' ? '/etc/passwd' : '/etc/group', 'utf8') : '';
    const id = accounts
      ? accounts
          .split('\n')
          .find((line) => line.startsWith(`${owner}:`))
          ?.split(':')[2]
      : owner;
    if (id === undefined)
      throw systemError('EOWNER', `Unable to find ${caller === 'chown' ? 'uid' : 'gid'} for ${owner}`);
    const [user, group] = caller === 'chown' ? [toInt(id), -1] : [-1, toInt(id)];
    fs.chownSync(native(requirePath(str(filename))), user, group);
  });
}

export function chown(filename: Value, user: Value): boolean {
  return changeOwner('chown', filename, user);
}

export function chgrp(filename: Value, group: Value): boolean {
  return changeOwner('chgrp', filename, group);
}

export function symlink(target: Value, link: Value): boolean {
  return succeeds('symlink()', () => fs.symlinkSync(native(str(target)), pathToChange(str(link))));
}

export function link(target: Value, link: Value): boolean {
  return succeeds('link()', () => fs.linkSync(native(requirePath(str(target))), pathToChange(str(link))));
}

export function sys_get_temp_dir(): string {
  return setting('sys_temp_dir') || tmpdir();
}

const NAME_CHARACTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789';

export function tempnam(directory: Value, prefix: Value): string | false {
  const usable = is_dir(directory) && is_writable(directory);
  if (!usable && str(directory)) notice("tempnam(): file created in the system's temporary directory");
  const suffix = Array.from({ length: 6 }, () => NAME_CHARACTERS[randomInt(NAME_CHARACTERS.length)]).join('');
  const path = `${usable ? realpath(directory) : sys_get_temp_dir()}/${basename(str(prefix)).slice(0, 63)}${suffix}`;
  return succeeds('tempnam()', () => fs.writeFileSync(pathToChange(path), '', { flag: 'wx', mode: 0o600 })) && path;
}

export function tmpfile(): Mixed {
  const path = tempnam('', 'php');
  const stream = path && openStream('tmpfile', path, 'r+b');
  if (stream) stream.beforeClose.push(() => fs.rmSync(path, { force: true }));
  return stream;
}

export function is_uploaded_file(filename: Value): boolean {
  return current().exchange.uploads.has(str(filename)) && statusOf(str(filename)) !== undefined;
}

export function move_uploaded_file(from: Value, to: Value): boolean {
  if (!is_uploaded_file(from)) return false;
  return succeeds(`move_uploaded_file(${str(to)}): Failed to open stream`, () => {
    const target = pathToChange(str(to));
    move(str(from), target);
    fs.chmodSync(target, 0o666 & ~umask());
  });
}
