// What each server says of a table's columns, indexes and foreign keys. Table names come with their prefix.
import { PhpArray, str, type Mixed } from '../../../../php/core.js';
import { mysqlColumnType } from '../../../sql/catalog.js';
import { lang } from '../../wiring/messages.js';
import { databaseError } from '../exceptions.js';
import type { QueryingConnection } from './querying.js';
import { ENGINE } from './settings.js';

export interface Index {
  name: string;
  fields: string[];
  type: string;
}

export interface ForeignKey {
  constraint_name: string;
  table_name: string;
  column_name: string[];
  foreign_table_name: string;
  foreign_column_name: string[];
  on_delete: string;
  on_update: string;
  match: string;
}

async function rows(db: QueryingConnection, subject: string, sql: string, ...binds: Mixed[]): Promise<Mixed[]> {
  const result = await db.query(sql, binds.length ? PhpArray.list(binds) : null);
  if (!result) throw databaseError(lang(`Database.failGet${subject}Data`));
  return result.getResultObject().values();
}

function grouped<T>(items: T[], key: (item: T) => Mixed): T[][] {
  const groups = new Map<Mixed, T[]>();
  for (const item of items) groups.set(key(item), [...(groups.get(key(item)) ?? []), item]);
  return [...groups.values()];
}

/** `like` is SQL for a pattern that the names must match. */
export function tablesStatement(db: QueryingConnection, like: string): string {
  if (db[ENGINE] === 'mysql') return `SHOW TABLES FROM ${db.escapeIdentifier(db.database)}${like && ` LIKE ${like}`}`;
  if (db[ENGINE] === 'postgres') {
    return `SELECT "table_name" FROM "information_schema"."tables" WHERE "table_schema" = '${str(db.schema)}'${like && ` AND "table_name" LIKE ${like}`}`;
  }
  return `SELECT "NAME" FROM "SQLITE_MASTER" WHERE "TYPE" = 'table' AND "NAME" NOT LIKE 'sqlite!_%' ESCAPE '!'${like && ` AND "NAME" LIKE ${like}`}`;
}

/** `quoted` is the table as SQL. */
export async function columnsOfTable(
  db: QueryingConnection,
  table: string,
  quoted: string,
): Promise<Record<string, Mixed>[]> {
  if (db[ENGINE] === 'mysql') {
    return (await rows(db, 'Field', `SHOW COLUMNS FROM ${quoted}`)).map((row) => ({
      name: row.Field,
      ...mysqlColumnType(row.Type),
      nullable: row.Null === 'YES',
      default: row.Default,
      primary_key: +(row.Key === 'PRI'),
    }));
  }
  if (db[ENGINE] === 'sqlite') {
    return (await rows(db, 'Field', `PRAGMA TABLE_INFO(${quoted})`)).map(({ name, type, notnull, dflt_value, pk }) => ({
      name,
      type,
      max_length: null,
      nullable: !notnull,
      default: dflt_value,
      primary_key: +(pk > 0),
    }));
  }
  const sql = 'SELECT * FROM "information_schema"."columns" WHERE LOWER("table_name") = ? ORDER BY "ordinal_position"';
  return (await rows(db, 'Field', sql, table.toLowerCase())).map((row) => ({
    name: row.column_name,
    type: row.data_type,
    max_length: row.character_maximum_length > 0 ? row.character_maximum_length : row.numeric_precision,
    nullable: row.is_nullable === 'YES',
    default: row.column_default,
  }));
}

async function sqliteIndexes(db: QueryingConnection, table: string): Promise<Index[]> {
  const key = (await rows(db, 'Index', 'SELECT name FROM pragma_table_info(?) WHERE pk > 0', table)).map(
    ({ name }) => name,
  );
  const sql = `SELECT m.name, l."unique", l.origin, i.name AS field FROM sqlite_master m JOIN pragma_index_list(m.tbl_name) l
    ON l.name = m.name JOIN pragma_index_info(m.name) i WHERE m.tbl_name = ? COLLATE NOCASE AND i.name IS NOT NULL ORDER BY m.rowid, i.seqno`;
  const indexes = grouped(await rows(db, 'Index', sql, table), ({ name }) => name).map((parts) => ({
    name: parts[0].name,
    fields: parts.map(({ field }) => field),
    type: parts[0].origin === 'pk' ? 'PRIMARY' : parts[0].unique ? 'UNIQUE' : 'INDEX',
  }));
  const primary = {
    name: indexes.find(({ type }) => type === 'PRIMARY')?.name ?? 'PRIMARY',
    fields: key,
    type: 'PRIMARY',
  };
  return [...(key.length ? [primary] : []), ...indexes.filter(({ type }) => type !== 'PRIMARY')];
}

export async function indexesOfTable(db: QueryingConnection, table: string): Promise<Index[]> {
  if (db[ENGINE] === 'sqlite') return sqliteIndexes(db, table);
  if (db[ENGINE] === 'postgres') {
    const sql = `SELECT "indexname", "indexdef" FROM "pg_indexes" WHERE LOWER("tablename") = ? AND "schemaname" = 'public'`;
    return (await rows(db, 'Index', sql, table.toLowerCase())).map(({ indexname, indexdef }) => ({
      name: indexname,
      fields: indexdef.replace(/^.*\((.+?)\)$/, '$1').split(/\s*,\s*/),
      type: indexdef.startsWith('CREATE UNIQUE INDEX pk')
        ? 'PRIMARY'
        : indexdef.startsWith('CREATE UNIQUE')
          ? 'UNIQUE'
          : 'INDEX',
    }));
  }
  const parts = await rows(db, 'Index', `SHOW INDEX FROM ${db.protectIdentifiers(table, true, null, false)}`);
  return grouped(parts, (row) => row.Key_name).map((group) => {
    const { Key_name: name, Index_type: method, Non_unique: repeats } = group[0];
    const type = name === 'PRIMARY' ? name : /FULLTEXT|SPATIAL/.test(method) ? method : +repeats ? 'INDEX' : 'UNIQUE';
    return { name, type, fields: group.map((row) => row.Column_name) };
  });
}

/** Each gives the columns of SQLite's `foreign_key_list`, with the key's name. */
const FOREIGN_KEYS = {
  mysql: `SELECT k.CONSTRAINT_NAME id, k.CONSTRAINT_NAME name, k.COLUMN_NAME \`from\`, k.REFERENCED_TABLE_NAME \`table\`,
    k.REFERENCED_COLUMN_NAME \`to\`, r.DELETE_RULE on_delete, r.UPDATE_RULE on_update, r.MATCH_OPTION \`match\`
    FROM information_schema.referential_constraints r JOIN information_schema.key_column_usage k USING (constraint_schema, constraint_name)
    WHERE k.table_schema = DATABASE() AND k.table_name = ? AND k.REFERENCED_TABLE_NAME IS NOT NULL`,
  postgres: `SELECT constraint_name AS id, constraint_name AS name, own.column_name AS "from", other.table_name AS "table", other.column_name AS "to",
    delete_rule AS on_delete, update_rule AS on_update, match_option AS "match"
    FROM information_schema.referential_constraints r JOIN information_schema.key_column_usage own USING (constraint_schema, constraint_name),
    LATERAL (SELECT table_name, column_name FROM information_schema.key_column_usage k WHERE k.constraint_schema = r.unique_constraint_schema
      AND k.constraint_name = r.unique_constraint_name AND k.ordinal_position = own.position_in_unique_constraint) other
    WHERE own.table_name = ? ORDER BY 1, own.ordinal_position`,
  sqlite: 'SELECT * FROM pragma_foreign_key_list(?)',
};

export async function foreignKeysOfTable(db: QueryingConnection, table: string): Promise<ForeignKey[]> {
  return grouped(await rows(db, 'ForeignKey', FOREIGN_KEYS[db[ENGINE]], table), ({ id }) => id).map((parts) => {
    const [{ name, table: other, on_delete, on_update, match }, columns] = [parts[0], parts.map(({ from }) => from)];
    return {
      constraint_name: name ?? `${table}_${columns.join('_')}_foreign`,
      table_name: table,
      column_name: columns,
      foreign_table_name: other,
      foreign_column_name: parts.map(({ to }) => to),
      on_delete,
      on_update,
      match,
    };
  });
}
