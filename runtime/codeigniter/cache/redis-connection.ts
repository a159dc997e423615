import { createRequire } from 'node:module';
import type { Redis } from 'ioredis';
import { perProgram } from '../../php/core.js';

export interface RedisServer {
  /** A host name, or the path of a socket. */
  host: string;
  port?: number;
  username?: string;
  password?: string;
  database?: number;
  /** For connecting, in seconds. */
  timeout?: number;
}

const connections = perProgram(() => new Map<string, Promise<Redis>>());

/** Lets the process end while no command is under way, as it must after a command-line run. */
function idleWithoutHolding(redis: Redis): void {
  const send = redis.sendCommand.bind(redis);
  let pending = 0;
  const settled = (): void => {
    if (--pending === 0) redis.stream.unref();
  };
  redis.stream.unref();
  redis.sendCommand = (command, stream): unknown => {
    if (pending++ === 0) redis.stream.ref();
    command.promise.then(settled, settled);
    return send(command, stream);
  };
}

async function connect(
  { host, port, username, password, database, timeout }: RedisServer,
  lost: () => void,
): Promise<Redis> {
  const ioredis: typeof import('ioredis') = createRequire(import.meta.url)('ioredis');
  const [, scheme, address] = /^(?:(\w+):\/\/)?(.*)$/s.exec(host)!;
  const redis = new ioredis.Redis({
    ...(address.startsWith('/') ? { path: address } : { host: address, port: port || 6379 }),
    ...(scheme === 'tls' && { tls: {} }),
    username,
    password,
    db: database,
    connectTimeout: (timeout || 10) * 1000,
    lazyConnect: true,
    enableOfflineQueue: false,
    // The next request connects afresh, so none waits on a server that is down.
    retryStrategy: null,
  });
  let failure: unknown;
  redis.on('error', (error: unknown) => (failure = error)).on('end', lost);
  await redis.connect().catch((error: unknown) => Promise.reject(failure ?? error));
  idleWithoutHolding(redis);
  return redis;
}

/** The app's one connection to this server, which its requests share. Rejects if the server cannot be reached. */
export function redisConnection(server: RedisServer): Promise<Redis> {
  const open = connections();
  const key = JSON.stringify(server);
  if (!open.has(key))
    open.set(
      key,
      connect(server, () => open.delete(key)),
    );
  return open.get(key)!;
}
