import {
  after,
  current,
  iniValue,
  perProgram,
  perRequest,
  waitingFor,
  type MaybePromise,
  type Mixed,
} from '../php/core.js';
import { SqlError, type Connection, type Reply, type RunOptions, type Target } from './connection.js';
import { leavesNoState } from './plain.js';
import { Pool } from './pool.js';

const DEFAULT_POOL_SIZE = 16;
const CLOSED = new SqlError(2006, 'HY000', 'The connection is closed');

const pools = perProgram(() => new Map<string, Pool>());

const lastUsed = perProgram((): { target?: Target; pool?: Pool } => ({}));

const openLinks = perRequest(() => {
  const links = new Set<Link>();
  // Cleanups run newest first, and a session that was started earlier still has to write.
  current().cleanups.unshift(() => {
    const closing = [...links].map((link) => link.close()).filter((result) => result instanceof Promise);
    return closing.length ? Promise.all(closing) : undefined;
  });
  return links;
});

/** One request's use of a pooled connection. Only this ever reaches the connection, and not after `close`. */
export class Link {
  /** The outcome of the last statement. */
  error: SqlError | null = null;
  reply: Reply | null = null;
  readonly #pool: Pool;
  readonly #connection: Connection;
  readonly #siblings: Set<Link> = openLinks().add(this);
  #open: boolean = true;
  #clean: boolean = true;
  /** Settles when all that was sent so far has been answered. */
  #pending: Promise<void> | undefined;

  constructor(
    readonly target: Target,
    pool: Pool,
    connection: Connection,
  ) {
    this.#pool = pool;
    this.#connection = connection;
  }

  get open(): boolean {
    return this.#open;
  }

  get serverVersion(): string {
    return this.#connection.serverVersion;
  }

  get id(): number {
    return this.#connection.id;
  }

  get inTransaction(): boolean {
    return this.#open && this.#connection.inTransaction;
  }

  /** Runs a statement. On failure it gives `null` and sets `error`. */
  query(sql: string, options?: RunOptions): MaybePromise<Reply | null> {
    const outcome = this.send(sql, options);
    return outcome instanceof Promise
      ? waitingFor(outcome.then((settled) => this.record(settled)))
      : this.record(outcome);
  }

  /** Runs a statement and leaves `error` and `reply` alone. It need not be awaited: later statements queue behind it. */
  send(sql: string, options?: RunOptions): MaybePromise<Reply | SqlError> {
    if (!this.#open) return CLOSED;
    this.#clean &&= leavesNoState(sql);
    const outcome = this.#connection.run(sql, options);
    if (outcome instanceof Promise) {
      const pending: Promise<void> = (this.#pending = outcome.then(() => {
        if (this.#pending === pending) this.#pending = undefined;
      }));
    }
    return outcome;
  }

  /** Makes this the outcome of the last statement. */
  record(outcome: Reply | SqlError): Reply | null {
    this.error = outcome instanceof SqlError ? outcome : null;
    return (this.reply = outcome instanceof SqlError ? null : outcome);
  }

  /** Says whether the server accepts a statement, without running it. */
  check(sql: string): MaybePromise<boolean> {
    return after(this.#open ? this.#connection.check(sql) : CLOSED, (error) => !(this.error = error));
  }

  async ping(): Promise<boolean> {
    return !((await this.send('SELECT 1')) instanceof SqlError);
  }

  escape(text: string): string {
    return this.#connection.escape(text);
  }

  /** Gives the connection back. An open transaction is rolled back and locks are released, as when PHP disconnects. */
  close(): MaybePromise<void> {
    if (!this.#open) return this.#pending;
    this.#open = false;
    const giveBack = (): void => {
      this.#siblings.delete(this);
      this.#pool.release(this.#connection, this.#clean && !this.#connection.inTransaction);
    };
    return this.#pending ? (this.#pending = this.#pending.then(giveBack)) : giveBack();
  }
}

function isSame(left: Mixed, right: Mixed): boolean {
  if (left === right) return true;
  if (typeof left !== 'object' || typeof right !== 'object' || !left || !right) return false;
  const [ours, theirs] = [Object.values(left), Object.values(right)];
  return (
    ours.length === theirs.length && Object.keys(left).every((key, at) => key in right && isSame(ours[at], right[key]))
  );
}

function poolFor(target: Target): Pool {
  const last = lastUsed();
  if (isSame(target, last.target)) return last.pool!;
  const key = JSON.stringify(target);
  const pool =
    pools().get(key) ?? new Pool(target, Number(iniValue('reignite.database_pool_size')) || DEFAULT_POOL_SIZE);
  pools().set(key, pool);
  return Object.assign(last, { target, pool }).pool;
}

/** Borrows a connection until it is closed or the request ends. */
export function openLink(target: Target): MaybePromise<Link | SqlError> {
  const pool = poolFor(target);
  // A request that holds a connection must not wait for one: all the holders could be doing the same.
  const urgent = openLinks().size > 0 || target.engine === 'sqlite';
  const acquired = pool.acquire(urgent);
  return after(acquired, (connection) =>
    connection instanceof SqlError ? connection : new Link(target, pool, connection),
  );
}
