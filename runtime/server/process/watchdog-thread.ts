// Watches the main thread's heartbeat from a thread of its own. The inspector can interrupt code that never yields.
import { Session } from 'node:inspector/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { workerData } from 'node:worker_threads';
import { BEAT_MILLISECONDS, Cell } from './messages.js';

const { cells, judge } = workerData as { cells: Int32Array; judge: string };
const PATIENCE_MILLISECONDS = 1000;

/** The judge holds the main thread until the order to stop is queued, so that it can hit no other code. */
async function interrupt(stalled: number): Promise<void> {
  const session = new Session();
  const replies: Promise<unknown>[] = [];
  const poll = setInterval(() => {
    if (Atomics.load(cells, Cell.stopWanted) === 0) return;
    replies.push(session.post('Runtime.terminateExecution'));
    Atomics.store(cells, Cell.stopWanted, 0);
    Atomics.notify(cells, Cell.stopWanted);
  }, 5);
  session.connectToMainThread();
  await session.post('Runtime.evaluate', { expression: `${judge}(${stalled})` });
  await Promise.allSettled(replies);
  session.disconnect();
  clearInterval(poll);
}

for (let [seen, stalled] = [0, 0]; ;) {
  await sleep(BEAT_MILLISECONDS);
  const count = Atomics.load(cells, Cell.beats);
  [seen, stalled] = [count, count === seen ? stalled + BEAT_MILLISECONDS : 0];
  if (stalled && stalled % PATIENCE_MILLISECONDS === 0) await interrupt(stalled);
}
