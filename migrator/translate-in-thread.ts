// A thread can be given the stack that deep nesting needs, and room for the garbage that a large app makes.
import { Worker, isMainThread, parentPort, workerData } from 'node:worker_threads';
import type { TranslateInput, Translation } from './translate-types.js';
import { translateHere } from './translate.js';

type Progress = Parameters<NonNullable<TranslateInput['onProgress']>>;

const LIMITS = { stackSizeMb: 256, maxYoungGenerationSizeMb: 192, maxOldGenerationSizeMb: 16_384 };

export function translateInThread({ onProgress, ...input }: TranslateInput): Promise<Translation> {
  return new Promise((resolve, reject) => {
    const worker = new Worker(new URL(import.meta.url), { workerData: { translate: input }, resourceLimits: LIMITS });
    worker.on('error', reject).on('message', (message: Progress | Translation) => {
      if (Array.isArray(message)) onProgress?.(...message);
      else void worker.terminate().then(() => resolve(message));
    });
  });
}

if (!isMainThread && workerData?.translate) {
  const input: TranslateInput = workerData.translate;
  const files = input.files.map((file) => ({
    ...file,
    bytes: Buffer.from(file.bytes.buffer, file.bytes.byteOffset, file.bytes.length),
  }));
  const post = parentPort!.postMessage.bind(parentPort);
  void translateHere({ ...input, files, onProgress: (...progress: Progress) => post(progress) }).then(post);
}
