import type { PhpArray } from './array.js';
import type { Key, Mixed } from './types.js';

/** A shorter array is walked as a snapshot, which is quicker. */
const WALK_FROM = 256;

/** Reads a long array in ever longer pieces, so that a loop which stops early does not pay for the rest. */
class Walk<Item> implements IterableIterator<Item> {
  #piece: [Key, Mixed][] = [];
  #position: number = 0;
  #slot: number = 0;

  /** `array` must not change meanwhile. */
  constructor(
    private readonly array: PhpArray,
    private readonly withKeys: boolean,
  ) {}

  next(): IteratorResult<Item> {
    while (this.#position === this.#piece.length) {
      if (this.#slot >= this.array.slotCount) return { done: true, value: undefined };
      this.#piece = this.array.entriesIn(this.#slot, (this.#slot += Math.min(this.#slot + 4, 1024)));
      this.#position = 0;
    }
    const entry = this.#piece[this.#position++];
    return { done: false, value: this.withKeys ? entry : entry[1] };
  }

  [Symbol.iterator](): this {
    return this;
  }
}

/** The values, for a loop that may stop early. Unless it is `steady`, the loop may change the array. */
export function walkValues(array: PhpArray, steady: boolean = false): Iterable<Mixed> {
  return array.size < WALK_FROM ? array.values() : new Walk(steady ? array : array.copy(), false);
}

export function walkEntries(array: PhpArray, steady: boolean = false): Iterable<[Key, Mixed]> {
  return array.size < WALK_FROM ? array.entries() : new Walk(steady ? array : array.copy(), true);
}

/** The keys from one position up to another. */
export function keysBetween(array: PhpArray, start: number, end: number): Key[] {
  if (array.size < WALK_FROM || array.size < array.slotCount) return array.keys().slice(start, end);
  return array.entriesIn(start, end).map(([key]) => key);
}
