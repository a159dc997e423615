import { awaitedEntries, entries } from '../operators/iteration.js';
import { after, now } from '../request/eventual.js';
import { copyOf } from '../values/array.js';
import { Ref, deref } from '../values/ref.js';
import type { Eventual, Mixed, Value } from '../values/types.js';
import { describe } from './describe.js';
import { Exception, raise } from './exceptions.js';
import { pendingDestructors } from './instances.js';
import { PhpIterator } from './interfaces.js';

class Keyed {
  constructor(
    readonly key: Value,
    readonly value: Value,
    readonly delegated: boolean,
  ) {}
}

type Body = Generator<Mixed, Mixed, Mixed> | AsyncGenerator<Mixed, Mixed, Mixed>;

/** A method by which a loop that holds the only reference to an iterator ends it. */
export const abandon: unique symbol = Symbol('abandon');
/** A method by which an iterator lends its current item to a loop that takes references. */
export const currentReference: unique symbol = Symbol('currentReference');

/** PHP's `Generator`. Its methods return promises if its body waits for I/O. */
export class PhpGenerator {
  readonly #body: Body;
  #started: boolean = false;
  #advanced: boolean = false;
  #done: boolean = false;
  #failed: boolean = false;
  #key: Mixed = null;
  #value: Mixed = null;
  #result: Mixed = null;
  #nextKey: number = 0;

  constructor(body: Body) {
    this.#body = body;
  }

  current(): Eventual<Mixed> {
    return after(this.#start(), () => this.#current());
  }

  [currentReference](): Ref {
    return this.#value instanceof Ref ? this.#value : new Ref(this.#value);
  }

  /** Runs the `finally` blocks that it stands in. */
  [abandon](): Eventual<void> {
    return this.#take(() => this.#body.return(null));
  }

  #current(): Mixed {
    return this.#value instanceof Ref ? (copyOf(deref(this.#value)) ?? null) : this.#value;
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
    if (this.#done && this.#advanced) raise(Exception, 'Cannot traverse an already closed generator');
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
    return this.#done && !this.#failed
      ? this.#result
      : raise(Exception, "Cannot get return value of a generator that hasn't returned");
  }

  #start(): Eventual<void> {
    if (this.#started) return;
    this.#started = true;
    return this.#take(() => this.#body.next());
  }

  #resume(step: () => ReturnType<Body['next']>): Eventual<Mixed> {
    return after(this.#start(), () => {
      this.#advanced = true;
      return after(this.#take(step), () => this.#current());
    });
  }

  #fail(error: unknown): never {
    [this.#done, this.#failed, this.#key, this.#value] = [true, true, null, null];
    throw error;
  }

  #take(step: () => ReturnType<Body['next']>): Eventual<void> {
    let taken: ReturnType<Body['next']>;
    try {
      taken = step();
    } catch (error) {
      this.#fail(error);
    }
    if (taken instanceof Promise) taken = taken.catch((error: unknown) => this.#fail(error));
    return after(taken, ({ done, value }: IteratorResult<Mixed>) => {
      if (done) {
        if (!this.#done) this.#result = value ?? null;
        [this.#done, this.#key, this.#value] = [true, null, null];
      } else if (value instanceof Keyed) {
        [this.#key, this.#value] = [value.key ?? null, value.value ?? null];
        if (!value.delegated && Number.isInteger(value.key))
          this.#nextKey = Math.max(this.#nextKey, Number(value.key) + 1);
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

/** `generator`, for one with a `finally` block, which runs when the request ends if nothing has run it. */
export function generatorWithCleanup<This>(self: This, body: (this: This) => Body): PhpGenerator {
  const made = generator(self, body);
  pendingDestructors().add({ __destruct: (): Eventual<void> => made[abandon]() });
  return made;
}

/** The generators that only a loop holds. */
export const heldByLoop: WeakSet<object> = new WeakSet();

/** A new generator as the subject of a `foreach`, which frees it on the way out. */
export function usedOnce<T>(subject: T): T {
  if (subject instanceof PhpGenerator) heldByLoop.add(subject);
  return subject;
}

/** `yield $key => $value` → `yield keyed(key, value)` */
export function keyed(key: Value, value: Value): unknown {
  return new Keyed(key, value, false);
}

/** Yields the current item of `source`, and resumes it with what is sent or thrown in. */
function* handOver(source: PhpGenerator): Generator<Mixed, Mixed, Mixed> {
  let sent: Mixed;
  try {
    sent = yield new Keyed(source.key(), source.current(), true);
  } catch (error) {
    return source.throw(error);
  }
  return source.send(sent);
}

/** `yield from $source` → `yield* delegate(source)` */
export function* delegate(source: Value): Generator<Mixed, Mixed, Mixed> {
  if (!(source instanceof PhpGenerator)) {
    for (const [key, value] of entries(source)) yield new Keyed(key, value, true);
    return null;
  }
  while (now(source.valid())) now(yield* handOver(source));
  return source.getReturn();
}

/** `delegate`, for a source that may wait for I/O. */
export async function* awaitedDelegate(source: Value): AsyncGenerator<Mixed, Mixed, Mixed> {
  if (!(source instanceof PhpGenerator)) {
    for await (const [key, value] of awaitedEntries(source)) yield new Keyed(key, value, true);
    return null;
  }
  while (await source.valid()) {
    await (yield* handOver(source));
  }
  return source.getReturn();
}
