// Methods by their PHP names: in any letter case, only those that were declared, and as visible as PHP has them.
import { classInfo, lineage, classOf, ownRestriction, type PhpClass, type Restriction } from './classes.js';
import type { PhpFunction } from '../values/types.js';

export interface Method {
  /** As declared in PHP. */
  name: string;
  implementation: PhpFunction;
  owner: PhpClass;
  isStatic: boolean;
  /** Absent when it is public. */
  restriction?: Restriction;
  /** The owner's `hasMethod`. */
  exists?: (name: string) => boolean;
}

const tables = new WeakMap<PhpClass, Map<string, Method>>();

/** Every method of a class by lower-case name, its own first. A key's `$` suffix is not part of the PHP name. */
export function methodsOf(cls: PhpClass): ReadonlyMap<string, Method> {
  let table = tables.get(cls);
  if (table) return table;
  tables.set(cls, (table = new Map()));
  for (const owner of lineage(cls)) {
    for (const holder of [owner.prototype, owner]) {
      for (const key of Object.getOwnPropertyNames(holder)) {
        const implementation = Object.getOwnPropertyDescriptor(holder, key)!.value;
        const [name] = key.split('$');
        if (typeof implementation !== 'function' || key === 'constructor' || !name || table.has(name.toLowerCase()))
          continue;
        const restriction = ownRestriction(owner, `${key}()`);
        const exists = classInfo(owner).hasMethod;
        table.set(name.toLowerCase(), { name, implementation, owner, isStatic: holder === owner, restriction, exists });
      }
    }
  }
  return table;
}

export function findMethod(cls: PhpClass, name: string): Method | undefined {
  const method = methodsOf(cls).get(name.toLowerCase());
  return method?.exists?.(method.name) === false ? undefined : method;
}

/** An object's method of any visibility, never one supplied by `__call`. */
export function declaredMethod(object: object, name: string): PhpFunction | undefined {
  return findMethod(classOf(object), name)?.implementation;
}
