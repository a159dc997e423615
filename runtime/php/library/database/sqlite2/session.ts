// PHP 5's `sqlite` extension, on SQLite 3. SQLite 2's own files cannot be read, and are refused by name.
import { closeSync, existsSync, openSync, readSync } from 'node:fs';
import { Cursor, SqlError, sqliteTarget, type Cell, type Connection } from '../../../../database/index.js';
import { connectSqlite } from '../../../../database/sqlite/connection.js';
import { after, canonical, current, fromBytes, str, toBytes, toInt, warning } from '../../../core.js';
import type { MaybePromise, Mixed, Ref, Value } from '../../../core.js';
import { setting } from '../../system/core/settings.js';

const OLD_FILE = '** This file contains an SQLite 2';
/** It marks text that was encoded, as it did in the extension. */
const MARK = '\x01';

/** The engine keeps only Unicode text with no zero byte. */
export function encodeBinary(given: string): string {
  const text = canonical(given);
  const isPlain = text.isWellFormed() && !text.includes('\0') && text[0] !== MARK;
  return isPlain ? text : MARK + toBytes(text).toString('base64');
}

export function decodeBinary(text: Mixed): Mixed {
  return text?.[0] === MARK ? fromBytes(Buffer.from(text.slice(1), 'base64')) : text;
}

function isOldFile(path: string): boolean {
  if (!existsSync(path)) return false;
  const [descriptor, start] = [openSync(path, 'r'), Buffer.alloc(OLD_FILE.length)];
  try {
    readSync(descriptor, start);
    return String(start) === OLD_FILE;
  } catch {
    return false;
  } finally {
    closeSync(descriptor);
  }
}

function inCase(name: string): string {
  return [name, name.toUpperCase(), name.toLowerCase()][toInt(setting('sqlite.assoc_case'))] ?? name;
}

export class Session {
  error: number = 0;
  changes: number = 0;
  insertId: number = 0;

  constructor(readonly connection: Connection) {
    current().cleanups.push(() => connection.close());
  }

  /** The session, or why there is none. */
  static open(filename: Value): Session | string {
    // SQLite 2 names a column as the query spells it, such as `users.id`.
    const target = { ...sqliteTarget(str(filename)), setup: ['PRAGMA short_column_names = OFF'] };
    if (isOldFile(target.database!))
      return `${str(filename)} is an SQLite 2 file. Convert it: sqlite OLD .dump | sqlite3 NEW`;
    const connection = connectSqlite(target);
    return connection instanceof SqlError ? connection.message : new Session(connection);
  }

  /** The rows, all of them text. */
  run(caller: string, sql: Value, errorMessage?: Ref): MaybePromise<Cursor | false> {
    return after(this.connection.run(str(sql), { several: true }), (reply) => {
      this.error = reply instanceof SqlError ? reply.code : 0;
      if (reply instanceof SqlError) {
        if (errorMessage) errorMessage.value = reply.message;
        warning(`${caller}(): ${reply.message}`);
        return false;
      }
      [this.changes, this.insertId] = [reply.affectedRows, toInt(reply.insertId)];
      return new Cursor({
        columns: reply.columns.map((column) => ({ ...column, name: inCase(column.name) })),
        rows: reply.rows.map((row) => row.map((cell: Cell) => (cell === null ? null : str(cell)))),
      });
    });
  }
}
