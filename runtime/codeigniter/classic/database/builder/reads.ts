import {
  type Fallible,
  PhpArray,
  bool,
  int,
  internalBase,
  same,
  str,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { compileClause, compileTerm, isLiteral, protectCondition } from '../../../sql/clauses.js';
import { joined, trimmed } from '../../../sql/text.js';
import { BACKEND, DIALECT, FLAGS } from '../driver/settings.js';
import type { CI_DB_result } from '../result.js';
import { CACHED_PARTS } from './clauses.js';
import { BuilderConditions } from './conditions.js';

/** Compiling and running a SELECT. */
export class BuilderReads extends BuilderConditions {
  static override readonly [internalBase]: boolean = true;

  /** Runs the query that has been built. With `db_debug` off, a failure gives `false`. */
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

  /** The SQL that `get` would run. */
  get_compiled_select(table: Value = '', reset: Value = true): string {
    if (table !== '') this.from(table);
    const sql = this._compile_select();
    if (reset === true) this._reset_select();
    return sql;
  }

  /** How many rows the query that has been built would give. */
  async count_all_results(table: Value = '', reset: Value = true): Promise<number> {
    if (table !== '') this.from(table);
    const { countDropsOrder, countWrapsQueryWith } = this[FLAGS];
    const order = [this.qb_orderby, this.qb_cache_orderby];
    if (countDropsOrder) [this.qb_orderby, this.qb_cache_orderby] = [new PhpArray(), new PhpArray()];
    const count = this._count_string + this.protect_identifiers('numrows');
    const wraps = countWrapsQueryWith.split(' ').some((part) => bool((this as Mixed)[`qb_${part}`]));
    const result = await this.query(
      wraps ? `${count}\nFROM (\n${this._compile_select()}\n) CI_count_all_results` : this._compile_select(count),
    );
    [this.qb_orderby, this.qb_cache_orderby] = order;
    if (reset === true) this._reset_select();
    return result.num_rows() ? int(result.row().numrows) : 0;
  }

  /** Forgets the query that has been built. */
  reset_query(): this {
    this._reset_select();
    this._reset_write();
    return this;
  }

  _compile_select(select_override: Value = false): string {
    this._merge_cache();
    let sql = str(select_override);
    if (select_override === false) {
      const columns = this.qb_select
        .entries()
        .map(([at, name]) => this.protect_identifiers(name, false, this.qb_no_escape.get(at)));
      this.qb_select = PhpArray.list(columns);
      sql = `SELECT ${bool(this.qb_distinct) ? 'DISTINCT ' : ''}${columns.length ? columns.join(', ') : '*'}`;
    }
    if (this.qb_from.size) sql += `\nFROM ${this._from_tables()}`;
    if (this.qb_join.size) sql += `\n${joined(this.qb_join, '\n')}`;
    sql +=
      this._compile_wh('qb_where') +
      this._compile_group_by() +
      this._compile_wh('qb_having') +
      this._compile_order_by();
    const { limitZeroCounts, offsetAloneLimits } = this[FLAGS];
    const limited = limitZeroCounts ? this.qb_limit !== false : bool(this.qb_limit);
    return limited || (offsetAloneLimits && bool(this.qb_offset)) ? this._limit(`${sql}\n`) : sql;
  }

  /** In MySQL a join binds tighter than a comma. */
  _from_tables(): string {
    const grouped = this[BACKEND].engine === 'mysql' && this.qb_join.size > 0 && this.qb_from.size > 1;
    return grouped ? `(${joined(this.qb_from)})` : joined(this.qb_from);
  }

  _limit(sql: Value): string {
    const count = this[BACKEND].engine === 'postgres' ? this.qb_limit : int(this.qb_limit);
    return `${str(sql)} LIMIT ${this[DIALECT].limit(str(count), str(this.qb_offset || ''))}`;
  }

  _compile_wh(qb_key: Value): string {
    const protect = (name: string): string => this.protect_identifiers(name);
    const protectRight = (text: string): string =>
      text === '0' ? text : ` ${this._is_literal(text) ? text : protect(trimmed(text))}`;
    const [entries, keyword] = qb_key === 'qb_having' ? [this.qb_having, 'HAVING'] : [this.qb_where, 'WHERE'];
    return compileClause(entries, keyword, '\n', (entry) => {
      const [condition, value] = [str(entry.get('condition')), entry.get('value')];
      const sql =
        entry.get('escape') === false
          ? condition
          : protectCondition(condition, protect, protectRight, this[FLAGS].builderKnowsFullJoin);
      return value === null ? sql : `${sql} ${str(value)}`;
    });
  }

  _compile_group_by(): string {
    return this.#terms(this.qb_groupby, 'GROUP BY');
  }

  _compile_order_by(): string {
    return this.#terms(this.qb_orderby, 'ORDER BY');
  }

  _is_literal(text: Value): boolean {
    return isLiteral(str(text), this._escape_char);
  }

  /** Puts the cached entries of each part first, then those that are not among them. */
  _merge_cache(): void {
    if (!this.qb_cache_exists.size) return;
    const used = new Set(this.qb_cache_exists.values());
    for (const part of CACHED_PARTS.filter((name) => used.has(name))) {
      const [merged, escaping] = [this[`qb_cache_${part}`].values(), this.qb_cache_no_escape.values()];
      for (const [at, entry] of this[`qb_${part}`]) {
        if (merged.some((known) => same(known, entry))) continue;
        merged.push(entry);
        escaping.push(this.qb_no_escape.get(at));
      }
      this[`qb_${part}`] = PhpArray.list(merged);
      if (part === 'select') this.qb_no_escape = PhpArray.list(escaping);
    }
  }

  override _reset_select(): void {
    this.#clear([
      'qb_select',
      'qb_from',
      'qb_join',
      'qb_where',
      'qb_groupby',
      'qb_having',
      'qb_orderby',
      'qb_aliased_tables',
      'qb_no_escape',
    ]);
    this.qb_distinct = this.qb_limit = this.qb_offset = false;
  }

  _reset_write(): void {
    this.#clear(['qb_set', 'qb_set_ub', 'qb_from', 'qb_join', 'qb_where', 'qb_orderby', 'qb_keys']);
    this.qb_limit = false;
  }

  #clear(parts: readonly string[]): void {
    for (const part of parts) if ((this as Mixed)[part]?.size !== 0) (this as Mixed)[part] = new PhpArray();
  }

  #terms(terms: PhpArray, keyword: string): string {
    return compileClause(terms, keyword, ', ', (term) =>
      compileTerm(term, this._escape_char, (name) => this.protect_identifiers(name)),
    );
  }

  async #read(table: Value, where: Value, limit: Value, offset: Value): Promise<Fallible<CI_DB_result>> {
    if (table !== '') this.from(table);
    if (where !== null) this.where(where);
    if (bool(limit)) this.limit(limit, offset);
    const result = await this.query(this._compile_select());
    this._reset_select();
    return result;
  }
}
