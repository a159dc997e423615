import { constants, gunzipSync, gzipSync } from 'node:zlib';
import { wrapperError } from '../filesystem/failures.js';
import { MemoryDevice } from '../streams/memory.js';
import { Stream } from '../streams/stream.js';

/** A stream over a compressed file: of its `plain` contents, or of what a function compresses into it at the end. */
export function packedStream(
  file: Stream,
  mode: string,
  type: string,
  plain: Buffer | ((bytes: Buffer) => Buffer),
): Stream {
  if (typeof plain !== 'function') {
    file.close();
    return new Stream(new MemoryDevice(type, type, 'read', plain), mode, file.uri);
  }
  const device = new MemoryDevice(type, type, 'append');
  const stream = new Stream(device, mode, file.uri);
  // At the end of a request the file, which was opened first, is closed first.
  file.beforeClose.push(() => file.write(plain(device.contents)));
  stream.beforeClose.push(() => file.close());
  return stream;
}

/** A stream of the uncompressed contents of `file`. As in zlib, a file that is not compressed is read as it is. */
export function gzipStream(file: Stream, mode: string): Stream {
  const level = Number(/\d/.exec(mode)?.[0] ?? -1);
  if (mode[0] !== 'r') return packedStream(file, mode, 'ZLIB', (bytes) => gzipSync(bytes, { level }));
  let bytes = file.read(Infinity, true);
  try {
    if (bytes[0] === 0x1f && bytes[1] === 0x8b) bytes = gunzipSync(bytes, { finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    file.close();
    throw wrapperError('the compressed data is damaged');
  }
  return packedStream(file, mode, 'ZLIB', bytes);
}
