import * as fs from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { after, current, fromBytes, toBytes, iniEnabled, type MaybePromise } from '../../../core.js';
import { lockFile, tryLock, unlockFile } from '../filesystem/locks.js';

/** A kill cannot split a write that stays within one page of the kernel's cache. */
const PAGE = 4096;

/** The same session with a spare item that makes it at least `extra` bytes longer, if it is in PHP's usual format. */
function padded(data: string, extra: number): Buffer | undefined {
  const isUsual = data === '' || (/^[\w.-]+\|/.test(data) && /[;}]$/.test(data));
  return isUsual ? toBytes(`${data}__padding|s:${extra}:"${' '.repeat(extra)}";`) : undefined;
}

/** False on a disk that has no hard links. */
function secondName(path: string, name: string): boolean {
  try {
    fs.rmSync(name, { force: true });
    fs.linkSync(path, name);
    return true;
  } catch {
    return false;
  }
}

/** Fills the file that is set aside, and moves it to `path`. False if it could not, as on a full disk. */
function rewritten(descriptor: number, bytes: Buffer, aside: string, path: string): boolean {
  try {
    for (let at = 0; at < bytes.length;) at += fs.writeSync(descriptor, bytes, at, bytes.length - at, at);
    fs.ftruncateSync(descriptor, bytes.length);
    fs.renameSync(aside, path);
    return true;
  } catch {
    fs.rmSync(aside, { force: true });
    return false;
  }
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
    const waiting = lockFile(descriptor, path);
    return after(waiting, () => {
      const { nlink, size, ino } = fs.fstatSync(descriptor);
      // A holder that was killed may have left this file set aside.
      const doubtful = waiting !== undefined || size > PAGE;
      if (nlink && (!doubtful || fs.statSync(path, { throwIfNoEntry: false })?.ino === ino))
        return new SessionFile(path, descriptor, mode, size);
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
    if (covering && covering.length <= PAGE) {
      fs.writeSync(this.#descriptor!, covering, 0, covering.length, 0);
      if (covering !== bytes) fs.ftruncateSync(this.#descriptor!, bytes.length);
    } else this.#replace(bytes);
    this.#size = bytes.length;
  }

  /**
   * A whole copy takes the file's name. A PHP process that waits for the lock would not notice, so where there may be
   * one, the file is rewritten and takes its name back. That costs a wait for the disk.
   */
  #replace(bytes: Buffer): void {
    const [draft, aside] = ['draft', 'aside'].map((use) => join(dirname(this.path), `.${basename(this.path)}.${use}`));
    fs.rmSync(draft, { force: true });
    const standIn = fs.openSync(draft, 'wx+', this.mode);
    let spare = standIn;
    try {
      tryLock(standIn);
      fs.writeFileSync(standIn, bytes);
      const linked = iniEnabled('reignite.php_shares_sessions') && secondName(this.path, aside);
      fs.renameSync(draft, this.path);
      if (!linked || !rewritten(this.#descriptor!, bytes, aside, this.path))
        [spare, this.#descriptor] = [this.#descriptor!, standIn];
    } finally {
      unlockFile(spare, this.path);
      fs.closeSync(spare);
    }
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
    if (!names.test(name.replace(/^\.(.*)\.(?:draft|aside)$/, '$1'))) continue;
    const stats = await fs.promises.stat(join(folder, name)).catch(() => undefined);
    if (!stats?.isFile() || stats.mtimeMs >= oldest) continue;
    await fs.promises.rm(join(folder, name), { force: true });
    removed++;
  }
  return removed;
}
