// mysql2 connects, logs in and frames packets. Commands are sent through its queue with our own reader.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Socket } from 'node:net';
import type * as Mysql2 from 'mysql2';
import { Batch, toBytes } from '../../php/core.js';
import { SqlError, type Connection, type Reply, type RunOptions, type Target } from '../connection.js';
import { tlsOptions } from '../tls.js';
import { escapeWithBackslashes } from './escape.js';
import { ReplyReader, type Packet } from './replies.js';

const Command = { selectDatabase: 0x02, query: 0x03, setOption: 0x1b, reset: 0x1f } as const;
const Status = { inTransaction: 1, noBackslashEscapes: 0x200 } as const;
const GONE = new SqlError(2006, 'HY000', 'MySQL server has gone away');
const SETS_NAMES = /^\s*SET\s+(?:NAMES|CHARACTER\s+SET|CHARSET)\s+['"]?(\w+)/i;
/** Where PHP's packages look for the server when the host is `localhost`. */
const SOCKETS = ['/run/mysqld/mysqld.sock', '/var/lib/mysql/mysql.sock', '/tmp/mysql.sock'];

/** What PHP does not ask the server for. Each would change an answer or the packets that carry it. */
const FLAGS = ['-IGNORE_SPACE', '-ODBC', '-LOCAL_FILES', '-SESSION_TRACK', '-CLIENT_QUERY_ATTRIBUTES'];

const NETWORK_ERRORS: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'Connection refused',
  ENOENT: 'No such file or directory',
  ETIMEDOUT: 'Connection timed out',
  EHOSTUNREACH: 'No route to host',
  EACCES: 'Permission denied',
};

interface Wire extends Mysql2.Connection {
  stream: Socket;
  _handshakePacket: { serverVersion: string };
  addCommand(command: { execute(packet?: Packet): boolean; onResult(): void }): void;
  writePacket(packet: { buffer: Buffer; length(): number; writeHeader(sequence: number): void }): void;
  _resetSequenceId(): void;
}

const replies = new Batch();

class MysqlConnection implements Connection {
  alive: boolean = true;
  #status: number = 0;
  #charset: string | undefined;
  #several: boolean = false;
  #changedDatabase: boolean = false;

  constructor(
    private readonly wire: Wire,
    private readonly target: Target,
  ) {
    for (const event of ['error', 'end']) wire.on(event, () => (this.alive = false));
  }

  get serverVersion(): string {
    return this.wire._handshakePacket.serverVersion;
  }

  get id(): number {
    return this.wire.threadId;
  }

  get inTransaction(): boolean {
    return (this.#status & Status.inTransaction) !== 0;
  }

  run(sql: string, options?: RunOptions): Promise<Reply | SqlError> {
    const several = options?.several === true && sql.includes(';');
    if (several !== this.#several) void this.#send(Command.setOption, several ? '\0\0' : '\x01\0');
    this.#several = several;
    if (!this.target.database && /\buse\b/i.test(sql)) this.#changedDatabase = true;
    const answer = this.#send(Command.query, sql);
    const charset = SETS_NAMES.exec(sql)?.[1].toLowerCase();
    if (!charset) return answer;
    return answer.then((outcome) => {
      if (!(outcome instanceof SqlError)) this.#charset = charset;
      return outcome;
    });
  }

  async check(sql: string): Promise<SqlError | null> {
    const outcome = await this.run(`PREPARE checked FROM '${this.escape(sql)}'`);
    if (outcome instanceof SqlError) return outcome;
    await this.run('DEALLOCATE PREPARE checked');
    return null;
  }

  escape(text: string): string {
    if (this.#status & Status.noBackslashEscapes) return text.replaceAll("'", "''");
    return escapeWithBackslashes(text, this.#charset);
  }

  async reset(): Promise<boolean> {
    // A reset keeps the selected database, and none can be unselected.
    if (this.#changedDatabase) return false;
    const steps = [this.#send(Command.reset, '')];
    if (this.target.database) steps.push(this.#send(Command.selectDatabase, this.target.database));
    return !(await this.startSession(steps));
  }

  /** Gives the first error, if there is one. */
  async startSession(before: Promise<Reply | SqlError>[] = []): Promise<SqlError | undefined> {
    const { charset, collation, setup = [] } = this.target;
    const quote = (name: string): string => `'${escapeWithBackslashes(name)}'`;
    const names = `SET NAMES ${charset ? quote(charset) : 'DEFAULT'}${collation ? ` COLLATE ${quote(collation)}` : ''}`;
    const outcomes = await Promise.all([...before, ...[names, ...setup].map((sql) => this.run(sql))]);
    return outcomes.find((outcome) => outcome instanceof SqlError);
  }

  setIdle(idle: boolean): void {
    if (idle) this.wire.stream.unref();
    else this.wire.stream.ref();
  }

  close(): void {
    if (this.alive) this.wire.end(() => {});
    else this.wire.destroy();
    this.alive = false;
  }

  #send(command: number, argument: string): Promise<Reply | SqlError> {
    if (!this.alive) return Promise.resolve(GONE);
    const buffer = toBytes(`\0\0\0\0${String.fromCharCode(command)}${argument}`);
    const reader = new ReplyReader();
    return new Promise((resolve) => {
      this.wire.addCommand({
        execute: (packet?: Packet): boolean => {
          if (!packet) return this.#write(buffer);
          if (!reader.take(packet)) return false;
          this.#status = reader.status ?? this.#status;
          replies.add(() => resolve(reader.outcome!));
          return true;
        },
        // mysql2 calls this only when the connection is lost.
        onResult: (): void => {
          this.alive = false;
          resolve(GONE);
        },
      });
    });
  }

  #write(buffer: Buffer): false {
    this.wire._resetSequenceId();
    this.wire.writePacket({
      buffer,
      length: () => buffer.length - 4,
      writeHeader: (sequence: number) => buffer.writeUInt32LE(buffer.length - 4 + sequence * 2 ** 24),
    });
    return false;
  }
}

function connectError(error: Mysql2.QueryError, host: string): SqlError {
  if (error.errno && error.errno > 0) return new SqlError(error.errno, error.sqlState || 'HY000', error.message);
  if (error.code === 'PROTOCOL_CONNECTION_LOST' || error.code === 'ECONNRESET') return GONE;
  const unknownHost = `php_network_getaddresses: getaddrinfo for ${host} failed: Name or service not known`;
  return new SqlError(
    2002,
    'HY000',
    error.syscall === 'getaddrinfo' ? unknownHost : (NETWORK_ERRORS[error.code] ?? error.message),
  );
}

export async function connectMysql(target: Target): Promise<Connection | SqlError> {
  const mysql2: typeof Mysql2 = createRequire(import.meta.url)('mysql2');
  const host = target.host || 'localhost';
  const usualPort = !target.port || target.port === 3306;
  let wire: Wire;
  try {
    wire = mysql2.createConnection({
      host: host === 'localhost' ? '127.0.0.1' : host,
      port: target.port || 3306,
      socketPath: host[0] === '/' ? host : host === 'localhost' && usualPort ? SOCKETS.find(existsSync) : undefined,
      user: target.user,
      password: target.password,
      database: target.database || undefined,
      connectTimeout: (target.connectTimeout || 10) * 1000,
      ssl: target.tls && tlsOptions(target.tls),
      flags: target.foundRows ? FLAGS : [...FLAGS, '-FOUND_ROWS'],
    }) as Wire;
    await new Promise((resolve, reject) => wire.once('connect', resolve).on('error', reject));
  } catch (error) {
    return connectError(error as Mysql2.QueryError, host);
  }
  const connection = new MysqlConnection(wire, target);
  const failure = await connection.startSession();
  if (failure) connection.close();
  return failure ?? connection;
}
