import {
  classInfo,
  current,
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
import { construct } from './construct.js';
import { declaresOnly, includeOnce } from './files.js';
import { loaderState } from './namespaces.js';

/** `new Class(…)` for a class of the framework whose constructor cannot wait. */
export function make<T extends { __construct(...args: Mixed[]): unknown }>(cls: new () => T, ...args: Mixed[]): T {
  const object = new cls();
  now(object.__construct(...args));
  return object;
}

/** A class by name, autoloaded. Which file a name leads to is worked out once per set of namespaces. */
export function classNamed(name: string): PhpClass | undefined {
  const { namespaces } = loaderState();
  const known = namespaces.classes.get(name);
  if (known) {
    if (known.file) now(includeOnce(known.file));
    return known.cls;
  }
  const cls = now(loadClass(name));
  if (!cls || name.replace(/^\\/, '') !== classInfo(cls).name) return cls;
  const { file, name: declared } = classInfo(cls);
  if (current().program.builtinClasses.get(declared.toLowerCase()) === cls) namespaces.classes.set(name, { cls });
  else if (file && namespaces.fileOf(declared) === file)
    namespaces.classes.set(name, declaresOnly(file) ? { cls } : { cls, file });
  return cls;
}

/** `new $name(…)` */
export function newNamed(name: string, ...args: Mixed[]): MaybePromise<Mixed> {
  return construct(classNamed(name) ?? requireClass(name), args);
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
