import { rmSync } from 'node:fs';
import {
  PhpArray,
  absolutePath,
  bool,
  caught,
  describe,
  Exception,
  str,
  toArray,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { addColumnStatements, attributesOf, changeColumnStatements, renameInCache } from '../../../sql/columns.js';
import { joined, namesIn } from '../../../sql/text.js';
import { FrameworkRuntimeException } from '../../exceptions/framework.js';
import { exception } from '../../wiring/messages.js';
import { ENGINE, FLAGS, refuse } from '../connection/settings.js';
import { invalidArgument } from '../exceptions.js';
import {
  ForgeDefinitions,
  columnRules,
  columnsOf,
  createStatements,
  foreignKeyClauses,
  indexClauses,
  primaryKeyClauses,
} from './definitions.js';
import { rebuildTable, type TablePlan } from './rebuild.js';

const NEEDS_TABLE = 'A table name is required for that operation.';

/** Creates, changes and drops databases, tables, columns and keys. */
export class Forge extends ForgeDefinitions {
  async createDatabase(dbName: Value, ifNotExists: Value = false): Promise<boolean> {
    const { db } = this;
    const mysql = db[ENGINE] === 'mysql';
    if (db[ENGINE] === 'sqlite') return true;
    if (bool(ifNotExists) && !mysql && (await db.query('SELECT 1 FROM pg_database WHERE datname = ?', dbName)).getRow())
      return true;
    const options = mysql ? ` CHARACTER SET ${str(db.charset)} COLLATE ${str(db.DBCollat)}` : '';
    const sql = `CREATE DATABASE ${bool(ifNotExists) && mysql ? 'IF NOT EXISTS ' : ''}${db.escapeIdentifier(dbName)}${options}`;
    if (!(await db.query(sql).catch((error: unknown) => !caught(error, Exception))))
      return refuse(db, 'Unable to create the specified database.');
    if (bool(db.dataCache.get('db_names'))) db.dataCache.at('db_names').push(dbName);
    return true;
  }

  async dropDatabase(dbName: Value): Promise<boolean> {
    const { db } = this;
    const dropped =
      db[ENGINE] === 'sqlite'
        ? this.#removeFile(str(dbName))
        : await db.query(`DROP DATABASE ${db.escapeIdentifier(dbName)}`);
    if (!dropped) return refuse(db, 'Unable to drop the specified database.');
    renameInCache(db.dataCache, 'db_names', str(dbName));
    return true;
  }

  /** Creates a table from the columns and keys that have been added. */
  async createTable(table: Value, ifNotExists: Value = false, attributes: Value = null): Promise<Mixed> {
    if (table === '') throw invalidArgument(NEEDS_TABLE);
    if (!this.fields.size) throw exception(FrameworkRuntimeException, 'Field information is required.');
    const [{ db }, name] = [this, this.#prefixed(table)];
    const asks = db[FLAGS].createTableChecksFirst;
    const exists = bool(ifNotExists) && (asks || db[ENGINE] !== 'mysql') && (await db.tableExists(name, false));
    const [create, ...indexes] = exists
      ? []
      : createStatements(this, name, bool(ifNotExists) && !asks, toArray(attributes));
    const created = exists || (await db.query(create));
    const known: PhpArray | null = db.dataCache.get('table_names');
    if (created && known && !known.values().includes(name)) db.dataCache.at('table_names').push(name);
    for (const sql of created ? indexes : []) await db.query(sql);
    this.reset();
    return created;
  }

  async dropTable(tableName: Value, ifExists: Value = false, cascade: Value = false): Promise<Mixed> {
    const { db } = this;
    if (tableName === '') return refuse(db, NEEDS_TABLE);
    const name = str(tableName).startsWith(db.getPrefix()) ? str(tableName) : this.#prefixed(tableName);
    await db.disableForeignKeyChecks();
    const dropped = await db.query(
      `DROP TABLE ${bool(ifExists) ? 'IF EXISTS ' : ''}${db.escapeIdentifiers(name)}${bool(cascade) && db[ENGINE] === 'postgres' ? ' CASCADE' : ''}`,
    );
    await db.enableForeignKeyChecks();
    if (dropped) renameInCache(db.dataCache, 'table_names', name);
    return dropped;
  }

  async renameTable(tableName: Value, newTableName: Value): Promise<Mixed> {
    if (tableName === '' || newTableName === '') throw invalidArgument(NEEDS_TABLE);
    const renamed = await this.#alter(tableName, `RENAME TO ${this.#quoted(newTableName)}`);
    if (renamed)
      renameInCache(this.db.dataCache, 'table_names', this.#prefixed(tableName), this.#prefixed(newTableName));
    return renamed;
  }

  addColumn(table: Value, fields: Value): Promise<boolean> {
    return this.#run(
      addColumnStatements(this.#quoted(table), columnsOf(this.addField(fields), false), columnRules(this.db)),
    );
  }

  async modifyColumn(table: Value, fields: Value): Promise<boolean> {
    if (!this.addField(fields).fields.size) throw exception(FrameworkRuntimeException, 'Field information is required');
    if (this.db[ENGINE] === 'sqlite') {
      const changed = this.fields.entries();
      return rebuildTable(this, str(table), ({ columns }) => {
        for (const [name, given] of changed)
          columns.set(
            `${name}`,
            toArray(given)
              .set('name', attributesOf(given).get('NAME'))
              .set('NULL', attributesOf(given).get('NULL') ?? true),
          );
      });
    }
    const columns = columnsOf(this, false).map((column) =>
      this.db[ENGINE] === 'postgres' && this.db[FLAGS].modifiedColumnsNullable
        ? { ...column, nullable: column.nullable ?? ' NULL' }
        : column,
    );
    return this.#run(changeColumnStatements(this.#quoted(table), columns, columnRules(this.db)));
  }

  async dropColumn(table: Value, columnNames: Value): Promise<Mixed> {
    const names = namesIn(columnNames);
    if (this.db[ENGINE] !== 'sqlite')
      return this.#alter(table, joined(names.map((name) => `DROP COLUMN ${this.db.escapeIdentifiers(name)}`)));
    const dropped = await rebuildTable(this, str(table), ({ columns }) =>
      names.forEach((name) => columns.delete(name)),
    );
    return (
      dropped ||
      refuse(
        this.db,
        `Failed to drop column${names.length > 1 ? 's' : ''} "${names.join('", "')}" on "${str(table)}" table.`,
      )
    );
  }

  async dropKey(table: Value, keyName: Value, prefixKeyName: Value = true): Promise<boolean> {
    const { db } = this;
    if (db[ENGINE] === 'mysql')
      return bool(await db.query(`DROP INDEX ${db.escapeIdentifiers(keyName)} ON ${this.#quoted(table)}`));
    const name = bool(prefixKeyName) ? this.#prefixed(keyName) : str(keyName);
    const sql = 'SELECT 1 FROM pg_constraint WHERE conrelid = to_regclass(?) AND conname = ?';
    const isConstraint = db[ENGINE] === 'postgres' && (await db.query(sql, [this.#quoted(table), name])).getRow();
    return bool(
      await (isConstraint
        ? this.#alter(table, `DROP CONSTRAINT ${db.escapeIdentifiers(name)}`)
        : db.query(`DROP INDEX ${db.escapeIdentifiers(name)}`)),
    );
  }

  async dropPrimaryKey(table: Value, keyName: Value = ''): Promise<boolean> {
    const { db } = this;
    if (db[ENGINE] === 'sqlite') {
      return rebuildTable(this, str(table), (plan) => {
        plan.indexes = plan.indexes.filter(({ type }) => type !== 'PRIMARY');
        for (const attributes of plan.columns.values()) attributes.delete('auto_increment');
      });
    }
    return bool(
      await this.#alter(
        table,
        db[ENGINE] === 'mysql'
          ? 'DROP PRIMARY KEY'
          : `DROP CONSTRAINT ${db.escapeIdentifiers(keyName || `pk_${this.#prefixed(table)}`)}`,
      ),
    );
  }

  dropForeignKey(table: Value, foreignName: Value): Promise<Mixed> {
    const { db } = this;
    const name = db[FLAGS].foreignKeysGrouped ? str(foreignName) : this.#prefixed(foreignName);
    if (db[ENGINE] !== 'sqlite')
      return this.#alter(
        table,
        `DROP ${db[ENGINE] === 'mysql' ? 'FOREIGN KEY' : 'CONSTRAINT'} ${db.escapeIdentifiers(name)}`,
      );
    return rebuildTable(
      this,
      str(table),
      (plan) => (plan.foreignKeys = plan.foreignKeys.filter((key) => key.constraint_name !== name)),
    );
  }

  /** Adds the keys that have been defined to a table that exists. */
  async processIndexes(table: Value): Promise<boolean> {
    const [name, engine] = [this.#prefixed(table), this.db[ENGINE]];
    if (!this.fields.size)
      for (const field of (await this.db.getFieldData(name)).values()) this.fields.set(field.name, new PhpArray());
    const add = (clause: string): string => `ALTER TABLE ${this.#quoted(table)} ADD ${clause}`;
    const indexes = engine === 'mysql' ? indexClauses(this, name).map(add) : indexClauses(this, name);
    const constraints = [...primaryKeyClauses(this, str(table)), ...foreignKeyClauses(this, str(table))];
    if (engine !== 'sqlite') return this.#run([...indexes, ...constraints.map(add)]);
    return (!constraints.length || (await rebuildTable(this, str(table), this.#withKeys()))) && this.#run(indexes);
  }

  #withKeys(): (plan: TablePlan) => void {
    const [primary, foreign] = [toArray(this.primaryKeys.get('fields')).values(), this.foreignKeys.values()];
    return ({ indexes, foreignKeys }: TablePlan): void => {
      if (primary.length && !indexes.some(({ type }) => type === 'PRIMARY'))
        indexes.push({ name: 'PRIMARY', type: 'PRIMARY', fields: primary });
      for (const key of foreign) {
        const [columns, table, others, on_delete, on_update] = key.values();
        foreignKeys.push({
          constraint_name: '',
          column_name: columns.values(),
          foreign_table_name: this.#prefixed(table),
          foreign_column_name: others.values(),
          on_delete,
          on_update,
        });
      }
    };
  }

  #prefixed(name: Value): string {
    return this.db.getPrefix() + str(name);
  }

  #quoted(table: Value): string {
    return this.db.escapeIdentifiers(this.#prefixed(table));
  }

  #alter(table: Value, change: string): Promise<Mixed> {
    return this.db.query(`ALTER TABLE ${this.#quoted(table)} ${change}`);
  }

  #removeFile(path: string): boolean {
    this.db.close();
    try {
      rmSync(absolutePath(path));
      return true;
    } catch {
      return false;
    }
  }

  async #run(statements: string[] | false): Promise<boolean> {
    this.reset();
    if (!statements) return refuse(this.db, 'This feature is not available for the database you are using.');
    for (const sql of statements) if ((await this.db.query(sql)) === false) return false;
    return true;
  }

  static {
    describe(this, { name: 'CodeIgniter\\Database\\Forge' });
  }
}
