// Key-value files, with the handlers that need no library: flatfile, inifile and cdb.
import {
  PhpArray,
  PhpError,
  PhpTypeError,
  Resource,
  absolutePath,
  asArray,
  bool,
  fromBinary,
  isArray,
  phpAtLeast,
} from '../../../core.js';
import { raise, str, toInt, wrongType, wrongValue, type Mixed, type Value } from '../../../core.js';
import { need } from '../../system/optional.js';
import { flock } from '../../system/streams/handles.js';
import { openStream } from '../../system/streams/open.js';
import { bytesOf, failure } from '../../text/arguments.js';
import { Database, openDatabases } from './database.js';
import { FORMATS, splitKey } from './formats.js';

const FILE_MODES: Readonly<Record<string, string>> = { r: 'rb', w: 'r+b', c: 'c+b', n: 'c+b' };
const [SHARED, EXCLUSIVE, WITHOUT_WAITING] = [1, 2, 4];

async function open(caller: string, path: string, mode: string, handler: string): Promise<Mixed> {
  need(caller);
  if (!path || !mode) return wrongValue(caller, path ? 2 : 1, path ? 'mode' : 'path', 'cannot be empty');
  if (!FORMATS.has(handler)) return failure(caller, `Handler "${handler}" is not available`);
  const [, access, locking = 'd', tries] = /^([rwcn])([dl-])?(t)?$/.exec(mode) ?? [];
  if (!access) return wrongValue(caller, 2, 'mode', 'first character must be one of "r", "w", "c", or "n"');
  if (handler.startsWith('cdb') && access !== 'n' && (access !== 'r' || handler !== 'cdb'))
    return failure(caller, `Driver initialization failed for handler: ${handler}: Update operations are not supported`);
  const isWritable = access !== 'r';
  const same = [...openDatabases()].filter((one) => absolutePath(one.path) === absolutePath(path));
  if (same.some((one) => isWritable || one.isWritable))
    return failure(
      caller,
      `Driver initialization failed for handler: ${handler}: Unable to establish lock (database file already open)`,
    );
  const file = openStream(caller, path, FILE_MODES[access]);
  const lock = file && (locking === 'l' ? openStream(caller, `${path}.lck`, 'c+b') : file);
  if (!file || !lock) return false;
  if (locking !== '-' && !(await flock(lock, (isWritable ? EXCLUSIVE : SHARED) | (tries ? WITHOUT_WAITING : 0)))) {
    for (const stream of [file, lock]) stream.close();
    return failure(caller, `Driver initialization failed for handler: ${handler}: Unable to establish lock`);
  }
  if (access === 'n') file.device.truncate?.(0);
  return new Database(path, handler, isWritable, file, lock);
}

function withDatabase<T>(caller: string, position: number, dba: Value, work: (database: Database) => T): T {
  need(caller);
  if (dba instanceof Database && !dba.closed) return work(dba);
  if (!(dba instanceof Resource)) return wrongType(caller, position, 'dba', 'resource', dba);
  const message = 'supplied resource is not a valid DBA identifier resource';
  return (phpAtLeast(8) ? raise(PhpTypeError, `${caller}(): ${message}`) : failure(caller, message)) as T;
}

/** A key may be given as `[group, name]`. */
function keyOf(caller: string, key: Value): string {
  if (!isArray(key)) return bytesOf(key);
  const parts = asArray(key).values().map(bytesOf);
  if (parts.length !== 2)
    raise(PhpError, `${caller}(): Argument #1 ($key) must have exactly two elements: "key" and "name"`);
  return parts[0] ? `[${parts[0]}]${parts[1]}` : parts[1];
}

function changing(caller: string, position: number, dba: Value, work: (database: Database) => boolean): boolean {
  return withDatabase(caller, position, dba, (database) =>
    database.isWritable ? work(database) : failure(caller, 'Cannot perform a modification on a readonly database'),
  );
}

/** @differs Only the handlers flatfile, inifile and cdb exist. With another, such as db4, it gives false. */
export function dba_open(path: Value, mode: Value, handler: Value = null, ..._more: Value[]): Promise<Mixed> {
  return open('dba_open', str(path), str(mode), handler == null ? 'db4' : str(handler));
}

/**
 * The file is closed when the request ends.
 * @differs Only the handlers flatfile, inifile and cdb exist. With another, such as db4, it gives false.
 */
export function dba_popen(path: Value, mode: Value, handler: Value = null, ..._more: Value[]): Promise<Mixed> {
  return open('dba_popen', str(path), str(mode), handler == null ? 'db4' : str(handler));
}

export function dba_close(dba: Value): void {
  withDatabase('dba_close', 1, dba, (database) => database.close());
}

export function dba_exists(key: Value, dba: Value): boolean {
  return withDatabase('dba_exists', 2, dba, (database) => database.find(keyOf('dba_exists', key)).length > 0);
}

/** `skip` came before the handle until PHP 8.2, and may still. */
export function dba_fetch(key: Value, dba: Value, skip: Value = 0): string | false {
  const [handle, turn] = skip instanceof Resource ? [skip, dba] : [dba, skip];
  return withDatabase('dba_fetch', 2, handle, (database) => {
    const pair = database.find(keyOf('dba_fetch', key))[database.format.repeats ? Math.max(0, toInt(turn)) : 0];
    return pair ? fromBinary(pair.value) : false;
  });
}

export function dba_insert(key: Value, value: Value, dba: Value): boolean {
  return changing('dba_insert', 3, dba, (database) => {
    const name = keyOf('dba_insert', key);
    if (!database.format.repeats && database.find(name).length) return false;
    database.insert(name, bytesOf(value));
    return true;
  });
}

export function dba_replace(key: Value, value: Value, dba: Value): boolean {
  return changing('dba_replace', 3, dba, (database) => {
    if (database.isConstant) return false;
    database.delete(keyOf('dba_replace', key));
    return dba_insert(key, value, dba);
  });
}

export function dba_delete(key: Value, dba: Value): boolean {
  return changing(
    'dba_delete',
    2,
    dba,
    (database) => !database.isConstant && database.delete(keyOf('dba_delete', key)),
  );
}

export function dba_firstkey(dba: Value): string | false {
  return withDatabase('dba_firstkey', 1, dba, (database) => {
    database.rewind();
    return dba_nextkey(dba);
  });
}

export function dba_nextkey(dba: Value): string | false {
  return withDatabase('dba_nextkey', 1, dba, (database) => {
    const key = database.nextKey();
    return key !== undefined && fromBinary(key);
  });
}

export function dba_sync(dba: Value): boolean {
  return withDatabase('dba_sync', 1, dba, (database) => {
    database.save();
    return true;
  });
}

export function dba_optimize(dba: Value): boolean {
  return changing('dba_optimize', 1, dba, () => dba_sync(dba));
}

export function dba_key_split(key: Value): PhpArray | false {
  need('dba_key_split');
  return key != null && key !== false && PhpArray.list(splitKey(str(key)));
}

export function dba_handlers(full_info: Value = false): PhpArray {
  need('dba_handlers');
  const names = [...FORMATS.keys()];
  return bool(full_info) ? PhpArray.fromEntries(names.map((name) => [name, '1.0'])) : PhpArray.list(names);
}

export function dba_list(): PhpArray {
  need('dba_list');
  return PhpArray.fromEntries([...openDatabases()].map(({ id, path }) => [id, path]));
}
