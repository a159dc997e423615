// Static properties are the members of a class whose keys start with `$`. Each request has its own values.
import { perRequest } from '../request/context.js';
import { copyOf } from '../values/array.js';
import { Ref, rebind } from '../values/ref.js';
import type { Mixed } from '../values/types.js';
import { className, lineage, type PhpClass } from './classes.js';

/** One static property or static variable. */
class Storage {
  constructor(readonly initial: () => Mixed) {}
}

const values = perRequest(() => new Map<Storage, Ref>());
const storageByGetter = new WeakMap<object, Storage>();

function refOf(storage: Storage, initial: () => Mixed = storage.initial): Ref {
  let held = values().get(storage);
  if (!held) values().set(storage, (held = rebind(undefined, new Ref(copyOf(initial())))));
  return held;
}

/** The first value of a static property, where it depends on the request: `static $path = deferred(() => …)`. */
export function deferred<T>(initial: () => T): T {
  return new Storage(initial) as T;
}

export function installStatics(cls: PhpClass): void {
  for (const key of Object.keys(cls)) {
    const descriptor = Object.getOwnPropertyDescriptor(cls, key)!;
    if (key[0] !== '$' || descriptor.get) continue;
    const first = descriptor.value;
    const storage = new Storage(first instanceof Storage ? first.initial : (): Mixed => first ?? null);
    const get = (): Mixed => refOf(storage).value;
    const set = (value: Mixed): void => {
      refOf(storage).value = value;
    };
    storageByGetter.set(get, storage);
    Object.defineProperty(cls, key, { get, set, enumerable: true, configurable: true });
  }
}

function storageOf(cls: PhpClass, name: string): Storage {
  const getter = lineage(cls)
    .map((link) => Object.getOwnPropertyDescriptor(link, `$${name}`)?.get)
    .find(Boolean);
  const storage = getter && storageByGetter.get(getter);
  if (!storage) throw new Error(`Access to undeclared static property ${className(cls)}::$${name}`);
  return storage;
}

/** `&Class::$name` */
export function staticRef(cls: PhpClass, name: string): Ref {
  return refOf(storageOf(cls, name));
}

/** `Class::$name =& $target` */
export function bindStatic(cls: PhpClass, name: string, target: Ref): void {
  values().set(storageOf(cls, name), rebind(undefined, target));
}

/** A function's `static $name`. Before PHP 8.1 each subclass has its own in a method: pass the class to get it. */
export function staticVariable(
  initial: () => Mixed = (): null => null,
): (cls?: PhpClass, computed?: () => Mixed) => Ref {
  const common = new Storage(initial);
  const byClass = new WeakMap<PhpClass, Storage>();
  return (cls?: PhpClass, computed?: () => Mixed): Ref => {
    if (cls && !byClass.has(cls)) byClass.set(cls, new Storage(initial));
    return refOf(cls ? byClass.get(cls)! : common, computed);
  };
}
