import {
  PhpArray,
  Traversable,
  className,
  declaredMethod,
  entries,
  isA,
  isArray,
  isObject,
  now,
  str,
  visibleProperties,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { JSON_UNESCAPED_SLASHES, JSON_UNESCAPED_UNICODE, json_encode } from '../../../../php/library/index.js';
import { mapDeep } from '../../../sql/text.js';
import { enumScalar, isEnum } from './conversions.js';

function contentsOf(object: Mixed): Value {
  if (isEnum(object)) return enumScalar(object);
  if (isA(object, 'DateTimeInterface')) return object.format('Y-m-d\\TH:i:s.vP');
  const reader = ['toRawArray', 'jsonSerialize', 'toArray'].map((name) => declaredMethod(object, name)).find(Boolean);
  if (reader) return now(reader.call(object));
  const properties = object instanceof Traversable ? PhpArray.fromEntries(entries(object)) : visibleProperties(object);
  return !properties.size && declaredMethod(object, '__toString') ? str(object) : properties;
}

function plain(value: Value): Value {
  return mapDeep(value, (item) =>
    isObject(item) ? { __class: className(item), __data: plain(contentsOf(item)) } : item,
  );
}

/** What an attribute holds at this moment, in a form that later changes inside it do not reach. */
export function snapshot(value: Value): Value {
  return isObject(value) || isArray(value)
    ? json_encode(plain(value), JSON_UNESCAPED_UNICODE | JSON_UNESCAPED_SLASHES)
    : value;
}
