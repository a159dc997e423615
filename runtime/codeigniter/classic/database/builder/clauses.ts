import {
  PhpArray,
  bool,
  int,
  internalBase,
  isArray,
  now,
  phpAtLeast,
  str,
  toArray,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { JOIN_TYPES, joinType, orderTerms, protectJoinCondition } from '../../../sql/clauses.js';
import { seedStatement } from '../../../sql/dialects.js';
import { aliasesIn } from '../../../sql/identifiers.js';
import { listOf, namesIn, pairsOf, trimmed } from '../../../sql/text.js';
import { columnsOf } from '../../../sql/values.js';
import { CI_DB_driver } from '../driver/driver.js';
import { ALIASES } from '../driver/escaping.js';
import { BACKEND, DIALECT, FLAGS, OPEN_LINK } from '../driver/settings.js';

export const CACHED_PARTS = [
  'select',
  'from',
  'join',
  'where',
  'groupby',
  'having',
  'orderby',
  'no_escape',
  'aliased_tables',
] as const;

const groupTerm = PhpArray.shape(['field', 'escape']);

/** Adds to a part of the query, and to its cached twin between `start_cache` and `stop_cache`. */
export function addPart(builder: BuilderClauses, part: (typeof CACHED_PARTS)[number], entry: Value): void {
  builder[`qb_${part}`].push(entry);
  if (builder.qb_caching !== true) return;
  builder[`qb_cache_${part}`].push(entry);
  if (part !== 'no_escape') builder.qb_cache_exists.push(part);
}

/** Whether a call escapes: as it says, or as the connection does. */
export function escapes(builder: BuilderClauses, escape: Value): boolean {
  return typeof escape === 'boolean' ? escape : builder.$_protect_identifiers === true;
}

/** The parts of a CodeIgniter 3 query, other than its conditions. */
export class BuilderClauses extends CI_DB_driver {
  static override readonly [internalBase]: boolean = true;

  qb_select: PhpArray = new PhpArray();
  qb_distinct: Mixed = false;
  qb_from: PhpArray = new PhpArray();
  qb_join: PhpArray = new PhpArray();
  qb_where: PhpArray = new PhpArray();
  qb_groupby: PhpArray = new PhpArray();
  qb_having: PhpArray = new PhpArray();
  qb_keys: PhpArray = new PhpArray();
  qb_limit: Mixed = false;
  qb_offset: Mixed = false;
  qb_orderby: PhpArray = new PhpArray();
  qb_set: PhpArray = new PhpArray();
  qb_set_ub: PhpArray = new PhpArray();
  qb_aliased_tables: PhpArray = new PhpArray();
  qb_no_escape: PhpArray = new PhpArray();
  qb_caching: Mixed = false;
  qb_cache_exists: PhpArray = new PhpArray();
  qb_cache_select: PhpArray = new PhpArray();
  qb_cache_from: PhpArray = new PhpArray();
  qb_cache_join: PhpArray = new PhpArray();
  qb_cache_where: PhpArray = new PhpArray();
  qb_cache_groupby: PhpArray = new PhpArray();
  qb_cache_having: PhpArray = new PhpArray();
  qb_cache_orderby: PhpArray = new PhpArray();
  qb_cache_no_escape: PhpArray = new PhpArray();
  qb_cache_aliased_tables: PhpArray = new PhpArray();

  override get [ALIASES](): PhpArray {
    return this.qb_aliased_tables;
  }

  /** Adds columns, given as an array or as text with commas. */
  select(select: Value = '*', escape: Value = null): this {
    for (const name of namesIn(select)) {
      addPart(this, 'select', name);
      addPart(this, 'no_escape', escapes(this, escape));
    }
    return this;
  }

  select_max(select: Value = '', alias: Value = ''): this {
    return this._max_min_avg_sum(select, alias, 'MAX');
  }

  select_min(select: Value = '', alias: Value = ''): this {
    return this._max_min_avg_sum(select, alias, 'MIN');
  }

  select_avg(select: Value = '', alias: Value = ''): this {
    return this._max_min_avg_sum(select, alias, 'AVG');
  }

  select_sum(select: Value = '', alias: Value = ''): this {
    return this._max_min_avg_sum(select, alias, 'SUM');
  }

  _max_min_avg_sum(select: Value = '', alias: Value = '', type: Value = 'MAX'): this {
    if (typeof select !== 'string' || select === '') now(this.display_error('db_invalid_query'));
    const name = trimmed(select);
    const label = alias === '' ? name.split('.').at(-1) : trimmed(alias);
    addPart(
      this,
      'select',
      `${str(type).toUpperCase()}(${this.protect_identifiers(name)}) AS ${this.escape_identifiers(label)}`,
    );
    this.qb_no_escape.push(null);
    return this;
  }

  distinct(val: Value = true): this {
    this.qb_distinct = val !== false;
    return this;
  }

  /** Adds tables, given as an array or as text with commas. */
  from(from: Value): this {
    for (const table of (typeof from === 'string' ? [from] : toArray(from).values())
      .flatMap((item) => str(item).split(','))
      .map(trimmed)) {
      this._track_aliases(table);
      addPart(this, 'from', this.protect_identifiers(table, true, null, false));
    }
    return this;
  }

  /** Joins a table on a condition, or using a column. */
  join(table: Value, cond: Value, type: Value = '', escape: Value = null): this {
    const knowsMore = this[FLAGS].builderKnowsFullJoin;
    const quotes = escapes(this, escape);
    this._track_aliases(table);
    let condition = ` ON ${str(cond)}`;
    if (!this._has_operator(cond)) condition = ` USING (${str(quotes ? this.escape_identifiers(cond) : cond)})`;
    else if (quotes) {
      const rules = { knowsNotBetween: knowsMore, splitsBare: true };
      condition = ` ON ${protectJoinCondition(str(cond), (name) => this.protect_identifiers(name), rules)}`;
    }
    const kind = joinType(type, knowsMore ? [...JOIN_TYPES, 'FULL', 'FULL OUTER'] : JOIN_TYPES);
    addPart(
      this,
      'join',
      `${kind}JOIN ${quotes ? this.protect_identifiers(table, true, null, false) : str(table)}${condition}`,
    );
    return this;
  }

  group_by(by: Value, escape: Value = null): this {
    const quotes = escapes(this, escape);
    for (const name of namesIn(by, quotes)) addPart(this, 'groupby', groupTerm([name, quotes]));
    return this;
  }

  /** Sorts by columns. The direction is `ASC`, `DESC` or `RANDOM`. */
  order_by(orderby: Value, direction: Value = '', escape: Value = null): this {
    const way = trimmed(direction).toUpperCase();
    let fields = str(orderby);
    if (way === 'RANDOM') {
      const seed = this[BACKEND].engine === 'postgres' && seedStatement(fields);
      if (seed) void this[OPEN_LINK]?.send(seed);
      fields = this[DIALECT].random[+/^\d+$/.test(fields)].replace('%d', str(int(fields)));
    } else if (!bool(orderby) || (isArray(orderby) && !phpAtLeast(8))) return this;
    for (const term of orderTerms(fields, way, escapes(this, escape))) addPart(this, 'orderby', term);
    return this;
  }

  limit(value: Value, offset: Value = 0): this {
    if (value != null) this.qb_limit = int(value);
    return this.offset(offset);
  }

  offset(offset: Value): this {
    if (bool(offset)) this.qb_offset = int(offset);
    return this;
  }

  /** Gives columns the values that an insert or update will write. */
  set(key: Value, value: Value = '', escape: Value = null): this {
    const quotes = escapes(this, escape);
    for (const [name, item] of pairsOf(columnsOf(key), value)) {
      this.qb_set.set(this.protect_identifiers(name, false, quotes), quotes ? this.escape(item) : item);
    }
    return this;
  }

  /** A table's name with the prefix. */
  dbprefix(table: Value = ''): string {
    if (table === '') now(this.display_error('db_table_name_required'));
    return str(this.$dbprefix) + str(table);
  }

  set_dbprefix(prefix: Value = ''): Mixed {
    return (this.$dbprefix = prefix);
  }

  /** The calls from here to `stop_cache` hold for every query until `flush_cache`. */
  start_cache(): this {
    this.qb_caching = true;
    return this;
  }

  stop_cache(): this {
    this.qb_caching = false;
    return this;
  }

  flush_cache(): this {
    for (const part of [...CACHED_PARTS, 'exists'] as const) this[`qb_cache_${part}`] = new PhpArray();
    return this;
  }

  _track_aliases(table: Value): void {
    for (const alias of isArray(table)
      ? listOf(table).flatMap((item) => aliasesIn(str(item)))
      : aliasesIn(str(table))) {
      if (!this.qb_aliased_tables.values().includes(alias)) addPart(this, 'aliased_tables', alias);
    }
  }
}
