import { fromBytes, str, toInt, waitingFor, type MaybePromise, type PhpArray, type Value } from '../../../core.js';
import { file_get_contents } from '../filesystem/contents.js';
import { failedToOpen } from '../streams/open.js';
import { lastResponse, openHttpStream } from './http-stream.js';
import { isFetchable } from './prefetch.js';
import { transfer } from './transfer.js';

async function download(url: string, context: Value, offset: number, length: number): Promise<string | false> {
  try {
    const stream = await openHttpStream(url, context, transfer);
    stream.seek(offset);
    const bytes = stream.read(length, true);
    stream.close();
    return fromBytes(bytes);
  } catch (error) {
    return failedToOpen('file_get_contents', url, error);
  }
}

/** `file_get_contents` for a path that may be a URL: other requests go on while it waits. */
export function fetch_contents(
  filename: Value,
  use_include_path: Value = false,
  context: Value = null,
  offset: Value = 0,
  length: Value = null,
): MaybePromise<string | false> {
  if (!isFetchable(str(filename))) return file_get_contents(filename, use_include_path, context, offset, length);
  return waitingFor(download(str(filename), context, toInt(offset), length == null ? Infinity : toInt(length)));
}

/** `$http_response_header` */
export function responseHeaders(): PhpArray | null {
  return lastResponse().headers?.copy() ?? null;
}
