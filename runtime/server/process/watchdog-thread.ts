// Watches the main thread's heartbeat and memory from a thread of its own.
// The inspector can interrupt code that never yields.
import { Session } from 'node:inspector/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { workerData } from 'node:worker_threads';
import { BEAT_MILLISECONDS, Cell } from './messages.js';

const { cells, judge } = workerData as { cells: Int32Array; judge: string };
const LOOK_MILLISECONDS = 50;
const PATIENCE_MILLISECONDS = 2 * BEAT_MILLISECONDS;
const BETWEEN_JUDGMENTS = 100;
const SUDDEN_GROWTH = 32 * 2 ** 20;

/** The judge holds the main thread until the order to stop is queued, so that it can hit no other code. */
async function interrupt(): Promise<void> {
  const session = new Session();
  const replies: Promise<unknown>[] = [];
  const poll = setInterval(() => {
    if (Atomics.load(cells, Cell.stopWanted) === 0) return;
    replies.push(session.post('Runtime.terminateExecution'));
    Atomics.store(cells, Cell.stopWanted, 0);
    Atomics.notify(cells, Cell.stopWanted);
  }, 5);
  session.connectToMainThread();
  await session.post('Runtime.evaluate', { expression: `${judge}()` });
  await Promise.allSettled(replies);
  session.disconnect();
  clearInterval(poll);
}

let [seen, beatAt, judgedAt, resident] = [0, Date.now(), 0, process.memoryUsage.rss()];
for (;;) {
  await sleep(LOOK_MILLISECONDS);
  const [count, now, size] = [Atomics.load(cells, Cell.beats), Date.now(), process.memoryUsage.rss()];
  if (count !== seen) [seen, beatAt, resident] = [count, now, size];
  const isDue = now - beatAt >= PATIENCE_MILLISECONDS && now - judgedAt >= BETWEEN_JUDGMENTS;
  if (!isDue && size - resident < SUDDEN_GROWTH) continue;
  await interrupt();
  [judgedAt, resident] = [Date.now(), size];
}
