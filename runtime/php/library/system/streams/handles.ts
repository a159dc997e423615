// The functions that work on an open stream.
import { PhpArray, after, bool, fromBytes, perRequest, str, toBytes, toInt, warning, write } from '../../../core.js';
import { wrongValue, type MaybePromise, type Mixed, type Ref, type Value } from '../../../core.js';
import { lockFile, tryLock, unlockFile } from '../filesystem/locks.js';
import { FileDevice } from './file-device.js';
import { openStream, searchIncludePath } from './open.js';
import { withStream, wrongDirection, type Stream } from './stream.js';

export function fopen(filename: Value, mode: Value, use_include_path: Value = false, context: Value = null): Mixed {
  return openStream(
    'fopen',
    (bool(use_include_path) && searchIncludePath(str(filename))) || filename,
    str(mode),
    context,
  );
}

export function fclose(stream: Value): boolean {
  return withStream('fclose', stream, (open) => {
    open.close();
    return true;
  });
}

function isWriteOnly({ device, mode }: Stream): boolean {
  return device instanceof FileDevice && !/[r+]/.test(mode);
}

export function fread(stream: Value, length: Value): string | false {
  return withStream('fread', stream, (open) => {
    if (toInt(length) < 1) return wrongValue('fread', 2, 'length', 'must be greater than 0');
    if (isWriteOnly(open)) return wrongDirection('fread', 'Read', 8192) ? false : '';
    return fromBytes(open.read(toInt(length)));
  });
}

export function fgets(stream: Value, length: Value = null): string | false {
  return withStream('fgets', stream, (open) => {
    if (length != null && toInt(length) < 1) return wrongValue('fgets', 2, 'length', 'must be greater than 0');
    return fromBytes(open.readLine(length == null ? Infinity : toInt(length) - 1)) || false;
  });
}

export function fgetc(stream: Value): string | false {
  return withStream('fgetc', stream, (open) => fromBytes(open.read(1)) || false);
}

/** @prints */
export function fwrite(stream: Value, data: Value, length: Value = null): number | false {
  return withStream('fwrite', stream, (open) => {
    const bytes = toBytes(str(data)).subarray(0, length == null ? undefined : Math.max(0, toInt(length)));
    const readOnly = open.device instanceof FileDevice && !/[waxc+]/.test(open.mode);
    if (readOnly && bytes.length) return wrongDirection('fwrite', 'Write', bytes.length) ? false : 0;
    return open.write(bytes);
  });
}

/** @prints */
export function fputs(stream: Value, data: Value, length: Value = null): number | false {
  return fwrite(stream, data, length);
}

export function feof(stream: Value): boolean {
  return withStream('feof', stream, (open) => open.eof);
}

export function ftell(stream: Value): number | false {
  return withStream('ftell', stream, (open) => open.position);
}

export function fseek(stream: Value, offset: Value, whence: Value = 0): number | false {
  return withStream('fseek', stream, (open) => (open.seek(toInt(offset), toInt(whence)) ? 0 : -1));
}

export function rewind(stream: Value): boolean {
  return withStream('rewind', stream, (open) => open.seek(0));
}

export function fflush(stream: Value): boolean {
  return withStream('fflush', stream, (open) => open.device.flush?.() ?? true);
}

export function ftruncate(stream: Value, size: Value): boolean {
  if (toInt(size) < 0) return wrongValue('ftruncate', 2, 'size', 'must be greater than or equal to 0');
  return withStream('ftruncate', stream, (open) => open.device.truncate?.(toInt(size)) ?? false);
}

export function fstat(stream: Value): PhpArray | false {
  return withStream('fstat', stream, (open) => open.device.stat?.() ?? false);
}

/** @prints */
export function fpassthru(stream: Value): number | false {
  return withStream('fpassthru', stream, (open) => {
    const bytes = open.read(Infinity, true);
    write(fromBytes(bytes));
    return bytes.length;
  });
}

/** The files that this request has locked, by path. */
const heldLocks = perRequest(() => new Map<string, FileDevice>());

function release(device: FileDevice): void {
  if (heldLocks().get(device.path) === device) heldLocks().delete(device.path);
  unlockFile(device.descriptor, device.path);
}

export function flock(stream: Value, operation: Value, would_block?: Ref): MaybePromise<boolean> {
  return withStream('flock', stream, (open): MaybePromise<boolean> => {
    const { device } = open;
    const action = toInt(operation) & 3;
    if (!action) return wrongValue('flock', 2, 'operation', 'must be one of LOCK_SH, LOCK_EX, or LOCK_UN');
    if (would_block) would_block.value = 0;
    if (!(device instanceof FileDevice)) return false;
    if (action === 3) {
      release(device);
      return true;
    }
    const kind = action === 1 ? 'shared' : 'exclusive';
    const taken = (): boolean => {
      if (heldLocks().get(device.path) !== device) open.beforeClose.push(() => release(device));
      heldLocks().set(device.path, device);
      return true;
    };
    if (tryLock(device.descriptor, kind)) return taken();
    if (toInt(operation) & 4) {
      if (would_block) would_block.value = 1;
      return false;
    }
    // A request cannot be waiting for itself: PHP had closed the earlier handle when its last variable went.
    const earlier = heldLocks().get(device.path);
    if (earlier) release(earlier);
    return after(lockFile(device.descriptor, device.path, kind), taken);
  });
}

export function stream_get_contents(stream: Value, length: Value = null, offset: Value = -1): string | false {
  return withStream('stream_get_contents', stream, (open) => {
    if (toInt(offset) >= 0 && toInt(offset) !== open.position && !open.seek(toInt(offset))) {
      warning(`stream_get_contents(): Failed to seek to position ${toInt(offset)} in the stream`);
      return false;
    }
    return fromBytes(open.read(length == null || toInt(length) < 0 ? Infinity : toInt(length), true));
  });
}

export function stream_get_line(stream: Value, length: Value, ending: Value = ''): string | false {
  return withStream('stream_get_line', stream, (open) => {
    const [limit, mark] = [toInt(length) || 8192, toBytes(str(ending)).toString('latin1')];
    const pieces: string[] = [];
    for (let [left, tail] = [limit, '']; left > 0;) {
      const piece = open.readLine(left, mark ? mark.charCodeAt(mark.length - 1) : 0).toString('latin1');
      if (!piece) break;
      pieces.push(piece);
      left -= piece.length;
      tail = (tail + piece).slice(-mark.length);
      if (mark && tail === mark) return fromBytes(Buffer.from(pieces.join('').slice(0, -mark.length), 'latin1'));
    }
    return fromBytes(Buffer.from(pieces.join(''), 'latin1')) || false;
  });
}

/** @prints */
export function stream_copy_to_stream(from: Value, to: Value, length: Value = null, offset: Value = 0): number | false {
  const contents = stream_get_contents(from, length, toInt(offset) || -1);
  return contents !== false && withStream('stream_copy_to_stream', to, (open) => open.write(toBytes(contents)));
}

export function stream_get_meta_data(stream: Value): PhpArray | false {
  return withStream('stream_get_meta_data', stream, ({ device, mode, uri, eof, unreadBytes }) => {
    const all = {
      timed_out: false,
      blocked: true,
      eof,
      ...device.metadata?.(),
      wrapper_type: device.wrapper,
      stream_type: device.type,
      mode,
      unread_bytes: unreadBytes,
      seekable: device.seek !== undefined && device.wrapper !== 'http',
      uri,
    };

    return PhpArray.fromEntries(Object.entries(all).filter(([, value]) => value !== undefined));
  });
}

export function socket_get_status(stream: Value): PhpArray | false {
  return stream_get_meta_data(stream);
}
