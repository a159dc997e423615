// Whole files at once.
import {
  PhpArray,
  asArray,
  bool,
  fromBytes,
  isArray,
  str,
  toBytes,
  toInt,
  warning,
  write,
  wrongValue,
} from '../../../core.js';
import type { Value } from '../../../core.js';
import { openStream, readAll, searchIncludePath } from '../streams/open.js';
import { Stream } from '../streams/stream.js';
import { lockBlocking } from './locks.js';

/** How long `LOCK_EX` waits, in milliseconds. The holder may be another request of this process, which cannot go on meanwhile. */
const LOCK_PATIENCE = 200;

function located(filename: Value, useIncludePath: Value): Value {
  return (bool(useIncludePath) && searchIncludePath(str(filename))) || filename;
}

export function file_get_contents(
  filename: Value,
  use_include_path: Value = false,
  context: Value = null,
  offset: Value = 0,
  length: Value = null,
): string | false {
  const [path, start] = [located(filename, use_include_path), toInt(offset)];
  if (toInt(length) < 0) return wrongValue('file_get_contents', 5, 'length', 'must be greater than or equal to 0');
  if (!start && length == null) {
    const bytes = readAll('file_get_contents', path, context);
    return bytes && fromBytes(bytes);
  }
  const stream = openStream('file_get_contents', path, 'rb', context);
  if (!stream) return false;
  const placed = !start || stream.seek(start, start < 0 ? 2 : 0);
  const contents = placed && fromBytes(stream.read(length == null ? Infinity : toInt(length), true));
  stream.close();
  if (!placed) warning(`file_get_contents(): Failed to seek to position ${start} in the stream`);
  return contents;
}

/** @prints */
export function file_put_contents(
  filename: Value,
  data: Value,
  flags: Value = 0,
  context: Value = null,
): number | false {
  const [appending, locking] = [toInt(flags) & 8, toInt(flags) & 2];
  const parts = isArray(data) ? asArray(data).values() : [data];
  const bytes = data instanceof Stream ? data.read(Infinity, true) : toBytes(parts.map(str).join(''));
  const stream = openStream('file_put_contents', filename, appending ? 'ab' : locking ? 'cb' : 'wb', context);
  if (!stream) return false;
  const { device } = stream;
  if (locking && device.descriptor !== undefined) {
    lockBlocking(device.descriptor, LOCK_PATIENCE);
    if (!appending) device.truncate?.(0);
  }
  const written = stream.write(bytes);
  stream.close();
  if (written === bytes.length) return written;
  warning(`file_put_contents(): Only ${+written} of ${bytes.length} bytes written, possibly out of free disk space`);
  return false;
}

export function file(filename: Value, flags: Value = 0, context: Value = null): PhpArray | false {
  const bytes = readAll('file', located(filename, toInt(flags) & 1), context);
  if (!bytes) return false;
  const lines = fromBytes(bytes).match(/[^\n]*\n|[^\n]+/g) ?? [];
  if (!(toInt(flags) & 2)) return PhpArray.list(lines);
  const bare = lines.map((line) => (line.endsWith('\n') ? line.slice(0, line.endsWith('\r\n') ? -2 : -1) : line));
  return PhpArray.list(toInt(flags) & 4 ? bare.filter(Boolean) : bare);
}

/** @prints */
export function readfile(filename: Value, use_include_path: Value = false, context: Value = null): number | false {
  const bytes = readAll('readfile', located(filename, use_include_path), context);
  if (bytes) write(fromBytes(bytes));
  return bytes && bytes.length;
}
