import { SqlError, mysqlAddress, openLink, withNativeNumbers } from '../../../../database/index.js';
import type { Link, Reply, Target } from '../../../../database/index.js';
import {
  PhpArray,
  PhpError,
  ValueError,
  bool,
  phpAtLeast,
  raise,
  str,
  toInt,
  type Mixed,
  type Value,
} from '../../../core.js';
import { LINK } from '../handles.js';
import * as option from './constants.js';
import { mysqliState, reportFailure } from './errors.js';
import { mysqli_result } from './result.js';
import { mysqli_stmt } from './statement.js';

const OUT_OF_SYNC = new SqlError(2014, 'HY000', "Commands out of sync; you can't run this command now");

/** MariaDB says `5.5.5-` first, for old clients. PHP 8 takes that off. */
export function serverInfo(link: Link): string {
  return phpAtLeast(8) ? link.serverVersion.replace(/^5\.5\.5-/, '') : link.serverVersion;
}

export class mysqli {
  #link: Link | undefined;
  #settings: Partial<Target> = {};
  #nativeNumbers: boolean = false;
  /** The reply whose rows `store_result` has yet to give. */
  #unread: Reply | null = null;

  /** A framework passes the link that it opened. */
  constructor(link?: Link, nativeNumbers: boolean = false) {
    this.#link = link;
    this.#nativeNumbers = nativeNumbers;
  }

  async __construct(
    hostname: Value = null,
    username: Value = null,
    password: Value = null,
    database: Value = null,
    port: Value = null,
    socket: Value = null,
  ): Promise<void> {
    if (hostname !== null || username !== null)
      await this.real_connect(hostname, username, password, database, port, socket);
  }

  get [LINK](): Link {
    if (this.#link?.open) return this.#link;
    return raise(PhpError, `mysqli object is ${this.#link ? 'already closed' : 'not fully initialized'}`);
  }

  get connect_errno(): number {
    return mysqliState().connectError?.code ?? 0;
  }

  get connect_error(): string | null {
    return mysqliState().connectError?.message ?? null;
  }

  get errno(): number {
    return this.#link ? (this.#link.error?.code ?? 0) : this.connect_errno;
  }

  get error(): string {
    return (this.#link ? this.#link.error?.message : this.connect_error) ?? '';
  }

  get sqlstate(): string {
    return this[LINK].error?.sqlState ?? '00000';
  }

  get error_list(): PhpArray {
    return PhpArray.list(this.errno ? [{ errno: this.errno, sqlstate: this.sqlstate, error: this.error }] : []);
  }

  get affected_rows(): number {
    return this[LINK].error ? -1 : (this[LINK].reply?.affectedRows ?? 0);
  }

  get insert_id(): number {
    return this[LINK].reply?.insertId ?? 0;
  }

  get field_count(): number {
    return this[LINK].reply?.columns.length ?? 0;
  }

  get warning_count(): number {
    return this[LINK].reply?.warnings ?? 0;
  }

  get info(): string | null {
    return this[LINK].reply?.info ?? null;
  }

  get thread_id(): number {
    return this[LINK].id;
  }

  get server_info(): string {
    return serverInfo(this[LINK]);
  }

  get server_version(): number {
    return this.server_info.split('.', 3).reduce((number, part) => number * 100 + Number.parseInt(part), 0);
  }

  get host_info(): string {
    const { host = '' } = this[LINK].target;
    return /^(?:$|\/|localhost$)/.test(host) ? 'Localhost via UNIX socket' : `${host} via TCP/IP`;
  }

  get protocol_version(): number {
    return 10;
  }

  options(name: Value, value: Value): boolean {
    const settings = this.#settings;
    if (name === option.MYSQLI_INIT_COMMAND) settings.setup = [...(settings.setup ?? []), str(value)];
    else if (name === option.MYSQLI_OPT_CONNECT_TIMEOUT) settings.connectTimeout = toInt(value);
    else if (name === option.MYSQLI_SET_CHARSET_NAME) settings.charset = str(value);
    else if (name === option.MYSQLI_OPT_INT_AND_FLOAT_NATIVE) this.#nativeNumbers = bool(value);
    else return name === option.MYSQLI_OPT_SSL_VERIFY_SERVER_CERT || name === option.MYSQLI_OPT_READ_TIMEOUT;
    return true;
  }

  set_opt(name: Value, value: Value): boolean {
    return this.options(name, value);
  }

  ssl_set(key: Value, certificate: Value, ca_certificate: Value, _ca_path: Value, cipher_algos: Value): boolean {
    this.#settings.tls = {
      key: str(key),
      cert: str(certificate),
      ca: str(ca_certificate),
      ciphers: str(cipher_algos),
      verify: true,
    };
    return true;
  }

  async real_connect(
    hostname: Value = null,
    username: Value = null,
    password: Value = null,
    database: Value = null,
    port: Value = null,
    socket: Value = null,
    flags: Value = 0,
  ): Promise<boolean> {
    const has = (flag: number): boolean => (toInt(flags) & flag) !== 0;
    const tls = this.#settings.tls ?? (has(option.MYSQLI_CLIENT_SSL) ? { verify: false } : undefined);
    await this.#link?.close();
    const link = await openLink({
      ...this.#settings,
      engine: 'mysql',
      ...mysqlAddress(str(hostname), toInt(port), str(socket)),
      user: str(username),
      password: str(password),
      database: str(database),
      foundRows: has(option.MYSQLI_CLIENT_FOUND_ROWS),
      tls: tls && { ...tls, verify: tls.verify && !has(option.MYSQLI_CLIENT_SSL_DONT_VERIFY_SERVER_CERT) },
    });
    mysqliState().connectError = link instanceof SqlError ? link : null;
    if (link instanceof SqlError) return reportFailure('mysqli_connect', link, true);
    this.#link = link;
    return true;
  }

  connect(
    hostname: Value = null,
    username: Value = null,
    password: Value = null,
    database: Value = null,
    port: Value = null,
    socket: Value = null,
  ): Promise<boolean> {
    return this.real_connect(hostname, username, password, database, port, socket);
  }

  async query(query: Value, _result_mode: Value = 0): Promise<Mixed> {
    if (str(query) === '' && phpAtLeast(8)) raise(ValueError, 'mysqli::query(): Argument #1 ($query) cannot be empty');
    return (await this.#run(str(query))) && (this.store_result() || true);
  }

  real_query(query: Value): Promise<boolean> {
    return this.#run(str(query));
  }

  multi_query(query: Value): Promise<boolean> {
    return this.#run(str(query), true);
  }

  store_result(): mysqli_result | false {
    const reply = this.#unread;
    this.#unread = null;
    return reply?.columns.length ? new mysqli_result(this.#nativeNumbers ? withNativeNumbers(reply) : reply) : false;
  }

  use_result(): mysqli_result | false {
    return this.store_result();
  }

  more_results(): boolean {
    return this[LINK].reply?.next !== undefined;
  }

  next_result(): boolean {
    const next = this[LINK].reply?.next;
    if (!next) return false;
    this.#unread = this[LINK].record(next);
    return next instanceof SqlError ? reportFailure('mysqli::next_result', next) : true;
  }

  stmt_init(): mysqli_stmt {
    return new mysqli_stmt(this[LINK]);
  }

  async prepare(query: Value): Promise<mysqli_stmt | false> {
    const statement = this.stmt_init();
    return (await statement.prepare(query)) && statement;
  }

  async execute_query(query: Value, params: Value = null): Promise<Mixed> {
    const statement = await this.prepare(query);
    return statement && (await statement.execute(params)) && (statement.get_result() || true);
  }

  real_escape_string(string: Value): string {
    return this[LINK].escape(str(string));
  }

  escape_string(string: Value): string {
    return this.real_escape_string(string);
  }

  select_db(database: Value): Promise<boolean> {
    return this.#run(`USE ${quoteName(database)}`);
  }

  set_charset(charset: Value): Promise<boolean> {
    return this.#run(`SET NAMES '${this.real_escape_string(charset)}'`);
  }

  async character_set_name(): Promise<string> {
    const outcome = await this[LINK].send('SELECT @@character_set_client');
    return outcome instanceof SqlError ? '' : str(outcome.rows[0][0]).replace('utf8mb3', 'utf8');
  }

  get_server_info(): string {
    return this.server_info;
  }

  autocommit(enable: Value): Promise<boolean> {
    return this.#run(`SET AUTOCOMMIT=${+bool(enable)}`);
  }

  begin_transaction(flags: Value = 0): Promise<boolean> {
    const modes = ['WITH CONSISTENT SNAPSHOT', 'READ WRITE', 'READ ONLY'].filter(
      (_mode, bit) => toInt(flags) & (1 << bit),
    );
    return this.#run(`START TRANSACTION ${modes.join(', ')}`);
  }

  commit(): Promise<boolean> {
    return this.#run('COMMIT');
  }

  rollback(): Promise<boolean> {
    return this.#run('ROLLBACK');
  }

  savepoint(name: Value): Promise<boolean> {
    return this.#run(`SAVEPOINT ${quoteName(name)}`);
  }

  release_savepoint(name: Value): Promise<boolean> {
    return this.#run(`RELEASE SAVEPOINT ${quoteName(name)}`);
  }

  ping(): Promise<boolean> {
    return this[LINK].ping();
  }

  close(): boolean {
    void this[LINK].close();
    return true;
  }

  async #run(sql: string, several: boolean = false): Promise<boolean> {
    const link = this[LINK];
    if (this.more_results()) return reportFailure('mysqli::query', (link.error = OUT_OF_SYNC));
    this.#unread = await link.query(sql, { several });
    return this.#unread ? true : reportFailure('mysqli::query', link.error!);
  }
}

function quoteName(name: Value): string {
  return `\`${str(name).replaceAll('`', '``')}\``;
}
