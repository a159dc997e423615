import type { Value } from '../values/types.js';
import { classInfo, classOf, isObject, supertypes, type ClassDescription, type PhpClass } from './classes.js';
import { installMagic } from './magic.js';
import { installStatics } from './statics.js';
import { installTraits } from './traits.js';

/**
 * Tells the runtime what JavaScript cannot: `static { describe(this, { implements: [Countable] }) }`.
 * It also turns on the class's magic methods and makes its `$static` properties per-request, so it stands last.
 */
export function describe(cls: PhpClass, description: ClassDescription = {}): void {
  const info = Object.assign(classInfo(cls), description);
  if (description.kind === 'interface') {
    Object.defineProperty(cls, Symbol.hasInstance, {
      value: (value: Value): boolean => isObject(value) && supertypes(classOf(value)).has(cls),
    });
  }
  if (description.uses) installTraits(cls, info);
  for (const contract of description.implements ?? []) inheritConstants(cls, contract);
  if (info.kind === 'trait') return;
  installStatics(cls);
  installMagic(cls);
}

function inheritConstants(cls: PhpClass, contract: PhpClass): void {
  for (const [key, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(contract))) {
    if (!(key in cls)) Object.defineProperty(cls, key, descriptor);
  }
}
