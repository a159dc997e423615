// How the libraries take an array of preferences.
import { defineProp, entries, hasProp, isArray, peekProp, str, type Value } from '../../../php/core.js';

/** Copies each preference that names a property. With `'set'`, a property that is null does not count. */
export function applyPreferences(library: object, preferences: Value, which: 'set' | 'declared'): void {
  if (!isArray(preferences)) return;
  for (const [key, value] of entries(preferences)) {
    const name = str(key);
    if (hasProp(library, name) && (which === 'declared' || peekProp(library, name) !== null)) {
      defineProp(library, name, value);
    }
  }
}
