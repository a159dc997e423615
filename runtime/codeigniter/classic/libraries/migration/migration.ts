import { PhpArray, after, call, className, create, declaredClass, defineProp, describe } from '../../../../php/core.js';
import {
  bool,
  constants,
  drive,
  findMethod,
  include_once,
  peekProp,
  prop,
  str,
  toArray,
  toInt,
} from '../../../../php/core.js';
import type { MaybePromise, Mixed, PhpClass, Steps, Value } from '../../../../php/core.js';
import { basename, glob, rtrim, sprintf, ucfirst } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { config_item, get_instance, logLoaded, log_message, show_error } from '../services.js';

type Direction = 'up' | 'down';

/** A migration's number, as its file spells it, and the file. */
type Entry = [number: Mixed, file: string];

/** Brings the database to a version of the schema. Each migration extends it too, to reach `this.db` and `this.dbforge`. */
export class CI_Migration {
  [member: string]: Mixed;

  _migration_enabled: Mixed = false;
  _migration_type: string = 'sequential';
  _migration_path: Mixed = null;
  _migration_version: Mixed = 0;
  _migration_table: string = 'migrations';
  _migration_auto_latest: Mixed = false;
  _migration_regex: string | null = null;
  _error_string: string = '';

  __construct(config: Value = []): MaybePromise<void> {
    const runners = [
      'CI_Migration',
      ...(flags().migrationTimestamps ? [`${config_item('subclass_prefix')}Migration`] : []),
    ];
    return runners.includes(className(this)) ? drive(this.#prepare(toArray(config))) : undefined;
  }

  *#prepare(config: PhpArray): Steps<void> {
    const modern = flags().migrationTimestamps;
    for (const [name, value] of config) {
      if (modern || !/_(type|table|auto_latest)$/.test(str(name))) defineProp(this, `_${name}`, value);
    }
    logLoaded('Migrations');
    if (this._migration_enabled !== true)
      show_error('Migrations has been loaded but is disabled or set up incorrectly.');
    this._migration_path = `${rtrim(str(this._migration_path) || `${constants.APPPATH}migrations`, '/')}/`;
    yield this.lang.load('migration');
    yield this.load.dbforge();
    const table = this._migration_table;
    if (!bool(table)) show_error('Migrations configuration file (migration.php) must have "migration_table" set.');
    if (!['sequential', 'timestamp'].includes(this._migration_type)) {
      show_error(`An invalid migration numbering type was specified: ${str(this._migration_type)}`);
    }
    this._migration_regex = `/^\\d{${this._migration_type === 'timestamp' ? 14 : 3}}_(\\w+)$/`;
    if (!bool(yield this.db.table_exists(table))) {
      this.dbforge.add_field({ version: modern ? { type: 'BIGINT', constraint: 20 } : { type: 'INT', constraint: 3 } });
      yield this.dbforge.create_table(table, true);
      yield this.db.insert(table, { version: 0 });
    }
    if (this._migration_auto_latest === true && !bool(yield this.latest())) show_error(this.error_string());
  }

  /** Migrates up or down. Gives the new version, `true` if there was nothing to do, or `false`. */
  version(target_version: Value): MaybePromise<Mixed> {
    return drive(
      flags().migrationTimestamps ? this.#migrateToFile(target_version) : this.#migrateByCounting(target_version),
    );
  }

  *#migrateToFile(wanted: Value): Steps<Mixed> {
    let version: Mixed = yield this._get_version();
    const sequential = this._migration_type === 'sequential';
    const target = sequential ? str(sprintf('%03d', wanted)) : str(wanted);
    const [from, to] = [toInt(version), toInt(target)];
    const found = toArray(this.find_migrations());
    if (to > 0 && !found.has(target)) return this.#fail('not_found', target);
    if (to === from) return true;
    const direction = to > from ? 'up' : 'down';
    const between: Entry[] = found
      .entries()
      .filter(([number]) => +number > Math.min(from, to) && +number <= Math.max(from, to));
    if (direction === 'down') between.reverse();
    const classes: PhpClass[] = [];
    for (const [position, [number, file]] of between.entries()) {
      if (sequential && position && Math.abs(number - between[position - 1][0]) > 1)
        return this.#fail('sequence_gap', number);
      const cls = yield* this.#classIn(file, direction);
      if (!cls) return false;
      classes.push(cls);
    }
    for (const [position, [number]] of between.entries()) {
      log_message('debug', `Migrating ${direction} from version ${version} to version ${number}`);
      yield call(yield create(classes[position]), direction);
      yield this._update_version((version = number));
    }
    if (toInt(version) !== to) yield this._update_version((version = target));
    log_message('debug', `Finished migrating to ${version}`);
    return version;
  }

  /** 2.x looks for each number in turn, and on the way up stops at the first that is missing. */
  *#migrateByCounting(wanted: Value): Steps<Mixed> {
    let version = toInt(yield this._get_version());
    const [direction, step] = toInt(wanted) > version ? (['up', 1] as const) : (['down', -1] as const);
    const classes: PhpClass[] = [];
    for (let reached = version; reached !== toInt(wanted); reached += step) {
      const number = Math.max(reached, reached + step);
      const files: string[] = toArray(glob(`${this._migration_path}${sprintf('%03d', number)}_*.php`)).values();
      if (files.length > 1) return this.#fail('multiple_version', number);
      if (!files.length && direction === 'up') break;
      if (!files.length) return this.#fail('not_found', number);
      if (!/^\d{3}_\w+\.php$/.test(basename(files[0]))) return this.#fail('invalid_filename', basename(files[0]));
      const cls = yield* this.#classIn(files[0], direction);
      if (!cls) return false;
      classes.push(cls);
    }
    for (const cls of classes) {
      yield call(yield create(cls), direction);
      yield this._update_version((version += step));
    }
    return classes.length ? version : true;
  }

  *#classIn(file: string, direction: Direction): Steps<PhpClass | false> {
    yield include_once(file);
    const name = `Migration_${ucfirst(this._get_migration_name(basename(file, '.php')).toLowerCase())}`;
    const cls = declaredClass(name);
    if (!cls) return this.#fail('class_doesnt_exist', name);
    const method = findMethod(cls, direction);
    return method && !method.restriction ? cls : this.#fail(`missing_${direction}_method`, name);
  }

  #fail(key: string, detail?: Value): false {
    this._error_string = str(sprintf(this.lang.line(`migration_${key}`), detail));
    return false;
  }

  /** Migrates to the newest file. */
  latest(): MaybePromise<Mixed> {
    const file = toArray(this.find_migrations()).values().at(-1);
    return file ? this.version(this._get_migration_number(basename(file))) : this.#fail('none_found');
  }

  /** Migrates to the version in config/migration.php. */
  current(): MaybePromise<Mixed> {
    return this.version(this._migration_version);
  }

  error_string(): string {
    return this._error_string;
  }

  /** The migration files by number, oldest first. */
  find_migrations(): PhpArray {
    const pattern = this._migration_type === 'timestamp' ? /^\d{14}_\w+$/ : /^\d{3}_\w+$/;
    const found = new PhpArray();
    for (const file of toArray(glob(`${this._migration_path}*_*.php`)).values()) {
      const name = basename(file, '.php');
      if (!pattern.test(name)) continue;
      const number = this._get_migration_number(name);
      if (found.has(number) && flags().migrationTimestamps) {
        this.#fail('multiple_version', number);
        show_error(this._error_string);
      }
      found.set(number, file);
    }
    return PhpArray.fromEntries(found.entries().sort(([left], [right]) => +left - +right));
  }

  _get_migration_number(migration: Value): string {
    return /^\d+/.exec(str(migration))?.[0] ?? '0';
  }

  _get_migration_name(migration: Value): string {
    return str(migration).split('_').slice(1).join('_');
  }

  _get_version(): MaybePromise<Mixed> {
    return after(
      this.db.select('version').get(this._migration_table),
      (rows: Mixed) => peekProp(rows.row(), 'version') ?? '0',
    );
  }

  _update_version(migration: Value): MaybePromise<Mixed> {
    return this.db.update(this._migration_table, { version: migration });
  }

  __get(name: string): Mixed {
    return prop(get_instance(), name);
  }

  static {
    describe(this);
  }
}
