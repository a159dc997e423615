import {
  Countable,
  UnexpectedValueException,
  bool,
  classOf,
  create,
  describe,
  now,
  phpAtLeast,
  raise,
  str,
  toInt,
} from '../../../core.js';
import type { Mixed, Value } from '../../../core.js';
import { scandir } from '../filesystem/directories.js';
import { glob } from '../filesystem/glob.js';
import { SplFileInfo, pathname, throwing } from './file-info.js';
import { RecursiveIterator, SeekableIterator } from './interfaces.js';

const list: unique symbol = Symbol('list');
const isDot = (path: string): boolean => /(?:^|\/)\.\.?$/.test(path);

export class DirectoryIterator extends SplFileInfo {
  #folder: string = '';
  #paths: string[] = [];
  #position: number = 0;

  /** @limit Names come sorted, not in the disk's order. */
  override __construct(directory: Mixed, ..._rest: Mixed[]): Mixed {
    if (!str(directory)) raise(UnexpectedValueException, 'Directory name must not be empty.');
    this.#folder = str(directory).replace(/(?<=.)\/$/, '');
    this.#paths = this[list](this.#folder);
    this.seek(0);
  }

  [list](folder: string): string[] {
    const type = [RecursiveDirectoryIterator, FilesystemIterator, DirectoryIterator].find(
      (cls) => this instanceof cls,
    )!;
    const names = throwing(UnexpectedValueException, `${type.name}::__construct`, () => scandir(folder));
    return names ? names.values().map((name) => `${folder}/${name}`) : [];
  }

  isDot(): boolean {
    return isDot(this[pathname]);
  }

  seek(offset: Value): Mixed {
    this[pathname] = this.#paths[(this.#position = toInt(offset))] ?? '';
  }

  rewind(): Mixed {
    if (this.#position) this.#paths = this[list](this.#folder);
    this.seek(0);
  }

  next(): Mixed {
    this.seek(this.#position + 1);
  }

  valid(): Mixed {
    return this.#position < this.#paths.length;
  }

  key(): Mixed {
    return this.#position;
  }

  current(): Mixed {
    return this;
  }

  override __toString(): string {
    return this.getFilename();
  }

  static {
    describe(this, { implements: [SeekableIterator] });
  }
}

export class FilesystemIterator extends DirectoryIterator {
  static readonly CURRENT_AS_FILEINFO: number = 0;
  static readonly CURRENT_AS_SELF: number = 16;
  static readonly CURRENT_AS_PATHNAME: number = 32;
  static readonly KEY_AS_PATHNAME: number = 0;
  static readonly KEY_AS_FILENAME: number = 256;
  static readonly NEW_CURRENT_AND_KEY: number = 256;
  static readonly SKIP_DOTS: number = 4096;
  static readonly UNIX_PATHS: number = 8192;
  static readonly FOLLOW_SYMLINKS: number = 16384;

  #flags: number = 0;

  override __construct(directory: Mixed, flags: Value = 4096): Mixed {
    const alwaysSkips = !(this instanceof RecursiveDirectoryIterator) && !phpAtLeast(8, 2);
    this.#flags = toInt(flags) | (alwaysSkips ? FilesystemIterator.SKIP_DOTS : 0);
    super.__construct(directory);
  }

  override [list](folder: string): string[] {
    return super[list](folder).filter((path) => !(this.#flags & FilesystemIterator.SKIP_DOTS && isDot(path)));
  }

  getFlags(): number {
    return this.#flags;
  }

  setFlags(flags: Value): void {
    this.#flags = toInt(flags);
  }

  override key(): Mixed {
    return this.#flags & FilesystemIterator.KEY_AS_FILENAME ? this.getFilename() : this[pathname];
  }

  override current(): Mixed {
    if (this.#flags & FilesystemIterator.CURRENT_AS_PATHNAME) return this[pathname];
    return this.#flags & FilesystemIterator.CURRENT_AS_SELF ? this : this.getFileInfo();
  }
}

export class RecursiveDirectoryIterator extends FilesystemIterator {
  #subPath: string = '';

  override __construct(directory: Mixed, flags: Value = 0): Mixed {
    super.__construct(directory, flags);
  }

  hasChildren(allowLinks: Value = false): Mixed {
    const follows = bool(allowLinks) || this.getFlags() & FilesystemIterator.FOLLOW_SYMLINKS;
    return !this.isDot() && this.isDir() && Boolean(follows || !this.isLink());
  }

  getChildren(): Mixed {
    const children: RecursiveDirectoryIterator = now(create(classOf(this), this[pathname], this.getFlags()));
    children.#subPath = this.getSubPathname();
    return children;
  }

  getSubPath(): string {
    return this.#subPath;
  }

  getSubPathname(): string {
    return this.#subPath ? `${this.#subPath}/${this.getFilename()}` : this.getFilename();
  }

  static {
    describe(this, { implements: [RecursiveIterator] });
  }
}

export class GlobIterator extends FilesystemIterator {
  #count: number = 0;

  override [list](pattern: string): string[] {
    const paths = glob(pattern).values();
    this.#count = paths.length;
    return paths;
  }

  count(): number {
    return this.#count;
  }

  static {
    describe(this, { implements: [Countable] });
  }
}
