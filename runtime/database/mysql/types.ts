import { wholeNumber } from '../../php/core.js';
import type { Cell, Column, Reply } from '../connection.js';

export const MysqlType = {
  decimal: 0,
  tiny: 1,
  short: 2,
  long: 3,
  float: 4,
  double: 5,
  null: 6,
  timestamp: 7,
  longlong: 8,
  int24: 9,
  date: 10,
  time: 11,
  datetime: 12,
  year: 13,
  newdate: 14,
  bit: 16,
  json: 245,
  newdecimal: 246,
  enum: 247,
  set: 248,
  tiny_blob: 249,
  medium_blob: 250,
  long_blob: 251,
  blob: 252,
  var_string: 253,
  string: 254,
  geometry: 255,
} as const;

export const MysqlFlag = {
  notNull: 1,
  primaryKey: 2,
  uniqueKey: 4,
  multipleKey: 8,
  blob: 16,
  unsigned: 32,
  zerofill: 64,
} as const;

const INTEGERS: ReadonlySet<number> = new Set([
  MysqlType.tiny,
  MysqlType.short,
  MysqlType.long,
  MysqlType.longlong,
  MysqlType.int24,
]);

export function mysqlTypeName(type: number): string | undefined {
  return Object.entries(MysqlType).find(([, code]) => code === type)?.[0];
}

export function isIntegerType(type: number): boolean {
  return INTEGERS.has(type);
}

function toNative(cell: Cell, { type, flags = 0 }: Column): Cell {
  if (cell === null || flags & MysqlFlag.zerofill) return cell;
  if (type === MysqlType.float || type === MysqlType.double) return Number(cell);
  if (!INTEGERS.has(type) && type !== MysqlType.bit) return cell;
  const number = wholeNumber(cell as string)!;
  return typeof number === 'bigint' || Number.isSafeInteger(number) ? number : cell;
}

/** The rows with integers and floats as numbers, as a prepared statement gives them. */
export function withNativeNumbers(reply: Reply): Reply {
  return { ...reply, rows: reply.rows.map((row) => row.map((cell, at) => toNative(cell, reply.columns[at]))) };
}
