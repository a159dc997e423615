import {
  after,
  bool,
  callStatic,
  className,
  describe,
  raise,
  str,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import { Autoloader } from '../autoloader/autoloader.js';
import { FileLocator } from '../autoloader/file-locator.js';
import { FrameworkInvalidArgumentException } from '../exceptions/framework.js';
import { make } from '../wiring/classes.js';
import { listOf } from '../wiring/reading.js';
import { callProvider, providerOf, service, sharedInstance, sharedServices } from '../wiring/services.js';

/** The base of a class whose static methods make services. */
export class BaseService {
  /** The shared instance, made on first use by calling the service's factory with `params` and then `false`. */
  static getSharedInstance(key: Value, ...params: Mixed[]): MaybePromise<Mixed> {
    const name = str(key).toLowerCase();
    const instances = sharedServices();
    if (instances.has(name) || providerOf(name)) return sharedInstance(name, params);
    // The class was not discovered, so it can only be asking for a service of its own.
    return after(callStatic(this, name, ...params, false), (made: Mixed) => instances.set(name, made).get(name));
  }

  static __callStatic(name: Value, args: Value): MaybePromise<Mixed> {
    return callProvider(str(name), listOf(args));
  }

  static get(key: Value): MaybePromise<Mixed> {
    return service(key);
  }

  static has(key: Value): boolean {
    return sharedServices().has(str(key));
  }

  static set(key: Value, value: object): void {
    if (this.has(key)) raise(FrameworkInvalidArgumentException, `The entry for "${str(key)}" is already set.`);
    this.override(key, value);
  }

  static override(key: Value, value: object): void {
    sharedServices().set(str(key), value);
  }

  static injectMock(name: Value, mock: object): void {
    this.override(str(name).toLowerCase(), mock);
  }

  /** The name of the class that offers a service. */
  static serviceExists(name: Value): string | null {
    const provider = providerOf(str(name));
    return provider ? className(provider.owner) : null;
  }

  static autoloader(getShared: Value = true): Autoloader {
    return bool(getShared) ? kept('autoloader', () => Autoloader.shared()) : new Autoloader();
  }

  static locator(getShared: Value = true): FileLocator {
    return bool(getShared) ? kept('locator', () => this.locator(false)) : make(FileLocator, this.autoloader());
  }

  /** Forgets the shared services. The autoloader stays, since classes cannot be found without it. */
  static reset(_initAutoloader: Value = true): void {
    for (const name of sharedServices().keys()) if (name !== 'autoloader') sharedServices().delete(name);
  }

  static resetSingle(name: Value): void {
    sharedServices().delete(str(name).toLowerCase());
  }

  static {
    describe(this, { name: 'CodeIgniter\\Config\\BaseService', protected: ['getSharedInstance()'] });
  }
}

function kept<T>(name: string, produceOne: () => T): T {
  const instances = sharedServices();
  return instances.get(name) ?? instances.set(name, produceOne()).get(name);
}
