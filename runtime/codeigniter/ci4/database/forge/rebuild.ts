// SQLite cannot change a column or a key, so the table is made again and its rows are copied.
import { PhpArray, str, toArray, type Mixed } from '../../../../php/core.js';
import { joined } from '../../../sql/text.js';
import { make } from '../../wiring/classes.js';
import { foreignKeysOfTable, indexesOfTable, type ForeignKey, type Index } from '../connection/catalog.js';
import { DataException } from '../exceptions.js';
import { RawSql } from '../raw-sql.js';
import type { Forge } from './forge.js';

export interface TablePlan {
  /** Attributes by the column's present name. `name` among them renames it. */
  columns: Map<string, PhpArray>;
  indexes: Index[];
  foreignKeys: Omit<ForeignKey, 'table_name' | 'match'>[];
}

async function presentPlan({ db }: Forge, table: string): Promise<TablePlan> {
  const definition = await db.query('SELECT sql FROM sqlite_master WHERE name = ?', [table]);
  const counts = /\bAUTOINCREMENT\b/i.test(definition.getRow().sql);
  const attributes = ({ type, nullable, default: usual, primary_key }: Mixed): PhpArray =>
    toArray({
      type,
      null: nullable,
      auto_increment: counts && primary_key === 1,
      ...(usual !== null && { default: make(RawSql, usual) }),
    });
  return {
    columns: new Map((await db.getFieldData(table)).values().map((field) => [field.name, attributes(field)])),
    indexes: await indexesOfTable(db, table),
    foreignKeys: await foreignKeysOfTable(db, table),
  };
}

function define(forge: Forge, { columns, indexes, foreignKeys }: TablePlan): void {
  const renamed = (name: string): string => columns.get(name)!.get('name') ?? name;
  const kept = (names: string[]): boolean => names.every((name) => columns.has(name));
  forge.reset();
  for (const [name, attributes] of columns) forge.addField(new PhpArray().set(renamed(name), attributes));
  for (const { name, type, fields } of indexes.filter((index) => kept(index.fields))) {
    forge.addKey(
      fields.map(renamed),
      type === 'PRIMARY',
      type === 'UNIQUE',
      type === 'PRIMARY' || name.startsWith('sqlite_') ? '' : name,
    );
  }
  for (const key of foreignKeys.filter(({ column_name }) => kept(column_name))) {
    const [prefix, other] = [forge.db.getPrefix(), key.foreign_table_name];
    forge.addForeignKey(
      key.column_name.map(renamed),
      other.startsWith(prefix) ? other.slice(prefix.length) : other,
      key.foreign_column_name,
      key.on_update,
      key.on_delete,
    );
  }
}

/** `table` is without its prefix. Says whether it succeeded. */
export async function rebuildTable(forge: Forge, table: string, change: (plan: TablePlan) => void): Promise<boolean> {
  const { db } = forge;
  const [name, spare] = [db.getPrefix() + table, `${db.getPrefix()}temp_${table}`];
  if (!(await db.tableExists(name, false))) throw DataException.forTableNotFound(name);
  const plan = await presentPlan(forge, name);
  const named = plan.indexes.filter((index) => index.type !== 'PRIMARY' && !index.name.startsWith('sqlite_'));
  change(plan);
  define(forge, plan);
  const quote = (identifier: Mixed): string => db.escapeIdentifier(str(identifier));
  const [from, to] = [[...plan.columns.keys()], forge.fields.keys()].map((names) => joined(names.map(quote)));
  // Without the second setting, other tables' foreign keys would follow the table to its spare name.
  await db.query('PRAGMA foreign_keys = OFF');
  await db.query('PRAGMA legacy_alter_table = ON');
  await db.transStart();
  await db.query(`ALTER TABLE ${quote(name)} RENAME TO ${quote(spare)}`);
  for (const index of named) await db.query(`DROP INDEX ${quote(index.name)}`);
  await forge.createTable(table);
  await db.query(`INSERT INTO ${quote(name)} (${to}) SELECT ${from} FROM ${quote(spare)}`);
  await db.query(`DROP TABLE ${quote(spare)}`);
  const succeeded = await db.transComplete();
  await db.query('PRAGMA legacy_alter_table = OFF');
  await db.resetDataCache().enableForeignKeyChecks();
  return succeeded;
}
