import { gzipSync } from 'node:zlib';
import { MysqlType, isIntegerType } from '../../../../database/index.js';
import {
  PhpArray,
  bool,
  describe,
  fromBytes,
  functionNamed,
  isObject,
  str,
  toArray,
  toBytes,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { cursorOf } from '../../../../php/library/database/handles.js';
import { csvLine, xmlDocument } from '../../../sql/exports.js';
import { joined } from '../../../sql/text.js';
import { show_error } from '../../core/errors.js';
import { get_instance } from '../../core/registry.js';
import { refuse } from '../driver/connecting.js';
import { BACKEND, FLAGS } from '../driver/settings.js';
import { CI_DB_forge } from './forge.js';

const BACKUP_DEFAULTS = {
  tables: [],
  ignore: [],
  filename: '',
  format: 'gzip',
  add_drop: true,
  add_insert: true,
  newline: '\n',
  foreign_key_checks: true,
};

/** Lists, tidies and exports. It is also a forge, as it was before 3.0. */
export class CI_DB_utility extends CI_DB_forge {
  async list_databases(): Promise<PhpArray | false> {
    const { db } = this;
    const sql = { mysql: 'SHOW DATABASES', postgres: 'SELECT datname FROM pg_database', sqlite: '' }[
      db[BACKEND].engine
    ];
    if (!sql) return refuse(db, 'db_unsupported_feature');
    if (!db.data_cache.has('db_names')) {
      const result = await db.query(sql);
      db.data_cache.set(
        'db_names',
        result
          ? result
              .result_array()
              .values()
              .map((row: PhpArray) => row.values()[0])
          : [],
      );
    }
    return db.data_cache.get('db_names').copy();
  }

  async database_exists(database_name: Value): Promise<boolean> {
    return toArray(await this.list_databases())
      .values()
      .includes(str(database_name));
  }

  optimize_table(table_name: Value): Promise<Mixed> {
    return this.#maintain({ mysql: 'OPTIMIZE', postgres: 'REINDEX', sqlite: '' }[this.db[BACKEND].engine], table_name);
  }

  repair_table(table_name: Value): Promise<Mixed> {
    return this.#maintain(this.db[BACKEND].engine === 'mysql' ? 'REPAIR' : '', table_name);
  }

  /** Optimizes every table, and gives the server's report by table. */
  async optimize_database(): Promise<PhpArray | boolean> {
    const reports = new PhpArray();
    for (const table of (await this.db.list_tables()).values()) {
      const report = await this.optimize_table(table);
      if (typeof report === 'boolean') return report;
      const [[, name], ...rest] = report.entries();
      reports.set(name.replaceAll(`${str(this.db.database)}.`, ''), PhpArray.fromEntries(rest));
    }
    return reports;
  }

  /** A result as CSV, with a line of column names. */
  csv_from_result(query: Mixed, delim: Value = ',', newline: Value = '\n', enclosure: Value = '"'): string {
    const lines = [checked(query).list_fields(), ...this.#rows(query)].map((row) =>
      csvLine(row, str(delim), str(enclosure)),
    );
    // Before 3.0 a line ends in the delimiter too, unless that is white space.
    const ending = (this.db[FLAGS].sqlBuilder === 'active-record' ? str(delim).trimEnd() : '') + str(newline);
    return lines.join(ending) + ending;
  }

  /** A result as XML. `params` may name the `root`, `element`, `newline` and `tab`. */
  async xml_from_result(query: Mixed, params: Value = null): Promise<string> {
    await get_instance().load.helper('xml');
    return xmlDocument(this.#rows(checked(query)), params, functionNamed('xml_convert'));
  }

  /** A MySQL database as SQL, in the format `gzip`, `zip` or `txt`. */
  async backup(params: Value = null): Promise<Mixed> {
    const given = toArray(typeof params === 'string' ? { tables: params } : params);
    const prefs: Mixed = Object.fromEntries(
      Object.entries(BACKUP_DEFAULTS).map(([name, usual]) => [name, given.get(name) ?? usual]),
    );
    if (this.db[BACKEND].engine !== 'mysql' || this.db[BACKEND].extension === 'pdo')
      return this.db.display_error('db_unsupported_feature');
    const ignored = toArray(prefs.ignore).values();
    let sql = '';
    for (const table of (bool(prefs.tables) ? toArray(prefs.tables) : await this.db.list_tables()).values()) {
      if (!ignored.includes(table)) sql += await this.#dump(table, prefs);
    }
    if (prefs.foreign_key_checks === false)
      sql = `SET foreign_key_checks = 0;${prefs.newline}${sql}SET foreign_key_checks = 1;${prefs.newline}`;
    if (prefs.format !== 'zip') return prefs.format === 'gzip' ? fromBytes(gzipSync(toBytes(sql))) : sql;
    const name =
      str(prefs.filename).replace(/\.zip$/, '') || str(this.db.database) + functionNamed('date')('Y-m-d_H-i');
    const controller: Mixed = get_instance();
    await controller.load.library('zip');
    await controller.zip.add_data(name.endsWith('.sql') ? name : `${name}.sql`, sql);
    return controller.zip.get_zip();
  }

  #rows(query: Mixed): PhpArray[] {
    if (this.db[FLAGS].sqlBuilder === 'active-record') return query.result_array().values();
    const rows: PhpArray[] = [];
    for (let row = query.unbuffered_row('array'); bool(row); row = query.unbuffered_row('array')) rows.push(row);
    return rows;
  }

  async #maintain(command: string, table: Value): Promise<Mixed> {
    if (!command) return refuse(this.db, 'db_unsupported_feature');
    const result = await this.db.query(`${command} TABLE ${this.db.escape_identifiers(table)}`);
    return typeof result === 'boolean' ? result : (result.result_array().get(0) ?? false);
  }

  async #dump(table: string, { newline, add_drop, add_insert }: Mixed): Promise<string> {
    const { db } = this;
    const definition = await db.query(`SHOW CREATE TABLE ${db.escape_identifiers(`${str(db.database)}.${table}`)}`);
    if (!definition) return '';
    const name = db[FLAGS].sqlBuilder === 'active-record' ? table : db.protect_identifiers(table);
    const lines = [
      '#',
      `# TABLE STRUCTURE FOR: ${table}`,
      '#',
      '',
      ...(add_drop === true ? [`DROP TABLE IF EXISTS ${name};`, ''] : []),
    ];
    lines.push(`${definition.row_array().values()[1]};`, '');
    const rows = add_insert === false ? undefined : cursorOf((await db.query(`SELECT * FROM ${name}`)).result_id);
    if (rows?.rows.length) {
      const columns = joined(rows.columns.map((column) => db.escape_identifiers(column.name)));
      const bare = rows.columns.map(
        ({ type }) => isIntegerType(type) && (type !== MysqlType.longlong || db[BACKEND].extension === 'mysql'),
      );
      for (const row of rows.rows) {
        lines.push(
          `INSERT INTO ${name} (${columns}) VALUES (${joined(row.map((cell, at) => (bare[at] && cell !== null ? cell : db.escape(cell))))});`,
        );
      }
      lines.push('', '');
    }
    return lines.join(newline) + newline;
  }

  static {
    describe(this);
  }
}

function checked(query: Mixed): Mixed {
  return isObject(query) && 'list_fields' in query ? query : show_error('You must submit a valid result object');
}
