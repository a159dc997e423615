// Paths of any wrapper.
import { UserWrapper, schemeOf } from '../streams/user-wrapper.js';
import type { Status } from './stat-array.js';
import { FILE_TYPE_BITS, localNames, localStatus } from './tree.js';

export function isLocal(path: string): boolean {
  return (schemeOf(path) ?? 'file') === 'file';
}

export function statusOf(path: string, ofLink: boolean = false): Status | undefined {
  return isLocal(path) ? localStatus(path, ofLink) : UserWrapper.for(path)?.status('url_stat', path, ofLink ? 3 : 2);
}

/** The type bits of a file's mode, or 0 if there is no such file. */
export function typeOf(path: string, ofLink: boolean = false): number {
  return (statusOf(path, ofLink)?.mode ?? 0) & FILE_TYPE_BITS;
}

/** Every entry of a folder, as `readdir` gives them. */
export function entriesOf(path: string): string[] {
  return UserWrapper.for(path)?.names(path) ?? ['.', '..', ...localNames(path)];
}
