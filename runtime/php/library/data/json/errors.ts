import { Exception, perRequest, phpAtLeast, raise } from '../../../core.js';
import { JSON_THROW_ON_ERROR } from './constants.js';

/** Deeper than this is refused whatever depth the app allows, since the stack is finite. */
export const DEEPEST: number = 1000;

const MESSAGES = [
  'No error',
  'Maximum stack depth exceeded',
  'State mismatch (invalid or malformed JSON)',
  'Control character error, possibly incorrectly encoded',
  'Syntax error',
  'Malformed UTF-8 characters, possibly incorrectly encoded',
  'Recursion detected',
  'Inf and NaN cannot be JSON encoded',
  'Type is not supported',
  'The decoded property name is invalid',
  'Single unpaired high surrogate in Unicode escape',
  'Non-backed enums have no default serialization',
];

const last = perRequest(() => ({ error: 0 }));

/** @since 7.3 */
export class JsonException extends Exception {}

/** Records how a call ended, or throws if its flags ask for that. */
export function conclude(error: number, flags: number): void {
  if (!(flags & JSON_THROW_ON_ERROR) || !phpAtLeast(7, 3)) last().error = error;
  else if (error) raise(JsonException, MESSAGES[error], error);
}

/** @since 5.3 */
export function json_last_error(): number {
  return last().error;
}

/** @since 5.5 */
export function json_last_error_msg(): string {
  return MESSAGES[last().error];
}
