import {
  PhpArray,
  asArray,
  bool,
  describe,
  eq,
  isArray,
  now,
  str,
  toArray,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { chunks, joined } from '../../../sql/text.js';
import { alignBatch, assignments, caseAssignments, rowsOf } from '../../../sql/values.js';
import { refuse } from '../driver/connecting.js';
import { tableName } from '../driver/escaping.js';
import { DIALECT, FLAGS } from '../driver/settings.js';
import { protectTable } from './clauses.js';
import { RecordReads } from './reads.js';

const BATCH_SIZE = 100;

function clause(keyword: string, parts: Value, glue: string): string {
  return bool(parts) ? keyword + joined(toArray(parts), glue) : '';
}

/** The builder of CodeIgniter 1.x and 2.x. This class adds the statements that write. */
export class CI_DB_active_record extends RecordReads {
  insert(table: Value = '', set: Value = null): Promise<boolean> {
    if (set !== null) this.set(set);
    return this.#write(table, (name) => [this._insert(name, this.ar_set.keys(), this.ar_set)]);
  }

  replace(table: Value = '', set: Value = null): Promise<boolean> {
    if (set !== null) this.set(set);
    return this.#write(table, (name) => [
      this._insert(name, this.ar_set.keys(), this.ar_set).replace('INSERT', 'REPLACE'),
    ]);
  }

  update(table: Value = '', set: Value = null, where: Value = null, limit: Value = null): Promise<boolean> {
    if (this[FLAGS].identifierQuoting === 'first-word') this._merge_cache();
    if (set !== null) this.set(set);
    return this.#write(table, (name) => {
      if (!eq(where, null)) this.where(where);
      if (this[FLAGS].identifierQuoting === 'none')
        return [`${this._update(name, this.ar_set, null)} WHERE ${joined(this.ar_where, ' ')}`];
      if (!eq(limit, null)) this.limit(limit);
      return [this._update(name, this.ar_set, this.ar_where, this.ar_orderby, this.ar_limit)];
    });
  }

  update_string(table: Value, data: Value, where: Value): string | false {
    if (eq(where, '')) return false;
    const protect = (name: Value): Value =>
      this[FLAGS].identifierQuoting === 'first-word' ? this._protect_identifiers(name) : name;
    const values = PhpArray.fromEntries(
      toArray(data)
        .entries()
        .map(([name, value]) => [protect(name), this.escape(value)]),
    );
    const test = ([name, value]: [Value, Value], at: number): string =>
      `${at ? ' AND ' : ''}${str(name)}${value === '' ? '' : `${this._has_operator(name) ? '' : ' ='} ${str(this.escape(value))}`}`;
    return this._update(tableName(this, table), values, isArray(where) ? asArray(where).entries().map(test) : [where]);
  }

  async insert_batch(table: Value = '', set: Value = null): Promise<boolean> {
    if (set !== null) this.set_insert_batch(set);
    const valid = this.ar_set.size > 0 && (bool(table) || this.ar_from.has(0));
    await this.#write(table, (name) =>
      chunks(this.ar_set.values(), BATCH_SIZE).map(
        (rows) => `INSERT INTO ${name} (${joined(this.ar_keys)}) VALUES ${joined(rows)}`,
      ),
    );
    return valid;
  }

  set_insert_batch(key: Value, _value: Value = '', escape: Value = true): this | null {
    const { columns, rows, complete } = alignBatch(toArray(rowsOf(key)).values().map(toArray));
    for (const row of rows)
      this.ar_set.push(`(${joined(escape === false ? row : row.map((cell) => this.escape(cell)), ',')})`);
    if (!complete) this.ar_set.push('Array');
    else for (const name of columns) this.ar_keys.push(this._protect_identifiers(name));
    return complete ? this : null;
  }

  async update_batch(table: Value = '', set: Value = null, index: Value = null): Promise<false | null> {
    this._merge_cache();
    if (index === null) return refuse(this, 'db_must_use_index');
    if (set !== null) this.set_update_batch(set, index);
    const [key, valid] = [this._protect_identifiers(index), this.ar_set.size > 0];
    const statement = (name: string, rows: PhpArray[]): string => {
      const among = `${key} IN (${joined(
        rows.map((row) => row.get(key)),
        ',',
      )})`;
      return `UPDATE ${name} SET ${caseAssignments(rows, key, false)} WHERE ${this.ar_where.size ? `${joined(this.ar_where, ' ')} AND ` : ''}${among}`;
    };
    await this.#write(table, (name) => chunks(this.ar_set.values(), BATCH_SIZE).map((rows) => statement(name, rows)));
    return valid && null;
  }

  set_update_batch(key: Value, index: Value = '', escape: Value = true): this {
    for (const row of toArray(rowsOf(key)).values().map(toArray)) {
      if (!row.has(index)) now(this.display_error('db_batch_missing_index'));
      this.ar_set.push(
        PhpArray.fromEntries(
          row
            .entries()
            .map(([name, value]) => [this._protect_identifiers(name), escape === false ? value : this.escape(value)]),
        ),
      );
    }
    return this;
  }

  async delete(table: Value = '', where: Value = '', limit: Value = null, reset_data: Value = true): Promise<Mixed> {
    if (this[FLAGS].identifierQuoting === 'first-word') this._merge_cache();
    if (isArray(table)) {
      for (const name of asArray(table).values()) await this.delete(name, where, limit, false);
      this._reset_write();
      return null;
    }
    const name = this.#target(table);
    if (name === null) return refuse(this, 'db_must_set_table');
    if (!eq(where, '')) this.where(where);
    if (!eq(limit, null)) this.limit(limit);
    const oldest = this[FLAGS].identifierQuoting === 'none';
    if (!this.ar_where.size && (oldest || !this.ar_like.size)) return refuse(this, 'db_del_must_use_where');
    const sql = oldest
      ? `DELETE FROM ${name} WHERE ${joined(this.ar_where, ' ')}`
      : this._delete(name, this.ar_where, this.ar_like, this.ar_limit);
    if (bool(reset_data)) this._reset_write();
    return this.query(sql);
  }

  empty_table(table: Value = ''): Promise<boolean> {
    return this.#clear('DELETE FROM', table);
  }

  truncate(table: Value = ''): Promise<boolean> {
    return this.#clear(this[DIALECT].truncate, table);
  }

  _update(table: Value, values: Value, where: Value, orderby: Value = null, limit: Value = false): string {
    const rest = clause(' WHERE ', where, ' ') + clause(' ORDER BY ', orderby, ', ') + clause(' LIMIT ', limit, '');
    return `UPDATE ${str(table)} SET ${assignments(toArray(values))}${rest}`;
  }

  _delete(table: Value, where: Value = null, like: Value = null, limit: Value = false): string {
    const conditions = [where, like].filter(bool).map((parts) => joined(toArray(parts), '\n'));
    return `DELETE FROM ${str(table)}${clause('\nWHERE ', conditions, ' AND ')}${clause(' LIMIT ', limit, '')}`;
  }

  #target(table: Value): string | null {
    return bool(table) ? protectTable(this, table) : this.ar_from.get(0);
  }

  async #clear(command: string, table: Value): Promise<boolean> {
    const name = this.#target(table);
    if (name === null) return refuse(this, 'db_must_set_table');
    this._reset_write();
    return this.query(`${command} ${name}`);
  }

  /** Gives the outcome of the last statement. */
  async #write(table: Value, statements: (table: string) => string[]): Promise<boolean> {
    if (!this.ar_set.size) return refuse(this, 'db_must_use_set');
    const name = this.#target(table);
    if (name === null) return refuse(this, 'db_must_set_table');
    const all = statements(name);
    this._reset_write();
    let outcome = false;
    for (const sql of all) outcome = await this.query(sql);
    return outcome;
  }

  static {
    describe(this);
  }
}
