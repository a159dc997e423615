import { fromBinary, toBinary, type Mixed, type Value } from '../../../core.js';
import { serialize, unserialize } from '../serialize/index.js';
import { decode, encode } from './format.js';
import { fromSerialized, toSerialized } from './tree.js';

export function toIgbinary(value: Value): Buffer {
  return encode(fromSerialized(toBinary(serialize(value))));
}

/** `undefined` for bytes that are not igbinary's. */
export function fromIgbinary(bytes: Buffer): Mixed {
  let text: string;
  try {
    text = toSerialized(decode(bytes));
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
  return unserialize(fromBinary(text));
}
