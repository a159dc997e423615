import { coerce, internalBase, isInteger, str, type Value } from '../../../../php/core.js';
import { flags } from '../../../versions.js';

/** What a strict rule takes: only text, or also integers, or also any number. */
export type Accepted = 'text' | 'integer' | 'number';

export const isStrict: unique symbol = Symbol('isStrict');

/** The base of the stock rule sets. Each comes in two kinds: one casts any value to text, one refuses other types. */
export class RuleSet {
  static readonly [internalBase]: boolean = true;

  get [isStrict](): boolean {
    return false;
  }
}

export function castToText(value: Value): string {
  return str(flags().ruleValuesTyped ? coerce(value, '?string', 'Validation rule: Argument #1 ($str)') : value);
}

/** Whether a value is of a type that the set accepts, and its text passes. */
export function passes(
  set: RuleSet,
  value: Value,
  accepted: Accepted,
  test: RegExp | ((text: string) => boolean),
): boolean {
  const fits =
    typeof value === 'string' ||
    (accepted !== 'text' && isInteger(value)) ||
    (accepted === 'number' && typeof value === 'number');
  if (!fits && set[isStrict]) return false;
  return test instanceof RegExp ? test.test(castToText(value)) : test(castToText(value));
}

/** What stands in a rule's brackets, for a rule that needs them. */
export function parameter(given: Value): string {
  return coerce(given, 'string', 'Validation rule: Argument #2');
}
