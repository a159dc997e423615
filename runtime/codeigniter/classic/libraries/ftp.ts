import { createRequire } from 'node:module';
import type { Client, FileInfo } from 'basic-ftp';
import { PhpArray, absolutePath, current, str, toArray, toInt, type Mixed, type Value } from '../../../php/core.js';
import { file_exists, is_dir, scandir } from '../../../php/library/index.js';
import { loadLanguageAtOnce } from '../core/at-once.js';
import { applyPreferences } from './preferences.js';
import { get_instance, logLoaded, show_error } from './services.js';

function newClient(): Client {
  const ftp: typeof import('basic-ftp') = createRequire(import.meta.url)('basic-ftp');
  const client = new ftp.Client(90_000, { allowSeparateTransferHost: false });
  client.parseList = (names: string): FileInfo[] =>
    names
      .split(/\r?\n/)
      .filter(Boolean)
      .map((name) => new ftp.FileInfo(name));
  current().cleanups.push(() => client.close());
  return client;
}

/** Moves files to and from an FTP server. A method gives false when it fails, or with `debug` shows an error page. */
export class CI_FTP {
  hostname: string = '';
  username: string = '';
  password: string = '';
  port: Mixed = 21;
  passive: Mixed = true;
  debug: Mixed = false;
  #client?: Client;

  __construct(config: Value = []): void {
    this.initialize(config);
    logLoaded('FTP');
  }

  CI_FTP(config: Value = []): void {
    CI_FTP.prototype.__construct.call(this, config);
  }

  initialize(config: Value = []): void {
    applyPreferences(this, config, 'set');
    this.hostname = str(this.hostname).replace(/^.+?:\/\//, '');
  }

  /** Connects and logs in. */
  async connect(config: Value = []): Promise<boolean> {
    this.initialize(config);
    if (current().program.sealed || !this.hostname) return this.#failed('connect');
    this.#client = newClient();
    const connected =
      (await this.#attempt('connect', (client) => client.connect(this.hostname, toInt(this.port)))) &&
      (await this._login());
    if (!connected) this.#client = undefined;
    return connected;
  }

  _login(): Promise<boolean> {
    return this.#attempt('login', async (client) => {
      await client.login(this.username, this.password);
      await client.send('TYPE I');
      client.availableListCommands = ['NLST'];
    });
  }

  _is_conn(): boolean {
    if (!this.#client && this.debug === true) this._error('ftp_no_connection');
    return this.#client !== undefined;
  }

  async #attempt(action: string | undefined, work: (client: Client) => Promise<unknown>): Promise<boolean> {
    return (
      this._is_conn() &&
      work(this.#client!).then(
        () => true,
        () => this.#failed(action),
      )
    );
  }

  #failed(action?: string): false {
    return action && this.debug === true ? this._error(`ftp_unable_to_${action}`) : false;
  }

  changedir(path: Value, suppress_debug: Value = false): Promise<boolean> {
    return this.#attempt(suppress_debug === false ? 'changedir' : undefined, (client) => client.cd(str(path)));
  }

  async mkdir(path: Value, permissions: Value = null): Promise<boolean> {
    const made = path !== '' && (await this.#attempt('mkdir', async (client) => client.send(`MKD ${str(path)}`)));
    if (made && permissions !== null) await this.chmod(path, permissions);
    return made;
  }

  async upload(locpath: Value, rempath: Value, _mode: Value = 'auto', permissions: Value = null): Promise<boolean> {
    if (this._is_conn() && !file_exists(locpath)) this._error('ftp_no_source_file');
    const sent = await this.#attempt('upload', (client) => client.uploadFrom(absolutePath(str(locpath)), str(rempath)));
    if (sent && permissions !== null) await this.chmod(rempath, permissions);
    return sent;
  }

  download(rempath: Value, locpath: Value, _mode: Value = 'auto'): Promise<boolean> {
    return this.#attempt('download', (client) => client.downloadTo(absolutePath(str(locpath)), str(rempath)));
  }

  rename(old_file: Value, new_file: Value, move: Value = false): Promise<boolean> {
    return this.#attempt(move === false ? 'rename' : 'move', (client) => client.rename(str(old_file), str(new_file)));
  }

  move(old_file: Value, new_file: Value): Promise<boolean> {
    return this.rename(old_file, new_file, true);
  }

  delete_file(filepath: Value): Promise<boolean> {
    return this.#attempt('delete', (client) => client.remove(str(filepath)));
  }

  /** Removes a folder with all that is in it. */
  async delete_dir(filepath: Value): Promise<boolean> {
    const folder = str(filepath).replace(/\/*$/, '/');
    // Some servers list bare names, and others whole paths.
    const names = toArray((await this.list_files(folder)) || [])
      .values()
      .map((path) => path.split('/').at(-1));
    for (const name of names.filter((entry) => !/^\.{0,2}$/.test(entry))) {
      if (!(await this.#attempt(undefined, (client) => client.remove(folder + name))))
        await this.delete_dir(folder + name);
    }
    return this.#attempt('delete', (client) => client.removeEmptyDir(folder));
  }

  chmod(path: Value, perm: Value): Promise<boolean> {
    return this.#attempt('chmod', async (client) => client.send(`SITE CHMOD ${toInt(perm).toString(8)} ${str(path)}`));
  }

  /** The names in a folder, as the server gives them. */
  async list_files(path: Value = '.'): Promise<PhpArray | false> {
    const names = new PhpArray();
    const list = async (client: Client): Promise<void> =>
      (await client.list(str(path))).forEach(({ name }) => names.push(name));
    return (await this.#attempt(undefined, list)) && names;
  }

  /** Copies a folder to the server, without its hidden files. Both paths end in a slash. */
  async mirror(locpath: Value, rempath: Value): Promise<boolean> {
    if (!this._is_conn() || !is_dir(locpath)) return false;
    if (!(await this.changedir(rempath, true)) && !((await this.mkdir(rempath)) && (await this.changedir(rempath))))
      return false;
    for (const name of toArray(scandir(locpath))
      .values()
      .filter((entry) => entry[0] !== '.')) {
      const [from, to] = [str(locpath) + name, str(rempath) + name];
      await (is_dir(from) ? this.mirror(`${from}/`, `${to}/`) : this.upload(from, to));
    }
    return true;
  }

  close(): boolean {
    const wasOpen = this._is_conn();
    this.#client?.close();
    this.#client = undefined;
    return wasOpen;
  }

  _error(line: Value): never {
    const { lang } = get_instance();
    loadLanguageAtOnce('ftp');
    return show_error(lang.line(line));
  }
}
