import type { Mixed } from '../../../core.js';
import type { Device } from '../streams/stream.js';
import { callBridge } from './bridge.js';

/** A socket or a pipe that the bridge holds. */
export class Channel implements Device {
  readonly inPackets: boolean = true;
  blocking: boolean = true;
  #timedOut: boolean = false;

  constructor(
    readonly id: number,
    readonly type: string,
    /** Milliseconds that a read waits. */
    public timeout: number,
    readonly host: string = '',
  ) {}

  read(): Buffer | undefined {
    const bytes = callBridge('read', this.id, this.blocking ? this.timeout : 0);
    this.#timedOut = this.blocking && !bytes;
    return bytes && Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  write(bytes: Buffer): number | false {
    return callBridge('write', this.id, bytes) && bytes.length;
  }

  atEnd(): boolean {
    return callBridge('ended', this.id);
  }

  metadata(): Record<string, Mixed> {
    return { timed_out: this.#timedOut, blocked: this.blocking };
  }

  close(): void {
    callBridge('close', this.id);
  }
}
