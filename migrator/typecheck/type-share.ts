// How much of the converted controllers and models has a type more exact than `Mixed`, as ts-morph's checker sees it.
// The compiler's own nodes are walked: ts-morph's wrappers for them would double the time and the memory.
import { createRequire } from 'node:module';
import { posix } from 'node:path';
import type * as Morph from 'ts-morph';
import type { ConvertedModule } from '../translate-types.js';
import { runtimePaths } from './runtime-paths.js';

const { Project, ts }: typeof Morph = createRequire(import.meta.url)('ts-morph');

export interface TypeShare {
  /** Parameters, variables and return types. */
  total: number;
  exact: number;
}

const COUNTED = /^(?!.*\bvendor\/).*\b(?:controllers|models)\//i;
const ROOT = '/converted';
const LIBRARY = '/node_modules/typescript/lib';
const OPTIONS: Morph.ts.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ES2023,
  lib: ['lib.es2023.d.ts'],
  types: [],
  module: ts.ModuleKind.ESNext,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
};
const PARSING = { languageVersion: ts.ScriptTarget.ES2023, jsDocParsingMode: ts.JSDocParsingMode.ParseNone };

function isDynamic(checker: Morph.ts.TypeChecker, type: Morph.ts.Type): boolean {
  if (!checker.isArrayType(type) && type.getSymbol()?.name !== 'Promise')
    return (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) !== 0;
  return checker.getTypeArguments(type as Morph.ts.TypeReference).some(({ flags }) => flags & ts.TypeFlags.Any);
}

function declaredType(checker: Morph.ts.TypeChecker, node: Morph.ts.Node): Morph.ts.Type | undefined {
  if (ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node) || ts.isArrowFunction(node))
    return checker.getSignatureFromDeclaration(node)?.getReturnType();
  const declares = ts.isParameter(node) || ts.isVariableDeclaration(node) || ts.isBindingElement(node);
  // What a `catch` takes is JavaScript's, and the PHP variable is declared on the next line.
  return declares && !ts.isCatchClause(node.parent) && ts.isIdentifier(node.name)
    ? checker.getTypeAtLocation(node)
    : undefined;
}

export class TypeCounter {
  readonly #paths: Record<string, string[]> = runtimePaths()!;
  /** It also has the compiler's own `lib` files. */
  readonly #disk: Morph.ts.ModuleResolutionHost = new Project().getModuleResolutionHost();
  readonly #parsed: Map<string, Morph.ts.SourceFile> = new Map();
  #code: ReadonlyMap<string, string> = new Map();

  /** The runtime's `entries`, such as `reignite/php`, are read now, and kept. */
  constructor(entries: string[]) {
    this.#program(entries.flatMap((entry) => this.#paths[entry] ?? [])).getTypeChecker();
  }

  count(modules: readonly ConvertedModule[]): TypeShare {
    this.#code = new Map(modules.map(({ path, code }) => [`${ROOT}/${path}`, code]));
    const counted = modules.flatMap(({ path }) => (COUNTED.test(path) ? `${ROOT}/${path}` : []));
    const program = this.#program(counted);
    const checker = program.getTypeChecker();
    const share = { total: 0, exact: 0 };
    const visit = (node: Morph.ts.Node): void => {
      const type = declaredType(checker, node);
      if (type) share.total++;
      if (type && !isDynamic(checker, type)) share.exact++;
      ts.forEachChild(node, visit);
    };
    for (const path of counted) visit(program.getSourceFile(path)!);
    return share;
  }

  #source(path: string): Morph.ts.SourceFile | undefined {
    if (this.#parsed.has(path)) return this.#parsed.get(path);
    const text = path.startsWith(`${ROOT}/`) ? this.#code.get(path) : this.#disk.readFile(path);
    if (text !== undefined) this.#parsed.set(path, ts.createSourceFile(path, text, PARSING));
    return this.#parsed.get(path);
  }

  /** Converted code and the runtime name their files in full, so nothing has to be searched for. */
  #resolve(name: string, from: string): Morph.ts.ResolvedModuleWithFailedLookupLocations {
    const extension = from.endsWith('.d.ts') ? ts.Extension.Dts : ts.Extension.Ts;
    const path = name[0] === '.' ? posix.join(from, '..', name.replace(/\.js$/, extension)) : this.#paths[name]?.[0];
    return { resolvedModule: path ? { resolvedFileName: path.replaceAll('\\', '/'), extension } : undefined };
  }

  #program(roots: string[]): Morph.ts.Program {
    return ts.createProgram(roots, OPTIONS, {
      getSourceFile: (path: string) => this.#source(path),
      resolveModuleNameLiterals: (names: readonly Morph.ts.StringLiteralLike[], from: string) =>
        names.map(({ text }) => this.#resolve(text, from)),
      getDefaultLibFileName: () => `${LIBRARY}/lib.d.ts`,
      getCurrentDirectory: () => ROOT,
      getCanonicalFileName: (path: string) => path,
      useCaseSensitiveFileNames: () => true,
      getNewLine: () => '\n',
      fileExists: () => false,
      readFile: () => undefined,
      writeFile: () => {},
    });
  }
}
