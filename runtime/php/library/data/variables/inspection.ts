// What the functions that write a value out (dumps, JSON, `serialize`) need to know of it.
import { PhpArray, classInfo, classOf, declaredMethod, formatFloat, iniValue, currentIfAny } from '../../../core.js';
import { now, phpAtLeast, toArray, type Key, type Mixed } from '../../../core.js';

/** A float to `serialize_precision` digits. */
export function exactFloat(value: number): string {
  const setting = currentIfAny() && iniValue('serialize_precision');
  return formatFloat(value, setting ? Number(setting) : phpAtLeast(7, 1) ? -1 : 17);
}

export function isEnumCase(object: object): boolean {
  return classInfo(classOf(object)).kind === 'enum';
}

/** A property's name without the prefix that `(array)` gives it. `owner` is `*` for protected, or the class for private. */
export function unmangle(key: Key): { name: Key; owner?: string } {
  if (typeof key === 'number' || key[0] !== '\0') return { name: key };
  const split = key.lastIndexOf('\0');
  return { name: key.slice(split + 1), owner: key.slice(1, split) };
}

/** An object's properties by their mangled names, with those that a built-in class computes. */
export function propertiesOf(object: object): PhpArray {
  return typeof object === 'function' ? new PhpArray() : toArray(object);
}

/** What `print_r` and `var_dump` list for an object. */
export function debugProperties(object: object): PhpArray {
  const custom = phpAtLeast(5, 6) && declaredMethod(object, '__debugInfo');
  return custom ? toArray(now<Mixed>(custom.call(object))) : propertiesOf(object);
}
