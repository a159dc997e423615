// memcached's text protocol, for both of PHP's clients. Keys have one character per byte, and no spaces.
// npm's clients hide an item's flags and choose servers in their own way, so they could not share a cache with PHP.
import { perProgram } from '../../../core.js';
import { systemError } from '../../system/filesystem/failures.js';
import { Wire } from '../../system/network/wire.js';
import { isSealed } from '../../system/sealed.js';

export interface Server {
  /** A host name, or the path of a socket. */
  host: string;
  port: number;
  weight: number;
  /** In milliseconds. */
  connectTimeout: number;
  readTimeout: number;
}

export interface Item {
  bytes: Buffer;
  flags: number;
  cas?: string;
}

export type StoreVerb = 'set' | 'add' | 'replace' | 'append' | 'prepend' | 'cas';

const MOST_IDLE = 16;

const idle = perProgram(() => new Map<string, Wire[]>());

export function addressOf({ host, port }: Server): string {
  return `${host}:${port}`;
}

/** One question and its answer, on a connection that goes back to the app's pool only if both were whole. */
async function ask<T>(server: Server, question: Buffer | string, read: (wire: Wire) => Promise<T>): Promise<T> {
  if (isSealed()) throw systemError('ECONNREFUSED');
  const { host, port } = server;
  const pool = idle().get(addressOf(server)) ?? [];
  idle().set(addressOf(server), pool);
  while (pool.at(-1)?.isReady) pool.pop()!.socket.destroy();
  const wire =
    pool.pop() ?? (await Wire.open(host[0] === '/' ? { path: host } : { host, port }, server.connectTimeout));
  wire.patience = server.readTimeout;
  wire.socket.ref().write(question, 'latin1');
  try {
    const answer = await read(wire);
    if (pool.length < MOST_IDLE && !(typeof answer === 'string' && answer.includes('ERROR'))) pool.push(wire);
    else wire.socket.destroy();
    wire.socket.unref();
    return answer;
  } catch (error) {
    wire.socket.destroy();
    throw error;
  }
}

async function readUntilEnd(wire: Wire, take: (words: string[]) => unknown): Promise<void> {
  for (let line; !/^(?:END|RESET|OK)$/.test((line = await wire.line()));) {
    if (/^(?:\w+_)?ERROR/.test(line)) throw systemError('EINVAL', line);
    await take(line.split(' '));
  }
}

/** Gives the server's one-line answer. */
export function command(server: Server, line: string): Promise<string> {
  return ask(server, `${line}\r\n`, (wire) => wire.line());
}

export function store(server: Server, verb: StoreVerb, key: string, item: Item, expiry: number): Promise<string> {
  const head = `${verb} ${key} ${item.flags} ${expiry} ${item.bytes.length}${verb === 'cas' ? ` ${item.cas}` : ''}\r\n`;
  const question = Buffer.concat([Buffer.from(head, 'latin1'), item.bytes, Buffer.from('\r\n')]);
  return ask(server, question, (wire) => wire.line());
}

export function retrieve(server: Server, keys: readonly string[]): Promise<Map<string, Item>> {
  return ask(server, `gets ${keys.join(' ')}\r\n`, async (wire) => {
    const items = new Map<string, Item>();
    await readUntilEnd(wire, async ([, key, flags, size, cas]) => {
      const bytes = (await wire.exactly(Number(size) + 2)).subarray(0, -2);
      items.set(key, { bytes, flags: Number(flags), cas });
    });
    return items;
  });
}

export function statistics(server: Server, kind: string): Promise<[name: string, value: string][]> {
  return ask(server, `stats ${kind.replace(/[^\w ]/g, '')}\r\n`, async (wire) => {
    const pairs: [string, string][] = [];
    await readUntilEnd(wire, ([, name, ...value]) => pairs.push([name, value.join(' ')]));
    return pairs;
  });
}
