// PHP lets code contradict its own types. The compiler finds each such place, and the types are loosened just there.
import { parseSync } from 'oxc-parser';
import type { ConvertedModule } from '../translate-types.js';
import { Checker, type Diagnostic } from './diagnostics.js';
import { REMEDIES, type Edit, type Node } from './remedies.js';
import { runtimePaths } from './runtime-paths.js';

const MOST_ROUNDS = 6;

function childAt(node: Node, at: number): Node {
  const holds = (child: Node): boolean => typeof child?.type === 'string' && child.start <= at && at < child.end;
  for (const value of Object.values<Node>(node)) {
    const found = Array.isArray(value) ? value.find(holds) : holds(value) && value;
    if (found) return found;
  }
  return undefined;
}

function pathTo(root: Node, at: number): Node[] {
  const path = [];
  for (let node = root; node; node = childAt(node, at)) path.unshift(node);
  return path;
}

function apply(code: string, edits: Edit[]): string {
  const distinct = [...new Map(edits.map((edit) => [`${edit.start} ${edit.end}`, edit])).values()];
  const pieces = distinct.flatMap(({ start, end, text, after }) =>
    after === undefined
      ? [{ at: start, skip: end - start, text, order: 0 }]
      : [
          { at: start, skip: 0, text, order: start - end },
          { at: end, skip: 0, text: after, order: -code.length - start },
        ],
  );
  let [result, from] = ['', 0];
  for (const { at, skip, text } of pieces.sort((a, b) => a.at - b.at || a.order - b.order)) {
    if (at < from) continue;
    result += code.slice(from, at) + text;
    from = at + skip;
  }
  return result + code.slice(from);
}

function withMixedImported(code: string): string {
  const [line, names] = /^import (?:type )?\{([^}]*)\} from 'reignite\/php';/m.exec(code) ?? [];
  if (!/\bMixed\b/.test(code) || /\bMixed\b(?! as)/.test(names ?? '')) return code;
  if (!line) return `import type { Mixed } from 'reignite/php';\n${code}`;
  return code.replace(line, () =>
    line.replace(/,?\s*\}/, line.startsWith('import type') ? ', Mixed }' : ', type Mixed }'),
  );
}

function mended(code: string, diagnostics: Diagnostic[]): string {
  const { program } = parseSync('module.ts', code, { preserveParens: false });
  const lineStarts = [0, ...Array.from(code.matchAll(/\n/g), ({ index }) => index + 1)];
  const edits = diagnostics.flatMap((diagnostic) => {
    const at = lineStarts[diagnostic.line - 1] + diagnostic.column - 1;
    const inside = at + /^\(*/.exec(code.slice(at, at + 20))![0].length;
    const remedy = REMEDIES.get(diagnostic.code);
    return remedy?.(pathTo(program, at), diagnostic, at) ?? remedy?.(pathTo(program, inside), diagnostic, inside) ?? [];
  });
  const result = edits.length ? withMixedImported(apply(code, edits)) : code;
  return result === code || parseSync('module.ts', result).errors.length ? code : result;
}

/**
 * Changes the modules until the compiler accepts them, or nothing more can be done. Gives the errors that remain,
 * or `undefined` if the runtime's declarations have not been built.
 */
export function mendTypes(modules: ConvertedModule[]): Diagnostic[] | undefined {
  const paths = runtimePaths();
  if (!paths || !modules.length) return undefined;
  const checker = new Checker(paths);
  const byPath = new Map(modules.map((module) => [module.path, module]));
  const remaining = new Map<string, Diagnostic[]>();
  try {
    for (const module of modules) checker.write(module);
    for (let [round, files] = [0, [...byPath.keys()]]; files.length; round++) {
      for (const path of files) remaining.delete(path);
      const found = new Map<string, Diagnostic[]>();
      for (const diagnostic of checker.check(files))
        if (byPath.has(diagnostic.path) && !found.get(diagnostic.path)?.push(diagnostic))
          found.set(diagnostic.path, [diagnostic]);
      files = [];
      for (const [path, diagnostics] of found) {
        const module = byPath.get(path)!;
        const code = round < MOST_ROUNDS ? mended(module.code, diagnostics) : module.code;
        remaining.set(path, diagnostics);
        if (code === module.code) continue;
        checker.write(Object.assign(module, { code }));
        files.push(path);
      }
    }
    return [...remaining.values()].flat();
  } finally {
    checker.close();
  }
}
