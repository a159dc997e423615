import { SqlError, openLink, type Link } from '../../../../database/index.js';
import {
  PhpArray,
  after,
  bool,
  callFrom,
  ANY_SCOPE,
  deref,
  drive,
  exit,
  findFunction,
  internalBase,
  invoke,
  isArray,
  isIncludable,
  str,
  toArray,
  warning,
  write,
} from '../../../../php/core.js';
import type { MaybePromise, Mixed, Steps, Value } from '../../../../php/core.js';
import { serverInfo } from '../../../../php/library/database/mysqli/connection.js';
import { appFolder, systemFolder } from '../../core/files.js';
import { log_message } from '../../core/log.js';
import { load_class } from '../../core/registry.js';
import { MESSAGES } from '../messages.js';
import { BACKEND, DriverSettings, FLAGS, OPEN_LINK, applySettings } from './settings.js';

const UNKNOWN_DATABASE = [1044, 1049];
const UNKNOWN_CHARSET = [1115, 1253, 1273];

/** Opening and closing, and the error page. */
export class ConnectingDriver extends DriverSettings {
  static override readonly [internalBase]: boolean = true;

  #connectError: SqlError | null = null;

  /** Connects, trying each `failover` in turn. */
  initialize(): MaybePromise<boolean> {
    if (this.conn_id) return true;
    return after(this.db_connect(this.pconnect), (handle: Mixed) => {
      this.conn_id = handle;
      return handle ? true : drive(this.#recover());
    });
  }

  db_connect(_persistent: Value = false): MaybePromise<Mixed> {
    const backend = this[BACKEND];
    return after(openLink(backend.target(this)), (link: Link | SqlError) => {
      this.#connectError = link instanceof SqlError ? link : null;
      if (!(link instanceof SqlError)) return backend.handle(link, this);
      if (backend.extension === 'mysqli' && !this[FLAGS].dbSelectsAfterConnecting) {
        warning(
          `mysqli::real_connect(): (${link.code < 2000 ? 'HY000' : link.sqlState}/${link.code}): ${link.message}`,
        );
      }
      return false;
    });
  }

  db_pconnect(): MaybePromise<Mixed> {
    return this.db_connect(true);
  }

  /** Forgets a connection that has been lost, so that the next query opens another. */
  async reconnect(): Promise<void> {
    if (this.conn_id && !(await this[OPEN_LINK]?.ping())) this.close();
  }

  /** Switches to another database of a MySQL server. */
  async db_select(database: Value = ''): Promise<boolean> {
    if (this[BACKEND].engine !== 'mysql') return true;
    const name = str(database) || str(this.database);
    if (!(await this[OPEN_LINK]?.query(`USE \`${name.replaceAll('`', '``')}\``))) return false;
    [this.database, this.data_cache] = [name, new PhpArray()];
    return true;
  }

  async db_set_charset(charset: Value, collation: Value = ''): Promise<boolean> {
    const link = this[OPEN_LINK];
    if (!link || link.target.engine === 'sqlite') return true;
    const collates =
      this[FLAGS].dbConnectionCharset === 'collation' && bool(collation) && link.target.engine === 'mysql';
    if (
      await link.query(
        `SET NAMES '${link.escape(str(charset))}'${collates ? ` COLLATE '${link.escape(str(collation))}'` : ''}`,
      )
    )
      return true;
    log_message('error', `Unable to set database connection charset: ${str(charset)}`);
    return refuse(this, 'db_unable_to_set_charset', charset);
  }

  /** Gives the connection back. */
  close(): void {
    void this[OPEN_LINK]?.close();
    this.conn_id = false;
  }

  /** The `dbdriver` setting. */
  platform(): string {
    return str(this.dbdriver);
  }

  /** The server's version. */
  version(): string | false {
    const link = this[OPEN_LINK];
    if (!link) return false;
    const { extension, engine } = this[BACKEND];
    if (this[FLAGS].sqlBuilder === 'active-record') return link.serverVersion.replace(/^5\.5\.5-/, '');
    return extension === 'pgsql'
      ? /^[\d.]+/.exec(link.serverVersion)![0]
      : engine === 'mysql'
        ? serverInfo(link)
        : link.serverVersion;
  }

  /** The `code` and `message` of the last query's error. */
  error(): PhpArray {
    return new PhpArray().set('code', this._error_number()).set('message', this._error_message());
  }

  _error_number(): Mixed {
    return this[BACKEND].errorCode(this.#connectError ?? this[OPEN_LINK]?.error ?? null);
  }

  _error_message(): string {
    return (
      (this.#connectError ?? this[OPEN_LINK]?.error)?.message ??
      (this[BACKEND].extension === 'sqlite3' ? 'not an error' : '')
    );
  }

  /** Calls a function of PHP's extension by its name without the prefix. */
  async call_function(name: Value, ...args: Mixed[]): Promise<Mixed> {
    const found = findFunction(`${this.dbdriver === 'postgre' ? 'pg' : str(this.dbdriver)}_${str(name)}`);
    return found ? invoke(found, ...args) : refuse(this, 'db_unsupported_function');
  }

  /** Shows the database error page and ends the request. `error` is a language key, or the lines themselves. */
  display_error(error: Value = '', swap: Value = '', native: Value = false): MaybePromise<never> {
    return drive(this.#errorPage(error, str(swap), bool(native)));
  }

  *#errorPage(error: Value, swap: string, native: boolean): Steps<never> {
    const modern = this[FLAGS].sqlBuilder === 'query-builder';
    const language = deref(yield load_class(this[FLAGS].langClassRenamed ? 'Lang' : 'Language', 'core'));
    if ([systemFolder(), appFolder()].some((folder) => isIncludable(`${folder}language/english/db_lang.php`)))
      yield language.load('db');
    const line = (key: string): string =>
      str(language.language.get(key) ?? (Object.hasOwn(MESSAGES, key) ? MESSAGES[key] : ''));
    const heading = this[FLAGS].dbErrorPage === 'general' ? 'An Error Was Encountered' : line('db_error_heading');
    const message =
      native || isArray(error) ? toArray(error) : PhpArray.list([line(str(error)).replaceAll('%s', () => swap)]);
    const exceptions = deref(yield load_class('Exceptions', 'core'));
    write(str(yield callFrom(ANY_SCOPE, exceptions, 'show_error', heading, message, 'error_db')));
    return exit(modern ? 8 : 0);
  }

  *#recover(): Steps<boolean> {
    for (const settings of isArray(this.failover) ? toArray(this.failover).values() : []) {
      applySettings(this, toArray(settings));
      if ((this.conn_id = yield this.db_connect(this.pconnect))) return true;
    }
    const { code = 0, sqlState, message } = this.#connectError ?? {};
    const { extension } = this[BACKEND];
    const selects = extension === 'mysql' && UNKNOWN_DATABASE.includes(code);
    log_message(
      'error',
      selects ? `Unable to select database: ${str(this.database)}` : 'Unable to connect to the database',
    );
    if (selects) return yield refuse(this, 'db_unable_to_select', this.database);
    if (UNKNOWN_CHARSET.includes(code)) return yield refuse(this, 'db_unable_to_set_charset', this.char_set);
    if (extension === 'pdo' && bool(this.db_debug) && !bool(this.failover)) {
      return yield this.display_error(`SQLSTATE[${code > 1000 ? 'HY000' : sqlState}] [${code}] ${message}`, '', true);
    }
    return yield refuse(this, 'db_unable_to_connect');
  }
}

/** Shows the error page if `db_debug` is on, and otherwise gives `false`. */
export function refuse(db: ConnectingDriver, error: Value, swap: Value = ''): MaybePromise<false> {
  return bool(db.db_debug) ? db.display_error(error, swap) : false;
}
