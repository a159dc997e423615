// Code that calls back into the app stays synchronous until a callback really waits.
import type { Eventual, MaybePromise, Mixed } from '../values/types.js';

/** Steps that `yield` each result which may be a promise, and get its value back. */
export type Steps<T> = Generator<unknown, T, Mixed>;

/** Runs `steps` to the end, returning a promise only if one was yielded. */
export function drive<T>(steps: Steps<T>): Eventual<T> {
  const resume = (first: IteratorResult<unknown, T>): MaybePromise<T> => {
    let step = first;
    while (!step.done) {
      if (step.value instanceof Promise) {
        return step.value.then(
          (value: unknown) => resume(steps.next(value)),
          (error: unknown) => resume(steps.throw(error)),
        );
      }
      step = steps.next(step.value);
    }
    return step.value;
  };
  return resume(steps.next()) as T;
}

/** `next(await value)`, with no promise unless `value` is one. */
export function after<T, R>(value: MaybePromise<T>, next: (value: T) => MaybePromise<R>): Eventual<R> {
  return (value instanceof Promise ? value.then(next) : next(value)) as R;
}

/** Runs `work`, then `last` once it has settled. */
export function ensuring<T>(work: () => T, last: () => void): T {
  let result: T | undefined;
  try {
    result = work();
    return result instanceof Promise ? (result.finally(last) as T) : result;
  } finally {
    if (!(result instanceof Promise)) last();
  }
}

/** A result that is needed where nothing can wait. Failing loudly here keeps a promise from passing for a value. */
export function now<T>(value: MaybePromise<T>, where: string = 'This code'): T {
  if (!(value instanceof Promise)) return value;
  value.catch(() => {});
  throw new Error(`${where} waits for I/O in a place that cannot wait. See "io-in-sync-code" in the findings.`);
}
