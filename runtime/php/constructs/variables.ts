// The functions that see their caller's variables.
import { bindMember } from '../objects/bound-members.js';
import { wrongType } from '../objects/type-checks.js';
import { phpAtLeast, type Scope } from '../request/context.js';
import { notice, warning } from '../request/diagnostics.js';
import { globals, superglobalHolder, superglobals, type Superglobals } from '../request/scope.js';
import { PhpArray, asArray, copyOf, isArray } from '../values/array.js';
import { str, toInt } from '../values/casts.js';
import type { Mixed, Value } from '../values/types.js';
import * as Extract from './extract-flags.js';

const VARIABLE_NAME = /^[a-z_\x80-\uffff][\w\x80-\uffff]*$/i;

function extractedName(key: string, exists: boolean, mode: number, prefix: string): string | undefined {
  const prefixed = `${prefix}_${key}`;
  switch (mode) {
    case Extract.EXTR_SKIP:
      return exists ? undefined : key;
    case Extract.EXTR_PREFIX_SAME:
      return exists ? prefixed : key;
    case Extract.EXTR_PREFIX_ALL:
      return prefixed;
    case Extract.EXTR_PREFIX_INVALID:
      return VARIABLE_NAME.test(key) ? key : prefixed;
    case Extract.EXTR_PREFIX_IF_EXISTS:
      return exists ? prefixed : undefined;
    case Extract.EXTR_IF_EXISTS:
      return exists ? key : undefined;
    default:
      return key;
  }
}

export function extract(scope: Scope, array: Value, flags?: Value, prefix?: Value): number {
  if (!isArray(array)) return wrongType('extract', 1, 'array', 'array', array);
  let count = 0;
  for (const [key, value] of asArray(array)) {
    const name = extractedName(String(key), key in scope, toInt(flags) & 0xff, str(prefix));
    if (name === undefined || name === 'this' || !VARIABLE_NAME.test(name)) continue;
    if (toInt(flags) & Extract.EXTR_REFS && array instanceof PhpArray) bindMember(scope, name, array.ref(key));
    else scope[name] = copyOf(value);
    count++;
  }
  return count;
}

export function compact(scope: Scope, ...names: Value[]): PhpArray {
  const made = new PhpArray();
  const add = (name: Value): void => {
    if (isArray(name)) asArray(name).values().forEach(add);
    else if (str(name) in scope) made.set(name, copyOf(scope[str(name)]));
  };
  names.forEach(add);
  return made;
}

/** `compact` of names that are written out, some of which may not be set. */
export function compacted(variables: Record<string, Mixed>): PhpArray {
  return PhpArray.fromEntries(Object.entries(variables).filter(([, value]) => value !== undefined));
}

export function get_defined_vars(scope: Scope): PhpArray {
  return compact(scope, Object.keys(scope));
}

/** A variable that may not have been set, where PHP's warning about that matters. */
export function assigned<T>(value: T, name: string): T {
  if (value !== undefined) return value;
  if (phpAtLeast(8)) warning(`Undefined variable $${name}`);
  else notice(`Undefined variable: ${name}`);
  return value;
}

/** What holds the variable `$$name` of this scope: the superglobals are among the global variables. */
export function holderOf(scope: Scope, name: string): Scope {
  return scope === globals() && Object.hasOwn(superglobals, name)
    ? superglobalHolder(name as keyof Superglobals)
    : scope;
}

/** PHP's superglobals: `$_POST` → `$_.POST` */
export const $_ = {} as { [Name in keyof Superglobals as Name extends `_${infer Rest}` ? Rest : never]: Mixed };

for (const name of Object.getOwnPropertyNames(superglobals)) {
  Object.defineProperty($_, name.slice(1), Object.getOwnPropertyDescriptor(superglobals, name)!);
}
