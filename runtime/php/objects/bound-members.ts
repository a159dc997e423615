// A property, or a scope's variable, that is bound by reference is an accessor. The accessors are shared and find the
// `Ref` on their object: closures over it would each need a new shape, and keep the request alive until a full collection.
import { copyOf } from '../values/array.js';
import { Ref } from '../values/ref.js';
import type { Mixed } from '../values/types.js';

const REFS: unique symbol = Symbol('refs');
/** Keys may come from a request, so the memory of them has a ceiling. */
const REMEMBERED_KEYS = 2000;

type Holder = { [REFS]: Map<string, Ref> };

const accessors = new Map<string, PropertyDescriptor>();

function accessorFor(key: string): PropertyDescriptor {
  const known = accessors.get(key);
  if (known) return known;
  const made = {
    get(this: Holder): Mixed {
      return this[REFS].get(key)!.value;
    },
    set(this: Holder, value: Mixed): void {
      this[REFS].get(key)!.value = value;
    },
    enumerable: true,
    configurable: true,
  };
  if (accessors.size < REMEMBERED_KEYS) accessors.set(key, made);
  return made;
}

/** The reference that a property or a scope's variable is bound to, if any. */
export function boundMember(holder: object, key: string): Ref | undefined {
  return Object.hasOwn(holder, REFS) && Object.hasOwn(holder, key) ? (holder as Holder)[REFS].get(key) : undefined;
}

/** `$holder->key =& $target`, for an object or a scope. */
export function bindMember(holder: object, key: string, target: Ref): void {
  const previous = boundMember(holder, key);
  if (previous) previous.holders--;
  target.holders++;
  if (!Object.hasOwn(holder, REFS)) Object.defineProperty(holder, REFS, { value: new Map() });
  (holder as Holder)[REFS].set(key, target);
  Object.defineProperty(holder, key, accessorFor(key));
}

/** `&$holder->key`, for an object or a scope. */
export function memberRef(holder: Mixed, key: string): Ref {
  let target = boundMember(holder, key);
  if (target) return target;
  target = new Ref(copyOf(holder[key]) ?? null);
  bindMember(holder, key, target);
  return target;
}

/** `unset` of a property or a scope's variable. */
export function unbindMember(holder: object, key: string): void {
  const previous = boundMember(holder, key);
  if (previous) previous.holders--;
  if (previous) (holder as Holder)[REFS].delete(key);
  Reflect.deleteProperty(holder, key);
}
