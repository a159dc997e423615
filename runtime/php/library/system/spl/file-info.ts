import { RuntimeException, bool, cloneInto, create, errorState, now, raise, requireClass, str } from '../../../core.js';
import type { Mixed, PhpClass, Throwable, Value } from '../../../core.js';
import { basename, dirname } from '../../text/index.js';
import * as status from '../filesystem/status.js';

/** The whole path of the file that an object stands for now. */
export const pathname: unique symbol = Symbol('pathname');

/** Runs a file function whose warning, in a method of the SPL, is an exception. */
export function throwing<T>(type: new () => Throwable, method: string, work: () => T): T {
  const state = errorState();
  const handler = (_level: number, message: string): never => raise(type, message.replace(/^\w+/, method));
  const { handling } = state;
  state.handlers.push({ callable: null, handler, levels: 2 });
  state.handling = false;
  try {
    return work();
  } finally {
    state.handlers.pop();
    state.handling = handling;
  }
}

export class SplFileInfo {
  [pathname]: string = '';
  #infoClass: PhpClass = SplFileInfo;

  __construct(filename: Mixed, ..._rest: Mixed[]): Mixed {
    this[pathname] = str(filename).replace(/(?<=[^/])\/+$/, '');
  }

  #ask<T>(method: string, read: (path: string) => T): T {
    return throwing(RuntimeException, `SplFileInfo::${method}`, () => read(this[pathname]));
  }

  #name(): string {
    return this[pathname].slice(this[pathname].lastIndexOf('/') > 0 ? this[pathname].lastIndexOf('/') + 1 : 0);
  }

  getPathname(): string {
    return this[pathname];
  }

  getPath(): string {
    return this[pathname].slice(0, Math.max(0, this[pathname].lastIndexOf('/')));
  }

  getFilename(): string {
    return this.#name();
  }

  getBasename(suffix: Value = ''): string {
    return basename(this.#name(), suffix);
  }

  getExtension(): string {
    return /\.([^./]*)$/.exec(this.#name())?.[1] ?? '';
  }

  getRealPath(): string | false {
    return status.realpath(this[pathname]);
  }

  getSize(): number | false {
    return this.#ask('getSize', status.filesize);
  }

  getMTime(): number | false {
    return this.#ask('getMTime', status.filemtime);
  }

  getATime(): number | false {
    return this.#ask('getATime', status.fileatime);
  }

  getCTime(): number | false {
    return this.#ask('getCTime', status.filectime);
  }

  getPerms(): number | false {
    return this.#ask('getPerms', status.fileperms);
  }

  getInode(): number | false {
    return this.#ask('getInode', status.fileinode);
  }

  getOwner(): number | false {
    return this.#ask('getOwner', status.fileowner);
  }

  getGroup(): number | false {
    return this.#ask('getGroup', status.filegroup);
  }

  getType(): string | false {
    return this.#ask('getType', status.filetype);
  }

  getLinkTarget(): string | false {
    return this.#ask('getLinkTarget', status.readlink);
  }

  isFile(): boolean {
    return status.is_file(this[pathname]);
  }

  isDir(): boolean {
    return status.is_dir(this[pathname]);
  }

  isLink(): boolean {
    return status.is_link(this[pathname]);
  }

  isReadable(): boolean {
    return status.is_readable(this[pathname]);
  }

  isWritable(): boolean {
    return status.is_writable(this[pathname]);
  }

  isExecutable(): boolean {
    return status.is_executable(this[pathname]);
  }

  setInfoClass(class_: Value = null): void {
    this.#infoClass = class_ == null ? SplFileInfo : requireClass(class_);
  }

  getFileInfo(class_: Value = null): Mixed {
    return now(create(class_ == null ? this.#infoClass : requireClass(class_), this[pathname]));
  }

  getPathInfo(class_: Value = null): Mixed {
    return bool(this[pathname])
      ? now(create(class_ == null ? this.#infoClass : requireClass(class_), dirname(this[pathname])))
      : null;
  }

  openFile(mode: Value = 'r'): Mixed {
    return create(requireClass('SplFileObject'), this[pathname], mode);
  }

  __toString(): string {
    return this[pathname];
  }

  [cloneInto](twin: this): void {
    [twin[pathname], twin.#infoClass] = [this[pathname], this.#infoClass];
  }
}
