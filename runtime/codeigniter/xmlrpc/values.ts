// JavaScript values to and from XML-RPC's.
import { MAX_DEPTH } from './elements.js';
import { InvalidMessage } from './errors.js';
import type { ScalarType, WireValue } from './message.js';

/** A number that is sent as a `<double>` even when it has no fraction. */
export class Double {
  constructor(readonly value: number) {}
}

export type XmlRpcValue =
  | string
  | number
  | bigint
  | boolean
  | null
  | Date
  | Uint8Array
  | Double
  | readonly XmlRpcValue[]
  | { readonly [member: string]: XmlRpcValue | undefined };

const ESCAPES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '\r': '&#13;' };
const DATE_TIME = /^(\d{4})-?(\d\d)-?(\d\d)T(\d\d):?(\d\d):?(\d\d)(\.\d+)?(Z|[+-]\d\d:\d\d)?$/;

/** Text that stays text in XML. */
export function escapeText(text: string): string {
  return text.replace(/[&<>\r]/g, (character: string) => ESCAPES[character]);
}

function checkedText(text: string): string {
  if (/[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]/u.test(text)) {
    throw new TypeError('XML cannot carry this string, which has a control character. Send it as a Buffer.');
  }
  return escapeText(text);
}

function doubleXml(value: number): string {
  if (!Number.isFinite(value)) throw new TypeError(`XML-RPC cannot carry ${value}.`);
  // The specification allows no exponent.
  const [digits, exponent] = String(Math.abs(value)).split('e-');
  const small = exponent && `${value < 0 ? '-' : ''}0.${'0'.repeat(Number(exponent) - 1)}${digits.replace('.', '')}`;
  return `<double>${small ?? (Math.abs(value) >= 1e21 ? BigInt(value) : value)}</double>`;
}

function typedXml(value: XmlRpcValue | undefined, depth: number): string {
  if (value == null) return '<nil/>';
  if (typeof value === 'string') return `<string>${checkedText(value)}</string>`;
  if (typeof value === 'boolean') return `<boolean>${Number(value)}</boolean>`;
  if (typeof value === 'bigint') return `<i8>${value}</i8>`;
  if (typeof value === 'number') return (value | 0) === value ? `<int>${value}</int>` : doubleXml(value);
  if (value instanceof Double) return doubleXml(value.value);
  if (value instanceof Uint8Array) return `<base64>${Buffer.from(value).toString('base64')}</base64>`;
  if (value instanceof Date)
    return `<dateTime.iso8601>${value.toISOString().slice(0, 19).replaceAll('-', '')}</dateTime.iso8601>`;
  if (depth >= MAX_DEPTH) throw new TypeError('The value is nested too deeply, or holds itself.');
  // A converted app's arrays say through `toJSON` whether they are lists.
  if ('toJSON' in value && typeof value.toJSON === 'function')
    return typedXml((value.toJSON as () => XmlRpcValue)(), depth);
  if (Array.isArray(value))
    return `<array><data>${value.map((item) => valueXml(item, depth + 1)).join('')}</data></array>`;
  const members = Object.entries(value).filter(([, item]) => item !== undefined);
  const xml = members.map(
    ([name, item]) => `<member><name>${checkedText(name)}</name>${valueXml(item, depth + 1)}</member>`,
  );
  return `<struct>${xml.join('')}</struct>`;
}

export function valueXml(value: XmlRpcValue | undefined, depth: number = 0): string {
  return `<value>${typedXml(value, depth)}</value>`;
}

function readScalar(type: ScalarType, text: string): XmlRpcValue | undefined {
  switch (type) {
    case 'nil':
      return null;
    case 'base64':
      return Buffer.from(text, 'base64');
    case 'boolean':
      return text === '1' || (text === '0' ? false : undefined);
    case 'double':
      return /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(text) ? Number(text) : undefined;
    case 'dateTime.iso8601': {
      const [, year, month, day, hour, minute, second, fraction = '', zone = 'Z'] = DATE_TIME.exec(text) ?? [];
      const date = new Date(`${year}-${month}-${day}T${hour}:${minute}:${second}${fraction}${zone}`);
      return Number.isNaN(date.getTime()) ? undefined : date;
    }
    default:
      if (!/^[+-]?\d{1,19}$/.test(text)) return undefined;
      return Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text);
  }
}

export function fromWire(value: WireValue): XmlRpcValue {
  if (value.type === 'array') return value.items.map(fromWire);
  // `fromEntries` makes own members, so one named `__proto__` is only data.
  if (value.type === 'struct') return Object.fromEntries(value.members.map(([name, item]) => [name, fromWire(item)]));
  const scalar = value.type === 'string' ? value.text : readScalar(value.type, value.text.trim());
  if (scalar === undefined) throw new InvalidMessage(`"${value.text.slice(0, 40)}" is not a valid ${value.type}`);
  return scalar;
}
