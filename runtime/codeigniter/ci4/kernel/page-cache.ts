// When whole pages are looked for in the cache and put there. `ResponseCache` does the keeping.
import { after, str, type MaybePromise, type Mixed } from '../../../php/core.js';
import { memory_get_peak_usage, number_format } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { DownloadResponse } from '../http/download-response.js';
import { RedirectResponse } from '../http/redirect-response.js';
import type { Request } from '../http/request.js';
import type { Response } from '../http/response.js';
import { anyPageKept } from '../libraries/cache/response-cache.js';
import { configOf } from '../wiring/factories.js';
import { listOf } from '../wiring/reading.js';
import { isCore, service, serviceNow, sharedServices } from '../wiring/services.js';

export function cachePageFor(seconds: number): MaybePromise<void> {
  return after(service('responsecache'), (pages: Mixed) => void pages.setTtl(seconds));
}

/** Whether the app has never kept a page, and this request has not asked to. */
export function pageCacheUnused(): boolean {
  return !anyPageKept() && !sharedServices().has('responsecache') && isCore('responsecache');
}

/** The response with a kept page in it, or null. */
export function cachedPage(request: Request, response: Response): MaybePromise<Response | null> {
  return pageCacheUnused() ? null : after(service('responsecache'), (pages: Mixed) => pages.get(request, response));
}

export function keepPage(request: Request, response: Response): MaybePromise<null> {
  const pages = sharedServices().get('responsecache');
  if (!pages || isPassing(response)) return null;
  const statuses = flags().pageCacheByStatus ? listOf(configOf('Cache').cacheStatusCodes) : [];
  return statuses.length && !statuses.includes(response.getStatusCode())
    ? null
    : after(pages.make(request, response), () => null);
}

/** Whether a response is a download or a redirect, and so not a page. */
export function isPassing(response: Response): boolean {
  return response instanceof DownloadResponse || response instanceof RedirectResponse;
}

/** A page with `{elapsed_time}` and `{memory_usage}` filled in. */
export function withMetrics(page: string): string {
  let filled = page;
  if (filled.includes('{elapsed_time}'))
    filled = filled.replaceAll('{elapsed_time}', str(serviceNow('timer').getElapsedTime('total_execution')));
  if (flags().fillsMemoryUsage && filled.includes('{memory_usage}'))
    filled = filled.replaceAll('{memory_usage}', number_format(memory_get_peak_usage() / 2 ** 20, 3));
  return filled;
}
