import { Countable, PhpArray, Resource, Traversable, ValueError, bool, className, float } from '../../../core.js';
import { fromBig, int, isArray, isInteger, isObject, phpAtLeast, raise, str, toArray } from '../../../core.js';
import { toInt, toObject, typeName, warning, wholeNumber } from '../../../core.js';
import type { Mixed, Numeric, Ref, Value } from '../../../core.js';

export function is_array(value: Value): boolean {
  return value instanceof PhpArray || isArray(value);
}

export function is_string(value: Value): value is string {
  return typeof value === 'string';
}

export function is_bool(value: Value): value is boolean {
  return typeof value === 'boolean';
}

export function is_null(value: Value): value is null | undefined {
  return value == null;
}

export function is_int(value: Value): boolean {
  return isInteger(value);
}

export function is_integer(value: Value): boolean {
  return isInteger(value);
}

export function is_long(value: Value): boolean {
  return isInteger(value);
}

export function is_float(value: Value): boolean {
  return typeof value === 'number' && !isInteger(value);
}

export function is_double(value: Value): boolean {
  return is_float(value);
}

/** @until 7.4 */
export function is_real(value: Value): boolean {
  return is_float(value);
}

export function is_numeric(value: Value): boolean {
  if (typeof value !== 'string') return typeof value === 'number' || typeof value === 'bigint';
  return wholeNumber(value) !== undefined || (value.length > 2 && !phpAtLeast(7) && /^\s*0x[\da-f]+$/i.test(value));
}

export function is_scalar(value: Value): boolean {
  return value !== undefined && typeof value !== 'object' && typeof value !== 'function';
}

export function is_object(value: Value): boolean {
  return isObject(value);
}

export function is_resource(value: Value): boolean {
  return value instanceof Resource && !value.closed;
}

/** @since 7.1 */
export function is_iterable(value: Value): boolean {
  return isArray(value) || value instanceof Traversable;
}

/** @since 7.3 */
export function is_countable(value: Value): boolean {
  return isArray(value) || value instanceof Countable;
}

const OLD_TYPE_NAMES: Readonly<Record<string, string>> = {
  null: 'NULL',
  int: 'integer',
  float: 'double',
  bool: 'boolean',
};

export function gettype(value: Value): string {
  if (isObject(value)) return 'object';
  if (value instanceof Resource && value.closed) return phpAtLeast(7, 2) ? 'resource (closed)' : 'unknown type';
  const name = typeName(value);
  return OLD_TYPE_NAMES[name] ?? name;
}

/** @since 8.0 */
export function get_debug_type(value: Value): string {
  if (value instanceof Resource) return `resource (${value.closed ? 'closed' : value.kind})`;
  return isObject(value) ? className(value).split('\0')[0] : typeName(value);
}

const CASTS = new Map<string, (value: Value) => Mixed>([
  ['int', int],
  ['integer', int],
  ['float', float],
  ['double', float],
  ['string', str],
  ['bool', bool],
  ['boolean', bool],
  ['array', toArray],
  ['object', toObject],
  ['null', (): null => null],
]);

export function settype(variable: Ref, type: Value): boolean {
  const cast = CASTS.get(str(type).toLowerCase());
  if (cast) variable.value = cast(variable.value);
  else if (phpAtLeast(8)) raise(ValueError, 'settype(): Argument #2 ($type) must be a valid type');
  else warning('settype(): Invalid type');
  return cast !== undefined;
}

const PREFIX_BASES: Readonly<Record<string, number>> = { x: 16, b: 2, o: 8 };

export function intval(value: Value, base: Value = 10): Numeric {
  let radix = toInt(base);
  if (radix === 10 || typeof value !== 'string') return int(value);
  const [, sign, rest] = /^\s*([+-]?)(.*)/.exec(value.toLowerCase())!;
  const prefixed = rest[0] === '0' && (rest[1] !== 'o' || phpAtLeast(8, 1)) ? PREFIX_BASES[rest[1]] : undefined;
  radix ||= prefixed ?? (rest[0] === '0' ? 8 : 10);
  let total = 0n;
  for (const character of prefixed === radix ? rest.slice(2) : rest) {
    const digit = Number.parseInt(character, radix);
    if (Number.isNaN(digit) || total > 2n ** 63n) break;
    total = total * BigInt(radix) + BigInt(digit);
  }
  const limit = sign === '-' ? 2n ** 63n : 2n ** 63n - 1n;
  return fromBig((total > limit ? limit : total) * (sign === '-' ? -1n : 1n));
}

export function floatval(value: Value): number {
  return float(value);
}

export function doubleval(value: Value): number {
  return float(value);
}

export function strval(value: Value): string {
  return str(value);
}

/** @since 5.5 */
export function boolval(value: Value): boolean {
  return bool(value);
}
