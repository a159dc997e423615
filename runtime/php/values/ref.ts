import type { Mixed } from './types.js';

/** A PHP reference: one slot that several names can share. An array in it is owned by it. */
export class Ref<T = Mixed> {
  /** How many slots and variables are bound to it. With one holder it copies like a plain value, as in PHP. */
  holders: number = 0;

  constructor(public value: T) {}
}

/** A variable that can be passed by reference. */
export function ref(value?: Mixed): Ref {
  const made = new Ref(value);
  made.holders = 1;
  return made;
}

/** `$a =& $b` → `a = rebind(a, b)` */
export function rebind(previous: Ref | undefined, next: Ref): Ref {
  next.holders++;
  if (previous) previous.holders--;
  return next;
}

/** Lets go of references whose variables leave scope. */
export function release(...refs: (Ref | undefined)[]): void {
  for (const held of refs) if (held) held.holders--;
}

export function deref(value: Mixed): Mixed {
  return value instanceof Ref ? value.value : value;
}
