import { existsSync, mkdirSync } from 'node:fs';
import { absolutePath, after, current, describe, drive, str, toInt } from '../../../../php/core.js';
import type { MaybePromise, Mixed, Ref, Steps, Value } from '../../../../php/core.js';
import { SessionHandlerInterface, ini_get, md5, rtrim, sys_get_temp_dir } from '../../../../php/library/index.js';
import { SessionFile, removeExpired } from '../../../../php/library/system/session/file-store.js';
import { log_message } from '../services.js';
import { CI_Session_driver, CI_Session_driver_interface, matchedAddress } from './driver.js';

/** Keeps each session in a file of its own, locked as PHP locks it. */
export class CI_Session_files_driver extends CI_Session_driver {
  /** The path of a session's file, without the id. */
  _file_path: string = '';
  #file?: SessionFile;
  #stored?: string;

  override __construct(params: Ref): MaybePromise<void> {
    super.__construct(params);
    const folder =
      rtrim(str(this._config.get('save_path') ?? ini_get('session.save_path')), '/\\') || sys_get_temp_dir();
    this._config.set('save_path', folder);
    current().ini.set('session.save_path', folder);
  }

  open(save_path: Value, name: Value): MaybePromise<Mixed> {
    const address = matchedAddress(this._config);
    this._config.set('save_path', absolutePath(str(save_path)));
    this._file_path = `${this._config.get('save_path')}/${str(name)}${address === undefined ? '' : md5(address)}`;
    return this._success;
  }

  *#opened(id: string): Steps<SessionFile> {
    if (this.#file && id === this._session_id) return this.#file;
    this.#release();
    const folder = this._config.get('save_path');
    if (!existsSync(folder)) mkdirSync(folder, { recursive: true, mode: 0o700 });
    this.#file = yield SessionFile.open(this._file_path + id);
    this._session_id = id;
    return this.#file!;
  }

  *#using<T>(id: Value, work: (file: SessionFile) => T): Steps<T> {
    try {
      if (!/^[\w,-]+$/.test(str(id))) throw new Error('The id has characters that are not allowed');
      return work(yield* this.#opened(str(id)));
    } catch (error) {
      log_message('error', `Session: Unable to use file '${this._file_path}${str(id)}': ${(error as Error).message}`);
      return this._failure;
    }
  }

  #release(): void {
    this.#file?.close();
    this.#file = this.#stored = undefined;
    this._session_id = null;
  }

  read(session_id: Value): MaybePromise<Mixed> {
    return drive(this.#using(session_id, (file) => (this.#stored = file.read())));
  }

  write(session_id: Value, session_data: Value): MaybePromise<Mixed> {
    const store = (file: SessionFile): Mixed => {
      if (session_data === this.#stored) file.touch();
      else file.write((this.#stored = str(session_data)));
      return this._success;
    };
    return drive(this.#using(session_id, store));
  }

  close(): MaybePromise<Mixed> {
    this.#release();
    return this._success;
  }

  destroy(session_id: Value): MaybePromise<Mixed> {
    const remove = (file: SessionFile): Mixed => {
      file.remove();
      this.#release();
      this._cookie_destroy();
      return this._success;
    };
    return drive(this.#using(session_id, remove));
  }

  gc(maxlifetime: Value): MaybePromise<Mixed> {
    const name = str(this._config.get('cookie_name')).replace(/\W/g, '\\$&');
    const address = matchedAddress(this._config) === undefined ? '' : '[0-9a-f]{32}';
    const names = new RegExp(`^${name}${address}${this._config.get('_sid_regexp')}$`);
    const removal = removeExpired(this._config.get('save_path'), names, toInt(maxlifetime));
    return after(
      removal.catch(() => -1),
      (removed) => (removed < 0 ? this._failure : this._success),
    );
  }

  validateId(id: Value): MaybePromise<boolean> {
    return existsSync(this._file_path + str(id));
  }

  static {
    describe(this, { implements: [SessionHandlerInterface, CI_Session_driver_interface] });
  }
}
