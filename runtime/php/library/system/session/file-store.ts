import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { after, current, fromBytes, toBytes, type MaybePromise } from '../../../core.js';
import { lockFile, tryLock, unlockFile } from '../filesystem/locks.js';

/** A kill cannot split a write that stays within one page of the kernel's cache. */
const PAGE = 4096;

/** The same session with a spare item that makes it at least `extra` bytes longer, if it is in PHP's usual format. */
function padded(data: string, extra: number): Buffer | undefined {
  const isUsual = data === '' || (/^[\w.-]+\|/.test(data) && /[;}]$/.test(data));
  return isUsual ? toBytes(`${data}__padding|s:${extra}:"${' '.repeat(extra)}";`) : undefined;
}

/**
 * A session's file, locked as PHP locks it. It is released when the request ends, at the latest.
 * Its methods throw Node's errors.
 */
export class SessionFile {
  #descriptor: number | undefined;
  #size: number;

  private constructor(
    readonly path: string,
    descriptor: number,
    readonly mode: number,
    size: number,
  ) {
    this.#descriptor = descriptor;
    this.#size = size;
    // First in the list is last to run, so what else ends with the request can still write.
    current().cleanups.unshift(() => this.close());
  }

  /** Opens or creates the file at an absolute path, and waits for its lock. */
  static open(path: string, mode: number = 0o600): MaybePromise<SessionFile> {
    const descriptor = fs.openSync(path, fs.constants.O_CREAT | fs.constants.O_RDWR | fs.constants.O_NOFOLLOW, mode);
    return after(lockFile(descriptor, path), () => {
      const { nlink, size } = fs.fstatSync(descriptor);
      if (nlink) return new SessionFile(path, descriptor, mode, size);
      // Whoever held the lock replaced or removed the file.
      unlockFile(descriptor, path);
      fs.closeSync(descriptor);
      return SessionFile.open(path, mode);
    });
  }

  read(): string {
    const bytes = Buffer.allocUnsafe(this.#size);
    return fromBytes(bytes.subarray(0, fs.readSync(this.#descriptor!, bytes, 0, bytes.length, 0)));
  }

  /** Whenever the process dies, the file holds either the old data or the new. */
  write(data: string): void {
    const bytes = toBytes(data);
    const covering = bytes.length >= this.#size ? bytes : padded(data, this.#size - bytes.length);
    // In place where that is safe, since a PHP process that waits for the lock would not notice a new file.
    if (covering && covering.length <= PAGE) {
      fs.writeSync(this.#descriptor!, covering, 0, covering.length, 0);
      if (covering !== bytes) fs.ftruncateSync(this.#descriptor!, bytes.length);
    } else this.#replace(bytes);
    this.#size = bytes.length;
  }

  #replace(bytes: Buffer): void {
    const draft = join(dirname(this.path), `.${basename(this.path)}.draft`);
    fs.rmSync(draft, { force: true });
    const descriptor = fs.openSync(draft, 'wx+', this.mode);
    try {
      tryLock(descriptor);
      fs.writeFileSync(descriptor, bytes);
      fs.renameSync(draft, this.path);
    } catch (error) {
      fs.closeSync(descriptor);
      throw error;
    }
    this.close();
    this.#descriptor = descriptor;
  }

  touch(): void {
    fs.futimesSync(this.#descriptor!, new Date(), new Date());
  }

  remove(): void {
    fs.rmSync(this.path, { force: true });
    this.close();
  }

  close(): void {
    if (this.#descriptor === undefined) return;
    unlockFile(this.#descriptor, this.path);
    fs.closeSync(this.#descriptor);
    this.#descriptor = undefined;
  }
}

/** Removes the files in `folder` whose names match and that are older than `lifetime` seconds. Gives their number. */
export async function removeExpired(folder: string, names: RegExp, lifetime: number): Promise<number> {
  const oldest = Date.now() - lifetime * 1000;
  let removed = 0;
  for (const name of await fs.promises.readdir(folder)) {
    if (!names.test(name.replace(/^\.(.*)\.draft$/, '$1'))) continue;
    const stats = await fs.promises.stat(join(folder, name)).catch(() => undefined);
    if (!stats?.isFile() || stats.mtimeMs >= oldest) continue;
    await fs.promises.rm(join(folder, name), { force: true });
    removed++;
  }
  return removed;
}
