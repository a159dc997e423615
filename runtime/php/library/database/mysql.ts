// The `mysql` extension, which PHP 7 removed.
import {
  type Cursor,
  MysqlFlag,
  MysqlType,
  SqlError,
  escapeWithBackslashes,
  isIntegerType,
} from '../../../database/index.js';
import { mysqlAddress, mysqlTypeName, openLink, type Column, type Link } from '../../../database/index.js';
import { type PhpArray, bool, str, toInt, toObject, typeName, warning } from '../../core.js';
import type { Eventual, Mixed, Value } from '../../core.js';
import { CURSOR, LINK, LinkResource, ResultResource, longestCell, rowAsObject } from './handles.js';
import { adoptMysqlLink, mysqlResult, state } from './mysql-state.js';

export const MYSQL_ASSOC: number = 1;
export const MYSQL_NUM: number = 2;
export const MYSQL_BOTH: number = 3;
export const MYSQL_CLIENT_COMPRESS: number = 32;
export const MYSQL_CLIENT_IGNORE_SPACE: number = 256;
export const MYSQL_CLIENT_INTERACTIVE: number = 1024;
export const MYSQL_CLIENT_SSL: number = 2048;

const BINARY_CHARSET = 63;

function linkFor(caller: string, handle: Value): Link | undefined {
  const chosen = handle ?? state().latest;
  if (chosen instanceof LinkResource && chosen[LINK].open) return chosen[LINK];
  if (chosen === undefined) warning(`${caller}(): A link to the server could not be established`);
  else warning(`${caller}(): supplied argument is not a valid MySQL-Link resource`);
  return undefined;
}

function withRows(caller: string, result: Value, read: (cursor: Cursor) => Mixed): Mixed {
  if (result instanceof ResultResource && !result.closed) return read(result[CURSOR]) ?? false;
  warning(`${caller}() expects parameter 1 to be resource, ${typeName(result).replace(/^bool$/, 'boolean')} given`);
  return null;
}

function oldTypeName({ type, flags = 0 }: Column): string {
  if (isIntegerType(type) || type === MysqlType.bit) return 'int';
  if (flags & MysqlFlag.blob) return 'blob';
  const name = mysqlTypeName(type) ?? 'unknown';
  return /decimal|float|double/.test(name) ? 'real' : name.replace('var_', '');
}

/** @until 5.6 */
export async function mysql_connect(
  server: Value = null,
  username: Value = null,
  password: Value = null,
  new_link: Value = false,
  client_flags: Value = 0,
): Promise<Mixed> {
  const login = JSON.stringify([server, username, password].map(str));
  const known = state().byLogin.get(login);
  if (known?.[LINK].open && !bool(new_link)) return (state().latest = known);
  const link = await openLink({
    engine: 'mysql',
    ...mysqlAddress(str(server)),
    user: str(username),
    password: str(password),
    foundRows: (toInt(client_flags) & 2) !== 0,
    tls: toInt(client_flags) & MYSQL_CLIENT_SSL ? { verify: false } : undefined,
  });
  state().connectError = link instanceof SqlError ? link : undefined;
  if (link instanceof SqlError) {
    warning(`mysql_connect(): ${link.message}`);
    return false;
  }
  const handle = adoptMysqlLink(link);
  state().byLogin.set(login, handle);
  return handle;
}

/** @until 5.6 */
export function mysql_pconnect(
  server: Value = null,
  username: Value = null,
  password: Value = null,
  client_flags: Value = 0,
): Promise<Mixed> {
  return mysql_connect(server, username, password, false, client_flags);
}

/** @until 5.6 */
export function mysql_close(link_identifier: Value = null): boolean {
  const link = linkFor('mysql_close', link_identifier);
  void link?.close();
  if (link && link === state().latest?.[LINK]) state().latest = undefined;
  return link !== undefined;
}

/** @until 5.6 */
export async function mysql_query(query: Value, link_identifier: Value = null): Promise<Mixed> {
  const reply = await linkFor('mysql_query', link_identifier)?.query(str(query));
  return reply ? mysqlResult(reply) : false;
}

/** @until 5.6 */
export function mysql_unbuffered_query(query: Value, link_identifier: Value = null): Promise<Mixed> {
  return mysql_query(query, link_identifier);
}

/** @until 5.6 */
export function mysql_select_db(database_name: Value, link_identifier: Value = null): Promise<boolean> {
  return mysql_query(`USE \`${str(database_name).replaceAll('`', '``')}\``, link_identifier);
}

/** @until 5.6 */
export async function mysql_db_query(database: Value, query: Value, link_identifier: Value = null): Promise<Mixed> {
  return (await mysql_select_db(database, link_identifier)) && mysql_query(query, link_identifier);
}

/** @until 5.6 */
export function mysql_set_charset(charset: Value, link_identifier: Value = null): Promise<boolean> {
  return mysql_query(`SET NAMES '${escapeWithBackslashes(str(charset))}'`, link_identifier);
}

/** @until 5.6 */
export function mysql_list_dbs(link_identifier: Value = null): Promise<Mixed> {
  return mysql_query('SHOW DATABASES', link_identifier);
}

/** @until 5.6 */
export function mysql_list_tables(database: Value, link_identifier: Value = null): Promise<Mixed> {
  return mysql_db_query(database, 'SHOW TABLES', link_identifier);
}

/** @until 5.6 */
export async function mysql_ping(link_identifier: Value = null): Promise<boolean> {
  return (await linkFor('mysql_ping', link_identifier)?.ping()) ?? false;
}

function lastError(handle: Value): SqlError | null | undefined {
  const chosen = handle ?? state().latest;
  return chosen instanceof LinkResource ? chosen[LINK].error : state().connectError;
}

/** @until 5.6 */
export function mysql_error(link_identifier: Value = null): string {
  return lastError(link_identifier)?.message ?? '';
}

/** @until 5.6 */
export function mysql_errno(link_identifier: Value = null): number {
  return lastError(link_identifier)?.code ?? 0;
}

/** @until 5.6 */
export function mysql_affected_rows(link_identifier: Value = null): number | false {
  const link = linkFor('mysql_affected_rows', link_identifier);
  return link ? (link.error ? -1 : (link.reply?.affectedRows ?? 0)) : false;
}

/** @until 5.6 */
export function mysql_insert_id(link_identifier: Value = null): number | false {
  const link = linkFor('mysql_insert_id', link_identifier);
  return link ? (link.reply?.insertId ?? 0) : false;
}

/** @until 5.6 */
export function mysql_info(link_identifier: Value = null): string | false {
  return linkFor('mysql_info', link_identifier)?.reply?.info ?? false;
}

/** @until 5.6 */
export function mysql_get_server_info(link_identifier: Value = null): string | false {
  return linkFor('mysql_get_server_info', link_identifier)?.serverVersion ?? false;
}

/** @until 5.6 */
export function mysql_thread_id(link_identifier: Value = null): number | false {
  return linkFor('mysql_thread_id', link_identifier)?.id ?? false;
}

/** @until 5.6 */
export function mysql_real_escape_string(unescaped_string: Value, link_identifier: Value = null): string | false {
  return linkFor('mysql_real_escape_string', link_identifier)?.escape(str(unescaped_string)) ?? false;
}

/** @until 5.6 */
export function mysql_escape_string(unescaped_string: Value): string {
  return escapeWithBackslashes(str(unescaped_string));
}

/** @until 5.6 */
export function mysql_num_rows(result: Value): number | null {
  return withRows('mysql_num_rows', result, (cursor) => cursor.rows.length);
}

/** @until 5.6 */
export function mysql_num_fields(result: Value): number | null {
  return withRows('mysql_num_fields', result, (cursor) => cursor.columns.length);
}

/** @until 5.6 */
export function mysql_fetch_array(result: Value, result_type: Value = MYSQL_BOTH): PhpArray | false | null {
  return withRows('mysql_fetch_array', result, (cursor) => cursor.nextArray(toInt(result_type)));
}

/** @until 5.6 */
export function mysql_fetch_assoc(result: Value): PhpArray | false | null {
  return withRows('mysql_fetch_assoc', result, (cursor) => cursor.nextArray(MYSQL_ASSOC));
}

/** @until 5.6 */
export function mysql_fetch_row(result: Value): PhpArray | false | null {
  return withRows('mysql_fetch_row', result, (cursor) => cursor.nextArray(MYSQL_NUM));
}

/** @until 5.6 */
export function mysql_fetch_object(result: Value, class_name: Value = null, params: Value = null): Eventual<Mixed> {
  return withRows('mysql_fetch_object', result, (cursor) => {
    const cells = cursor.next();
    return cells && rowAsObject(cursor, cells, class_name, params);
  });
}

/** @until 5.6 */
export function mysql_data_seek(result: Value, row_number: Value): boolean | null {
  return withRows('mysql_data_seek', result, (cursor) => cursor.seek(toInt(row_number)));
}

/** @until 5.6 */
export function mysql_result(result: Value, row: Value, field: Value = 0): Mixed {
  const found = withRows('mysql_result', result, (cursor) => {
    const wanted = str(field).toLowerCase();
    const named = ({ name, table }: Column): boolean =>
      [name, `${table}.${name}`].some((text) => text.toLowerCase() === wanted);
    const position = typeof field === 'string' ? cursor.columns.findIndex(named) : toInt(field);
    if (!cursor.seek(toInt(row)))
      return warning(`mysql_result(): Unable to jump to row ${toInt(row)} on MySQL result index ${String(result)}`);
    if (!cursor.columns[position])
      return warning(`mysql_result(): ${str(field)} not found in MySQL result index ${String(result)}`);
    return [cursor.next()![position]];
  });
  return found && found[0];
}

/** @until 5.6 */
export function mysql_tablename(result: Value, i: Value): Mixed {
  return mysql_result(result, i);
}

/** @until 5.6 */
export function mysql_free_result(result: Value): boolean | null {
  return withRows('mysql_free_result', result, () => ((result as ResultResource).closed = true));
}

/** @until 5.6 */
export function mysql_fetch_field(result: Value, field_offset: Value = null): Mixed {
  return withRows('mysql_fetch_field', result, (cursor) => {
    const position = field_offset === null ? cursor.field : toInt(field_offset);
    const column = cursor.columns[position];
    if (!column) return false;
    cursor.field = position + 1;
    const has = (flag: number): number => (column.flags! & flag ? 1 : 0);
    const type = oldTypeName(column);
    return toObject({
      name: column.name,
      table: column.table,
      def: '',
      max_length: longestCell(cursor, position),
      not_null: has(MysqlFlag.notNull),
      primary_key: has(MysqlFlag.primaryKey),
      multiple_key: has(MysqlFlag.multipleKey),
      unique_key: has(MysqlFlag.uniqueKey),
      numeric: column.charset === BINARY_CHARSET && ['int', 'real', 'year'].includes(type) ? 1 : 0,
      blob: has(MysqlFlag.blob),
      type,
      unsigned: has(MysqlFlag.unsigned),
      zerofill: has(MysqlFlag.zerofill),
    });
  });
}

/** @until 5.6 */
export function mysql_field_name(result: Value, field_offset: Value): Mixed {
  return withRows('mysql_field_name', result, (cursor) => cursor.columns[toInt(field_offset)]?.name);
}

/** @until 5.6 */
export function mysql_field_table(result: Value, field_offset: Value): Mixed {
  return withRows('mysql_field_table', result, (cursor) => cursor.columns[toInt(field_offset)]?.table);
}

/** @until 5.6 */
export function mysql_field_len(result: Value, field_offset: Value): Mixed {
  return withRows('mysql_field_len', result, (cursor) => cursor.columns[toInt(field_offset)]?.length);
}

/** @until 5.6 */
export function mysql_field_type(result: Value, field_offset: Value): Mixed {
  return withRows(
    'mysql_field_type',
    result,
    ({ columns }) => columns[toInt(field_offset)] && oldTypeName(columns[toInt(field_offset)]),
  );
}
