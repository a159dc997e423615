import { randomBytes } from 'node:crypto';
import { add, bool, describe, float, isset, peek, quietly, str, type Mixed, type Value } from '../../../../php/core.js';
import {
  PATHINFO_EXTENSION,
  SplFileInfo,
  chmod,
  error_get_last,
  is_file,
  is_numeric,
  mime_content_type,
  number_format,
  pathinfo,
  rename,
  time,
  umask,
} from '../../../../php/library/index.js';
import { FrameworkRuntimeException } from '../../exceptions/framework.js';
import { make } from '../../wiring/classes.js';
import { failure } from '../../wiring/messages.js';
import { stripEnd } from '../../wiring/reading.js';
import { extensionOfType } from './mimes.js';

export class FileException extends FrameworkRuntimeException {
  static forUnableToMove(from: Value = null, to: Value = null, error: Value = null): FileException {
    return failure(this, 'Files.cannotMove', [from, to, error]);
  }

  static forExpectedDirectory(caller: Value): FileException {
    return failure(this, 'Files.expectedDirectory', [caller]);
  }

  static forExpectedFile(caller: Value): FileException {
    return failure(this, 'Files.expectedFile', [caller]);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Files\\Exceptions\\FileException' });
  }
}

export class FileNotFoundException extends FrameworkRuntimeException {
  static forFileNotFound(path: Value): FileNotFoundException {
    return failure(this, 'Files.fileNotFound', [path]);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Files\\Exceptions\\FileNotFoundException' });
  }
}

function scaled(bytes: Value, base: number, power: number, precision: Value): Mixed {
  return power ? number_format(float(bytes) / base ** power, precision) : bytes;
}

/** A file on the disk. */
export class File extends SplFileInfo {
  protected size: Mixed = null;
  protected originalMimeType: Mixed = null;

  override __construct(path: Value, ...[checkFile = false]: Mixed[]): Mixed {
    if (bool(checkFile) && !is_file(path)) throw FileNotFoundException.forFileNotFound(path);
    super.__construct(path);
  }

  override getSize(): number | false {
    return (this.size ??= super.getSize());
  }

  /** The size in `b`, `kb` or `mb`; the last two as text with three decimals. */
  getSizeByUnit(unit: Value = 'b'): Mixed {
    return scaled(this.getSize(), 1024, ['kb', 'mb'].indexOf(str(unit).toLowerCase()) + 1, 3);
  }

  getSizeByBinaryUnit(unit: Mixed = null, precision: Value = 3): Mixed {
    return scaled(this.getSize(), 1024, unit?.value ?? 0, precision);
  }

  getSizeByMetricUnit(unit: Mixed = null, precision: Value = 3): Mixed {
    return scaled(this.getSize(), 1000, unit?.value ?? 0, precision);
  }

  #location(): string {
    return this.getRealPath() || this.__toString();
  }

  /** The type that the contents show. */
  getMimeType(): string {
    return str(mime_content_type(this.#location()));
  }

  /** The extension that fits the contents. */
  guessExtension(): string | null {
    return extensionOfType(this.getMimeType(), pathinfo(this.#location(), PATHINFO_EXTENSION));
  }

  getRandomName(): string {
    const extension = this.getExtension();
    return `${time()}_${randomBytes(10).toString('hex')}${extension && `.${extension}`}`;
  }

  /** Moves the file into a folder, and gives it as it is there. */
  move(targetPath: Value, name: Value = null, overwrite: Value = false): Mixed {
    const folder = `${stripEnd(str(targetPath), '/')}/`;
    const wanted = folder + str(name ?? this.getBasename());
    const destination = bool(overwrite) ? wanted : this.getDestination(wanted);
    if (!quietly(() => rename(this.#location(), destination)))
      throw FileException.forUnableToMove(this.getBasename(), folder, str(peek(error_get_last(), 'message')));
    quietly(() => chmod(destination, 0o777 & ~umask()));
    return make(File, destination);
  }

  /** The path if it is free; otherwise with a number after the name, or that number raised, until it is. */
  getDestination(destination: Value, delimiter: Value = '_', i: Value = 0): string {
    const mark = str(delimiter) || '_';
    let path = str(destination);
    while (is_file(path)) {
      const info = pathinfo(path);
      const parts = str(peek(info, 'filename')).split(mark);
      const last = parts.length > 1 && is_numeric(parts.at(-1)) ? parts.pop() : i;
      const extension = isset(info, 'extension') ? `.${peek(info, 'extension')}` : '';
      path = `${peek(info, 'dirname')}/${[...parts, str(add(last, 1))].join(mark)}${extension}`;
    }
    return path;
  }

  static {
    describe(this, { name: 'CodeIgniter\\Files\\File', protected: ['size', 'originalMimeType'] });
  }
}
