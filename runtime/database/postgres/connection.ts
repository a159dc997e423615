import { createRequire } from 'node:module';
import type * as Iconv from 'iconv-lite';
import type * as Pg from 'pg';
import { canonical, fromBytes, toBytes } from '../../php/core.js';
import { SqlError, type Cell, type Connection, type Reply, type RunOptions, type Target } from '../connection.js';
import { tlsOptions } from '../tls.js';
import { LOST, connectError, queryError } from './errors.js';

const AS_TEXT = { getTypeParser: () => (text: string) => text } as Pg.CustomTypesConfig;
const SETS_ENCODING = /^\s*SET\s+(?:NAMES|client_encoding\s*(?:TO|=))\s*['"]?([\w-]+)/i;
const CHANGES_ROWS: ReadonlySet<string> = new Set([
  'INSERT',
  'UPDATE',
  'DELETE',
  'MERGE',
  'SELECT',
  'COPY',
  'FETCH',
  'MOVE',
]);
const ISO_NUMBERS: Readonly<Record<string, number>> = { 5: 9, 6: 10, 7: 13, 8: 14, 9: 15, 10: 16 };

/** iconv's name for a client encoding, or nothing if the bytes pass as they are. */
function foreignEncoding(name: string = 'utf8'): string | undefined {
  if (/^(?:utf-?8|unicode|sql_ascii)$/i.test(name)) return undefined;
  return name.replace(/^latin(\d+)$/i, (_all: string, number: string) => `iso-8859-${ISO_NUMBERS[number] ?? number}`);
}

function iconv(): typeof Iconv {
  return createRequire(import.meta.url)('iconv-lite');
}

/** pg speaks only UTF-8, so another client encoding is converted here and not by the server. */
class PostgresConnection implements Connection {
  alive: boolean = true;
  inTransaction: boolean = false;
  serverVersion: string = '';
  id: number = 0;
  #encoding: string | undefined;
  #backslashEscapes: boolean = false;
  #last: Promise<Reply | SqlError> = Promise.resolve(LOST);
  /** Called when the server is ready for another statement, or gone. */
  #ready: () => void = () => {};

  constructor(
    private readonly client: Pg.Client,
    private readonly target: Target,
  ) {
    for (const event of ['error', 'end'] as const) {
      client.on(event as 'end', () => {
        this.alive = false;
        this.#ready();
      });
    }
    client.connection.on('readyForQuery', ({ status }: { status: string }) => {
      this.inTransaction = status !== 'I';
      this.#ready();
    });
    client.connection.on('backendKeyData', ({ processID }: { processID: number }) => (this.id = processID));
    client.connection.on('parameterStatus', (status: { parameterName: string; parameterValue: string }) => {
      if (status.parameterName === 'server_version') this.serverVersion = status.parameterValue;
      if (status.parameterName === 'standard_conforming_strings')
        this.#backslashEscapes = status.parameterValue === 'off';
    });
  }

  run(sql: string, options?: RunOptions): Promise<Reply | SqlError> {
    return (this.#last = this.#last.then(() => this.#execute(sql, options?.parameters)));
  }

  async check(sql: string): Promise<SqlError | null> {
    const outcome = await this.run(`PREPARE checked AS ${sql}\n; DEALLOCATE checked`);
    return outcome instanceof SqlError ? outcome : null;
  }

  escape(text: string): string {
    return text.split('\0', 1)[0].replace(this.#backslashEscapes ? /['\\]/g : /'/g, '$&$&');
  }

  async reset(): Promise<boolean> {
    return !(await this.startSession(this.inTransaction ? ['ROLLBACK', 'DISCARD ALL'] : ['DISCARD ALL']));
  }

  /** Gives the first error, if there is one. */
  async startSession(before: string[] = []): Promise<SqlError | undefined> {
    const { charset, setup = [] } = this.target;
    const statements = [...before, `SET NAMES '${charset || 'utf8'}'`, ...setup];
    const outcomes = await Promise.all(statements.map((sql) => this.run(sql)));
    return outcomes.find((outcome) => outcome instanceof SqlError);
  }

  setIdle(idle: boolean): void {
    (this.client as unknown as Record<'ref' | 'unref', () => void>)[idle ? 'unref' : 'ref']();
  }

  close(): void {
    this.alive = false;
    this.client.end().catch(() => {});
  }

  async #execute(sql: string, parameters: RunOptions['parameters']): Promise<Reply | SqlError> {
    if (!this.alive) return LOST;
    const encoding = SETS_ENCODING.exec(sql)?.[1];
    if (encoding) return this.#setEncoding(encoding);
    const text = this.#toUnicode(sql.split('\0', 1)[0]);
    const values = parameters?.map((value) => (typeof value === 'string' ? this.#toUnicode(value) : value));
    const invalid = [text, ...(values ?? [])].find((part) => typeof part === 'string' && !part.isWellFormed());
    // The server must refuse these bytes itself, since that also fails the transaction.
    if (invalid)
      return this.#execute(
        `SELECT convert_from('\\x${toBytes(invalid as string).toString('hex')}', 'UTF8')`,
        undefined,
      );
    const ready = new Promise<void>((resolve) => (this.#ready = resolve));
    try {
      const results = await this.client.query({ text, values, rowMode: 'array', types: AS_TEXT });
      return this.#reply([results].flat().at(-1)!);
    } catch (error) {
      await ready;
      return queryError(error as Pg.DatabaseError, text);
    }
  }

  #setEncoding(name: string): Reply | SqlError {
    const encoding = foreignEncoding(name);
    if (encoding && !iconv().encodingExists(encoding)) {
      return new SqlError(7, '22023', `ERROR:  invalid value for parameter "client_encoding": "${name}"`);
    }
    this.#encoding = encoding;
    return { columns: [], rows: [], affectedRows: 0, insertId: 0 };
  }

  #toUnicode(text: string): string {
    return this.#encoding ? iconv().decode(toBytes(text), this.#encoding) : canonical(text);
  }

  #reply({ fields, rows, rowCount, command }: Pg.QueryArrayResult<Cell[]>): Reply {
    const encoding = this.#encoding;
    const encode = (cell: Cell): Cell => cell && fromBytes(iconv().encode(cell as string, encoding!));
    return {
      columns: fields.map(({ name, dataTypeID, dataTypeSize }) => ({ name, type: dataTypeID, length: dataTypeSize })),
      rows: encoding ? rows.map((row) => row.map(encode)) : rows,
      affectedRows: CHANGES_ROWS.has(command) ? (rowCount ?? 0) : 0,
      insertId: 0,
    };
  }
}

export async function connectPostgres(target: Target): Promise<Connection | SqlError> {
  const pg: typeof Pg = createRequire(import.meta.url)('pg');
  let connection: PostgresConnection;
  try {
    const client = new pg.Client({
      host: target.host || '/var/run/postgresql',
      port: target.port || undefined,
      user: target.user,
      password: target.password,
      database: target.database,
      options: target.options,
      ssl: target.tls && tlsOptions(target.tls),
      connectionTimeoutMillis: (target.connectTimeout || 10) * 1000,
      keepAlive: true,
    });
    connection = new PostgresConnection(client, target);
    await client.connect();
  } catch (error) {
    return connectError(error as Pg.DatabaseError, target);
  }
  const failure = await connection.startSession();
  if (failure) connection.close();
  return failure ?? connection;
}
