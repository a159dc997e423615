import { createSocket, type RemoteInfo, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { systemError } from '../filesystem/failures.js';
import { Watched, firstChange } from '../network/wire.js';

/** More are dropped, as they are when the system's buffer is full. */
const MOST_WAITING = 1024;

/** A UDP socket, whose packets wait to be read. */
export class Datagrams extends Watched {
  readonly waiting: [bytes: Buffer, from: RemoteInfo][] = [];
  #failure: Error | undefined;

  constructor(readonly socket: Socket) {
    super();
    socket.on('message', (bytes: Buffer, from: RemoteInfo) => {
      if (this.waiting.length < MOST_WAITING) this.waiting.push([bytes, from]);
      this.changed();
    });
    socket.on('error', (error: Error) => {
      this.#failure = error;
      this.changed();
    });
  }

  static async open(type: 'udp4' | 'udp6', reuseAddr: boolean, address?: string, port: number = 0): Promise<Datagrams> {
    const made = new Datagrams(createSocket({ type, reuseAddr }));
    await once(made.socket.bind({ address, port, exclusive: true }), 'listening').catch((error: unknown) => {
      made.close();
      throw error;
    });
    return made;
  }

  get isReady(): boolean {
    return this.waiting.length > 0 || this.#failure !== undefined;
  }

  async receive(patience: number): Promise<[bytes: Buffer, from: RemoteInfo]> {
    if (!this.isReady) await firstChange([this], patience);
    if (this.waiting.length) return this.waiting.shift()!;
    const failure = this.#failure ?? systemError('ETIMEDOUT');
    this.#failure = undefined;
    throw failure;
  }

  /** To `to`, or to the peer that it is connected to. */
  send(bytes: Buffer, to?: { host: string; port: number }): Promise<void> {
    return new Promise((resolve, reject) => {
      const done = (error: Error | null): void => (error ? reject(error) : resolve());
      if (to) this.socket.send(bytes, to.port, to.host, done);
      else this.socket.send(bytes, done);
    });
  }

  close(): void {
    this.socket.close();
  }
}
