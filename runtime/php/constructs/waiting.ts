import { isObject } from '../objects/classes.js';
import { declaredMethod } from '../objects/methods.js';
import { drive, type Steps } from '../request/eventual.js';
import type { Eventual, Mixed, Value } from '../values/types.js';

/** A body that stays synchronous unless something it `yield`s really waits: for code that is called where nothing can. */
export function stepwise<This, T>(self: This, body: (this: This) => Steps<T>): Eventual<T> {
  return drive(body.call(self));
}

/** An object's text, if its `__toString` may wait; any other value as it is. */
export function textOf(value: Value): Mixed {
  return (isObject(value) ? declaredMethod(value, '__toString')?.call(value) : undefined) ?? value;
}
