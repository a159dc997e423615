// Code that is called from where nothing can wait, and so must answer at once if it can.
import { isThis, textOf } from '../parse/ast.js';
import { descendants, findMethod, inherits, lineage, supertypes, type Callee, type Unit } from './model.js';
import type { Program } from './program.js';

/** Files of data that the runtime reads from code that cannot wait. */
const READ_AT_ONCE =
  /(?:^|\/)(?:Language\/.+|Config\/Filters|composer\/(?:autoload_\w+|installed)|config\/(?:\w+\/)?(?:mimes|user_agents|doctypes|foreign_chars))\.php$/;

/** CodeIgniter 4 makes services and settings from code that cannot wait, such as `lang()`, so they wait only if they must. */
function isAskedSynchronously({ owner, kind, module, callee }: Unit): boolean {
  if (kind === 'file') return READ_AT_ONCE.test(module.path);
  if (kind !== 'method') return false;
  if (/^__(?:sleep|wakeup|serialize|unserialize)$/.test(callee.name)) return true;
  if (callee.name === '__construct')
    return inherits(owner, 'CodeIgniter\\Config\\BaseConfig', 'CodeIgniter\\Modules\\Modules');
  return inherits(owner, 'CodeIgniter\\Config\\BaseService') || module.path.endsWith('Config/Registrar.php');
}

/** Stock helpers call an app's own `site_url` and the like, and cannot wait for it. */
function replacesStockFunction({ builtins }: Program, { kind, callee }: Unit): boolean {
  const stock = kind === 'function' ? builtins.functions.get(callee.name.toLowerCase()) : undefined;
  return stock !== undefined && stock.runtimeModule !== 'library' && !stock.signature!.waits;
}

/** The runtime calls an app's own `CI_Encrypt` and the like as it would call the stock class. */
function replacesStockMethod({ builtins }: Program, { kind, owner, callee }: Unit): boolean {
  if (kind !== 'method' || callee.name === '__construct') return false;
  return [...lineage(owner)].some(({ decl, name }) => {
    const stock = decl && builtins.classes.get(name.toLowerCase());
    const method = stock?.runtimeModule === 'library' ? undefined : findMethod(stock, callee.name);
    return method !== undefined && !method.signature!.waits;
  });
}

export function isCalledAtOnce(program: Program, unit: Unit): boolean {
  if (isAskedSynchronously(unit)) return true;
  return unit.level < 3 && (replacesStockFunction(program, unit) || replacesStockMethod(program, unit));
}

/** What `$this->$name()` may call: the class's methods, or those that start as `"set_$property"` does. */
export function computedTargets({ nodes, owner }: Unit): readonly Callee[] {
  const computes = nodes.some(
    (node) => node.kind === 'methodCall' && typeof node.name !== 'string' && isThis(node.object),
  );
  if (!computes || !owner) return [];
  const family = new Set([...supertypes(owner), ...descendants(owner)]);
  const methods = [...family].flatMap((cls) => [...cls.methods.values()]);
  const starts: string[] = [];
  nodes.forEach((node) => {
    const start = node.kind === 'concat' ? textOf(node.parts[0]) : undefined;
    if (start && /^\w+$/.test(start)) starts.push(start.toLowerCase());
  });
  const started = methods.filter(({ name }) => starts.some((start) => name.toLowerCase().startsWith(start)));
  return started.length ? started : methods;
}
