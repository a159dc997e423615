import { constants, gunzipSync, gzipSync } from 'node:zlib';
import { wrapperError } from '../filesystem/failures.js';
import { MemoryDevice } from '../streams/memory.js';
import { Stream } from '../streams/stream.js';

/** A stream of the uncompressed contents of `file`. As in zlib, a file that is not compressed is read as it is. */
export function gzipStream(file: Stream, mode: string): Stream {
  if (mode[0] === 'r') {
    let bytes = file.read(Infinity, true);
    file.close();
    try {
      if (bytes[0] === 0x1f && bytes[1] === 0x8b) bytes = gunzipSync(bytes, { finishFlush: constants.Z_SYNC_FLUSH });
    } catch {
      throw wrapperError('the compressed data is damaged');
    }
    const device = new MemoryDevice('ZLIB', 'ZLIB', 'read', bytes);
    return new Stream(device, mode, file.uri);
  }
  const device = new MemoryDevice('ZLIB', 'ZLIB', 'append');
  const stream = new Stream(device, mode, file.uri);
  // At the end of a request the file, which was opened first, is closed first.
  file.beforeClose.push(() => file.write(gzipSync(device.contents, { level: Number(/\d/.exec(mode)?.[0] ?? -1) })));
  stream.beforeClose.push(() => file.close());
  return stream;
}
