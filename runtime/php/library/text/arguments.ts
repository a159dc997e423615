import {
  fromBinary,
  isArray,
  leadingNumber,
  notText,
  notice,
  phpAtLeast,
  str,
  toBinary,
  toInt,
  warning,
  wholeNumber,
  wrongType,
  wrongValue,
  type Mixed,
  type Value,
} from '../../core.js';

/** The default of a length that means "to the end". */
export const REST: number = Number.MAX_SAFE_INTEGER;

const EXPECTED: Readonly<Record<string, string>> = { s: 'string', i: 'int', n: '?int', f: 'float', a: 'array' };

/** Whether a built-in function would refuse this where it wants a number. Before PHP 8, `'12px'` passes with a notice. */
export function notNumber(value: Value): boolean {
  if (typeof value !== 'string') return typeof value === 'object' && value !== null;
  if (wholeNumber(value) !== undefined) return false;
  if (phpAtLeast(8) || leadingNumber(value) === undefined) return true;
  notice('A non well formed numeric value encountered');
  return false;
}

/**
 * PHP's complaint about the first argument of the wrong type. `types` has a letter for each parameter:
 * string, int, nullable int, float, array, or `-` for one that takes anything.
 */
export function refuse(name: string, types: string, parameters: Record<string, Value>): Mixed {
  for (const [index, [parameter, value]] of Object.entries(parameters).entries()) {
    const type = types[index];
    const wrong = type === 's' ? notText(value) : type === 'a' ? !isArray(value) : type !== '-' && notNumber(value);
    if (!wrong) continue;
    return wrongType(name, index + 1, parameter, type === 'n' && !phpAtLeast(8) ? 'int' : EXPECTED[type], value);
  }
  return null;
}

/** `wrongValue`, for a function whose warning and result before PHP 8 were its own. */
export function outOfRange(
  name: string,
  position: number,
  parameter: string,
  rule: string,
  oldWarning: string,
  oldResult: Mixed = false,
): Mixed {
  if (phpAtLeast(8)) return wrongValue(name, position, parameter, rule);
  warning(`${name}(): ${oldWarning}`);
  return oldResult;
}

/** A warning and `false`. */
export function failure(name: string, message: string): false {
  warning(`${name}(): ${message}`);
  return false;
}

/** An argument as one character per byte. */
export function bytesOf(value: Value): string {
  return toBinary(str(value));
}

/** Runs a function of one string on its bytes. */
export function onBytes(name: string, string: Value, change: (bytes: string) => string): string {
  return notText(string) ? refuse(name, 's', { string }) : fromBinary(change(bytesOf(string)));
}

/** Runs a function of one string that only touches ASCII characters. */
export function onText<T>(name: string, string: Value, change: (text: string) => T): T {
  return notText(string) ? refuse(name, 's', { string }) : change(str(string));
}

/** A length argument: `null` is zero before PHP 8, and "to the end" from then on. */
export function lengthOf(length: Value): number {
  return length === null && phpAtLeast(8) ? REST : toInt(length);
}

/** The bounds that `substr` takes from a string of `size` units. */
export function span(size: number, offset: number, length: number): [start: number, end: number] {
  const start = offset < 0 ? Math.max(0, size + offset) : Math.min(offset, size);
  return [start, Math.max(start, length < 0 ? size + length : Math.min(size, start + length))];
}
