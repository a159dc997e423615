import type { PhpArray } from './array.js';

/** A PHP value whose type is only known at run time. Search for this name to find what is still dynamic. */
export type Mixed = any;

/** An argument that the callee converts as PHP would. `undefined` always means `null`. */
export type Value = unknown;

/** An array key. Integer-like text is always stored as its number. */
export type Key = number | string;

/** A PHP number. An integer past 2^53 is a `bigint` at run time: calculate with `add`, `sub` and `mul`. */
export type Numeric = number;

/** Any of the three forms of a PHP array. Only `PhpArray` is ever changed in place. */
export type AnyArray = PhpArray | readonly Mixed[] | { readonly [key: string]: Mixed };

/** An array parameter that the callee changes in place, as `sort` does. Callers pass a `PhpArray` that they own. */
export type InPlace = Mixed;

/** A parameter that takes one of PHP's callables: a function, a name, `[object, 'method']` or an invokable object. */
export type Callable = Mixed;

export type PhpFunction = (...args: Mixed[]) => Mixed;

/** A result that is always awaited, and that need not cost a promise when nothing waits. */
export type MaybePromise<T> = T | Promise<T>;

/** A result that is a promise only when a callback that was passed in returned one. Await it if yours can. */
export type Eventual<T> = T;

/** A result that is `false` when the operation fails and the app has turned errors off. Test it with `bool`. */
export type Fallible<T> = T;

/** What a request holds under one name: text, an array for `name[]`, or nothing. */
export type Input = string | PhpArray | null;

/** A parameter that may name a class to make objects of. An `Eventual` result then waits if that class's constructor does. */
export type ClassName = Value;
