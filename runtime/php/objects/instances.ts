// A JavaScript constructor only sets the declared properties. PHP's constructor is the method `__construct`,
// so that it can wait for I/O, and call its parent's late or never.
import { perRequest } from '../request/context.js';
import { after } from '../request/eventual.js';
import { autoloadClass } from '../request/symbols.js';
import { copyOf } from '../values/array.js';
import type { MaybePromise, Mixed, Value } from '../values/types.js';
import { applyFunction } from './calls.js';
import { classInfo, className, classOf, isObject, type PhpClass } from './classes.js';
import { PhpError, raise } from './exceptions.js';
import { declaredMethod } from './methods.js';
import { bindMember, boundMember } from './bound-members.js';
import { hooksOf } from './property-hooks.js';

/** Objects with a `__destruct`, which runs when the request ends. */
export const pendingDestructors: () => Set<object> = perRequest(() => new Set());

/** A method by which a built-in class hands its `#private` state to a clone. */
export const cloneInto: unique symbol = Symbol('cloneInto');

type Created<T> = T extends { __construct(...args: never[]): infer R }
  ? 0 extends 1 & R
    ? T
    : [Extract<R, Promise<unknown>>] extends [never]
      ? T
      : Promise<T>
  : T;

/** An object with its declared properties, whose `__construct` has not run. */
export function instantiate<T>(cls: PhpClass<T>): T {
  const { name, kind, abstract } = classInfo(cls);
  if (abstract || kind !== 'class') raise(PhpError, `Cannot instantiate ${abstract ? 'abstract class' : kind} ${name}`);
  const object = new (cls as Mixed)();
  if (declaredMethod(object, '__destruct')) pendingDestructors().add(object);
  return object;
}

/** `new Class(…)`. The result is a promise if the constructor waits for I/O. */
export function create<T>(cls: PhpClass<T>, ...args: Mixed[]): Created<T> {
  const object = instantiate(cls) as object;
  const construct = declaredMethod(object, '__construct');
  return (construct ? after(applyFunction(construct, object, args), () => object) : object) as Created<T>;
}

/** `new $name(…)`. Await it. */
export function createNamed(name: Value, ...args: Mixed[]): Mixed {
  return after(autoloadClass(name), (cls: PhpClass) => create(cls, ...args));
}

/** `clone $object`. The result is a promise if `__clone` waits for I/O. */
export function clone<T>(original: T): T {
  if (!isObject(original)) raise(PhpError, '__clone method called on non-object');
  if (typeof original === 'function') return original;
  if (original instanceof Error || classInfo(classOf(original)).kind === 'enum')
    raise(PhpError, `Trying to clone an uncloneable object of class ${className(original)}`);
  const twin = instantiate(classOf(original));
  const hooked = hooksOf(original);
  for (const [key, value] of Object.entries(hooked?.stored ?? {})) hooksOf(twin)!.stored[key] = copyOf(value);
  for (const key of Object.keys(twin)) if (!Object.hasOwn(original, key)) delete twin[key];
  for (const key of Object.keys(original)) {
    if (hooked?.keys.has(key)) continue;
    const [value, bound] = [(original as Mixed)[key], boundMember(original, key)];
    if (bound && bound.holders > 1) bindMember(twin, key, bound);
    else
      Object.defineProperty(twin, key, { value: copyOf(value), writable: true, enumerable: true, configurable: true });
  }
  (original as Mixed)[cloneInto]?.(twin);
  return after(declaredMethod(twin, '__clone')?.call(twin), () => twin);
}

/** Runs an object's destructor now, unless it has run. */
export function destroy(object: Mixed): MaybePromise<void> {
  return pendingDestructors().delete(object) ? object.__destruct() : undefined;
}

/** `next`, once the object that it takes the place of has been destroyed. */
export function replacing(previous: Mixed, next: Mixed): MaybePromise<Mixed> {
  return after(destroy(previous), () => next);
}

const identities = perRequest(() => ({ ids: new WeakMap<object, number>(), last: 0 }));

/** `spl_object_id`. Objects are numbered as they are asked for, not as they are made. */
export function objectId(object: object): number {
  const state = identities();
  if (!state.ids.has(object)) state.ids.set(object, ++state.last);
  return state.ids.get(object)!;
}
