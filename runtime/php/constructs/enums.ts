import { constantKeys } from '../objects/class-constants.js';
import { className, internalBase, type PhpClass } from '../objects/classes.js';
import { ValueError, raise } from '../objects/exceptions.js';
import { coerce } from '../objects/type-checks.js';
import { phpAtLeast } from '../request/context.js';
import { PhpArray } from '../values/array.js';
import { str } from '../values/casts.js';
import type { Mixed, Value } from '../values/types.js';

function casesOf(cls: PhpClass): Mixed[] {
  const constants = [...constantKeys(cls)].map(([name, key]) => [
    name,
    Object.getOwnPropertyDescriptor(cls, key)?.value,
  ]);
  return constants.filter(([name, value]) => value instanceof Enum && value.name === name).map(([, value]) => value);
}

/** What every PHP enum extends. */
export abstract class Enum {
  static readonly [internalBase]: boolean = true;

  declare readonly name: string;
  declare readonly value: Mixed;

  static cases(): PhpArray {
    return PhpArray.list(casesOf(this));
  }

  static tryFrom(value: Value): Mixed {
    const cases = casesOf(this);
    const wanted = coerce(value, typeof cases[0]?.value === 'string' ? 'string' : 'int');
    return cases.find((one) => one.value === wanted) ?? null;
  }

  static from(value: Value): Mixed {
    const shown = typeof casesOf(this)[0]?.value === 'string' ? `"${str(value)}"` : str(value);
    const name = phpAtLeast(8, 2) ? className(this) : `"${className(this)}"`;
    return this.tryFrom(value) ?? raise(ValueError, `${shown} is not a valid backing value for enum ${name}`);
  }
}

export function enumCase<T extends Enum>(cls: new () => T, name: string, value?: Value): T {
  return Object.freeze(Object.assign(new cls(), value === undefined ? { name } : { name, value })) as T;
}
