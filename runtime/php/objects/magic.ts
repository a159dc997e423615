// `__get`, `__set` and `__call` come from a proxy at the far end of the prototype chain. Only a member
// that is missing gets that far, so objects stay ordinary and declared members cost nothing.
import { currentIfAny } from '../request/context.js';
import { PhpArray, copyOf } from '../values/array.js';
import { Ref } from '../values/ref.js';
import type { Mixed } from '../values/types.js';
import { lineage, type PhpClass } from './classes.js';
import { declaredMethod } from './methods.js';

export type MagicHook = '__get' | '__set' | '__isset' | '__unset';

/** `runHook`'s answer when there is no hook to run. */
export const NO_HOOK: unique symbol = Symbol('no hook');

const installed = new WeakSet<PhpClass>();
/** Hooks in progress, as flat triples: inside its own hook a property is an ordinary one. */
const running: unknown[] = [];

function isRunning(object: object, hook: MagicHook, name: string): boolean {
  for (let at = 0; at < running.length; at += 3) {
    if (running[at] === object && running[at + 1] === hook && running[at + 2] === name) return true;
  }
  return false;
}

export function hookApplies(object: object, hook: MagicHook, name: string): boolean {
  return declaredMethod(object, hook) !== undefined && !isRunning(object, hook, name);
}

export function runHook(object: object, hook: MagicHook, name: string, value?: Mixed): Mixed {
  const result = runHookForRef(object, hook, name, value);
  return result instanceof Ref ? copyOf(result.value) : result;
}

/** `runHook`, where `&__get` gives its `Ref`. */
export function runHookForRef(object: object, hook: MagicHook, name: string, value?: Mixed): Mixed {
  const method = declaredMethod(object, hook);
  if (!method || isRunning(object, hook, name)) return NO_HOOK;
  running.push(object, hook, name);
  try {
    return hook === '__set' ? method.call(object, name, value) : method.call(object, name);
  } finally {
    running.length -= 3;
  }
}

function isInstance(receiver: object): boolean {
  return !Object.hasOwn(receiver, 'constructor');
}

function nameOf(key: string): string {
  return key[0] === '$' ? key.slice(1) : key;
}

const handler: ProxyHandler<object> = {
  get(target: object, key: string | symbol, receiver: object): Mixed {
    if (typeof key === 'symbol' || key in target || key === 'then' || !isInstance(receiver)) {
      return Reflect.get(target, key, receiver);
    }
    const forward = currentIfAny()?.program.magicCalls.has(key) ? declaredMethod(receiver, '__call') : undefined;
    if (forward) return (...args: Mixed[]): Mixed => forward.call(receiver, key, PhpArray.list(args));
    const value = runHook(receiver, '__get', nameOf(key));
    return value === NO_HOOK ? undefined : value;
  },
  set(target: object, key: string | symbol, value: Mixed, receiver: object): boolean {
    const handled =
      typeof key === 'string' && isInstance(receiver) && runHook(receiver, '__set', nameOf(key), value) !== NO_HOOK;
    return handled || Reflect.set(target, key, value, receiver);
  },
};

export function installMagic(cls: PhpClass): void {
  if (!['__get', '__set', '__call'].some((hook) => Object.hasOwn(cls.prototype, hook))) return;
  const root = lineage(cls).at(-1)!;
  if (installed.has(root)) return;
  installed.add(root);
  Object.setPrototypeOf(root.prototype, new Proxy(Object.create(Object.getPrototypeOf(root.prototype)), handler));
}
