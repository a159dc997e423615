// Watches the main thread's heartbeat from a thread of its own. The inspector can interrupt code that never yields.
import { Session } from 'node:inspector/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { workerData } from 'node:worker_threads';
import { BEAT_MILLISECONDS } from './messages.js';

const { beats, judge } = workerData as { beats: Int32Array; judge: string };
const PATIENCE_MILLISECONDS = 1000;

async function interrupt(stalled: number): Promise<void> {
  const session = new Session();
  // The session alone does not keep this thread's event loop open.
  const alive = setInterval(() => {}, PATIENCE_MILLISECONDS);
  session.connectToMainThread();
  const { result } = await session.post('Runtime.evaluate', { expression: `${judge}(${stalled})` });
  if (result.value === true) await session.post('Runtime.terminateExecution');
  session.disconnect();
  clearInterval(alive);
}

for (let [seen, stalled] = [0, 0]; ;) {
  await sleep(BEAT_MILLISECONDS);
  const count = Atomics.load(beats, 0);
  [seen, stalled] = [count, count === seen ? stalled + BEAT_MILLISECONDS : 0];
  if (stalled && stalled % PATIENCE_MILLISECONDS === 0) await interrupt(stalled);
}
