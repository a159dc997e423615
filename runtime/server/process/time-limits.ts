// Stops a request that is over its time or its memory, and no other. One that waits now and then ends at a wait, with
// a fatal error. One that never does is stopped from another thread.
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { interruptedContext, within } from '../../php/core.js';
import { HttpExchange } from '../http/exchange.js';
import { sendPlain } from '../http/response.js';
import { removeUploads } from '../http/uploads.js';
import { heapUsed, isFillingHeap, tookTooMuch } from './memory.js';
import { BEAT_MILLISECONDS, Cell, tellSupervisor } from './messages.js';
import { Meter, executionSeconds, outOfTime, processorMilliseconds, wallSeconds } from './meter.js';
import { running } from './running.js';

const JUDGE = 'reignite.overran';
const OUT_OF_MEMORY = 'Allowed memory size exhausted';
/** How long a request that has been told to stop may take to do so. */
const STOPPING_MILLISECONDS = 5000;
const CLEANUP_MILLISECONDS = 1000;

/** The process at its last heartbeat. */
interface Reading {
  time: number;
  processor: number;
  heap: number;
}

function reading(): Reading {
  return { time: Date.now(), processor: processorMilliseconds(), heap: heapUsed() };
}

/**
 * Answers a request that will not end by itself, and gives back its locks and connections. What it left half done is
 * unknown, so the worker is replaced.
 */
async function abandon(exchange: HttpExchange, message: string): Promise<void> {
  exchange.report({ level: 'error', message });
  sendPlain(exchange.incoming.response, 500);
  removeUploads(exchange.incoming.body.uploads);
  tellSupervisor('reignite:retire');
  exchange.meter = undefined;
  running.delete(exchange);
  const context = exchange.context!;
  for (const cleanup of context.cleanups.splice(0).reverse()) {
    // A connection is not free while a statement hangs on it, and the locks after it must not wait for that.
    await Promise.race([within(context, async () => cleanup()).catch(() => {}), sleep(CLEANUP_MILLISECONDS)]);
  }
  // Its code may yet wake, and must not go on without those locks.
  (exchange.meter = new Meter(exchange)).stop(message);
}

/**
 * Node aborts if code is stopped inside a promise's async context. Its handling of an uncaught exception is the one
 * way to leave those contexts without returning through them.
 */
function leaveAsyncContexts(): void {
  if (process.hasUncaughtExceptionCaptureCallback()) return;
  process.setUncaughtExceptionCaptureCallback(() => {});
  (process as { _fatalException?(error: Error): boolean })._fatalException?.(new Error('A request ran out of time.'));
  process.setUncaughtExceptionCaptureCallback(null);
}

function lateness(exchange: HttpExchange): string | undefined {
  const seconds = wallSeconds(exchange);
  return Date.now() - exchange.timedFrom > seconds * 1000 ? `No answer in ${seconds} seconds` : undefined;
}

/** Why the request that has held the process since `last` must stop, if it must. */
function excess(exchange: HttpExchange, last: Reading): string | undefined {
  const held = Date.now() - Math.max(last.time, exchange.timedFrom);
  const computed = (exchange.meter?.computed ?? 0) + Math.min(held, processorMilliseconds() - last.processor);
  const seconds = executionSeconds(exchange);
  if (computed >= seconds * 1000) return outOfTime(seconds);
  if (tookTooMuch(exchange, last.heap)) return OUT_OF_MEMORY;
  return held > STOPPING_MILLISECONDS ? lateness(exchange) : undefined;
}

function checkWaitingRequests(last: Reading): void {
  let busiest: Meter | undefined;
  for (const exchange of running) {
    if (exchange.startedAt > last.time) continue;
    const meter = (exchange.meter ??= new Meter(exchange));
    if (meter.computed > (busiest?.computed ?? 0)) busiest = meter;
    const late = lateness(exchange);
    if (!late) continue;
    if (meter.stoppedAt === undefined) meter.stop(late);
    else if (Date.now() - meter.stoppedAt > STOPPING_MILLISECONDS) void abandon(exchange, late);
  }
  if (busiest && isFillingHeap(last.heap)) busiest.stop(OUT_OF_MEMORY);
}

let watching = false;

/** Starts the heartbeat, and the thread that stops a request which has held up this one for too long. */
export function enforceTimeLimits(): void {
  if (watching) return;
  watching = true;
  const cells = new Int32Array(new SharedArrayBuffer(8));
  const stopped: [HttpExchange, string][] = [];
  let last = reading();

  // This runs on top of the stuck code's stack, so it sees that code's request.
  const judge = (): void => {
    const exchange = interruptedContext()?.exchange;
    const reason = exchange instanceof HttpExchange && excess(exchange, last);
    if (!reason) return;
    const frames = new Error().stack!.split('\n').slice(3).join('\n');
    stopped.push([exchange, `PHP Fatal error:  ${reason}\n${frames}`]);
    // The next request to run starts with nothing against it.
    last = reading();
    leaveAsyncContexts();
    Atomics.store(cells, Cell.stopWanted, 1);
    Atomics.wait(cells, Cell.stopWanted, 1, 5000);
  };
  Object.defineProperty(globalThis, Symbol.for(JUDGE), { value: judge });

  // The supervisor watches a worker from its first beat, and the very first request may be the one that never ends.
  tellSupervisor('reignite:beat');
  setInterval(() => {
    Atomics.add(cells, Cell.beats, 1);
    tellSupervisor('reignite:beat');
    for (const [exchange, message] of stopped.splice(0)) void abandon(exchange, message);
    checkWaitingRequests(last);
    last = reading();
  }, BEAT_MILLISECONDS).unref();

  const workerData = { cells, judge: `globalThis[Symbol.for('${JUDGE}')]` };
  new Worker(new URL('watchdog-thread.js', import.meta.url), {
    workerData,
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: 1 },
  }).unref();
}
