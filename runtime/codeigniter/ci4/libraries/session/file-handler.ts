import { accessSync, constants as modes, existsSync, mkdirSync } from 'node:fs';
import {
  absolutePath,
  after,
  bool,
  current,
  describe,
  str,
  toInt,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { ini_get, md5, unlink } from '../../../../php/library/index.js';
import { SessionFile, removeExpired } from '../../../../php/library/system/session/file-store.js';
import { appConstant } from '../../wiring/files.js';
import { stripEnd } from '../../wiring/reading.js';
import { BaseSessionHandler, SessionException } from './handler.js';
import { settleIds } from './settings.js';

/** Keeps each session in a file of its own, locked as PHP locks it. */
export class FileSessionHandler extends BaseSessionHandler {
  /** The path of a session's file, without the id. */
  protected filePath: Mixed = null;
  protected sessionIDRegex: Mixed = '';
  #file?: SessionFile;
  #stored: string = '';

  override __construct(config: Mixed, ipAddress: Value): MaybePromise<void> {
    super.__construct(config, ipAddress);
    this.savePath =
      stripEnd(this.savePath || str(ini_get('session.save_path')), '/\\') || `${appConstant('WRITEPATH')}session`;
    current().ini.set('session.save_path', this.savePath);
    this.sessionIDRegex = settleIds();
  }

  open(path: Value, name: Value): MaybePromise<boolean> {
    const folder = absolutePath(str(path));
    try {
      accessSync(folder, modes.W_OK);
    } catch {
      if (existsSync(folder)) throw SessionException.forWriteProtectedSavePath(this.savePath);
      try {
        mkdirSync(folder, { recursive: true, mode: 0o700 });
      } catch {
        throw SessionException.forInvalidSavePath(this.savePath);
      }
    }
    this.savePath = folder;
    this.filePath = `${folder}/${str(name)}${bool(this.matchIP) ? md5(this.ipAddress) : ''}`;
    return true;
  }

  read(id: Value): MaybePromise<string | false> {
    if (this.#file) return this.#stored;
    if (!/^[\w,-]+$/.test(str(id))) return false;
    return after(SessionFile.open(this.filePath + str(id)), (file: SessionFile) => {
      [this.#file, this.sessionID] = [file, id];
      return (this.#stored = file.read());
    });
  }

  write(_id: Value, data: Value): MaybePromise<boolean> {
    if (data === this.#stored) this.#file?.touch();
    else this.#file?.write((this.#stored = str(data)));
    return this.#file !== undefined;
  }

  close(): MaybePromise<boolean> {
    this.#file?.close();
    this.#file = undefined;
    return true;
  }

  destroy(id: Value): MaybePromise<boolean> {
    const path = this.filePath + str(id);
    const removed = existsSync(path) && unlink(path);
    return after(this.close(), () => !removed || this.destroyCookie());
  }

  gc(max_lifetime: Value): MaybePromise<number | false> {
    const address = bool(this.matchIP) ? '[0-9a-f]{32}' : '';
    const names = new RegExp(`^${str(this.cookieName).replace(/\W/g, '\\$&')}${address}${this.sessionIDRegex}$`);
    return removeExpired(this.savePath, names, toInt(max_lifetime)).catch(() => false);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Session\\Handlers\\FileHandler' });
  }
}
