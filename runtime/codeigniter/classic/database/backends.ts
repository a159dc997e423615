// What each `dbdriver` stands for: where it connects, and the PHP values that `conn_id` and `result_id` hold.
import { mysqlAddress, pdoTarget, postgresTarget, sqliteTarget, strictModeStatement } from '../../../database/index.js';
import type { Engine, Link, Reply, SqlError, Target } from '../../../database/index.js';
import { bool, isArray, str, toArray, toInt, type Mixed } from '../../../php/core.js';
import { adoptMysqlLink, mysqlResult } from '../../../php/library/database/mysql-state.js';
import { mysqli } from '../../../php/library/database/mysqli/connection.js';
import { mysqliState } from '../../../php/library/database/mysqli/errors.js';
import { mysqli_result } from '../../../php/library/database/mysqli/result.js';
import { PDO, SESSION, withPdoOptions } from '../../../php/library/database/pdo/connection.js';
import { PdoSession } from '../../../php/library/database/pdo/session.js';
import { PDOStatement, takeReply } from '../../../php/library/database/pdo/statement.js';
import { adoptPostgresLink, postgresResult } from '../../../php/library/database/pgsql-state.js';
import { SQLite3, SQLite3Result } from '../../../php/library/database/sqlite3.js';
import { flags } from '../../versions.js';
import type { DriverSettings } from './driver/settings.js';

export interface Backend {
  /** The `dbdriver`, and after `_` the `subdriver`. */
  name: string;
  engine: Engine;
  /** PHP's extension. */
  extension: 'mysql' | 'mysqli' | 'pgsql' | 'sqlite3' | 'pdo';
  target(db: DriverSettings): Target;
  handle(link: Link, db: DriverSettings): Mixed;
  result(reply: Reply, handle: Mixed, sql: string): Mixed;
  /** What `error()` calls the code. */
  errorCode(error: SqlError | null): Mixed;
}

const STRICT = { on: strictModeStatement(true), off: strictModeStatement(false) };

function mysqlSession(db: DriverSettings): Partial<Target> {
  const { dbConnectionCharset, dbStrictOn } = flags();
  const strict = bool(db.stricton) && dbStrictOn !== 'ignored';
  const loosens = !strict && db.stricton != null && dbStrictOn === 'adds-or-removes';
  const tls = isArray(db.encrypt) ? toArray(db.encrypt) : undefined;
  const [key, cert, ca, ciphers] = ['ssl_key', 'ssl_cert', 'ssl_ca', 'ssl_cipher'].map((name) => str(tls?.get(name)));
  return {
    charset: dbConnectionCharset === 'server' ? undefined : str(db.char_set),
    collation: dbConnectionCharset === 'collation' ? str(db.dbcollat) : undefined,
    setup: strict
      ? [dbStrictOn === 'replaces' ? "SET SESSION sql_mode='STRICT_ALL_TABLES'" : STRICT.on]
      : loosens
        ? [STRICT.off]
        : [],
    tls:
      key || cert || ca || tls?.has('ssl_verify')
        ? { key, cert, ca, ciphers, verify: bool(tls!.get('ssl_verify') ?? ca) }
        : undefined,
  };
}

function mysqlTarget(db: DriverSettings): Target {
  const login = { user: str(db.username), password: str(db.password), database: str(db.database) };
  return { engine: 'mysql', ...mysqlAddress(str(db.hostname), toInt(db.port)), ...login, ...mysqlSession(db) };
}

function pgsqlTarget(db: DriverSettings, dsn: string = str(db.dsn)): Target {
  const named = { host: db.hostname, port: db.port, user: db.username, password: db.password, dbname: db.database };
  const more = ['connect_timeout', 'options', 'sslmode'].map((name) => [name, (db as Mixed)[name]]);
  const settings = [...Object.entries(named), ...more].filter(([, value]) => bool(value) && !isArray(value));
  const target = postgresTarget(
    dsn || settings.map(([name, value]) => `${name}='${str(value).replace(/['\\]/g, '\\$&')}'`).join(' '),
  );
  if (flags().sqlBuilder === 'active-record') return target;
  return {
    ...target,
    charset: str(db.char_set),
    setup: bool(db.schema) ? [`SET search_path TO ${str(db.schema)},public`] : [],
  };
}

function pdoBackend(name: string, engine: Engine, withoutDsn: (db: DriverSettings) => Target): Backend {
  return {
    name,
    engine,
    extension: 'pdo',
    target(db: DriverSettings): Target {
      const target = pdoTarget(str(db.dsn), str(db.username), str(db.password)) ?? withoutDsn(db);
      if (engine === 'postgres') return { ...target, setup: pgsqlTarget(db).setup };
      if (engine === 'sqlite') return target;
      const session = mysqlSession(db);
      const database = target.database || str(db.database);
      return withPdoOptions(
        { ...target, ...session, database, charset: target.charset ?? session.charset },
        toArray(db.options),
      );
    },
    handle(link: Link, db: DriverSettings): PDO {
      const options = toArray(db.options);
      return new PDO(
        new PdoSession(link, options.set(PDO.ATTR_ERRMODE, options.get(PDO.ATTR_ERRMODE) ?? PDO.ERRMODE_SILENT)),
      );
    },
    result: (reply: Reply, handle: PDO, sql: string) => new PDOStatement(handle[SESSION], sql)[takeReply](reply),
    errorCode: (error: SqlError | null) => (error ? `${error.sqlState}/${error.code}` : '00000'),
  };
}

const numberOf = (error: SqlError | null): number => error?.code ?? 0;

const sqlite: Backend = {
  name: 'sqlite',
  engine: 'sqlite',
  extension: 'sqlite3',
  target: (db: DriverSettings) => sqliteTarget(str(db.database)),
  handle: (link: Link) => new SQLite3(link),
  result: (reply: Reply) => (reply.columns.length ? new SQLite3Result(reply) : true),
  errorCode: numberOf,
};

export const BACKENDS: Readonly<Record<string, Backend>> = {
  mysql: {
    name: 'mysql',
    engine: 'mysql',
    extension: 'mysql',
    target: mysqlTarget,
    handle: adoptMysqlLink,
    result: mysqlResult,
    errorCode: numberOf,
  },
  mysqli: {
    name: 'mysqli',
    engine: 'mysql',
    extension: 'mysqli',
    target: mysqlTarget,
    handle(link: Link): mysqli {
      mysqliState().reportMode = 0;
      return new mysqli(link);
    },
    result: (reply: Reply) => (reply.columns.length ? new mysqli_result(reply) : true),
    errorCode: numberOf,
  },
  postgre: {
    name: 'postgre',
    engine: 'postgres',
    extension: 'pgsql',
    target: pgsqlTarget,
    handle: adoptPostgresLink,
    result: postgresResult,
    errorCode: () => '',
  },
  sqlite,
  sqlite3: { ...sqlite, name: 'sqlite3' },
  pdo_mysql: pdoBackend('pdo_mysql', 'mysql', (db) => ({ ...mysqlTarget(db), host: str(db.hostname) || '127.0.0.1' })),
  pdo_pgsql: pdoBackend('pdo_pgsql', 'postgres', (db) => pgsqlTarget(db, '')),
  pdo_sqlite: pdoBackend('pdo_sqlite', 'sqlite', (db) => sqliteTarget(str(db.database || db.hostname))),
};
