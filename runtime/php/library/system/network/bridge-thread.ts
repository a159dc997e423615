import type { ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import type { Mixed } from '../../../core.js';
import type { TlsSettings, Transfer } from './transfer.js';

export interface Endpoint {
  host?: string;
  port?: number;
  path?: string;
}

export interface Command {
  argv: string[];
  cwd: string;
  env: Record<string, string>;
  stdio: ('pipe' | 'ignore' | number)[];
}

export interface Ending {
  running: boolean;
  code: number;
  signal: string | null;
}

/** What the thread does. Sockets and pipes are known by number, and times are milliseconds. */
export interface Operations {
  transfer: Transfer;
  connect(endpoint: Endpoint, timeout: number): Promise<number>;
  secure(id: number, settings: TlsSettings, host: string, timeout: number): Promise<void>;
  /** Those that have data or have ended, as soon as one does. */
  readable(ids: number[], timeout: number): Promise<number[]>;
  /** Empty at the end; `undefined` if nothing came in time. */
  read(id: number, timeout: number): Promise<Uint8Array | undefined>;
  write(id: number, bytes: Uint8Array): boolean;
  ended(id: number): boolean;
  names(id: number): [local: string, remote: string];
  close(id: number): void;
  spawn(command: Command): Promise<{ pid: number; pipes: (number | null)[] }>;
  ending(pid: number, wait: boolean): Promise<Ending>;
  kill(pid: number, signal: number): boolean;
  forget(pid: number): boolean;
}

/** The body of the bridge's thread. It is started from its text, so it uses nothing outside itself. */
export function serveBridge(transfer: Transfer): void {
  const { port, done } = process.getBuiltinModule('node:worker_threads').workerData;
  const { once } = process.getBuiltinModule('node:events');
  const channels = new Map<number, { socket: Socket; chunks: Buffer[]; ended: boolean }>();
  const children = new Map<number, ChildProcess>();
  let lastId = 0;
  let wake = (): void => {};

  const adopt = (socket: Socket, id: number = ++lastId): number => {
    const channel = { socket, chunks: [] as Buffer[], ended: false };
    const note = (chunk?: unknown): void => {
      if (Buffer.isBuffer(chunk)) channel.chunks.push(chunk);
      else channel.ended = true;
      wake();
    };
    socket.on('data', note).on('end', note).on('close', note).on('error', note);
    channels.set(id, channel);
    return id;
  };
  const reach = async (socket: Socket, event: string, timeout: number): Promise<void> => {
    const expire = (): unknown =>
      socket.destroy(Object.assign(new Error('Connection timed out'), { code: 'ETIMEDOUT' }));
    const timer = setTimeout(expire, timeout);
    await once(socket, event).finally(() => clearTimeout(timer));
  };

  const operations: Operations = {
    transfer,
    async connect(endpoint: Endpoint, timeout: number): Promise<number> {
      const socket = process.getBuiltinModule('node:net').connect(endpoint as Mixed);
      await reach(socket, 'connect', timeout);
      return adopt(socket);
    },
    async secure(id: number, settings: TlsSettings, host: string, timeout: number): Promise<void> {
      const plain = channels.get(id)!.socket.removeAllListeners('data');
      const named = !process.getBuiltinModule('node:net').isIP(host) && { servername: host };
      const unchecked = !settings.checkName && { checkServerIdentity: (): undefined => undefined };
      const socket = process
        .getBuiltinModule('node:tls')
        .connect({ socket: plain, host, ...named, ...settings, ...unchecked });
      await reach(socket, 'secureConnect', timeout);
      adopt(socket, id);
    },
    readable(ids: number[], timeout: number): Promise<number[]> {
      const ready = (): number[] => ids.filter((id) => channels.get(id)!.ended || channels.get(id)!.chunks.length);
      return new Promise((resolve) => {
        const finish = (): void => {
          clearTimeout(timer);
          wake = (): void => {};
          resolve(ready());
        };
        const timer = setTimeout(finish, Math.min(timeout, 2 ** 31 - 1));
        wake = (): void => void (ready().length && finish());
        wake();
      });
    },
    async read(id: number, timeout: number): Promise<Uint8Array | undefined> {
      const ready = await operations.readable([id], timeout);
      return ready.length ? Buffer.concat(channels.get(id)!.chunks.splice(0)) : undefined;
    },
    write(id: number, bytes: Uint8Array): boolean {
      const { socket } = channels.get(id)!;
      if (socket.writable) socket.write(bytes);
      return socket.writable;
    },
    ended: (id: number): boolean => channels.get(id)!.ended && !channels.get(id)!.chunks.length,
    names(id: number): [string, string] {
      const { socket } = channels.get(id)!;
      return [`${socket.localAddress}:${socket.localPort}`, `${socket.remoteAddress}:${socket.remotePort}`];
    },
    close(id: number): void {
      channels.get(id)?.socket.destroySoon();
      channels.delete(id);
    },
    async spawn({ argv, ...options }: Command): Promise<{ pid: number; pipes: (number | null)[] }> {
      const child = process.getBuiltinModule('node:child_process').spawn(argv[0], argv.slice(1), options);
      await once(child, 'spawn');
      children.set(child.pid!, child);
      return { pid: child.pid!, pipes: child.stdio.map((pipe) => (pipe ? adopt(pipe as Socket) : null)) };
    },
    async ending(pid: number, wait: boolean): Promise<Ending> {
      const child = children.get(pid)!;
      const running = (): boolean => child.exitCode === null && child.signalCode === null;
      if (wait && running()) await once(child, 'exit');
      if (wait) children.delete(pid);
      return { running: running(), code: child.exitCode ?? -1, signal: child.signalCode };
    },
    kill: (pid: number, signal: number): boolean => children.get(pid)!.kill(signal),
    forget: (pid: number): boolean => children.delete(pid),
  };

  port.on('message', async ([name, ...args]: [keyof Operations, ...unknown[]]) => {
    try {
      port.postMessage({ value: await (operations[name] as Mixed)(...args) });
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      port.postMessage({ failure: { code, message } });
    }
    Atomics.store(done, 0, 1);
    Atomics.notify(done, 0);
  });
}
