import { SqlError } from '../../../database/index.js';
import {
  type PhpArray,
  errorState,
  after,
  bool,
  create,
  drive,
  findConstant,
  isArray,
  isIncludable,
  newScope,
  absolutePath,
  runFile,
  str,
  toArray,
} from '../../../php/core.js';
import type { MaybePromise, Mixed, Scope, Steps, Value } from '../../../php/core.js';
import { parseDsn } from '../../sql/dsn.js';
import { flags } from '../../versions.js';
import { show_error } from '../core/errors.js';
import { appFolder } from '../core/files.js';
import { log_message } from '../core/log.js';
import { get_instance } from '../core/registry.js';
import { BACKENDS } from './backends.js';
import { OPEN_LINK } from './driver/settings.js';
import { driverClass, type CI_DB } from './drivers.js';
import { CI_DB_forge } from './forge/forge.js';
import { CI_DB_utility } from './forge/utility.js';

function configFile(folder: string): string | undefined {
  const environment = flags().dbConfigPerEnvironment ? findConstant('ENVIRONMENT') : undefined;
  const paths = [
    ...(environment === undefined ? [] : [`${folder}config/${environment}/database.php`]),
    `${folder}config/database.php`,
  ];
  return paths.map(absolutePath).find(isIncludable);
}

function* groupSettings(group: string): Steps<PhpArray> {
  const modern = flags().sqlBuilder === 'query-builder';
  const scope: Scope = newScope();
  yield runFile(configFile(appFolder()) ?? show_error('The configuration file database.php does not exist.'), scope);
  for (const folder of modern ? toArray((get_instance() as Mixed)?.load?.get_package_paths()).values() : []) {
    const path = folder === appFolder() ? undefined : configFile(folder);
    if (path) yield runFile(path, scope);
  }
  if (!bool(scope.db)) show_error('No database connection settings were found in the database config file.');
  const name = group || scope.active_group;
  const settings = name == null ? null : toArray(scope.db).get(name);
  if (settings !== null) return toArray(settings);
  if (!modern) show_error('You have specified an invalid database connection group.');
  if (name == null)
    show_error(
      'You have not specified a database connection group via $active_group in your config/database.php file.',
    );
  return show_error(
    `You have specified an invalid database connection group (${str(name)}) in your config/database.php file.`,
  );
}

function dsnSettings(dsn: string): PhpArray {
  const { driver, login, options } = parseDsn(dsn) ?? show_error('Invalid DB Connection String');
  const settings = toArray({ dbdriver: driver, ...login });
  for (const [name, value] of options) {
    const isSwitch = typeof value === 'string' && /^(?:true|false)$/i.test(value);
    // 3.x leaves a switch as quoted text, so that even FALSE is true.
    settings.set(name, !isSwitch ? value : flags().sqlBuilder === 'query-builder' ? `'${value}'` : value.length === 4);
  }
  return settings;
}

/** PDO's driver may be named by `dsn`, by `hostname` or by `subdriver`. */
function backendName(settings: PhpArray): string {
  const driver = str(settings.get('dbdriver'));
  if (driver !== 'pdo') return driver;
  if (!str(settings.get('dsn')).includes(':') && str(settings.get('hostname')).includes(':'))
    settings.set('dsn', settings.get('hostname'));
  return `pdo_${/^([^:]+):/.exec(str(settings.get('dsn')))?.[1] ?? str(settings.get('subdriver'))}`;
}

function connect(settings: PhpArray): MaybePromise<CI_DB> {
  if (!bool(settings.get('dbdriver'))) show_error('You have not selected a database type to connect to.');
  const [name, { sqlBuilder }] = [backendName(settings), flags()];
  if (!Object.hasOwn(BACKENDS, name))
    show_error(`Invalid DB driver: ${name} is not one of ${Object.keys(BACKENDS).join(', ')}`);
  const db = create(driverClass(name, sqlBuilder), settings);
  return sqlBuilder === 'query-builder' || bool(db.autoinit) ? after(db.initialize(), () => db) : db;
}

/** Connects with a group of config/database.php, a DSN or an array of settings. The builder is always there. */
export function DB(params: Value = '', _query_builder_override: Value = null): MaybePromise<CI_DB> {
  if (isArray(params)) return connect(toArray(params));
  return str(params).includes('://')
    ? connect(dsnSettings(str(params)))
    : after(drive(groupSettings(str(params))), connect);
}

export function loadForge(db: CI_DB): CI_DB_forge {
  return create(CI_DB_forge, db);
}

export function loadUtility(db: CI_DB): CI_DB_utility {
  return create(CI_DB_utility, db);
}

/**
 * Sends a statement without waiting. It finishes before the connection's next query, or the end of the request,
 * and changes neither `insert_id` nor `affected_rows`. A failure is logged.
 */
export function queueWrite(db: CI_DB, sql: string): void {
  if (bool(db.save_queries)) db.queries.push(sql);
  db.query_count++;
  const report = (outcome: Value): void => {
    if (outcome instanceof SqlError) log_message('error', `Query error: ${outcome.message}`);
  };
  const sent = after(db.initialize(), () => after(db[OPEN_LINK]?.send(sql), report)) as MaybePromise<void>;
  if (sent instanceof Promise) errorState().pending.push(sent.catch((error: unknown) => error));
}
