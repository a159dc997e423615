// The common part of the `pgsql` extension. Most functions may leave out their first argument, the connection.
import { SqlError, openLink, postgresTarget, type Cursor, type Link } from '../../../database/index.js';
import {
  PhpArray,
  PhpError,
  PhpTypeError,
  fromBytes,
  phpAtLeast,
  raise,
  str,
  toArray,
  toBytes,
  toInt,
  typeName,
  warning,
} from '../../core.js';
import type { Eventual, Mixed, Value } from '../../core.js';
import { CURSOR, LINK, LinkResource, ResultResource, linkOf, rowAsObject } from './handles.js';
import { adoptPostgresLink, postgresLiteral, postgresResult, state } from './pgsql-state.js';

export const PGSQL_ASSOC: number = 1;
export const PGSQL_NUM: number = 2;
export const PGSQL_BOTH: number = 3;
export const PGSQL_CONNECT_FORCE_NEW: number = 2;
export const PGSQL_CONNECTION_OK: number = 0;
export const PGSQL_CONNECTION_BAD: number = 1;

/** The connection, then the other arguments. */
function withLink(args: Value[]): [Link, ...Value[]] {
  const [handle, ...rest] = args[0] instanceof LinkResource ? args : [state().latest, ...args];
  return [
    (handle as LinkResource | undefined)?.[LINK] ?? raise(PhpError, 'No PostgreSQL connection opened yet'),
    ...rest,
  ];
}

function withRows(caller: string, result: Value, read: (cursor: Cursor) => Mixed): Mixed {
  if (result instanceof ResultResource) return read(result[CURSOR]) ?? false;
  if (phpAtLeast(8))
    raise(PhpTypeError, `${caller}(): Argument #1 ($result) must be of type PgSql\\Result, ${typeName(result)} given`);
  warning(`${caller}() expects parameter 1 to be resource, ${typeName(result)} given`);
  return null;
}

function rowAt(cursor: Cursor, row: Value): Mixed[] | undefined {
  return row === null || cursor.seek(toInt(row)) ? cursor.next() : undefined;
}

async function run(caller: string, link: Link, sql: Value, params?: Value): Promise<Mixed> {
  const parameters =
    params === undefined
      ? undefined
      : toArray(params)
          .values()
          .map((value) => (value === null ? null : str(value)));
  const reply = await link.query(str(sql), { parameters });
  if (!reply) warning(`${caller}(): Query failed: ${link.error!.message}`);
  return reply ? postgresResult(reply) : false;
}

export async function pg_connect(connection_string: Value, _flags: Value = 0): Promise<Mixed> {
  const link = await openLink(postgresTarget(str(connection_string)));
  if (!(link instanceof SqlError)) return adoptPostgresLink(link);
  warning(`pg_connect(): Unable to connect to PostgreSQL server: ${link.message}`);
  return false;
}

export function pg_pconnect(connection_string: Value, flags: Value = 0): Promise<Mixed> {
  return pg_connect(connection_string, flags);
}

export function pg_close(...args: Value[]): boolean {
  void withLink(args)[0].close();
  return true;
}

export function pg_ping(...args: Value[]): Promise<boolean> {
  return withLink(args)[0].ping();
}

export function pg_connection_status(connection: Value): number {
  return withLink([connection])[0].open ? PGSQL_CONNECTION_OK : PGSQL_CONNECTION_BAD;
}

export function pg_query(...args: Value[]): Promise<Mixed> {
  const [link, sql] = withLink(args);
  return run('pg_query', link, sql);
}

export function pg_exec(...args: Value[]): Promise<Mixed> {
  return pg_query(...args);
}

export function pg_query_params(...args: Value[]): Promise<Mixed> {
  const [link, sql, params] = withLink(args);
  return run('pg_query_params', link, sql, params);
}

export async function pg_prepare(...args: Value[]): Promise<Mixed> {
  const [link, name, sql] = withLink(args);
  if (!(await link.check(str(sql)))) {
    warning(`pg_prepare(): Query failed: ${link.error!.message}`);
    return false;
  }
  state().prepared.set(`${link.id} ${str(name)}`, str(sql));
  return postgresResult({ columns: [], rows: [], affectedRows: 0, insertId: 0 });
}

export function pg_execute(...args: Value[]): Promise<Mixed> {
  const [link, name, params] = withLink(args);
  const sql = state().prepared.get(`${link.id} ${str(name)}`);
  return sql === undefined
    ? run('pg_execute', link, `EXECUTE ${pg_escape_identifier(name)}`)
    : run('pg_execute', link, sql, params);
}

export async function pg_set_client_encoding(...args: Value[]): Promise<number> {
  const [link, encoding] = withLink(args);
  return (await link.query(`SET NAMES '${link.escape(str(encoding))}'`)) ? 0 : -1;
}

export function pg_last_error(...args: Value[]): string {
  return withLink(args)[0].error?.message ?? '';
}

export function pg_escape_string(...args: Value[]): string {
  const [link, text] = [linkOf(args.length > 1 ? args[0] : state().latest), str(args.at(-1))];
  return link ? link.escape(text) : text.split('\0', 1)[0].replaceAll("'", "''");
}

export function pg_escape_literal(...args: Value[]): string {
  return postgresLiteral(str(args.at(-1)));
}

export function pg_escape_identifier(...args: Value[]): string {
  return `"${str(args.at(-1)).replaceAll('"', '""')}"`;
}

export function pg_escape_bytea(...args: Value[]): string {
  return `\\x${toBytes(str(args.at(-1))).toString('hex')}`;
}

export function pg_unescape_bytea(string: Value): string {
  const text = str(string);
  if (text.startsWith('\\x')) return fromBytes(Buffer.from(text.slice(2), 'hex'));
  const octet = (_all: string, digits?: string): string =>
    digits ? String.fromCharCode(Number.parseInt(digits, 8)) : '\\';
  return fromBytes(
    Buffer.from(
      toBytes(text)
        .toString('latin1')
        .replace(/\\(?:\\|([0-3][0-7]{2}))/g, octet),
      'latin1',
    ),
  );
}

export function pg_affected_rows(result: Value): number | null {
  return withRows('pg_affected_rows', result, () => (result as ResultResource).affectedRows);
}

export function pg_num_rows(result: Value): number | null {
  return withRows('pg_num_rows', result, (cursor) => cursor.rows.length);
}

export function pg_num_fields(result: Value): number | null {
  return withRows('pg_num_fields', result, (cursor) => cursor.columns.length);
}

export function pg_field_name(result: Value, field: Value): Mixed {
  return withRows('pg_field_name', result, (cursor) => cursor.columns[toInt(field)]?.name);
}

export function pg_fetch_array(result: Value, row: Value = null, mode: Value = PGSQL_BOTH): PhpArray | false | null {
  return withRows('pg_fetch_array', result, (cursor) => {
    const cells = rowAt(cursor, row);
    return cells && cursor.toArray(cells, toInt(mode));
  });
}

export function pg_fetch_assoc(result: Value, row: Value = null): PhpArray | false | null {
  return pg_fetch_array(result, row, PGSQL_ASSOC);
}

export function pg_fetch_row(result: Value, row: Value = null): PhpArray | false | null {
  return pg_fetch_array(result, row, PGSQL_NUM);
}

export function pg_fetch_object(
  result: Value,
  row: Value = null,
  class_name: Value = null,
  constructor_args: Value = null,
): Eventual<Mixed> {
  return withRows('pg_fetch_object', result, (cursor) => {
    const cells = rowAt(cursor, row);
    return cells && rowAsObject(cursor, cells, class_name, constructor_args);
  });
}

export function pg_fetch_all(result: Value, mode: Value = PGSQL_ASSOC): PhpArray | false | null {
  return withRows('pg_fetch_all', result, (cursor) =>
    cursor.rows.length || phpAtLeast(8)
      ? PhpArray.list(cursor.rows.map((cells) => cursor.toArray(cells, toInt(mode))))
      : false,
  );
}

export function pg_fetch_result(result: Value, ...rowThenField: Value[]): Mixed {
  const row = pg_fetch_array(result, rowThenField.length > 1 ? rowThenField[0] : null);
  return row && row.has(rowThenField.at(-1)) ? row.get(rowThenField.at(-1)) : false;
}

export function pg_result_seek(result: Value, row: Value): boolean | null {
  return withRows('pg_result_seek', result, (cursor) => cursor.seek(toInt(row)));
}

export function pg_free_result(result: Value): boolean | null {
  return withRows('pg_free_result', result, () => ((result as ResultResource).closed = true));
}
