// Column definitions for the forges of CodeIgniter 3 and 4.
import type { Engine } from '../../database/index.js';
import { PhpArray, asArray, bool, isArray, str, type Key, type Mixed, type Value } from '../../php/core.js';
import { joined } from './text.js';

/** Each piece of SQL has its leading space, or is empty. */
export interface ColumnDefinition {
  /** The whole definition, where the app wrote it. */
  literal?: string;
  name: string;
  newName: string;
  type: string;
  length: string;
  unsigned: string;
  /** Absent when the app did not say. */
  nullable?: string;
  default: string;
  autoIncrement: string;
  unique: string;
  comment: string;
  after?: string;
  first?: boolean;
}

export interface ColumnRules {
  engine: Engine;
  escape(value: Value): Value;
  quote(name: string): string;
  /** Type names that the engine knows by another, in upper case. */
  types: Readonly<Record<string, string>>;
  /** The types that may be unsigned, or all of them. */
  unsigned: readonly string[] | 'all';
  /** Types whose counter is a `BIGSERIAL`. */
  wideSerials: readonly string[];
  /** Whether a constraint is escaped before it is written. */
  escapesConstraint(type: string, constraint: Value): boolean;
}

export const NUMBER_TYPES: readonly string[] = [
  'TINYINT',
  'SMALLINT',
  'MEDIUMINT',
  'INT',
  'INTEGER',
  'BIGINT',
  'REAL',
  'DOUBLE',
  'DOUBLE PRECISION',
  'FLOAT',
  'DECIMAL',
  'NUMERIC',
];

export const RENAMED_TYPES: Readonly<Record<Engine, Readonly<Record<string, string>>>> = {
  mysql: {},
  postgres: { TINYINT: 'SMALLINT', MEDIUMINT: 'INTEGER' },
  sqlite: { ENUM: 'TEXT', SET: 'TEXT' },
};

/** A column's attributes by upper-case name. */
export function attributesOf(given: Mixed): PhpArray {
  return PhpArray.fromEntries(
    asArray(given)
      .entries()
      .map(([key, value]) => [str(key).toUpperCase(), value]),
  );
}

function applyCounter(column: ColumnDefinition, { engine, wideSerials }: ColumnRules): void {
  if (engine === 'postgres') column.type = wideSerials.includes(column.type) ? 'BIGSERIAL' : 'SERIAL';
  else if (!/int/i.test(column.type)) return;
  else if (engine === 'mysql') column.autoIncrement = ' AUTO_INCREMENT';
  else
    Object.assign(column, { type: 'INTEGER PRIMARY KEY', default: '', nullable: '', autoIncrement: ' AUTOINCREMENT' });
}

function defineColumn(name: Key, attributes: PhpArray, rules: ColumnRules, creating: boolean): ColumnDefinition {
  const given = str(attributes.get('TYPE'));
  const type = Object.hasOwn(rules.types, given.toUpperCase()) ? rules.types[given.toUpperCase()] : given;
  const constraint = rules.engine === 'postgres' && /int/i.test(given) ? null : attributes.get('CONSTRAINT');
  const written: Mixed = rules.escapesConstraint(type.toUpperCase(), constraint)
    ? rules.escape(constraint)
    : constraint;
  const mayBeUnsigned = type !== '' && (rules.unsigned === 'all' || rules.unsigned.includes(type.toUpperCase()));
  const nullable =
    attributes.borrow('DEFAULT') === null ? true : (attributes.get('NULL') ?? (creating ? false : undefined));
  const column: ColumnDefinition = {
    name: str(name),
    newName: str(attributes.get('NAME')),
    type,
    length: type && bool(constraint) ? `(${isArray(written) ? joined(asArray(written), ',') : str(written)})` : '',
    unsigned: attributes.get('UNSIGNED') === true && mayBeUnsigned ? ' UNSIGNED' : '',
    nullable: nullable === undefined ? undefined : nullable === true ? ' NULL' : ' NOT NULL',
    default: attributes.has('DEFAULT') ? ` DEFAULT ${str(rules.escape(attributes.get('DEFAULT')))}` : '',
    autoIncrement: '',
    unique: attributes.get('UNIQUE') === true ? ' UNIQUE' : '',
    comment: attributes.get('COMMENT') === null ? '' : str(rules.escape(attributes.get('COMMENT'))),
    after: creating || attributes.get('AFTER') === null ? undefined : str(attributes.get('AFTER')),
    first: !creating && bool(attributes.get('FIRST')),
  };
  if (attributes.get('AUTO_INCREMENT') === true) applyCounter(column, rules);
  return column;
}

/** From the forge's `fields`. A new table leaves out a column that has no type. */
export function defineColumns(fields: PhpArray, rules: ColumnRules, creating: boolean): ColumnDefinition[] {
  return fields.entries().flatMap(([name, given]): ColumnDefinition[] => {
    if (!isArray(given)) return [{ ...defineColumn(name, new PhpArray(), rules, false), literal: str(given) }];
    const column = defineColumn(name, attributesOf(given), rules, creating);
    return creating && !column.type ? [] : [column];
  });
}

export function columnSql(column: ColumnDefinition, { engine, quote }: ColumnRules): string {
  if (column.literal !== undefined) return column.literal;
  const { name, newName, type, length, unsigned, nullable = '', autoIncrement, unique, comment, after, first } = column;
  if (engine === 'sqlite') return `${quote(name)} ${type}${autoIncrement}${nullable}${unique}${column.default}`;
  if (engine === 'postgres') return `${quote(name)} ${type}${length}${column.default}${nullable}${unique}`;
  const place = after === undefined ? (first ? ' FIRST' : '') : ` AFTER ${quote(after)}`;
  const details = `${length}${unsigned}${nullable}${column.default}${autoIncrement}${unique}`;
  return `${quote(name)}${newName && ` ${quote(newName)}`} ${type}${details}${comment && ` COMMENT ${comment}`}${place}`;
}

/** The statements that add columns to a table, whose name is quoted. */
export function addColumnStatements(table: string, columns: readonly ColumnDefinition[], rules: ColumnRules): string[] {
  if (rules.engine !== 'mysql') return columns.map((column) => `ALTER TABLE ${table} ADD ${columnSql(column, rules)}`);
  return [`ALTER TABLE ${table}${columns.map((column) => `\n\tADD ${columnSql(column, rules)}`).join(',')}`];
}

/** The statements that change columns, or `false` where the engine cannot. */
export function changeColumnStatements(
  table: string,
  columns: readonly ColumnDefinition[],
  rules: ColumnRules,
): string[] | false {
  if (rules.engine === 'mysql') {
    const changes = columns.map((column) => `\n\t${column.newName ? 'CHANGE' : 'MODIFY'} ${columnSql(column, rules)}`);
    return [`ALTER TABLE ${table}${changes.join(',')}`];
  }
  if (rules.engine === 'sqlite' || columns.some(({ literal }) => literal !== undefined)) return false;
  return columns.flatMap((column) => {
    const name = rules.quote(column.name);
    const alter = `ALTER TABLE ${table} ALTER COLUMN ${name}`;
    return [
      column.type && `${alter} TYPE ${column.type}${column.length}`,
      column.default && `${alter} SET ${column.default}`,
      column.nullable === undefined ? '' : `${alter} ${column.nullable === ' NULL' ? 'DROP' : 'SET'} NOT NULL`,
      column.newName && `ALTER TABLE ${table} RENAME COLUMN ${name} TO ${rules.quote(column.newName)}`,
      column.comment && `COMMENT ON COLUMN ${table}.${name} IS ${column.comment}`,
    ].filter(Boolean);
  });
}

/** The options after a new table's columns. MySQL also gets the connection's character set and collation. */
export function tableOptions(
  options: readonly [string, string][],
  engine: Engine,
  charset: string,
  collation: string,
): string {
  let sql = options.map(([name, value]) => ` ${name.toUpperCase()}${engine === 'mysql' ? ' =' : ''} ${value}`).join('');
  if (engine !== 'mysql') return sql;
  if (charset && !/CHARACTER SET|CHARSET/.test(sql)) sql += ` DEFAULT CHARACTER SET = ${charset}`;
  return collation && !sql.includes('COLLATE') ? `${sql} COLLATE = ${collation}` : sql;
}

/** Keeps a connection's cached list of tables or databases true. `to` is absent for a drop. */
export function renameInCache(cache: PhpArray, list: string, from: string, to?: string): void {
  const found = (cache.get(list) as PhpArray | null)
    ?.entries()
    .find(([, name]) => name.toLowerCase() === from.toLowerCase());
  if (found && to === undefined) cache.at(list).delete(found[0]);
  else if (found) cache.at(list).set(found[0], to);
}
