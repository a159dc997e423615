// Properties by their PHP names. A property is an own, enumerable member of the object. Its key is its name,
// with `$` in front where JavaScript would mistake the name for a method, a built-in or an array index.
import { phpAtLeast } from '../request/context.js';
import { notice, warning } from '../request/diagnostics.js';
import { after } from '../request/eventual.js';
import { PhpArray, copyOf } from '../values/array.js';
import { bool, str, typeName } from '../values/casts.js';
import type { Mixed, Value } from '../values/types.js';
import { unbindMember } from './bound-members.js';
import { classInfo, classOf, className, isObject, lineage, mayAccess, ownRestriction } from './classes.js';
import type { PhpClass, Restriction } from './classes.js';
import { PhpError, raise } from './exceptions.js';
import { stdClass } from './interfaces.js';
import { NO_HOOK, runHook } from './magic.js';
import { findMethod } from './methods.js';
import { hooksOf } from './property-hooks.js';
import { listedKeys } from './property-order.js';
import { coerce } from './type-checks.js';

type Members = Record<string, Mixed>;

const NEEDS_PREFIX = /^\d|\$|^then$/;

/** The JavaScript key of an object's property. */
export function propertyKey(object: object, name: string): string {
  if (NEEDS_PREFIX.test(name) || name in Object.prototype) return `$${name}`;
  if (Object.hasOwn(object, name) || object instanceof stdClass) return name;
  const method = findMethod(classOf(object), name);
  return method && Object.hasOwn(method.owner.prototype, name) ? `$${name}` : name;
}

const shadowedKeys = new WeakMap<PhpClass, Map<string, string>>();

/** `propertyKey` for code of the class `scope`, whose private property a subclass's of the same name does not replace. */
function keyFrom(scope: PhpClass | undefined, object: object, name: string): string {
  if (!scope) return propertyKey(object, name);
  let shadowed = shadowedKeys.get(scope);
  if (!shadowed) {
    const keys = (classInfo(scope).private ?? []).filter((key) => key.indexOf('$') > 0 && !key.endsWith(')'));
    shadowedKeys.set(scope, (shadowed = new Map(keys.map((key) => [propertyName(key), key]))));
  }
  const key = shadowed.get(name);
  return key !== undefined && object instanceof scope ? key : propertyKey(object, name);
}

/** The PHP name of a key. A private property that a subclass declares again is kept as `name$Class`. */
export function propertyName(key: string): string {
  const mark = key.indexOf('$');
  return mark < 0 ? key : mark === 0 ? key.slice(1) : key.slice(0, mark);
}

/** Absent when the property is public. */
export function propertyRestriction(object: object, key: string): Restriction | undefined {
  for (const cls of lineage(classOf(object))) {
    const restriction = ownRestriction(cls, key);
    if (restriction) return restriction;
    if (classInfo(cls).public?.includes(key)) break;
  }
  return undefined;
}

function exists(object: object, key: string): boolean {
  return Object.prototype.propertyIsEnumerable.call(object, key);
}

/** A built-in class may supply a property through a getter. */
function isComputed(object: object, key: string): boolean {
  return !exists(object, key) && key in object;
}

function isVisible(object: object, key: string, scope: PhpClass | undefined): boolean {
  return (exists(object, key) || isComputed(object, key)) && mayAccess(propertyRestriction(object, key), scope);
}

export function isVisibleProp(object: object, name: string, scope?: PhpClass): boolean {
  return isVisible(object, keyFrom(scope, object, name), scope);
}

function denied(object: object, key: string): never {
  const { visibility } = propertyRestriction(object, key)!;
  return raise(PhpError, `Cannot access ${visibility} property ${className(object)}::$${propertyName(key)}`);
}

/** Whether the object itself holds this property, of any visibility. */
export function hasProp(object: object, name: string): boolean {
  return exists(object, propertyKey(object, name));
}

/** `$object->$name`, as code of the class `scope` reads it. */
export function prop(object: Value, name: Value, scope?: PhpClass): Mixed {
  const property = str(name);
  // A database row, which is most of what is read this way.
  if (
    object instanceof stdClass &&
    object.constructor === stdClass &&
    Object.hasOwn(object, property) &&
    property[0] !== '$'
  )
    return copyOf(object[property]) ?? null;
  if (!isObject(object)) {
    if (phpAtLeast(8)) warning(`Attempt to read property "${property}" on ${typeName(object)}`);
    else notice(`Trying to get property '${property}' of non-object`);
    return null;
  }
  const key = keyFrom(scope, object, property);
  if (isVisible(object, key, scope)) return copyOf((object as Members)[key]) ?? null;
  const value = runHook(object, '__get', property);
  if (value !== NO_HOOK) return value ?? null;
  if (exists(object, key)) denied(object, key);
  const typed = lineage(classOf(object)).find((cls) => classInfo(cls).types?.[key]);
  if (typed)
    raise(PhpError, `Typed property ${className(typed)}::$${property} must not be accessed before initialization`);
  (phpAtLeast(8) ? warning : notice)(`Undefined property: ${className(object)}::$${property}`);
  return null;
}

/** `$object->$name ?? null`, or a step on the way in `isset`. A class with no `__isset` is asked by `__get` alone. */
export function peekProp(object: Value, name: Value, scope?: PhpClass): Mixed {
  if (!isObject(object) || findMethod(classOf(object), '__isset')) return presentProp(object, name, scope);
  const key = keyFrom(scope, object, str(name));
  if (isVisible(object, key, scope)) return copyOf((object as Members)[key]) ?? null;
  const value = runHook(object, '__get', str(name));
  return value === NO_HOOK ? null : (value ?? null);
}

/** A property as `empty` sees it: `__get` runs only if `__isset` says that it is there. */
export function presentProp(object: Value, name: Value, scope?: PhpClass): Mixed {
  if (!isObject(object)) return null;
  const key = keyFrom(scope, object, str(name));
  if (isVisible(object, key, scope)) return copyOf((object as Members)[key]) ?? null;
  return after(runHook(object, '__isset', str(name)), (present: Mixed) =>
    present !== NO_HOOK && bool(present) ? prop(object, name, scope) : null,
  );
}

/** `isset($object->$name)` */
export function issetProp(object: Value, name: Value, scope?: PhpClass): boolean {
  if (!isObject(object)) return false;
  const key = keyFrom(scope, object, str(name));
  if (isVisible(object, key, scope)) return (object as Members)[key] != null;
  return after(runHook(object, '__isset', str(name)), (present: Mixed) => present !== NO_HOOK && bool(present));
}

/** Stores a property with no regard to visibility or `__set`, as `unserialize` does. */
export function defineProp(object: object, name: string, value: Value): void {
  storeMember(object, propertyKey(object, name), copyOf(value) ?? null);
}

function storeMember(object: object, key: string, value: Mixed): void {
  // Assigning is far quicker than defining, but a class's `__set` would see it.
  if (key in object || !('__set' in object)) (object as Members)[key] = value;
  else Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}

const guards = new WeakMap<PhpClass, PhpClass[]>();

/** The class's ancestors and traits that say what may be written to a property. */
function guardsOf(cls: PhpClass): PhpClass[] {
  let found = guards.get(cls);
  if (found) return found;
  found = lineage(cls).flatMap((link) => {
    const { types, readonly, writers, uses = [] } = classInfo(link);
    return [...((types ?? readonly ?? writers) ? [link] : []), ...uses.flatMap(guardsOf)];
  });
  guards.set(cls, found);
  return found;
}

/** Throws if `owner` has made the property read-only, or keeps code of the class `scope` from writing it. */
function refuseChange(verb: string, object: object, key: string, owner: PhpClass, scope?: PhpClass): void {
  const { readonly, writers } = classInfo(owner);
  const subject = `property ${className(owner)}::$${propertyName(key)}`;
  if (readonly?.includes(key) && exists(object, key)) raise(PhpError, `Cannot ${verb} readonly ${subject}`);
  const visibility = writers && Object.hasOwn(writers, key) ? writers[key] : undefined;
  if (visibility && !mayAccess({ visibility, owner }, scope))
    raise(
      PhpError,
      `Cannot ${verb} ${visibility}(set) ${subject} from ${scope ? `scope ${className(scope)}` : 'global scope'}`,
    );
}

/** `$object->$name = $value`, as code of the class `scope` writes it. Gives the value, or `__set`'s promise. */
export function setProp(object: Value, name: Value, value: Mixed, scope?: PhpClass): Mixed {
  const property = str(name);
  if (!isObject(object)) {
    if (phpAtLeast(8)) raise(PhpError, `Attempt to assign property "${property}" on ${typeName(object)}`);
    warning(`Attempt to assign property '${property}' of non-object`);
    return null;
  }
  const key = keyFrom(scope, object, property);
  if (!isVisible(object, key, scope)) {
    const result = runHook(object, '__set', property, value);
    if (result !== NO_HOOK) return after(result, () => value);
    if (exists(object, key)) denied(object, key);
  }
  let fitted = copyOf(value) ?? null;
  for (const cls of guardsOf(classOf(object))) {
    const { types, readonly, writers } = classInfo(cls);
    if (readonly || writers) refuseChange('modify', object, key, cls, scope);
    if (types && Object.hasOwn(types, key)) fitted = coerce(fitted, types[key], `${className(cls)}::$${property}`);
  }
  storeMember(object, key, fitted);
  return value;
}

/** `unset($object->$name)` */
export function unsetProp(object: Value, name: Value, scope?: PhpClass): void {
  if (!isObject(object)) return;
  const key = keyFrom(scope, object, str(name));
  if (isVisible(object, key, scope)) {
    for (const cls of guardsOf(classOf(object))) refuseChange('unset', object, key, cls, scope);
    unbindMember(object, key);
  } else if (runHook(object, '__unset', str(name)) === NO_HOOK && exists(object, key)) denied(object, key);
}

/** The properties that code of the class `scope` sees, as `get_object_vars` and `foreach` list them. */
export function visibleProperties(object: object, scope?: PhpClass): PhpArray {
  const properties = new PhpArray();
  const open = object instanceof stdClass;
  for (const key of listedKeys(object)) {
    const name = propertyName(key);
    if (
      open ||
      (mayAccess(propertyRestriction(object, key), scope) && (key !== name || keyFrom(scope, object, name) === key))
    ) {
      properties.set(name, copyOf((object as Members)[key]));
    }
  }
  return properties;
}

/** Every property under the name that `(array)` and `serialize` give it. */
export function mangledProperties(object: object): PhpArray {
  const properties = new PhpArray();
  const hooked = hooksOf(object);
  for (const key of listedKeys(object)) {
    const holder: Members = hooked?.keys.has(key) ? hooked.stored : object;
    if (holder !== object && !Object.hasOwn(holder, key)) continue;
    const restriction = propertyRestriction(object, key);
    const prefix = restriction
      ? `\0${restriction.visibility === 'private' ? className(restriction.owner) : '*'}\0`
      : '';
    properties.set(prefix + propertyName(key), copyOf(holder[key]));
  }
  return properties;
}
