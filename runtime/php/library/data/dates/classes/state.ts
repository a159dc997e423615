// What the date classes keep out of PHP's sight, and share with one another.
import {
  Exception,
  PhpArray,
  PhpError,
  className,
  mangledProperties,
  perRequest,
  phpAtLeast,
  raise,
} from '../../../../core.js';
import type { Mixed } from '../../../../core.js';
import type { Reading } from '../parsing/reading.js';

/** The key of an object's hidden value: its instant, zone or shift. */
export const held: unique symbol = Symbol('held');

/** The hidden value of an object whose constructor has run. */
export function heldBy<T>(object: { [held]?: T }): T {
  return (
    object[held] ??
    raise(PhpError, `The ${className(object)} object has not been correctly initialized by its constructor`)
  );
}

/** What a date class is as an array: its own properties, then the computed ones. */
export function castWith(object: object, type: string, computed: Record<string, Mixed>): PhpArray | boolean {
  if (type === 'bool') return true;
  const properties = mangledProperties(object);
  for (const [name, value] of Object.entries(computed)) properties.set(name, value);
  return properties;
}

/** The last text that was parsed for an object. */
export const lastParsed: () => { reading?: Reading } = perRequest(() => ({}));

export function parseFailure(text: string, { errors: [first] }: Reading): string {
  return `Failed to parse time string (${text}) at position ${first.position} (${first.character || ' '}): ${first.message}`;
}

/** @since 8.3 */
export class DateException extends Exception {}
/** @since 8.3 */
export class DateInvalidTimeZoneException extends DateException {}
/** @since 8.3 */
export class DateInvalidOperationException extends DateException {}
/** @since 8.3 */
export class DateMalformedStringException extends DateException {}
/** @since 8.3 */
export class DateMalformedIntervalStringException extends DateException {}
/** @since 8.3 */
export class DateMalformedPeriodStringException extends DateException {}

/** Throws `type`, or the plain `Exception` of PHP before 8.3. */
export function refuse(type: typeof DateException, message: string): never {
  return raise(phpAtLeast(8, 3) ? type : Exception, message);
}
