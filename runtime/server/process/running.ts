import type { HttpExchange } from '../http/exchange.js';

/**
 * Not a `Set`: one that is always being added to and deleted from leaves a chain of old tables behind, which keeps
 * every finished request alive until a full collection.
 */
class Running {
  readonly #exchanges: HttpExchange[] = [];

  get size(): number {
    return this.#exchanges.length;
  }

  add(exchange: HttpExchange): void {
    exchange.position = this.#exchanges.push(exchange) - 1;
  }

  delete(exchange: HttpExchange): void {
    if (this.#exchanges[exchange.position] !== exchange) return;
    const last = this.#exchanges.pop()!;
    if (last !== exchange) this.#exchanges[(last.position = exchange.position)] = last;
  }

  [Symbol.iterator](): Iterator<HttpExchange> {
    return this.#exchanges.slice().values();
  }
}

/** The requests that this process is running, for the limits on time and for shutting down. */
export const running: Running = new Running();
