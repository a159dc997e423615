import { SqlError, escapeWithBackslashes, openLink, type Link } from '../../../../database/index.js';
import {
  PhpArray,
  after,
  bool,
  drive,
  findFunction,
  internalBase,
  invoke,
  isArray,
  perProgram,
  str,
  toArray,
} from '../../../../php/core.js';
import type { MaybePromise, Mixed, Steps, Value } from '../../../../php/core.js';
import { mysqli, serverInfo } from '../../../../php/library/database/mysqli/connection.js';
import { MYSQLI_REPORT_ERROR, MYSQLI_REPORT_STRICT } from '../../../../php/library/database/mysqli/constants.js';
import { mysqliState } from '../../../../php/library/database/mysqli/errors.js';
import { adoptPostgresLink } from '../../../../php/library/database/pgsql-state.js';
import { SQLite3 } from '../../../../php/library/database/sqlite3.js';
import { number_format } from '../../../../php/library/text/strings/format.js';
import { clock } from '../../../clock.js';
import { log_message } from '../../wiring/messages.js';
import { databaseError } from '../exceptions.js';
import { ConnectionSettings, ENGINE, FLAGS, OPEN_LINK, applySettings, refuse } from './settings.js';
import { targetOf } from './targets.js';

/** The MySQL servers on which a backslash has been found to escape nothing. */
const withoutBackslashes = perProgram(() => new Set<string>());

/** Opening and closing. A connection opens at its first query. */
export class ConnectingConnection extends ConnectionSettings {
  static override readonly [internalBase]: boolean = true;

  #connectError: SqlError | null = null;
  /** What a quote became in text that was escaped before there was a connection. */
  #assumedQuote: string | undefined;

  /** Connects, trying each `failover` in turn. */
  initialize(): MaybePromise<void> {
    if (this.connID) return;
    this.connectTime = clock();
    return after(this.connect(this.pConnect), (handle: Mixed) =>
      handle ? this.#opened(handle) : drive(this.#recover()),
    );
  }

  /** Gives PHP's value for a new connection, or `false`. */
  connect(_persistent: Value = false): MaybePromise<Mixed> {
    return after(openLink(targetOf(this)), (link: Link | SqlError) => {
      this.#connectError = link instanceof SqlError ? link : null;
      if (link instanceof SqlError) return false;
      if (this[ENGINE] !== 'mysql') return this[ENGINE] === 'sqlite' ? new SQLite3(link) : adoptPostgresLink(link);
      mysqliState().reportMode = MYSQLI_REPORT_ERROR | MYSQLI_REPORT_STRICT;
      return (this.mysqli = new mysqli(link, this.numberNative === true));
    });
  }

  persistentConnect(): MaybePromise<Mixed> {
    return this.connect(true);
  }

  /** Gives the connection back. */
  close(): void {
    void this[OPEN_LINK]?.close();
    this.connID = false;
  }

  async ping(): Promise<boolean> {
    return (await this[OPEN_LINK]?.ping()) ?? false;
  }

  /** Connects again if the connection has been lost. */
  async reconnect(): Promise<void> {
    if (await this.ping()) return;
    this.close();
    await this.initialize();
  }

  /** Switches to another database of a MySQL server. */
  async setDatabase(databaseName: Value): Promise<boolean> {
    if (this[ENGINE] !== 'mysql') return false;
    const name = str(databaseName) || this.getDatabase();
    await this.initialize();
    if (!(await this.connID.select_db(name))) return false;
    this.database = name;
    return true;
  }

  /** The server's version. */
  async getVersion(): Promise<string> {
    await this.initialize();
    const link = this[OPEN_LINK]!;
    return this[ENGINE] === 'mysql' ? serverInfo(link) : /^[\d.]*/.exec(link.serverVersion)![0];
  }

  getConnectStart(): Mixed {
    return this.connectTime;
  }

  getConnectDuration(decimals: Value = 6): string {
    return number_format(this.connectDuration, decimals);
  }

  /** The `code` and `message` of the last query's error. */
  error(): PhpArray {
    const error = this.#connectError ?? this[OPEN_LINK]?.error;
    const message = error?.message ?? (this[ENGINE] === 'sqlite' ? 'not an error' : '');
    return new PhpArray().set('code', this[ENGINE] === 'postgres' ? '' : (error?.code ?? 0)).set('message', message);
  }

  /** Calls a function of PHP's extension by its name without the prefix. */
  async callFunction(functionName: Value, ...params: Mixed[]): Promise<Mixed> {
    const found = findFunction(`${this[ENGINE] === 'postgres' ? 'pg' : this.getPlatform()}_${str(functionName)}`);
    return found
      ? invoke(found, ...params)
      : refuse(this, 'This feature is not available for the database you are using.');
  }

  /** PHP would connect to escape. Here that cannot wait, so the server's rule is assumed and checked on connecting. */
  _escapeString(value: Value): string {
    const [text, link] = [str(value), this[OPEN_LINK]];
    if (link) return link.escape(text);
    const doubles = this[ENGINE] !== 'mysql' || withoutBackslashes().has(`${this.hostname}:${this.port}`);
    if (/['\\]/.test(text)) this.#assumedQuote = doubles ? "''" : "\\'";
    return doubles ? text.replaceAll("'", "''") : escapeWithBackslashes(text, str(this.charset));
  }

  #opened(handle: Mixed): void {
    this.connID = handle;
    this.connectDuration = clock() - this.connectTime;
    if (this[ENGINE] !== 'mysql') return;
    const [quote, servers] = [this[OPEN_LINK]!.escape("'"), withoutBackslashes()];
    if (quote === "''") servers.add(`${this.hostname}:${this.port}`);
    else if (servers.size) servers.delete(`${this.hostname}:${this.port}`);
    if (this.#assumedQuote === undefined || this.#assumedQuote === quote) return;
    this.close();
    throw databaseError(
      "Text was escaped before connecting, and the server's NO_BACKSLASH_ESCAPES mode is not as assumed.",
    );
  }

  #reason(which: string): string {
    const secrets = [str(this.username), str(this.password)].filter((secret) => secret && this[ENGINE] === 'mysql');
    const message = secrets.reduce(
      (text, secret) => text.replaceAll(secret, '****'),
      this.#connectError?.message ?? '',
    );
    const prefix = {
      mysql: '',
      postgres: 'pg_connect(): Unable to connect to PostgreSQL server: ',
      sqlite: 'SQLite3 error: Unable to open database: ',
    }[this[ENGINE]];
    log_message('error', `Error connecting to the database: ${prefix}${message}`);
    return `\n${which} [${this.getPlatform()}]: ${prefix}${message}`;
  }

  *#recover(): Steps<void> {
    let reasons = this.#reason('Main connection');
    for (const [at, settings] of (isArray(this.failover) ? toArray(this.failover).values() : []).entries()) {
      applySettings(this, settings);
      const handle = yield this.connect(this.pConnect);
      if (bool(handle)) return this.#opened(handle);
      reasons += this.#reason(`Failover #${at + 1}`);
    }
    throw databaseError(`Unable to connect to the database.${this[FLAGS].connectFailureExplained ? reasons : ''}`);
  }
}
