// Reading what the servers say of tables and columns.
import { type Mixed, type PhpArray } from '../../php/core.js';

/** The name in a row of a list of tables or columns. */
export function nameInRow(row: PhpArray, label: 'table_name' | 'column_name'): Mixed {
  return row.get(label) ?? row.get(label.toUpperCase()) ?? row.get(row.firstKey());
}

/** The type and length in MySQL's `varchar(20)`. */
export function mysqlColumnType(declared: string): { type: string; max_length: number | null } {
  const [, type, length] = /^([a-z]*)(?:\((\d+))?/.exec(declared)!;
  return { type, max_length: length === undefined ? null : Number(length) };
}

const POSTGRES_TYPES: Readonly<Record<number, string>> = {
  16: 'bool',
  17: 'bytea',
  18: 'char',
  19: 'name',
  20: 'int8',
  21: 'int2',
  23: 'int4',
  25: 'text',
  26: 'oid',
  114: 'json',
  700: 'float4',
  701: 'float8',
  1042: 'bpchar',
  1043: 'varchar',
  1082: 'date',
  1083: 'time',
  1114: 'timestamp',
  1184: 'timestamptz',
  1186: 'interval',
  1700: 'numeric',
  2950: 'uuid',
  3802: 'jsonb',
};

export function postgresTypeName(oid: number): string {
  return POSTGRES_TYPES[oid] ?? 'unknown';
}
