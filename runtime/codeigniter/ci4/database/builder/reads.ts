import {
  type Fallible,
  PhpArray,
  bool,
  int,
  internalBase,
  str,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { compileClause, compileTerm, protectCondition } from '../../../sql/clauses.js';
import { DIALECTS } from '../../../sql/dialects.js';
import { joined, trimmed } from '../../../sql/text.js';
import { make } from '../../wiring/classes.js';
import { ENGINE, FLAGS } from '../connection/settings.js';
import { Query } from '../query.js';
import { RawSql } from '../raw-sql.js';
import type { BaseResult } from '../result.js';
import { withSubqueries } from '../subqueries.js';
import { escapes, zeroIsAll } from './clauses.js';
import { BuilderConditions } from './conditions.js';

const SELECT_PARTS = [
  'QBSelect',
  'QBJoin',
  'QBWhere',
  'QBGroupBy',
  'QBHaving',
  'QBOrderBy',
  'QBNoEscape',
  'QBUnion',
] as const;

/** Compiling and running a SELECT. */
export class BuilderReads extends BuilderConditions {
  static override readonly [internalBase]: boolean = true;

  /** Runs the query that has been built. With `DBDebug` off, a failure gives `false`. */
  async get(limit: Value = null, offset: Value = 0, reset: Value = true): Promise<Fallible<BaseResult>> {
    if (limit !== null && (int(limit) !== 0 || !zeroIsAll(this.$db))) this.limit(limit, offset);
    const result = await (this.$testMode
      ? this.getCompiledSelect(reset)
      : this.$db.query(this.compileSelect(), this.binds, false));
    if (bool(reset)) {
      this.resetSelect();
      this.binds = new PhpArray();
    }
    return result;
  }

  getWhere(
    where: Value = null,
    limit: Value = null,
    offset: Value = 0,
    reset: Value = true,
  ): Promise<Fallible<BaseResult>> {
    return (where === null ? this : this.where(where)).get(limit, offset, reset);
  }

  /** The SQL that `get` would run. */
  getCompiledSelect(reset: Value = true): MaybePromise<string> {
    const sql = this.compileSelect();
    if (bool(reset)) this.resetSelect();
    return this.compileFinalQuery(sql);
  }

  /** How many rows the table has. */
  async countAll(reset: Value = true): Promise<number | string> {
    const db = this.$db;
    const sql = `SELECT COUNT(*) AS ${db.escapeIdentifiers('numrows')} FROM ${db.protectIdentifiers(this.QBFrom.get(0), true, null, false)}`;
    if (this.$testMode) return sql;
    const row = (await db.query(sql, null, false)).getRow();
    if (bool(reset)) this.resetSelect();
    return int(row?.numrows);
  }

  /** How many rows the query that has been built would give, whatever its limit. */
  async countAllResults(reset: Value = true): Promise<number | string> {
    const { QBOrderBy, QBLimit, QBSelect } = this;
    [this.QBOrderBy, this.QBLimit] = [new PhpArray(), false];
    const count = `SELECT COUNT(*) AS ${this.$db.protectIdentifiers('numrows')}`;
    const sql =
      this.QBDistinct || this.QBGroupBy.size
        ? `${count}\nFROM (\n${this.compileSelect()}\n) CI_count_all_results`
        : this.compileSelect(count);
    [this.QBSelect, this.QBOrderBy] = [QBSelect, QBOrderBy];
    if (this.$testMode) return withSubqueries(sql);
    const result = await this.$db.query(sql, this.binds, false);
    if (bool(reset)) this.resetSelect();
    this.QBLimit = QBLimit;
    return int(result && result.getRow()?.numrows);
  }

  compileSelect(selectOverride: Value = false): string {
    const db = this.$db;
    let sql = str(selectOverride);
    if (selectOverride === false) {
      const columns = this.QBSelect.entries().map(([at, name]) =>
        name instanceof RawSql ? name : db.protectIdentifiers(name, false, this.QBNoEscape.get(at)),
      );
      this.QBSelect = PhpArray.list(columns);
      sql = `SELECT ${this.QBDistinct ? 'DISTINCT ' : ''}${columns.length ? joined(columns) : '*'}`;
    }
    if (this.QBFrom.size) sql += `\nFROM ${this._fromTables()}`;
    if (this.QBJoin.size) sql += `\n${joined(this.QBJoin, '\n')}`;
    sql +=
      this.compileWhereHaving('QBWhere') +
      this.compileGroupBy() +
      this.compileWhereHaving('QBHaving') +
      this.compileOrderBy();
    if (this.QBLimit || ((this.QBLimit === 0 || this.QBOffset) && !zeroIsAll(db))) sql = this._limit(`${sql}\n`);
    if (!this.QBUnion.size) return sql;
    return `SELECT * FROM (${sql}) ${escapes(this, null) ? db.escapeIdentifiers('uwrp0') : 'uwrp0'}${joined(this.QBUnion, '\n')}`;
  }

  /** The statement with its values in place. */
  compileFinalQuery(sql: Value): MaybePromise<string> {
    const db = this.$db;
    const query = make(Query, db).setQuery(sql, this.binds, false);
    return withSubqueries((db.swapPre && db.DBPrefix ? query.swapPrefix(db.DBPrefix, db.swapPre) : query).getQuery());
  }

  compileWhereHaving(qbKey: Value): string {
    const db = this.$db;
    const protect = (name: string): string => db.protectIdentifiers(name);
    // On the right, only a dotted name is taken for a column, and a colon marks a bound value.
    const protectRight = (text: string): string => {
      if (text === '0' && !db[FLAGS].zeroIsAnOperand) return text;
      return ` ${text.includes(':') ? text : db.protectIdentifiers(trimmed(text), false, text.includes('.'))}`;
    };
    const [entries, keyword] = qbKey === 'QBHaving' ? [this.QBHaving, 'HAVING'] : [this.QBWhere, 'WHERE'];
    return compileClause(entries, keyword, '\n', (entry) => {
      const condition: Mixed = entry.get('condition');
      return entry.get('escape') === false || condition instanceof RawSql
        ? str(condition)
        : protectCondition(condition, protect, protectRight);
    });
  }

  compileGroupBy(): string {
    return this.#terms(this.QBGroupBy, 'GROUP BY');
  }

  compileOrderBy(): string {
    return this.#terms(this.QBOrderBy, 'ORDER BY');
  }

  /** In MySQL a join binds tighter than a comma. */
  _fromTables(): string {
    return this.$db[ENGINE] === 'mysql' && this.QBJoin.size && this.QBFrom.size > 1
      ? `(${joined(this.QBFrom)})`
      : joined(this.QBFrom);
  }

  _limit(sql: Value, offsetIgnore: Value = false): string {
    return `${str(sql)} LIMIT ${DIALECTS[this.$db[ENGINE]].limit(str(this.QBLimit), offsetIgnore ? '' : str(this.QBOffset))}`;
  }

  /** Everything but the first table is forgotten. */
  resetSelect(): void {
    for (const part of SELECT_PARTS) if (this[part]?.size !== 0) this[part] = new PhpArray();
    this.QBDistinct = this.QBLimit = this.QBOffset = false;
    if (this.QBFrom.size > 1 || this.$db.aliasedTables.size || this.QBFrom.get(0)?.includes(' '))
      this.from(this.QBFrom.get(0), true);
  }

  #terms(terms: PhpArray, keyword: string): string {
    return compileClause(terms, keyword, ', ', (term) =>
      compileTerm(term, this.$db.escapeChar, (name) => this.$db.protectIdentifiers(name)),
    );
  }
}
