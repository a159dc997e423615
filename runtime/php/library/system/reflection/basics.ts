import {
  Exception,
  PhpArray,
  describe,
  classNamed,
  isClass,
  isObject,
  classOf,
  phpAtLeast,
  raise,
  str,
  toInt,
} from '../../../core.js';
import type { PhpClass, Restriction, Value } from '../../../core.js';

export class ReflectionException extends Exception {}

export abstract class Reflector {
  static {
    describe(this, { kind: 'interface' });
  }
}

/** The bits of `getModifiers`, as PHP 7.4 and later number them. */
export const Modifier = {
  public: 1,
  protected: 2,
  private: 4,
  static: 16,
  final: 32,
  abstract: 64,
  readonly: 128,
} as const;

export function modifiersOf({ restriction, isStatic }: { restriction?: Restriction; isStatic: boolean }): number {
  return Modifier[restriction?.visibility ?? 'public'] | (isStatic ? Modifier.static : 0);
}

export class Reflection {
  static getModifierNames(modifiers: Value): PhpArray {
    const names = ['abstract', 'final', 'public', 'protected', 'private', 'static', 'readonly'] as const;
    return PhpArray.list(names.filter((name) => toInt(modifiers) & Modifier[name]));
  }
}

export function reflectedClass(subject: Value): PhpClass {
  if (isObject(subject)) return isClass(subject) ? subject : classOf(subject);
  const name = phpAtLeast(8) ? `"${str(subject)}"` : str(subject);
  return classNamed(str(subject)) ?? raise(ReflectionException, `Class ${name} does not exist`, -1);
}

export function namespaceOf(name: string): string {
  return name.slice(0, Math.max(0, name.lastIndexOf('\\')));
}
