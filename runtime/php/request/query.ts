// Query strings, forms and cookies as PHP reads them: `a.b[x][]=1` → `$a_b['x'][] = '1'`.
import { PhpArray } from '../values/array.js';
import { fromBytes, toBytes } from '../values/bytes.js';
import type { Value } from '../values/types.js';
import { phpAtLeast } from './context.js';

/** php.ini's `max_input_nesting_level`. */
const MAX_NESTING = 64;
const [SPACE, PERCENT, PLUS] = Buffer.from(' %+');
const HEX_VALUES = Array.from({ length: 256 }, (_, byte) => Number.parseInt(String.fromCharCode(byte), 16));
const PROTECTED_PREFIX = /^__(?:Host|Secure)-/;

export interface RegisterOptions {
  /** A plain name that is already there keeps its value, as a repeated cookie does. */
  keepFirst?: boolean;
  maxNesting?: number;
}

/** Undoes `%XX`, byte by byte, and `+` unless `raw`. */
export function decodeComponent(text: string, raw: boolean = false): string {
  if (!text.includes('%') && (raw || !text.includes('+'))) return text;
  // In place, since a form may be tens of megabytes of escapes.
  const bytes = toBytes(text);
  let size = 0;
  for (let at = 0; at < bytes.length; at++) {
    const escaped = bytes[at] === PERCENT ? HEX_VALUES[bytes[at + 1]] * 16 + HEX_VALUES[bytes[at + 2]] : Number.NaN;
    if (Number.isNaN(escaped)) bytes[size++] = bytes[at] === PLUS && !raw ? SPACE : bytes[at];
    else [bytes[size++], at] = [escaped, at + 2];
  }
  return fromBytes(bytes.subarray(0, size));
}

/** `replace` keeps some forty bytes for each match until it is done, and a name may be tens of megabytes of them. */
function underscored(name: string, unwanted: RegExp): string {
  if (name.length < 4096) return name.replace(unwanted, '_');
  const bytes = toBytes(name);
  const table = Buffer.from(String.fromCharCode(...HEX_VALUES.keys()).replace(unwanted, '_'), 'latin1');
  for (let at = 0; at < bytes.length; at++) bytes[at] = table[bytes[at]];
  return fromBytes(bytes);
}

/** The keys that a field's name stands for, with `null` for `[]`. It stops one past `maxNesting`. */
function keysOf(field: string, maxNesting: number): (string | null)[] {
  const name = field.split('\0', 1)[0].replace(/^ +/, '');
  let open = name.indexOf('[');
  const first = underscored(open < 0 ? name : name.slice(0, open), /[ .]/g);
  if (!first) return [];
  const keys: (string | null)[] = [first];
  while (name[open] === '[' && keys.length <= maxNesting + 1) {
    const close = name.indexOf(']', open);
    if (close < 0) {
      const rest = name.slice(open + 1);
      return keys.length > 1 ? keys : [`${first}_${phpAtLeast(8) ? underscored(rest, /[ .[]/g) : rest}`];
    }
    const key = name.slice(open + 1, close);
    keys.push(/^[ \t-\r]?$/.test(key) ? null : key);
    open = close + 1;
  }
  return keys;
}

/** Adds one decoded field to `target`. Gives false if it was dropped for nesting too deep. */
export function registerVariable(target: PhpArray, name: string, value: Value, options: RegisterOptions = {}): boolean {
  const { keepFirst, maxNesting = MAX_NESTING } = options;
  const keys = keysOf(name, maxNesting);
  if (!keys.length) return true;
  if (PROTECTED_PREFIX.test(keys[0]!) && !PROTECTED_PREFIX.test(name) && phpAtLeast(7, 4)) return true;
  if (keys.length > maxNesting + 1) {
    target.delete(keys[0]);
    return false;
  }
  if (keepFirst && keys.length === 1 && target.has(keys[0])) return true;
  const last = keys.pop()!;
  let holder = target;
  for (const key of keys) holder = holder.at(key ?? holder.nextIndex);
  holder.set(last ?? holder.nextIndex, value);
  return true;
}

function splitPair(pair: string): [name: string, value: string] {
  const equals = pair.indexOf('=');
  return equals < 0 ? [pair, ''] : [pair.slice(0, equals), pair.slice(equals + 1)];
}

/** The decoded names and values of a query string or form, in order. */
export function* queryFields(text: string): Generator<[name: string, value: string]> {
  for (const [pair] of text.matchAll(/[^&]+/g)) {
    const [name, value] = splitPair(pair);
    yield [decodeComponent(name), decodeComponent(value)];
  }
}

export function parseQuery(text: string): PhpArray {
  const variables = new PhpArray();
  for (const [name, value] of queryFields(text.split('\0', 1)[0])) registerVariable(variables, name, value);
  return variables;
}

/** A `Cookie` header. Newer PHP leaves names encoded, and `+` as it is. */
export function parseCookies(header: string): PhpArray {
  const cookies = new PhpArray();
  for (const pair of header.split(';')) {
    const [name, value] = splitPair(pair.replace(/^[ \t-\r]+/, ''));
    const key = phpAtLeast(7, 2) ? name : decodeComponent(name);
    registerVariable(cookies, key, decodeComponent(value, phpAtLeast(7, 4)), { keepFirst: true });
  }
  return cookies;
}
