import { rmSync } from 'node:fs';
import {
  PhpArray,
  absolutePath,
  asArray,
  bool,
  describe,
  isArray,
  str,
  toArray,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import {
  NUMBER_TYPES,
  RENAMED_TYPES,
  addColumnStatements,
  changeColumnStatements,
  columnSql,
} from '../../../sql/columns.js';
import { defineColumns, renameInCache, tableOptions, type ColumnRules } from '../../../sql/columns.js';
import { joined, listOf } from '../../../sql/text.js';
import { show_error } from '../../core/errors.js';
import { get_instance } from '../../core/registry.js';
import { refuse } from '../driver/connecting.js';
import type { CI_DB_driver } from '../driver/driver.js';
import { BACKEND, FLAGS } from '../driver/settings.js';
import { oldColumns, oldCreateTable, usesOldStatements } from './old-statements.js';

const NEEDS_TABLE = 'A table name is required for that operation.';

/** Creates, changes and drops databases, tables and columns. */
export class CI_DB_forge {
  db!: CI_DB_driver;
  fields: PhpArray = new PhpArray();
  keys: PhpArray = new PhpArray();
  primary_keys: PhpArray = new PhpArray();
  db_char_set: Mixed = '';

  __construct(db: Mixed = null): void {
    this.db = db ?? (get_instance() as Mixed).db;
  }

  async create_database(db_name: Value): Promise<boolean> {
    const { db } = this;
    const { engine } = db[BACKEND];
    if (engine === 'sqlite') return true;
    if (this.#old) return db.query(`CREATE DATABASE ${str(db_name)}`);
    const options = engine === 'mysql' ? ` CHARACTER SET ${str(db.char_set)} COLLATE ${str(db.dbcollat)}` : '';
    if (!(await db.query(`CREATE DATABASE ${this.#quote(db_name)}${options}`))) return refuse(db, 'db_unable_to_drop');
    if (bool(db.data_cache.get('db_names'))) db.data_cache.at('db_names').push(db_name);
    return true;
  }

  async drop_database(db_name: Value): Promise<boolean> {
    const { db } = this;
    if (db[BACKEND].engine === 'sqlite') {
      db.close();
      try {
        rmSync(absolutePath(str(db.database)));
        return true;
      } catch {
        return refuse(db, 'db_unable_to_drop');
      }
    }
    if (!(await db.query(`DROP DATABASE ${this.#old ? str(db_name) : this.#quote(db_name)}`)))
      return refuse(db, 'db_unable_to_drop');
    renameInCache(db.data_cache, 'db_names', str(db_name));
    return true;
  }

  /** Adds a key to the next table. An array is one key of several columns. */
  add_key(key: Value, primary: Value = false): this {
    for (const item of primary === true || this.#old ? listOf(key) : [key])
      (primary === true ? this.primary_keys : this.keys).push(item);
    return this;
  }

  /** Adds columns to the next table: `'id'`, a definition in SQL, or attributes by name. */
  add_field(field: Value): this {
    if (field === 'id')
      return this.add_field({ id: { type: 'INT', constraint: 9, auto_increment: true } }).add_key('id', true);
    if (typeof field === 'string' && !field.includes(' '))
      show_error('Field information is required for that operation.');
    for (const [name, given] of toArray(field)) {
      if (typeof name === 'number') this.fields.push(given);
      else this.fields.set(name, given);
    }
    return this;
  }

  /** Creates a table from the columns and keys that have been added. */
  async create_table(table: Value = '', if_not_exists: Value = false, attributes: Value = null): Promise<boolean> {
    if (table === '') show_error(NEEDS_TABLE);
    if (!this.fields.size) show_error('Field information is required.');
    const name = this.#prefixed(table);
    const [create, ...indexes] = usesOldStatements(this.db)
      ? [oldCreateTable(this.db, name, this, if_not_exists === true)]
      : this.#createStatements(name, bool(if_not_exists), toArray(attributes));
    const created = await this.db.query(create);
    if (created) {
      if (!this.#old && this.db.data_cache.has('table_names')) this.db.data_cache.at('table_names').push(name);
      for (const sql of indexes) await this.db.query(sql);
    }
    this._reset();
    return created;
  }

  async drop_table(table_name: Value, if_exists: Value = false): Promise<boolean> {
    if (table_name === '') return refuse(this.db, 'db_table_name_required');
    const name = this.#prefixed(table_name);
    const dropped = await this.db.query(
      `DROP TABLE ${bool(if_exists) || this.#old ? 'IF EXISTS ' : ''}${this.#quote(name)}`,
    );
    if (dropped && !this.#old) renameInCache(this.db.data_cache, 'table_names', name);
    return dropped;
  }

  async rename_table(table_name: Value, new_table_name: Value): Promise<boolean> {
    if (table_name === '' || new_table_name === '') show_error(NEEDS_TABLE);
    const [from, to] = [this.#prefixed(table_name), this.#prefixed(new_table_name)];
    const renamed = await this.db.query(
      `ALTER TABLE ${this.#quote(from)} RENAME TO ${this.#quote(to)}${this.#old ? '' : ';'}`,
    );
    if (renamed && !this.#old) renameInCache(this.db.data_cache, 'table_names', from, to);
    return renamed;
  }

  add_column(table: Value, field: Value, after: Value = null): Promise<boolean> {
    if (usesOldStatements(this.db))
      return this.#alterEach(table, 'ADD', field, bool(after) ? ` AFTER ${this.#quote(after)}` : '');
    for (const [name, given] of toArray(field)) {
      const placed =
        after !== null && isArray(given) && !asArray(given).has('after') ? toArray(given).set('after', after) : given;
      this.add_field(new PhpArray().set(name, placed));
    }
    return this.#run(
      addColumnStatements(
        this.#quote(this.#prefixed(table)),
        defineColumns(this.fields, this.#rules, false),
        this.#rules,
      ),
    );
  }

  modify_column(table: Value, field: Value): Promise<boolean> {
    if (usesOldStatements(this.db)) return this.#alterEach(table, 'CHANGE', field, '');
    if (!this.add_field(toArray(field)).fields.size) show_error('Field information is required.');
    return this.#run(
      changeColumnStatements(
        this.#quote(this.#prefixed(table)),
        defineColumns(this.fields, this.#rules, false),
        this.#rules,
      ),
    );
  }

  async drop_column(table: Value, column_name: Value): Promise<boolean> {
    if (this.db[BACKEND].engine === 'sqlite') return refuse(this.db, 'db_unsupported_feature');
    return this.db.query(
      `ALTER TABLE ${this.#quote(this.#prefixed(table))} DROP ${this.#old ? '' : 'COLUMN '}${this.#quote(column_name)}`,
    );
  }

  _reset(): void {
    [this.fields, this.keys, this.primary_keys] = [new PhpArray(), new PhpArray(), new PhpArray()];
  }

  get #old(): boolean {
    return this.db[FLAGS].sqlBuilder === 'active-record';
  }

  get #rules(): ColumnRules {
    const { engine } = this.db[BACKEND];
    return {
      engine,
      escape: (value: Value) => this.db.escape(value),
      quote: (name: string) => this.#quote(name),
      types: RENAMED_TYPES[engine],
      unsigned: NUMBER_TYPES,
      wideSerials: ['NUMERIC'],
      escapesConstraint: (type: string) => type === 'ENUM' || type === 'SET',
    };
  }

  #quote(name: Value): string {
    return str(this.db.escape_identifiers(name));
  }

  #prefixed(table: Value): string {
    return str(this.db.$dbprefix) + str(table);
  }

  #createStatements(table: string, ifNotExists: boolean, attributes: PhpArray): string[] {
    const rules = this.#rules;
    const columns = defineColumns(this.fields, rules, true);
    const known = (names: Value): Value[] => listOf(names).filter((name) => this.fields.has(name));
    const list = (names: Value[]): string => joined(names.map((name) => this.#quote(name)));
    const primary = columns.some(({ type }) => type === 'INTEGER PRIMARY KEY') ? [] : known(this.primary_keys);
    const keys = this.keys
      .values()
      .map(known)
      .filter((names) => names.length);
    const lines = columns.map((column) => columnSql(column, rules));
    if (primary.length) lines.push(`CONSTRAINT ${this.#quote(`pk_${table}`)} PRIMARY KEY(${list(primary)})`);
    if (rules.engine === 'mysql')
      lines.push(...keys.splice(0).map((names) => `KEY ${this.#quote(joined(names, '_'))} (${list(names)})`));
    const options = attributes
      .entries()
      .flatMap(([name, value]): [string, string][] => (typeof name === 'string' ? [[name, str(value)]] : []));
    const rest = tableOptions(options, rules.engine, str(this.db.char_set), str(this.db.dbcollat));
    return [
      `CREATE TABLE ${ifNotExists ? 'IF NOT EXISTS ' : ''}${this.#quote(table)} (\n\t${lines.join(',\n\t')}\n)${rest}`,
      ...keys.map(
        (names) =>
          `CREATE INDEX ${this.#quote(joined([table, ...names], '_'))} ON ${this.#quote(table)} (${list(names)});`,
      ),
    ];
  }

  #alterEach(table: Value, change: 'ADD' | 'CHANGE', fields: Value, place: string): Promise<boolean> {
    if (!bool(table)) show_error(NEEDS_TABLE);
    const statement = ([name, given]: [Value, Mixed]): string => {
      const named = change === 'CHANGE' && !toArray(given).has('name') ? toArray(given).set('name', name) : given;
      return `ALTER TABLE ${this.#quote(this.#prefixed(table))} ${change} ${oldColumns(this.db, new PhpArray().set(name, named))}${place}`;
    };
    return this.#run(toArray(fields).entries().map(statement));
  }

  async #run(statements: string[] | false): Promise<boolean> {
    this._reset();
    if (!statements) return refuse(this.db, 'db_unsupported_feature');
    for (const sql of statements) if ((await this.db.query(sql)) === false) return false;
    return true;
  }

  static {
    describe(this);
  }
}
