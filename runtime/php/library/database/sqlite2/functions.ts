// The `sqlite_*` functions. Each resource stands for an object of the extension's classes.
import {
  Resource,
  after,
  str,
  toInt,
  wrongType,
  type MaybePromise,
  type Mixed,
  type Ref,
  type Value,
} from '../../../core.js';
import { need } from '../../system/optional.js';
import { failure } from '../../text/arguments.js';
import { SQLiteDatabase, SQLiteResult, session } from './classes.js';
import { Session, decodeBinary, encodeBinary } from './session.js';

const MESSAGES =
  `not an error|SQL logic error or missing database|internal SQLite implementation flaw|access permission denied
  |callback requested query abort|database is locked|database table is locked|out of memory
  |attempt to write a readonly database|interrupted|disk I/O error|database disk image is malformed
  |table or record not found|database is full|unable to open database file|database locking protocol failure
  |table contains no data|database schema has changed|too much data for one table row|constraint failed
  |datatype mismatch|library routine called out of sequence|kernel lacks large file support|authorization denied
  |auxiliary database format error|bind index out of range|file is encrypted or is not a database`.split(/\s*\|/);

class Handle extends Resource {
  constructor(readonly object: SQLiteDatabase | SQLiteResult) {
    super(object instanceof SQLiteResult ? 'sqlite result' : 'sqlite database');
  }
}

function forward(caller: string, handle: Value, method: string, args: Value[]): Mixed {
  need(caller);
  const object: Mixed = handle instanceof Handle && !handle.closed && handle.object;
  if (!object[method]) return wrongType(caller, 1, 'handle', 'resource', handle);
  return after(object[method](...args), (result: Mixed) =>
    result instanceof SQLiteResult ? new Handle(result) : result,
  );
}

/** The handle and the query may come in either order. */
function query(caller: string, first: Value, second: Value, method: string, more: Value[]): Mixed {
  const [handle, sql] = typeof first === 'string' ? [second, first] : [first, second];
  return forward(caller, handle, method, [sql, ...more]);
}

/** @differs It runs on SQLite 3: a file of SQLite 2 is refused, and a column's type can change a value. */
export function sqlite_open(filename: Value, _mode: Value = 0o666, error_message?: Ref): Mixed {
  need('sqlite_open');
  const opened = Session.open(filename);
  if (error_message) error_message.value = opened instanceof Session ? null : opened;
  if (typeof opened === 'string') return failure('sqlite_open', opened);
  return new Handle(Object.assign(new SQLiteDatabase(), { [session]: opened }));
}

/** @differs It runs on SQLite 3: a file of SQLite 2 is refused, and a column's type can change a value. */
export function sqlite_popen(filename: Value, mode: Value = 0o666, error_message?: Ref): Mixed {
  return sqlite_open(filename, mode, error_message);
}

/** @differs It runs on SQLite 3: a file of SQLite 2 is refused, and a column's type can change a value. */
export function sqlite_factory(filename: Value, mode: Value = 0o666, error_message?: Ref): SQLiteDatabase {
  const database = new SQLiteDatabase();
  database.__construct(filename, mode, error_message);
  return database;
}

export function sqlite_close(dbhandle: Value): void {
  need('sqlite_close');
  if (!(dbhandle instanceof Handle && dbhandle.object instanceof SQLiteDatabase)) return;
  dbhandle.closed = true;
  dbhandle.object[session].connection.close();
}

export function sqlite_query(
  dbhandle: Value,
  sql: Value,
  result_type: Value = 3,
  error_msg?: Ref,
): MaybePromise<Mixed> {
  return query('sqlite_query', dbhandle, sql, 'query', [result_type, error_msg]);
}

export function sqlite_unbuffered_query(
  dbhandle: Value,
  sql: Value,
  result_type: Value = 3,
  error_msg?: Ref,
): MaybePromise<Mixed> {
  return query('sqlite_unbuffered_query', dbhandle, sql, 'query', [result_type, error_msg]);
}

export function sqlite_exec(dbhandle: Value, sql: Value, error_msg?: Ref): MaybePromise<boolean> {
  return query('sqlite_exec', dbhandle, sql, 'queryExec', [error_msg]);
}

export function sqlite_array_query(dbhandle: Value, sql: Value, ...more: Value[]): MaybePromise<Mixed> {
  return query('sqlite_array_query', dbhandle, sql, 'arrayQuery', more);
}

export function sqlite_single_query(dbhandle: Value, sql: Value, ...more: Value[]): MaybePromise<Mixed> {
  return query('sqlite_single_query', dbhandle, sql, 'singleQuery', more);
}

export function sqlite_fetch_column_types(table_name: Value, dbhandle: Value, ...more: Value[]): MaybePromise<Mixed> {
  return query('sqlite_fetch_column_types', table_name, dbhandle, 'fetchColumnTypes', more);
}

export function sqlite_escape_string(item: Value): string {
  need('sqlite_escape_string');
  return encodeBinary(str(item)).replaceAll("'", "''");
}

export function sqlite_udf_encode_binary(data: Value): string {
  need('sqlite_udf_encode_binary');
  return encodeBinary(str(data));
}

export function sqlite_udf_decode_binary(data: Value): string {
  need('sqlite_udf_decode_binary');
  return decodeBinary(str(data));
}

export function sqlite_error_string(error_code: Value): string {
  need('sqlite_error_string');
  return MESSAGES[toInt(error_code)] ?? 'unknown error';
}

export function sqlite_libversion(): string {
  need('sqlite_libversion');
  return (Session.open(':memory:') as Session).connection.serverVersion;
}

export function sqlite_libencoding(): string {
  need('sqlite_libencoding');
  return 'UTF-8';
}

export function sqlite_changes(handle: Value, ...args: Value[]): Mixed {
  return forward('sqlite_changes', handle, 'changes', args);
}

export function sqlite_last_insert_rowid(handle: Value, ...args: Value[]): Mixed {
  return forward('sqlite_last_insert_rowid', handle, 'lastInsertRowid', args);
}

export function sqlite_last_error(handle: Value, ...args: Value[]): Mixed {
  return forward('sqlite_last_error', handle, 'lastError', args);
}

export function sqlite_busy_timeout(handle: Value, ...args: Value[]): Mixed {
  return forward('sqlite_busy_timeout', handle, 'busyTimeout', args);
}

export function sqlite_current(handle: Value, ...args: Value[]): Mixed {
  return forward('sqlite_current', handle, 'current', args);
}

export function sqlite_fetch_array(handle: Value, ...args: Value[]): Mixed {
  return forward('sqlite_fetch_array', handle, 'fetch', args);
}

export function sqlite_fetch_all(handle: Value, ...args: Value[]): Mixed {
  return forward('sqlite_fetch_all', handle, 'fetchAll', args);
}

export function sqlite_fetch_single(handle: Value, ...args: Value[]): Mixed {
  return forward('sqlite_fetch_single', handle, 'fetchSingle', args);
}

export function sqlite_fetch_string(handle: Value, ...args: Value[]): Mixed {
  return forward('sqlite_fetch_string', handle, 'fetchSingle', args);
}

export function sqlite_fetch_object(handle: Value, ...args: Value[]): MaybePromise<Mixed> {
  return forward('sqlite_fetch_object', handle, 'fetchObject', args);
}

export function sqlite_column(handle: Value, ...args: Value[]): Mixed {
  return forward('sqlite_column', handle, 'column', args);
}

export function sqlite_num_fields(handle: Value, ...args: Value[]): Mixed {
  return forward('sqlite_num_fields', handle, 'numFields', args);
}

export function sqlite_field_name(handle: Value, ...args: Value[]): Mixed {
  return forward('sqlite_field_name', handle, 'fieldName', args);
}

export function sqlite_num_rows(handle: Value, ...args: Value[]): Mixed {
  return forward('sqlite_num_rows', handle, 'numRows', args);
}

export function sqlite_next(handle: Value, ...args: Value[]): Mixed {
  return forward('sqlite_next', handle, 'next', args);
}

export function sqlite_valid(handle: Value, ...args: Value[]): Mixed {
  return forward('sqlite_valid', handle, 'valid', args);
}

export function sqlite_has_more(handle: Value, ...args: Value[]): Mixed {
  return forward('sqlite_has_more', handle, 'valid', args);
}

export function sqlite_key(handle: Value, ...args: Value[]): Mixed {
  return forward('sqlite_key', handle, 'key', args);
}

export function sqlite_seek(handle: Value, ...args: Value[]): Mixed {
  return forward('sqlite_seek', handle, 'seek', args);
}

export function sqlite_rewind(handle: Value, ...args: Value[]): Mixed {
  return forward('sqlite_rewind', handle, 'rewind', args);
}

export function sqlite_has_prev(handle: Value, ...args: Value[]): Mixed {
  return forward('sqlite_has_prev', handle, 'hasPrev', args);
}

export function sqlite_prev(handle: Value, ...args: Value[]): Mixed {
  return forward('sqlite_prev', handle, 'prev', args);
}
