import { bool, classOf, create, describe, invoke, isArray, now, ref, str, toInt } from '../../../core.js';
import type { Callable, Mixed, Value } from '../../../core.js';
import { preg_match, preg_match_all, preg_split } from '../../text/pcre/match.js';
import { preg_replace } from '../../text/pcre/replace.js';
import { RecursiveIterator } from './interfaces.js';
import { IteratorIterator, cursor } from './iterators.js';

export abstract class FilterIterator extends IteratorIterator {
  abstract accept(): Mixed;

  #skipRejected(): void {
    while (this[cursor].item && !bool(this.accept())) super.next();
  }

  override rewind(): Mixed {
    super.rewind();
    this.#skipRejected();
  }

  override next(): Mixed {
    super.next();
    this.#skipRejected();
  }

  static {
    describe(this, { abstract: true, abstractMethods: ['accept'] });
  }
}

export class CallbackFilterIterator extends FilterIterator {
  #callback: Callable = null;

  override __construct(iterator: Mixed, callback: Callable): Mixed {
    super.__construct(iterator);
    this.#callback = callback;
  }

  accept(): Mixed {
    return bool(invoke(this.#callback, this.current(), this.key(), this[cursor].inner));
  }
}

function wrapChildren(outer: IteratorIterator, ...args: Mixed[]): Mixed {
  return now(create(classOf(outer), now(outer[cursor].inner.getChildren()), ...args));
}

export abstract class RecursiveFilterIterator extends FilterIterator {
  hasChildren(): Mixed {
    return this[cursor].inner.hasChildren();
  }

  getChildren(): Mixed {
    return wrapChildren(this);
  }

  static {
    describe(this, { abstract: true, implements: [RecursiveIterator] });
  }
}

export class ParentIterator extends RecursiveFilterIterator {
  accept(): Mixed {
    return this.hasChildren();
  }
}

export class RecursiveCallbackFilterIterator extends CallbackFilterIterator {
  #callback: Callable = null;

  override __construct(iterator: Mixed, callback: Callable): Mixed {
    super.__construct(iterator, (this.#callback = callback));
  }

  hasChildren(): Mixed {
    return this[cursor].inner.hasChildren();
  }

  getChildren(): Mixed {
    return wrapChildren(this, this.#callback);
  }

  static {
    describe(this, { implements: [RecursiveIterator] });
  }
}

export class RegexIterator extends FilterIterator {
  static readonly USE_KEY: number = 1;
  static readonly INVERT_MATCH: number = 2;
  static readonly MATCH: number = 0;
  static readonly GET_MATCH: number = 1;
  static readonly ALL_MATCHES: number = 2;
  static readonly SPLIT: number = 3;
  static readonly REPLACE: number = 4;

  replacement: Mixed = null;
  #pattern: string = '';
  #mode: number = 0;
  #flags: number = 0;
  #pregFlags: number = 0;

  override __construct(
    iterator: Mixed,
    pattern: Value,
    mode: Value = 0,
    flags: Value = 0,
    pregFlags: Value = 0,
  ): Mixed {
    super.__construct(iterator);
    this.#pattern = str(pattern);
    [this.#mode, this.#flags, this.#pregFlags] = [mode, flags, pregFlags].map(toInt);
  }

  accept(): Mixed {
    const { item } = this[cursor];
    const field = this.#flags & RegexIterator.USE_KEY ? 'key' : 'value';
    if (!item || isArray(item[field])) return false;
    const [subject, groups] = [str(item[field]), ref(null)];
    const search = this.#mode === RegexIterator.ALL_MATCHES ? preg_match_all : preg_match;
    const found = bool(
      search(this.#pattern, subject, groups, this.#mode === RegexIterator.SPLIT ? 0 : this.#pregFlags),
    );
    if (this.#mode === RegexIterator.REPLACE) item[field] = preg_replace(this.#pattern, this.replacement, subject);
    else if (this.#mode === RegexIterator.SPLIT) item.value = preg_split(this.#pattern, subject, -1, this.#pregFlags);
    else if (this.#mode !== RegexIterator.MATCH) item.value = groups.value;
    return (found || this.#mode === RegexIterator.ALL_MATCHES) !== Boolean(this.#flags & RegexIterator.INVERT_MATCH);
  }

  getRegex(): string {
    return this.#pattern;
  }

  getMode(): number {
    return this.#mode;
  }

  setMode(mode: Value): void {
    this.#mode = toInt(mode);
  }

  getFlags(): number {
    return this.#flags;
  }

  setFlags(flags: Value): void {
    this.#flags = toInt(flags);
  }

  getPregFlags(): number {
    return this.#pregFlags;
  }
}

export class RecursiveRegexIterator extends RegexIterator {
  override accept(): Mixed {
    const value = this.current();
    return isArray(value) ? bool(value) : super.accept();
  }

  hasChildren(): Mixed {
    return this[cursor].inner.hasChildren();
  }

  getChildren(): Mixed {
    return wrapChildren(this, this.getRegex(), this.getMode(), this.getFlags(), this.getPregFlags());
  }

  static {
    describe(this, { implements: [RecursiveIterator] });
  }
}
