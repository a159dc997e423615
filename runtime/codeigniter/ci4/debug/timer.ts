import {
  PhpArray,
  after,
  describe,
  float,
  invoke,
  perRequest,
  raise,
  str,
  type Callable,
  type Eventual,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import { round } from '../../../php/library/index.js';
import { clock } from '../../clock.js';
import { FrameworkRuntimeException } from '../exceptions/framework.js';
import { serviceNow } from '../wiring/services.js';

/** When the framework took up this request. */
export const requestStart: () => number = perRequest(clock);

/** Named stopwatches. `total_execution` runs from the start of the request. */
export class Timer {
  readonly #timers = new Map<string, { start: number; end: number | null }>();

  start(name: Value, time: Value = null): this {
    this.#timers.set(str(name).toLowerCase(), { start: float(time) || clock(), end: null });
    return this;
  }

  stop(name: Value): this {
    (
      this.#timers.get(str(name).toLowerCase()) ??
      raise(FrameworkRuntimeException, 'Cannot stop timer: invalid name given.')
    ).end = clock();
    return this;
  }

  /** The seconds between start and stop, or until now; null if there is no such timer. */
  getElapsedTime(name: Value, decimals: Value = 4): number | null {
    const found = this.#timers.get(str(name).toLowerCase());
    return found ? float(round((found.end ?? clock()) - found.start, decimals)) : null;
  }

  getTimers(decimals: Value = 4): PhpArray {
    return PhpArray.fromEntries(
      [...this.#timers].map(([name, { start, end }]) => [
        name,
        { start, end: end ?? clock(), duration: this.getElapsedTime(name, decimals) },
      ]),
    );
  }

  has(name: Value): boolean {
    return this.#timers.has(str(name).toLowerCase());
  }

  /** Times a call and gives its result. */
  record(name: Value, callable: Callable): Eventual<Mixed> {
    this.start(name);
    return after(invoke(callable), (result: Mixed) => {
      this.stop(name);
      return result;
    });
  }

  static {
    describe(this, { name: 'CodeIgniter\\Debug\\Timer' });
  }
}

/** The shared `Timer`; with a name, starts or stops that one, or times a call. */
export function timer(name: Value = null, callable: Callable = null): Eventual<Mixed> {
  const shared: Timer = serviceNow('timer');
  if (name === null) return shared;
  if (callable !== null) return shared.record(name, callable);
  return shared.has(name) ? shared.stop(name) : shared.start(name);
}
