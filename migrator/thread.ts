// A thread can be given the stack that deep nesting needs, and the heap that a large app needs. Ending it frees both.
import { totalmem } from 'node:os';
import { Worker, isMainThread, parentPort, workerData } from 'node:worker_threads';
import type { Mixed } from '../runtime/php/values/types.js';
import { Refusal } from '../runtime/server/refusal.js';

type Jobs = Record<string, (input: Mixed, onProgress: (...progress: Mixed[]) => void) => Mixed>;
type Message = { progress: Mixed[] } | { result: Mixed };

const LIMITS = {
  stackSizeMb: 256,
  maxYoungGenerationSizeMb: 192,
  maxOldGenerationSizeMb: Math.max(4096, Math.floor(totalmem() / 2 ** 20)),
};

/** Runs the exports of a module, one after another, in a thread of its own. */
export class Thread<Module extends Jobs> {
  readonly #worker: Worker;
  readonly #waiting: { resolve(result: Mixed): void; reject(error: Error): void; onProgress?: Mixed }[] = [];
  #failure: Error | undefined;

  constructor(module: URL) {
    this.#worker = new Worker(new URL(import.meta.url), { workerData: { jobs: module.href }, resourceLimits: LIMITS });
    this.#worker.on('message', (message: Message) => {
      if ('progress' in message) this.#waiting[0].onProgress?.(...message.progress);
      else this.#waiting.shift()!.resolve(message.result);
    });
    this.#worker.on('error', (error: NodeJS.ErrnoException) => {
      const full = error.code === 'ERR_WORKER_OUT_OF_MEMORY';
      this.#failure = full ? new Refusal('There is not enough memory to convert this app.') : error;
      for (const { reject } of this.#waiting.splice(0)) reject(this.#failure);
    });
  }

  run<Name extends keyof Module>(
    name: Name,
    input: Parameters<Module[Name]>[0],
    onProgress?: Parameters<Module[Name]>[1],
  ): Promise<Awaited<ReturnType<Module[Name]>>> {
    return new Promise((resolve, reject) => {
      if (this.#failure) return reject(this.#failure);
      this.#waiting.push({ resolve, reject, onProgress });
      this.#worker.postMessage([name, input]);
    });
  }

  async end(): Promise<void> {
    await this.#worker.terminate();
  }
}

if (!isMainThread && workerData?.jobs) {
  const port = parentPort!;
  const loading: Promise<Jobs> = import(workerData.jobs);
  let last: Promise<unknown> = loading;
  const onProgress = (...progress: Mixed[]): void => port.postMessage({ progress });
  port.on('message', ([name, input]: [string, Mixed]) => {
    last = last.then(async () => {
      const result = await (await loading)[name](input, onProgress);
      port.postMessage({ result });
    });
  });
}
