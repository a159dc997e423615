// Keeps a number of workers serving: one that dies, is stuck or asks to retire is replaced.
import cluster, { type Worker } from 'node:cluster';
import { fileURLToPath } from 'node:url';
import { logToStderr } from '../log.js';
import { readManifest } from '../manifest.js';
import { BEAT_MILLISECONDS, GRACE_MILLISECONDS, type WorkerMessage } from './messages.js';
import { sharedFolder } from './shared-folder.js';

/** A worker that misses this many beats gets a stand-in, so that other visitors need not wait for it. */
const STALL_BEATS = 8;
const RETRY_MILLISECONDS = 1000;

/** A larger app's requests hold so much while they wait that a small young generation cannot let it die young. */
const MOST_MODULES_OF_SMALL_APP = 200;

/** V8's defaults suit one process with the machine to itself. With these a worker is smaller, and no slower. */
function heapFlags(folder: string): string[] {
  const small = Object.keys(readManifest(folder).modules).length <= MOST_MODULES_OF_SMALL_APP;
  return [
    `--max-semi-space-size=${small ? 8 : 32}`,
    '--no-allocation-site-pretenuring',
    '--single-threaded-gc',
    `--heap-growing-percent=${small ? 30 : 100}`,
    '--initial-old-space-size=20',
    '--v8-pool-size=1',
  ];
}

/** glibc otherwise keeps a heap for each thread, and what the compiler has freed in them. */
const MALLOC_ARENA_MAX = process.env.MALLOC_ARENA_MAX ?? '1';

interface Member {
  /** `leaving`: it serves until its replacement is ready. `stopping`: it has been told to finish. */
  state: 'starting' | 'serving' | 'leaving' | 'stopping';
  /** Absent until its first beat: a server that does not use `listen` sends none. */
  missedBeats?: number;
}

export class Supervisor {
  /** Settles with the exit status once the last worker has gone. */
  readonly finished: Promise<number>;
  readonly #members: Map<Worker, Member> = new Map();
  readonly #size: number;
  readonly #patient: boolean;
  #finish!: (status: number) => void;
  #everServed: boolean = false;
  #stopped: boolean = false;
  #notBefore: number = 0;

  /** A `patient` supervisor waits for `reload` when a worker fails to start. */
  constructor(folder: string, size: number, patient: boolean = false) {
    this.#size = size;
    this.#patient = patient;
    if (size > 1) process.env.REIGNITE_SHARED_FOLDER = sharedFolder();
    this.finished = new Promise((resolve) => (this.#finish = resolve));
    // Workers accept connections themselves, so a stuck one is handed none.
    cluster.schedulingPolicy = cluster.SCHED_NONE;
    // Flags of the user's own come later, and win.
    const execArgv = [...heapFlags(folder), ...process.execArgv];
    cluster.setupPrimary({ exec: fileURLToPath(new URL('worker.js', import.meta.url)), args: [folder], execArgv });
    setInterval(() => this.#tick(), BEAT_MILLISECONDS);
    this.#balance();
  }

  /** Replaces every worker, without refusing a connection. */
  reload(): void {
    this.#notBefore = 0;
    for (const [worker, member] of this.#members) {
      if (member.state === 'serving') member.state = 'leaving';
      if (member.state === 'starting') this.#dismiss(worker);
    }
    this.#balance();
  }

  stop(): void {
    this.#stopped = true;
    for (const worker of this.#members.keys()) this.#dismiss(worker);
    if (!this.#members.size) this.#finish(0);
    setTimeout(() => this.#members.forEach((_, worker) => worker.process.kill('SIGKILL')), GRACE_MILLISECONDS);
  }

  #inState(state: Member['state']): Worker[] {
    return [...this.#members].flatMap(([worker, member]) => (member.state === state ? [worker] : []));
  }

  /** Workers start one at a time, so that only the first compiles. */
  #balance(): void {
    if (this.#stopped) return;
    const wanted = this.#size - this.#inState('serving').length;
    // A stuck worker is left alone until it is free: it may be doing long work that its time limit allows.
    const free = this.#inState('leaving').filter(
      (worker) => (this.#members.get(worker)!.missedBeats ?? 0) < STALL_BEATS,
    );
    for (const worker of free.slice(wanted)) this.#dismiss(worker);
    const mayStart = !this.#inState('starting').length && Date.now() >= this.#notBefore;
    if (wanted > 0 && mayStart && this.#members.size < this.#size * 2 + 4) this.#start();
  }

  #start(): void {
    const worker = cluster.fork({
      MALLOC_ARENA_MAX,
      REIGNITE_SUPERVISED: '1',
      ...(this.#everServed && { REIGNITE_QUIET: '1' }),
    });
    const member: Member = { state: 'starting' };
    this.#members.set(worker, member);
    worker.on('error', () => {});
    worker.once('listening', () => {
      this.#everServed = true;
      if (member.state === 'starting') member.state = 'serving';
      this.#balance();
    });
    worker.on('message', (message: WorkerMessage) => {
      if (message === 'reignite:beat') member.missedBeats = 0;
      if (message === 'reignite:retire' && member.state === 'serving') member.state = 'leaving';
    });
    worker.once('exit', (status: number | null, signal: string | null) => this.#exited(worker, signal ?? status));
  }

  #exited(worker: Worker, cause: string | number | null): void {
    const { state } = this.#members.get(worker)!;
    this.#members.delete(worker);
    if (this.#stopped && !this.#members.size) return this.#finish(0);
    if (state === 'starting' && !this.#everServed) return this.#finish(1);
    if (state === 'starting') this.#notBefore = this.#patient ? Infinity : Date.now() + RETRY_MILLISECONDS;
    else if (state !== 'stopping') {
      logToStderr({ level: 'error', message: `Worker ${worker.process.pid} ended (${cause}); starting another` });
    }
    this.#balance();
  }

  /** The worker ends when its requests do, however long their own limits let them take. */
  #dismiss(worker: Worker): void {
    this.#members.get(worker)!.state = 'stopping';
    worker.process.kill('SIGTERM');
  }

  #tick(): void {
    for (const [worker, member] of this.#members) {
      if (member.missedBeats === undefined || ++member.missedBeats < STALL_BEATS || member.state !== 'serving')
        continue;
      logToStderr({
        level: 'warn',
        message: `Worker ${worker.process.pid} is busy with one request; starting another`,
      });
      member.state = 'leaving';
    }
    this.#balance();
  }
}
