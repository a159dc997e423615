// How much of the converted controllers and models has a type more exact than `Mixed`, as the TypeScript checker sees it.
import { posix } from 'node:path';
import { Node, Project, ts, type Type } from 'ts-morph';
import type { ConvertedModule } from '../translate-types.js';
import { runtimePaths } from './diagnostics.js';

export interface TypeShare {
  /** Parameters, variables and return types. */
  total: number;
  exact: number;
}

const COUNTED = /^(?!.*\bvendor\/).*\b(?:controllers|models)\//i;
const ROOT = '/converted';

function isDynamic(type: Type): boolean {
  const wraps = type.isArray() || type.getSymbol()?.getName() === 'Promise';
  return wraps ? type.getTypeArguments().some((inner) => inner.isAny()) : type.isAny() || type.isUnknown();
}

function declaredType(node: Node): Type | undefined {
  if (Node.isFunctionDeclaration(node) || Node.isMethodDeclaration(node) || Node.isArrowFunction(node))
    return node.getReturnType();
  const declares = Node.isParameterDeclaration(node) || Node.isVariableDeclaration(node) || Node.isBindingElement(node);
  // What a `catch` takes is JavaScript's, and the PHP variable is declared on the next line.
  return declares && !Node.isCatchClause(node.getParent()) && Node.isIdentifier(node.getNameNode())
    ? node.getType()
    : undefined;
}

/** `undefined` if the runtime's declarations have not been built. */
export function typeShare(
  modules: readonly ConvertedModule[],
  onDynamic?: (node: Node) => void,
): TypeShare | undefined {
  const paths = runtimePaths();
  if (!paths) return undefined;
  const project = new Project({
    compilerOptions: {
      strict: true,
      target: ts.ScriptTarget.ES2023,
      lib: ['lib.es2023.d.ts'],
      types: [],
      module: ts.ModuleKind.ESNext,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      paths,
    },
  });
  const counted = modules.filter(({ path }) => COUNTED.test(path));
  const byPath = new Map(modules.map((module) => [`${ROOT}/${module.path}`, module]));
  const added = new Set(counted);
  for (const { path, code } of added) {
    const file = project.createSourceFile(`${ROOT}/${path}`, code);
    for (const { fileName } of ts.preProcessFile(code).importedFiles) {
      const imported =
        fileName[0] === '.' && byPath.get(posix.join(file.getDirectoryPath(), fileName.replace(/\.js$/, '.ts')));
      if (imported) added.add(imported);
    }
  }
  const share = { total: 0, exact: 0 };
  for (const { path } of counted) {
    project.getSourceFileOrThrow(`${ROOT}/${path}`).forEachDescendant((node) => {
      const type = declaredType(node);
      if (!type) return;
      share.total++;
      if (isDynamic(type)) onDynamic?.(node);
      else share.exact++;
    });
  }
  return share;
}
