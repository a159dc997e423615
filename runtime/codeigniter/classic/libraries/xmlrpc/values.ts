import { PhpArray, bool, copyOf, create, eq, float, fromBytes, int, isArray, peek, str } from '../../../../php/core.js';
import { toArray, toBytes, write, type Mixed, type Value } from '../../../../php/core.js';
import { date, gmdate, htmlspecialchars } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import type { WireValue } from '../../../xmlrpc/message.js';
import { escapeText } from '../../../xmlrpc/values.js';

const KINDS = ['undef', 'scalar', 'array', 'struct'];
const SCALAR_TYPES = ['i4', 'int', 'boolean', 'string', 'double', 'dateTime.iso8601', 'base64'];
const NOT_A_NUMBER = 'ERROR_NON_NUMERIC_FOUND';

/** Each type's index in `KINDS`. */
export const TYPE_KINDS: ReadonlyMap<Value, number> = new Map([
  ...SCALAR_TYPES.map((type) => [type, 1] as const),
  ['array', 2],
  ['struct', 3],
]);

function isSentAsTrue(value: Value): boolean {
  const text = str(value).toLowerCase();
  return flags().xmlrpcBooleans === 'digit'
    ? bool(value) && text !== 'false'
    : text === 'true' || value === 1 || value === true;
}

function complain(problem: string): 0 {
  write(`<strong>XML_RPC_Values</strong>: ${problem}<br />`);
  return 0;
}

/** A typed value. `me` holds it under the name of its type. */
export class XML_RPC_Values {
  me: PhpArray = new PhpArray();
  mytype: number = 0;

  __construct(val: Value = -1, type: Value = ''): void {
    if (val === -1 && type === '') return;
    const kind = TYPE_KINDS.get(type || 'string');
    if (kind === 1) this.addScalar(val, type || 'string');
    else if (kind === 2) this.addArray(val);
    else if (kind === 3) this.addStruct(val);
  }

  addScalar(val: Value, type: Value = 'string'): number {
    if (this.mytype === 1) return complain('scalar can have only one value');
    if (TYPE_KINDS.get(type) !== 1) return complain('not a scalar type (${typeof})');
    const value = type === 'boolean' ? Number(isSentAsTrue(val)) : val;
    if (this.mytype === 2) this.me.at('array').push(typed(value, str(type)));
    else {
      this.me.set(type, value);
      this.mytype = 1;
    }
    return 1;
  }

  addArray(vals: Value): number {
    return this.#fill('array', vals);
  }

  addStruct(vals: Value): number {
    return this.#fill('struct', vals);
  }

  #fill(kind: 'array' | 'struct', values: Value): number {
    if (this.mytype) return complain(`already initialized as a [${this.kindOf()}]`);
    this.mytype = KINDS.indexOf(kind);
    this.me.set(kind, values);
    return 1;
  }

  /** `scalar`, `array`, `struct` or `undef`. */
  kindOf(): string {
    return KINDS[this.mytype];
  }

  scalarval(): Mixed {
    return this.me.size ? copyOf(this.me.values()[0]) : false;
  }

  serialize_class(): string {
    return this.serializeval(this);
  }

  serializeval(o: Value): string {
    const value = o instanceof XML_RPC_Values ? o : fromNotation(o);
    const [type, contents] = value.me.entries()[0] ?? [];
    return `<value>\n${this.serializedata(type, contents)}</value>\n`;
  }

  serializedata(typ: Value, val: Value): string {
    if (typ === 'struct') {
      const member = ([name, item]: [Value, Value]): string =>
        `<member>\n<name>${escapeText(str(name))}</name>\n${this.serializeval(item)}</member>\n`;
      return `<struct>\n${toArray(val).entries().map(member).join('')}</struct>`;
    }
    if (typ === 'array') {
      return `<array>\n<data>\n${toArray(val)
        .values()
        .map((item) => this.serializeval(item))
        .join('')}</data>\n</array>\n`;
    }
    return TYPE_KINDS.has(typ) ? `<${str(typ)}>${scalarText(typ, val)}</${str(typ)}>\n` : '';
  }

  /** The meaning of `utc` is the wrong way round, as it is in CodeIgniter. */
  iso8601_encode(time: Value, utc: Value = false): string {
    return str((bool(utc) ? date : gmdate)('Ymd\\TH:i:s', time));
  }
}

function scalarText(type: Value, value: Value): string {
  if (type === 'base64') return toBytes(str(value)).toString('base64');
  if (type === 'boolean') return bool(value) ? '1' : '0';
  return type === 'string' ? str(htmlspecialchars(str(value))) : escapeText(str(value));
}

export function typed(value: Value, type: string): XML_RPC_Values {
  return create(XML_RPC_Values, value, type);
}

/** A value in the library's notation: `'text'`, `[7, 'int']`, `[['a' => …], 'struct']`. */
export function fromNotation(notation: Value, nested: (item: Value) => Value = fromNotation): XML_RPC_Values {
  const pair = isArray(notation) ? toArray(notation) : undefined;
  const [value, type] = [pair?.get(0), pair?.get(1)];
  if (!pair?.has(0) || (value === null && !flags().xmlrpcTypedNull)) return typed(notation, 'string');
  if (!TYPE_KINDS.has(type)) return typed(value, isArray(value) ? 'array' : 'string');
  if (!isArray(value) || TYPE_KINDS.get(type) === 1) return typed(value, type);
  return typed(
    PhpArray.fromEntries(
      toArray(value)
        .entries()
        .map(([key, item]) => [key, nested(item)]),
    ),
    type,
  );
}

function readScalar(type: string, text: string): Mixed {
  const { xmlrpcBooleans, xmlrpcNegativeExponents } = flags();
  if (type === 'base64') return fromBytes(Buffer.from(text, 'base64'));
  if (type === 'boolean') return xmlrpcBooleans === 'digit' ? eq(text, '1') : bool(text);
  if (type === 'int' || type === 'i4') return /^[+-]?[\d\t ]+\n?$/.test(text) ? int(text) : NOT_A_NUMBER;
  if (type !== 'double') return text;
  const digits = xmlrpcNegativeExponents ? text.replace(/e[+-]/i, 'e') : text;
  return /^[+-]?[eE\d\t .]+\n?$/.test(digits) ? float(text) : NOT_A_NUMBER;
}

export function fromWireValue(value: WireValue): XML_RPC_Values {
  if (value.type === 'array') return typed(value.items.map(fromWireValue), 'array');
  if (value.type !== 'struct') return typed(readScalar(value.type, value.text), value.type);
  return typed(PhpArray.fromEntries(value.members.map(([name, item]) => [name, fromWireValue(item)])), 'struct');
}

/** The PHP value of a typed one. */
export function plainValue(value: XML_RPC_Values): Mixed {
  const kind = value.kindOf();
  if (kind === 'scalar') return value.scalarval();
  if (kind === 'undef') return null;
  return PhpArray.fromEntries(
    toArray(peek(value.me, kind))
      .entries()
      .map(([key, item]) => [key, plainValue(item)]),
  );
}
