// A connection that is read by lines and by counts, for protocols that take turns. Waiting holds up no other request.
import { connect, type NetConnectOpts, type Socket } from 'node:net';
import { systemError } from '../filesystem/failures.js';

const LONGEST_LINE = 1 << 20;
/** Reading stops while this much is waiting to be taken. */
const BACKLOG = 1 << 20;

/** Something that can be waited on. */
export class Watched {
  readonly #listeners: Set<() => void> = new Set();

  /** Calls back at each piece of news, until the function that it gives is called. */
  watch(listener: () => void): () => void {
    this.#listeners.add(listener);
    return (): void => void this.#listeners.delete(listener);
  }

  protected changed(): void {
    for (const listener of this.#listeners) listener();
  }
}

export class Wire extends Watched {
  /** Milliseconds that one read waits. */
  patience: number = Infinity;
  /** Why nothing more will come: `true` if the other side has finished. */
  ending: Error | true | undefined;
  readonly #chunks: Buffer[] = [];
  #size: number = 0;

  constructor(readonly socket: Socket) {
    super();
    socket.on('data', (chunk: Buffer) => {
      this.#chunks.push(chunk);
      if ((this.#size += chunk.length) > BACKLOG) socket.pause();
      this.#changed();
    });
    // A name with several addresses fails once for each.
    socket.on('error', (error: Error) => this.#changed(error instanceof AggregateError ? error.errors[0] : error));
    for (const event of ['end', 'close']) socket.on(event, () => this.#changed(true));
  }

  static async open(target: NetConnectOpts, patience: number): Promise<Wire> {
    return new Wire(connect({ ...target, noDelay: true })).reach('connect', patience);
  }

  /** Waits for the socket's event, and closes it if that does not come. */
  async reach(event: string, patience: number): Promise<this> {
    let reached = false;
    this.socket.once(event, () => {
      reached = true;
      this.#changed();
    });
    await this.#change(patience);
    if (reached) return this;
    this.socket.destroy();
    throw this.#failure();
  }

  /** Whether a read would not wait. */
  get isReady(): boolean {
    return this.#size > 0 || this.ending !== undefined;
  }

  #changed(ending?: Error | true): void {
    this.ending ??= ending;
    this.changed();
  }

  #change(patience: number): Promise<void> {
    return firstChange([this], patience);
  }

  #failure(): Error {
    return this.ending instanceof Error ? this.ending : systemError(this.ending ? 'ECONNRESET' : 'ETIMEDOUT');
  }

  /** Up to `limit` of the bytes that have come, waiting for the first. Empty at the end. */
  async some(limit: number = Infinity, patience: number = this.patience): Promise<Buffer> {
    if (!this.isReady) await this.#change(patience);
    if (!this.#size && this.ending !== true) throw this.#failure();
    const parts: Buffer[] = [];
    for (let left = limit; left > 0 && this.#chunks.length; left -= parts.at(-1)!.length) {
      const first = this.#chunks[0];
      parts.push(first.subarray(0, Math.min(left, first.length)));
      if (first.length > left) this.#chunks[0] = first.subarray(left);
      else this.#chunks.shift();
    }
    const taken = parts.length === 1 ? parts[0] : Buffer.concat(parts);
    if ((this.#size -= taken.length) <= BACKLOG) this.socket.resume();
    return taken;
  }

  /** Puts bytes back, to be read first. */
  unread(bytes: Buffer): void {
    if (bytes.length) this.#chunks.unshift(bytes);
    this.#size += bytes.length;
  }

  async #next(limit: number): Promise<Buffer> {
    const bytes = await this.some(Math.min(limit, this.#chunks[0]?.length ?? Infinity));
    if (!bytes.length) throw this.#failure();
    return bytes;
  }

  async exactly(size: number): Promise<Buffer> {
    const parts: Buffer[] = [];
    for (let left = size; left > 0; left -= parts.at(-1)!.length) parts.push(await this.#next(left));
    return Buffer.concat(parts);
  }

  /** A line without its ending, with one character per byte. */
  async line(): Promise<string> {
    for (let text = ''; text.length < LONGEST_LINE;) {
      const bytes = await this.#next(Infinity);
      const end = bytes.indexOf(10);
      text += bytes.toString('latin1', 0, end < 0 ? bytes.length : end);
      if (end < 0) continue;
      this.unread(bytes.subarray(end + 1));
      return text.endsWith('\r') ? text.slice(0, -1) : text;
    }
    throw systemError('EINVAL');
  }

  /** Sends bytes, or text with one character per byte, and waits until the system has taken them. */
  send(data: Buffer | string): Promise<void> {
    return new Promise((resolve, reject) => {
      const timer = timerFor(this.patience, () => this.socket.destroy(systemError('ETIMEDOUT')));
      this.socket.write(data, 'latin1', (error) => {
        clearTimeout(timer);
        if (error) reject('errno' in error ? error : systemError('EPIPE'));
        else resolve();
      });
    });
  }
}

function timerFor(patience: number, done: () => void): NodeJS.Timeout | undefined {
  return patience < 2 ** 31 ? setTimeout(done, patience) : undefined;
}

/** Waits until one of these has news, or the time is up. */
export function firstChange(sources: readonly Watched[], patience: number): Promise<void> {
  return new Promise((resolve) => {
    const done = (): void => {
      clearTimeout(timer);
      for (const stop of stops) stop();
      resolve();
    };
    const timer = timerFor(patience, done);
    const stops = sources.map((source) => source.watch(done));
  });
}
