// A trait is a class that is never extended: its members are copied to each class that uses it.
import type { Mixed } from '../values/types.js';
import { classInfo, classOf, isClass, lineage, type ClassInfo, type PhpClass } from './classes.js';

const BUILT_IN_KEYS = new Set(['constructor', 'length', 'name', 'prototype']);

function copyMembers(from: object, to: object): void {
  for (const [key, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(from))) {
    const builtIn = typeof from === 'function' ? BUILT_IN_KEYS.has(key) : key === 'constructor';
    if (!builtIn && !Object.hasOwn(to, key)) Object.defineProperty(to, key, descriptor);
  }
}

export function installTraits(cls: PhpClass, { uses = [], aliases = {} }: ClassInfo): void {
  for (const [key, [trait, method]] of Object.entries(aliases)) {
    const [from, to] = Object.hasOwn(trait.prototype, method) ? [trait.prototype, cls.prototype] : [trait, cls];
    if (!Object.hasOwn(to, key)) Object.defineProperty(to, key, Object.getOwnPropertyDescriptor(from, method)!);
  }
  for (const trait of uses) {
    copyMembers(trait.prototype, cls.prototype);
    copyMembers(trait, cls);
  }
}

/** Gives a new object the properties of its class's traits. It is called from the JavaScript constructor. */
export function adoptProperties(object: object, ...traits: PhpClass[]): void {
  for (const trait of traits) copyMembers(new (trait as Mixed)(), object);
}

function usesTrait(cls: PhpClass, trait: PhpClass): boolean {
  return classInfo(cls).uses?.some((used) => used === trait || usesTrait(used, trait)) ?? false;
}

/** `self` inside a trait: the class that uses it. */
export function traitUser(subject: object, trait: PhpClass): Mixed {
  return lineage(isClass(subject) ? subject : classOf(subject)).find((cls) => usesTrait(cls, trait)) ?? trait;
}
