// `fopen` and its kin cannot wait, so on a URL they would hold up the worker. Where their caller can, it fetches first.
import { perRequest, waitingFor, type MaybePromise, type Mixed, type Value } from '../../../core.js';
import { settingEnabled } from '../core/settings.js';
import { StreamContext } from '../streams/context.js';
import type { Stream } from '../streams/stream.js';
import { schemeOf, userWrappers } from '../streams/user-wrapper.js';
import { openHttpStream } from './http-stream.js';
import { transfer } from './transfer.js';

/** By URL: gives the stream, or throws why it could not be opened. */
export const prefetched: () => Map<string, () => Stream> = perRequest(() => new Map());

export function isFetchable(path: string): boolean {
  const scheme = schemeOf(path) ?? '';
  return /^https?$/.test(scheme) && !userWrappers().has(scheme) && settingEnabled('allow_url_fopen');
}

async function fetchThen<T>(url: string, context: Value, use: () => T): Promise<T> {
  const fetching = (async () => openHttpStream(url, context, transfer))().then(
    (stream) => (): Stream => stream,
    (error: unknown) => (): never => {
      throw error;
    },
  );
  prefetched().set(url, await waitingFor(fetching));
  try {
    return use();
  } finally {
    prefetched().delete(url);
  }
}

/** `fopen($url, 'r')` → `await fetching(fopen, url, 'r')`. Other requests go on while it waits. */
export function fetching<T>(open: (...args: Mixed[]) => T, ...args: Value[]): MaybePromise<T> {
  const [url, mode] = args;
  const writes = open.name === 'fopen' && /[waxc+]/.test(String(mode));
  if (typeof url !== 'string' || writes || !isFetchable(url)) return open(...args);
  const context = args.find((one) => one instanceof StreamContext);
  return fetchThen(url, context, () => open(...args));
}
