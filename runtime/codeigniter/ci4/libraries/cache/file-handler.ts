import {
  add,
  arr,
  describe,
  isInteger,
  neg,
  peek,
  peekProp,
  quietly,
  str,
  toInt,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { glob, is_file, is_writable, mkdir, unlink } from '../../../../php/library/index.js';
import { FileCache } from '../../../cache/file-cache.js';
import { flags } from '../../../versions.js';
import { appConstant } from '../../wiring/files.js';
import { listOf, stripEnd } from '../../wiring/reading.js';
import { delete_files, get_dir_file_info } from '../helpers/filesystem.js';
import { BaseCacheHandler, CacheException } from './handler.js';

/** Keeps each value in a file. */
export class FileCacheHandler extends BaseCacheHandler {
  static override readonly MAX_KEY_LENGTH: number = 255;

  protected path: Mixed = null;
  protected mode: Mixed = null;
  #files!: FileCache;

  __construct(config: Mixed): void {
    const [options, stock] = [peekProp(config, 'file'), `${appConstant('WRITEPATH')}cache`];
    const folder = stripEnd(str(peek(options, 'storePath') ?? peekProp(config, 'storePath')) || stock, '\\/');
    [this.path, this.mode, this.prefix] = [`${folder}/`, peek(options, 'mode') ?? 0o640, str(config.prefix)];
    // Version control drops the empty folder that the framework ships.
    if (!is_writable(folder) && !(folder === stock && quietly(() => mkdir(folder, 0o777, true))))
      throw CacheException.forUnableToWrite(this.path);
    this.#files = new FileCache(this.path, toInt(this.mode));
  }

  #id(key: Value): string {
    return FileCacheHandler.validateKey(key, this.prefix);
  }

  get(key: Value): MaybePromise<Mixed> {
    return this.#files.fresh(this.#id(key))?.data ?? null;
  }

  save(key: Value, value: Value, ttl: Value = 60): MaybePromise<boolean> {
    return this.#files.save(this.#id(key), value, toInt(ttl));
  }

  delete(key: Value): MaybePromise<boolean> {
    return this.#files.delete(this.#id(key));
  }

  deleteMatching(pattern: Value): MaybePromise<number> {
    return listOf(glob(this.path + str(pattern)) || null).filter((file) => is_file(file) && quietly(() => unlink(file)))
      .length;
  }

  increment(key: Value, offset: Value = 1): MaybePromise<Mixed> {
    const { data, ttl } = this.#files.fresh(this.#id(key)) ?? { data: 0, ttl: 60 };
    return isInteger(data) && this.#files.save(this.#id(key), add(data, offset), ttl) && add(data, offset);
  }

  decrement(key: Value, offset: Value = 1): MaybePromise<Mixed> {
    return this.increment(key, neg(offset));
  }

  clean(): MaybePromise<boolean> {
    return delete_files(this.path, false, true);
  }

  getCacheInfo(): MaybePromise<Mixed> {
    return get_dir_file_info(this.path);
  }

  getMetaData(key: Value): MaybePromise<Mixed> {
    const entry = this.#files.fresh(this.#id(key));
    if (!entry) return flags().cacheMissingMeta;
    return arr({ expire: entry.ttl > 0 ? entry.time + entry.ttl : null, mtime: entry.modified, data: entry.data });
  }

  static {
    describe(this, { name: 'CodeIgniter\\Cache\\Handlers\\FileHandler' });
  }
}
