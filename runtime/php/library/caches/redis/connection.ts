// The part of `Redis` that is about the connection, its options and batches.
import { PhpArray, after, float, internalBase, isArray, str, toArray, toInt, warning } from '../../../core.js';
import type { MaybePromise, Mixed, Value } from '../../../core.js';
import { need } from '../../system/optional.js';
import { Link, type Shape } from './link.js';
import * as shapes from './shapes.js';

export const link: unique symbol = Symbol('link');
export const send: unique symbol = Symbol('send');

/** A command gives its answer, or between `multi` and `exec` the object itself. */
export type Answer = MaybePromise<Mixed>;

/** The arguments, where the first may be a list of them. */
export function listed(args: Value[]): Value[] {
  return isArray(args[0]) ? [...toArray(args[0]).values(), ...args.slice(1)] : args;
}

export class RedisConnection {
  static readonly [internalBase]: boolean = true;
  static readonly REDIS_NOT_FOUND: number = 0;
  static readonly REDIS_STRING: number = 1;
  static readonly REDIS_SET: number = 2;
  static readonly REDIS_LIST: number = 3;
  static readonly REDIS_ZSET: number = 4;
  static readonly REDIS_HASH: number = 5;
  static readonly REDIS_STREAM: number = 6;
  static readonly ATOMIC: number = 0;
  static readonly MULTI: number = 1;
  static readonly PIPELINE: number = 2;
  static readonly OPT_SERIALIZER: number = 1;
  static readonly OPT_PREFIX: number = 2;
  static readonly OPT_READ_TIMEOUT: number = 3;
  static readonly OPT_SCAN: number = 4;
  static readonly SERIALIZER_NONE: number = 0;
  static readonly SERIALIZER_PHP: number = 1;
  static readonly SERIALIZER_IGBINARY: number = 2;
  static readonly SERIALIZER_JSON: number = 4;
  static readonly SCAN_NORETRY: number = 0;
  static readonly SCAN_RETRY: number = 1;
  static readonly AFTER: string = 'after';
  static readonly BEFORE: string = 'before';

  readonly [link]: Link = new Link();
  #scanMode: number = 0;

  __construct(): void {
    need('Redis');
  }

  /** `kinds` has a letter for each argument, and its last stands for the rest: a key, a value to store, or text. */
  [send](verb: string, kinds: string, args: Value[], shape: Shape = shapes.plain): Answer {
    const state = this[link];
    const words = args.map((arg, at) => {
      const kind = kinds[Math.min(at, kinds.length - 1)];
      const text = (): string => (typeof arg === 'number' ? String(arg).replace('Infinity', 'inf') : str(arg));
      return kind === 'v' ? state.pack(arg) : (kind === 'k' ? state.prefix : '') + text();
    });
    return state.run(this, [verb, ...words], shape);
  }

  /** Throws `RedisException` if the server cannot be reached. */
  async connect(host: Value, port: Value = 6379, timeout: Value = 0, ...more: Value[]): Promise<boolean> {
    const [state, [, , readTimeout, context]] = [this[link], more];
    const login = toArray(context).get('auth');
    state.close();
    state.greetings.clear();
    if (login != null) state.greetings.set('AUTH', ['AUTH', ...listed([login]).map(str)]);
    state.address = { host: str(host), port: toInt(port) || 6379, seconds: float(timeout) };
    state.readSeconds = float(readTimeout);
    await state.open().catch((error: unknown) => {
      state.address = undefined;
      throw error;
    });
    return true;
  }

  /** The connection ends with the request. */
  pconnect(host: Value, port: Value = 6379, timeout: Value = 0, ...more: Value[]): Promise<boolean> {
    return RedisConnection.prototype.connect.call(this, host, port, timeout, ...more);
  }

  close(): boolean {
    this[link].close();
    return this[link].address !== undefined;
  }

  isConnected(): boolean {
    return this[link].address !== undefined;
  }

  #greet(verb: string, args: Value[]): Answer {
    return after(this[send](verb, 's', args), (answer: Mixed) => {
      if (answer) this[link].greetings.set(verb, [verb, ...args.map(str)]);
      return answer;
    });
  }

  auth(auth: Value): Answer {
    return this.#greet('AUTH', listed([auth]));
  }

  select(dbindex: Value): Answer {
    return this.#greet('SELECT', [toInt(dbindex)]);
  }

  getHost(): string | false {
    return this[link].address?.host ?? false;
  }

  getPort(): number | false {
    return this[link].address?.port ?? false;
  }

  getDbNum(): number | false {
    return this.isConnected() && toInt(this[link].greetings.get('SELECT')?.[1]);
  }

  getLastError(): string | null {
    return this[link].lastError;
  }

  clearLastError(): boolean {
    this[link].lastError = null;
    return true;
  }

  setOption(option: Value, value: Value): boolean {
    const [state, name] = [this[link], toInt(option)];
    if (name === RedisConnection.OPT_PREFIX) state.prefix = str(value);
    else if (name === RedisConnection.OPT_READ_TIMEOUT) state.readSeconds = float(value);
    else if (name === RedisConnection.OPT_SCAN && toInt(value) <= 1) this.#scanMode = toInt(value);
    else if (name === RedisConnection.OPT_SERIALIZER && [0, 1, 2, 4].includes(toInt(value)))
      state.serializer = toInt(value);
    else {
      warning(`Redis::setOption(): Option ${name} cannot be given that value here`);
      return false;
    }
    return true;
  }

  getOption(option: Value): Mixed {
    const { serializer, prefix, readSeconds } = this[link];
    const values = [false, serializer, prefix || null, readSeconds, this.#scanMode];
    return toInt(option) in values && values[toInt(option)];
  }

  _prefix(key: Value): string {
    return this[link].prefix + str(key);
  }

  _serialize(value: Value): string {
    return this[link].pack(value);
  }

  _unserialize(value: Value): Mixed {
    return this[link].unpack(str(value));
  }

  /** Collects the commands that follow, for `exec` to run as one. */
  multi(mode: Value = 1): this {
    this[link].batch ??= { isAtomic: toInt(mode) === RedisConnection.MULTI, commands: [] };
    return this;
  }

  pipeline(): this {
    return this.multi(RedisConnection.PIPELINE);
  }

  getMode(): number {
    const { batch } = this[link];
    return batch ? (batch.isAtomic ? RedisConnection.MULTI : RedisConnection.PIPELINE) : RedisConnection.ATOMIC;
  }

  /** The collected commands' answers; false if a watched key has changed. */
  exec(): Promise<PhpArray | false> {
    return this[link].runBatch();
  }

  discard(): Answer {
    const { batch } = this[link];
    this[link].batch = undefined;
    return batch !== undefined && this[send]('UNWATCH', '', []);
  }

  rawCommand(cmd: Value, ...args: Value[]): Answer {
    return this[send](str(cmd), 's', args);
  }

  eval(script: Value, args: Value = null, num_keys: Value = 0): Answer {
    return this[send]('EVAL', `ss${'k'.repeat(toInt(num_keys))}s`, [script, num_keys, ...toArray(args).values()]);
  }

  evalSha(script_sha: Value, args: Value = null, num_keys: Value = 0): Answer {
    return this[send]('EVALSHA', `ss${'k'.repeat(toInt(num_keys))}s`, [
      script_sha,
      num_keys,
      ...toArray(args).values(),
    ]);
  }
}
