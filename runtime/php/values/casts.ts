import { className, isObject } from '../objects/classes.js';
import { PhpError, raise } from '../objects/exceptions.js';
import { stdClass } from '../objects/interfaces.js';
import { declaredMethod } from '../objects/methods.js';
import { mangledProperties, setProp } from '../objects/properties.js';
import { current, phpAtLeast } from '../request/context.js';
import { notice, warning } from '../request/diagnostics.js';
import { now } from '../request/eventual.js';
import { PhpArray, arr, asArray, isArray, isLiteralArray } from './array.js';
import { formatFloat, fromBig, isInteger, leadingNumber } from './numbers.js';
import { Resource } from './resource.js';
import type { Mixed, Numeric, Value } from './types.js';

/** A method by which a built-in class, such as `SimpleXMLElement`, casts itself. */
export const castTo: unique symbol = Symbol('castTo');

/** `(string) $value` */
export function str(value: Value): string {
  switch (typeof value) {
    case 'string':
      return value;
    case 'number':
      return Number.isSafeInteger(value) && !Object.is(value, -0)
        ? `${value}`
        : formatFloat(value, current().precision);
    case 'boolean':
      return value ? '1' : '';
    case 'undefined':
      return '';
    case 'bigint':
      return `${value}`;
    default:
      return value === null ? '' : compoundToString(value as object);
  }
}

function compoundToString(value: object): string {
  if (isArray(value)) {
    (phpAtLeast(8) ? warning : notice)('Array to string conversion');
    return 'Array';
  }
  if (value instanceof Resource) return `Resource id #${value.id}`;
  const method = declaredMethod(now(value), '__toString');
  if (method) return str(now(method.call(value)));
  return raise(PhpError, `Object of class ${className(value)} could not be converted to string`);
}

/** A template whose values become text as they do in PHP: text`Total: ${total}`. */
export function text(parts: TemplateStringsArray, ...values: Value[]): string {
  let result = parts[0];
  for (let index = 0; index < values.length; index++) result = result + str(values[index]) + parts[index + 1];
  return result;
}

/** `(bool) $value` */
export function bool(value: Mixed): boolean {
  switch (typeof value) {
    case 'boolean':
      return value;
    case 'string':
      return value !== '' && value !== '0';
    case 'number':
      return value !== 0;
    case 'object':
      if (value === null) return false;
      if (value instanceof PhpArray) return value.size > 0;
      if (isLiteralArray(value)) return (Array.isArray(value) ? value : Object.keys(value)).length > 0;
      return value[castTo] ? value[castTo]('bool') : Boolean(now(value));
    default:
      return value !== undefined;
  }
}

/** `empty($value)` */
export function empty(value: Value): boolean {
  return !bool(value);
}

/** The number that a value stands for, without any complaint. */
export function toNumber(value: Mixed): Numeric {
  if (typeof value === 'number' || typeof value === 'bigint') return value as Numeric;
  if (typeof value === 'string') return leadingNumber(value) ?? 0;
  if (value instanceof Resource) return value.id;
  return value?.[castTo] ? toNumber(str(value)) : +bool(value);
}

/** `(float) $value` */
export function float(value: Value): number {
  if (typeof value === 'number') return value;
  // Text that spells the integer zero with a sign keeps that sign as a float.
  return value === '-0' ? -0 : Number(toNumber(value));
}

/** `(int) $value`, exact to 64 bits. */
export function int(value: Value): Numeric {
  // Before PHP 7.1 the cast stops at an exponent.
  const number = toNumber(
    typeof value === 'string' && /e/i.test(value) && !phpAtLeast(7, 1) ? value.split(/e/i)[0] : value,
  );
  if (typeof number === 'bigint') return number;
  const whole = Math.trunc(number) + 0;
  if (Number.isSafeInteger(whole)) return whole;
  if (typeof value === 'string' && Math.abs(whole) >= 2 ** 63)
    return fromBig(whole > 0 ? 2n ** 63n - 1n : -(2n ** 63n));
  return Number.isFinite(whole) ? fromBig(BigInt.asIntN(64, BigInt(whole))) : 0;
}

/** `(int) $value` as a plain number, for lengths, offsets and flags. */
export function toInt(value: Value): number {
  return Number(int(value));
}

/** `(array) $value`: always a new array. */
export function toArray(value: Mixed): PhpArray {
  if (value == null) return new PhpArray();
  if (isArray(value)) return arr(value);
  if (!isObject(value) || typeof value === 'function') return PhpArray.list([value]);
  return (value as Mixed)[castTo]?.('array') ?? mangledProperties(value);
}

/** `(object) $value` */
export function toObject(value: Value): Mixed {
  if (isObject(value)) return value;
  const made = new stdClass();
  if (isArray(value)) for (const [key, item] of asArray(value)) setProp(made, key, item);
  else if (value != null) made.scalar = value;
  return made;
}

/** The type as PHP 8's error messages name it: `int`, `array`, or a class. */
export function typeName(value: Value): string {
  if (value == null) return 'null';
  if (isInteger(value)) return 'int';
  if (typeof value === 'number') return 'float';
  if (typeof value === 'string') return 'string';
  if (typeof value === 'boolean') return 'bool';
  if (value instanceof Resource) return 'resource';
  return isArray(value) ? 'array' : className(value as object);
}
