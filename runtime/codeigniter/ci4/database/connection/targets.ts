import {
  mysqlAddress,
  postgresTarget,
  sqliteTarget,
  strictModeStatement,
  type Target,
} from '../../../../database/index.js';
import { bool, isArray, str, toArray, toInt } from '../../../../php/core.js';
import { appConstant } from '../../wiring/files.js';
import { ENGINE, type ConnectionSettings } from './settings.js';

const [LOOSE, STRICT] = [false, true].map((strict) => [strictModeStatement(strict)]);

function mysqlTarget(db: ConnectionSettings): Target {
  const tls = isArray(db.encrypt) ? toArray(db.encrypt) : undefined;
  const option = (name: string): string => str(tls!.get(`ssl_${name}`));
  return {
    engine: 'mysql',
    ...mysqlAddress(str(db.hostname), toInt(db.port)),
    user: str(db.username),
    password: str(db.password),
    database: str(db.database),
    charset: str(db.charset),
    setup: db.strictOn === null ? undefined : bool(db.strictOn) ? STRICT : LOOSE,
    foundRows: bool(db.foundRows),
    tls: tls && {
      key: option('key'),
      cert: option('cert'),
      ca: option('ca'),
      ciphers: option('cipher'),
      verify: bool(tls.get('ssl_verify') ?? option('ca')),
    },
  };
}

function postgreTarget(db: ConnectionSettings): Target {
  const { hostname: host, port, username: user, password, database: dbname, connect_timeout, options, sslmode } = db;
  const settings = Object.entries({ host, port, user, password, dbname, connect_timeout, options, sslmode }).filter(
    ([, value]) => bool(value),
  );
  const given = str(db.DSN).startsWith('pgsql:') ? db.DSN.slice(6).replace(/;(?=\w+=)/g, ' ') : str(db.DSN);
  const target = postgresTarget(
    given || settings.map(([name, value]) => `${name}='${str(value).replace(/['\\]/g, '\\$&')}'`).join(' '),
  );
  return {
    ...target,
    charset: str(db.charset),
    setup: bool(db.schema) ? [`SET search_path TO ${str(db.schema)},public`] : [],
  };
}

function sqlite3Target(db: ConnectionSettings): Target {
  if (db.database !== ':memory:' && !str(db.database).includes('/'))
    db.database = str(appConstant('WRITEPATH')) + str(db.database);
  const setup = bool(db.foreignKeys) ? ['PRAGMA foreign_keys = ON'] : [];
  if (typeof db.synchronous === 'number') setup.push(`PRAGMA synchronous = ${db.synchronous}`);
  return { ...sqliteTarget(db.database), setup };
}

export function targetOf(db: ConnectionSettings): Target {
  return { mysql: mysqlTarget, postgres: postgreTarget, sqlite: sqlite3Target }[db[ENGINE]](db);
}
