// Commands that the app talks to through streams. They go through the bridge.
import { constants } from 'node:os';
import {
  PhpArray,
  Resource,
  absolutePath,
  arr,
  asArray,
  current,
  isArray,
  str,
  toInt,
  warning,
  wrongType,
} from '../../../core.js';
import type { Mixed, Ref, Value } from '../../../core.js';
import { environment } from '../core/variables.js';
import { reasonOf } from '../filesystem/failures.js';
import type { Command } from '../network/bridge-thread.js';
import { callBridge } from '../network/bridge.js';
import { Channel } from '../network/channel.js';
import { disabled, isSealed } from '../sealed.js';
import { openStream } from '../streams/open.js';
import { Stream } from '../streams/stream.js';
import { commandFolder } from './run.js';

class Process extends Resource {
  constructor(
    readonly command: string,
    readonly pid: number,
    readonly pipes: (Stream | undefined)[],
  ) {
    super('process');
  }

  /** Closes its pipes and waits for its exit status. */
  finish(): number {
    for (const pipe of this.pipes) pipe?.close();
    this.closed = true;
    return callBridge('ending', this.pid, true).code;
  }
}

function launch(caller: string, command: Value, options: Partial<Command> & Pick<Command, 'stdio'>): Process | false {
  const argv = isArray(command) ? asArray(command).values().map(str) : ['/bin/sh', '-c', str(command)];
  try {
    const { pid, pipes } = callBridge('spawn', { argv, cwd: commandFolder(), env: environment(), ...options });
    const streams = pipes.map((id, number) =>
      id ? new Stream(new Channel(id, 'STDIO', Infinity), number ? 'r' : 'w') : undefined,
    );
    const child = new Process(isArray(command) ? argv[0] : argv[2], pid, streams);
    current().cleanups.push(() => child.closed || callBridge('forget', pid));
    return child;
  } catch (error) {
    warning(`${caller}(): Exec failed: ${reasonOf(error)}`);
    return false;
  }
}

function connection(specification: Value): Command['stdio'][number] {
  if (specification instanceof Stream)
    return specification.device.descriptor ?? (specification.uri === 'php://stdout' ? 1 : 'ignore');
  const [kind, path, mode] = isArray(specification) ? asArray(specification).values() : [];
  if (kind === 'file') return connection(openStream('proc_open', path, str(mode)));
  return kind === 'pipe' || kind === 'socket' ? 'pipe' : 'ignore';
}

/** @limit It holds up the worker's other requests while it waits. */
export function proc_open(
  command: Value,
  descriptor_spec: Value,
  pipes: Ref,
  cwd: Value = null,
  env_vars: Value = null,
): Mixed {
  if (isSealed()) return disabled('proc_open');
  if (!isArray(descriptor_spec)) return wrongType('proc_open', 2, 'descriptor_spec', 'array', descriptor_spec);
  const stdio: Command['stdio'] = ['ignore', 1, 2];
  for (const [number, specification] of asArray(descriptor_spec)) stdio[toInt(number)] = connection(specification);
  const variables =
    isArray(env_vars) &&
    asArray(env_vars)
      .entries()
      .map(([name, value]) => [name, str(value)]);
  const child = launch('proc_open', command, {
    stdio,
    ...(cwd != null && { cwd: absolutePath(str(cwd)) }),
    ...(variables && { env: Object.fromEntries(variables) }),
  });
  if (child) pipes.value = PhpArray.fromEntries([...child.pipes.entries()].filter(([, pipe]) => pipe));
  return child;
}

function withProcess<T>(caller: string, process: Value, work: (child: Process) => T): T {
  return process instanceof Process && !process.closed
    ? work(process)
    : wrongType(caller, 1, 'process', 'resource', process);
}

export function proc_close(process: Value): number {
  return withProcess('proc_close', process, (child) => child.finish());
}

export function proc_terminate(process: Value, signal: Value = 15): boolean {
  return withProcess('proc_terminate', process, ({ pid }) => callBridge('kill', pid, toInt(signal)));
}

export function proc_get_status(process: Value): PhpArray {
  return withProcess('proc_get_status', process, ({ command, pid }) => {
    const { running, code, signal } = callBridge('ending', pid, false);
    const termsig = signal ? constants.signals[signal as NodeJS.Signals] : 0;
    return arr({
      command,
      pid,
      running,
      signaled: signal !== null,
      stopped: false,
      exitcode: code,
      termsig,
      stopsig: 0,
    });
  });
}

const owners = new WeakMap<object, Process>();

/** @limit It holds up the worker's other requests while it waits. */
export function popen(command: Value, mode: Value): Mixed {
  if (isSealed()) return disabled('popen');
  const child = launch('popen', str(command), { stdio: str(mode)[0] === 'w' ? ['pipe', 1, 2] : ['ignore', 'pipe', 2] });
  if (!child) return false;
  const pipe = child.pipes.find(Boolean)!;
  owners.set(pipe, child);
  return pipe;
}

export function pclose(handle: Value): number {
  return withProcess('pclose', owners.get(handle as object) ?? handle, (child) => child.finish());
}
