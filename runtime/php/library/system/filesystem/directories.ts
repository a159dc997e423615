import {
  PhpArray,
  Resource,
  compareBytes,
  current,
  perRequest,
  phpAtLeast,
  str,
  toInt,
  warning,
  wrongType,
} from '../../../core.js';
import type { Mixed, Value } from '../../../core.js';
import { reasonOf } from './failures.js';
import { entriesOf } from './lookup.js';
import { is_dir, realpath } from './status.js';

class DirectoryHandle extends Resource {
  position: number = 0;

  constructor(
    readonly path: string,
    public names: string[],
  ) {
    super('stream');
  }
}

/** The functions that are given no handle use the one opened last. */
const latest = perRequest<{ handle?: DirectoryHandle }>(() => ({}));

function list(caller: string, path: string): string[] | false {
  try {
    return entriesOf(path);
  } catch (error) {
    warning(
      `${caller}(${path}): ${phpAtLeast(8) ? 'Failed to open directory' : 'failed to open dir'}: ${reasonOf(error)}`,
    );
    return false;
  }
}

function handleOf(caller: string, given: Value): DirectoryHandle | null {
  const handle = given ?? latest().handle;
  return handle instanceof DirectoryHandle && !handle.closed
    ? handle
    : wrongType(caller, 1, 'dir_handle', 'resource', given);
}

export function opendir(directory: Value): Mixed {
  const names = list('opendir', str(directory));
  return names && (latest().handle = new DirectoryHandle(realpath(directory) || str(directory), names));
}

/** @limit Names come sorted, not in the disk's order. */
export function readdir(dir_handle: Value = null): string | false {
  const handle = handleOf('readdir', dir_handle);
  return handle?.names[handle.position++] ?? false;
}

export function rewinddir(dir_handle: Value = null): void {
  const handle = handleOf('rewinddir', dir_handle);
  if (handle) [handle.position, handle.names] = [0, list('rewinddir', handle.path) || []];
}

export function closedir(dir_handle: Value = null): void {
  const handle = handleOf('closedir', dir_handle);
  if (handle) handle.closed = true;
}

export function scandir(directory: Value, sorting_order: Value = 0): PhpArray | false {
  const names = list('scandir', str(directory));
  if (!names) return false;
  names.sort(compareBytes);
  return PhpArray.list(toInt(sorting_order) === 1 ? names.reverse() : names);
}

export class Directory {
  path: Mixed = '';
  handle: Mixed = null;

  read(): string | false {
    return readdir(this.handle);
  }

  rewind(): void {
    rewinddir(this.handle);
  }

  close(): void {
    closedir(this.handle);
  }
}

export function dir(directory: Value): Directory | false {
  const handle = opendir(directory);
  return handle && Object.assign(new Directory(), { path: str(directory), handle });
}

export function getcwd(): string {
  return current().cwd;
}

export function chdir(directory: Value): boolean {
  const path = is_dir(directory) && realpath(directory);
  if (path) current().cwd = path;
  else warning('chdir(): No such file or directory (errno 2)');
  return path !== false;
}
