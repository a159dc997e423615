import { NamedArgument } from '../objects/calls.js';
import { ArgumentCountError, PhpError, raise } from '../objects/exceptions.js';
import { entries } from '../operators/iteration.js';
import { PhpArray } from '../values/array.js';
import { Ref, deref } from '../values/ref.js';
import type { Mixed, Value } from '../values/types.js';

/** A named argument for a variadic parameter, or for a function that is found at run time. */
export function named(name: string, value: Value): Mixed {
  return new NamedArgument(name, value);
}

/** `...$rest` as the array that PHP makes of it. */
export function variadic(rest: readonly Mixed[]): PhpArray {
  const made = new PhpArray();
  for (const argument of rest) {
    if (argument instanceof NamedArgument) made.set(argument.name, argument.value);
    else if (argument instanceof Ref) made.bind(made.nextIndex, argument);
    else made.push(argument);
  }
  return made;
}

/** `f(...$source)`. Text keys go to the parameters of those `names`. */
export function spread(source: Value, ...names: string[]): Mixed {
  const placed: Mixed[] = [];
  for (const [key, value] of entries(source)) {
    if (typeof key !== 'string') placed.push(value);
    else if (names.includes(key)) placed[names.indexOf(key)] = value;
    else raise(PhpError, `Unknown named parameter $${key}`);
  }
  return placed;
}

/** `func_get_args()`. From PHP 7 it shows the `current` values of the declared parameters. */
export function passedArguments(passed: ArrayLike<Mixed>, ...current: Mixed[]): PhpArray {
  return PhpArray.list(
    Array.from(passed, (argument, position) => deref(position < current.length ? current[position] : argument)),
  );
}

export function tooFewArguments(callee: string, passed: number, expected: string): never {
  return raise(
    ArgumentCountError,
    `Too few arguments to function ${callee}(), ${passed} passed and ${expected} expected`,
  );
}
