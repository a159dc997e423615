// The ways in which PHP code says where a database is.
import { absolutePath } from '../php/core.js';
import type { Target } from './connection.js';

const STRICT_MODES = ['STRICT_ALL_TABLES', 'STRICT_TRANS_TABLES'];

/** `host`, `host:port` or `host:/socket`, perhaps after mysqli's `p:`. */
export function mysqlAddress(hostname: string, port: number = 0, socket: string = ''): Pick<Target, 'host' | 'port'> {
  const [, host, after = ''] = /^(?:p:)?(\[.*\]|[^:]*)(?::(.*))?$/s.exec(hostname)!;
  const path = after[0] === '/' ? after : host === '' || host === 'localhost' ? socket : '';
  return { host: path || host.replace(/^\[(.*)\]$/, '$1'), port: Number.parseInt(after) || port };
}

/** The statement that adds strictness to the server's SQL mode, or takes it away. */
export function strictModeStatement(strict: boolean): string {
  if (strict) return `SET SESSION sql_mode = CONCAT(@@sql_mode, ',STRICT_ALL_TABLES')`;
  const without = STRICT_MODES.reduce((modes, mode) => `REPLACE(${modes}, '${mode},', '')`, `CONCAT(@@sql_mode, ',')`);
  return `SET SESSION sql_mode = TRIM(TRAILING ',' FROM ${without})`;
}

function postgresSettings(conninfo: string): Map<string, string> {
  if (/^postgres(?:ql)?:\/\//.test(conninfo) && URL.canParse(conninfo)) {
    const { hostname, port, username, password, pathname, searchParams } = new URL(conninfo);
    const parts = Object.entries({ host: hostname, port, user: username, password, dbname: pathname.slice(1) });
    return new Map([...parts.map(([key, value]) => [key, decodeURIComponent(value)] as const), ...searchParams]);
  }
  const pairs = [...conninfo.matchAll(/(\w+)\s*=\s*(?:'((?:[^'\\]|\\.)*)'|(\S*))/g)];
  return new Map(pairs.map(([, key, quoted, bare]) => [key, (quoted ?? bare).replace(/\\(.)/g, '$1')]));
}

/** From a libpq connection string or URL. */
export function postgresTarget(conninfo: string): Target {
  const settings = postgresSettings(conninfo);
  const mode = settings.get('sslmode') ?? '';
  const [key, cert, ca] = ['sslkey', 'sslcert', 'sslrootcert'].map((name) => settings.get(name));
  return {
    engine: 'postgres',
    host: settings.get('hostaddr') ?? settings.get('host'),
    port: Number(settings.get('port')) || undefined,
    user: settings.get('user'),
    password: settings.get('password'),
    database: settings.get('dbname'),
    charset: settings.get('client_encoding'),
    options: settings.get('options'),
    connectTimeout: Number(settings.get('connect_timeout')) || undefined,
    tls: /^(?:require|verify)/.test(mode) ? { key, cert, ca, verify: mode !== 'require' } : undefined,
  };
}

export function sqliteTarget(file: string): Target {
  return { engine: 'sqlite', database: file === '' || file === ':memory:' ? ':memory:' : absolutePath(file) };
}

/** From a PDO data source name, or nothing if it names a driver that we lack. */
export function pdoTarget(dsn: string, user: string | undefined, password: string | undefined): Target | undefined {
  const [driver] = dsn.split(':', 1);
  const rest = dsn.slice(driver.length + 1);
  if (driver === 'sqlite') return sqliteTarget(rest);
  if (driver === 'pgsql') {
    const target = postgresTarget(rest.replaceAll(';', ' '));
    return { ...target, user: target.user ?? user, password: target.password ?? password };
  }
  if (driver !== 'mysql') return undefined;
  const settings = new Map([...rest.matchAll(/(\w+)=([^;]*)/g)].map(([, key, value]) => [key, value]));
  return {
    engine: 'mysql',
    ...mysqlAddress(settings.get('host') ?? '', Number(settings.get('port')) || 0, settings.get('unix_socket')),
    user: user ?? settings.get('user'),
    password: password ?? settings.get('password'),
    database: settings.get('dbname'),
    charset: settings.get('charset'),
  };
}
