import { PhpArray, bool, internalBase, isArray, str, toArray, type Mixed, type Value } from '../../../../php/core.js';
import {
  RENAMED_TYPES,
  columnSql,
  defineColumns,
  tableOptions,
  type ColumnDefinition,
  type ColumnRules,
} from '../../../sql/columns.js';
import { joined } from '../../../sql/text.js';
import { lang } from '../../wiring/messages.js';
import type { BaseConnection } from '../connection/connection.js';
import { ENGINE, FLAGS } from '../connection/settings.js';
import { databaseError, invalidArgument } from '../exceptions.js';

const ACTIONS = ['CASCADE', 'SET NULL', 'NO ACTION', 'RESTRICT', 'SET DEFAULT'];
const QUOTED_OPTIONS = /^(?:COMMENT|COMPRESSION|CONNECTION|(?:DATA|INDEX) DIRECTORY|ENCRYPTION|PASSWORD)$/i;
const TYPES = {
  mysql: RENAMED_TYPES.mysql,
  postgres: { ...RENAMED_TYPES.postgres, DATETIME: 'TIMESTAMP', BLOB: 'BYTEA' },
  sqlite: { ...RENAMED_TYPES.sqlite, BOOLEAN: 'INT' },
};

export function columnRules(db: BaseConnection): ColumnRules {
  return {
    engine: db[ENGINE],
    escape: (value: Value) => db.escape(value),
    quote: (name: string) => db.escapeIdentifiers(name),
    types: TYPES[db[ENGINE]],
    unsigned: 'all',
    wideSerials: ['NUMERIC', 'BIGINT'],
    escapesConstraint: (_type: string, constraint: Value) => isArray(constraint),
  };
}

export function columnsOf({ db, fields }: ForgeDefinitions, creating: boolean): ColumnDefinition[] {
  return defineColumns(fields, columnRules(db), creating).map((column) => {
    const listed = db[ENGINE] === 'sqlite' && column.type === 'TEXT' && column.length.startsWith("('");
    if (listed) return { ...column, type: `TEXT CHECK(${db.escapeIdentifiers(column.name)} IN ${column.length})` };
    return db[ENGINE] === 'postgres' && column.type === 'text' ? { ...column, length: '' } : column;
  });
}

function list({ db }: ForgeDefinitions, names: Value): string {
  return joined(toArray(db.escapeIdentifiers(names)));
}

function known(forge: ForgeDefinitions, key: PhpArray): string[] {
  return toArray(key.get('fields'))
    .values()
    .filter((name) => forge.fields.has(name));
}

export function primaryKeyClauses(forge: ForgeDefinitions, table: string): string[] {
  const names = known(forge, forge.primaryKeys);
  return names.length
    ? [
        `CONSTRAINT ${list(forge, forge.primaryKeys.get('keyName') || `pk_${table}`)} PRIMARY KEY(${list(forge, names)})`,
      ]
    : [];
}

export function foreignKeyClauses(forge: ForgeDefinitions, table: string): string[] {
  const keys: PhpArray[] = forge.foreignKeys.values();
  const missing = keys.flatMap((key) => key.get('field').values()).filter((name) => !forge.fields.has(name));
  if (missing.length) throw databaseError(lang('Database.fieldNotExists', [joined(missing)]));
  return keys.map((key) => {
    const name = key.get('fkName') || `${table}_${joined(key.get('field'), '_')}_foreign`;
    const action = (event: string, chosen: string): string =>
      ACTIONS.includes(chosen) ? ` ON ${event} ${chosen}` : '';
    const target = `${list(forge, forge.db.getPrefix() + key.get('referenceTable'))}(${list(forge, key.get('referenceField'))})`;
    const actions = action('DELETE', key.get('onDelete')) + action('UPDATE', key.get('onUpdate'));
    return `CONSTRAINT ${list(forge, name)} FOREIGN KEY (${list(forge, key.get('field'))}) REFERENCES ${target}${actions}`;
  });
}

/** For MySQL, clauses of the table. For the others, whole statements. */
export function indexClauses(forge: ForgeDefinitions, table: string): string[] {
  const engine = forge.db[ENGINE];
  return forge.keys.entries().flatMap(([at, key]) => {
    const names = known(forge, key);
    if (!names.length) return [];
    const unique = forge.uniqueKeys.values().includes(at) ? 'UNIQUE ' : '';
    const name = list(forge, key.get('keyName') || joined(engine === 'mysql' ? names : [table, ...names], '_'));
    const columns = `(${list(forge, names)})`;
    if (engine === 'mysql') return `${unique}KEY ${name} ${columns}`;
    if (unique && engine === 'postgres')
      return `ALTER TABLE ${list(forge, table)} ADD CONSTRAINT ${name} UNIQUE ${columns}`;
    return `CREATE ${unique}INDEX ${name} ON ${list(forge, table)} ${columns}`;
  });
}

/** The CREATE TABLE, then the statements that add its indexes. */
export function createStatements(
  forge: ForgeDefinitions,
  table: string,
  ifNotExists: boolean,
  attributes: PhpArray,
): string[] {
  const { db } = forge;
  const [columns, indexes, engine] = [columnsOf(forge, true), indexClauses(forge, table), db[ENGINE]];
  const lines = [
    ...columns.map((column) => columnSql(column, columnRules(db))),
    ...(columns.some(({ type }) => type === 'INTEGER PRIMARY KEY') ? [] : primaryKeyClauses(forge, table)),
    ...foreignKeyClauses(forge, table),
    ...(engine === 'mysql' ? indexes.splice(0) : []),
  ];
  const options = attributes.entries().flatMap(([name, value]): [string, string][] => {
    if (typeof name !== 'string' || engine === 'postgres') return [];
    return [[name, str(engine === 'mysql' && !QUOTED_OPTIONS.test(name) ? db.escapeString(value) : db.escape(value))]];
  });
  const rest = tableOptions(options, engine, str(db.charset), str(db.DBCollat));
  return [
    `CREATE TABLE ${ifNotExists ? 'IF NOT EXISTS ' : ''}${list(forge, table)} (\n\t${lines.join(',\n\t')}\n)${rest}`,
    ...indexes,
  ];
}

/** The columns and keys of the table that a forge is about to create or change. */
export class ForgeDefinitions {
  static readonly [internalBase]: boolean = true;

  db!: BaseConnection;
  fields: PhpArray = new PhpArray();
  keys: PhpArray = new PhpArray();
  uniqueKeys: PhpArray = new PhpArray();
  primaryKeys: PhpArray = new PhpArray();
  foreignKeys: PhpArray = new PhpArray();

  __construct(db: Mixed): void {
    this.db = db;
  }

  getConnection(): BaseConnection {
    return this.db;
  }

  /** Adds columns: `'id'`, a definition in SQL, or attributes by name. */
  addField(fields: Value): this {
    if (fields === 'id')
      return this.addField({ id: { type: 'INT', constraint: 9, auto_increment: true } }).addKey('id', true);
    if (typeof fields === 'string') {
      if (!fields.includes(' ')) throw invalidArgument('Field information is required for that operation.');
      this.fields.set(fields.split(' ', 1)[0].replace(/^[`'"]+|[`'"]+$/g, ''), fields);
    } else {
      for (const [name, attributes] of toArray(fields)) {
        if (isArray(attributes)) this.fields.set(name, attributes);
        else this.addField(attributes);
      }
    }
    return this;
  }

  /** Adds a key. An array is one key of several columns. */
  addKey(key: Value, primary: Value = false, unique: Value = false, keyName: Value = ''): this {
    if (bool(primary)) {
      const earlier = this.db[FLAGS].primaryKeyReplaced ? [] : toArray(this.primaryKeys.get('fields')).values();
      this.primaryKeys = toArray({ fields: [...earlier, ...toArray(key).values()], keyName });
      return this;
    }
    if (bool(unique)) this.uniqueKeys.push(this.keys.size);
    this.keys.push({ fields: toArray(key), keyName });
    return this;
  }

  addPrimaryKey(key: Value, keyName: Value = ''): this {
    return this.addKey(key, true, false, keyName);
  }

  addUniqueKey(key: Value, keyName: Value = ''): this {
    return this.addKey(key, false, true, keyName);
  }

  addForeignKey(
    fieldName: Value = '',
    tableName: Value = '',
    tableField: Value = '',
    onUpdate: Value = '',
    onDelete: Value = '',
    fkName: Value = '',
  ): this {
    if (fkName !== '' && this.db[ENGINE] === 'sqlite')
      throw databaseError('SQLite does not support foreign key names.');
    const actions = { onDelete: str(onDelete).toUpperCase(), onUpdate: str(onUpdate).toUpperCase() };
    this.foreignKeys.push({
      field: toArray(fieldName),
      referenceTable: tableName,
      referenceField: toArray(tableField),
      ...actions,
      fkName,
    });
    return this;
  }

  /** Forgets the columns and keys that have been added. */
  reset(): void {
    for (const part of ['fields', 'keys', 'uniqueKeys', 'primaryKeys', 'foreignKeys'] as const)
      this[part] = new PhpArray();
  }
}
