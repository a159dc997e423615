import {
  after,
  arr,
  byteLength,
  float,
  functionNamed,
  isArray,
  now,
  quietly,
  str,
  toArray,
} from '../../../php/core.js';
import {
  fromBytes,
  toBytes,
  toInt,
  type MaybePromise,
  type Mixed,
  type PhpArray,
  type Value,
} from '../../../php/core.js';
import {
  crc32,
  date,
  dirname,
  file_exists,
  file_get_contents,
  file_put_contents,
  filemtime,
} from '../../../php/library/index.js';
import { is_dir, pack, rtrim, scandir, time } from '../../../php/library/index.js';
import { deflateRawSync } from 'node:zlib';
import { get_instance, logLoaded } from './services.js';

const FOLDER = { version: 10, method: 0, attributes: 16 };
const FILE = { version: 20, method: 8, attributes: 32 };

function contentsOf(path: Value): string | false {
  return now(quietly(() => file_get_contents(path)));
}

/** Builds a zip archive in memory. */
export class CI_Zip {
  zipdata: string = '';
  directory: string = '';
  entries: number = 0;
  file_num: number = 0;
  offset: number = 0;
  now: number = time();
  compression_level: Mixed = 2;

  __construct(): void {
    logLoaded('Zip Compression');
  }

  CI_Zip(): void {
    CI_Zip.prototype.__construct.call(this);
  }

  /** Adds an empty folder, or several. */
  add_dir(directory: Value): void {
    for (const name of toArray(directory).values()) {
      const path = str(name).replace(/\/?$/, '/');
      const stamp = this._get_mod_time(path);
      this._add_dir(path, stamp.get('file_mtime'), stamp.get('file_mdate'));
    }
  }

  /** Adds a file with these contents, or an array of path → contents. */
  add_data(filepath: Value, data: Value = null): void {
    for (const [path, contents] of isArray(filepath) ? toArray(filepath) : [[filepath, data]]) {
      const stamp = this._get_mod_time(path);
      this._add_data(path, contents, stamp.get('file_mtime'), stamp.get('file_mdate'));
    }
  }

  /** Adds a file from the disk: under its bare name, with `true` under its path, or under the given name. */
  read_file(path: Value, archive_filepath: Value = false): boolean {
    const contents = file_exists(path) && contentsOf(path);
    if (contents === false) return false;
    const name = str(typeof archive_filepath === 'string' ? archive_filepath : path).replaceAll('\\', '/');
    this.add_data(archive_filepath === false ? name.slice(name.lastIndexOf('/') + 1) : name, contents);
    return true;
  }

  /** Adds a folder's files, but no hidden ones. Unless `preserve_filepath`, their paths start at the folder's own name. */
  read_dir(path: Value, preserve_filepath: Value = true, root_path: Value = null): boolean {
    const folder = `${rtrim(str(path), '/\\')}/`;
    const root = str(root_path ?? `${dirname(folder)}/`);
    if (!is_dir(folder)) return false;
    for (const name of toArray(scandir(folder))
      .values()
      .filter((entry) => entry[0] !== '.')) {
      const contents = !is_dir(folder + name) && contentsOf(folder + name);
      if (contents === false) this.read_dir(folder + name, preserve_filepath, root);
      else this.add_data((preserve_filepath === false ? folder.replaceAll(root, '') : folder) + name, contents);
    }
    return true;
  }

  /** The archive's bytes, or false if it is empty. */
  get_zip(): string | false {
    const { zipdata, directory, entries } = this;
    const end = pack('VVvvVVv', 0x06054b50, 0, entries, entries, byteLength(directory), this.offset, 0);
    return entries > 0 && fromBytes(toBytes(zipdata + directory + end));
  }

  /** Writes the archive to a file. */
  archive(filepath: Value): boolean {
    return now(quietly(() => file_put_contents(filepath, str(this.get_zip())))) !== false;
  }

  /**
   * Sends the archive to the browser.
   * @prints
   */
  download(filename: Value = 'backup.zip'): MaybePromise<void> {
    const name = /.\.zip$/.test(str(filename)) ? filename : `${str(filename)}.zip`;
    return after(get_instance().load.helper('download'), () => functionNamed('force_download')(name, this.get_zip()));
  }

  /** Starts a new archive. */
  clear_data(): this {
    this.zipdata = this.directory = '';
    this.entries = this.file_num = this.offset = 0;
    return this;
  }

  /** The MS-DOS time and date of the file of this name on the disk, or of now. */
  _get_mod_time(path: Value): PhpArray {
    const moment = file_exists(path) ? filemtime(path) : this.now;
    const [year, month, day, hour, minute, second] = str(date('Y n j G i s', moment)).split(' ').map(float);
    return arr({
      file_mtime: (hour << 11) | (minute << 5) | (second >> 1),
      file_mdate: ((year - 1980) << 9) | (month << 5) | day,
    });
  }

  _add_dir(dir: Value, file_mtime: Value, file_mdate: Value): void {
    this.#append(dir, FOLDER, [file_mtime, file_mdate, 0, 0, 0], '\0'.repeat(12));
  }

  _add_data(filepath: Value, data: Value, file_mtime: Value, file_mdate: Value): void {
    const plain = toBytes(str(data));
    const packed = deflateRawSync(plain, { level: toInt(this.compression_level) });
    this.#append(
      filepath,
      FILE,
      [file_mtime, file_mdate, crc32(str(data)), packed.length, plain.length],
      fromBytes(packed),
    );
    this.file_num++;
  }

  /** `facts` are the time, the date, the checksum, and the sizes packed and unpacked. */
  #append(path: Value, { version, method, attributes }: typeof FILE, facts: Value[], body: string): void {
    const name = str(path).replaceAll('\\', '/');
    const header = pack('vvvvvVVVvv', version, 0, method, ...facts, byteLength(name), 0);
    const record = `PK\x03\x04${header}${name}${body}`;
    this.directory += `PK\x01\x02\0\0${header}${pack('vvvVV', 0, 0, 0, attributes, this.offset)}${name}`;
    this.zipdata += record;
    this.offset += toBytes(record).length;
    this.entries++;
  }
}
