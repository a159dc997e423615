// Works out the paths that a front controller names, without running it.
import { posix } from 'node:path';
import { Engine } from 'php-parser';
import type { Mixed } from '../../runtime/php/core.js';

/** Stands for the app's root in the values, so that they are absolute as they would be in PHP. */
export const ROOT = '/\u2026/root';

/** Every value that could be worked out, in order, for `$variable`, `CONSTANT`, a property's `$name`, or `include`. */
export type PathValues = Map<string, string[]>;

const FUNCTIONS: Readonly<Record<string, (...args: string[]) => string>> = {
  dirname: (path, levels = '1') => posix.join(path, '../'.repeat(Number(levels))).replace(/(?<=.)\/$/, ''),
  realpath: (path) => posix.normalize(path).replace(/(?<=.)\/$/, ''),
  rtrim: (path) => path.replace(/[/\\ ]+$/, ''),
  str_replace: (from, to, subject) => subject.replaceAll(from, to),
};

function valueOf(node: Mixed, file: string, known: PathValues): string | undefined {
  const joined = (nodes: Mixed[], combine: (...parts: string[]) => string): string | undefined => {
    const parts = nodes.map((part) => valueOf(part, file, known));
    return parts.includes(undefined) ? undefined : combine(...(parts as string[]));
  };
  const concat = (...parts: string[]): string => parts.join('');
  switch (node?.kind) {
    case 'string':
    case 'number':
      return node.value;
    case 'magic':
      return posix.join(ROOT, node.value.toUpperCase() === '__DIR__' ? posix.dirname(file) : file);
    case 'name':
      return node.name === 'DIRECTORY_SEPARATOR' ? '/' : known.get(node.name)?.[0];
    case 'variable':
      return known.get(`$${node.name}`)?.[0];
    case 'encapsed':
      return joined(node.value, concat);
    case 'encapsedpart':
      return valueOf(node.expression, file, known);
    case 'bin':
      return node.type === '.' ? joined([node.left, node.right], concat) : undefined;
    case 'retif':
      return valueOf(node.trueExpr ?? node.test, file, known) ?? valueOf(node.falseExpr, file, known);
    case 'call': {
      const name = String(node.what.name).replace(/^\\/, '').toLowerCase();
      return Object.hasOwn(FUNCTIONS, name) && node.arguments.length
        ? joined(node.arguments, FUNCTIONS[name])
        : undefined;
    }
    default:
      return undefined;
  }
}

/** The name that a node gives a value to, and the expression. */
function bindingOf(node: Mixed): [name: string, value: Mixed] | undefined {
  if (node.kind === 'assign' && node.operator === '=') return [`$${node.left.name}`, node.right];
  if (node.kind === 'property') return [`$${node.name.name}`, node.value];
  if (node.kind === 'constant') return [node.name.name, node.value];
  if (node.kind === 'include') return ['include', node.target];
  const defines = node.kind === 'call' && node.what.name === 'define';
  return defines ? [node.arguments[0]?.value, node.arguments[1]] : undefined;
}

export function pathValues(file: string, code: string): PathValues {
  const known: PathValues = new Map();
  const visit = (node: Mixed): void => {
    if (typeof node !== 'object' || node === null) return;
    const [name, expression] = bindingOf(node) ?? [];
    const value = name && valueOf(expression, file, known);
    if (name && value !== undefined) known.set(name, [...(known.get(name) ?? []), value]);
    Object.values(node).forEach(visit);
  };
  try {
    visit(new Engine({ parser: { suppressErrors: true }, lexer: { short_tags: true } }).parseCode(code, file));
  } catch {
    // The translator reports the file. The usual folder names stand in for its values.
  }
  return known;
}

/** A value as a path inside the app, or `undefined` if it lies outside. */
export function insideApp(value: string, from: string): string | undefined {
  const path = posix.relative(ROOT, posix.resolve(ROOT, from, value.replaceAll('\\', '/')));
  return /^\.\.(?:\/|$)/.test(path) ? undefined : path || '.';
}
