import { createRequire } from 'node:module';
import { basename, dirname, posix } from 'node:path';
import { crc32 } from 'node:zlib';
import type * as Fflate from 'fflate';
import {
  Countable,
  PhpArray,
  arr,
  asArray,
  current,
  describe,
  fromBytes,
  isArray,
  quietly,
  str,
  toBytes,
  toInt,
} from '../../../core.js';
import type { Mixed, Value } from '../../../core.js';
import { mkdir, unlink } from '../filesystem/changes.js';
import { file_exists, filemtime, is_dir, is_file } from '../filesystem/status.js';
import { findPath } from '../filesystem/tree.js';
import { MemoryDevice } from '../streams/memory.js';
import { readAll, writeAll } from '../streams/open.js';
import { Stream } from '../streams/stream.js';

interface Entry {
  name: string;
  size: number;
  compressedSize: number;
  method: number;
  modified: number;
  /** Unpacked when it is first wanted. */
  bytes: () => Buffer;
}

const fflate = (): typeof Fflate => createRequire(import.meta.url)('fflate');
const EARLIEST = Date.UTC(1980, 0, 2) / 1000;

function entriesIn(archive: Buffer, modified: number): Entry[] {
  const entries: Entry[] = [];
  const note = ({ name, size, originalSize, compression }: Fflate.UnzipFileInfo): boolean => {
    const bytes = (): Buffer =>
      Buffer.from(fflate().unzipSync(archive, { filter: (file) => file.name === name })[name]);
    entries.push({ name, size: originalSize, compressedSize: size, method: compression, modified, bytes });
    return false;
  };
  fflate().unzipSync(archive, { filter: note });
  return entries;
}

function pack(entries: Entry[]): Buffer {
  const { Zip, ZipDeflate, ZipPassThrough } = fflate();
  const chunks: Uint8Array[] = [];
  const zip = new Zip((_error, chunk) => chunks.push(chunk));
  for (const { name, method, modified, bytes } of entries) {
    const file = Object.assign(method ? new ZipDeflate(name) : new ZipPassThrough(name), {
      mtime: Math.max(modified, EARLIEST) * 1000,
    });
    zip.add(file);
    file.push(bytes(), true);
  }
  zip.end();
  return Buffer.concat(chunks);
}

export class ZipArchive {
  static readonly CREATE: number = 1;
  static readonly EXCL: number = 2;
  static readonly CHECKCONS: number = 4;
  static readonly OVERWRITE: number = 8;
  static readonly RDONLY: number = 16;
  static readonly FL_NOCASE: number = 1;
  static readonly FL_NODIR: number = 2;
  static readonly CM_DEFAULT: number = -1;
  static readonly CM_STORE: number = 0;
  static readonly CM_DEFLATE: number = 8;
  static readonly ER_OK: number = 0;
  static readonly ER_SEEK: number = 4;
  static readonly ER_READ: number = 5;
  static readonly ER_NOENT: number = 9;
  static readonly ER_EXISTS: number = 10;
  static readonly ER_OPEN: number = 11;
  static readonly ER_MEMORY: number = 14;
  static readonly ER_INVAL: number = 18;
  static readonly ER_NOZIP: number = 19;
  static readonly ER_INCONS: number = 21;

  /** A deleted entry keeps its index until the archive is closed. */
  #entries: (Entry | undefined)[] = [];
  #indexes: Map<string, number> = new Map();
  #path: string = '';
  #changed: boolean = false;

  get numFiles(): number {
    return this.#entries.length;
  }

  get filename(): string {
    return this.#path;
  }

  count(): number {
    return this.numFiles;
  }

  open(filename: Value, flags: Value = 0): Mixed {
    const [bits, exists] = [toInt(flags), file_exists(filename)];
    this.close();
    if (exists && bits & ZipArchive.EXCL) return ZipArchive.ER_EXISTS;
    if (!exists && !(bits & ZipArchive.CREATE)) return ZipArchive.ER_NOENT;
    const bytes =
      exists && !(bits & ZipArchive.OVERWRITE) ? quietly(() => readAll('ZipArchive::open', filename)) : undefined;
    if (bytes === false) return ZipArchive.ER_OPEN;
    try {
      for (const entry of bytes?.length ? entriesIn(bytes, toInt(filemtime(filename))) : []) this.#put(entry);
    } catch {
      return ZipArchive.ER_NOZIP;
    }
    [this.#path, this.#changed] = [findPath(str(filename)) ?? '', Boolean(bits & ZipArchive.OVERWRITE)];
    current().cleanups.push(() => this.close());
    return true;
  }

  /** An archive with no entries leaves no file. */
  close(): boolean {
    const [path, changed, entries] = [this.#path, this.#changed, this.#entries.filter((entry) => entry !== undefined)];
    [this.#path, this.#changed, this.#entries, this.#indexes] = ['', false, [], new Map()];
    if (!path || !changed) return path !== '';
    return entries.length ? writeAll('ZipArchive::close', path, pack(entries)) : !file_exists(path) || unlink(path);
  }

  #put(entry: Entry): boolean {
    const index = this.#indexes.get(entry.name) ?? this.#entries.length;
    this.#indexes.set(entry.name, index);
    this.#entries[index] = entry;
    return (this.#changed = true);
  }

  #add(name: string, bytes: Buffer, modified: number = Math.floor(Date.now() / 1000)): boolean {
    const { length: size } = bytes;
    return (
      this.#path !== '' &&
      this.#put({ name, size, compressedSize: size, method: size && 8, modified, bytes: () => bytes })
    );
  }

  addFromString(name: Value, content: Value): boolean {
    return this.#add(str(name), toBytes(str(content)));
  }

  addFile(filepath: Value, entryname: Value = ''): boolean {
    const bytes = is_file(filepath) && readAll('ZipArchive::addFile', filepath);
    return bytes && this.#add(str(entryname) || str(filepath), bytes, toInt(filemtime(filepath)));
  }

  addEmptyDir(dirname: Value): boolean {
    const name = str(dirname).replace(/\/?$/, '/');
    return !this.#indexes.has(name) && this.#add(name, Buffer.alloc(0));
  }

  locateName(name: Value, flags: Value = 0): number | false {
    if (!(toInt(flags) & 3)) return this.#indexes.get(str(name)) ?? false;
    const fold = (text: string): string => (toInt(flags) & ZipArchive.FL_NOCASE ? text.toLowerCase() : text);
    const shown = (text: string): string => (toInt(flags) & ZipArchive.FL_NODIR ? basename(text) : text);
    return [...this.#indexes].find(([other]) => fold(shown(other)) === fold(str(name)))?.[1] ?? false;
  }

  #at(index: Value): Entry | undefined {
    return index === false ? undefined : this.#entries[toInt(index)];
  }

  getNameIndex(index: Value): string | false {
    return this.#at(index)?.name ?? false;
  }

  getFromIndex(index: Value, len: Value = 0): string | false {
    const entry = this.#at(index);
    return entry ? fromBytes(entry.bytes().subarray(0, toInt(len) || undefined)) : false;
  }

  getFromName(name: Value, len: Value = 0, flags: Value = 0): string | false {
    return this.getFromIndex(this.locateName(name, flags), len);
  }

  getStream(name: Value): Mixed {
    const entry = this.#at(this.locateName(name));
    return entry ? new Stream(new MemoryDevice('zip', 'zip wrapper', 'read', entry.bytes()), 'rb', entry.name) : false;
  }

  statIndex(index: Value): PhpArray | false {
    const entry = this.#at(index);
    if (!entry) return false;
    const { name, size, modified, compressedSize, method } = entry;
    return arr({
      name,
      index: toInt(index),
      crc: crc32(entry.bytes()),
      size,
      mtime: modified,
      comp_size: compressedSize,
      comp_method: method,
      encryption_method: 0,
    });
  }

  statName(name: Value, flags: Value = 0): PhpArray | false {
    return this.statIndex(this.locateName(name, flags));
  }

  deleteIndex(index: Value): boolean {
    const entry = this.#at(index);
    if (!entry) return false;
    this.#entries[toInt(index)] = undefined;
    this.#indexes.delete(entry.name);
    return (this.#changed = true);
  }

  deleteName(name: Value): boolean {
    return this.deleteIndex(this.locateName(name));
  }

  renameName(name: Value, new_name: Value): boolean {
    const index = this.locateName(name);
    if (index === false || this.#indexes.has(str(new_name))) return false;
    this.#indexes.set(str(new_name), index).delete(str(name));
    return this.#put({ ...this.#at(index)!, name: str(new_name) });
  }

  setCompressionName(name: Value, method: Value): boolean {
    const entry = this.#at(this.locateName(name));
    return entry !== undefined && this.#put({ ...entry, method: toInt(method) && 8 });
  }

  /** No entry can land outside the folder, whatever its name says. */
  extractTo(pathto: Value, files: Value = null): boolean {
    const names = files == null ? [...this.#indexes.keys()] : isArray(files) ? asArray(files).values() : [files];
    return names.every((name) => {
      const entry = this.#at(this.locateName(name));
      if (!entry) return false;
      const path = str(pathto) + posix.resolve('/', entry.name);
      const folder = entry.name.endsWith('/') ? path : dirname(path);
      if (!is_dir(folder) && !mkdir(folder, 0o777, true)) return false;
      return folder === path || writeAll('ZipArchive::extractTo', path, entry.bytes());
    });
  }

  static {
    describe(this, { implements: [Countable] });
  }
}
