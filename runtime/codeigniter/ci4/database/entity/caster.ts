import { PhpArray, bool, callStatic, describe, requireClass, str, supertypes, toArray } from '../../../../php/core.js';
import type { Eventual, Mixed, PhpClass, Value } from '../../../../php/core.js';
import { flags } from '../../../versions.js';
import { classNamed } from '../../wiring/classes.js';
import { CastException, invalidArgument } from '../exceptions.js';
import { CastInterface } from './casts.js';
import { DATA_CASTS, DataCastInterface } from './data-casts.js';

export interface CastRules {
  stock: Readonly<Record<string, PhpClass>>;
  /** The app's own classes, by type. */
  handlers: PhpArray;
  /** Whether `null` needs a `?` before the type. */
  strict: boolean;
  helper: Mixed;
}

function handlerFor(kind: string, { stock, handlers }: CastRules): PhpClass | undefined {
  if (!handlers.has(kind)) return Object.hasOwn(stock, kind) ? stock[kind] : undefined;
  const name = str(handlers.get(kind));
  const cls = classNamed(name) ?? requireClass(name);
  if (!supertypes(cls).has(CastInterface) && !supertypes(cls).has(DataCastInterface))
    throw CastException.forInvalidInterface(name);
  return cls;
}

/** Casts one field's value by a type such as `?json[array]`. */
export function applyCast(value: Value, field: string, type: string, method: Value, rules: CastRules): Eventual<Mixed> {
  if (method !== 'get' && method !== 'set') throw CastException.forInvalidMethod(method);
  const [, optional, kind, given] = /^(\??)(.*?)(?:\[(.*)\])?$/s.exec(
    type.replace(/^(\??)json-array$/, '$1json[array]'),
  )!;
  if (value == null && optional) return null;
  if (value == null && rules.strict) throw invalidArgument(`Field "${field}" is not nullable, but null was passed.`);
  const params = [
    ...(given ? given.split(',').map((param) => param.trim()) : []),
    ...(optional && !rules.strict ? ['nullable'] : []),
  ];
  const handler = handlerFor(kind, rules);
  if (handler) return callStatic(handler, method, value, PhpArray.list(params), rules.helper);
  if (flags().unknownCastThrows) throw invalidArgument(`No such handler for "${field}". Invalid type: ${kind}`);
  return value;
}

/** Casts fields by a table of types. */
export class DataCaster {
  #types: PhpArray = new PhpArray();
  #rules!: CastRules;

  __construct(castHandlers: Value = null, types: Value = null, helper: Mixed = null, strict: Value = true): void {
    this.#rules = { stock: DATA_CASTS, handlers: toArray(castHandlers), strict: bool(strict), helper };
    this.setTypes(types);
  }

  setTypes(types: Value): this {
    this.#types = toArray(types);
    return this;
  }

  /** `get` casts from the stored form, and `set` to it. */
  castAs(value: Value, field: Value, method: Value = 'get'): Eventual<Mixed> {
    const type = this.#types.get(field);
    return type === null ? value : applyCast(value, str(field), type, method, this.#rules);
  }

  static {
    describe(this, { name: 'CodeIgniter\\DataCaster\\DataCaster', final: true });
  }
}
