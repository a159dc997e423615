import {
  after,
  classInfo,
  className,
  current,
  declaredClass,
  errorState,
  findClass,
  functionInfo,
  includedFunction,
  loadClass,
  now,
  requireClass,
  type MaybePromise,
  type Method,
  type Mixed,
  type ParameterInfo,
  type PhpClass,
  type PhpFunction,
} from '../../../php/core.js';
import { registeredLoaders } from '../../composer/class-loader.js';
import { construct } from './construct.js';
import { declaresOnly, includeOnce } from './files.js';
import { loaderState } from './namespaces.js';
import { stripStart } from './reading.js';

/** `new Class(…)` for a class of the framework whose constructor cannot wait. */
export function make<T extends { __construct(...args: Mixed[]): unknown }>(cls: new () => T, ...args: Mixed[]): T {
  const object = new cls();
  now(object.__construct(...args));
  return object;
}

/** Whether some file declares a class of this name. If none does, the autoloaders, which may wait, are not asked. */
function mayExist(name: string): boolean {
  const { namespaces, classmap } = loaderState();
  return (
    current().program.classFiles.has(name.toLowerCase()) ||
    Boolean(namespaces.fileOf(name)) ||
    classmap.has(name) ||
    [...registeredLoaders().values()].some((loader) => loader.findFile(name))
  );
}

function remember(name: string, cls: PhpClass | undefined): PhpClass | undefined {
  if (!cls || stripStart(name, '\\') !== className(cls)) return cls;
  const { namespaces } = loaderState();
  const { file, name: declared } = classInfo(cls);
  if (current().program.builtinClasses.get(declared.toLowerCase()) === cls) namespaces.classes.set(name, { cls });
  else if (file && namespaces.fileOf(declared) === file)
    namespaces.classes.set(name, { cls, file, inert: declaresOnly(file) });
  return cls;
}

/** Once PHP has loaded a class it finds it in any letter case, so the files that were passed over count from here on. */
export function includeSkipped(): void {
  for (const file of loaderState().skipped.splice(0)) includeOnce(file);
}

/** A class by name, autoloaded. Which file a name leads to is worked out once per set of namespaces. */
export function autoloaded(name: string): MaybePromise<PhpClass | undefined> {
  const { namespaces, skipped } = loaderState();
  const known = namespaces.classes.get(name);
  if (known?.file && !known.inert) return after(includeOnce(known.file), () => known.cls);
  if (known?.file && skipped.at(-1) !== known.file) skipped.push(known.file);
  if (known) return known.cls;
  includeSkipped();
  const found = declaredClass(name) ?? (mayExist(stripStart(name, '\\')) ? loadClass(name) : undefined);
  return after(found, (cls) => remember(name, cls));
}

/** Notes the including of a file that cannot be waited for here. */
export function leaveRunning(including: unknown): void {
  if (!(including instanceof Promise)) return;
  loaderState().unfinished.push(including);
  errorState().pending.push(including.catch((error: unknown) => error));
}

/** Waits for the files that were left running, but for the first `except`, one of which may be the caller. */
export function finishIncluding(except: number = 0): Promise<unknown> | undefined {
  const { unfinished } = loaderState();
  return unfinished.length > except ? Promise.all(unfinished.splice(except)) : undefined;
}

/** `autoloaded`, where nothing can wait. If an autoloader does, the class is the app's only one of that name. */
export function classNamed(name: string): PhpClass | undefined {
  const found = autoloaded(name);
  if (!(found instanceof Promise)) return found;
  leaveRunning(found);
  const cls = findClass(name);
  return cls && className(cls) === stripStart(name, '\\') ? cls : undefined;
}

/** `new $name(…)` */
export function newNamed(name: string, ...args: Mixed[]): MaybePromise<Mixed> {
  return after(autoloaded(name), (cls) => construct(cls ?? requireClass(name), args));
}

/** The app's own version of a helper function if it declared one, since the framework then calls that too. */
export function overridable<T extends PhpFunction>(stock: T): T {
  return (includedFunction(stock.name) as T | undefined) ?? stock;
}

/** A method's parameters, without the one that the translator adds for `func_get_args()`. */
export function parametersOf(method: Method): readonly ParameterInfo[] {
  const { implementation } = method;
  return (
    functionInfo(implementation)?.parameters?.filter(({ name, variadic }) => !(variadic && name === '_extra')) ??
    Array.from({ length: implementation.length }, (_, position) => ({ name: `arg${position}` }))
  );
}
