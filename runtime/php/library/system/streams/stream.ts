import {
  PhpTypeError,
  Resource,
  current,
  notice,
  perRequest,
  phpAtLeast,
  raise,
  warning,
  wrongType,
} from '../../../core.js';
import type { Mixed, PhpArray, Value } from '../../../core.js';

/** What a stream reads from and writes to. */
export interface Device {
  /** `stream_get_meta_data`'s `stream_type` and `wrapper_type`. */
  readonly type: string;
  readonly wrapper?: string;
  readonly descriptor?: number;
  /** A read gives what has arrived, and does not wait for the rest. */
  readonly inPackets?: boolean;
  /** Empty at the end; `undefined` if nothing came in time. */
  read(size: number): Buffer | undefined;
  write(bytes: Buffer): number | false;
  /** Gives the new position. `whence` is `SEEK_SET` or `SEEK_END`. */
  seek?(offset: number, whence: number): number | false;
  /** For a device that knows of its end before a read fails. */
  atEnd?(): boolean;
  truncate?(size: number): boolean;
  stat?(): PhpArray | false;
  flush?(): boolean;
  metadata?(): Record<string, Mixed>;
  close?(): void;
}

/** Changes bytes on their way. It is called a last time with `closing`, for what it has held back. */
export type Filter = (bytes: Buffer, closing: boolean) => Buffer;

export const NOTHING: Buffer = Buffer.alloc(0);
const CHUNK = 8192;
const LARGEST_READ = 1 << 20;

const openStreams = perRequest(() => {
  const streams = new Set<Stream>();
  current().cleanups.push(() => {
    for (const stream of streams) stream.close();
  });
  return streams;
});

function through(filters: readonly Filter[], bytes: Buffer, closing: boolean = false): Buffer {
  return filters.reduce((passed, filter) => (passed.length || closing ? filter(passed, closing) : passed), bytes);
}

/** PHP's buffered stream. It is closed when the request ends, at the latest. */
export class Stream extends Resource {
  position: number = 0;
  /** Run once, before the device is closed. */
  readonly beforeClose: (() => void)[] = [];
  context?: Resource;
  #unread: Buffer = NOTHING;
  #ended: boolean = false;
  #filters: { read: Filter[]; write: Filter[] } | undefined;

  constructor(
    readonly device: Device,
    readonly mode: string,
    readonly uri?: string,
  ) {
    super('stream');
    openStreams().add(this);
  }

  get unreadBytes(): number {
    return this.#unread.length;
  }

  get eof(): boolean {
    return !this.#unread.length && (this.#ended || (this.device.atEnd?.() ?? false));
  }

  /** Gives a function that takes the filter off again. */
  addFilter(filter: Filter, direction: 'read' | 'write', first: boolean): () => void {
    const filters = (this.#filters ??= { read: [], write: [] })[direction];
    filters.splice(first ? 0 : filters.length, 0, filter);
    if (direction === 'read' && !first && this.#unread.length) this.#unread = filter(this.#unread, false);
    return (): void => {
      const at = filters.indexOf(filter);
      if (at < 0) return;
      filters.splice(at, 1);
      const rest = through(filters.slice(at), filter(NOTHING, true));
      if (direction === 'write') this.#send(rest);
      else this.#unread = Buffer.concat([this.#unread, rest]);
    };
  }

  #fill(size: number): boolean {
    for (;;) {
      const wasEnded = this.#ended;
      const chunk = this.device.read(Math.min(Math.max(size, CHUNK), LARGEST_READ));
      this.#ended = chunk?.length === 0;
      this.#unread = chunk ?? NOTHING;
      if (chunk && this.#filters) this.#unread = through(this.#filters.read, chunk, this.#ended && !wasEnded);
      if (this.#unread.length || !chunk?.length) return this.#unread.length > 0;
    }
  }

  #take(size: number): Buffer {
    const taken = this.#unread.subarray(0, size);
    this.#unread = this.#unread.subarray(taken.length);
    this.position += taken.length;
    return taken;
  }

  /** Up to `size` bytes. With `whole`, it waits for them even on a device that gives packets. */
  read(size: number, whole: boolean = false): Buffer {
    const parts: Buffer[] = [];
    for (let left = size; left > 0 && (this.#unread.length || this.#fill(left));) {
      parts.push(this.#take(left));
      left -= parts.at(-1)!.length;
      if (this.device.inPackets && !whole) break;
    }
    return parts.length === 1 ? parts[0] : Buffer.concat(parts);
  }

  /** Up to and including the byte `last`, or `limit` bytes. Empty at the end. */
  readLine(limit: number = Infinity, last: number = 10): Buffer {
    const parts: Buffer[] = [];
    for (let left = limit; left > 0 && (this.#unread.length || this.#fill(CHUNK));) {
      const end = this.#unread.indexOf(last);
      parts.push(this.#take(end < 0 ? left : Math.min(left, end + 1)));
      left -= parts.at(-1)!.length;
      if (end >= 0) break;
    }
    return parts.length === 1 ? parts[0] : Buffer.concat(parts);
  }

  write(bytes: Buffer): number | false {
    if (!this.#filters?.write.length) return this.#send(bytes);
    return this.#send(through(this.#filters.write, bytes)) !== false && bytes.length;
  }

  #send(bytes: Buffer): number | false {
    if (this.device.seek && this.#unread.length) {
      this.#unread = NOTHING;
      this.device.seek(this.position, 0);
    }
    const written = bytes.length && this.device.write(bytes);
    if (written && !this.device.inPackets) this.position += written;
    return written;
  }

  seek(offset: number, whence: number = 0): boolean {
    const ahead = whence === 1 ? offset : whence === 0 ? offset - this.position : -1;
    if (ahead > 0 && (ahead <= this.#unread.length || !this.device.seek)) {
      const reached = this.read(ahead, true).length === ahead;
      this.#ended = false;
      return reached;
    }
    const position = this.device.seek?.(whence === 1 ? this.position + offset : offset, whence === 2 ? 2 : 0) ?? false;
    if (position === false) return false;
    [this.position, this.#unread, this.#ended] = [position, NOTHING, false];
    return true;
  }

  close(): void {
    if (this.closed) return;
    if (this.#filters) this.#send(through(this.#filters.write.splice(0), NOTHING, true));
    this.closed = true;
    openStreams().delete(this);
    for (const release of this.beforeClose.splice(0)) release();
    this.device.close?.();
  }
}

/** Runs `work` on the first argument of the built-in `caller` if that is an open stream, and otherwise complains. */
export function withStream<T>(caller: string, stream: Value, work: (stream: Stream) => T): T {
  if (stream instanceof Stream && !stream.closed) return work(stream);
  if (!(stream instanceof Resource)) return wrongType(caller, 1, 'stream', 'resource', stream) ?? false;
  const message = `${caller}(): supplied resource is not a valid stream resource`;
  if (phpAtLeast(8)) raise(PhpTypeError, message);
  warning(message);
  return false as T;
}

/** PHP's answer to a read or write that the stream's mode does not allow. */
export function wrongDirection(caller: string, verb: 'Read' | 'Write', size: number): boolean {
  if (!phpAtLeast(7, 4)) return false;
  notice(
    `${caller}(): ${phpAtLeast(8) ? verb : verb.toLowerCase()} of ${size} bytes failed with errno=9 Bad file descriptor`,
  );
  return true;
}
