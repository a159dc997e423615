// The SQL of batch statements, in which the rows are a table of their own. Names and values are already escaped.
import type { Engine } from '../../../../database/index.js';
import { str, type Key, type PhpArray } from '../../../../php/core.js';
import { joined } from '../../../sql/text.js';
import { RawSql } from '../raw-sql.js';

export interface Batch {
  engine: Engine;
  table: string;
  columns: string[];
  /** The rows' values, or the query that gives them. */
  data: string[][] | string;
  alias: string | undefined;
  /** The columns that find a row, by position or by the table's own column. */
  constraints: PhpArray;
  /** Where each changed column's value comes from. */
  updates: PhpArray;
  ignore: string;
  /** The builder's own conditions. */
  where: string;
  /** PostgreSQL must be told the type of a value that comes from the rows. */
  cast(value: string, column: string): string;
}

function valuesList({ data }: Batch): string {
  return typeof data === 'string' ? data : `VALUES ${data.map((row) => `(${row.join(',')})`).join(', ')}`;
}

function selectList({ data, columns }: Batch): string {
  if (typeof data === 'string') return data;
  return `${data.map((row) => `SELECT ${row.map((value, at) => `${value} ${columns[at]}`).join(', ')}`).join(' UNION ALL\n')}\n`;
}

function assignmentList({ updates }: Batch, owner: string, source: (value: string, column: string) => string): string {
  const assign = ([column, value]: [Key, RawSql | string]): string =>
    `${owner}${column} = ${value instanceof RawSql ? str(value) : source(value, `${column}`)}`;
  return updates.entries().map(assign).join(',\n');
}

export function insertStatement(batch: Batch): string {
  const { engine, table, columns, ignore } = batch;
  if (engine === 'postgres') return `INSERT INTO ${table}(${joined(columns)})\n${valuesList(batch)}\n${ignore}`;
  return `INSERT ${ignore}INTO ${table} (${joined(columns)})\n${valuesList(batch)}`;
}

export function upsertStatement(batch: Batch): string {
  const { engine, table, columns, data, constraints } = batch;
  const start = `INSERT INTO ${table} (${joined(columns)})\n${valuesList(batch)}`;
  if (engine === 'mysql')
    return `${start}\nON DUPLICATE KEY UPDATE\n${assignmentList(batch, `${table}.`, (value) => `VALUES(${value})`)}`;
  // Without a WHERE, SQLite would read ON as the start of a join's condition.
  const joint = typeof data !== 'string' ? '\n' : engine === 'sqlite' && !/WHERE/i.test(data) ? '\nWHERE 1 = 1\n' : '';
  const excluded = engine === 'sqlite' ? '`excluded`' : '"excluded"';
  return `${start}${joint}ON CONFLICT(${joined(constraints, ',')})\nDO UPDATE SET\n${assignmentList(batch, '', (value) => `${excluded}.${value}`)}`;
}

export function updateStatement(batch: Batch): string {
  const { engine, table, ignore, cast, alias = engine === 'mysql' ? '`_u`' : '_u' } = batch;
  const source = (value: string, column: string): string => cast(`${alias}.${value}`, column);
  const test = ([key, value]: [Key, RawSql | string]): string => {
    if (value instanceof RawSql) return typeof key === 'string' ? `${table}.${key} = ${str(value)}` : str(value);
    return `${table}.${value} = ${source(value, value)}`;
  };
  const [rows, tests] = [`(\n${selectList(batch)}) ${alias}\n`, batch.constraints.entries().map(test).join(' AND ')];
  if (engine === 'mysql')
    return `UPDATE ${ignore}${table}\nINNER JOIN ${rows}ON ${tests}\nSET\n${assignmentList(batch, `${table}.`, source)}`;
  return `UPDATE ${ignore}${table}\nSET\n${assignmentList(batch, '', source)}\nFROM ${rows}WHERE ${tests}`;
}

export function deleteStatement(batch: Batch): string {
  const { engine, table, constraints, where, cast, alias = '_u' } = batch;
  if (engine === 'sqlite') {
    const own = joined(typeof constraints.firstKey() === 'string' ? constraints.keys() : constraints, ' || ');
    return `DELETE FROM ${table}\nWHERE ${own} IN (SELECT ${joined(constraints, ' || ')} FROM (\n${selectList(batch)}))`;
  }
  const test = ([key, value]: [Key, RawSql | string]): string => {
    if (value instanceof RawSql) return str(value);
    return typeof key === 'string'
      ? `${table}.${key} = ${cast(`${alias}.${value}`, key)}`
      : `${table}.${value} = ${alias}.${value}`;
  };
  const [rows, tests] = [`(\n${selectList(batch)}) ${alias}\n`, constraints.entries().map(test).join(' AND ')];
  if (engine === 'mysql') return `DELETE ${table} FROM ${table}\nINNER JOIN ${rows}ON ${tests} ${where}`;
  return `DELETE FROM ${table}\nUSING ${rows}WHERE ${tests} ${where.replace('WHERE ', 'AND ')}`;
}
