// Every static member that is neither a method nor a `$property` is a class constant.
import type { Mixed } from '../values/types.js';
import { className, lineage, type PhpClass } from './classes.js';
import { PhpError, raise } from './exceptions.js';

const FUNCTION_KEYS = new Set(['length', 'name', 'prototype']);

/** A class's constants: PHP name → key. A constant named like a static method has the suffix `$$`. */
export function constantKeys(cls: PhpClass): Map<string, string> {
  const keys = new Map<string, string>();
  for (const link of lineage(cls)) {
    for (const [key, { value }] of Object.entries(Object.getOwnPropertyDescriptors(link))) {
      const [name] = key.split('$');
      if (name && typeof value !== 'function' && !FUNCTION_KEYS.has(key) && !keys.has(name)) keys.set(name, key);
    }
  }
  return keys;
}

export function hasClassConstant(cls: PhpClass, name: string): boolean {
  return constantKeys(cls).has(name);
}

export function classConstant(cls: PhpClass, name: string): Mixed {
  const key = constantKeys(cls).get(name) ?? raise(PhpError, `Undefined constant ${className(cls)}::${name}`);
  return (cls as Mixed)[key];
}
