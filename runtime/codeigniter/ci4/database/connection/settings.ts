import type { Engine, Link } from '../../../../database/index.js';
import {
  PhpArray,
  arr,
  asArray,
  bool,
  classOf,
  className,
  copyOf,
  internalBase,
  propertyKey,
  str,
  toArray,
} from '../../../../php/core.js';
import type { Mixed, Value } from '../../../../php/core.js';
import { linkOf } from '../../../../php/library/database/handles.js';
import { flags, type Flags } from '../../../versions.js';
import { classNamed } from '../../wiring/classes.js';
import { databaseError } from '../exceptions.js';

/** Keys for what the layer's classes share and PHP code must not see. */
export const ENGINE: unique symbol = Symbol('engine');
export const STOCK: unique symbol = Symbol('stock classes');
export const FLAGS: unique symbol = Symbol('flags');
export const OPEN_LINK: unique symbol = Symbol('link');
export const SEED: unique symbol = Symbol('seed');

export type StockClasses = Record<'Connection' | 'Builder' | 'Result' | 'Forge' | 'Utils' | 'PreparedQuery', Mixed>;

const RESERVED = PhpArray.list(['*']);
const DATE_FORMATS = arr({
  date: 'Y-m-d',
  datetime: 'Y-m-d H:i:s',
  'datetime-ms': 'Y-m-d H:i:s.v',
  'datetime-us': 'Y-m-d H:i:s.u',
  time: 'H:i:s',
});

/** A connection's settings and state. PHP lets anyone read them, through `__get`. */
export class ConnectionSettings {
  static readonly [internalBase]: boolean = true;

  DSN: Mixed = null;
  port: Mixed = '';
  hostname: Mixed = null;
  username: Mixed = null;
  password: Mixed = null;
  database: Mixed = null;
  DBDriver: Mixed = 'MySQLi';
  DBPrefix: Mixed = '';
  pConnect: Mixed = false;
  DBDebug: Mixed = true;
  charset: Mixed = '';
  DBCollat: Mixed = '';
  swapPre: Mixed = '';
  encrypt: Mixed = false;
  compress: Mixed = false;
  strictOn: Mixed = null;
  failover: Mixed = null;
  numberNative: Mixed = false;
  foundRows: Mixed = false;
  schema: Mixed = 'public';
  connect_timeout: Mixed = null;
  options: Mixed = null;
  sslmode: Mixed = null;
  foreignKeys: Mixed = false;
  busyTimeout: Mixed = null;
  synchronous: Mixed = null;
  lastQuery: Mixed = null;
  connID: Mixed = false;
  mysqli: Mixed = null;
  resultID: Mixed = false;
  $protectIdentifiers: Mixed = true;
  reservedIdentifiers: PhpArray = RESERVED.copy();
  escapeChar: Mixed = '"';
  likeEscapeStr: Mixed = " ESCAPE '%s' ";
  likeEscapeChar: Mixed = '!';
  dataCache: PhpArray = new PhpArray();
  connectTime: Mixed = 0;
  connectDuration: Mixed = 0;
  $pretend: Mixed = false;
  transEnabled: Mixed = true;
  $transStrict: Mixed = true;
  transDepth: number = 0;
  $transStatus: Mixed = true;
  transFailure: Mixed = false;
  $transException: Mixed = false;
  aliasedTables: PhpArray = new PhpArray();
  dateFormat: PhpArray = DATE_FORMATS.copy();
  /** The statement that seeds PostgreSQL's random order, until the next query sends it. */
  [SEED]: string | undefined;
  readonly #flags: Flags = flags();

  __construct(params: Value): void {
    applySettings(this, params);
  }

  /** Each driver's class overrides these two. */
  get [ENGINE](): Engine {
    return 'mysql';
  }

  get [STOCK](): StockClasses {
    throw databaseError(`${className(this)} must extend the connection of MySQLi, Postgre or SQLite3.`);
  }

  get [FLAGS](): Flags {
    return this.#flags;
  }

  get [OPEN_LINK](): Link | undefined {
    return linkOf(this.connID);
  }

  getConnection(): Mixed {
    return this.connID;
  }

  getDatabase(): string {
    return str(this.database);
  }

  /** The `DBDriver` setting. */
  getPlatform(): string {
    return str(this.DBDriver);
  }

  getPrefix(): string {
    return str(this.DBPrefix);
  }

  setPrefix(prefix: Value = ''): string {
    return (this.DBPrefix = str(prefix));
  }

  /** A table's name with the prefix. */
  prefixTable(table: Value = ''): string {
    if (table === '') throw databaseError('A table name is required for that operation.');
    return this.getPrefix() + str(table);
  }

  setAliasedTables(aliases: Value): this {
    this.aliasedTables = toArray(aliases);
    return this;
  }

  addTableAlias(alias: Value): this {
    if (alias !== '' && !this.aliasedTables.values().includes(alias)) this.aliasedTables.push(alias);
    return this;
  }

  /** Forgets the names of tables and columns that have been asked for. */
  resetDataCache(): this {
    this.dataCache = new PhpArray();
    return this;
  }
}

/** Only what the class declares can be set. */
export function applySettings(db: ConnectionSettings, settings: Value): void {
  for (const [name, value] of asArray(settings as PhpArray)) {
    const key = Object.hasOwn(db, name) ? name : propertyKey(db, `${name}`);
    if (name === 'dateFormat') for (const [kind, format] of toArray(value)) db.dateFormat.set(kind, format);
    else if (Object.hasOwn(db, key)) (db as Mixed)[key] = copyOf(value);
  }
}

/** The class beside an app's own connection class, or the driver's. */
export function companion(db: ConnectionSettings, kind: keyof StockClasses): Mixed {
  const stock = db[STOCK];
  if (classOf(db) === stock.Connection) return stock[kind];
  const name = className(db);
  return (name.includes('Connection') && classNamed(name.replaceAll('Connection', kind))) || stock[kind];
}

/** Throws if `DBDebug` is on, and otherwise gives `false`. */
export function refuse(db: ConnectionSettings, message: string): false {
  if (bool(db.DBDebug)) throw databaseError(message);
  return false;
}
