// Which functions and classes exist in this request.
import { classInfo, isClass, lineage, type PhpClass } from '../objects/classes.js';
import { PhpError, raise } from '../objects/exceptions.js';
import { functionName } from '../objects/functions.js';
import { str } from '../values/casts.js';
import type { MaybePromise, PhpFunction, Value } from '../values/types.js';
import { current, perRequest, phpAtLeast } from './context.js';
import { errorState } from './diagnostics.js';
import { after, drive, type Steps } from './eventual.js';
import type { Declaration, PhpModule } from './program.js';
import { mapPerRequest, type RecurringMap } from './recurring.js';

/** Each included module, with its turn. */
export const includedModules: () => RecurringMap<PhpModule, number> = mapPerRequest();

export interface Symbols {
  /** Declared by a statement, by lower-case name. */
  functions: Map<string, PhpFunction>;
  classes: Map<string, PhpClass>;
  /** `spl_autoload_register`'s queue; `callable` is the value as the app gave it. */
  autoloaders: { callable: unknown; load: PhpFunction }[];
  autoloading: string[];
}

export const symbols: () => Symbols = perRequest(() => ({
  functions: new Map(),
  classes: new Map(),
  autoloaders: [],
  autoloading: [],
}));

function keyOf(name: string): string {
  return (name[0] === '\\' ? name.slice(1) : name).toLowerCase();
}

function firstIncluded<T>(declarations: Declaration<T>[] | undefined): T | undefined {
  if (!declarations) return undefined;
  const modules = includedModules();
  let found: T | undefined;
  let earliest = Infinity;
  for (const { module, value } of declarations) {
    const turn = modules.get(module) ?? Infinity;
    if (turn >= earliest) continue;
    found = value;
    earliest = turn;
  }
  return found;
}

/** A function that an included file declared. The app's version of a framework function is found this way. */
export function includedFunction(name: string): PhpFunction | undefined {
  const key = keyOf(name);
  return symbols().functions.get(key) ?? firstIncluded(current().program.functions.get(key));
}

export function findFunction(name: string): PhpFunction | undefined {
  return includedFunction(name) ?? current().program.builtinFunctions.get(keyOf(name));
}

/** The function that has one of these names at this moment: for a name that several files declare. */
export function functionNamed(name: string, fallback?: string): PhpFunction {
  const found = findFunction(name) ?? (fallback ? findFunction(fallback) : undefined);
  return found ?? raise(PhpError, `Call to undefined function ${name}()`);
}

export function declareFunction(declared: PhpFunction, name: string = functionName(declared)): void {
  symbols().functions.set(keyOf(name), declared);
}

export function declareClass(declared: PhpClass, name: string = classInfo(declared).name): void {
  symbols().classes.set(keyOf(name), declared);
}

/** A class that exists already, as `class_exists($name, false)` sees it. */
export function declaredClass(name: string): PhpClass | undefined {
  const { program } = current();
  const key = keyOf(name);
  return symbols().classes.get(key) ?? firstIncluded(program.classes.get(key)) ?? program.builtinClasses.get(key);
}

/** A class by name, where nothing can wait for an autoloader: one that exists, or the app's only one of that name. */
export function findClass(name: string): PhpClass | undefined {
  const declared = declaredClass(name);
  if (declared) return declared;
  const { program } = current();
  const path = program.classFiles.get(keyOf(name));
  if (!path) return undefined;
  // A file that does more than declare has to run, and only an autoloader knows how to include it.
  const loaded = program.load(path)?.default ? loadClass(name) : undefined;
  if (loaded instanceof Promise) errorState().pending.push(loaded.catch((error: unknown) => error));
  return program.classes.get(keyOf(name))?.[0]?.value;
}

/** A class by name, asking the autoloaders if need be. */
export function loadClass(name: string): MaybePromise<PhpClass | undefined> {
  return declaredClass(name) ?? drive(autoload(name[0] === '\\' ? name.slice(1) : name));
}

/** `loadClass` where nothing can wait. An autoloader includes its file before it first waits, so that is mostly enough. */
export function loadClassNow(name: string): PhpClass | undefined {
  const loading = loadClass(name);
  if (!(loading instanceof Promise)) return loading;
  errorState().pending.push(loading.catch((error: unknown) => error));
  return findClass(name);
}

function* autoload(name: string): Steps<PhpClass | undefined> {
  const { autoloaders, autoloading } = symbols();
  if (!/^[\w\\\x80-\uffff]+$/.test(name) || autoloading.includes(name)) return undefined;
  autoloading.push(name);
  try {
    const legacy = autoloaders.length || phpAtLeast(8) ? undefined : includedFunction('__autoload');
    for (const load of legacy ? [legacy] : autoloaders.map((entry) => entry.load)) {
      yield load(name);
      if (declaredClass(name)) break;
    }
    return declaredClass(name) ?? inheritedClass(name);
  } finally {
    autoloading.splice(autoloading.lastIndexOf(name), 1);
  }
}

/** PHP would have loaded the parents of each class that it declared. Here they were imported. */
function inheritedClass(name: string): PhpClass | undefined {
  const { program } = current();
  const wanted = program.classFiles.has(keyOf(name)) ? findClass(name) : undefined;
  if (!wanted) return undefined;
  for (const declarations of program.classes.values()) {
    const cls = firstIncluded(declarations);
    if (cls && lineage(cls).includes(wanted)) return wanted;
  }
  return undefined;
}

/** `findClass`, and then the autoloaders: only they know which file holds a class whose name several declare. */
export function classNamed(name: string): PhpClass | undefined {
  return findClass(name) ?? loadClassNow(name);
}

function classNotFound(name: string): never {
  return raise(PhpError, phpAtLeast(8) ? `Class "${name}" not found` : `Class '${name}' not found`);
}

/** The class that a name, a class or an object stands for. */
export function requireClass(subject: Value): PhpClass {
  if (isClass(subject)) return subject;
  if (typeof subject === 'object' && subject) return subject.constructor as PhpClass;
  return classNamed(str(subject)) ?? classNotFound(str(subject));
}

/** `requireClass`, asking the autoloaders first. */
export function autoloadClass(subject: Value): MaybePromise<PhpClass> {
  return typeof subject === 'string'
    ? after(loadClass(subject), (cls) => cls ?? findClass(subject) ?? classNotFound(subject))
    : requireClass(subject);
}
