import { NamedArgument } from '../objects/calls.js';
import { ArgumentCountError, PhpError, raise } from '../objects/exceptions.js';
import { entries } from '../operators/iteration.js';
import { PhpArray } from '../values/array.js';
import { deref, ref } from '../values/ref.js';
import type { InPlace, Mixed, Value } from '../values/types.js';

/** A named argument for a variadic parameter, or for a function that is found at run time. */
export function named(name: string, value: Value): Mixed {
  return new NamedArgument(name, value);
}

export { variadic } from '../objects/calls.js';

/** `$f(...$source)`, where the runtime makes the call and matches text keys to parameters. */
export function spreadNamed(source: Value): Mixed[] {
  return Array.from(entries(source), ([key, value]) => (typeof key === 'string' ? named(key, value) : value));
}

/** `f(...$source)`, where `f` takes references. `ways` says of each parameter whether it does; the last stands for the rest. */
export function spreadReferences(source: InPlace, ...ways: boolean[]): Mixed {
  return Array.from(entries(source), ([key, value], position) => {
    if (!(ways[position] ?? ways.at(-1))) return value;
    return source instanceof PhpArray ? source.ref(key) : ref(value);
  });
}

/** `f(...$source)`. Text keys go to the parameters of those `names`, of which `...` takes any other. */
export function spread(source: Value, ...names: string[]): Mixed {
  const placed: Mixed[] = [];
  for (const [key, value] of entries(source)) {
    if (typeof key !== 'string') placed.push(value);
    else if (names.includes(key)) placed[names.indexOf(key)] = value;
    else if (names.at(-1) === '...') placed[Math.max(placed.length, names.length - 1)] = named(key, value);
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
