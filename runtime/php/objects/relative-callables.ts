// Callables whose meaning depends on where they are written: 'parent::run', ['self', 'run'], 'Base::run'.
import { findClass } from '../request/symbols.js';
import { asArray, isArray } from '../values/array.js';
import type { Callable, Mixed } from '../values/types.js';
import { ANY_SCOPE, boundMethod } from './calls.js';
import { classOf, isClass, lineage, parentClass, type PhpClass } from './classes.js';
import { findMethod } from './methods.js';

function ownerAndMethod(callable: Callable): [owner: string, method: string] | undefined {
  const [owner, method, ...rest] =
    typeof callable === 'string' ? callable.split('::') : isArray(callable) ? asArray(callable).values() : [];
  return typeof owner === 'string' && typeof method === 'string' && !rest.length ? [owner, method] : undefined;
}

/** `callable` as a method of `own` means it. `receiver` is that method's object, or the class that it was called on. */
export function relativeTo(receiver: object, own: PhpClass, callable: Callable): Mixed {
  const [owner, method] = ownerAndMethod(callable) ?? [];
  if (owner === undefined) return callable;
  const called = isClass(receiver) ? receiver : classOf(receiver);
  const relative = new Map([
    ['self', own],
    ['static', called],
    ['parent', parentClass(own)],
  ]).get(owner.toLowerCase());
  const named = relative || isClass(receiver) ? undefined : findClass(owner);
  if (relative) return boundMethod(receiver, method!, ANY_SCOPE, relative) ?? callable;
  // A static method that is named with its class is called on that class, and any other on `$this`.
  const onThis = named && lineage(called).includes(named) && findMethod(named, method!)?.isStatic === false;
  return onThis ? boundMethod(receiver, method!, ANY_SCOPE, named) : callable;
}

/** `forward_static_call`: a method of an ancestor keeps the class that the running one was `called` on. */
export function forwarded(callable: Callable, called: string): Mixed {
  const [owner, method] = ownerAndMethod(callable) ?? [];
  const [named, receiver] = owner === undefined ? [] : [findClass(owner), findClass(called)];
  const inherited = named && receiver && lineage(receiver).includes(named);
  return (inherited && boundMethod(receiver, method!, ANY_SCOPE, named)) || callable;
}
