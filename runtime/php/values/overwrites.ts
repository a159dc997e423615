// Nothing counts who still holds a copy of an array. A loop that hands a long array to a function and then changes one
// item would so copy it in every turn. Such changes are kept beside the shared storage until they pay for a copy.
import type { Mixed } from './types.js';

/** A shorter array is simply copied. */
export const OVERWRITES_FROM = 256;

interface Log {
  /** The newest change to each slot. */
  newest: Map<number, Overwrite>;
  count: number;
  /** Changes up to this one may be seen by several arrays. */
  copiedAt: number;
}

/** One change to a slot. An array holds its last, and so sees that and all before it. */
export class Overwrite {
  readonly #log: Log;
  readonly #number: number;
  readonly #older: Overwrite | undefined;
  #value: Mixed;

  private constructor(log: Log, slot: number, value: Mixed) {
    this.#log = log;
    this.#number = ++log.count;
    this.#older = log.newest.get(slot);
    this.#value = value;
    log.newest.set(slot, this);
  }

  /** What an array of `size` slots holds once it has made this change, or `null` if it must take storage of its own. */
  static after(last: Overwrite | null, slot: number, value: Mixed, size: number): Overwrite | null {
    if (!last) return new Overwrite({ newest: new Map(), count: 0, copiedAt: 0 }, slot, value);
    const log = last.#log;
    if (last.isPrivate(slot)) return ((log.newest.get(slot)!.#value = value), last);
    return last.#number === log.count && log.count < size >> 3 ? new Overwrite(log, slot, value) : null;
  }

  /** Another array is about to hold this too. */
  copied(): this {
    this.#log.copiedAt = Math.max(this.#log.copiedAt, this.#number);
    return this;
  }

  /** Whether only the array that holds this can see what it put in the slot. */
  isPrivate(slot: number): boolean {
    const { newest, count, copiedAt } = this.#log;
    const change = newest.get(slot);
    return this.#number === count && change !== undefined && change.#number > copiedAt;
  }

  /** `undefined` if the slot is as the storage has it. */
  valueAt(slot: number): Mixed {
    let change = this.#log.newest.get(slot);
    while (change && change.#number > this.#number) change = change.#older;
    return change && change.#value;
  }
}
