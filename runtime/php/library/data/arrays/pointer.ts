// The internal pointer.
import { PhpArray, asArray, deprecation, isArray, isObject, perRequest, phpAtLeast } from '../../../core.js';
import { toArray, warning, wrongType, type InPlace, type Key, type Mixed, type Value } from '../../../core.js';

const objectPointers = perRequest(() => new WeakMap<object, PhpArray>());
const eachDeprecation = perRequest(() => ({ given: false }));

/** An object's pointer walks its public properties, as they were when it was last sent to either end. */
function walked(name: string, subject: Value, restart: boolean): PhpArray | null {
  if (subject instanceof PhpArray) return subject;
  if (isArray(subject)) return asArray(subject);
  if (!isObject(subject)) return wrongType(name, 1, 'array', 'array', subject);
  if (phpAtLeast(8, 1)) deprecation(`${name}(): Calling ${name}() on an object is deprecated`);
  const pointers = objectPointers();
  if (restart || !pointers.has(subject)) {
    const properties = toArray(subject).entries();
    pointers.set(subject, PhpArray.fromEntries(properties.filter(([member]) => `${member}`[0] !== '\0')));
  }
  return pointers.get(subject)!;
}

function move(name: string, subject: Value, to?: 'first' | 'last' | 'next' | 'previous'): Mixed {
  const array = walked(name, subject, to === 'first' || to === 'last');
  if (!array) return null;
  const landed = to ? array.seek(to) : array.currentKey();
  return landed === null ? false : array.get(landed);
}

export function current(array: Value): Mixed {
  return move('current', array);
}

export function pos(array: Value): Mixed {
  return move('pos', array);
}

export function key(array: Value): Key | null {
  return walked('key', array, false)?.currentKey() ?? null;
}

export function reset(array: InPlace): Mixed {
  return move('reset', array, 'first');
}

export function end(array: InPlace): Mixed {
  return move('end', array, 'last');
}

export function next(array: InPlace): Mixed {
  return move('next', array, 'next');
}

export function prev(array: InPlace): Mixed {
  return move('prev', array, 'previous');
}

/** @until 7.4 */
export function each(array: InPlace): PhpArray | false | null {
  if (phpAtLeast(7, 2) && !eachDeprecation().given) {
    eachDeprecation().given = true;
    deprecation('The each() function is deprecated. This message will be suppressed on further calls');
  }
  if (!isArray(array) && !isObject(array)) {
    warning('Variable passed to each() is not an array or object');
    return null;
  }
  const source = walked('each', array, false)!;
  const here = source.currentKey();
  if (here === null) return false;
  const value = source.get(here);
  source.seek('next');
  return new PhpArray().set(1, value).set('value', value).set(0, here).set('key', here);
}
