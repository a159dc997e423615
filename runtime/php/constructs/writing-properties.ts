// Writes that go through a property or an element on the way to their target.
import { isObject, type PhpClass } from '../objects/classes.js';
import { hookApplies, runHookForRef } from '../objects/magic.js';
import { bindMember, memberRef } from '../objects/bound-members.js';
import { defineProp, hasProp, isVisibleProp, peekProp, propertyKey, setProp } from '../objects/properties.js';
import { container, objectFor, peek, put } from '../operators/elements.js';
import { now } from '../request/eventual.js';
import { copyOf } from '../values/array.js';
import { str } from '../values/casts.js';
import { Ref, ref } from '../values/ref.js';
import type { Mixed, Value } from '../values/types.js';

function comesFromGetter(object: object, name: Value, scope?: PhpClass): boolean {
  return !isVisibleProp(object, str(name), scope) && hookApplies(object, '__get', str(name));
}

/** The first half of `$object->$name[…] = …`: the value to write into. */
export function writableProp(object: Value, name: Value, scope?: PhpClass): Mixed {
  if (!isObject(object)) return null;
  if (!comesFromGetter(object, name, scope)) return peekProp(object, name, scope);
  const given = runHookForRef(object, '__get', str(name));
  return given instanceof Ref ? containerIn(given) : copyOf(given);
}

/** The second half. A change to what `__get` returned is lost, as in PHP. */
export function rewriteProp(object: Value, name: Value, value: Value, scope?: PhpClass): void {
  if (!isObject(object) || comesFromGetter(object, name, scope)) return;
  // An `ArrayAccess` object has changed itself, so even a read-only property may hold it.
  if (isObject(value) && peekProp(object, name, scope) === value) return;
  if (isVisibleProp(object, str(name), scope) || hasProp(object, str(name))) setProp(object, name, value, scope);
  else defineProp(object, str(name), value);
}

/** The object in `$object->name->x = …`, which before PHP 8 is made if there is none. */
export function objectProp(object: Value, name: Value, scope?: PhpClass): Mixed {
  const found = writableProp(object, name, scope);
  const made = objectFor(found);
  if (made !== found) rewriteProp(object, name, made, scope);
  return made;
}

/** The object in `$array['key']->x = …`, likewise. */
export function objectAt(array: Value, ...keys: Value[]): Mixed {
  const found = peek(array, ...keys);
  const made = objectFor(found);
  if (made !== found) put(array, ...keys, made);
  return made;
}

/** `&$object->$name` */
export function propertyRef(object: Mixed, name: Value): Ref {
  if (isObject(object) && !hasProp(object, str(name)) && comesFromGetter(object, name)) {
    const given = runHookForRef(object, '__get', str(name));
    return given instanceof Ref ? given : ref(copyOf(now(given)));
  }
  return memberRef(object, propertyKey(object, str(name)));
}

/** `$object->$name =& $target` */
export function bindProperty(object: Mixed, name: Value, target: Ref): void {
  bindMember(object, propertyKey(object, str(name)), target);
}

/** The array in a reference, made if there is none. */
export function containerIn(holder: Ref): Mixed {
  return (holder.value = container(holder.value));
}
