// The kernel's `flock`, which PHP uses too: workers and PHP processes exclude each other, and a lock dies with its process.
import { createRequire } from 'node:module';
import type { MaybePromise } from '../../../core.js';

export type LockKind = 'shared' | 'exclusive';

const OPERATIONS = { shared: 1, exclusive: 2, unlock: 8 } as const;
const WITHOUT_WAITING = 4;
const LONGEST_PAUSE = 20;

let call: ((descriptor: number, operation: number) => number) | undefined;

function flock(descriptor: number, operation: keyof typeof OPERATIONS): boolean {
  call ??= createRequire(import.meta.url)('koffi')
    .load(null)
    .func('int flock(int, int)');
  return call!(descriptor, OPERATIONS[operation] | WITHOUT_WAITING) === 0;
}

/** Who waits in this process, by file, in order. Only the first of each line asks the kernel. */
const lines = new Map<string, (() => void)[]>();

export function tryLock(descriptor: number, kind: LockKind = 'exclusive'): boolean {
  return flock(descriptor, kind);
}

/** Locks an open file, waiting its turn without holding up other requests. `path` names the line to wait in. */
export function lockFile(descriptor: number, path: string, kind: LockKind = 'exclusive'): MaybePromise<void> {
  if (!lines.has(path) && tryLock(descriptor, kind)) return;
  return new Promise((resolve) => {
    const line = lines.get(path) ?? [];
    let [pause, timer]: [number, NodeJS.Timeout?] = [1];
    const attempt = (): void => {
      clearTimeout(timer);
      if (!tryLock(descriptor, kind)) {
        timer = setTimeout(attempt, (pause = Math.min(pause * 2, LONGEST_PAUSE)));
        return;
      }
      line.shift();
      if (line.length) line[0]();
      else lines.delete(path);
      resolve();
    };
    lines.set(path, line);
    if (line.push(attempt) === 1) attempt();
  });
}

export function unlockFile(descriptor: number, path: string): void {
  flock(descriptor, 'unlock');
  lines.get(path)?.[0]();
}

/** For a caller that cannot wait: holds up the process for at most `patience` milliseconds. */
export function lockBlocking(descriptor: number, patience: number): boolean {
  const sleeper = new Int32Array(new SharedArrayBuffer(4));
  for (let waited = 0; !tryLock(descriptor); waited++) {
    if (waited >= patience) return false;
    Atomics.wait(sleeper, 0, 0, 1);
  }
  return true;
}
