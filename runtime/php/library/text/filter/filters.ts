import {
  PhpArray,
  PhpTypeError,
  applyFunction,
  asArray,
  bool,
  current,
  findCallable,
  isArray,
  notText,
  now,
  perRequest,
  phpAtLeast,
  raise,
  str,
  toInt,
  wrongValue,
  type Mixed,
  type Value,
} from '../../../core.js';
import { failure, refuse } from '../arguments.js';
import { addslashes } from '../strings/slashes.js';
import * as Filter from './constants.js';
import * as sanitize from './sanitize.js';
import * as validate from './validate.js';

const FILTERS: readonly [name: string, id: number, run?: validate.FilterFunction][] = [
  ['int', Filter.FILTER_VALIDATE_INT, validate.validateInt],
  ['boolean', Filter.FILTER_VALIDATE_BOOL, validate.validateBool],
  ['bool', Filter.FILTER_VALIDATE_BOOL, validate.validateBool],
  ['float', Filter.FILTER_VALIDATE_FLOAT, validate.validateFloat],
  ['validate_regexp', Filter.FILTER_VALIDATE_REGEXP, validate.validateRegexp],
  ['validate_domain', Filter.FILTER_VALIDATE_DOMAIN, validate.validateDomain],
  ['validate_url', Filter.FILTER_VALIDATE_URL, validate.validateUrl],
  ['validate_email', Filter.FILTER_VALIDATE_EMAIL, validate.validateEmail],
  ['validate_ip', Filter.FILTER_VALIDATE_IP, validate.validateIp],
  ['validate_mac', Filter.FILTER_VALIDATE_MAC, validate.validateMac],
  ['string', Filter.FILTER_SANITIZE_STRING, sanitize.sanitizeString],
  ['stripped', Filter.FILTER_SANITIZE_STRING, sanitize.sanitizeString],
  ['encoded', Filter.FILTER_SANITIZE_ENCODED, sanitize.sanitizeEncoded],
  ['special_chars', Filter.FILTER_SANITIZE_SPECIAL_CHARS, sanitize.sanitizeSpecialChars],
  ['full_special_chars', Filter.FILTER_SANITIZE_FULL_SPECIAL_CHARS, sanitize.sanitizeFullSpecialChars],
  ['unsafe_raw', Filter.FILTER_UNSAFE_RAW, sanitize.unsafeRaw],
  ['email', Filter.FILTER_SANITIZE_EMAIL, sanitize.sanitizeEmail],
  ['url', Filter.FILTER_SANITIZE_URL, sanitize.sanitizeUrl],
  ['number_int', Filter.FILTER_SANITIZE_NUMBER_INT, sanitize.sanitizeInt],
  ['number_float', Filter.FILTER_SANITIZE_NUMBER_FLOAT, sanitize.sanitizeFloat],
  ['magic_quotes', Filter.FILTER_SANITIZE_MAGIC_QUOTES, addslashes],
  ['add_slashes', Filter.FILTER_SANITIZE_ADD_SLASHES, addslashes],
  ['callback', Filter.FILTER_CALLBACK],
];
const BY_ID = new Map(FILTERS.map(([, id, run]) => [id, run]));
const NO_OPTIONS = new PhpArray();
const ARRAY_FLAGS = Filter.FILTER_REQUIRE_ARRAY | Filter.FILTER_FORCE_ARRAY;

interface Request {
  filter: number;
  flags: number;
  /** An array, or the callback. */
  options: Value;
}

function requestOf(filter: number, given: Value): Request {
  if (!isArray(given)) return { filter, flags: toInt(given), options: null };
  const settings = asArray(given);
  return {
    filter: toInt(settings.get('filter') ?? filter),
    flags: toInt(settings.get('flags')),
    options: settings.get('options'),
  };
}

const failed = (flags: number): false | null => (flags & Filter.FILTER_NULL_ON_FAILURE ? null : false);

function calledBack(value: Value, callback: Value): Mixed {
  const target = findCallable(callback);
  if (target) return now(applyFunction(target, undefined, [str(value)]));
  if (phpAtLeast(8)) raise(PhpTypeError, 'filter_var(): Option must be a valid callback');
  return failure('filter_var', 'First argument is expected to be a valid callback') || null;
}

function filterEach(value: Value, request: Request): Mixed {
  if (isArray(value))
    return PhpArray.fromEntries(
      asArray(value)
        .entries()
        .map(([key, item]) => [key, filterEach(item, request)]),
    );
  const { filter, flags } = request;
  if (filter === Filter.FILTER_CALLBACK) return calledBack(value, request.options);
  const options = isArray(request.options) ? asArray(request.options) : NO_OPTIONS;
  let result = notText(value) ? undefined : (BY_ID.get(filter) ?? sanitize.unsafeRaw)(str(value), flags, options);
  if (result === undefined) result = failed(flags);
  return result === failed(flags) && options.has('default') ? options.get('default') : result;
}

function run(value: Value, request: Request): Mixed {
  const { flags, filter } = request;
  const wantsArray = flags & ARRAY_FLAGS || (filter === Filter.FILTER_CALLBACK && request.options !== null);
  if (isArray(value) ? !wantsArray || flags & Filter.FILTER_REQUIRE_SCALAR : flags & Filter.FILTER_REQUIRE_ARRAY)
    return failed(flags);
  const result = filterEach(value, request);
  return flags & Filter.FILTER_FORCE_ARRAY && !isArray(value) ? PhpArray.list([result]) : result;
}

export function filter_var(value: Value, filter: Value = 516, options: Value = 0): Mixed {
  if (BY_ID.has(toInt(filter))) return run(value, requestOf(toInt(filter), options));
  return phpAtLeast(8) && failure('filter_var', `Unknown filter with ID ${toInt(filter)}`);
}

export function filter_var_array(array: Value, options: Value = 516, add_empty: Value = true): Mixed {
  if (!isArray(array)) return refuse('filter_var_array', 'a', { array });
  if (!isArray(options)) return filter_var(array, options, Filter.FILTER_REQUIRE_ARRAY);
  const [input, result] = [asArray(array), new PhpArray()];
  for (const [key, rule] of asArray(options)) {
    const request = isArray(rule) ? requestOf(Filter.FILTER_DEFAULT, rule) : requestOf(toInt(rule), 0);
    if (input.has(key)) result.set(key, run(input.get(key), request));
    else if (bool(add_empty)) result.set(key, null);
  }
  return result;
}

const SOURCES = ['_POST', '_GET', '_COOKIE', undefined, '_ENV', '_SERVER'] as const;
const originals = perRequest((): (PhpArray | undefined)[] => []);

/** The variables as they arrived: what the app has done to the superglobals does not show. */
function inputOf(name: string, type: Value): PhpArray {
  const source = SOURCES[toInt(type)];
  if (source) return (originals()[toInt(type)] ??= current().exchange.variables(source));
  wrongValue(name, 1, 'type', 'must be an INPUT_* constant');
  return NO_OPTIONS;
}

export function filter_has_var(input_type: Value, var_name: Value): boolean {
  return inputOf('filter_has_var', input_type).has(str(var_name));
}

export function filter_input(type: Value, var_name: Value, filter: Value = 516, options: Value = 0): Mixed {
  const input = inputOf('filter_input', type);
  if (input.has(str(var_name))) return filter_var(input.get(str(var_name)), filter, options);
  const request = requestOf(toInt(filter), options);
  if (isArray(request.options) && asArray(request.options).has('default'))
    return asArray(request.options).get('default');
  return failed(request.flags) === null ? false : null;
}

export function filter_input_array(type: Value, options: Value = 516, add_empty: Value = true): Mixed {
  const input = inputOf('filter_input_array', type);
  return input.size ? filter_var_array(input, options, add_empty) : null;
}

export function filter_list(): PhpArray {
  return PhpArray.list(
    FILTERS.map(([name]) => name).filter((name) => name !== (phpAtLeast(8) ? 'magic_quotes' : 'bool')),
  );
}

export function filter_id(name: Value): number | false {
  return FILTERS.find(([each]) => each === name)?.[1] ?? false;
}
