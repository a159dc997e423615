import type { MaybePromise } from '../php/core.js';
import { SqlError, type Connection, type Target } from './connection.js';
import { connectMysql } from './mysql/connection.js';
import { connectPostgres } from './postgres/connection.js';
import { connectSqlite } from './sqlite/connection.js';

/** While requests wait and no connection comes back for this long, the pool grows by one. */
const STALL_MS = 100;
const IDLE_MS = 60_000;

const CONNECTORS = { mysql: connectMysql, postgres: connectPostgres, sqlite: connectSqlite };

type Acquired = Connection | SqlError;

/**
 * The connections to one target. `size` is a soft limit: the holders of all the connections may be waiting for
 * a request that needs one more, and PHP would have given it one.
 */
export class Pool {
  readonly #idle: Connection[] = [];
  readonly #waiting: ((acquired: MaybePromise<Acquired>) => void)[] = [];
  /** Connections that are lent, being opened or being reset. */
  #busy: number = 0;
  #returns: number = 0;
  #stallTimer: NodeJS.Timeout | undefined;
  #idleTimer: NodeJS.Timeout | undefined;
  /** The fewest idle connections since the last sweep: so many were not needed. */
  #unused: number = 0;

  constructor(
    private readonly target: Target,
    private readonly size: number,
  ) {}

  /** An `urgent` caller never queues. */
  acquire(urgent: boolean): MaybePromise<Acquired> {
    for (let connection = this.#idle.pop(); connection; connection = this.#idle.pop()) {
      this.#unused = Math.min(this.#unused, this.#idle.length);
      if (connection.alive) {
        this.#busy++;
        connection.setIdle(false);
        return connection;
      }
      connection.close();
    }
    if (urgent || this.#busy < this.size) return this.#open();
    this.#watchForStall();
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  release(connection: Connection, clean: boolean): void {
    const ready = connection.alive && (clean || connection.reset());
    if (ready instanceof Promise) void ready.then((usable: boolean) => this.#takeBack(connection, usable));
    else this.#takeBack(connection, ready);
  }

  #takeBack(connection: Connection, usable: boolean): void {
    this.#returns++;
    if (usable && this.#waiting.length) return this.#waiting.shift()!(connection);
    if (usable && this.#idle.length < this.size) {
      connection.setIdle(true);
      this.#idle.push(connection);
      this.#idleTimer ??= setInterval(() => this.#sweep(), IDLE_MS).unref();
    } else connection.close();
    this.#vacate();
  }

  #vacate(): void {
    if (--this.#busy < this.size) this.#waiting.shift()?.(this.#open());
  }

  #open(): MaybePromise<Acquired> {
    const opening = CONNECTORS[this.target.engine](this.target);
    if (opening instanceof SqlError) return opening;
    this.#busy++;
    if (!(opening instanceof Promise)) return opening;
    return opening.then((opened: Acquired) => {
      if (opened instanceof SqlError) this.#vacate();
      return opened;
    });
  }

  #watchForStall(): void {
    let seen = this.#returns;
    this.#stallTimer ??= setInterval(() => {
      if (seen === this.#returns) this.#waiting.shift()?.(this.#open());
      seen = this.#returns;
      if (this.#waiting.length) return;
      clearInterval(this.#stallTimer);
      this.#stallTimer = undefined;
    }, STALL_MS);
  }

  #sweep(): void {
    for (const connection of this.#idle.splice(0, this.#unused)) connection.close();
    this.#unused = this.#idle.length;
    if (this.#unused) return;
    clearInterval(this.#idleTimer);
    this.#idleTimer = undefined;
  }
}
