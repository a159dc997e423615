import {
  PhpArray,
  bool,
  describe,
  invoke,
  str,
  toObject,
  type Callable,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { nameInRow } from '../../../sql/catalog.js';
import { make } from '../../wiring/classes.js';
import type { BaseBuilder } from '../builder/builder.js';
import { databaseError } from '../exceptions.js';
import { ConnectionInterface } from '../interfaces.js';
import type { BasePreparedQuery } from '../prepared-query.js';
import { Query } from '../query.js';
import { TableName } from '../raw-sql.js';
import { columnsOfTable, foreignKeysOfTable, indexesOfTable, tablesStatement } from './catalog.js';
import { QueryingConnection } from './querying.js';
import { ENGINE, FLAGS, companion } from './settings.js';

const FOREIGN_KEY_CHECKS = {
  mysql: ['SET FOREIGN_KEY_CHECKS=0', 'SET FOREIGN_KEY_CHECKS=1'],
  postgres: ['SET CONSTRAINTS ALL DEFERRED', 'SET CONSTRAINTS ALL IMMEDIATE;'],
  sqlite: ['PRAGMA foreign_keys = OFF', 'PRAGMA foreign_keys = ON'],
};

/** A connection to a database. This class adds builders, and what can be asked about tables. */
export class BaseConnection extends QueryingConnection {
  /** A query builder for a table. */
  table(tableName: Value): BaseBuilder {
    if (!bool(tableName)) throw databaseError('You must set the database table to be used with your query.');
    return make<BaseBuilder>(companion(this, 'Builder'), tableName, this);
  }

  /** A query builder with no table. */
  newQuery(): BaseBuilder {
    const aliases = this.aliasedTables;
    const builder = this.table(',').from([], true);
    this.aliasedTables = aliases;
    return builder;
  }

  /** Prepares the statement that `func` builds or returns, to be run many times. */
  async prepare(func: Callable, options: Value = null): Promise<BasePreparedQuery> {
    await this.initialize();
    const sql = await invoke(func, this.pretend());
    this.pretend(false);
    return make<BasePreparedQuery>(companion(this, 'PreparedQuery'), this).prepare(
      sql instanceof Query ? sql.getOriginalQuery() : sql,
      options,
    );
  }

  /** The names of the database's tables. */
  async listTables(constrainByPrefix: Value = false): Promise<PhpArray> {
    const prefix = bool(constrainByPrefix) ? this.getPrefix() : '';
    const known: PhpArray | null = this.dataCache.get('table_names');
    if (known?.size) return PhpArray.fromEntries(known.entries().filter(([, name]) => name.startsWith(prefix)));
    const like =
      this[ENGINE] === 'mysql'
        ? `'${this.escapeLikeStringDirect(prefix)}%'`
        : `'${this.escapeLikeString(prefix)}%'  ESCAPE '!' `;
    const names = await this.#tables(prefix && like);
    this.dataCache.set('table_names', names.copy());
    return names;
  }

  /** Uncached, the name must have its prefix. */
  async tableExists(tableName: Value, cached: Value = true): Promise<boolean> {
    if (bool(cached)) return (await this.listTables()).values().includes(this.#prefixed(tableName));
    const exists = (await this.#tables(this.escape(str(tableName)))).size > 0;
    const known: string[] = this.dataCache.get('table_names')?.values() ?? [];
    if (known.length && known.some((name) => name.toLowerCase() === str(tableName).toLowerCase()) !== exists)
      this.resetDataCache();
    return exists;
  }

  /** The names of a table's columns. */
  async getFieldNames(tableName: Value): Promise<PhpArray> {
    const [key, actual] =
      tableName instanceof TableName
        ? [tableName.getTableName(), tableName.getActualTableName()]
        : [tableName, this.#prefixed(tableName)];
    if (!this.dataCache.get('field_names')?.has(key)) {
      const columns = await columnsOfTable(this, actual, this.protectIdentifiers(tableName, true, null, false));
      this.dataCache.at('field_names').set(
        key,
        columns.map(({ name }) => name),
      );
    }
    return this.dataCache.get('field_names').get(key).copy();
  }

  async fieldExists(fieldName: Value, tableName: Value): Promise<boolean> {
    return (await this.getFieldNames(tableName)).values().includes(fieldName);
  }

  /** An object for each column of a table. */
  async getFieldData(table: Value): Promise<PhpArray> {
    return PhpArray.list(
      (await columnsOfTable(this, this.#prefixed(table), this.protectIdentifiers(table, true, null, false))).map(
        toObject,
      ),
    );
  }

  /** An object for each index of a table, by name. */
  async getIndexData(table: Value): Promise<PhpArray> {
    return PhpArray.fromEntries(
      (await indexesOfTable(this, this.#prefixed(table))).map((index) => [index.name, toObject(index)]),
    );
  }

  /** An object for each foreign key of a table. */
  async getForeignKeyData(table: Value): Promise<PhpArray> {
    const keys = await foreignKeysOfTable(this, this.#prefixed(table));
    if (this[FLAGS].foreignKeysGrouped)
      return PhpArray.fromEntries(keys.map((key) => [key.constraint_name, toObject(key)]));
    const columns = keys.flatMap(
      ({ constraint_name, table_name, column_name: names, foreign_table_name, foreign_column_name: others }) =>
        names.map((column_name, at) => ({
          constraint_name,
          table_name,
          column_name,
          foreign_table_name,
          foreign_column_name: others[at],
        })),
    );
    return PhpArray.list(columns.map(toObject));
  }

  disableForeignKeyChecks(): Promise<Mixed> {
    return this.query(FOREIGN_KEY_CHECKS[this[ENGINE]][0]);
  }

  enableForeignKeyChecks(): Promise<Mixed> {
    return this.query(FOREIGN_KEY_CHECKS[this[ENGINE]][1]);
  }

  supportsForeignKeys(): boolean {
    return true;
  }

  /** Every property is public already, so this is only asked about those that do not exist. */
  __get(_key: Value): Mixed {
    return null;
  }

  #prefixed(table: Value): string {
    return this.protectIdentifiers(table, true, false, false);
  }

  async #tables(like: string): Promise<PhpArray> {
    const rows: PhpArray[] = (await this.query(tablesStatement(this, like))).getResultArray().values();
    return PhpArray.list(rows.map((row) => nameInRow(row, 'table_name')));
  }

  static {
    describe(this, { name: 'CodeIgniter\\Database\\BaseConnection', implements: [ConnectionInterface] });
  }
}
