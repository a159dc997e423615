import {
  PhpArray,
  bool,
  internalBase,
  str,
  toArray,
  toInt,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { DIALECTS } from '../../../sql/dialects.js';
import { joined } from '../../../sql/text.js';
import { assignments } from '../../../sql/values.js';
import { appConstant } from '../../wiring/files.js';
import type { BaseConnection } from '../connection/connection.js';
import { ENGINE, FLAGS } from '../connection/settings.js';
import { databaseError } from '../exceptions.js';
import { zeroIsAll } from './clauses.js';
import { BuilderReads } from './reads.js';

export const NEEDS_SET: string = 'You must use the "set" method to update an entry.';
export const NEEDS_WHERE: string = 'Deletes are not allowed unless they contain a "where" or "like" clause.';

/** Throws while debugging, and otherwise gives `false`. */
export function misuse(db: BaseConnection, message: string): false {
  if (bool(db[FLAGS].batchesJoinData ? db.DBDebug : appConstant('CI_DEBUG'))) throw databaseError(message);
  return false;
}

/** The statements that write one row, or the rows that match. */
export class BuilderWrites extends BuilderReads {
  static override readonly [internalBase]: boolean = true;

  /** Inserts one row. */
  async insert(set: Value = null, escape: Value = null): Promise<Mixed> {
    if (set !== null) this.set(set, '', escape);
    const sql = this.#insertion(escape);
    if (sql === false || this.$testMode) return false;
    const result = await this.#run(sql);
    this.binds = new PhpArray();
    return result;
  }

  /** The SQL that `insert` would run. */
  getCompiledInsert(reset: Value = true): MaybePromise<string | false> {
    return this.#compiled(this.#insertion(null), reset);
  }

  /** Inserts one row, in place of any that has its key. */
  async replace(set: Value = null): Promise<Mixed> {
    if (set !== null) this.set(set);
    if (!this.QBSet.size) return misuse(this.$db, NEEDS_SET);
    if (this.$db[ENGINE] === 'postgres') return this.#replaceByFirstColumn();
    const sql = `${DIALECTS[this.$db[ENGINE]].replace} ${this.#table} (${joined(this.QBSet.keys())}) VALUES (${joined(this.QBSet)})`;
    if (this.$testMode) this.resetWrite();
    return this.$testMode ? sql : this.#run(sql);
  }

  /** Changes the rows that match the conditions. */
  async update(set: Value = null, where: Value = null, limit: Value = null): Promise<boolean> {
    if (set !== null) this.set(set);
    if (!this.QBSet.size) return misuse(this.$db, NEEDS_SET);
    if (where !== null) this.where(where);
    if (this.#limits(limit)) {
      if (this.$db[ENGINE] === 'sqlite')
        throw databaseError('This driver does not allow LIMITs on UPDATE queries using WHERE.');
      this.limit(limit);
    }
    const sql = this._update(this.#table, this.QBSet);
    if (this.$testMode) return true;
    if (!(await this.#run(sql)) || this.$db.resultID === false) return this.$db.$pretend;
    this.binds = new PhpArray();
    return true;
  }

  /** The SQL that `update` would run. */
  getCompiledUpdate(reset: Value = true): MaybePromise<string | false> {
    return this.#compiled(this.QBSet.size ? this._update(this.#table, this.QBSet) : misuse(this.$db, NEEDS_SET), reset);
  }

  increment(column: Value, value: Value = 1): Promise<Mixed> {
    return this.#step(column, ' + ', value);
  }

  decrement(column: Value, value: Value = 1): Promise<Mixed> {
    return this.#step(column, this.$db[ENGINE] === 'postgres' || toInt(value) < 0 ? ' - ' : '-', value);
  }

  /** Deletes the rows that match the conditions, of which there must be one. */
  async delete(where: Value = '', limit: Value = null, resetData: Value = true): Promise<Mixed> {
    const sql = this.#deletion(where, limit);
    if (sql && bool(resetData)) this.resetWrite();
    return !sql || this.$testMode ? sql : this.$db.query(sql, this.binds, false);
  }

  /** The SQL that `delete` would run. */
  getCompiledDelete(reset: Value = true): MaybePromise<string | false> {
    return this.#compiled(this.#deletion('', null), reset);
  }

  /** Deletes every row. */
  async emptyTable(): Promise<Mixed> {
    const sql = this._delete(this.#table);
    return this.$testMode ? sql : this.#run(sql);
  }

  async truncate(): Promise<Mixed> {
    const sql = `${DIALECTS[this.$db[ENGINE]].truncate} ${this.#table}${this.$db[ENGINE] === 'postgres' ? ' RESTART IDENTITY' : ''}`;
    return this.$testMode ? sql : this.#run(sql);
  }

  /** Forgets the query that has been built. */
  resetQuery(): this {
    this.resetSelect();
    this.resetWrite();
    return this;
  }

  resetWrite(): void {
    for (const part of ['QBSet', 'QBJoin', 'QBWhere', 'QBOrderBy', 'QBKeys'] as const) this[part] = new PhpArray();
    this.QBLimit = this.QBIgnore = false;
  }

  /** The words that make a statement skip conflicts. PostgreSQL's go last. */
  compileIgnore(statement: Value): string {
    const engine = this.$db[ENGINE];
    if (!this.QBIgnore || (engine !== 'mysql' && statement !== 'insert')) return '';
    return { mysql: 'IGNORE ', postgres: ' ON CONFLICT DO NOTHING', sqlite: 'OR IGNORE ' }[engine];
  }

  _insert(table: Value, keys: Value, unescapedKeys: Value): string {
    const [rest, ignore] = [
      `INTO ${str(table)} (${joined(toArray(keys))}) VALUES (${joined(toArray(unescapedKeys))})`,
      this.compileIgnore('insert'),
    ];
    return this.$db[ENGINE] === 'postgres' ? `INSERT ${rest}${ignore && ` ${ignore}`}` : `INSERT ${ignore}${rest}`;
  }

  _update(table: Value, values: Value): string {
    if (this.$db[ENGINE] === 'postgres') {
      if (this.QBLimit) throw databaseError('Postgres does not support LIMITs with UPDATE queries.');
      this.QBOrderBy = new PhpArray();
    }
    const limit = this.QBLimit !== false && this.#limits(this.QBLimit) ? this._limit(' ', true) : '';
    return `UPDATE ${this.compileIgnore('update')}${str(table)} SET ${assignments(toArray(values))}${this.compileWhereHaving('QBWhere')}${this.compileOrderBy()}${limit}`;
  }

  _delete(table: Value): string {
    return `DELETE ${this.compileIgnore('delete')}FROM ${str(table)}${this.compileWhereHaving('QBWhere')}`;
  }

  get #table(): string {
    return this.QBFrom.get(0);
  }

  #bareTable(escape: Value): string {
    return this.$db.protectIdentifiers(
      this.$db[FLAGS].writesDropAlias ? this.#table.split(' ', 1)[0] : this.#table,
      true,
      escape,
      false,
    );
  }

  #limits(limit: Value): boolean {
    return limit !== null && (toInt(limit) !== 0 || !zeroIsAll(this.$db));
  }

  #insertion(escape: Value): string | false {
    if (this.QBSet.size) return this._insert(this.#bareTable(escape), this.QBSet.keys(), this.QBSet);
    return misuse(this.$db, this.$db[FLAGS].writesDropAlias ? NEEDS_SET.replace('update', 'insert') : NEEDS_SET);
  }

  #deletion(where: Value, limit: Value): string | false {
    if (where !== '') this.where(where);
    if (!this.QBWhere.size) return misuse(this.$db, NEEDS_WHERE);
    if (this.#limits(limit)) this.QBLimit = toInt(limit);
    const [sql, engine] = [this._delete(this.#bareTable(null)), this.$db[ENGINE]];
    if (this.QBLimit && engine !== 'mysql')
      throw databaseError(`${engine === 'sqlite' ? 'SQLite3' : 'PostgreSQL'} does not allow LIMITs on DELETE queries.`);
    return this.QBLimit ? this._limit(sql, true) : sql;
  }

  #compiled(sql: string | false, reset: Value): MaybePromise<string | false> {
    if (sql && bool(reset)) this.resetWrite();
    return sql && this.compileFinalQuery(sql);
  }

  #run(sql: string): Promise<Mixed> {
    this.resetWrite();
    return this.$db.query(sql, this.binds, false);
  }

  async #step(column: Value, operator: string, value: Value): Promise<Mixed> {
    const name = this.$db.protectIdentifiers(column);
    const number = this.$db[ENGINE] === 'postgres' ? `to_number(${name}, '9999999')` : name;
    const sql = this._update(this.#table, new PhpArray().set(name, number + operator + toInt(value)));
    return this.$testMode || this.#run(sql);
  }

  /** PostgreSQL has no REPLACE, so the first column is taken for the key. */
  async #replaceByFirstColumn(): Promise<Mixed> {
    const row: [Value, Value][] = this.binds.entries().map(([name, bind]) => [name, bind.get(0)]);
    const other = this.$db.table(this.#table);
    const exists = await other.where(...row[0]).countAllResults();
    this.resetWrite();
    this.binds = new PhpArray();
    return exists
      ? other.where(...row[0]).update(PhpArray.fromEntries(row.slice(1)))
      : other.insert(PhpArray.fromEntries(row));
  }
}
