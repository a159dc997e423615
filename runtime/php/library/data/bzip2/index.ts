import { createRequire } from 'node:module';
import { fromBytes, str, toBytes, toInt, wrongValue, type Mixed, type Value } from '../../../core.js';
import { need } from '../../system/optional.js';
import { fclose, fflush, fread, fwrite } from '../../system/streams/handles.js';
import { openStream } from '../../system/streams/open.js';
import { Stream } from '../../system/streams/stream.js';
import { packedStream } from '../../system/zlib/gzip-stream.js';
import { compress } from './compress.js';

/** libbz2's numbers. */
const [BAD_ARGUMENT, NO_MEMORY, DAMAGED, NOT_BZIP2] = [-2, -3, -4, -5];
const LARGEST = 256 * 1024 * 1024;

function decompress(packed: Buffer): Buffer | number {
  if (!/^BZh[1-9]/.test(packed.toString('latin1', 0, 4))) return NOT_BZIP2;
  const bunzip = createRequire(import.meta.url)('seek-bzip');
  let [bytes, size] = [Buffer.alloc(1024), 0];
  const writeByte = (byte: number): void => {
    if (size === LARGEST) throw new RangeError('too large');
    if (size === bytes.length) bytes = Buffer.concat([bytes], size * 2);
    bytes[size++] = byte;
  };
  try {
    bunzip.decode(packed, { writeByte });
    return bytes.subarray(0, size);
  } catch {
    return size === LARGEST ? NO_MEMORY : DAMAGED;
  }
}

/** @limit The compressed bytes are not libbz2's. */
export function bzcompress(data: Value, block_size: Value = 4, _work_factor: Value = 0): string | number {
  need('bzcompress');
  const level = toInt(block_size);
  return level < 1 || level > 9 ? BAD_ARGUMENT : fromBytes(compress(toBytes(str(data)), level));
}

export function bzdecompress(data: Value, _use_less_memory: Value = false): string | number {
  need('bzdecompress');
  const plain = str(data) === '' ? Buffer.alloc(0) : decompress(toBytes(str(data)));
  return typeof plain === 'number' ? plain : fromBytes(plain);
}

/** A damaged file does not open. */
export function bzopen(file: Value, mode: Value): Mixed {
  need('bzopen');
  if (mode !== 'r' && mode !== 'w') return wrongValue('bzopen', 2, 'mode', 'must be either "r" or "w"');
  const stream = file instanceof Stream ? file : openStream('bzopen', file, mode);
  const plain = stream && mode === 'r' ? decompress(stream.read(Infinity, true)) : undefined;
  return (
    stream && typeof plain !== 'number' && packedStream(stream, mode, 'BZip2', plain ?? ((bytes) => compress(bytes, 9)))
  );
}

export function bzread(bz: Value, length: Value = 1024): string | false {
  return fread(bz, length);
}

export function bzwrite(bz: Value, data: Value, length: Value = null): number | false {
  return fwrite(bz, data, length ?? undefined);
}

export function bzflush(bz: Value): boolean {
  return fflush(bz);
}

export function bzclose(bz: Value): boolean {
  return fclose(bz);
}
