import {
  PhpArray,
  Stringable,
  after,
  bool,
  castTo,
  classInfo,
  classOf,
  className,
  copyOf,
  current,
  declareClass,
  declaredClass,
  loadClassNow,
  findMethod,
  hasProp,
  internalBase,
  isA,
  isClass,
  isObject,
  loadClass,
  mayAccess,
  objectId,
  parentClass,
  phpAtLeast,
  str,
  supertypes,
  includedModules,
  symbols,
  toArray,
  visibleProperties,
  warning,
  wrongType,
} from '../../../core.js';
import type { ClassInfo, MaybePromise, Mixed, PhpClass, Value } from '../../../core.js';
import { abstractMethodsOf, methodsInOrder } from './declared-methods.js';
import { blankObject, declaredProperties } from './declared-properties.js';

/** The class of an object, or the one that a name stands for. */
function subjectClass(subject: Value): PhpClass | undefined {
  if (isClass(subject)) return subject;
  if (isObject(subject)) return classOf(subject);
  return typeof subject === 'string' ? loadClassNow(subject) : undefined;
}

function kindOf(cls: PhpClass): ClassInfo['kind'] {
  return ['Throwable', 'Stringable'].includes(className(cls)) ? 'interface' : classInfo(cls).kind;
}

export function interfacesOf(cls: PhpClass): PhpClass[] {
  const implied = phpAtLeast(8) && findMethod(cls, '__toString') ? [Stringable] : [];
  return [...new Set([...implied, ...supertypes(cls)])].filter((type) => type !== cls && kindOf(type) === 'interface');
}

function exists(name: Value, autoload: Value, ...kinds: ClassInfo['kind'][]): MaybePromise<boolean> {
  const found = bool(autoload) ? loadClass(str(name)) : declaredClass(str(name));
  return after(found, (cls) => cls !== undefined && kinds.includes(kindOf(cls)));
}

export function class_exists(name: Value, autoload: Value = true): MaybePromise<boolean> {
  return exists(name, autoload, 'class', 'enum');
}

export function interface_exists(name: Value, autoload: Value = true): MaybePromise<boolean> {
  return exists(name, autoload, 'interface');
}

/** @since 5.4 */
export function trait_exists(trait: Value, autoload: Value = true): MaybePromise<boolean> {
  return exists(trait, autoload, 'trait');
}

/** @since 8.1 */
export function enum_exists(name: Value, autoload: Value = true): MaybePromise<boolean> {
  return exists(name, autoload, 'enum');
}

export function class_alias(name: Value, alias: Value, autoload: Value = true): MaybePromise<boolean> {
  return after(bool(autoload) ? loadClass(str(name)) : declaredClass(str(name)), (cls) => {
    if (!cls) warning(`Class "${str(name)}" not found`);
    else if (declaredClass(str(alias)))
      warning(`Cannot declare class ${str(alias)}, because the name is already in use`);
    else {
      declareClass(cls, str(alias));
      return true;
    }
    return false;
  });
}

export function get_class(object: Value): string {
  return isObject(object) ? className(object) : (wrongType('get_class', 1, 'object', 'object', object) ?? false);
}

export function get_parent_class(object_or_class: Value): string | false {
  const cls = subjectClass(object_or_class);
  const parent = cls && parentClass(cls);
  return parent ? className(parent) : false;
}

export function method_exists(object_or_class: Value, method: Value): boolean {
  if (phpAtLeast(8) && typeof object_or_class !== 'string' && !isObject(object_or_class)) {
    return wrongType('method_exists', 1, 'object_or_class', 'object|string', object_or_class);
  }
  if (typeof object_or_class === 'function' && !isClass(object_or_class))
    return /^(?:__invoke|bindto|call)$/i.test(str(method));
  const cls = subjectClass(object_or_class);
  if (!cls) return false;
  const lower = str(method).toLowerCase();
  // An object's class has implemented every method.
  const mayBeAbstract = typeof object_or_class === 'string';
  return (
    findMethod(cls, lower) !== undefined ||
    (mayBeAbstract && abstractMethodsOf(cls).some(({ name }) => name.toLowerCase() === lower))
  );
}

export function property_exists(object_or_class: Value, property: Value): boolean {
  if (typeof object_or_class !== 'string' && !isObject(object_or_class)) {
    return wrongType('property_exists', 1, 'object_or_class', 'object|string', object_or_class);
  }
  const cls = subjectClass(object_or_class);
  if (!cls) return false;
  if (typeof object_or_class === 'object' && hasProp(object_or_class, str(property))) return true;
  return declaredProperties(cls).has(str(property));
}

function descends(cls: PhpClass | undefined, ancestor: Value): boolean {
  if (!cls) return false;
  const wanted = str(ancestor).replace(/^\\/, '').toLowerCase();
  const aliased = declaredClass(wanted);
  return [...supertypes(cls)].some((type) => type === aliased || className(type).toLowerCase() === wanted);
}

export function is_a(object_or_class: Value, name: Value, allow_string: Value = false): boolean {
  if (typeof object_or_class === 'string' && !bool(allow_string)) return false;
  return isA(object_or_class, str(name)) || descends(subjectClass(object_or_class), name);
}

export function is_subclass_of(object_or_class: Value, name: Value, allow_string: Value = true): boolean {
  const cls = subjectClass(object_or_class);
  if (!cls || className(cls).toLowerCase() === str(name).replace(/^\\/, '').toLowerCase()) return false;
  return is_a(object_or_class, name, allow_string);
}

export function get_object_vars(object: Value, scope?: PhpClass): PhpArray {
  if ((object as Mixed)?.[castTo] && isA(object, 'SimpleXMLElement')) return toArray(object);
  return isObject(object)
    ? visibleProperties(object, scope)
    : wrongType('get_object_vars', 1, 'object', 'object', object);
}

export function get_class_methods(object_or_class: Value, scope?: PhpClass): PhpArray | null {
  const cls = subjectClass(object_or_class);
  if (!cls) {
    const expected = 'an object or a valid class name';
    return phpAtLeast(8) ? wrongType('get_class_methods', 1, 'object_or_class', expected, object_or_class) : null;
  }
  const visible = methodsInOrder(cls).filter(({ restriction }) => mayAccess(restriction, scope));
  const bodiless = typeof object_or_class === 'string' ? abstractMethodsOf(cls) : [];
  return PhpArray.list([...visible, ...bodiless].map(({ name }) => name));
}

export function get_class_vars(name: Value, scope?: PhpClass): PhpArray | false {
  const cls = subjectClass(name);
  if (!cls) return phpAtLeast(8) && wrongType('get_class_vars', 1, 'class', 'a valid class name', name);
  const blank = blankObject(cls);
  const visible = [...declaredProperties(cls).values()]
    .filter(
      ({ restriction, isStatic, key }) => mayAccess(restriction, scope) && (isStatic || Object.hasOwn(blank, key)),
    )
    .sort((a, b) => +a.isStatic - +b.isStatic);
  return PhpArray.fromEntries(
    visible.map((one) => [one.name, copyOf((one.isStatic ? (cls as Mixed) : blank)[one.key])]),
  );
}

function relatives(name: string, subject: Value, list: (cls: PhpClass) => readonly PhpClass[]): PhpArray | false {
  const cls = subjectClass(subject);
  if (cls) return PhpArray.fromEntries(list(cls).map((type) => [className(type), className(type)]));
  warning(`${name}(): Class ${str(subject)} does not exist and could not be loaded`);
  return false;
}

function ancestors(cls: PhpClass): PhpClass[] {
  const parent = parentClass(cls);
  return parent ? [parent, ...ancestors(parent)] : [];
}

export function class_implements(object_or_class: Value): PhpArray | false {
  return relatives('class_implements', object_or_class, interfacesOf);
}

export function class_parents(object_or_class: Value): PhpArray | false {
  return relatives('class_parents', object_or_class, ancestors);
}

/** @since 5.4 */
export function class_uses(object_or_class: Value): PhpArray | false {
  return relatives('class_uses', object_or_class, (cls) => classInfo(cls).uses ?? []);
}

function declared(...kinds: ClassInfo['kind'][]): PhpArray {
  const { builtinClasses, classes } = current().program;
  const [modules, declaredLater] = [includedModules(), symbols().classes];
  const included = [...classes.values()]
    .flat()
    .filter(({ module }) => modules.has(module))
    .sort((a, b) => modules.get(a.module)! - modules.get(b.module)!);
  const all = new Set([...builtinClasses.values(), ...included.map(({ value }) => value), ...declaredLater.values()]);
  const shown = [...all].filter((cls) => kinds.includes(kindOf(cls)));
  return PhpArray.list(
    shown.filter((cls) => kindOf(cls) !== 'class' || !Object.hasOwn(cls, internalBase)).map(className),
  );
}

export function get_declared_classes(): PhpArray {
  return declared('class', 'enum');
}

export function get_declared_interfaces(): PhpArray {
  return declared('interface');
}

/** @since 5.4 */
export function get_declared_traits(): PhpArray {
  return declared('trait');
}

/**
 * @since 7.2
 * @limit Objects are numbered as they are asked for, not as they are made.
 */
export function spl_object_id(object: Value): number {
  return isObject(object) ? objectId(object) : wrongType('spl_object_id', 1, 'object', 'object', object);
}

export function spl_object_hash(object: Value): string {
  if (!isObject(object)) return wrongType('spl_object_hash', 1, 'object', 'object', object);
  return objectId(object).toString(16).padStart(16, '0').padEnd(32, '0');
}
