import type { Link } from '../../../../database/index.js';
import {
  PhpArray,
  asArray,
  copyOf,
  internalBase,
  isArray,
  propertyKey,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { linkOf } from '../../../../php/library/database/handles.js';
import { DIALECTS, type Dialect } from '../../../sql/dialects.js';
import { flags, type Flags } from '../../../versions.js';
import { log_message } from '../../core/log.js';
import { BACKENDS, type Backend } from '../backends.js';

/** Keys for what the layer's classes share and PHP code must not see. */
export const BACKEND: unique symbol = Symbol('backend');
export const DIALECT: unique symbol = Symbol('dialect');
export const FLAGS: unique symbol = Symbol('flags');
export const OPEN_LINK: unique symbol = Symbol('link');

const RESERVED = PhpArray.list(['*']);

/** A connection's settings and counters. */
export class DriverSettings {
  static readonly [internalBase]: boolean = true;

  dsn: Mixed = null;
  username: Mixed = null;
  password: Mixed = null;
  hostname: Mixed = null;
  database: Mixed = null;
  dbdriver: Mixed = this[BACKEND].name.split('_')[0];
  subdriver: Mixed = this[BACKEND].name.split('_')[1] ?? null;
  $dbprefix: Mixed = '';
  char_set: Mixed = 'utf8';
  dbcollat: Mixed = 'utf8_general_ci';
  autoinit: Mixed = true;
  encrypt: Mixed = false;
  compress: Mixed = false;
  stricton: Mixed = null;
  failover: Mixed = null;
  schema: Mixed = 'public';
  options: Mixed = null;
  swap_pre: Mixed = '';
  port: Mixed = null;
  pconnect: Mixed = false;
  conn_id: Mixed = false;
  result_id: Mixed = false;
  db_debug: Mixed = false;
  benchmark: number = 0;
  query_count: number = 0;
  bind_marker: Mixed = '?';
  save_queries: Mixed = true;
  queries: PhpArray = new PhpArray();
  query_times: PhpArray = new PhpArray();
  data_cache: PhpArray = new PhpArray();
  trans_enabled: Mixed = true;
  $trans_strict: Mixed = true;
  _trans_depth: number = 0;
  _trans_status: Mixed = true;
  _trans_failure: Mixed = false;
  $cache_on: Mixed = false;
  cachedir: Mixed = '';
  cache_autodel: Mixed = false;
  delete_hack: Mixed = true;
  $_protect_identifiers: Mixed = true;
  _reserved_identifiers: PhpArray = RESERVED.copy();
  _escape_char: Mixed = this[DIALECT].quote;
  _like_escape_str: Mixed = " ESCAPE '%s' ";
  _like_escape_chr: Mixed = '!';
  _count_string: Mixed = 'SELECT COUNT(*) AS ';
  readonly #flags: Flags = flags();

  __construct(params: Value): void {
    if (this.#flags.likeEscape !== 'clause' && this[BACKEND].engine === 'mysql')
      this._like_escape_str = this._like_escape_chr = '';
    if (isArray(params)) applySettings(this, asArray(params));
    log_message(this.#flags.sqlBuilder === 'query-builder' ? 'info' : 'debug', 'Database Driver Class Initialized');
  }

  /** Each driver's class overrides this. */
  get [BACKEND](): Backend {
    return BACKENDS.mysqli;
  }

  get [DIALECT](): Dialect {
    return DIALECTS[this[BACKEND].engine];
  }

  get [FLAGS](): Flags {
    return this.#flags;
  }

  /** It lives in `conn_id`, because apps copy a connection into a subclass through its public properties. */
  get [OPEN_LINK](): Link | undefined {
    return linkOf(this.conn_id);
  }
}

export function applySettings(db: DriverSettings, settings: PhpArray): void {
  for (const [name, value] of settings) (db as Mixed)[propertyKey(db, `${name}`)] = copyOf(value);
}
