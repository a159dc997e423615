import type { Stats } from 'node:fs';
import { PhpArray } from '../../../core.js';

const FIELDS = [
  'dev',
  'ino',
  'mode',
  'nlink',
  'uid',
  'gid',
  'rdev',
  'size',
  'atime',
  'mtime',
  'ctime',
  'blksize',
  'blocks',
] as const;

export type Status = Record<(typeof FIELDS)[number], number>;

export function statusFrom(read: (field: keyof Status, position: number) => number): Status {
  return Object.fromEntries(FIELDS.map((field, position) => [field, read(field, position)])) as Status;
}

export function toStatus(stats: Stats): Status {
  const { dev, ino, mode, nlink, uid, gid, rdev, size, blksize, blocks } = stats;
  const [atime, mtime, ctime] = [stats.atimeMs, stats.mtimeMs, stats.ctimeMs].map((ms) => Math.floor(ms / 1000));
  return { dev, ino, mode, nlink, uid, gid, rdev, size, atime, mtime, ctime, blksize, blocks };
}

/** What `stat` returns: every field by position, then by name. */
export function statArray(status: Partial<Status>): PhpArray {
  const array = PhpArray.list(FIELDS.map((field) => status[field] ?? 0));
  for (const field of FIELDS) array.set(field, status[field] ?? 0);
  return array;
}
