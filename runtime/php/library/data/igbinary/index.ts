import { fromBytes, str, toBytes, warning, type Mixed, type Value } from '../../../core.js';
import { need } from '../../system/optional.js';
import { fromIgbinary, toIgbinary } from './values.js';

export function igbinary_serialize(value: Value): string {
  need('igbinary_serialize');
  return fromBytes(toIgbinary(value));
}

export function igbinary_unserialize(str_: Value): Mixed {
  need('igbinary_unserialize');
  if (str(str_) === '') return false;
  const value = fromIgbinary(toBytes(str(str_)));
  if (value === undefined) warning('igbinary_unserialize: the data is not valid');
  return value ?? null;
}
