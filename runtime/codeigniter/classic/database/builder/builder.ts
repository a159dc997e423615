import {
  PhpArray,
  asArray,
  bool,
  describe,
  isArray,
  now,
  str,
  toArray,
  toInt,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { chunks, joined } from '../../../sql/text.js';
import { alignBatch, assignments, caseAssignments, columnsOf, rowsOf } from '../../../sql/values.js';
import { refuse } from '../driver/connecting.js';
import { BACKEND, DIALECT, FLAGS } from '../driver/settings.js';
import { escapes } from './clauses.js';
import { BuilderReads } from './reads.js';

/** A statement, or the language key of what is wrong with it. */
type Prepared = string | { problem: string };

const NO_VALUES = { problem: 'db_must_use_set' };
const NO_TABLE = { problem: 'db_must_set_table' };

/** CodeIgniter 3's Query Builder. This class adds the statements that write. */
export class CI_DB_query_builder extends BuilderReads {
  /** Inserts one row. */
  insert(table: Value = '', set: Value = null, escape: Value = null): Promise<boolean> {
    if (set !== null) this.set(set, '', escape);
    return this.#run(this.#insertion(table, escape));
  }

  /** The SQL that `insert` would run. */
  get_compiled_insert(table: Value = '', reset: Value = true): string | false {
    return this.#compiled(this.#insertion(table, null), reset);
  }

  /** Inserts one row, in place of any that has its key. */
  replace(table: Value = '', set: Value = null): Promise<boolean> {
    if (set !== null) this.set(set);
    const sql = this.#insertion(table, null);
    return this.#run(typeof sql === 'string' ? sql.replace('INSERT INTO', this[DIALECT].replace) : sql);
  }

  /** Changes the rows that match the conditions. */
  update(table: Value = '', set: Value = null, where: Value = null, limit: Value = null): Promise<boolean> {
    this._merge_cache();
    if (set !== null) this.set(set);
    return this.#run(this.#change(table, where, limit));
  }

  /** The SQL that `update` would run. */
  get_compiled_update(table: Value = '', reset: Value = true): string | false {
    this._merge_cache();
    return this.#compiled(this.#change(table, null, null), reset);
  }

  /** The text of an UPDATE. */
  update_string(table: Value, data: Value, where: Value): string | false {
    if (!bool(where)) return false;
    const values = toArray(data)
      .entries()
      .map(([name, value]) => [this.protect_identifiers(name), this.escape(value)] as const);
    return this.#compiled(this.where(where)._update(this.#named(table), PhpArray.fromEntries(values)), true);
  }

  /** Deletes the rows that match the conditions, from one table or from each of an array. */
  async delete(table: Value = '', where: Value = '', limit: Value = null, reset_data: Value = true): Promise<Mixed> {
    if (!isArray(table)) return this.#run(this.#deletion(table, where, limit), bool(reset_data));
    for (const name of asArray(table).values()) await this.delete(name, where, limit, bool(where) && reset_data);
    return null;
  }

  /** The SQL that `delete` would run. */
  get_compiled_delete(table: Value = '', reset: Value = true): string | false {
    return this.#compiled(this.#deletion(table, '', null), bool(reset));
  }

  /** Deletes every row. */
  empty_table(table: Value = ''): Promise<boolean> {
    const name = this.#target(table);
    return this.#run(name === null ? NO_TABLE : this._delete(name));
  }

  truncate(table: Value = ''): Promise<boolean> {
    const name = this.#target(table);
    const { extension, engine } = this[BACKEND];
    const command = extension === 'pdo' && engine === 'postgres' ? 'TRUNCATE TABLE' : this[DIALECT].truncate;
    return this.#run(name === null ? NO_TABLE : `${command} ${name}`);
  }

  /** Inserts many rows, and says how many. */
  async insert_batch(
    table: Value,
    set: Value = null,
    escape: Value = null,
    batch_size: Value = 100,
  ): Promise<number | false> {
    if (set !== null && !bool(set)) return refuse(this, 'insert_batch() called with no data');
    if (set !== null) this.set_insert_batch(set, '', escape);
    return this.#inBatches(table, this.qb_set, batch_size, (name, rows) => {
      return `INSERT INTO ${this.#named(name, escape)} (${joined(this.qb_keys)}) VALUES ${joined(rows)}`;
    });
  }

  set_insert_batch(key: Value, value: Value = '', escape: Value = null): this | null {
    const given = rowsOf(key);
    const quotes = escapes(this, escape);
    const { columns, rows, complete } = alignBatch(
      (isArray(given) ? asArray(given).values() : [value]).map((row) => toArray(columnsOf(row))),
    );
    for (const row of rows) this.qb_set.push(`(${joined(quotes ? row.map((cell) => this.escape(cell)) : row, ',')})`);
    // A row with other columns spoils the statement, so that the server refuses it.
    if (!complete) this.qb_set.push('Array');
    else for (const name of columns) this.qb_keys.push(this.protect_identifiers(name, false, quotes));
    return complete ? this : null;
  }

  /** Changes many rows, each found by its `index` column, and says how many. */
  async update_batch(
    table: Value,
    set: Value = null,
    index: Value = null,
    batch_size: Value = 100,
  ): Promise<number | false> {
    this._merge_cache();
    if (index === null) return refuse(this, 'db_must_use_index');
    if (set !== null && !bool(set)) return refuse(this, 'update_batch() called with no data');
    if (set !== null) this.set_update_batch(set, index);
    return this.#inBatches(table, this.qb_set_ub, batch_size, (name, rows) => {
      const key = rows[0].get(index).get('field');
      const plain = rows.map((row: PhpArray) => PhpArray.fromEntries(row.values().map((cell) => cell.values())));
      this.where(
        `${key} IN(${joined(
          plain.map((row) => row.get(key)),
          ',',
        )})`,
        null,
        false,
      );
      const sql = `UPDATE ${this.#named(name)} SET ${caseAssignments(plain, key, this[BACKEND].engine === 'postgres')}${this._compile_wh('qb_where')}`;
      this.qb_where = new PhpArray();
      return sql;
    });
  }

  set_update_batch(key: Value, index: Value = '', escape: Value = null): this {
    const quotes = escapes(this, escape);
    for (const given of toArray(rowsOf(key)).values()) {
      const row = toArray(given);
      if (!row.has(index)) now(this.display_error('db_batch_missing_index'));
      const cell = (name: Value, value: Value): Value => ({
        field: this.protect_identifiers(name, false, quotes),
        value: quotes ? this.escape(value) : value,
      });
      this.qb_set_ub.push(PhpArray.fromEntries(row.entries().map(([name, value]) => [name, cell(name, value)])));
    }
    return this;
  }

  _update(table: Value, values: Value): string {
    if (this[BACKEND].engine === 'postgres') this.qb_orderby = new PhpArray();
    return `UPDATE ${str(table)} SET ${assignments(toArray(values))}${this._compile_wh('qb_where')}${this._compile_order_by()}${this.#writeLimit()}`;
  }

  _delete(table: Value): string {
    return `DELETE FROM ${str(table)}${this._compile_wh('qb_where')}${this.#writeLimit()}`;
  }

  #writeLimit(): string {
    const limited = this[FLAGS].limitZeroCounts ? this.qb_limit !== false : bool(this.qb_limit);
    return limited && this[BACKEND].engine !== 'postgres' ? ` LIMIT ${str(this.qb_limit)}` : '';
  }

  #named(table: Value, escape: Value = null): string {
    return this.protect_identifiers(table, true, escape, false);
  }

  #target(table: Value): string | null {
    return table === '' ? this.qb_from.get(0) : this.#named(table);
  }

  #insertion(table: Value, escape: Value): Prepared {
    if (!this.qb_set.size) return NO_VALUES;
    if (table !== '') this.qb_from.set(0, table);
    return this.qb_from.has(0)
      ? this._insert(this.#named(this.qb_from.get(0), escape), this.qb_set.keys(), this.qb_set)
      : NO_TABLE;
  }

  #change(table: Value, where: Value, limit: Value): Prepared {
    if (!this.qb_set.size) return NO_VALUES;
    const name = this.#target(table);
    if (name === null) return NO_TABLE;
    this.qb_from = PhpArray.list([name]);
    if (where !== null) this.where(where);
    if (bool(limit)) this.limit(limit);
    return this._update(name, this.qb_set);
  }

  #deletion(table: Value, where: Value, limit: Value): Prepared {
    this._merge_cache();
    const name = this.#target(table);
    if (name === null) return NO_TABLE;
    if (where !== '') this.where(where);
    if (bool(limit)) this.limit(limit);
    return this.qb_where.size ? this._delete(name) : { problem: 'db_del_must_use_where' };
  }

  #compiled(sql: Prepared, reset: Value): string | false {
    if (typeof sql !== 'string') return now(refuse(this, sql.problem));
    if (reset === true) this._reset_write();
    return sql;
  }

  async #run(sql: Prepared, reset: boolean = true): Promise<boolean> {
    if (typeof sql !== 'string') return refuse(this, sql.problem);
    if (reset) this._reset_write();
    return this.query(sql);
  }

  async #inBatches(
    table: Value,
    rows: PhpArray,
    size: Value,
    statement: (table: Value, rows: Mixed[]) => string,
  ): Promise<number | false> {
    const name = str(table) || this.qb_from.get(0);
    if (!rows.size || !name) return refuse(this, (rows.size ? NO_TABLE : NO_VALUES).problem);
    let affected = 0;
    for (const batch of chunks(rows.values(), toInt(size)))
      if (await this.query(statement(name, batch))) affected += this.affected_rows();
    this._reset_write();
    return affected;
  }

  static {
    describe(this);
  }
}
