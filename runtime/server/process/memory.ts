// Requests share one heap, and V8 ends the process when it is full. So the request that fills it is stopped first.
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { HttpExchange } from '../http/exchange.js';
import { sizeLimit } from '../http/uploads.js';
import { iniOf } from './meter.js';

/** Values are larger here than in PHP, so no request that PHP would have served should meet these. */
const LEAST_ALLOWANCE = 512 * 2 ** 20;
const ALLOWANCE_FACTOR = 1.5;
const FULL = 0.7;
/** V8's limit includes it, at up to this size, though nothing can stay there. */
const YOUNG_GENERATION = 48 * 2 ** 20;

let collect: (() => void) | undefined;

export function heapUsed(): number {
  return getHeapStatistics().used_heap_size;
}

/** Garbage does not count, so it is collected before the answer is yes. */
function heapExceeds(bytes: number): boolean {
  if (heapUsed() <= bytes) return false;
  setFlagsFromString('--expose-gc');
  (collect ??= runInNewContext('gc'))();
  return heapUsed() > bytes;
}

function fullAt(): number {
  return (getHeapStatistics().heap_size_limit - YOUNG_GENERATION) * FULL;
}

/** Whether the heap is nearly full, and has grown since it was `before`. */
export function isFillingHeap(before: number): boolean {
  return heapExceeds(Math.max(fullAt(), before));
}

/** Whether the request that has held the process since the heap was `before` has taken too much of it. */
export function tookTooMuch(exchange: HttpExchange, before: number): boolean {
  const allowance = Math.max(LEAST_ALLOWANCE, sizeLimit(iniOf(exchange, 'memory_limit') ?? '512M') * ALLOWANCE_FACTOR);
  // A request that adds little to a heap that others have filled is not at fault.
  return heapExceeds(Math.min(before + allowance, Math.max(fullAt(), before * 1.1)));
}
