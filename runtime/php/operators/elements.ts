// `$container[$key]` on a value that may be an array in any form, a string, an `ArrayAccess` object or nothing.
import { className, isObject } from '../objects/classes.js';
import { PhpError, PhpTypeError, raise } from '../objects/exceptions.js';
import { ArrayAccess, stdClass } from '../objects/interfaces.js';
import { phpAtLeast } from '../request/context.js';
import { notice, warning } from '../request/diagnostics.js';
import { now } from '../request/eventual.js';
import { PhpArray, asArray, copyOf, isLiteralArray, toKey } from '../values/array.js';
import { beingRewritten, byteLength, canonical, fromBinary, fromByte, isSameText, toBinary } from '../values/bytes.js';
import { bool, str, toInt, typeName } from '../values/casts.js';
import { Ref, deref, release } from '../values/ref.js';
import { rewritten } from '../values/rewrite.js';
import type { Mixed, Value } from '../values/types.js';

/** The missing key in `$list[][…]`. */
export const NEXT: unique symbol = Symbol('[]');

/** A method by which a built-in class, such as `ArrayObject`, lends the array that nested writes go into. */
export const ownElements: unique symbol = Symbol('ownElements');

function accessible(container: object): ArrayAccess {
  if (container instanceof ArrayAccess) return container;
  return raise(PhpError, `Cannot use object of type ${className(now(container))} as array`);
}

function stringOffset(key: Value): number {
  if (typeof key === 'string' && typeof toKey(key) === 'string') {
    if (phpAtLeast(8))
      raise(PhpTypeError, `Cannot access offset of type ${phpAtLeast(8, 1) ? 'string' : '%s'} on string`);
    warning(`Illegal string offset '${key}'`);
  }
  return toInt(key);
}

function byteAt(text: string, offset: number): string | undefined {
  const at = offset < 0 && phpAtLeast(7, 1) ? byteLength(text) + offset : offset;
  const byte = isSameText(beingRewritten.text, text) ? beingRewritten.bytes[at] : toBinary(text).charCodeAt(at);
  return byte >= 0 ? fromByte(byte) : undefined;
}

/** One step into a container: `undefined` where there is nothing. A nested array is only lent. */
function step(container: Mixed, key: Value, quiet: boolean): Mixed {
  if (container instanceof PhpArray) return container.borrow(key);
  if (isLiteralArray(container)) {
    const name = toKey(key);
    if (typeof name === 'number' && Array.isArray(container) && container[name] !== undefined) return container[name];
    const present = Object.prototype.propertyIsEnumerable.call(container, name);
    return present ? ((container as Mixed)[name] ?? null) : undefined;
  }
  if (typeof container === 'string') {
    if (quiet) return typeof toKey(key) === 'number' ? byteAt(container, toInt(key)) : undefined;
    return byteAt(container, stringOffset(key));
  }
  if (!isObject(container)) return undefined;
  if (quiet && !(container instanceof ArrayAccess && bool(container.offsetExists(key)))) return undefined;
  return deref(now(accessible(container).offsetGet(key ?? null))) ?? null;
}

function missing(container: Value, key: Value): Mixed {
  const complain = phpAtLeast(8) ? warning : notice;
  const name = toKey(key);
  if (typeof container === 'string') {
    complain(`Uninitialized string offset${phpAtLeast(8, 1) ? '' : ':'} ${name}`);
    return '';
  }
  if (typeof container !== 'object' || container === null) {
    if (phpAtLeast(7, 4)) complain(`Trying to access array offset on value of type ${typeName(container)}`);
  } else if (phpAtLeast(8)) warning(`Undefined array key ${typeof name === 'string' ? `"${name}"` : name}`);
  else notice(`Undefined ${typeof name === 'string' ? 'index' : 'offset'}: ${name}`);
  return null;
}

function read(container: Mixed, keys: Value[], quiet: boolean): Mixed {
  let value = container;
  for (let at = 0; at < keys.length; at++) {
    const holder = value;
    value = step(holder, keys[at], quiet);
    if (value === undefined) {
      if (quiet) return null;
      value = missing(holder, keys[at]);
    } else if (value instanceof PhpArray && at === keys.length - 1 && holder instanceof PhpArray)
      return holder.get(keys[at]);
  }
  return value;
}

/** `$container['a']['b']` → `get(container, 'a', 'b')`. What is missing is `null`, with PHP's warning. */
export function get(container: Value, ...keys: Value[]): Mixed {
  const found = keys.length === 1 && container instanceof PhpArray ? container.get(keys[0]) : null;
  return found ?? read(container, keys, false);
}

/** `get` with no warning, as under `??` and `empty`. */
export function peek(container: Value, ...keys: Value[]): Mixed {
  return read(container, keys, true);
}

/** `isset($value)`, or with keys `isset($value['a']['b'])`. */
export function isset(container: Value, ...keys: Value[]): boolean {
  let value = container;
  for (let at = 0; at < keys.length && value != null; at++) {
    if (at === keys.length - 1 && !(value instanceof PhpArray) && value instanceof ArrayAccess) {
      const own = (value as Mixed)[ownElements]?.();
      return own ? own.get(keys[at]) !== null : bool(value.offsetExists(keys[at]));
    }
    value = step(value, keys[at], true);
  }
  return value != null;
}

/** The container to write into: PHP makes an array out of nothing. */
function vivified(container: Mixed): Mixed {
  if (container instanceof PhpArray) return container;
  if (container == null || container === false || (container === '' && !phpAtLeast(7, 1))) return new PhpArray();
  return isLiteralArray(container) ? asArray(container) : container;
}

function withByte(text: string, key: Value, value: Value): string {
  if (key === NEXT) raise(PhpError, '[] operator not supported for strings');
  const [offset, length] = [stringOffset(key), byteLength(text)];
  const at = offset < 0 ? length + offset : offset;
  if (str(value) === '' && phpAtLeast(8)) raise(PhpError, 'Cannot assign an empty string to a string offset');
  if (at < 0 || (str(value) === '' && phpAtLeast(7, 1))) return text;
  const byte = toBinary(str(value))[0] ?? '\0';
  if (at >= length) return canonical(text + ' '.repeat(at - length) + fromBinary(byte));
  return rewritten(text, at, byte.charCodeAt(0));
}

/** Walks to the container that the last of `keys` is in, and gives `act` both. Returns the outermost container. */
function descend(start: Mixed, keys: Value[], at: number, act: (holder: Mixed, key: Value) => Mixed): Mixed {
  const container = vivified(start);
  const key = keys[at] === NEXT && container instanceof PhpArray ? container.nextIndex : keys[at];
  if (!(container instanceof PhpArray) && typeof container !== 'string' && !isObject(container)) {
    if (phpAtLeast(8)) raise(PhpError, 'Cannot use a scalar value as an array');
    warning('Cannot use a scalar value as an array');
    return container;
  }
  if (at === keys.length - 1) return act(container, key) ?? container;
  if (typeof container === 'string') raise(PhpError, 'Cannot use string offset as an array');
  if (container instanceof PhpArray) {
    const inner = container.writable(key);
    const changed = descend(inner, keys, at + 1, act);
    if (changed !== inner) container.set(key, changed);
  } else if ((container as Mixed)[ownElements]?.()) {
    descend((container as Mixed)[ownElements](), keys, at, act);
  } else {
    const lent = accessible(container).offsetGet(key === NEXT ? null : key);
    descend(lent instanceof Ref ? lent.value : copyOf(lent), keys, at + 1, act);
  }
  return container;
}

function store(holder: Mixed, key: Value, value: Value): string | undefined {
  if (typeof holder === 'string') return withByte(holder, key, value);
  if (holder instanceof PhpArray) holder.set(key, value);
  else now(accessible(holder).offsetSet(key === NEXT ? null : key, value ?? null));
  return undefined;
}

/** `$a['x']['y'] = $value` → `a = put(a, 'x', 'y', value)` */
export function put(container: Value, ...keysThenValue: Value[]): Mixed {
  const value = keysThenValue.pop();
  if (container instanceof PhpArray && keysThenValue.length === 1) {
    return keysThenValue[0] === NEXT ? container.push(value) : container.set(keysThenValue[0], value);
  }
  return descend(container, keysThenValue, 0, (holder, key) => store(holder, key, value));
}

/** `$a['x'][] = $value` → `a = append(a, 'x', value)` */
export function append(container: Value, ...keysThenValue: Value[]): Mixed {
  const value = keysThenValue.pop();
  return put(container, ...keysThenValue, NEXT, value);
}

/** `unset($container['a']['b'])` */
export function unset(container: Value, ...keys: Value[]): void {
  const last = keys.pop();
  const holder = writable(container, ...keys);
  if (holder instanceof PhpArray) holder.delete(last);
  else if (isObject(holder)) now(accessible(holder).offsetUnset(last));
}

/** An element for changing in place: `sort($a['x'])` → `sort(writable(a, 'x'))` */
export function writable(container: Value, ...keys: Value[]): Mixed {
  return keys.reduce(
    (holder, key) => (holder instanceof PhpArray ? holder.writable(key) : copyOf(peek(holder, key))),
    container,
  );
}

/** The value as a container that references can point into: `$a =& $b['x']` → `elementRef((b = container(b)), 'x')` */
export function container(value: Value): Mixed {
  return vivified(value);
}

/** `&$container['a']['b']` */
export function elementRef(holder: Value, ...keys: Value[]): Ref {
  let found = new Ref<Mixed>(null);
  descend(holder, keys, 0, (inner, key) => {
    found = inner instanceof PhpArray ? inner.ref(key) : new Ref(copyOf(get(inner, key)));
  });
  return found;
}

/** `$a['x'] =& $target` → `a = bindElement(a, 'x', target)` */
export function bindElement(holder: Value, ...keysThenTarget: [...Value[], Ref]): Mixed {
  const target = keysThenTarget.pop() as Ref;
  return descend(holder, keysThenTarget, 0, (inner, key) => {
    if (inner instanceof PhpArray) inner.bind(key, target);
    else store(inner, key, target.value);
  });
}

/** Lets go of the references in arrays whose variables leave scope. */
export function releaseElements(...arrays: Value[]): void {
  for (const array of arrays)
    if (array instanceof PhpArray) for (const key of array.keys()) release(array.boundRef(key));
}

/** The object that `$value->name = …` writes to. Before PHP 8 an empty value becomes a `stdClass`. */
export function objectFor(value: Mixed): Mixed {
  if (isObject(value) || phpAtLeast(8) || (value != null && value !== false && value !== '')) return value;
  warning('Creating default object from empty value');
  return new stdClass();
}

/** One item of a `list()`, which takes nothing from null, nor from a string since PHP 7. */
export function listItem(value: Value, key: Value): Mixed {
  return (typeof value === 'object' && value !== null) || (typeof value === 'string' && !phpAtLeast(7))
    ? get(value, key)
    : null;
}

/** `list($a, $b) = $value` → `[a, b] = unpacked(value, 2)`. A `skipped` place, as in `list(, $b)`, is not read. */
export function unpacked(value: Value, count: number, ...skipped: number[]): Mixed[] {
  return Array.from({ length: count }, (_, index) => (skipped.includes(index) ? null : listItem(value, index)));
}
