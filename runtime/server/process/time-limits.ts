// `max_execution_time` counts computing, as it does in PHP on Linux; `limits.requestSeconds` counts waiting too.
import { Worker } from 'node:worker_threads';
import { currentIfAny, within } from '../../php/core.js';
import { HttpExchange } from '../http/exchange.js';
import { sendPlain } from '../http/response.js';
import { removeUploads } from '../http/uploads.js';
import { BEAT_MILLISECONDS, Cell, tellSupervisor } from './messages.js';
import { running } from './running.js';

const JUDGE = 'reignite.overran';

function executionSeconds({ context, project }: HttpExchange): number {
  const setting = context?.ini.get('max_execution_time') ?? project.program.ini.max_execution_time ?? '30';
  return Number(setting) > 0 ? Number(setting) : Infinity;
}

function wallSeconds(exchange: HttpExchange): number {
  const raised = exchange.context?.ini.has('max_execution_time') ? executionSeconds(exchange) : 0;
  return Math.max(exchange.project.limits.requestSeconds || Infinity, raised);
}

/** Answers a request that will not end by itself. What it left half done is unknown, so the worker is replaced. */
function abandon(exchange: HttpExchange, message: string): void {
  running.delete(exchange);
  exchange.report({ level: 'error', message });
  sendPlain(exchange.incoming.response, 500);
  removeUploads(exchange.incoming.body.uploads);
  tellSupervisor('reignite:retire');
}

/** Gives back the locks and connections of a request whose code has been stopped. */
async function release({ context }: HttpExchange): Promise<void> {
  for (const cleanup of context!.cleanups.splice(0).reverse()) {
    await within(context!, async () => cleanup()).catch(() => {});
  }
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

let watching = false;

/** Starts the heartbeat, and the thread that stops a request which has held up this one for too long. */
export function enforceTimeLimits(): void {
  if (watching) return;
  watching = true;
  const cells = new Int32Array(new SharedArrayBuffer(8));
  const stopped: [HttpExchange, string][] = [];

  // This runs on top of the stuck code's stack, so it sees that code's request.
  const overran = (stalledMilliseconds: number): void => {
    const exchange = currentIfAny()?.exchange;
    if (!(exchange instanceof HttpExchange)) return;
    const seconds = executionSeconds(exchange);
    if (Math.min(stalledMilliseconds, Date.now() - exchange.startedAt) < seconds * 1000) return;
    const frames = new Error().stack!.split('\n').slice(3).join('\n');
    const unit = seconds === 1 ? 'second' : 'seconds';
    stopped.push([exchange, `PHP Fatal error:  Maximum execution time of ${seconds} ${unit} exceeded\n${frames}`]);
    leaveAsyncContexts();
    Atomics.store(cells, Cell.stopWanted, 1);
    Atomics.wait(cells, Cell.stopWanted, 1, 5000);
  };
  Object.defineProperty(globalThis, Symbol.for(JUDGE), { value: overran });

  // The supervisor watches a worker from its first beat, and the very first request may be the one that never ends.
  tellSupervisor('reignite:beat');
  setInterval(() => {
    Atomics.add(cells, Cell.beats, 1);
    tellSupervisor('reignite:beat');
    for (const [exchange, message] of stopped.splice(0)) {
      abandon(exchange, message);
      void release(exchange);
    }
    for (const exchange of running) {
      const seconds = wallSeconds(exchange);
      if (Date.now() - exchange.startedAt > seconds * 1000) abandon(exchange, `No answer in ${seconds} seconds`);
    }
  }, BEAT_MILLISECONDS).unref();

  const workerData = { cells, judge: `globalThis[Symbol.for('${JUDGE}')]` };
  new Worker(new URL('watchdog-thread.js', import.meta.url), {
    workerData,
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: 1 },
  }).unref();
}
