import {
  after,
  byteLength,
  describe,
  invoke,
  peekProp,
  raise,
  str,
  type Callable,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { md5 } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { FrameworkInvalidArgumentException, FrameworkRuntimeException } from '../../exceptions/framework.js';
import { textArgument } from '../../wiring/arguments.js';
import { configOf } from '../../wiring/factories.js';
import { failure } from '../../wiring/messages.js';

export class CacheException extends FrameworkRuntimeException {
  static forUnableToWrite(path: Value): CacheException {
    return failure(this, 'Cache.unableToWrite', [path]);
  }

  static forInvalidHandlers(): CacheException {
    return failure(this, 'Cache.invalidHandlers');
  }

  static forNoBackup(): CacheException {
    return failure(this, 'Cache.noBackup');
  }

  static forHandlerNotFound(): CacheException {
    return failure(this, 'Cache.handlerNotFound');
  }

  static {
    describe(this, { name: 'CodeIgniter\\Cache\\Exceptions\\CacheException' });
  }
}

export interface CacheInterface extends DummyCacheHandler {}
export abstract class CacheInterface {
  static {
    describe(this, { name: 'CodeIgniter\\Cache\\CacheInterface', kind: 'interface' });
  }
}

/** What every cache store shares. */
export abstract class BaseCacheHandler {
  static readonly RESERVED_CHARACTERS: string = '{}()/\\@:';
  static readonly MAX_KEY_LENGTH: number = Number.MAX_SAFE_INTEGER;

  protected prefix: Mixed = null;

  abstract get(key: Value): MaybePromise<Mixed>;
  abstract save(key: Value, value: Value, ttl?: Value): MaybePromise<boolean>;

  /** The key with its prefix, hashed if it is too long for the store. */
  static validateKey(key: Value, prefix: Value = ''): string {
    const [name, start] = [textArgument(key), str(prefix)];
    if (!flags().cacheKeysChecked) return start + name;
    if (!name) raise(FrameworkInvalidArgumentException, 'Cache key cannot be empty.');
    const reserved = str(peekProp(configOf('Cache'), 'reservedCharacters') ?? this.RESERVED_CHARACTERS);
    if ([...reserved].some((character) => name.includes(character)))
      raise(FrameworkInvalidArgumentException, `Cache key contains reserved characters ${reserved}`);
    return start + (byteLength(start + name) > this.MAX_KEY_LENGTH ? md5(name) : name);
  }

  initialize(): MaybePromise<void> {}

  isSupported(): boolean {
    return true;
  }

  /** The cached value; or what the callback gives, which is then kept for `ttl` seconds. */
  remember(key: Value, ttl: Value, callback: Callable): MaybePromise<Mixed> {
    return after(
      this.get(key),
      (kept: Mixed) => kept ?? after(invoke(callback), (made: Mixed) => after(this.save(key, made, ttl), () => made)),
    );
  }

  ping(): MaybePromise<boolean> {
    return true;
  }

  reconnect(): MaybePromise<boolean> {
    return true;
  }

  static {
    describe(this, { name: 'CodeIgniter\\Cache\\Handlers\\BaseHandler', abstract: true, implements: [CacheInterface] });
  }
}

/** Keeps nothing. */
export class DummyCacheHandler extends BaseCacheHandler {
  /** The value, or null if there is none or it has expired. */
  get(_key: Value): MaybePromise<Mixed> {
    return null;
  }

  override remember(_key: Value, _ttl: Value, _callback: Callable): MaybePromise<Mixed> {
    return null;
  }

  /** Keeps a value for `ttl` seconds; 0 is for ever. */
  save(_key: Value, _value: Value, _ttl: Value = 60): MaybePromise<boolean> {
    return true;
  }

  delete(_key: Value): MaybePromise<boolean> {
    return true;
  }

  /** Deletes the keys that match a glob pattern, and gives their number. */
  deleteMatching(_pattern: Value): MaybePromise<number> {
    return 0;
  }

  increment(_key: Value, _offset: Value = 1): MaybePromise<Mixed> {
    return true;
  }

  decrement(_key: Value, _offset: Value = 1): MaybePromise<Mixed> {
    return true;
  }

  clean(): MaybePromise<boolean> {
    return true;
  }

  getCacheInfo(): MaybePromise<Mixed> {
    return null;
  }

  getMetaData(_key: Value): MaybePromise<Mixed> {
    return null;
  }

  static {
    describe(this, { name: 'CodeIgniter\\Cache\\Handlers\\DummyHandler' });
  }
}
