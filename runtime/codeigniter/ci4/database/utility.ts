import { PhpArray, bool, describe, functionNamed, str, toArray, type Mixed, type Value } from '../../../php/core.js';
import { csvLine, xmlDocument } from '../../sql/exports.js';
import type { BaseConnection } from './connection/connection.js';
import { ENGINE, refuse } from './connection/settings.js';
import { databaseError } from './exceptions.js';
import type { BaseResult } from './result.js';

const UNSUPPORTED = 'Unsupported feature of the database platform you are using.';

function remainingRows(result: BaseResult): PhpArray[] {
  const rows: PhpArray[] = [];
  for (let row = result.getUnbufferedRow('array'); row; row = result.getUnbufferedRow('array')) rows.push(row);
  return rows;
}

/** Lists, tidies and exports. */
export class BaseUtils {
  db!: BaseConnection;

  __construct(db: Mixed): void {
    this.db = db;
  }

  async listDatabases(): Promise<PhpArray | false> {
    const { db } = this;
    if (db[ENGINE] === 'sqlite') return refuse(db, UNSUPPORTED);
    if (!db.dataCache.has('db_names')) {
      const result = await db.query(db[ENGINE] === 'mysql' ? 'SHOW DATABASES' : 'SELECT datname FROM pg_database');
      db.dataCache.set('db_names', result ? remainingRows(result).map((row) => row.values()[0]) : []);
    }
    return db.dataCache.get('db_names').copy();
  }

  async databaseExists(databaseName: Value): Promise<boolean> {
    return toArray(await this.listDatabases())
      .values()
      .includes(databaseName);
  }

  async optimizeTable(tableName: Value): Promise<boolean> {
    return (await this.#optimize(tableName)) !== false;
  }

  /** Optimizes every table, and gives the server's report by table. */
  async optimizeDatabase(): Promise<PhpArray | boolean> {
    const reports = new PhpArray();
    for (const table of (await this.db.listTables()).values()) {
      const result = await this.#optimize(table);
      if (typeof result === 'boolean') return result;
      reports.set(table, PhpArray.fromEntries(result.getRowArray()?.entries().slice(1) ?? []));
    }
    return reports;
  }

  async repairTable(tableName: Value): Promise<Mixed> {
    if (this.db[ENGINE] !== 'mysql') return refuse(this.db, UNSUPPORTED);
    const result = await this.db.query(`REPAIR TABLE ${this.db.escapeIdentifiers(tableName)}`);
    return result && result.getRowArray();
  }

  /** A result as CSV, with a line of column names. */
  getCSVFromResult(query: Mixed, delim: Value = ',', newline: Value = '\n', enclosure: Value = '"'): string {
    return [query.getFieldNames(), ...remainingRows(query)]
      .map((row) => csvLine(row, str(delim), str(enclosure)) + str(newline))
      .join('');
  }

  /** A result as XML. `params` may name the `root`, `element`, `newline` and `tab`. */
  async getXMLFromResult(query: Mixed, params: Value = null): Promise<string> {
    await functionNamed('helper')('xml');
    return xmlDocument(remainingRows(query), params, (value) =>
      bool(value) ? functionNamed('xml_convert')(str(value)) : '',
    );
  }

  /** None of CodeIgniter 4's drivers can make a backup. */
  backup(_params: Value = null): never {
    throw databaseError(UNSUPPORTED);
  }

  #optimize(table: Value): Promise<BaseResult | boolean> {
    const command = { mysql: 'OPTIMIZE TABLE', postgres: 'REINDEX TABLE', sqlite: 'REINDEX' }[this.db[ENGINE]];
    return this.db.query(`${command} ${this.db.escapeIdentifiers(table)}`);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Database\\BaseUtils' });
  }
}
