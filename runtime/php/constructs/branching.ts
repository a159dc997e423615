import { UnhandledMatchError, raise } from '../objects/exceptions.js';
import { eq } from '../operators/compare.js';
import { phpAtLeast } from '../request/context.js';
import { bool, str, typeName } from '../values/casts.js';
import type { Mixed, Value } from '../values/types.js';

/** PHP's `switch` compares loosely: this gives the first of the `cases` that equals the subject. */
export function looseCase(subject: Value, ...cases: Mixed[]): Mixed {
  return cases.find((one) => eq(subject, one));
}

/** A `match` with no arm for its subject. */
export function unmatched(subject: Value): never {
  const shown = typeof subject === 'string' ? `'${subject}'` : typeof subject === 'number' ? str(subject) : undefined;
  const nothing = subject == null && phpAtLeast(8, 1) ? 'NULL' : undefined;
  return raise(UnhandledMatchError, `Unhandled match case ${shown ?? nothing ?? `of type ${typeName(subject)}`}`);
}

/** `throw` as an expression. */
export function thrown(exception: Value): never {
  throw exception;
}

/** `$value ?: $other` → `truthy(value) ?? other` */
export function truthy<T>(value: T): Exclude<T, false | null | undefined> | null {
  return bool(value) ? (value as Exclude<T, false | null | undefined>) : null;
}
