import { readFileSync, statSync, unlinkSync } from 'node:fs';
import {
  absolutePath,
  float,
  fromBytes,
  isArray,
  peek,
  quietly,
  toBytes,
  type Mixed,
  type Value,
} from '../../php/core.js';
import { serialize, time, unserialize } from '../../php/library/index.js';
import { replaceFile } from './atomic-file.js';

export interface CacheEntry {
  data: Mixed;
  /** When it was saved. */
  time: number;
  /** In seconds. */
  ttl: number;
  /** The file's own time. */
  modified: number;
}

/** Cached values, one to a file, in the format that CodeIgniter 2 to 4 share. */
export class FileCache {
  /** Each id is appended to `prefix`, which is a folder with its slash. */
  constructor(
    readonly prefix: string,
    readonly mode: number = 0o640,
  ) {}

  #path(id: string): string {
    return absolutePath(this.prefix + id);
  }

  /** The entry, whether or not it has expired. */
  entry(id: string): CacheEntry | undefined {
    let [text, modified] = ['', 0];
    try {
      text = fromBytes(readFileSync(this.#path(id)));
      modified = Math.floor(statSync(this.#path(id)).mtimeMs / 1000);
    } catch {
      return undefined;
    }
    const stored = quietly(() => unserialize(text));
    if (!isArray(stored) || peek(stored, 'ttl') === null) return undefined;
    return { data: peek(stored, 'data'), time: float(peek(stored, 'time')), ttl: float(peek(stored, 'ttl')), modified };
  }

  /** The entry if it is still good. One that has expired is removed. */
  fresh(id: string, zeroIsForever: boolean = true): CacheEntry | undefined {
    const entry = this.entry(id);
    if (!entry || (zeroIsForever && entry.ttl <= 0) || time() <= entry.time + entry.ttl) return entry;
    this.delete(id);
    return undefined;
  }

  save(id: string, data: Value, ttl: Value): boolean {
    return replaceFile(this.#path(id), toBytes(serialize({ time: time(), ttl, data })), this.mode);
  }

  delete(id: string): boolean {
    try {
      unlinkSync(this.#path(id));
      return true;
    } catch {
      return false;
    }
  }
}
