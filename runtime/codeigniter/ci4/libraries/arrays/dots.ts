// Paths such as `user.addresses.*.city`.
import {
  PhpArray,
  asArray,
  bool,
  coerce,
  entries,
  isArray,
  isset,
  peek,
  raise,
  str,
  toArray,
  type Key,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { array_replace_recursive } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { FrameworkInvalidArgumentException } from '../../exceptions/framework.js';
import { listOf, pairsOf, stripEnd } from '../../wiring/reading.js';

function segmentsOf(path: string): string[] {
  return path
    .split(/(?<!\\)\./)
    .filter(Boolean)
    .map((segment) => segment.replaceAll('\\.', '.'));
}

function follow(segments: readonly string[], array: Value): Mixed {
  const [segment, ...rest] = segments;
  if (segment === undefined) return null;
  if (segment === '*') {
    const items = listOf(array);
    if (!items.every(isArray)) return null;
    const found = items.map((item) => follow(rest, item)).filter((value) => value !== null);
    return found.length > 1 && flags().dotSearchGathers ? PhpArray.list(found) : (found[0] ?? null);
  }
  const value = peek(array, segment);
  if (!rest.length) return value;
  if (isArray(value) && bool(value)) return follow(rest, value);
  return flags().dotSearchStopsAtScalars ? null : value;
}

export function valueAt(path: string, array: Value): Mixed {
  return follow(segmentsOf(stripEnd(path, '* ')), array);
}

/** Whether the path's last key exists, under every item that a `*` stands for. */
export function pathExists(path: string, array: Value): boolean {
  if (path.endsWith('*') || path.includes('*.*'))
    raise(FrameworkInvalidArgumentException, `You must set key right after "*". Invalid index: "${path}"`);
  const segments = segmentsOf(path);
  const holds = (holder: Value, key: string): boolean =>
    asArray(coerce(holder, 'array', 'array_key_exists(): Argument #2 ($array)')).has(key);
  let level: Mixed = array;
  // The framework's walk ends at a key that PHP counts as false.
  for (let at = 0; bool(segments[at]); at++) {
    const each = segments[at] === '*';
    const key = segments[each ? ++at : at];
    if (!(each ? listOf(level) : [level]).every((holder) => holds(holder, key))) return false;
    level = each ? follow(['*', key], level) : peek(level, key);
  }
  return segments.length > 0;
}

export function flattened(source: Value, prefix: string = '', into: PhpArray = new PhpArray()): PhpArray {
  for (const [key, value] of entries(source)) {
    if (isArray(value) && (bool(value) || !flags().flattenKeepsEmptyArrays)) flattened(value, `${prefix}${key}.`, into);
    else into.set(`${prefix}${key}`, value);
  }
  return into;
}

function copyPath([segment, ...rest]: readonly string[], source: Value, target: PhpArray): void {
  const chosen: [Key, Mixed][] =
    segment === '*' ? pairsOf(source) : isset(source, segment) ? [[segment, peek(source, segment)]] : [];
  for (const [key, value] of chosen) {
    if (!rest.length)
      target.set(
        key,
        isArray(value) && isArray(target.borrow(key)) ? array_replace_recursive(target.get(key), value) : value,
      );
    else if (isArray(value)) {
      const part = toArray(target.get(key));
      copyPath(rest, value, part);
      if (part.size) target.set(key, part);
    }
  }
}

/** Only what lies at these paths. */
export function onlyPaths(paths: readonly Value[], source: Value): PhpArray {
  const result = new PhpArray();
  for (const path of paths) copyPath(segmentsOf(str(path)), source, result);
  return result;
}
