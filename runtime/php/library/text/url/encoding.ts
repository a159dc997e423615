import {
  PhpArray,
  asArray,
  decodeComponent,
  iniValue,
  isArray,
  isObject,
  parseQuery,
  phpAtLeast,
  Resource,
  str,
  toBinary,
  toInt,
  visibleProperties,
  wrongType,
  type Key,
  type Ref,
  type Value,
} from '../../../core.js';
import { failure, onText } from '../arguments.js';
import { hexOf } from '../strings/transfer.js';

export const PHP_QUERY_RFC1738: number = 1;
export const PHP_QUERY_RFC3986: number = 2;

const percent = (byte: string): string => `%${hexOf(byte)}`;
const encodeForm = (text: string): string =>
  toBinary(text).replace(/[^\w.-]/g, (byte) => (byte === ' ' ? '+' : percent(byte)));
const encodeRaw = (text: string): string =>
  toBinary(text).replace(phpAtLeast(5, 3) ? /[^\w.~-]/g : /[^\w.-]/g, percent);

export function urlencode(string: Value): string {
  return onText('urlencode', string, encodeForm);
}

export function rawurlencode(string: Value): string {
  return onText('rawurlencode', string, encodeRaw);
}

export function urldecode(string: Value): string {
  return onText('urldecode', string, decodeComponent);
}

export function rawurldecode(string: Value): string {
  return onText('rawurldecode', string, (text) => decodeComponent(text, true));
}

export function parse_str(string: Value, result: Ref): void {
  if (!result)
    throw new Error('parse_str() with one argument sets variables by name, which was not converted. Pass it an array.');
  result.value = parseQuery(str(string));
}

export function http_build_query(
  data: Value,
  numeric_prefix: Value = '',
  arg_separator: Value = null,
  encoding_type: Value = 1,
): string {
  if (!isArray(data) && !isObject(data)) {
    if (phpAtLeast(8)) wrongType('http_build_query', 1, 'data', 'array', data);
    return failure('http_build_query', 'Parameter 1 expected to be Array or Object.  Incorrect value given') as never;
  }
  const encode = toInt(encoding_type) === PHP_QUERY_RFC3986 ? encodeRaw : encodeForm;
  const fields: string[] = [];
  const open = new Set<Value>();
  const add = (container: object, nameOf: (key: Key) => string): void => {
    if (open.has(container)) return;
    open.add(container);
    const items: PhpArray = isArray(container) ? asArray(container) : visibleProperties(container);
    for (const [key, value] of items) {
      if (value === null || value instanceof Resource) continue;
      if (isArray(value) || isObject(value)) add(value, (inner) => `${nameOf(key)}%5B${encode(str(inner))}%5D`);
      else fields.push(`${nameOf(key)}=${value === false ? '0' : encode(str(value))}`);
    }
    open.delete(container);
  };
  add(data, (key) => (typeof key === 'number' ? str(numeric_prefix) + key : encode(key)));
  return fields.join(str(arg_separator ?? (iniValue('arg_separator.output') || '&')));
}
