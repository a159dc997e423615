import {
  JsonSerializable,
  PhpArray,
  after,
  bool,
  declaredMethod,
  describe,
  drive,
  isArray,
  isObject,
  same,
  str,
  toArray,
} from '../../../../php/core.js';
import type { Eventual, Mixed, PhpFunction, Steps, Value } from '../../../../php/core.js';
import { mapDeep } from '../../../sql/text.js';
import { flags } from '../../../versions.js';
import { applyCast } from './caster.js';
import { ENTITY_CASTS } from './casts.js';
import { toTime } from './conversions.js';
import { snapshot } from './snapshots.js';

const DATES = PhpArray.list(['created_at', 'updated_at', 'deleted_at']);

/** The app's `getFirstName` for `first_name`. One that starts with `_` comes first. */
function accessor(entity: Entity, verb: 'get' | 'set', column: string): PhpFunction | undefined {
  const name = verb + column.replace(/[-_ ]/g, '');
  return (
    declaredMethod(entity, `_${name}`) ??
    (name.toLowerCase() === 'setattributes' ? undefined : declaredMethod(entity, name))
  );
}

function nested(value: Value, method: string, ...args: Value[]): Mixed {
  const reader = isObject(value) ? declaredMethod(value, method) : undefined;
  return reader ? reader.apply(value, value instanceof Entity ? args : []) : value;
}

/** A row as an object, whose properties are cast, mapped and watched for changes. */
export class Entity {
  /** The column of each property that has another name. */
  datamap: PhpArray = new PhpArray();
  dates: PhpArray = DATES.copy();
  casts: PhpArray = new PhpArray();
  castHandlers: PhpArray = new PhpArray();
  attributes: PhpArray = new PhpArray();
  original: PhpArray = new PhpArray();
  _cast: boolean = true;

  __construct(data: Value = null): Eventual<void> {
    return after(this.syncOriginal().fill(data), () => {});
  }

  /** Sets each property of an array, through its setter and cast. */
  fill(data: Value = null): Eventual<this> {
    return isArray(data) ? drive(this.#fill(toArray(data))) : this;
  }

  /** The properties as the app sees them. */
  toArray(onlyChanged: Value = false, cast: Value = true, recursive: Value = false): Eventual<PhpArray> {
    return drive(this.#read(bool(onlyChanged), bool(cast), bool(recursive)));
  }

  /** The attributes as they are stored. */
  toRawArray(onlyChanged: Value = false, recursive: Value = false): PhpArray {
    const deep = flags().entityComparesDeeply;
    const unpack = (value: Value): Value =>
      deep
        ? mapDeep(value, (item) => nested(item, 'toRawArray', false, true))
        : nested(value, 'toRawArray', onlyChanged, true);
    const kept = this.attributes.entries().filter(([key]) => !bool(onlyChanged) || this.hasChanged(key));
    return PhpArray.fromEntries(bool(recursive) ? kept.map(([key, value]) => [key, unpack(value)]) : kept);
  }

  /** Makes the present attributes the unchanged ones. */
  syncOriginal(): this {
    this.original = this.attributes.copy();
    if (!flags().entityComparesDeeply) return this;
    for (const [key, value] of this.attributes)
      if (typeof value === 'object' && value !== null) this.original.set(key, snapshot(value));
    return this;
  }

  /** Whether one property, or any, differs from when the entity was loaded. */
  hasChanged(key: Value = null): boolean {
    const { attributes, original } = this;
    if (key === null)
      return attributes.size !== original.size || attributes.keys().some((column) => this.#differs(column));
    return this.#differs(flags().entityChangeFollowsMap ? this.mapProperty(key) : key);
  }

  /** Replaces the attributes with a row from the database. */
  injectRawData(data: Value): this {
    this.attributes = toArray(data);
    return this.syncOriginal();
  }

  setAttributes(data: Value): this {
    return this.injectRawData(data);
  }

  /** Says whether reads are cast, or turns that on or off. */
  cast(cast: Value = null): Mixed {
    if (cast === null) return this._cast;
    this._cast = bool(cast);
    return this;
  }

  jsonSerialize(): Eventual<Mixed> {
    return this.toArray();
  }

  mapProperty(key: Value): string {
    return str(this.datamap?.get(key) || key);
  }

  mutateDate(value: Value): Mixed {
    return toTime(value);
  }

  castAs(value: Value, attribute: Value, method: Value = 'get'): Eventual<Mixed> {
    const type = this.casts.get(attribute);
    return type
      ? applyCast(value, str(attribute), type, method, {
          stock: ENTITY_CASTS,
          handlers: this.castHandlers,
          strict: false,
          helper: null,
        })
      : value;
  }

  __get(key: Value): Eventual<Mixed> {
    const column = this.mapProperty(key);
    const getter = accessor(this, 'get', column);
    return after(getter ? getter.call(this) : this.attributes.get(column), (value: Value) => {
      if (this.dates.values().includes(column)) return this.mutateDate(value);
      return (this._cast ? this.castAs(value, column) : value) ?? null;
    });
  }

  __set(key: Value, value: Value = null): Eventual<Mixed> {
    const column = this.mapProperty(key);
    return after(
      this.castAs(this.dates.values().includes(column) ? this.mutateDate(value) : value, column, 'set'),
      (stored: Value) => {
        const setter = accessor(this, 'set', column);
        return setter ? setter.call(this, stored) : void this.attributes.set(column, stored);
      },
    );
  }

  __isset(key: Value): boolean {
    if (this.#isHidden(key)) return false;
    const column = this.mapProperty(key);
    return (
      declaredMethod(this, `get${column.replace(/[-_ ]/g, '')}`) !== undefined || this.attributes.get(column) !== null
    );
  }

  __unset(key: Value): void {
    if (!this.#isHidden(key)) this.attributes.delete(flags().entityMapsEverywhere ? this.mapProperty(key) : key);
  }

  /** A column that has been given another name. */
  #isHidden(key: Value): boolean {
    return (
      flags().entityMapsEverywhere && this.mapProperty(key) === key && toArray(this.datamap).values().includes(key)
    );
  }

  #differs(column: Value): boolean {
    const { attributes, original } = this;
    if (attributes.has(column) !== original.has(column)) return true;
    return !same(
      original.get(column),
      flags().entityComparesDeeply ? snapshot(attributes.get(column)) : attributes.get(column),
    );
  }

  *#fill(data: PhpArray): Steps<this> {
    for (const [key, value] of data) yield this.__set(`${key}`, value);
    return this;
  }

  *#read(onlyChanged: boolean, cast: boolean, recursive: boolean): Steps<PhpArray> {
    const [map, hides, before] = [toArray(this.datamap), flags().entityHidesMappedColumns, this._cast];
    const columns = this.attributes
      .keys()
      .map(str)
      .filter((key) => key[0] !== '_' && !(hides && map.values().includes(key)));
    const names = map
      .keys()
      .map(str)
      .filter((name) => hides || columns.includes(map.get(name)));
    const properties = new PhpArray();
    this._cast = cast;
    for (const key of new Set([...columns, ...names])) {
      if (onlyChanged && !this.hasChanged(hides ? key : this.mapProperty(key))) continue;
      const value = yield this.__get(key);
      properties.set(key, recursive ? yield nested(value, 'toArray', onlyChanged, cast, true) : value);
    }
    this._cast = before || !flags().entityComparesDeeply;
    return properties;
  }

  static {
    describe(this, {
      name: 'CodeIgniter\\Entity\\Entity',
      implements: [JsonSerializable],
      protected: [
        'datamap',
        'dates',
        'casts',
        'castHandlers',
        'attributes',
        'original',
        'mapProperty()',
        'mutateDate()',
        'castAs()',
      ],
      private: ['_cast'],
    });
  }
}

/** The class's name before 4.1.2. */
export class LegacyEntity extends Entity {
  static {
    describe(this, { name: 'CodeIgniter\\Entity' });
  }
}
