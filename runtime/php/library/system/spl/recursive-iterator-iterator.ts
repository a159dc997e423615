import { Exception, InvalidArgumentException, bool, call, caught, describe, now, raise, toInt } from '../../../core.js';
import type { Mixed, Value } from '../../../core.js';
import { OuterIterator, RecursiveIterator } from './interfaces.js';
import { iteratorOf } from './iterators.js';

interface Level {
  iterator: Mixed;
  /** What is still to be done for the iterator's current item. */
  due: 'test' | 'self' | 'children' | 'next';
}

export class RecursiveIteratorIterator {
  static readonly LEAVES_ONLY: number = 0;
  static readonly SELF_FIRST: number = 1;
  static readonly CHILD_FIRST: number = 2;
  static readonly CATCH_GET_CHILD: number = 16;

  #levels: Level[] = [];
  #mode: number = 0;
  #flags: number = 0;
  #maxDepth: number = -1;
  #walking: boolean = false;

  __construct(iterator: Mixed, mode: Value = 0, flags: Value = 0): Mixed {
    const root = iteratorOf(iterator);
    if (!(root instanceof RecursiveIterator)) {
      raise(InvalidArgumentException, 'An instance of RecursiveIterator or IteratorAggregate creating it is required');
    }
    [this.#levels, this.#mode, this.#flags] = [[{ iterator: root, due: 'test' }], toInt(mode), toInt(flags)];
  }

  #descend(level: Level): void {
    level.due = this.#mode === RecursiveIteratorIterator.CHILD_FIRST ? 'self' : 'next';
    let iterator: Mixed;
    try {
      iterator = now(this.callGetChildren());
    } catch (error) {
      if (!(this.#flags & RecursiveIteratorIterator.CATCH_GET_CHILD)) throw error;
      caught(error, Exception);
      level.due = 'next';
      return;
    }
    this.#levels.push({ iterator, due: 'test' });
    now(iterator.rewind());
    now(this.beginChildren());
  }

  /** Moves to the next item to show. Says whether there is one. */
  #advance(): boolean {
    const selfFirst = this.#mode === RecursiveIteratorIterator.SELF_FIRST;
    for (;;) {
      const level = this.#levels.at(-1)!;
      if (level.due === 'next') {
        now(level.iterator.next());
        level.due = 'test';
      } else if (level.due === 'children') this.#descend(level);
      else if (level.due === 'self') {
        level.due = selfFirst ? 'children' : 'next';
        return true;
      } else if (!bool(level.iterator.valid())) {
        if (this.#levels.length === 1) return false;
        this.#levels.pop();
        now(this.endChildren());
      } else {
        const branch = bool(this.callHasChildren());
        const deepEnough = this.#maxDepth >= 0 && this.#levels.length > this.#maxDepth;
        level.due = branch && !deepEnough ? (selfFirst ? 'self' : 'children') : 'next';
        if (!branch || (deepEnough && this.#mode !== RecursiveIteratorIterator.LEAVES_ONLY)) return true;
      }
    }
  }

  rewind(): Mixed {
    this.#levels = [{ iterator: this.#levels[0].iterator, due: 'test' }];
    now(this.#levels[0].iterator.rewind());
    if (!this.#walking) now(this.beginIteration());
    this.#walking = true;
    if (this.#advance()) now(this.nextElement());
  }

  next(): Mixed {
    if (this.#advance()) now(this.nextElement());
  }

  valid(): Mixed {
    if (this.#levels.findLast(({ iterator }) => bool(iterator.valid()))) return true;
    if (this.#walking) now(this.endIteration());
    return (this.#walking = false);
  }

  key(): Mixed {
    return this.#levels.at(-1)!.iterator.key();
  }

  current(): Mixed {
    return this.#levels.at(-1)!.iterator.current();
  }

  getDepth(): number {
    return this.#levels.length - 1;
  }

  getSubIterator(level: Value = null): Mixed {
    return this.#levels[level == null ? this.getDepth() : toInt(level)]?.iterator ?? null;
  }

  getInnerIterator(): Mixed {
    return this.getSubIterator();
  }

  setMaxDepth(maxDepth: Value = -1): void {
    this.#maxDepth = toInt(maxDepth);
  }

  getMaxDepth(): number | false {
    return this.#maxDepth >= 0 && this.#maxDepth;
  }

  callHasChildren(): Mixed {
    return this.getSubIterator().hasChildren();
  }

  callGetChildren(): Mixed {
    return this.getSubIterator().getChildren();
  }

  // Points at which a subclass can act.
  beginIteration(): Mixed {}
  endIteration(): Mixed {}
  beginChildren(): Mixed {}
  endChildren(): Mixed {}
  nextElement(): Mixed {}

  /** A method that this class lacks is the current iterator's. */
  __call(name: Mixed, args: Mixed): Mixed {
    return call(this.getSubIterator(), name, ...args.values());
  }

  static {
    describe(this, { implements: [OuterIterator] });
  }
}
