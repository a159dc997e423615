import { NO_MEMBERS, PhpArray, asArray, copyOf } from '../values/array.js';
import type { AnyArray, Mixed } from '../values/types.js';
import { current, perRequest, type Scope } from './context.js';

/** Variables for a file to run with. */
export function newScope(variables?: AnyArray): Scope {
  const scope: Scope = Object.create(NO_MEMBERS);
  if (variables) for (const [name, value] of asArray(variables)) scope[name] = copyOf(value);
  return scope;
}

/** Gives each variable an array of its own, since the code that runs next may change it in place. */
export function separateArrays(scope: Scope): void {
  for (const name in scope) if (typeof scope[name] === 'object') scope[name] = copyOf(scope[name]);
}

/** PHP's global variables. */
export function globals(): Scope {
  return current().globals;
}

export interface Superglobals {
  _SERVER: Mixed;
  _GET: Mixed;
  _POST: Mixed;
  _COOKIE: Mixed;
  _FILES: Mixed;
  _ENV: Mixed;
  _REQUEST: Mixed;
  /** `undefined` until a session starts. */
  _SESSION: Mixed;
}

const loaded = perRequest<Partial<Superglobals>>(() => ({}));

function initial(name: keyof Superglobals): PhpArray | undefined {
  const { exchange } = current();
  if (name === '_SESSION') return undefined;
  if (name !== '_REQUEST') return exchange.variables(name);
  const request = new PhpArray();
  for (const source of ['_GET', '_POST', '_COOKIE'] as const) mergeInto(request, exchange.variables(source));
  return request;
}

function mergeInto(target: PhpArray, source: PhpArray): void {
  for (const [key, value] of source) {
    if (value instanceof PhpArray && target.get(key) instanceof PhpArray) mergeInto(target.at(key), value);
    else target.set(key, value);
  }
}

/** Where a request keeps a superglobal, loaded. */
export function superglobalHolder(name: keyof Superglobals): Partial<Superglobals> {
  const holder = loaded();
  if (!(name in holder)) holder[name] = copyOf(initial(name));
  return holder;
}

/** `$_POST` → `superglobals._POST`. Each is a `PhpArray` that is changed in place: keep a `copy()`, and assign only one you own. */
export const superglobals = {} as Superglobals;

for (const name of ['_SERVER', '_GET', '_POST', '_COOKIE', '_FILES', '_ENV', '_REQUEST', '_SESSION'] as const) {
  Object.defineProperty(superglobals, name, {
    get: (): Mixed => superglobalHolder(name)[name],
    set: (value: Mixed): void => {
      loaded()[name] = value instanceof PhpArray ? value : copyOf(value);
    },
  });
}
