import {
  PhpArray,
  after,
  call,
  callStatic,
  classOf,
  create,
  describe,
  drive,
  findMethod,
  invoke,
  propertyName,
  requireClass,
  setProp,
  str,
  toArray,
} from '../../../../php/core.js';
import type { Eventual, Mixed, Steps, Value } from '../../../../php/core.js';
import { classNamed, make } from '../../wiring/classes.js';
import { DataCaster } from './caster.js';
import { Entity } from './entity.js';

/** Turns whole rows into the app's values and objects, and back. */
export class DataConverter {
  #types!: PhpArray;
  #caster!: DataCaster;
  /** Each is a closure, or the name of a method to use if the class has it. */
  #reconstructor: Mixed;
  #extractor: Mixed;

  __construct(
    types: Value,
    castHandlers: Value = null,
    helper: Mixed = null,
    reconstructor: Mixed = 'reconstruct',
    extractor: Mixed = null,
  ): void {
    this.#types = toArray(types);
    this.#caster = make(DataCaster, castHandlers, types, helper);
    [this.#reconstructor, this.#extractor] = [reconstructor, extractor];
  }

  fromDataSource(data: Value): Eventual<PhpArray> {
    return drive(this.#cast(toArray(data), 'get'));
  }

  toDataSource(phpData: Value): Eventual<PhpArray> {
    return drive(this.#cast(toArray(phpData), 'set'));
  }

  /** A row as an object of the named class. */
  reconstruct(classname: Value, row: Value): Eventual<Mixed> {
    return drive(this.#reconstruct(str(classname), row));
  }

  /** An object as a row. */
  extract(object: Mixed, onlyChanged: Value = false, recursive: Value = false): Eventual<PhpArray> {
    return after(this.#properties(object, onlyChanged, recursive), (row: Value) => this.toDataSource(row));
  }

  #properties(object: Mixed, onlyChanged: Value, recursive: Value): Mixed {
    const extractor = this.#extractor;
    if (typeof extractor === 'function') return invoke(extractor, object, onlyChanged, recursive);
    if (extractor && findMethod(classOf(object), extractor)) return call(object, extractor, onlyChanged, recursive);
    if (object instanceof Entity) return object.toRawArray(onlyChanged, recursive);
    return PhpArray.fromEntries(Object.entries(object).map(([key, value]) => [propertyName(key), value]));
  }

  *#cast(row: PhpArray, method: 'get' | 'set'): Steps<PhpArray> {
    for (const field of this.#types.keys())
      if (row.has(field)) row.set(field, yield this.#caster.castAs(row.get(field), field, method));
    return row;
  }

  *#reconstruct(name: string, row: Value): Steps<Mixed> {
    const [data, cls, maker] = [
      yield this.fromDataSource(row),
      classNamed(name) ?? requireClass(name),
      this.#reconstructor,
    ];
    if (typeof maker === 'function') return yield invoke(maker, data);
    if (maker && findMethod(cls, maker)) return yield callStatic(cls, maker, data);
    const object = yield create(cls);
    if (object instanceof Entity) return object.injectRawData(data);
    for (const [key, value] of data) yield setProp(object, key, value, cls);
    return object;
  }

  static {
    describe(this, { name: 'CodeIgniter\\DataConverter\\DataConverter', final: true });
  }
}
