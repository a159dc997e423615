// How each of PHP's two clients keeps a value: bytes, and flags that give their type.
import { deflateSync, inflateSync } from 'node:zlib';
import { float, fromBytes, int, isInteger, str, toBytes, type Mixed, type Value } from '../../../core.js';
import { fromIgbinary, toIgbinary } from '../../data/igbinary/values.js';
import { json_decode, json_encode } from '../../data/json/index.js';
import { serialize, unserialize } from '../../data/serialize/index.js';
import { exactFloat } from '../../data/variables/inspection.js';
import { unpackFastLz } from './fastlz.js';
import type { Item } from './protocol.js';

const Type = { string: 0, integer: 1, float: 2, boolean: 3, serialized: 4, igbinary: 5, json: 6 } as const;
const [COMPRESSED, ZLIB] = [16, 32];
const LARGEST = 256 * 1024 * 1024;
/** `Memcached::SERIALIZER_*` */
const [IGBINARY, JSON_OBJECTS, JSON_ARRAYS] = [2, 3, 4];

function unzip(bytes: Buffer): Buffer | undefined {
  try {
    return inflateSync(bytes, { maxOutputLength: LARGEST });
  } catch {
    return undefined;
  }
}

function typed(value: Value, serializer: number): [type: number, bytes: Buffer] {
  if (typeof value === 'string') return [Type.string, toBytes(value)];
  if (typeof value === 'boolean') return [Type.boolean, toBytes(str(value))];
  if (isInteger(value)) return [Type.integer, toBytes(str(value))];
  if (typeof value === 'number') return [Type.float, toBytes(Number.isFinite(value) ? exactFloat(value) : `${value}`)];
  if (serializer === IGBINARY) return [Type.igbinary, toIgbinary(value)];
  const isJson = serializer === JSON_OBJECTS || serializer === JSON_ARRAYS;
  return isJson ? [Type.json, toBytes(str(json_encode(value)))] : [Type.serialized, toBytes(serialize(value))];
}

/** `Memcached`'s item. It is compressed from `threshold` bytes, if that saves enough. */
export function pack(value: Value, serializer: number, threshold: number, userFlags: number): Item {
  const [type, bytes] = typed(value, serializer);
  const flags = type + Math.max(0, userFlags) * 0x10000;
  const packed = bytes.length >= threshold && deflateSync(bytes);
  if (!packed || bytes.length <= packed.length * 1.3) return { bytes, flags };
  const size = Buffer.alloc(4);
  size.writeUInt32LE(bytes.length);
  return { bytes: Buffer.concat([size, packed]), flags: flags + COMPRESSED + ZLIB };
}

function uncompressed({ bytes, flags }: Item): Buffer | undefined {
  if (!(flags & COMPRESSED)) return bytes;
  if (bytes.length < 4) return undefined;
  return flags & ZLIB ? unzip(bytes.subarray(4)) : unpackFastLz(bytes.subarray(4), bytes.readUInt32LE(0));
}

/** `undefined` for an item that cannot be read. */
export function unpack(item: Item, serializer: number): Mixed {
  const [bytes, type] = [uncompressed(item), item.flags & 15];
  if (!bytes || type > Type.json) return undefined;
  if (type === Type.igbinary) return fromIgbinary(bytes);
  const text = fromBytes(bytes);
  if (type === Type.json) return json_decode(text, serializer === JSON_ARRAYS);
  if (type === Type.serialized) return unserialize(text);
  if (type === Type.float) return Number(text);
  return type === Type.integer ? int(text) : type === Type.boolean ? text[0] === '1' : text;
}

const Old = { serialized: 1, compressed: 2, boolean: 0x100, integer: 0x300, float: 0x700, types: 0xf00 } as const;

/** `Memcache`'s item. Only text and serialized values are compressed. */
export function packOld(value: Value, given: number, threshold: number, savings: number): Item {
  const flags = (given & ~(Old.serialized | Old.compressed | Old.types)) >>> 0;
  if (typeof value === 'boolean') return { bytes: toBytes(String(+value)), flags: flags + Old.boolean };
  if (isInteger(value)) return { bytes: toBytes(str(value)), flags: flags + Old.integer };
  if (typeof value === 'number') return { bytes: toBytes(str(value)), flags: flags + Old.float };
  const isText = typeof value === 'string';
  const plain = { bytes: toBytes(isText ? value : serialize(value)), flags: flags + (isText ? 0 : Old.serialized) };
  const packed = (given & Old.compressed || (threshold && plain.bytes.length >= threshold)) && deflateSync(plain.bytes);
  const isWorthIt = packed && packed.length < plain.bytes.length * (1 - savings);
  return isWorthIt ? { bytes: packed, flags: plain.flags + Old.compressed } : plain;
}

export function unpackOld({ bytes, flags }: Item): Mixed {
  const plain = flags & Old.compressed ? unzip(bytes) : bytes;
  if (!plain) return undefined;
  const [text, type] = [fromBytes(plain), flags & Old.types];
  if (flags & Old.serialized) return unserialize(text);
  if (type === Old.boolean) return text === '1';
  return type === Old.integer ? int(text) : type === Old.float ? float(text) : text;
}
