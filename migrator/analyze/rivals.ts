// Real trees hold backups and spare copies, so a name is often declared twice. These tell which one the app loads.
import { posix } from 'node:path';
import { calledName, textOf, type Expr } from '../parse/ast.js';
import { eachExprIn, eachStmt, indexChain, someExpr } from '../parse/walk.js';
import type { SourceModule } from './model.js';
import type { Program } from './program.js';

const FEATURE_TEST = /^(?:(?:function|class|interface)_exists|is_callable|extension_loaded|version_compare|is_php)$/;

function configuredPrefix(node: Expr): string | undefined {
  if (node.kind === 'array') return textOf(node.items.find(({ key }) => textOf(key) === 'subclass_prefix')?.value);
  const sets = node.kind === 'assign' && textOf(indexChain(node.target).keys[0]) === 'subclass_prefix';
  return sets ? textOf(node.value) : undefined;
}

/** The start of the paths of the app's extensions in one of its folders, such as `application/core/MY_`. */
function extensionPath(program: Program, folder: string): string {
  const { application } = program.input.framework!.layout;
  if (program.subclassPrefix === undefined) {
    const config = program.modules.find(({ path }) => path === posix.join(application, 'config/config.php'));
    program.subclassPrefix = config?.main.nodes.flatMap((node) => configuredPrefix(node) ?? []).at(-1) ?? 'MY_';
  }
  return posix.join(application, folder, program.subclassPrefix);
}

/** `MY_Controller.php` and `MY_Model.php` of 1.x to 3.x, which are loaded before any class that could extend theirs. */
export function isLoadedFirst(program: Program, { path }: SourceModule): boolean {
  if (program.framework !== 'classic') return false;
  const start = extensionPath(program, program.major < 2 ? 'libraries' : 'core');
  return path === `${start}Controller.php` || path === `${start}Model.php`;
}

/** The app's `Common.php` in 4.x, and its extension of a helper before that, load before the framework's functions. */
export function precedesStockFunctions(program: Program, { path }: SourceModule): boolean {
  if (program.framework === 'ci4')
    return path === posix.join(program.input.framework!.layout.application, 'Common.php');
  if (!program.framework || !program.extendsHelpers) return false;
  const start = extensionPath(program, 'helpers');
  return path.startsWith(start) && /^\w+_helper\.php$/.test(path.slice(start.length));
}

/** A loader can find it, which it cannot `Base - Copy.php`. */
export function isFindable({ path, classes, includedByName }: SourceModule): boolean {
  const file = posix.basename(path).replace(/(?:\.class)?\.php$/, '');
  return includedByName || classes.some(({ name }) => name.toLowerCase().endsWith(file.toLowerCase()));
}

/** Marks the files that are included only where PHP lacks something: `function_exists('a') or require 'a.php'`. */
export function markFallbacks(program: Program): void {
  const guarded = new Set<Expr>();
  const includes = (node: Expr): boolean => node.kind === 'include' && node.included?.length === 1;
  const units = program.units.filter(({ nodes }) => nodes.some(includes));
  for (const { body } of units) {
    eachStmt(body, (statement) => {
      if (statement.kind === 'if' && someExpr(statement.test, (node) => FEATURE_TEST.test(calledName(node) ?? '')))
        eachExprIn([...statement.body, ...(statement.otherwise ?? [])], (node) => void guarded.add(node));
    });
  }
  for (const { nodes } of units) {
    nodes.forEach((node) => {
      if (!includes(node)) return;
      const [module] = node.included!;
      module.fallback = module.fallback !== false && guarded.has(node);
    });
  }
}
