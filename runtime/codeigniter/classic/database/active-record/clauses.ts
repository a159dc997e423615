import {
  PhpArray,
  bool,
  eq,
  int,
  internalBase,
  now,
  str,
  toArray,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { quotePattern } from '../../../../php/values/patterns.js';
import { joinType } from '../../../sql/clauses.js';
import { aliasesIn } from '../../../sql/identifiers.js';
import { listOf, namesIn, pairsOf, trimmed } from '../../../sql/text.js';
import { columnsOf } from '../../../sql/values.js';
import { CI_DB_driver } from '../driver/driver.js';
import { ALIASES } from '../driver/escaping.js';
import { DIALECT, FLAGS } from '../driver/settings.js';

export const CACHED_PARTS = ['select', 'from', 'join', 'where', 'like', 'groupby', 'having', 'orderby'] as const;

const COMPARISON = /([\w.]+)(\W+)([^\n]+)/;

/** Adds to a part of the query, and to its cached twin between `start_cache` and `stop_cache`. */
export function addPart(builder: RecordClauses, part: (typeof CACHED_PARTS)[number], sql: string): void {
  builder[`ar_${part}`].push(sql);
  if (builder.ar_caching !== true) return;
  builder[`ar_cache_${part}`].push(sql);
  builder.ar_cache_exists.push(part);
}

/** Before 1.7 the prefix is added to every table, whether or not it is there already. */
export function protectTable(builder: RecordClauses, table: Value, firstOnly: boolean = false): string {
  if (builder[FLAGS].identifierQuoting === 'first-word') return builder._protect_identifiers(table, true, null, false);
  return builder._protect_identifiers(str(builder.$dbprefix) + str(table), firstOnly);
}

/** The parts of an Active Record query, other than its conditions. Each is kept as SQL. */
export class RecordClauses extends CI_DB_driver {
  static override readonly [internalBase]: boolean = true;

  ar_select: PhpArray = new PhpArray();
  ar_distinct: Mixed = false;
  ar_from: PhpArray = new PhpArray();
  ar_join: PhpArray = new PhpArray();
  ar_where: PhpArray = new PhpArray();
  ar_like: PhpArray = new PhpArray();
  ar_groupby: PhpArray = new PhpArray();
  ar_having: PhpArray = new PhpArray();
  ar_keys: PhpArray = new PhpArray();
  ar_limit: Mixed = false;
  ar_offset: Mixed = false;
  ar_order: Mixed = false;
  ar_orderby: PhpArray = new PhpArray();
  ar_set: PhpArray = new PhpArray();
  ar_wherein: PhpArray = new PhpArray();
  ar_aliased_tables: PhpArray = new PhpArray();
  ar_store_array: PhpArray = new PhpArray();
  ar_caching: Mixed = false;
  ar_cache_exists: PhpArray = new PhpArray();
  ar_cache_select: PhpArray = new PhpArray();
  ar_cache_from: PhpArray = new PhpArray();
  ar_cache_join: PhpArray = new PhpArray();
  ar_cache_where: PhpArray = new PhpArray();
  ar_cache_like: PhpArray = new PhpArray();
  ar_cache_groupby: PhpArray = new PhpArray();
  ar_cache_having: PhpArray = new PhpArray();
  ar_cache_orderby: PhpArray = new PhpArray();
  ar_cache_set: PhpArray = new PhpArray();
  ar_no_escape: PhpArray = new PhpArray();
  ar_cache_no_escape: PhpArray = new PhpArray();
  _random_keyword: Mixed = ` ${this[DIALECT].random[0]}`;

  override get [ALIASES](): PhpArray {
    return this.ar_aliased_tables;
  }

  select(select: Value = '*', escape: Value = null): this {
    const { selectEscapeSticks, identifierQuoting } = this[FLAGS];
    const quotesNow = identifierQuoting === 'words';
    if (selectEscapeSticks && typeof escape === 'boolean') this.$_protect_identifiers = escape;
    for (const name of namesIn(select, !quotesNow || escape !== false)) {
      const changed = quotesNow && escape !== false && name !== '*';
      addPart(
        this,
        'select',
        !changed ? name : name.includes('.') ? str(this.$dbprefix) + name : this._protect_identifiers(name),
      );
      if (selectEscapeSticks) continue;
      this.ar_no_escape.push(escape);
      if (this.ar_caching === true) this.ar_cache_no_escape.push(escape);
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
    const label =
      this[FLAGS].identifierQuoting === 'words'
        ? this._protect_identifiers(trimmed(alias) || name)
        : str(alias) || name.split('.').at(-1);
    addPart(this, 'select', `${str(type).toUpperCase()}(${this._protect_identifiers(name)}) AS ${label}`);
    return this;
  }

  distinct(val: Value = true): this {
    this.ar_distinct = val !== false;
    return this;
  }

  from(from: Value): this {
    const given = toArray(from).values().map(str);
    for (const table of this[FLAGS].identifierQuoting === 'first-word'
      ? given.flatMap((item) => item.split(',')).map(trimmed)
      : given) {
      this._track_aliases(table);
      addPart(this, 'from', protectTable(this, table));
    }
    return this;
  }

  /** The 1.x name of `from`. */
  use_table(table: Value): this {
    return this.from(table);
  }

  join(table: Value, cond: Value, type: Value = ''): this {
    const prefix = this[FLAGS].joinAddsPrefix ? str(this.$dbprefix) : '';
    const quotes = this[FLAGS].identifierQuoting === 'first-word';
    if (quotes || prefix) this._track_aliases(table);
    let condition = str(cond);
    const sides = quotes && COMPARISON.exec(condition);
    if (sides) condition = this._protect_identifiers(sides[1]) + sides[2] + this._protect_identifiers(sides[3]);
    else if (!quotes && prefix) {
      const bare = condition.replace(new RegExp(`${quotePattern(prefix)}([\\w.]+\\W+)`, 'g'), '$1');
      condition = bare.replace(
        COMPARISON,
        (_all: string, left: string, joint: string, right: string) => prefix + left + joint + prefix + right,
      );
    }
    addPart(
      this,
      'join',
      `${joinType(type)}JOIN ${this[FLAGS].joinAddsPrefix ? protectTable(this, table, true) : str(table)} ON ${condition}`,
    );
    return this;
  }

  group_by(by: Value): this {
    for (const name of namesIn(by)) addPart(this, 'groupby', this._protect_identifiers(name));
    return this;
  }

  groupby(by: Value): this {
    return this.group_by(by);
  }

  order_by(orderby: Value, direction: Value = ''): this {
    const style = this[FLAGS].identifierQuoting;
    const [fields, way] = [str(orderby), trimmed(direction).toUpperCase()];
    const known = way === 'ASC' || way === 'DESC' || (way === 'RAND()' && style === 'none');
    const protect = (name: string): string =>
      this.ar_aliased_tables.values().includes(name) ? name : this._protect_identifiers(name);
    const listed = style === 'first-word' && fields.includes(',');
    const sql = listed
      ? fields.split(',').map(trimmed).map(protect).join(', ')
      : this._protect_identifiers(fields, style === 'words');
    const random = str(direction).toLowerCase() === 'random' && style !== 'none';
    addPart(
      this,
      'orderby',
      random ? this._random_keyword : sql + (way ? ` ${known ? str(direction) : 'ASC'}` : str(direction)),
    );
    return this;
  }

  orderby(orderby: Value, direction: Value = ''): this {
    return this.order_by(orderby, direction);
  }

  limit(value: Value, offset: Value = ''): this {
    const cast = (number: Value): Mixed => (this[FLAGS].limitIsInteger ? int(number) : number);
    this.ar_limit = cast(value);
    if (!eq(offset, '')) this.ar_offset = cast(offset);
    return this;
  }

  offset(offset: Value): this {
    this.ar_offset = this[FLAGS].offsetIsInteger ? int(offset) : offset;
    return this;
  }

  set(key: Value, value: Value = '', escape: Value = true): this {
    const { selectEscapeSticks, identifierQuoting } = this[FLAGS];
    const raw = escape === false && identifierQuoting !== 'none';
    for (const [name, item] of pairsOf(this._object_to_array(key), value)) {
      this.ar_set.set(
        this._protect_identifiers(name, false, raw || selectEscapeSticks ? null : true),
        raw ? item : this.escape(item),
      );
    }
    return this;
  }

  dbprefix(table: Value = ''): string {
    if (!bool(table)) now(this.display_error('db_table_name_required'));
    return str(this.$dbprefix) + str(table);
  }

  set_dbprefix(prefix: Value = ''): Mixed {
    return (this.$dbprefix = prefix);
  }

  start_cache(): void {
    this.ar_caching = true;
  }

  stop_cache(): void {
    this.ar_caching = false;
  }

  flush_cache(): void {
    for (const part of [...CACHED_PARTS, 'set', 'exists', 'no_escape'] as const)
      this[`ar_cache_${part}`] = new PhpArray();
  }

  /** A 1.x model passes itself, with the loader's marks on it. */
  _object_to_array(object: Value): Mixed {
    const columns = columnsOf(object);
    if (columns !== object) for (const mark of ['_ci_scaffolding', '_ci_scaff_table']) columns.delete(mark);
    return columns;
  }

  _track_aliases(table: Value): void {
    for (const alias of listOf(table).flatMap((item) => aliasesIn(str(item)))) {
      if (!this.ar_aliased_tables.values().includes(alias)) this.ar_aliased_tables.push(alias);
    }
  }
}
