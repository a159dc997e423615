// A property with hooks is an accessor of its object, which calls the methods `$get_name` and `$set_name`.
import type { Mixed, PhpFunction, Value } from '../values/types.js';
import { copyOf } from '../values/array.js';
import { now } from '../request/eventual.js';
import { requireClass } from '../request/symbols.js';
import { className } from './classes.js';
import { PhpError, raise } from './exceptions.js';
import { stdClass } from './interfaces.js';

interface Hooked {
  /** The keys of the properties that have hooks. */
  keys: Set<string>;
  stored: stdClass;
}

const HOOKED: unique symbol = Symbol('hooked');

export function hooksOf(object: object): Hooked | undefined {
  return Object.hasOwn(object, HOOKED) ? (object as { [HOOKED]: Hooked })[HOOKED] : undefined;
}

/** What `$this->name` means inside that property's own hooks. */
export function storedValues(object: object): Mixed {
  if (!hooksOf(object)) Object.defineProperty(object, HOOKED, { value: { keys: new Set(), stored: new stdClass() } });
  return hooksOf(object)!.stored;
}

function hook(holder: Mixed, kind: 'get' | 'set', name: string): PhpFunction | undefined {
  return Reflect.has(holder, `$${kind}_${name}`) ? holder[`$${kind}_${name}`] : undefined;
}

/** Called from the JavaScript constructor. A `virtual` property has no stored value. */
export function installHooks(object: Mixed, name: string, virtual: boolean = false): void {
  const stored = storedValues(object);
  const { keys } = hooksOf(object)!;
  const initial = keys.has(name) && Object.getOwnPropertyDescriptor(object, name)!.get ? undefined : object[name];
  if (initial !== undefined) stored[name] = initial;
  keys.add(name);
  const refuse = (how: string): never => raise(PhpError, `Property ${className(object)}::$${name} is ${how}`);
  const [get, set] = [hook(object, 'get', name), hook(object, 'set', name)];
  Object.defineProperty(object, name, {
    get: (): Mixed => (get ? now(get.call(object)) : virtual ? refuse('write-only') : stored[name]),
    set: (value: Mixed): void => {
      if (set) now(set.call(object, value));
      else stored[name] = virtual ? refuse('read-only') : value;
    },
    enumerable: true,
    configurable: true,
  });
}

/** `parent::$name::get()`, and with a value `parent::$name::set($value)`. */
export function inheritedHook(object: object, parent: string, name: string, ...value: Value[]): Mixed {
  const inherited = hook(requireClass(parent).prototype, value.length ? 'set' : 'get', name);
  if (inherited) return now(inherited.call(object, ...value));
  if (value.length) storedValues(object)[name] = copyOf(value[0]);
  return copyOf(storedValues(object)[name]);
}
