import { str } from '../values/casts.js';
import type { Value } from '../values/types.js';
import { current } from './context.js';
import { write } from './output.js';

/** What `exit` throws. A `catch` in the runtime must let it through; `caught` does so for converted code. */
export class Exit {
  constructor(readonly status: number) {}
}

/** `exit` and `die`: a number is the exit status, anything else is printed. */
export function exit(status?: Value): never {
  if (typeof status !== 'number') write(str(status));
  current().exiting = true;
  throw new Exit(typeof status === 'number' ? status : 0);
}

/** PHP runs no `finally` block on the way out of `exit`. */
export function exiting(): boolean {
  return current().exiting;
}
