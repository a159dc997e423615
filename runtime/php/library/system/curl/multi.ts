import { setImmediate, setTimeout } from 'node:timers/promises';
import { Resource, arr, current, float, phpAtLeast, wrongType } from '../../../core.js';
import type { Mixed, PhpArray, Ref, Value } from '../../../core.js';
import { disabled, isSealed } from '../sealed.js';
import * as curl from './constants.js';
import { CurlMultiHandle, withEasy, type Easy } from './handle.js';
import { perform } from './perform.js';

interface Multi {
  waiting: Set<Easy>;
  running: Map<Easy, Promise<void>>;
  finished: Easy[];
  /** What the app's callbacks threw. */
  thrown: unknown[];
}

const multis = new WeakMap<object, Multi>();

function withMulti<T>(caller: string, handle: Value, work: (multi: Multi) => T): T {
  const multi = multis.get(handle as object);
  return multi ? work(multi) : wrongType(caller, 1, 'multi_handle', 'CurlMultiHandle', handle);
}

export function curl_multi_init(): Mixed {
  const handle = phpAtLeast(8) ? new CurlMultiHandle() : new Resource('curl_multi');
  const multi: Multi = { waiting: new Set(), running: new Map(), finished: [], thrown: [] };
  multis.set(handle, multi);
  current().cleanups.push(() => multi.running.forEach((_, easy) => easy.options.clear()));
  return handle;
}

export function curl_multi_add_handle(multi_handle: Value, handle: Value): number {
  withMulti('curl_multi_add_handle', multi_handle, ({ waiting }) =>
    withEasy('curl_multi_add_handle', handle, (easy) => waiting.add(easy)),
  );
  return curl.CURLM_OK;
}

export function curl_multi_remove_handle(multi_handle: Value, handle: Value): number {
  return withMulti('curl_multi_remove_handle', multi_handle, (multi) => {
    withEasy('curl_multi_remove_handle', handle, (easy) => multi.waiting.delete(easy) || multi.running.delete(easy));
    multi.finished = multi.finished.filter((easy) => easy.handle !== handle);
    return curl.CURLM_OK;
  });
}

/** @prints */
export async function curl_multi_exec(multi_handle: Value, still_running: Ref): Promise<number> {
  if (isSealed()) return disabled('curl_multi_exec');
  return withMulti('curl_multi_exec', multi_handle, async (multi) => {
    for (const easy of multi.waiting) {
      const settled = perform(easy).catch((error: unknown) => multi.thrown.push(error));
      multi.running.set(
        easy,
        settled.then(() => void (multi.running.delete(easy) && multi.finished.push(easy))),
      );
    }
    multi.waiting.clear();
    // Apps call this in a tight loop, so each call gives the transfers a turn.
    await (multi.running.size ? setTimeout(1) : setImmediate());
    if (multi.thrown.length) throw multi.thrown.shift();
    still_running.value = multi.running.size;
    return curl.CURLM_OK;
  });
}

export async function curl_multi_select(multi_handle: Value, timeout: Value = 1): Promise<number> {
  return withMulti('curl_multi_select', multi_handle, async ({ running }) => {
    if (!running.size) return 0;
    return Promise.race([
      Promise.race(running.values()).then(() => 1),
      setTimeout(float(timeout) * 1000, 0, { ref: false }),
    ]);
  });
}

export function curl_multi_info_read(multi_handle: Value, queued_messages?: Ref): PhpArray | false {
  return withMulti('curl_multi_info_read', multi_handle, ({ finished }) => {
    const easy = finished.shift();
    if (queued_messages) queued_messages.value = finished.length;
    return easy ? arr({ msg: curl.CURLMSG_DONE, result: easy.failure?.code ?? 0, handle: easy.handle }) : false;
  });
}

export function curl_multi_getcontent(handle: Value): string | null {
  return withEasy('curl_multi_getcontent', handle, ({ content }) => content);
}

export function curl_multi_close(multi_handle: Value): void {
  if (multi_handle instanceof Resource) multi_handle.closed = true;
}
