import { Exception, PhpArray, PhpGenerator, PhpTypeError, Resource, Serializable, asArray } from '../../../core.js';
import { boundMember, byteLength, className, declaredMethod, isArray, isInteger, isObject } from '../../../core.js';
import { mangledProperties, notice, now, phpAtLeast, propertyKey, raise, str, warning } from '../../../core.js';
import type { Key, Mixed, Ref, Value } from '../../../core.js';
import { exactFloat, isEnumCase, propertiesOf, unmangle } from '../variables/inspection.js';
import { CLASS_NAME_PROPERTY, DEEPEST, __PHP_Incomplete_Class } from './incomplete-class.js';

function counted(text: string): string {
  return `${byteLength(text)}:"${text}"`;
}

function scalar(value: Mixed): string {
  if (typeof value === 'string') return `s:${counted(value)};`;
  if (isInteger(value)) return `i:${value};`;
  if (typeof value === 'number') return `d:${exactFloat(value)};`;
  if (typeof value === 'boolean') return `b:${+value};`;
  return value instanceof Resource ? 'i:0;' : 'N;';
}

/** An integer key too large for a `number` is held as text. */
function arrayKey(key: Key): string {
  const wide = typeof key === 'string' && key.length > 15 && /^-?[1-9]\d{15,18}$/.test(key);
  return wide && BigInt.asIntN(64, BigInt(key)) === BigInt(key) ? `i:${key};` : scalar(key);
}

function sleepingProperties(object: object, names: PhpArray): PhpArray {
  const [all, kept] = [mangledProperties(object), new PhpArray()];
  for (const name of names.values().map(str)) {
    const key = [name, `\0${className(object)}\0${name}`, `\0*\0${name}`].find((spelling) => all.has(spelling));
    if (key !== undefined) kept.set(key, all.get(key));
    else {
      (phpAtLeast(8) ? warning : notice)(
        `serialize(): "${name}" returned as member variable from __sleep but does not exist`,
      );
      if (!phpAtLeast(8)) kept.set(name, null);
    }
  }
  return kept;
}

/** Writes values that may refer to one another, such as the variables of one session. */
export class Serializer {
  #count: number = 0;
  /** The number under which each object and reference was written. */
  readonly #numbers: Map<unknown, number> = new Map();

  write(value: Value, bound?: Ref, depth: number = 0): string {
    this.#count++;
    const identity = isObject(value) ? value : bound;
    if (identity) {
      const earlier = this.#numbers.get(identity);
      if (earlier && bound) this.#count--;
      if (earlier) return `${bound ? 'R' : 'r'}:${earlier};`;
      this.#numbers.set(identity, this.#count);
    }
    if (depth > DEEPEST) raise(Exception, `serialize(): Maximum depth of ${DEEPEST} exceeded`);
    if (isArray(value)) return `a:${this.#items(asArray(value), depth)}`;
    return isObject(value) ? this.#object(value, depth) : scalar(value);
  }

  #items(array: PhpArray, depth: number, object?: object): string {
    let text = '';
    for (const [key, value] of array.entries()) {
      const bound = object ? boundMember(object, propertyKey(object, `${unmangle(key).name}`)) : array.boundRef(key);
      text += object ? scalar(`${key}`) : arrayKey(key);
      text += this.write(value, bound && bound.holders > 1 ? bound : undefined, depth + 1);
    }
    return `${array.size}:{${text}}`;
  }

  #object(object: object, depth: number): string {
    const name = className(object);
    if (typeof object === 'function' || object instanceof PhpGenerator || name.includes('@anonymous')) {
      raise(Exception, `Serialization of '${name.split('\0')[0]}' is not allowed`);
    }
    if (isEnumCase(object)) return `E:${counted(`${name}:${(object as Mixed).name}`)};`;
    const custom = phpAtLeast(7, 4) && declaredMethod(object, '__serialize');
    if (custom) {
      const data = now(custom.call(object));
      if (!isArray(data)) raise(PhpTypeError, `${name}::__serialize() must return an array`);
      return `O:${counted(name)}:${this.#items(asArray(data), depth)}`;
    }
    if (object instanceof Serializable) {
      const data = now(object.serialize());
      if (data == null) return 'N;';
      if (typeof data !== 'string') raise(Exception, `${name}::serialize() must return a string or NULL`);
      return `C:${counted(name)}:${byteLength(data)}:{${data}}`;
    }
    const sleep = declaredMethod(object, '__sleep');
    const names = sleep && now(sleep.call(object));
    if (sleep && !isArray(names)) {
      (phpAtLeast(8) ? warning : notice)(
        `serialize(): ${name}::__sleep() should return an array only containing the names of instance-variables to serialize`,
      );
      return 'N;';
    }
    const properties = sleep ? sleepingProperties(object, asArray(names)) : propertiesOf(object);
    const original = object instanceof __PHP_Incomplete_Class ? properties.get(CLASS_NAME_PROPERTY) : null;
    if (original !== null) properties.delete(CLASS_NAME_PROPERTY);
    return `O:${counted(original ?? name)}:${this.#items(properties, depth, object)}`;
  }
}

export function serialize(value: Value): string {
  return new Serializer().write(value);
}
