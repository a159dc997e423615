import { readFileSync } from 'node:fs';
import {
  ValueError,
  decodeComponent,
  notice,
  now,
  phpAtLeast,
  raise,
  str,
  warning,
  type Value,
} from '../../../core.js';
import { setting, settingEnabled } from '../core/settings.js';
import { reasonOf, wrapperError } from '../filesystem/failures.js';
import { localStatus } from '../filesystem/tree.js';
import { callBridge } from '../network/bridge.js';
import { openHttpStream } from '../network/http-stream.js';
import { prefetched } from '../network/prefetch.js';
import { gzipStream } from '../zlib/gzip-stream.js';
import { STREAM_FILTER_READ, STREAM_FILTER_WRITE } from './constants.js';
import { StreamContext } from './context.js';
import { openFile, pathToRead } from './file-device.js';
import { stream_filter_append } from './filters.js';
import { openDataStream, openPhpStream } from './php-wrapper.js';
import type { Stream } from './stream.js';
import { UserWrapper, schemeOf, userWrappers } from './user-wrapper.js';

export const BUILT_IN_WRAPPERS: readonly string[] = ['https', 'compress.zlib', 'php', 'file', 'data', 'http'];
export const REMOTE_WRAPPERS: readonly string[] = ['http', 'https', 'data'];

/** `php://filter/read=a|b/write=c/resource=path` */
function openFiltered(caller: string, path: string, mode: string, context: Value): Stream {
  const at = path.indexOf('/resource=');
  if (at < 0) throw wrapperError('operation failed');
  const stream = open(caller, path.slice(at + '/resource='.length), mode, context);
  for (const part of path.slice('php://filter/'.length, at).split('/')) {
    const [, direction, names] = /^(?:(read|write)=)?(.*)/s.exec(part)!;
    const which = direction ? (direction === 'read' ? STREAM_FILTER_READ : STREAM_FILTER_WRITE) : 0;
    for (const name of names.split('|')) if (name) stream_filter_append(stream, decodeComponent(name), which);
  }
  return stream;
}

function open(caller: string, path: string, mode: string, context: Value): Stream {
  const scheme = schemeOf(path) ?? 'file';
  if (scheme === 'file') return openFile(path, mode);
  const wrapper = UserWrapper.for(path, context);
  if (wrapper) return wrapper.open(path, mode);
  if (!BUILT_IN_WRAPPERS.includes(scheme) || userWrappers().has(scheme)) {
    warning(
      `${caller}(): Unable to find the wrapper "${scheme}" - did you forget to enable it when you configured PHP?`,
    );
    return openFile(path, mode);
  }
  if (REMOTE_WRAPPERS.includes(scheme) && !settingEnabled('allow_url_fopen')) {
    warning(`${caller}(): ${scheme}:// wrapper is disabled in the server configuration by allow_url_fopen=0`);
    throw wrapperError('no suitable wrapper could be found');
  }
  if (/^php:\/\/filter\//i.test(path)) return openFiltered(caller, path, mode, context);
  if (scheme === 'php') return openPhpStream(path, mode);
  if (scheme === 'data') return openDataStream(path, mode);
  if (scheme === 'compress.zlib') return gzipStream(open(caller, path.slice(scheme.length + 3), mode, context), mode);
  if (/[waxc+]/.test(mode)) throw wrapperError('HTTP wrapper does not support writeable connections');
  return prefetched().get(path)?.() ?? now(openHttpStream(path, context, (request) => callBridge('transfer', request)));
}

export function failedToOpen(caller: string, path: string, error: unknown): false {
  warning(`${caller}(${path}): ${phpAtLeast(8) ? 'F' : 'f'}ailed to open stream: ${reasonOf(error)}`);
  return false;
}

function isUsablePath(caller: string, path: string): boolean {
  if (path && !path.includes('\0')) return true;
  const problem = path
    ? `${caller}(): Argument #1 ($filename) must not contain any null bytes`
    : 'Path cannot be empty';
  if (phpAtLeast(8)) raise(ValueError, problem);
  warning(
    path ? `${caller}() expects parameter 1 to be a valid path, string given` : `${caller}(): Filename cannot be empty`,
  );
  return false;
}

/** Opens a path or URL for the built-in `caller`, or raises its warning. */
export function openStream(caller: string, filename: Value, mode: string, context: Value = null): Stream | false {
  const path = str(filename);
  if (!isUsablePath(caller, path)) return false;
  try {
    const stream = open(caller, path, mode, context);
    if (context instanceof StreamContext) stream.context = context;
    return stream;
  } catch (error) {
    return failedToOpen(caller, path, error);
  }
}

/** All that a path or URL holds, or `false` after the warning of the built-in `caller`. */
export function readAll(caller: string, filename: Value, context: Value = null): Buffer | false {
  const path = str(filename);
  if (!isUsablePath(caller, path)) return false;
  if (!schemeOf(path)) {
    try {
      return readFileSync(pathToRead(path));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EISDIR') return failedToOpen(caller, path, error);
      if (phpAtLeast(7, 4)) notice(`${caller}(): Read of 8192 bytes failed with errno=21 Is a directory`);
      return Buffer.alloc(0);
    }
  }
  const stream = openStream(caller, path, 'rb', context);
  if (!stream) return false;
  const bytes = stream.read(Infinity, true);
  stream.close();
  return bytes;
}

/** Replaces what a path or URL holds. */
export function writeAll(caller: string, filename: Value, bytes: Buffer): boolean {
  const stream = openStream(caller, filename, 'wb');
  if (!stream) return false;
  const written = stream.write(bytes);
  stream.close();
  return written === bytes.length;
}

/** The path as `include_path` completes it, if it leads to a file that way. */
export function searchIncludePath(path: string): string | undefined {
  const folders = /^\.{0,2}\//.test(path) ? [''] : setting('include_path')!.split(':');
  return folders.map((folder) => (folder ? `${folder}/${path}` : path)).find((candidate) => localStatus(candidate));
}
