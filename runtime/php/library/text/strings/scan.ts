import {
  PhpArray,
  ValueError,
  fromBig,
  fromBinary,
  phpAtLeast,
  raise,
  type Mixed,
  type Ref,
  type Value,
} from '../../../core.js';
import { bytesOf, failure } from '../arguments.js';

const PIECE = /([\t-\r ]+)|%(?!%)(\*|\d+\$)?(\d*)[hlL]?(?:\[(\^?)(\]?[^\]]*)\]|([^]?))|%?([^])/g;
const DECIMAL = /^[+-]?\d+/;
const FLOAT = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/i;
const HEX = /^[+-]?(?:0x)?[\da-f]+/i;
const FIELDS: Readonly<Record<string, RegExp>> = {
  d: DECIMAL,
  D: DECIMAL,
  u: DECIMAL,
  i: /^[+-]?(?:0x[\da-f]+|0[0-7]*|\d+)/i,
  o: /^[+-]?[0-7]+/,
  x: HEX,
  X: HEX,
  f: FLOAT,
  e: FLOAT,
  E: FLOAT,
  g: FLOAT,
  s: /^[^\t-\r ]+/,
  c: /^[^\t-\r ]*/,
};

function integerOf(text: string, type: string): Value {
  const digits = text.replace(/^[+-]/, '');
  const hex = 'xX'.includes(type) || /^0x/i.test(digits);
  const octal = type === 'o' || (type === 'i' && digits[0] === '0');
  const size = BigInt(hex ? `0x${digits.replace(/^0x/i, '')}` : octal ? `0o${digits}` : digits);
  if (type === 'u' && text[0] === '-' && size) return BigInt.asUintN(64, -size).toString();
  const most = 2n ** 63n;
  return fromBig(text[0] === '-' ? -(size < most ? size : most) : size < most ? size : most - 1n);
}

/** The work of `sscanf` and `fscanf`. */
export function scanValues(name: string, input: Value, format: Value, variables: readonly Ref[]): Mixed {
  const bytes = bytesOf(input).split('\0', 1)[0];
  const pieces = [...bytesOf(format).matchAll(PIECE)];
  const fields = pieces.filter((piece) => piece[3] !== undefined);
  const wrong = (message: string): Mixed =>
    phpAtLeast(8) ? raise(ValueError, message) : failure(name, message) || (variables.length ? -1 : null);
  const unknown = fields.find(
    ([, , , , , , type]) => type !== undefined && type !== 'n' && !Object.hasOwn(FIELDS, type),
  );
  if (unknown)
    return wrong(unknown[6] === '[' ? 'Unmatched [ in format string' : `Bad scan conversion character "${unknown[6]}"`);
  const found: Value[] = fields.filter((field) => field[2] !== '*').map(() => null);
  if (variables.length > found.length) return wrong('Variable is not assigned by any conversion specifiers');
  if (variables.length && variables.length < found.length)
    return wrong('Different numbers of variable names and field specifiers');

  let [at, next, converted, ranOut] = [0, 0, 0, false];
  const skipSpace = (): void => void (at += /^[\t-\r ]*/.exec(bytes.slice(at))![0].length);
  for (const [, space, target, width, negated, set, type, literal] of pieces) {
    if (space || (type && type !== 'c' && type !== 'n')) skipSpace();
    if (space) continue;
    let value: Value = at;
    if (type !== 'n') {
      ranOut = at >= bytes.length;
      if (ranOut || (literal && bytes[at++] !== literal)) break;
      if (literal) continue;
      const pattern = type ? FIELDS[type] : new RegExp(`^[${negated}${set.replace(/[\\\]^]/g, '\\$&')}]+`);
      const text = pattern.exec(bytes.slice(at, at + (+width || (type === 'c' ? 1 : Infinity))))?.[0];
      if (text === undefined) break;
      at += text.length;
      value =
        !type || 'sc'.includes(type) ? fromBinary(text) : pattern === FLOAT ? Number(text) : integerOf(text, type);
    }
    converted++;
    if (target === '*') continue;
    const index = target ? parseInt(target) - 1 : next++;
    found[index] = value;
    if (variables[index]) variables[index].value = value;
  }
  if (ranOut && !converted) return variables.length ? -1 : null;
  return variables.length ? converted : PhpArray.list(found);
}

export function sscanf(string: Value, format: Value, ...vars: Ref[]): Mixed {
  return scanValues('sscanf', string, format, vars);
}
