import { PhpArray, notText, str, toInt, type Mixed, type Value } from '../../../core.js';
import { notNumber, outOfRange, refuse } from '../arguments.js';

export const PATHINFO_DIRNAME: number = 1;
export const PATHINFO_BASENAME: number = 2;
export const PATHINFO_EXTENSION: number = 4;
export const PATHINFO_FILENAME: number = 8;
export const PATHINFO_ALL: number = 15;

function withoutEndSlashes(path: string): string {
  let end = path.length;
  while (path[end - 1] === '/') end--;
  return path.slice(0, end);
}

export function basename(path: Value, suffix: Value = ''): string {
  if (notText(path) || notText(suffix)) return refuse('basename', 'ss', { path, suffix });
  const [trimmed, ending] = [withoutEndSlashes(str(path)), str(suffix)];
  const name = trimmed.slice(trimmed.lastIndexOf('/') + 1);
  return name !== ending && name.endsWith(ending) ? name.slice(0, name.length - ending.length) : name;
}

function parent(path: string): string {
  const trimmed = withoutEndSlashes(path);
  if (!trimmed) return path && '/';
  const slash = trimmed.lastIndexOf('/');
  return slash < 0 ? '.' : withoutEndSlashes(trimmed.slice(0, slash)) || '/';
}

export function dirname(path: Value, levels: Value = 1): string {
  if (notText(path) || notNumber(levels)) return refuse('dirname', 'si', { path, levels });
  let remaining = toInt(levels);
  if (remaining < 1) {
    return outOfRange(
      'dirname',
      2,
      'levels',
      'must be greater than or equal to 1',
      'Invalid argument, levels must be >= 1',
      null,
    );
  }
  let result = parent(str(path));
  while (--remaining > 0 && result.length > 1) result = parent(result);
  return remaining > 0 ? parent(result) : result;
}

export function pathinfo(path: Value, flags: Value = 15): Mixed {
  if (notText(path) || notNumber(flags)) return refuse('pathinfo', 'si', { path, flags });
  const [wanted, folder, name] = [toInt(flags), parent(str(path)), basename(path)];
  const dot = name.lastIndexOf('.');
  const info = new PhpArray();
  if (wanted & PATHINFO_DIRNAME && folder) info.set('dirname', folder);
  if (wanted & PATHINFO_BASENAME) info.set('basename', name);
  if (wanted & PATHINFO_EXTENSION && dot >= 0) info.set('extension', name.slice(dot + 1));
  if (wanted & PATHINFO_FILENAME) info.set('filename', dot < 0 ? name : name.slice(0, dot));
  return wanted === PATHINFO_ALL ? info : (info.values()[0] ?? '');
}
