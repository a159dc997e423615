// What can be told of the file that an `include` names.
import { posix } from 'node:path';
import { calledName, textOf, type Expr } from '../parse/ast.js';

const ANY = '\0';

function spelled(node: Expr): string {
  if (node.kind === 'concat') return node.parts.map(spelled).join('');
  if (node.kind === 'constant')
    return { DIRECTORY_SEPARATOR: '/', DS: '/', EXT: '.php' }[node.fallback ?? node.name] ?? ANY;
  if (calledName(node) === 'realpath' && node.kind === 'call' && node.args.length) return spelled(node.args[0].value);
  return textOf(node) ?? ANY;
}

export interface PathPattern {
  /** The lower-case file name, if it is written out. */
  fileName?: string;
  matches(path: string): boolean;
}

/** A test of root-relative paths, or `undefined` if the file could be any. */
export function pathPattern(node: Expr): PathPattern | undefined {
  const written = posix.normalize(spelled(node).replaceAll('\\', '/')).toLowerCase();
  const pieces = written
    .replace(/^[^]*\.\.\//, '')
    .split(ANY)
    .filter((piece, index, all) => piece || index === all.length - 1);
  if (!/\w/.test(pieces.join('').replace(/\.php$/, ''))) return undefined;
  const source = pieces.map((piece) => piece.replace(/[^\w/]/g, '\\$&')).join('.*');
  const expression = new RegExp(`${source}$`);
  const last = pieces.at(-1)!;
  const fileName = last.includes('/') || !written.includes(ANY) ? posix.basename(last) : undefined;
  return { fileName, matches: (path: string): boolean => expression.test(`/${path.toLowerCase()}`) };
}

/** Finds paths by pattern without trying every one where the file name is known. */
export class PathIndex<T extends { path: string }> {
  readonly #byName: Map<string, T[]> = new Map();

  constructor(readonly all: readonly T[]) {
    for (const file of all) {
      const name = posix.basename(file.path).toLowerCase();
      this.#byName.set(name, [...(this.#byName.get(name) ?? []), file]);
    }
  }

  find(pattern: PathPattern): T[] {
    return (pattern.fileName ? (this.#byName.get(pattern.fileName) ?? []) : this.all).filter(({ path }) =>
      pattern.matches(path),
    );
  }
}
