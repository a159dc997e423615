import { LogicException, PhpArray, RuntimeException, describe, raise, str, toInt } from '../../../core.js';
import type { MaybePromise, Mixed, Ref, Value } from '../../../core.js';
import { is_dir } from '../filesystem/status.js';
import { fgetcsv, fputcsv } from '../streams/formatted.js';
import * as io from '../streams/handles.js';
import { SplFileInfo, throwing } from './file-info.js';
import { SeekableIterator } from './interfaces.js';

const [DROP_NEW_LINE, READ_AHEAD, SKIP_EMPTY, READ_CSV] = [1, 2, 4, 8];

export class SplFileObject extends SplFileInfo {
  static readonly DROP_NEW_LINE: number = DROP_NEW_LINE;
  static readonly READ_AHEAD: number = READ_AHEAD;
  static readonly SKIP_EMPTY: number = SKIP_EMPTY;
  static readonly READ_CSV: number = READ_CSV;

  #stream: Mixed = null;
  #flags: number = 0;
  #csv: string[] = [',', '"', '\\'];
  #line: string | PhpArray | undefined;
  #number: number = 0;

  override __construct(
    filename: Mixed,
    mode: Value = 'r',
    useIncludePath: Value = false,
    context: Value = null,
  ): Mixed {
    if (is_dir(filename)) raise(LogicException, 'Cannot use SplFileObject with directories');
    this.#stream = throwing(RuntimeException, 'SplFileObject::__construct', () =>
      io.fopen(filename, mode, useIncludePath, context),
    );
    super.__construct(filename);
  }

  #text(): string {
    const line = io.fgets(this.#stream) || '';
    return this.#flags & DROP_NEW_LINE ? line.replace(/\r?\n$/, '') : line;
  }

  #record(marks: Value[]): PhpArray {
    return fgetcsv(this.#stream, null, ...marks) || PhpArray.list([null]);
  }

  #read(): void {
    for (this.#line = undefined; !this.eof(); this.#number++) {
      const line = this.#flags & READ_CSV ? this.#record(this.#csv) : this.#text();
      const blank = typeof line === 'string' ? line === '' : line.size === 1 && line.get(0) === null;
      if (!blank || !(this.#flags & SKIP_EMPTY)) return void (this.#line = line);
      if (this.#flags & READ_CSV && !(this.#flags & DROP_NEW_LINE) && !this.eof()) return void (this.#line = line);
    }
  }

  rewind(): Mixed {
    io.rewind(this.#stream);
    [this.#line, this.#number] = [undefined, 0];
    if (this.#flags & READ_AHEAD) this.#read();
  }

  valid(): Mixed {
    return this.#flags & READ_AHEAD ? this.#line !== undefined : !this.eof();
  }

  current(): Mixed {
    if (this.#line === undefined) this.#read();
    return this.#line ?? false;
  }

  key(): Mixed {
    return this.#number;
  }

  next(): Mixed {
    this.#line = undefined;
    if (this.#flags & READ_AHEAD) this.#read();
    this.#number++;
  }

  seek(line: Value): Mixed {
    this.rewind();
    while (this.#number < toInt(line) && this.current() !== false && !this.eof()) this.next();
  }

  eof(): boolean {
    return io.feof(this.#stream);
  }

  fgets(): string {
    if (this.eof()) raise(RuntimeException, `Cannot read from file ${this.getPathname()}`);
    [this.#line, this.#number] = [undefined, this.#number + 1];
    return this.#text();
  }

  fgetcsv(...marks: Value[]): PhpArray | false {
    return !this.eof() && this.#record(this.#csv.map((mark, position) => marks[position] ?? mark));
  }

  /** @prints */
  fputcsv(fields: Value, ...marks: Value[]): number | false {
    return fputcsv(this.#stream, fields, ...[...this.#csv, '\n'].map((mark, position) => marks[position] ?? mark));
  }

  setCsvControl(separator: Value = ',', enclosure: Value = '"', escape: Value = '\\'): void {
    this.#csv = [separator, enclosure, escape].map(str);
  }

  getCsvControl(): PhpArray {
    return PhpArray.list(this.#csv);
  }

  getFlags(): number {
    return this.#flags;
  }

  setFlags(flags: Value): void {
    this.#flags = toInt(flags);
  }

  fseek(offset: Value, whence: Value = 0): number | false {
    this.#line = undefined;
    return io.fseek(this.#stream, offset, whence);
  }

  /** @prints */
  fwrite(data: Value, length: Value = null): number | false {
    return io.fwrite(this.#stream, data, length);
  }

  fread(length: Value): string | false {
    return io.fread(this.#stream, length);
  }

  fgetc(): string | false {
    return io.fgetc(this.#stream);
  }

  ftell(): number | false {
    return io.ftell(this.#stream);
  }

  fflush(): boolean {
    return io.fflush(this.#stream);
  }

  fstat(): PhpArray | false {
    return io.fstat(this.#stream);
  }

  ftruncate(size: Value): boolean {
    return io.ftruncate(this.#stream, size);
  }

  flock(operation: Value, wouldBlock?: Ref): MaybePromise<boolean> {
    return io.flock(this.#stream, operation, wouldBlock);
  }

  /** @prints */
  fpassthru(): number | false {
    return io.fpassthru(this.#stream);
  }

  override __toString(): string {
    return str(this.current());
  }

  static {
    describe(this, { implements: [SeekableIterator] });
  }
}

export class SplTempFileObject extends SplFileObject {
  override __construct(): Mixed {
    super.__construct('php://temp', 'w+b');
  }
}
