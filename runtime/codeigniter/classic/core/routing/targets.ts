import { PhpArray, str, type Value } from '../../../../php/core.js';

/** `class/method`, read as 3.x reads a reserved route: the method is everything up to a space, or `index`. */
export function splitTarget(target: string): [name: string, method: string] {
  const [, name = '', method = 'index'] = /^([^/]+)(?:\/\s*(\S+))?/.exec(target) ?? [];
  return [name, method];
}

/** Segments numbered from 1, as the URI class keeps them. */
export function fromOne(segments: readonly Value[]): PhpArray {
  const numbered = new PhpArray();
  segments.forEach((segment, index) => numbered.set(index + 1, segment));
  return numbered;
}

export function joinPath(segments: PhpArray): string {
  return segments.values().map(str).join('/');
}

export function splitPath(path: Value): PhpArray {
  return PhpArray.list(str(path).split('/'));
}
