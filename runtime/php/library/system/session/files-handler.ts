import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { absolutePath, drive, perRequest, warning, type MaybePromise, type Steps } from '../../../core.js';
import { sys_get_temp_dir } from '../filesystem/changes.js';
import { reasonOf, succeeds } from '../filesystem/failures.js';
import { SessionFile, removeExpired } from './file-store.js';
import { isValidId } from './ids.js';
import type { SaveHandler } from './state.js';

/** `session.save_handler = files` */
class FilesHandler implements SaveHandler {
  #folder: string = '';
  #depth: number = 0;
  #mode: number = 0o600;
  #file?: SessionFile;

  /** The path is `folder`, `depth;folder` or `depth;mode;folder`. */
  open(path: string): boolean {
    const parts = path.split(';');
    this.#folder = absolutePath(parts.pop() || sys_get_temp_dir());
    [this.#depth, this.#mode] = [Number(parts[0] ?? 0), parseInt(parts[1] ?? '600', 8)];
    return true;
  }

  #path(id: string): string {
    return join(this.#folder, ...id.slice(0, this.#depth), `sess_${id}`);
  }

  *#using<T>(id: string, work: (file: SessionFile) => T): Steps<T | false> {
    if (!isValidId(id)) {
      warning(
        'Session ID is too long or contains illegal characters. Only the A-Z, a-z, 0-9, "-", and "," characters are allowed',
      );
      return false;
    }
    try {
      if (this.#file?.path !== this.#path(id)) {
        this.close();
        this.#file = yield SessionFile.open(this.#path(id), this.#mode);
      }
      return work(this.#file!);
    } catch (error) {
      warning(`open(${this.#path(id)}, O_RDWR) failed: ${reasonOf(error)}`);
      return false;
    }
  }

  read(id: string): MaybePromise<string | false> {
    return drive(this.#using(id, (file) => file.read()));
  }

  write(id: string, data: string): MaybePromise<boolean> {
    return drive(this.#using(id, (file) => succeeds('Write failed', () => file.write(data))));
  }

  updateTimestamp(id: string): MaybePromise<boolean> {
    return drive(this.#using(id, (file) => succeeds('Write failed', () => file.touch())));
  }

  destroy(id: string): MaybePromise<boolean> {
    return drive(
      this.#using(id, (file) => {
        this.#file = undefined;
        return succeeds('Session object destruction failed', () => file.remove());
      }),
    );
  }

  validateId(id: string): boolean {
    return isValidId(id) && existsSync(this.#path(id));
  }

  gc(lifetime: number): MaybePromise<number | false> {
    return this.#depth ? 0 : removeExpired(this.#folder, /^sess_/, lifetime).catch((): false => false);
  }

  close(): boolean {
    this.#file?.close();
    this.#file = undefined;
    return true;
  }
}

export const filesHandler: () => Required<Omit<SaveHandler, 'createId'>> = perRequest(() => new FilesHandler());
