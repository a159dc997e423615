import { type Value, type Mixed, str, toArray } from '../../../../php/core.js';
import { get_instance } from '../services.js';

/** The message for a key of a language file that is already loaded, or the key itself. */
export function lineOrKey(key: Value): string {
  const line: Mixed = get_instance().lang.line(key);
  return str(line === false ? key : line);
}

/** Messages as markup, each between `open` and `close`. */
export function delimited(messages: Value, open: Value, close: Value): string {
  return toArray(messages)
    .values()
    .map((message) => str(open) + str(message) + str(close))
    .join('');
}
