// PHP lists an object's declared properties as they are declared, whenever each was set, and then the others.
import { phpAtLeast } from '../request/context.js';
import { classInfo, classOf, lineage, type PhpClass } from './classes.js';

/** Before PHP 8.1 a class's own properties come before those that it inherits, and from then on after them. */
const orders = { ownFirst: new WeakMap<PhpClass, string[]>(), inheritedFirst: new WeakMap<PhpClass, string[]>() };

function fieldsOf(cls: PhpClass): readonly string[] {
  const { fields = [], uses = [] } = classInfo(cls);
  return [...fields, ...uses.flatMap(fieldsOf)];
}

function declaredKeys(cls: PhpClass, inheritedFirst: boolean): string[] {
  const chain = lineage(cls);
  const own = chain.map(fieldsOf);
  if (!own.some(({ length }) => length)) return [];
  if (!inheritedFirst) return [...new Set(own.flat())];
  // The runtime's classes do not list their fields.
  const base = chain[own.findLastIndex(({ length }) => length) + 1] as (new () => object) | undefined;
  return [...new Set([...(base ? Object.keys(new base()) : []), ...own.toReversed().flat()])];
}

export function listedKeys(object: object): string[] {
  const [cls, keys, inheritedFirst] = [classOf(object), Object.keys(object), phpAtLeast(8, 1)];
  const known = inheritedFirst ? orders.inheritedFirst : orders.ownFirst;
  let declared = known.get(cls);
  if (!declared) known.set(cls, (declared = declaredKeys(cls, inheritedFirst)));
  if (declared.every((key, position) => keys[position] === key)) return keys;
  const present = new Set(keys);
  return [...declared.filter((key) => present.delete(key)), ...present];
}
