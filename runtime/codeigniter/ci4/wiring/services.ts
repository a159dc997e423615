// Services by name. This file imports none of the classes that it hands out, so any of them may import it.
import {
  after,
  findClass,
  findMethod,
  functionInfo,
  now,
  perProgram,
  mapPerRequest,
  type RecurringMap,
  str,
  type MaybePromise,
  type Method,
  type Mixed,
  type PhpClass,
  type PhpFunction,
  type Value,
} from '../../../php/core.js';
import { flags } from '../../versions.js';
import type { IncomingRequest } from '../http/incoming-request.js';
import type { Response } from '../http/response.js';
import { classNamed } from './classes.js';
import { memoized } from '../../../memo.js';
import { classIn, discovered, loaderState } from './namespaces.js';

/** This request's shared services. */
export const sharedServices: () => RecurringMap<string, Mixed> = mapPerRequest();

const CORE = 'CodeIgniter\\Config\\Services';

function staticMethod(cls: PhpClass | undefined, name: string): Method | undefined {
  const method = cls && findMethod(cls, name);
  return method?.isStatic ? { ...method, owner: cls! } : undefined;
}

/** The factory of a service: the app's, then a module's, then the framework's. Its `owner` is the class to call. */
export function providerOf(name: string): Method | undefined {
  const { providers } = loaderState().namespaces;
  let provider = providers.get(name);
  if (provider) return provider;
  provider = staticMethod(classNamed('Config\\Services'), name);
  const core = staticMethod(findClass(CORE), name);
  if (!provider) {
    const modules = discovered('services', 'Config/Services.php').map(classIn);
    provider = modules.map((cls) => staticMethod(cls, name)).find(Boolean);
  }
  provider ??= core;
  if (provider) providers.set(name, provider);
  return provider;
}

export function callProvider(name: string, params: readonly Mixed[]): MaybePromise<Mixed> {
  const provider = providerOf(name);
  return provider ? provider.implementation.apply(provider.owner, params as Mixed[]) : null;
}

/** The shared instance of a service, made by calling its factory with `params` and `false`. */
export function sharedInstance(key: string, params: readonly Mixed[]): MaybePromise<Mixed> {
  const instances = sharedServices();
  const known = instances.get(key);
  if (known) return known;
  const made = callProvider(key, [...params, false]);
  if (made instanceof Promise) return made.then((instance: Mixed) => instances.set(key, instance).get(key));
  instances.set(key, made);
  return made;
}

/** The shared instance of a service, or null if nothing offers one of that name. */
export function service(name: Value, ...params: Mixed[]): MaybePromise<Mixed> {
  const key = str(name);
  const shared = params.length ? undefined : sharedServices().get(key);
  if (shared && (flags().serviceInstancesFirst || isCore(key))) return shared;
  return callProvider(key, params);
}

const coreFactory = perProgram(() => memoized((name) => findMethod(findClass(CORE)!, name)?.implementation));

/** Whether the framework's own factory makes a service. */
export function isCore(name: string): boolean {
  return providerOf(name)?.implementation === coreFactory()(name);
}

/** A shared service whose factory cannot wait for I/O. */
export function serviceNow(name: string): Mixed {
  return sharedServices().get(name) ?? now(callProvider(name, []));
}

/** A new instance of a service. */
export function single_service(name: Value, ...params: Mixed[]): MaybePromise<Mixed> {
  const provider = providerOf(str(name));
  if (!provider) return null;
  if (!flags().singleServiceFillsDefaults) return callProvider(str(name), [...params, false]);
  const count = functionInfo(provider.implementation)?.parameters?.length ?? countParameters(provider.implementation);
  const args = Array.from({ length: Math.max(count - 1, 0) }, (_, position) => params[position]);
  return callProvider(str(name), [...args, false]);
}

/** `length` stops at the first default, and the framework's factories have only simple ones. */
function countParameters(factory: PhpFunction): number {
  const list = /\((.*?)\)\s*\{/s.exec(String(factory))?.[1] ?? '';
  return list.split(',').filter((parameter) => parameter.trim()).length;
}

/** The request that is being answered. */
export function request(): IncomingRequest {
  return serviceNow('request');
}

/** The shared response. */
export function response(): Response {
  return serviceNow('response');
}

/** The session, started; or one of its values. */
export function session(val: Value = null): MaybePromise<Mixed> {
  return after(service('session'), (started: Mixed) => (typeof val === 'string' ? started.get(val) : started));
}

/** The cache; or one of its values. */
export function cache(key: Value = null): MaybePromise<Mixed> {
  return after(service('cache'), (store: Mixed) => (key === null ? store : store.get(str(key))));
}
