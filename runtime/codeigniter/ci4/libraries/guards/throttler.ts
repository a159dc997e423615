import {
  after,
  describe,
  div,
  drive,
  float,
  str,
  toInt,
  type MaybePromise,
  type Mixed,
  type Steps,
  type Value,
} from '../../../../php/core.js';
import { time } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';

export interface ThrottlerInterface extends Throttler {}
export abstract class ThrottlerInterface {
  static {
    describe(this, { name: 'CodeIgniter\\Throttle\\ThrottlerInterface', kind: 'interface' });
  }
}

/** Limits how often something is done, by a bucket of tokens in the cache that refills evenly. */
export class Throttler {
  protected cache: Mixed = null;
  protected tokenTime: number = 0;
  protected prefix: Mixed = 'throttler_';
  protected testTime: Mixed = null;

  __construct(store: Mixed): void {
    this.cache = store;
  }

  /** Takes `cost` tokens from a bucket that gets `capacity` every so many seconds. False if it is empty. */
  check(key: Value, capacity: Value, seconds: Value, cost: Value = 1): MaybePromise<boolean> {
    return drive(this.#take(this.prefix + str(key), toInt(capacity), toInt(seconds), toInt(cost)));
  }

  *#take(bucket: string, capacity: number, seconds: number, cost: number): Steps<boolean> {
    const rate = div(capacity, seconds);
    const [interval, stored] = [div(1, rate), yield this.cache.get(bucket)];
    const elapsed = stored === null ? 0 : this.time() - float(yield this.cache.get(`${bucket}Time`));
    const tokens = Math.min(float(stored ?? capacity) + rate * elapsed, capacity);
    if (tokens < 1) {
      const waits = {
        interval: interval - elapsed,
        floor: interval - elapsed - interval * tokens,
        round: Math.round((1 - tokens) * interval),
      };
      this.tokenTime = Math.max(1, Math.trunc(waits[flags().throttleWait]));
      return false;
    }
    yield this.cache.save(bucket, tokens - cost, seconds);
    yield this.cache.save(`${bucket}Time`, this.time(), seconds);
    this.tokenTime = 0;
    return true;
  }

  /** The seconds until the bucket that was last found empty has a token. */
  getTokenTime(): number {
    return this.tokenTime;
  }

  remove(key: Value): MaybePromise<this> {
    const bucket = this.prefix + str(key);
    return after(this.cache.delete(bucket), () => after(this.cache.delete(`${bucket}Time`), () => this));
  }

  setTestTime(timestamp: Value): this {
    this.testTime = toInt(timestamp);
    return this;
  }

  time(): number {
    return this.testTime ?? time();
  }

  static {
    describe(this, { name: 'CodeIgniter\\Throttle\\Throttler', implements: [ThrottlerInterface] });
  }
}
