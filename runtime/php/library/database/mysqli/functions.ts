// mysqli's procedural style: each function is a method or a property of its first argument.
import { PhpTypeError, phpAtLeast, raise, toInt, typeName, warning } from '../../../core.js';
import type { Eventual, Mixed, PhpArray, Ref, Value } from '../../../core.js';
import { mysqli } from './connection.js';
import { MYSQLI_BOTH, MYSQLI_NUM } from './constants.js';
import { mysqliState } from './errors.js';
import { mysqli_result } from './result.js';
import { mysqli_stmt } from './statement.js';

/** Before PHP 8 a wrong first argument, such as a failed query's `false`, is a warning and the result is `null`. */
function checked<T>(
  cls: new (...args: never[]) => T,
  parameter: string,
): (caller: string, value: Value) => T | undefined {
  return (caller: string, value: Value): T | undefined => {
    if (value instanceof cls) return value;
    const given = `${typeName(value)} given`;
    if (phpAtLeast(8))
      raise(PhpTypeError, `${caller}(): Argument #1 ($${parameter}) must be of type ${cls.name}, ${given}`);
    warning(`${caller}() expects parameter 1 to be ${cls.name}, ${given}`);
    return undefined;
  };
}

const asLink = checked(mysqli, 'mysql');
const asResult = checked(mysqli_result, 'result');
const asStatement = checked(mysqli_stmt, 'statement');

export function mysqli_init(): mysqli {
  return new mysqli();
}

export async function mysqli_connect(
  hostname: Value = null,
  username: Value = null,
  password: Value = null,
  database: Value = null,
  port: Value = null,
  socket: Value = null,
): Promise<mysqli | false> {
  const link = new mysqli();
  return (await link.real_connect(hostname, username, password, database, port, socket)) && link;
}

export function mysqli_connect_errno(): number {
  return mysqliState().connectError?.code ?? 0;
}

export function mysqli_connect_error(): string | null {
  return mysqliState().connectError?.message ?? null;
}

export function mysqli_report(flags: Value): boolean {
  mysqliState().reportMode = toInt(flags);
  return true;
}

export async function mysqli_real_connect(
  mysql: Value,
  hostname: Value = null,
  username: Value = null,
  password: Value = null,
  database: Value = null,
  port: Value = null,
  socket: Value = null,
  flags: Value = 0,
): Promise<boolean | null> {
  return (
    asLink('mysqli_real_connect', mysql)?.real_connect(hostname, username, password, database, port, socket, flags) ??
    null
  );
}

export function mysqli_options(mysql: Value, option: Value, value: Value): boolean | null {
  return asLink('mysqli_options', mysql)?.options(option, value) ?? null;
}

export function mysqli_ssl_set(
  mysql: Value,
  key: Value,
  certificate: Value,
  ca_certificate: Value,
  ca_path: Value,
  cipher_algos: Value,
): boolean | null {
  return asLink('mysqli_ssl_set', mysql)?.ssl_set(key, certificate, ca_certificate, ca_path, cipher_algos) ?? null;
}

export async function mysqli_query(mysql: Value, query: Value, result_mode: Value = 0): Promise<Mixed> {
  return asLink('mysqli_query', mysql)?.query(query, result_mode) ?? null;
}

export async function mysqli_real_query(mysql: Value, query: Value): Promise<boolean | null> {
  return asLink('mysqli_real_query', mysql)?.real_query(query) ?? null;
}

export async function mysqli_multi_query(mysql: Value, query: Value): Promise<boolean | null> {
  return asLink('mysqli_multi_query', mysql)?.multi_query(query) ?? null;
}

export async function mysqli_execute_query(mysql: Value, query: Value, params: Value = null): Promise<Mixed> {
  return asLink('mysqli_execute_query', mysql)?.execute_query(query, params) ?? null;
}

export async function mysqli_prepare(mysql: Value, query: Value): Promise<mysqli_stmt | false | null> {
  return asLink('mysqli_prepare', mysql)?.prepare(query) ?? null;
}

export function mysqli_stmt_init(mysql: Value): mysqli_stmt | null {
  return asLink('mysqli_stmt_init', mysql)?.stmt_init() ?? null;
}

export function mysqli_store_result(mysql: Value): mysqli_result | false | null {
  return asLink('mysqli_store_result', mysql)?.store_result() ?? null;
}

export function mysqli_use_result(mysql: Value): mysqli_result | false | null {
  return asLink('mysqli_use_result', mysql)?.use_result() ?? null;
}

export function mysqli_more_results(mysql: Value): boolean | null {
  return asLink('mysqli_more_results', mysql)?.more_results() ?? null;
}

export function mysqli_next_result(mysql: Value): boolean | null {
  return asLink('mysqli_next_result', mysql)?.next_result() ?? null;
}

export function mysqli_real_escape_string(mysql: Value, string: Value): string | null {
  return asLink('mysqli_real_escape_string', mysql)?.real_escape_string(string) ?? null;
}

export function mysqli_escape_string(mysql: Value, string: Value): string | null {
  return asLink('mysqli_escape_string', mysql)?.escape_string(string) ?? null;
}

export async function mysqli_select_db(mysql: Value, database: Value): Promise<boolean | null> {
  return asLink('mysqli_select_db', mysql)?.select_db(database) ?? null;
}

export async function mysqli_set_charset(mysql: Value, charset: Value): Promise<boolean | null> {
  return asLink('mysqli_set_charset', mysql)?.set_charset(charset) ?? null;
}

export async function mysqli_character_set_name(mysql: Value): Promise<string | null> {
  return asLink('mysqli_character_set_name', mysql)?.character_set_name() ?? null;
}

export async function mysqli_autocommit(mysql: Value, enable: Value): Promise<boolean | null> {
  return asLink('mysqli_autocommit', mysql)?.autocommit(enable) ?? null;
}

export async function mysqli_begin_transaction(mysql: Value, flags: Value = 0): Promise<boolean | null> {
  return asLink('mysqli_begin_transaction', mysql)?.begin_transaction(flags) ?? null;
}

export async function mysqli_commit(mysql: Value): Promise<boolean | null> {
  return asLink('mysqli_commit', mysql)?.commit() ?? null;
}

export async function mysqli_rollback(mysql: Value): Promise<boolean | null> {
  return asLink('mysqli_rollback', mysql)?.rollback() ?? null;
}

export async function mysqli_savepoint(mysql: Value, name: Value): Promise<boolean | null> {
  return asLink('mysqli_savepoint', mysql)?.savepoint(name) ?? null;
}

export async function mysqli_release_savepoint(mysql: Value, name: Value): Promise<boolean | null> {
  return asLink('mysqli_release_savepoint', mysql)?.release_savepoint(name) ?? null;
}

export async function mysqli_ping(mysql: Value): Promise<boolean | null> {
  return asLink('mysqli_ping', mysql)?.ping() ?? null;
}

export function mysqli_close(mysql: Value): boolean | null {
  return asLink('mysqli_close', mysql)?.close() ?? null;
}

export function mysqli_errno(mysql: Value): number | null {
  return asLink('mysqli_errno', mysql)?.errno ?? null;
}

export function mysqli_error(mysql: Value): string | null {
  return asLink('mysqli_error', mysql)?.error ?? null;
}

export function mysqli_error_list(mysql: Value): PhpArray | null {
  return asLink('mysqli_error_list', mysql)?.error_list ?? null;
}

export function mysqli_sqlstate(mysql: Value): string | null {
  return asLink('mysqli_sqlstate', mysql)?.sqlstate ?? null;
}

export function mysqli_affected_rows(mysql: Value): number | null {
  return asLink('mysqli_affected_rows', mysql)?.affected_rows ?? null;
}

export function mysqli_insert_id(mysql: Value): number | null {
  return asLink('mysqli_insert_id', mysql)?.insert_id ?? null;
}

export function mysqli_field_count(mysql: Value): number | null {
  return asLink('mysqli_field_count', mysql)?.field_count ?? null;
}

export function mysqli_warning_count(mysql: Value): number | null {
  return asLink('mysqli_warning_count', mysql)?.warning_count ?? null;
}

export function mysqli_info(mysql: Value): string | null {
  return asLink('mysqli_info', mysql)?.info ?? null;
}

export function mysqli_thread_id(mysql: Value): number | null {
  return asLink('mysqli_thread_id', mysql)?.thread_id ?? null;
}

export function mysqli_get_server_info(mysql: Value): string | null {
  return asLink('mysqli_get_server_info', mysql)?.get_server_info() ?? null;
}

export function mysqli_get_server_version(mysql: Value): number | null {
  return asLink('mysqli_get_server_version', mysql)?.server_version ?? null;
}

export function mysqli_get_host_info(mysql: Value): string | null {
  return asLink('mysqli_get_host_info', mysql)?.host_info ?? null;
}

export function mysqli_num_rows(result: Value): number | null {
  return asResult('mysqli_num_rows', result)?.num_rows ?? null;
}

export function mysqli_num_fields(result: Value): number | null {
  return asResult('mysqli_num_fields', result)?.field_count ?? null;
}

export function mysqli_fetch_lengths(result: Value): PhpArray | null {
  return asResult('mysqli_fetch_lengths', result)?.lengths ?? null;
}

export function mysqli_fetch_array(result: Value, mode: Value = MYSQLI_BOTH): PhpArray | null {
  return asResult('mysqli_fetch_array', result)?.fetch_array(mode) ?? null;
}

export function mysqli_fetch_assoc(result: Value): PhpArray | null {
  return asResult('mysqli_fetch_assoc', result)?.fetch_assoc() ?? null;
}

export function mysqli_fetch_row(result: Value): PhpArray | null {
  return asResult('mysqli_fetch_row', result)?.fetch_row() ?? null;
}

export function mysqli_fetch_object(
  result: Value,
  class_name: Value = null,
  constructor_args: Value = null,
): Eventual<Mixed> {
  return asResult('mysqli_fetch_object', result)?.fetch_object(class_name, constructor_args) ?? null;
}

export function mysqli_fetch_column(result: Value, column: Value = 0): Mixed {
  return asResult('mysqli_fetch_column', result)?.fetch_column(column) ?? null;
}

export function mysqli_fetch_all(result: Value, mode: Value = MYSQLI_NUM): PhpArray | null {
  return asResult('mysqli_fetch_all', result)?.fetch_all(mode) ?? null;
}

export function mysqli_fetch_field(result: Value): Mixed {
  return asResult('mysqli_fetch_field', result)?.fetch_field() ?? null;
}

export function mysqli_fetch_fields(result: Value): PhpArray | null {
  return asResult('mysqli_fetch_fields', result)?.fetch_fields() ?? null;
}

export function mysqli_fetch_field_direct(result: Value, index: Value): Mixed {
  return asResult('mysqli_fetch_field_direct', result)?.fetch_field_direct(index) ?? null;
}

export function mysqli_field_seek(result: Value, index: Value): boolean | null {
  return asResult('mysqli_field_seek', result)?.field_seek(index) ?? null;
}

export function mysqli_data_seek(result: Value, offset: Value): boolean | null {
  return asResult('mysqli_data_seek', result)?.data_seek(offset) ?? null;
}

export function mysqli_free_result(result: Value): void {
  asResult('mysqli_free_result', result)?.free_result();
}

export async function mysqli_stmt_prepare(statement: Value, query: Value): Promise<boolean | null> {
  return asStatement('mysqli_stmt_prepare', statement)?.prepare(query) ?? null;
}

export function mysqli_stmt_bind_param(statement: Value, types: Value, ...vars: Ref[]): boolean | null {
  return asStatement('mysqli_stmt_bind_param', statement)?.bind_param(types, ...vars) ?? null;
}

export function mysqli_stmt_bind_result(statement: Value, ...vars: Ref[]): boolean | null {
  return asStatement('mysqli_stmt_bind_result', statement)?.bind_result(...vars) ?? null;
}

export function mysqli_stmt_send_long_data(statement: Value, param_num: Value, data: Value): boolean | null {
  return asStatement('mysqli_stmt_send_long_data', statement)?.send_long_data(param_num, data) ?? null;
}

export async function mysqli_stmt_execute(statement: Value, params: Value = null): Promise<boolean | null> {
  return asStatement('mysqli_stmt_execute', statement)?.execute(params) ?? null;
}

export function mysqli_stmt_get_result(statement: Value): mysqli_result | false | null {
  return asStatement('mysqli_stmt_get_result', statement)?.get_result() ?? null;
}

export function mysqli_stmt_result_metadata(statement: Value): mysqli_result | false | null {
  return asStatement('mysqli_stmt_result_metadata', statement)?.result_metadata() ?? null;
}

export function mysqli_stmt_store_result(statement: Value): boolean | null {
  return asStatement('mysqli_stmt_store_result', statement)?.store_result() ?? null;
}

export function mysqli_stmt_fetch(statement: Value): boolean | null {
  return asStatement('mysqli_stmt_fetch', statement)?.fetch() ?? null;
}

export function mysqli_stmt_data_seek(statement: Value, offset: Value): void {
  asStatement('mysqli_stmt_data_seek', statement)?.data_seek(offset);
}

export function mysqli_stmt_free_result(statement: Value): void {
  asStatement('mysqli_stmt_free_result', statement)?.free_result();
}

export function mysqli_stmt_reset(statement: Value): boolean | null {
  return asStatement('mysqli_stmt_reset', statement)?.reset() ?? null;
}

export function mysqli_stmt_close(statement: Value): boolean | null {
  return asStatement('mysqli_stmt_close', statement)?.close() ?? null;
}

export function mysqli_stmt_num_rows(statement: Value): number | null {
  return asStatement('mysqli_stmt_num_rows', statement)?.num_rows ?? null;
}

export function mysqli_stmt_affected_rows(statement: Value): number | null {
  return asStatement('mysqli_stmt_affected_rows', statement)?.affected_rows ?? null;
}

export function mysqli_stmt_insert_id(statement: Value): number | null {
  return asStatement('mysqli_stmt_insert_id', statement)?.insert_id ?? null;
}

export function mysqli_stmt_param_count(statement: Value): number | null {
  return asStatement('mysqli_stmt_param_count', statement)?.param_count ?? null;
}

export function mysqli_stmt_field_count(statement: Value): number | null {
  return asStatement('mysqli_stmt_field_count', statement)?.field_count ?? null;
}

export function mysqli_stmt_errno(statement: Value): number | null {
  return asStatement('mysqli_stmt_errno', statement)?.errno ?? null;
}

export function mysqli_stmt_error(statement: Value): string | null {
  return asStatement('mysqli_stmt_error', statement)?.error ?? null;
}
