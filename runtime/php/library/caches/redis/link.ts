// One `Redis` object's connection. It is the object's own, since SELECT, WATCH and blocking reads change its state.
import { connect as connectTls } from 'node:tls';
import {
  Exception,
  PhpArray,
  current,
  float,
  fromBytes,
  isArray,
  isObject,
  raise,
  str,
  toBytes,
  wholeNumber,
} from '../../../core.js';
import type { MaybePromise, Mixed, Value } from '../../../core.js';
import { fromIgbinary, toIgbinary } from '../../data/igbinary/values.js';
import { json_decode, json_encode } from '../../data/json/index.js';
import { serialize, unserialize } from '../../data/serialize/index.js';
import { setting } from '../../system/core/settings.js';
import { reasonOf } from '../../system/filesystem/failures.js';
import { Wire } from '../../system/network/wire.js';
import { isSealed } from '../../system/sealed.js';

export class RedisException extends Exception {}

/** A status line is `true`, and an error `false`. */
export type Reply = string | number | boolean | null | Reply[];
export type Shape = (reply: Mixed, link: Link) => Mixed;

/** `Redis::SERIALIZER_*` */
const [PHP, IGBINARY, JSON_TEXT] = [1, 2, 4];
/** These errors give `false`. The others are thrown. */
const QUIET_ERROR = /^(?:ERR(?! AUTH)|NOSCRIPT|WRONGTYPE|BUSYGROUP|NOGROUP)/;

function spelled(words: readonly string[]): Buffer {
  const parts = words
    .map(toBytes)
    .flatMap((bytes) => [Buffer.from(`$${bytes.length}\r\n`), bytes, Buffer.from('\r\n')]);
  return Buffer.concat([Buffer.from(`*${words.length}\r\n`), ...parts]);
}

export class Link {
  address: { host: string; port: number; seconds: number } | undefined;
  /** What a new connection must say first, by verb. */
  readonly greetings: Map<string, string[]> = new Map();
  prefix: string = '';
  serializer: number = 0;
  readSeconds: number = 0;
  lastError: string | null = null;
  lastStatus: string = '';
  /** Commands wait here between `multi` and `exec`. */
  batch: { isAtomic: boolean; commands: [string[], Shape][] } | undefined;
  #wire: Wire | undefined;

  pack(value: Value): string {
    if (this.serializer === PHP) return serialize(value);
    if (this.serializer === IGBINARY) return fromBytes(toIgbinary(value));
    if (this.serializer === JSON_TEXT) return str(json_encode(value));
    return isArray(value) ? 'Array' : isObject(value) ? 'Object' : str(value);
  }

  /** Text that the serializer did not write is given as it is. */
  unpack(text: string): Mixed {
    if (this.serializer === JSON_TEXT) return json_decode(text, true) ?? (text === 'null' ? null : text);
    if (this.serializer === PHP) return /^(?:N;|[abdisOCE]:)/.test(text) ? unserialize(text) : text;
    const value = this.serializer === IGBINARY ? fromIgbinary(toBytes(text)) : undefined;
    return value === undefined ? text : value;
  }

  async open(): Promise<Wire> {
    const { host, port, seconds } = this.address ?? raise(RedisException, 'Redis server went away');
    if (isSealed()) raise(RedisException, 'Connection refused');
    const [, scheme, name] = /^(?:(\w+):\/\/)?\[?(.*?)\]?$/s.exec(host)!;
    const patience = (seconds || float(setting('default_socket_timeout'))) * 1000;
    const opening = /^(?:tls|ssl)$/.test(scheme)
      ? new Wire(connectTls({ host: name, port })).reach('secureConnect', patience)
      : Wire.open(name[0] === '/' ? { path: name } : { host: name, port }, patience);
    const wire = await opening.catch((error: Error) =>
      raise(RedisException, 'errno' in error ? reasonOf(error) : error.message),
    );
    current().cleanups.push(() => wire.socket.destroy());
    this.#wire = wire;
    await this.#exchange(wire, [...this.greetings.values()]);
    return wire;
  }

  /** The next command connects again. */
  close(): void {
    this.#wire?.socket.destroy();
    this.#wire = this.batch = undefined;
  }

  async #read(wire: Wire, errors: string[]): Promise<Reply> {
    const line = await wire.line();
    const [kind, rest] = [line[0], line.slice(1)];
    if (kind === ':') return wholeNumber(rest)!;
    if (kind === '+') this.lastStatus = rest;
    if (kind === '-') errors.push(rest);
    if (kind !== '$' && kind !== '*') return kind === '+';
    if (rest === '-1') return null;
    if (kind === '$') return fromBytes((await wire.exactly(Number(rest) + 2)).subarray(0, -2));
    const items: Reply[] = [];
    while (items.length < Number(rest)) items.push(await this.#read(wire, errors));
    return items;
  }

  async #exchange(wire: Wire, commands: readonly string[][]): Promise<Reply[]> {
    const [replies, errors]: [Reply[], string[]] = [[], []];
    const seconds = this.readSeconds || float(setting('default_socket_timeout'));
    wire.patience = seconds > 0 ? seconds * 1000 : Infinity;
    wire.socket.write(Buffer.concat(commands.map(spelled)));
    try {
      while (replies.length < commands.length) replies.push(await this.#read(wire, errors));
    } catch (error) {
      reasonOf(error);
      this.close();
      raise(RedisException, `read error on connection to ${this.address!.host}:${this.address!.port}`);
    }
    this.lastError = errors.at(-1) ?? this.lastError;
    const loud = errors.find((message) => !QUIET_ERROR.test(message));
    return loud === undefined ? replies : raise(RedisException, loud);
  }

  async #ask(commands: readonly string[][]): Promise<Reply[]> {
    if (this.#wire?.isReady) this.close();
    return this.#exchange(this.#wire ?? (await this.open()), commands);
  }

  #shaped(reply: Reply, shape: Shape): Mixed {
    return reply !== false && shape(reply, this);
  }

  /** Gives `client` while commands are being collected. */
  run(client: object, words: string[], shape: Shape): MaybePromise<Mixed> {
    if (!this.batch) return this.#ask([words]).then(([reply]) => this.#shaped(reply, shape));
    this.batch.commands.push([words, shape]);
    return client;
  }

  async runBatch(): Promise<PhpArray | false> {
    if (!this.batch) return false;
    const { isAtomic, commands } = this.batch;
    const all = commands.map(([words]) => words);
    this.batch = undefined;
    const replies = isAtomic ? (await this.#ask([['MULTI'], ...all, ['EXEC']])).at(-1) : await this.#ask(all);
    return Array.isArray(replies) && PhpArray.list(replies.map((reply, at) => this.#shaped(reply, commands[at][1])));
  }
}
