import { awaitedEntries, entries } from '../operators/iteration.js';
import { after } from '../request/eventual.js';
import type { Eventual, Mixed, Value } from '../values/types.js';
import { describe } from './describe.js';
import { Exception, raise } from './exceptions.js';
import { PhpIterator } from './interfaces.js';

class Keyed {
  constructor(
    readonly key: Value,
    readonly value: Value,
    readonly delegated: boolean,
  ) {}
}

type Body = Generator<Mixed, Mixed, Mixed> | AsyncGenerator<Mixed, Mixed, Mixed>;

/** PHP's `Generator`. Its methods return promises if its body waits for I/O. */
export class PhpGenerator {
  readonly #body: Body;
  #started: boolean = false;
  #advanced: boolean = false;
  #done: boolean = false;
  #key: Mixed = null;
  #value: Mixed = null;
  #result: Mixed = null;
  #nextKey: number = 0;

  constructor(body: Body) {
    this.#body = body;
  }

  current(): Eventual<Mixed> {
    return after(this.#start(), () => this.#value);
  }

  key(): Eventual<Mixed> {
    return after(this.#start(), () => this.#key);
  }

  valid(): Eventual<boolean> {
    return after(this.#start(), () => !this.#done);
  }

  next(): Eventual<null> {
    return after(this.send(null), () => null);
  }

  rewind(): Eventual<void> {
    if (this.#advanced) raise(Exception, 'Cannot rewind a generator that was already run');
    return this.#start();
  }

  send(value: Value): Eventual<Mixed> {
    return this.#resume(() => this.#body.next(value ?? null));
  }

  throw(exception: Value): Eventual<Mixed> {
    return this.#resume(() => this.#body.throw(exception));
  }

  getReturn(): Mixed {
    return this.#done ? this.#result : raise(Exception, "Cannot get return value of a generator that hasn't returned");
  }

  #start(): Eventual<void> {
    if (this.#started) return;
    this.#started = true;
    return this.#take(this.#body.next());
  }

  #resume(step: () => ReturnType<Body['next']>): Eventual<Mixed> {
    return after(this.#start(), () => {
      this.#advanced = true;
      return after(this.#take(step()), () => this.#value);
    });
  }

  #take(step: ReturnType<Body['next']>): Eventual<void> {
    return after(step, ({ done, value }: IteratorResult<Mixed>) => {
      if (done) {
        if (!this.#done) this.#result = value ?? null;
        [this.#done, this.#key, this.#value] = [true, null, null];
      } else if (value instanceof Keyed) {
        [this.#key, this.#value] = [value.key ?? null, value.value ?? null];
        if (!value.delegated && typeof value.key === 'number') this.#nextKey = Math.max(this.#nextKey, value.key + 1);
      } else [this.#key, this.#value] = [this.#nextKey++, value ?? null];
    });
  }

  static {
    describe(this, { name: 'Generator', final: true, implements: [PhpIterator] });
  }
}

/** The result of a function that holds `yield`. */
export function generator<This>(self: This, body: (this: This) => Body): PhpGenerator {
  return new PhpGenerator(body.call(self));
}

/** `yield $key => $value` → `yield keyed(key, value)` */
export function keyed(key: Value, value: Value): unknown {
  return new Keyed(key, value, false);
}

/** `yield from $source` → `yield* delegate(source)` */
export function* delegate(source: Value): Generator<Mixed, Mixed, Mixed> {
  if (!(source instanceof PhpGenerator)) {
    for (const [key, value] of entries(source)) yield new Keyed(key, value, true);
    return null;
  }
  while (source.valid()) source.send(yield new Keyed(source.key(), source.current(), true));
  return source.getReturn();
}

/** `delegate`, for a source that may wait for I/O. */
export async function* awaitedDelegate(source: Value): AsyncGenerator<Mixed, Mixed, Mixed> {
  for await (const [key, value] of awaitedEntries(source)) yield new Keyed(key, value, true);
  return source instanceof PhpGenerator ? source.getReturn() : null;
}
