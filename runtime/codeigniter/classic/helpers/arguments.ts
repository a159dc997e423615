import { eq, isArray, isObject, str, toArray, type Value } from '../../../php/core.js';
import { flags } from '../../versions.js';

/** Whether an optional argument was left out. Before 3.0 `null` and `false` also count. */
export function omitted(argument: Value): boolean {
  return flags().helperStrictEmpty ? argument === '' : eq(argument, '');
}

/** An array or an object as ` name="value"` pairs. Values are not escaped. */
export function attributePairs(attributes: Value): string {
  if (!isArray(attributes) && !isObject(attributes)) return '';
  return toArray(attributes)
    .entries()
    .map(([name, value]) => ` ${name}="${str(value)}"`)
    .join('');
}

/** Attributes, as text or as pairs, with a space in front unless there are none. */
export function spacedAttributes(attributes: Value): string {
  return typeof attributes === 'string' ? attributes && ` ${attributes}` : attributePairs(attributes);
}
