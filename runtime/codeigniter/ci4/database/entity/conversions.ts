// Conversions that the casts of entities and of models share.
import {
  PhpArray,
  bool,
  callStatic,
  classInfo,
  classOf,
  className,
  isA,
  isObject,
  requireClass,
  str,
  toArray,
  toInt,
  wholeNumber,
} from '../../../../php/core.js';
import type { Mixed, Value } from '../../../../php/core.js';
import {
  JSON_UNESCAPED_UNICODE,
  date_default_timezone_get,
  json_decode,
  json_encode,
  json_last_error,
} from '../../../../php/library/index.js';
import { classNamed, newNamed } from '../../wiring/classes.js';
import { CastException } from '../exceptions.js';

const TIME = 'CodeIgniter\\I18n\\Time';
const URI = 'CodeIgniter\\HTTP\\URI';

export function isTime(value: Value): boolean {
  return isObject(value) && isA(value, TIME);
}

export function callTime(method: string, ...args: Mixed[]): Mixed {
  return callStatic(classNamed(TIME) ?? requireClass(TIME), method, ...args);
}

export function timeAt(timestamp: Value): Mixed {
  return callTime('createFromTimestamp', toInt(timestamp), date_default_timezone_get());
}

/** A date, a timestamp or text as a `Time`. Anything else comes back as it is. */
export function toTime(value: Value): Mixed {
  if (typeof value === 'number' || (typeof value === 'string' && wholeNumber(value) !== undefined))
    return timeAt(value);
  if (typeof value === 'string') return callTime('parse', value);
  return isObject(value) && !isTime(value) && isA(value, 'DateTimeInterface')
    ? callTime('createFromInstance', value)
    : value;
}

export function isUri(value: Value): boolean {
  return isA(value, URI);
}

export function toUri(value: Value): Mixed {
  return isUri(value) ? value : newNamed(URI, value);
}

function checkedJson(result: Mixed): Mixed {
  if (json_last_error()) throw CastException.forInvalidJsonFormat(json_last_error());
  return result;
}

export function wantsArrays(params: Value): boolean {
  return toArray(params).values().includes('array');
}

export function fromJson(value: Value, params: Value): Mixed {
  return checkedJson(json_decode(value, wantsArrays(params)));
}

export function toJson(value: Value): string {
  return checkedJson(json_encode(value, JSON_UNESCAPED_UNICODE));
}

export function isEnum(value: Value): boolean {
  return isObject(value) && classInfo(classOf(value)).kind === 'enum';
}

/** The case of the enum that `params` names, given the case itself, its value or its name. */
export function enumCase(value: Value, params: Value): Mixed {
  const name = toArray(params).get(0);
  if (!bool(name)) throw CastException.forMissingEnumClass();
  const cls = classNamed(name);
  if (!cls || classInfo(cls).kind !== 'enum') throw CastException.forNotEnum(name);
  if (isEnum(value) && !(value instanceof cls))
    throw CastException.forInvalidEnumType(name, className(value as object));
  const cases: Mixed[] = toArray(callStatic(cls, 'cases')).values();
  const wanted = typeof cases[0]?.value === 'number' ? toInt(value) : isEnum(value) ? '' : str(value);
  const found = isEnum(value) ? value : cases.find((item) => enumScalar(item) === wanted);
  if (found) return found;
  throw cases[0]?.value === undefined
    ? CastException.forInvalidEnumCaseName(name, value)
    : CastException.forInvalidEnumValue(name, wanted);
}

export function enumScalar(item: Mixed): Mixed {
  return item.value ?? item.name;
}

export function splitCsv(value: Value): PhpArray {
  return PhpArray.list(str(value).split(','));
}
