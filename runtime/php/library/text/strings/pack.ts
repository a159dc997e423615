import {
  PhpArray,
  ValueError,
  float,
  fromBig,
  fromBinary,
  int,
  notText,
  phpAtLeast,
  raise,
  str,
  toInt,
  type Value,
} from '../../../core.js';
import { bytesOf, failure, outOfRange, refuse } from '../arguments.js';

interface NumberLayout {
  size: number;
  littleEndian: boolean;
  kind: 'signed' | 'unsigned' | 'float';
}

const NUMBERS = new Map<string, NumberLayout>();
for (const [size, codes] of [
  [1, 'cC'],
  [2, 'sSvn'],
  [4, 'iIlLVNfgG'],
  [8, 'qQPJdeE'],
] as const) {
  for (const code of codes) {
    const kind = 'fgGdeE'.includes(code) ? 'float' : 'csilqQPJ'.includes(code) ? 'signed' : 'unsigned';
    NUMBERS.set(code, { size, littleEndian: !'nNJGE'.includes(code), kind });
  }
}

const scratch = Buffer.alloc(8);

function packNumber(value: Value, { size, littleEndian, kind }: NumberLayout): string {
  if (kind !== 'float') scratch.writeBigInt64LE(BigInt(int(value)));
  else if (size === 4) scratch.writeFloatLE(float(value));
  else scratch.writeDoubleLE(float(value));
  let bytes = '';
  for (let at = 0; at < size; at++) bytes += String.fromCharCode(scratch[littleEndian ? at : size - 1 - at]);
  return bytes;
}

function unpackNumber(bytes: string, start: number, { size, littleEndian, kind }: NumberLayout): number {
  for (let at = 0; at < size; at++) scratch[littleEndian ? at : size - 1 - at] = bytes.charCodeAt(start + at);
  if (kind === 'float') return size === 4 ? scratch.readFloatLE() : scratch.readDoubleLE();
  if (size === 8) return fromBig(scratch.readBigInt64LE());
  return kind === 'signed' ? scratch.readIntLE(0, size) : scratch.readUIntLE(0, size);
}

const swapNibbles = (hex: string): string => hex.replace(/(.)(.)/g, '$2$1');

function badFormat(name: string, message: string): false {
  return phpAtLeast(8) ? raise(ValueError, message) : failure(name, message);
}

export function pack(format: Value, ...values: Value[]): string | false {
  let [result, next] = ['', 0];
  for (const [, code, repeat] of str(format).matchAll(/(.)(\*|\d*)/gs)) {
    const count = repeat === '*' ? undefined : +(repeat || 1);
    const layout = NUMBERS.get(code);
    if (layout) {
      const end = count === undefined ? values.length : next + count;
      if (end > values.length) return badFormat('pack', `Type ${code}: too few arguments`);
      while (next < end) result += packNumber(values[next++], layout);
    } else if ('aAZhH'.includes(code)) {
      if (next >= values.length) return badFormat('pack', `Type ${code}: not enough arguments`);
      const bytes = bytesOf(values[next++]);
      if (code === 'h' || code === 'H') {
        const digits = bytes.slice(0, count).replace(/[^\da-f]/gi, (digit) => {
          failure('pack', `Type ${code}: illegal hex digit ${digit}`);
          return '0';
        });
        const hex = digits.length % 2 ? `${digits}0` : digits;
        result += Buffer.from(code === 'h' ? swapNibbles(hex) : hex, 'hex').toString('latin1');
      } else {
        const terminator = code === 'Z' ? 1 : 0;
        const size = count ?? bytes.length + terminator;
        result += bytes.slice(0, Math.max(0, size - terminator)).padEnd(size, code === 'A' ? ' ' : '\0');
      }
    } else if (code === 'x') result += '\0'.repeat(count ?? 1);
    else if (code === 'X') {
      if ((count ?? 1) > result.length) failure('pack', 'Type X: outside of string');
      result = result.slice(0, Math.max(0, result.length - (count ?? 1)));
    } else if (code === '@') result = result.slice(0, count ?? 1).padEnd(count ?? 1, '\0');
    else return badFormat('pack', `Type ${code}: unknown format code`);
  }
  if (next < values.length) failure('pack', `${values.length - next} arguments unused`);
  return fromBinary(result);
}

function unpackText(code: string, bytes: string, count: number | undefined): string {
  if (code === 'h' || code === 'H') {
    const hex = Buffer.from(bytes, 'latin1').toString('hex');
    return (code === 'h' ? swapNibbles(hex) : hex).slice(0, count);
  }
  if (code === 'Z') return fromBinary(bytes.split('\0', 1)[0]);
  const padding = phpAtLeast(5, 5) ? (code === 'A' ? '\0 \t\r\n' : '') : code === 'A' ? ' ' : '\0';
  let end = bytes.length;
  while (end && padding.includes(bytes[end - 1])) end--;
  return fromBinary(bytes.slice(0, end));
}

export function unpack(format: Value, string: Value, offset: Value = 0): PhpArray | false {
  if (notText(format) || notText(string)) return refuse('unpack', 'ss', { format, string });
  const [whole, skipped] = [bytesOf(string), toInt(offset)];
  if (skipped < 0 || skipped > whole.length) {
    return outOfRange(
      'unpack',
      3,
      'offset',
      'must be contained in argument #2 ($data)',
      `Offset ${skipped} is out of input range`,
    );
  }
  const [bytes, result] = [whole.slice(skipped), new PhpArray()];
  let at = 0;
  const short = (code: string, size: number): false =>
    failure('unpack', `Type ${code}: not enough input, need ${size}, have ${bytes.length - at}`);
  for (const [, code, repeat, name] of str(format).matchAll(/(.)(\*|\d*)([^/]*)\/?/gs)) {
    const count = repeat === '*' ? undefined : +(repeat || 1);
    const layout = NUMBERS.get(code);
    if (layout || code === 'x') {
      const size = layout?.size ?? 1;
      for (let index = 1; count === undefined ? at + size <= bytes.length : index <= count; index++, at += size) {
        if (at + size > bytes.length) return short(code, size);
        if (layout) result.set(name ? (count === 1 ? name : name + index) : index, unpackNumber(bytes, at, layout));
      }
    } else if ('aAZhH'.includes(code)) {
      const size = count === undefined ? bytes.length - at : 'hH'.includes(code) ? Math.ceil(count / 2) : count;
      if (at + size > bytes.length) return short(code, size);
      result.set(name || 1, unpackText(code, bytes.slice(at, (at += size)), count));
    } else if (code === 'X') at = Math.max(0, at - (count ?? 1));
    else if (code !== '@') return badFormat('unpack', `Invalid format type ${code}`);
    else if ((count ?? 1) <= bytes.length) at = count ?? 1;
    else failure('unpack', 'Type @: outside of string');
  }
  return result;
}
