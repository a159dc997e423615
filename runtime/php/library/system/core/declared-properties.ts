import { classInfo, lineage, ownRestriction, propertyName, propertyRestriction } from '../../../core.js';
import type { Mixed, PhpClass, Restriction } from '../../../core.js';

export interface DeclaredProperty {
  name: string;
  /** The JavaScript key. */
  key: string;
  owner: PhpClass;
  isStatic: boolean;
  restriction?: Restriction;
}

const tables = new WeakMap<PhpClass, Map<string, DeclaredProperty>>();

/** An object with the default values of its class's properties. No PHP constructor or destructor runs for it. */
export function blankObject(cls: PhpClass): Mixed {
  return new (cls as Mixed)();
}

/** The properties of a class by name, its own first, without its ancestors' private ones. */
export function declaredProperties(cls: PhpClass): ReadonlyMap<string, DeclaredProperty> {
  const known = tables.get(cls);
  if (known) return known;
  const table = new Map<string, DeclaredProperty>();
  const add = (property: DeclaredProperty): void => {
    const foreign = property.restriction?.visibility === 'private' && property.restriction.owner !== cls;
    if (!foreign && !table.has(property.name)) table.set(property.name, property);
  };
  const chain = lineage(cls);
  const blanks = chain.map(blankObject);
  const keys = chain.map((link, depth) => [...Object.keys(blanks[depth]), ...Object.keys(classInfo(link).types ?? {})]);
  for (const [depth, owner] of chain.entries()) {
    for (const key of keys[depth]) {
      const inherited = keys[depth + 1]?.includes(key) && !ownRestriction(owner, key);
      if (inherited || (key[0] === '$' && Object.hasOwn(owner, key))) continue;
      add({ name: propertyName(key), key, owner, isStatic: false, restriction: propertyRestriction(blanks[0], key) });
    }
    for (const key of Object.keys(owner)) {
      if (key[0] === '$')
        add({ name: key.slice(1), key, owner, isStatic: true, restriction: ownRestriction(owner, key) });
    }
  }
  tables.set(cls, table);
  return table;
}
