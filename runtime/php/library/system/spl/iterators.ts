// Iterators that wrap another.
import {
  BadMethodCallException,
  IteratorAggregate,
  OutOfBoundsException,
  PhpArray,
  PhpIterator,
} from '../../../core.js';
import { bool, call, describe, now, raise, str, toInt, type Mixed, type Value } from '../../../core.js';
import { OuterIterator } from './interfaces.js';

/** The wrapped iterator, and the item that was last taken from it. */
interface Cursor {
  inner: Mixed;
  item?: { key: Mixed; value: Mixed };
}

export const cursor: unique symbol = Symbol('cursor');

export function iteratorOf(source: Mixed): Mixed {
  return source instanceof IteratorAggregate ? iteratorOf(now(source.getIterator())) : source;
}

function fetch(state: Cursor): boolean {
  const { inner } = state;
  state.item = inner && bool(inner.valid()) ? { value: now(inner.current()), key: now(inner.key()) } : undefined;
  return state.item !== undefined;
}

export class IteratorIterator {
  [cursor]: Cursor = { inner: null };

  __construct(iterator: Mixed, ..._rest: Mixed[]): Mixed {
    this[cursor].inner = iteratorOf(iterator);
  }

  getInnerIterator(): Mixed {
    return this[cursor].inner;
  }

  rewind(): Mixed {
    now(this[cursor].inner.rewind());
    fetch(this[cursor]);
  }

  next(): Mixed {
    now(this[cursor].inner.next());
    fetch(this[cursor]);
  }

  valid(): Mixed {
    return this[cursor].item !== undefined;
  }

  key(): Mixed {
    return this[cursor].item?.key ?? null;
  }

  current(): Mixed {
    return this[cursor].item?.value ?? null;
  }

  /** A method that this class lacks is the wrapped iterator's. */
  __call(name: Mixed, args: Mixed): Mixed {
    return call(this[cursor].inner, name, ...args.values());
  }

  static {
    describe(this, { implements: [OuterIterator] });
  }
}

export class LimitIterator extends IteratorIterator {
  #start: number = 0;
  #end: number = Infinity;
  #position: number = 0;

  override __construct(iterator: Mixed, offset: Value = 0, limit: Value = -1): Mixed {
    super.__construct(iterator);
    this.#start = toInt(offset);
    this.#end = toInt(limit) < 0 ? Infinity : this.#start + toInt(limit);
  }

  override rewind(): Mixed {
    this.seek(this.#start);
  }

  override next(): Mixed {
    now(this[cursor].inner.next());
    if (++this.#position < this.#end) fetch(this[cursor]);
    else this[cursor].item = undefined;
  }

  seek(offset: Value): number {
    const [target, { inner }] = [toInt(offset), this[cursor]];
    if (target < this.#start)
      raise(OutOfBoundsException, `Cannot seek to ${target} which is below the offset ${this.#start}`);
    if (target >= this.#end) {
      raise(
        OutOfBoundsException,
        `Cannot seek to ${target} which is behind offset ${this.#start} plus count ${this.#end - this.#start}`,
      );
    }
    now(inner.rewind());
    for (this.#position = 0; this.#position < target && bool(inner.valid()); this.#position++) now(inner.next());
    fetch(this[cursor]);
    return this.#position;
  }

  getPosition(): number {
    return this.#position;
  }
}

export class InfiniteIterator extends IteratorIterator {
  override next(): Mixed {
    super.next();
    if (!this[cursor].item) super.rewind();
  }
}

export class NoRewindIterator extends IteratorIterator {
  override rewind(): Mixed {
    fetch(this[cursor]);
  }
}

export class AppendIterator extends IteratorIterator {
  readonly #all: Mixed[] = [];
  #index: number = -1;

  override __construct(): Mixed {}

  #advance(): void {
    while (!this[cursor].item && this.#index + 1 < this.#all.length) {
      this[cursor].inner = this.#all[++this.#index];
      super.rewind();
    }
  }

  append(iterator: Mixed): void {
    this.#all.push(iterator);
    this.#advance();
  }

  override rewind(): Mixed {
    [this.#index, this[cursor].item] = [-1, undefined];
    this.#advance();
  }

  override next(): Mixed {
    if (this[cursor].item) super.next();
    this.#advance();
  }

  getIteratorIndex(): number | null {
    return this[cursor].item ? this.#index : null;
  }
}

/** Stays one item ahead of its reader, and so knows which is the last. */
export class CachingIterator extends IteratorIterator {
  static readonly CALL_TOSTRING: number = 1;
  static readonly TOSTRING_USE_KEY: number = 2;
  static readonly TOSTRING_USE_CURRENT: number = 4;
  static readonly FULL_CACHE: number = 256;

  #flags: number = 1;
  #cache: PhpArray = new PhpArray();

  override __construct(iterator: Mixed, flags: Value = 1): Mixed {
    super.__construct(iterator);
    this.#flags = toInt(flags);
  }

  override rewind(): Mixed {
    now(this[cursor].inner.rewind());
    this.#cache = new PhpArray();
    CachingIterator.prototype.next.call(this);
  }

  override next(): Mixed {
    if (!fetch(this[cursor])) return;
    if (this.#flags & CachingIterator.FULL_CACHE) this.#cache.set(super.key(), super.current());
    now(this[cursor].inner.next());
  }

  hasNext(): boolean {
    return bool(this[cursor].inner.valid());
  }

  getCache(): PhpArray {
    return this.#cache.copy();
  }

  __toString(): string {
    return str(this.#flags & CachingIterator.TOSTRING_USE_KEY ? super.key() : super.current());
  }
}

export class EmptyIterator {
  rewind(): void {}

  next(): void {}

  valid(): boolean {
    return false;
  }

  current(): Mixed {
    return raise(BadMethodCallException, 'Accessing the value of an EmptyIterator');
  }

  key(): Mixed {
    return raise(BadMethodCallException, 'Accessing the key of an EmptyIterator');
  }

  static {
    describe(this, { implements: [PhpIterator] });
  }
}
