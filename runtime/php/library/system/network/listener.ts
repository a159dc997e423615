import { once } from 'node:events';
import { createServer, type AddressInfo, type ListenOptions, type Server } from 'node:net';
import { systemError } from '../filesystem/failures.js';
import { Wire, Watched, firstChange } from './wire.js';

/** A listening socket, whose connections wait to be accepted. */
export class Listener extends Watched {
  readonly #waiting: Wire[] = [];
  readonly #server: Server = createServer({ allowHalfOpen: true }, (socket) => {
    this.#waiting.push(new Wire(socket));
    this.changed();
  });

  /** The port is this process's own, even in a worker. */
  static async open(options: ListenOptions): Promise<Listener> {
    const listener = new Listener();
    await once(listener.#server.listen({ ...options, exclusive: true }), 'listening');
    return listener;
  }

  get address(): AddressInfo | string {
    return this.#server.address()!;
  }

  get isReady(): boolean {
    return this.#waiting.length > 0;
  }

  async accept(patience: number): Promise<Wire> {
    if (!this.isReady) await firstChange([this], patience);
    if (!this.isReady) throw systemError('ETIMEDOUT');
    return this.#waiting.shift()!;
  }

  close(): void {
    this.#server.close();
    for (const { socket } of this.#waiting.splice(0)) socket.destroy();
  }
}
