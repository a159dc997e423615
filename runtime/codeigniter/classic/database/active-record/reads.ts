import {
  type Fallible,
  PhpArray,
  bool,
  eq,
  int,
  internalBase,
  str,
  toArray,
  wholeNumber,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { DIALECTS } from '../../../sql/dialects.js';
import { joined } from '../../../sql/text.js';
import { BACKEND, DIALECT, FLAGS } from '../driver/settings.js';
import type { CI_DB_result } from '../result.js';
import { CACHED_PARTS } from './clauses.js';
import { RecordConditions } from './conditions.js';

/** Compiling and running Active Record's SELECT. */
export class RecordReads extends RecordConditions {
  static override readonly [internalBase]: boolean = true;

  get(table: Value = '', limit: Value = null, offset: Value = null): Promise<Fallible<CI_DB_result>> {
    return this.#read(table, null, limit, offset);
  }

  get_where(
    table: Value = '',
    where: Value = null,
    limit: Value = null,
    offset: Value = null,
  ): Promise<Fallible<CI_DB_result>> {
    return this.#read(table, where, limit, offset);
  }

  getwhere(
    table: Value = '',
    where: Value = null,
    limit: Value = null,
    offset: Value = null,
  ): Promise<Fallible<CI_DB_result>> {
    return this.get_where(table, where, limit, offset);
  }

  async count_all_results(table: Value = ''): Promise<number | string> {
    if (bool(table)) this.from(table);
    const result = await this.query(this._compile_select(this._count_string + this._protect_identifiers('numrows')));
    this._reset_select();
    const count = result.num_rows() ? result.row().numrows : '0';
    return this[FLAGS].resultCountIsText ? count : int(count);
  }

  _compile_select(select_override: Value = false): string {
    this._merge_cache();
    const style = this[FLAGS].identifierQuoting;
    const clause = (keyword: string, parts: PhpArray, glue: string): string =>
      parts.size ? `\n${keyword}${joined(parts, glue)}` : '';
    let sql =
      select_override === false
        ? `SELECT ${bool(this.ar_distinct) ? 'DISTINCT ' : ''}${this.#columns()}`
        : str(select_override);
    if (this.ar_from.size) sql += `\nFROM ${this._from_tables(this.ar_from)}`;
    sql += clause('', this.#withoutAliasPrefixes(this.ar_join), '\n');
    const conditions = [this.ar_where, this.ar_like].filter((parts) => parts.size).map((parts) => joined(parts, '\n'));
    if (conditions.length) sql += `\nWHERE ${conditions.join(style === 'first-word' ? '\nAND ' : ' AND ')}`;
    sql +=
      clause('GROUP BY ', this.#withoutAliasPrefixes(this.ar_groupby), ', ') +
      clause('HAVING ', this.ar_having, '\n') +
      clause('ORDER BY ', this.ar_orderby, ', ');
    if (this.ar_orderby.size && this.ar_order !== false) sql += this.ar_order === 'desc' ? ' DESC' : ' ASC';
    const limited = typeof this.ar_limit !== 'boolean' && wholeNumber(str(this.ar_limit)) !== undefined;
    return limited ? this._limit(`${sql}\n`, this.ar_limit, this.ar_offset) : sql;
  }

  _from_tables(tables: Value): string {
    const grouped = this[BACKEND].engine !== 'postgres' && this[FLAGS].identifierQuoting !== 'none';
    return grouped ? `(${joined(toArray(tables))})` : joined(toArray(tables));
  }

  _limit(sql: Value, limit: Value, offset: Value): string {
    // The mysqli driver spells it as PostgreSQL does.
    const { limit: spell } = this[BACKEND].extension === 'mysqli' ? DIALECTS.postgres : this[DIALECT];
    return `${str(sql)}LIMIT ${spell(str(limit), eq(offset, 0) ? '' : str(offset))}`;
  }

  _merge_cache(): void {
    if (!this.ar_cache_exists.size) return;
    for (const part of CACHED_PARTS) {
      const [cached, own] = [this[`ar_cache_${part}`].values(), this[`ar_${part}`].values()];
      if (cached.length)
        this[`ar_${part}`] = PhpArray.list(
          new Set(this[FLAGS].identifierQuoting === 'words' ? [...own, ...cached] : [...cached, ...own]),
        );
    }
    if (this.$_protect_identifiers === true && this.ar_cache_from.size) this._track_aliases(this.ar_from);
    this.ar_no_escape = this.ar_cache_no_escape.copy();
  }

  override _reset_select(): void {
    this.#reset(
      [
        'select',
        'from',
        'join',
        'where',
        'like',
        'groupby',
        'having',
        'orderby',
        'wherein',
        'aliased_tables',
        'no_escape',
      ],
      ['distinct', 'limit', 'offset', 'order'],
    );
  }

  _reset_write(): void {
    if (this[FLAGS].identifierQuoting === 'none') this.#reset(['set', 'from', 'where'], []);
    else this.#reset(['set', 'from', 'where', 'like', 'orderby', 'keys'], ['limit', 'order']);
  }

  #reset(lists: string[], switches: string[]): void {
    const kept = this.ar_store_array.values();
    for (const part of [...lists, ...switches]) {
      if (!kept.includes(`ar_${part}`)) (this as Mixed)[`ar_${part}`] = lists.includes(part) && new PhpArray();
    }
  }

  #columns(): string {
    if (!this.ar_select.size) return '*';
    if (this[FLAGS].identifierQuoting !== 'first-word') return joined(this.#withoutAliasPrefixes(this.ar_select));
    for (const [at, name] of this.ar_select)
      this.ar_select.set(at, this._protect_identifiers(name, false, this.ar_no_escape.get(at)));
    return joined(this.ar_select);
  }

  /** 1.6 prefixes every dotted name, and then takes the prefix off the aliases. */
  #withoutAliasPrefixes(parts: PhpArray): PhpArray {
    const prefix = str(this.$dbprefix);
    if (!prefix || this[FLAGS].identifierQuoting !== 'words') return parts;
    const mend = (sql: string): string =>
      this.ar_aliased_tables.values().reduce((text, alias) => text.replaceAll(`${prefix}${alias}.`, `${alias}.`), sql);
    return PhpArray.list(parts.values().map(mend));
  }

  async #read(table: Value, where: Value, limit: Value, offset: Value): Promise<Fallible<CI_DB_result>> {
    if (bool(table)) this.from(table);
    if (where !== null) this.where(where);
    if (limit !== null) this.limit(limit, offset);
    const result = await this.query(this._compile_select());
    this._reset_select();
    return result;
  }
}
