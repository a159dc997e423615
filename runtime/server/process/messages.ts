/** What a worker tells its supervisor: it is alive, or it wants to be replaced. */
export type WorkerMessage = 'reignite:beat' | 'reignite:retire';

/** The memory that a worker's main thread shares with its watchdog. */
export const Cell = { beats: 0, stopWanted: 1 } as const;

export const BEAT_MILLISECONDS = 250;
/** How long a server that is told to stop may go on with the requests that it has. */
export const GRACE_MILLISECONDS = 30_000;

export function tellSupervisor(message: WorkerMessage): void {
  if (process.env.REIGNITE_SUPERVISED && process.connected) process.send!(message, () => {});
}
