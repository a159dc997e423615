import { mkdirSync, readFileSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { absolutePath, declareClass, fromBytes, str, toBytes, type Mixed } from '../../../php/core.js';
import { md5 } from '../../../php/library/data/hash/digests.js';
import { serialize } from '../../../php/library/data/serialize/serialize.js';
import { unserialize } from '../../../php/library/data/serialize/unserialize.js';
import { log_message } from '../core/log.js';
import { get_instance } from '../core/registry.js';
import { GUARD_FILES } from '../helpers/folders.js';
import type { DriverSettings } from './driver/settings.js';
import { CI_DB_result } from './result.js';

/** Results kept on disk, in a folder for each controller and method, in the format that PHP wrote. */
export class QueryCache {
  private constructor(private readonly root: string) {}

  /** Turns the connection's cache off if its folder is missing. */
  static of(db: DriverSettings): QueryCache | undefined {
    const root = str(db.cachedir) && absolutePath(str(db.cachedir));
    if (root && statSync(root, { throwIfNoEntry: false })?.isDirectory()) return new QueryCache(root);
    if (root) log_message('debug', `DB cache path error: ${root}`);
    db.$cache_on = false;
    return undefined;
  }

  read(sql: string): CI_DB_result | undefined {
    declareClass(CI_DB_result);
    const path = `${this.#folder()}/${md5(sql)}`;
    const kept = statSync(path, { throwIfNoEntry: false })?.isFile()
      ? unserialize(fromBytes(readFileSync(path)))
      : undefined;
    return kept instanceof CI_DB_result ? kept : undefined;
  }

  write(sql: string, result: CI_DB_result): void {
    const kept = Object.assign(new CI_DB_result(), {
      $result_object: result.result_object(),
      $result_array: result.result_array(),
      $num_rows: result.num_rows(),
    });
    const path = `${this.#folder()}/${md5(sql)}`;
    try {
      mkdirSync(this.#folder(), { recursive: true, mode: 0o750 });
      // No reader ever sees half a file.
      writeFileSync(`${path}.${process.pid}`, toBytes(serialize(kept)), { mode: 0o640 });
      renameSync(`${path}.${process.pid}`, path);
    } catch {
      log_message('debug', `DB cache dir not writable: ${this.root}`);
    }
  }

  delete(controller?: string, method?: string): void {
    const folder = this.#folder(controller, method);
    // CodeIgniter empties the folder and leaves it.
    if (statSync(folder, { throwIfNoEntry: false })) QueryCache.#empty(folder, /^\./);
  }

  deleteAll(): void {
    QueryCache.#empty(this.root, GUARD_FILES);
  }

  static #empty(folder: string, spared: RegExp): void {
    for (const name of readdirSync(folder))
      if (!spared.test(name)) rmSync(`${folder}/${name}`, { recursive: true, force: true });
  }

  #folder(controller?: string, method?: string): string {
    const { uri } = get_instance() as Mixed;
    const name = `${controller || uri.segment(1) || 'default'}+${method || uri.segment(2) || 'index'}`;
    return `${this.root}/${name.replaceAll('/', '_')}`;
  }
}
