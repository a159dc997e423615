import {
  PhpArray,
  arr,
  bool,
  describe,
  isArray,
  peekProp,
  perRequest,
  requireClass,
  str,
  toArray,
} from '../../../php/core.js';
import type { Mixed, Value } from '../../../php/core.js';
import { json_encode, md5 } from '../../../php/library/index.js';
import { parseDsn } from '../../sql/dsn.js';
import { BaseConfig } from '../config/base-config.js';
import { ConfigException } from '../exceptions/framework.js';
import { classNamed, make } from '../wiring/classes.js';
import { configOf } from '../wiring/factories.js';
import { appConstant } from '../wiring/files.js';
import { exception } from '../wiring/messages.js';
import { BaseConnection } from './connection/connection.js';
import { companion } from './connection/settings.js';
import { MySQLiConnection, PostgreConnection, SQLite3Connection } from './drivers.js';
import { invalidArgument } from './exceptions.js';
import type { Forge } from './forge/forge.js';
import type { Seeder } from './migrations/seeder.js';
import type { BaseUtils } from './utility.js';

const DRIVERS: ReadonlyMap<string, typeof BaseConnection> = new Map([
  ['mysqli', MySQLiConnection],
  ['postgre', PostgreConnection],
  ['sqlite3', SQLite3Connection],
]);

const shared = perRequest(() => new Map<string, BaseConnection>());

function withDsn(settings: PhpArray): PhpArray {
  const dsn = parseDsn(str(settings.get('DSN')));
  if (!dsn) throw invalidArgument('Your DSN connection string is invalid.');
  const merged = settings.copy().set('DSN', '').set('DBDriver', dsn.driver);
  for (const [name, value] of Object.entries(dsn.login)) merged.set(name, value);
  for (const [name, value] of dsn.options)
    merged.set(name, /^(?:true|false|null)$/i.test(value) ? JSON.parse(value.toLowerCase()) : value);
  return merged;
}

function newConnection(given: PhpArray): BaseConnection {
  const settings = str(given.get('DSN')).includes('://') ? withDsn(given) : given;
  const driver = str(settings.get('DBDriver'));
  if (!driver) throw invalidArgument('You have not selected a database type to connect to.');
  const name = `${driver}\\Connection`;
  const cls = driver.includes('\\') ? (classNamed(name) ?? requireClass(name)) : DRIVERS.get(driver.toLowerCase());
  if (!cls) throw exception(ConfigException, `Invalid DBDriver name: "${driver}". Choose MySQLi, Postgre or SQLite3.`);
  return make(cls as typeof BaseConnection, settings);
}

/** What an app's `Config\Database` extends: it hands out connections and their tools. */
export class DatabaseConfig extends BaseConfig {
  /** The connection of a group, or of an array of settings. It opens at its first query. */
  static connect(group: Value = null, getShared: Value = true): BaseConnection {
    if (group instanceof BaseConnection) return group;
    const config = isArray(group) ? undefined : configOf('Database');
    const name = config
      ? str(group ?? (appConstant('ENVIRONMENT') === 'testing' ? 'tests' : config.defaultGroup))
      : `custom-${md5(json_encode(group))}`;
    const known = bool(getShared) ? shared().get(name) : undefined;
    if (known) return known;
    const settings = config ? peekProp(config, name) : group;
    if (settings === null) throw invalidArgument(`"${name}" is not a valid database connection group.`);
    const connection = newConnection(toArray(settings));
    if (bool(getShared)) shared().set(name, connection);
    return connection;
  }

  /** This request's shared connections, by group. */
  static getConnections(): PhpArray {
    return PhpArray.fromEntries(shared());
  }

  /** The tool that creates and changes tables. */
  static forge(group: Value = null): Forge {
    const db = this.connect(group);
    return make<Forge>(companion(db, 'Forge'), db);
  }

  static utils(group: Value = null): BaseUtils {
    const db = this.connect(group);
    return make<BaseUtils>(companion(db, 'Utils'), db);
  }

  static seeder(group: Value = null): Seeder {
    return make<Seeder>(
      requireClass('CodeIgniter\\Database\\Seeder') as Mixed,
      configOf('Database'),
      this.connect(group),
    );
  }

  static {
    describe(this, { name: 'CodeIgniter\\Database\\Config' });
  }
}

/** Used only when the app has no `Config\Database`. */
export class DatabaseDefaults extends DatabaseConfig {
  filesPath: Mixed = `${appConstant('APPPATH')}Database/`;
  defaultGroup: Mixed = 'default';
  default: Mixed = arr({
    DSN: '',
    hostname: 'localhost',
    username: '',
    password: '',
    database: '',
    DBDriver: 'MySQLi',
    DBPrefix: '',
    DBDebug: true,
    charset: 'utf8mb4',
    DBCollat: 'utf8mb4_general_ci',
    strictOn: false,
    port: 3306,
  });

  static {
    describe(this, { name: 'Config\\Database' });
  }
}

/** Used only when the app has no `Config\Migrations`. */
export class MigrationsDefaults extends BaseConfig {
  enabled: Mixed = true;
  table: Mixed = 'migrations';
  timestampFormat: Mixed = 'Y-m-d-His_';
  lock: Mixed = false;

  static {
    describe(this, { name: 'Config\\Migrations' });
  }
}
