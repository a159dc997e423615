// Declared types, and the checks that built-in functions make of their arguments.
import { phpAtLeast } from '../request/context.js';
import { warning } from '../request/diagnostics.js';
import { symbols } from '../request/symbols.js';
import { isArray } from '../values/array.js';
import { bool, float, int, str, typeName } from '../values/casts.js';
import { isInteger, leadingNumber, wholeNumber } from '../values/numbers.js';
import type { Mixed, Value } from '../values/types.js';
import { findCallable } from './calls.js';
import { isA, isObject } from './classes.js';
import { PhpTypeError, ValueError, raise } from './exceptions.js';
import { mismatchMessage } from './type-errors.js';

/** Whether `class_alias` gave this name to the value's class. */
function isAliased(value: Value, name: string): boolean {
  const cls = isObject(value) ? symbols().classes.get(name.toLowerCase()) : undefined;
  return cls !== undefined && value instanceof cls;
}

function matches(value: Value, type: string): boolean {
  switch (type) {
    case 'mixed':
      return true;
    case 'null':
    case 'void':
      return value == null;
    case 'int':
      return isInteger(value);
    case 'float':
      return typeof value === 'number';
    case 'string':
      return typeof value === 'string';
    case 'bool':
      return typeof value === 'boolean';
    case 'false':
    case 'true':
      return value === (type === 'true');
    case 'array':
      return isArray(value);
    case 'iterable':
      return isArray(value) || isA(value, 'Traversable');
    case 'callable':
      return findCallable(value) !== undefined;
    case 'object':
      return isObject(value);
    default:
      return type.split('&').every((part) => isA(value, part) || isAliased(value, part));
  }
}

const parsedTypes = new Map<string, string[]>();

function alternatives(type: string): string[] {
  let parsed = parsedTypes.get(type);
  if (!parsed) parsedTypes.set(type, (parsed = type.replace('?', 'null|').split('|')));
  return parsed;
}

/** A value checked against a declared type with no conversion, as under `strict_types`. */
export function exactly(value: Mixed, type: string, subject: string = 'Value'): Mixed {
  if (alternatives(type).some((one) => matches(value, one))) return value ?? null;
  return raise(PhpTypeError, mismatchMessage(subject, type, typeName(value)));
}

/** A value converted to a declared type such as `?int`, or a `TypeError`. */
export function coerce(value: Mixed, type: string, subject?: string): Mixed {
  const allowed = alternatives(type);
  if (allowed.some((one) => matches(value, one))) return value ?? null;
  if (value != null && typeof value !== 'object' && typeof value !== 'function') {
    const number =
      typeof value === 'string'
        ? (phpAtLeast(8) ? wholeNumber : leadingNumber)(value)
        : typeof value === 'boolean'
          ? +value
          : value;
    if (number !== undefined) {
      const fits =
        isInteger(number) || (!allowed.includes('float') && !allowed.includes('string') && Math.abs(number) < 2 ** 63);
      if (allowed.includes('int') && fits) return int(number);
      if (allowed.includes('float')) return float(number);
    }
    if (allowed.includes('string')) return str(value);
    if (allowed.includes('bool')) return bool(value);
  } else if (allowed.includes('string') && isA(value, 'Stringable')) return str(value);
  return exactly(value, type, subject);
}

/** Whether a built-in function would refuse this where it wants a string. */
export function notText(value: Value): boolean {
  return ((typeof value === 'object' && value !== null) || typeof value === 'function') && !isA(value, 'Stringable');
}

/**
 * A built-in function's answer to an argument of the wrong type: a `TypeError` from PHP 8, and before it a
 * warning and `null`. The `null` is left out of return types; the migrator allows for it.
 */
export function wrongType(name: string, position: number, parameter: string, expected: string, given: Value): Mixed {
  if (phpAtLeast(8)) {
    raise(
      PhpTypeError,
      `${name}(): Argument #${position} ($${parameter}) must be of type ${expected}, ${typeName(given)} given`,
    );
  }
  warning(
    `${name}() expects parameter ${position} to be ${expected}, ${isObject(given) ? 'object' : typeName(given)} given`,
  );
  return null;
}

/** A built-in function's answer to an argument out of range: a `ValueError` from PHP 8, and before it a warning and `false`. */
export function wrongValue(name: string, position: number, parameter: string, rule: string): false {
  const message = `${name}(): Argument #${position} ($${parameter}) ${rule}`;
  if (phpAtLeast(8)) raise(ValueError, message);
  warning(message);
  return false;
}
