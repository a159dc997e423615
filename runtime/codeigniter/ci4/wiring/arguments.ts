// The framework declares the types of its parameters, so a missing form field or a NULL column is a `TypeError` there.
import { coerce, type Value } from '../../../php/core.js';

/** An argument that the framework declares as `string`. */
export function textArgument(value: Value): string {
  return typeof value === 'string' ? value : coerce(value, 'string', 'Argument');
}

/** An argument that the framework declares as `int`. */
export function intArgument(value: Value): number {
  return Number.isInteger(value) ? (value as number) : Number(coerce(value, 'int', 'Argument'));
}
