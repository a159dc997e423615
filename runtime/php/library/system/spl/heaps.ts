import { Countable, PhpIterator, RuntimeException, arr, cloneInto, compare, copyOf, describe } from '../../../core.js';
import { internalBase, now, raise, toInt, type Mixed, type Value } from '../../../core.js';

interface Entry {
  data: Mixed;
  priority: Mixed;
}

const add: unique symbol = Symbol('add');
const present: unique symbol = Symbol('present');

/** A binary heap that moves its entries as PHP's does, so equal ones come out in the same order. */
abstract class Heap {
  static readonly [internalBase]: boolean = true;

  #entries: Entry[] = [];

  protected abstract compare(value1: Mixed, value2: Mixed): Mixed;

  #below(a: Entry, b: Entry): boolean {
    return toInt(now(this.compare(a.priority, b.priority))) < 0;
  }

  [add](data: Value, priority: Value): boolean {
    const [entries, entry] = [this.#entries, { data: copyOf(data), priority: copyOf(priority) }];
    let at = entries.length;
    for (; at > 0 && this.#below(entries[(at - 1) >> 1], entry); at = (at - 1) >> 1)
      entries[at] = entries[(at - 1) >> 1];
    entries[at] = entry;
    return true;
  }

  [present](entry: Entry): Mixed {
    return copyOf(entry.data);
  }

  extract(): Mixed {
    const entries = this.#entries;
    const top = entries[0] ?? raise(RuntimeException, "Can't extract from an empty heap");
    const [last, limit] = [entries.at(-1)!, (entries.length - 1) >> 1];
    let at = 0;
    while (at < limit) {
      const child = at * 2 + (this.#below(entries[at * 2 + 1], entries[at * 2 + 2]) ? 2 : 1);
      if (!this.#below(last, entries[child])) break;
      [entries[at], at] = [entries[child], child];
    }
    entries[at] = last;
    entries.pop();
    return this[present](top);
  }

  top(): Mixed {
    return this[present](this.#entries[0] ?? raise(RuntimeException, "Can't peek at an empty heap"));
  }

  count(): number {
    return this.#entries.length;
  }

  isEmpty(): boolean {
    return this.#entries.length === 0;
  }

  /** Walking a heap empties it, so there is nothing to go back to. */
  rewind(): void {}

  valid(): boolean {
    return this.#entries.length > 0;
  }

  key(): number {
    return this.#entries.length - 1;
  }

  current(): Mixed {
    return this.#entries.length ? this[present](this.#entries[0]) : null;
  }

  next(): void {
    if (this.#entries.length) Heap.prototype.extract.call(this);
  }

  [cloneInto](twin: this): void {
    twin.#entries = [...this.#entries];
  }

  static {
    describe(this, { implements: [Countable, PhpIterator] });
  }
}

export abstract class SplHeap extends Heap {
  insert(value: Value): Mixed {
    return this[add](value, value);
  }
}

export class SplMaxHeap extends SplHeap {
  protected compare(value1: Mixed, value2: Mixed): Mixed {
    return compare(value1, value2);
  }
}

export class SplMinHeap extends SplHeap {
  protected compare(value1: Mixed, value2: Mixed): Mixed {
    return compare(value2, value1);
  }
}

export class SplPriorityQueue extends Heap {
  static readonly EXTR_DATA: number = 1;
  static readonly EXTR_PRIORITY: number = 2;
  static readonly EXTR_BOTH: number = 3;

  #flags: number = 1;

  compare(priority1: Mixed, priority2: Mixed): Mixed {
    return compare(priority1, priority2);
  }

  insert(value: Value, priority: Value): Mixed {
    return this[add](value, priority);
  }

  setExtractFlags(flags: Value): number {
    return (this.#flags = toInt(flags) & 3);
  }

  getExtractFlags(): number {
    return this.#flags;
  }

  override [present](entry: Entry): Mixed {
    return this.#flags === 3 ? arr({ ...entry }) : copyOf(this.#flags === 2 ? entry.priority : entry.data);
  }

  override [cloneInto](twin: this): void {
    super[cloneInto](twin);
    twin.#flags = this.#flags;
  }
}
