// Network streams and pipes are read by the same synchronous functions as files. A thread does their I/O, and this one
// sleeps until it answers: the worker's other requests wait meanwhile.
import { MessageChannel, Worker, receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import type { Mixed } from '../../../core.js';
import { systemError } from '../filesystem/failures.js';
import { serveBridge, type Operations } from './bridge-thread.js';
import { transfer } from './transfer.js';

let bridge: { port: MessagePort; done: Int32Array } | undefined;

function start(): NonNullable<typeof bridge> {
  const { port1, port2 } = new MessageChannel();
  const done = new Int32Array(new SharedArrayBuffer(4));
  const options = { eval: true, execArgv: [], workerData: { port: port2, done }, transferList: [port2] };
  new Worker(`(${serveBridge})(${transfer})`, options).unref();
  port1.unref();
  return { port: port1, done };
}

let asked = false;

function answer(port: MessagePort, done: Int32Array): Mixed {
  while (Atomics.load(done, 0) === 0) Atomics.wait(done, 0, 0);
  asked = false;
  return receiveMessageOnPort(port)!.message;
}

export function callBridge<Name extends keyof Operations>(
  name: Name,
  ...args: Parameters<Operations[Name]>
): Awaited<ReturnType<Operations[Name]>> {
  const { port, done } = (bridge ??= start());
  // A request that was stopped as it waited has left its answer, which is not this one's.
  if (asked) answer(port, done);
  Atomics.store(done, 0, 0);
  port.postMessage([name, ...args]);
  asked = true;
  const { value, failure } = answer(port, done);
  if (failure) throw systemError(failure.code, failure.message);
  return value;
}
