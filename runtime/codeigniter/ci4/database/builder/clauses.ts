import {
  PhpArray,
  after,
  bool,
  copyOf,
  hasProp,
  internalBase,
  invoke,
  isArray,
  propertyKey,
  str,
  toArray,
  toInt,
} from '../../../../php/core.js';
import type { Callable, Eventual, MaybePromise, Mixed, Value } from '../../../../php/core.js';
import { JOIN_TYPES, hasOperator, joinType, orderTerms, protectJoinCondition } from '../../../sql/clauses.js';
import { DIALECTS, seedStatement } from '../../../sql/dialects.js';
import { aliasesIn } from '../../../sql/identifiers.js';
import { listOf, namesIn, pairsOf, trimmed } from '../../../sql/text.js';
import { columnsOf } from '../../../sql/values.js';
import { intArgument, textArgument } from '../../wiring/arguments.js';
import { configOf } from '../../wiring/factories.js';
import type { BaseConnection } from '../connection/connection.js';
import { ENGINE, FLAGS, SEED } from '../connection/settings.js';
import { DataException, databaseError, invalidArgument } from '../exceptions.js';
import { RawSql, TableName } from '../raw-sql.js';
import { markFor } from '../subqueries.js';

const groupTerm = PhpArray.shape(['field', 'escape']);

/** Whether a call escapes: as it says, or as the connection does. */
export function escapes({ $db: db }: BuilderClauses, escape: Value): boolean {
  return bool(escape ?? db.$protectIdentifiers);
}

/** Whether a limit of 0 means no limit. */
export function zeroIsAll(db: BaseConnection): boolean {
  return !db[FLAGS].limitZeroConfigurable || (configOf('Feature')?.limitZeroAsAll ?? true);
}

/** The parts of a query, other than its conditions. */
export class BuilderClauses {
  static readonly [internalBase]: boolean = true;

  QBSelect: PhpArray = new PhpArray();
  QBDistinct: Mixed = false;
  QBFrom: PhpArray = new PhpArray();
  QBJoin: PhpArray = new PhpArray();
  QBWhere: PhpArray = new PhpArray();
  QBGroupBy: PhpArray = new PhpArray();
  QBHaving: PhpArray = new PhpArray();
  QBKeys: PhpArray = new PhpArray();
  QBLimit: Mixed = false;
  QBOffset: Mixed = false;
  QBOrderBy: PhpArray = new PhpArray();
  QBUnion: PhpArray = new PhpArray();
  QBNoEscape: PhpArray = new PhpArray();
  QBSet: PhpArray = new PhpArray();
  QBIgnore: Mixed = false;
  $db!: BaseConnection;
  tableName: Mixed = '';
  binds: PhpArray = new PhpArray();
  bindsKeyCount: PhpArray = new PhpArray();
  $testMode: Mixed = false;

  __construct(tableName: Value, db: Mixed, options: Value = null): void {
    if (!bool(tableName)) throw databaseError('A table must be specified when creating a new Query Builder.');
    this.$db = db;
    if (tableName instanceof TableName) {
      this.tableName = tableName.getTableName();
      this.QBFrom.push(db.addTableAlias(tableName.getAlias()).escapeIdentifier(tableName));
    } else {
      if (typeof tableName === 'string' && !tableName.includes(',')) this.tableName = tableName;
      this.from(tableName);
    }
    if (options !== null)
      for (const [name, value] of toArray(options))
        if (hasProp(this, `${name}`)) (this as Mixed)[propertyKey(this, `${name}`)] = copyOf(value);
  }

  db(): BaseConnection {
    return this.$db;
  }

  /** While on, the methods that would run a statement give its text. */
  testMode(mode: Value = true): this {
    this.$testMode = bool(mode);
    return this;
  }

  getTable(): string {
    return this.tableName;
  }

  getBinds(): PhpArray {
    return this.binds.copy();
  }

  /** Makes the next write skip the rows that would break a constraint. */
  ignore(ignore: Value = true): this {
    this.QBIgnore = bool(ignore);
    return this;
  }

  /** Calls `callback` with the builder if the condition holds, and otherwise `defaultCallback`. */
  when(condition: Value, callback: Callable, defaultCallback: Callable = null): Eventual<this> {
    return after(
      bool(condition) ? invoke(callback, this, condition) : defaultCallback && invoke(defaultCallback, this),
      () => this,
    );
  }

  whenNot(condition: Value, callback: Callable, defaultCallback: Callable = null): Eventual<this> {
    return after(
      bool(condition) ? defaultCallback && invoke(defaultCallback, this) : invoke(callback, this, condition),
      () => this,
    );
  }

  /** Adds columns, given as an array or as text with commas. */
  select(select: Value = '*', escape: Value = null): this {
    const { unescapedNamesUntouched, nullColumnAloneUnescaped } = this.$db[FLAGS];
    let quotes = escapes(this, escape);
    for (const item of typeof select === 'string'
      ? namesIn(select, quotes || !unescapedNamesUntouched)
      : listOf(select)) {
      const column = item instanceof RawSql ? item : trimmed(item);
      if (column === '') continue;
      const raw = column instanceof RawSql || /^null/i.test(column);
      if (raw && !nullColumnAloneUnescaped) quotes = false;
      this.QBSelect.push(column);
      this.QBNoEscape.push(quotes && !raw);
    }
    return this;
  }

  selectMax(select: Value = '', alias: Value = ''): this {
    return this.maxMinAvgSum(select, alias, 'MAX');
  }

  selectMin(select: Value = '', alias: Value = ''): this {
    return this.maxMinAvgSum(select, alias, 'MIN');
  }

  selectAvg(select: Value = '', alias: Value = ''): this {
    return this.maxMinAvgSum(select, alias, 'AVG');
  }

  selectSum(select: Value = '', alias: Value = ''): this {
    return this.maxMinAvgSum(select, alias, 'SUM');
  }

  selectCount(select: Value = '', alias: Value = ''): this {
    return this.maxMinAvgSum(select, alias, 'COUNT');
  }

  maxMinAvgSum(select: Value = '', alias: Value = '', type: Value = 'MAX'): this {
    if (select === '') throw DataException.forEmptyInputGiven('Select');
    if (str(select).includes(',')) throw DataException.forInvalidArgument('column name not separated by comma');
    const name = trimmed(select);
    const label = alias === '' ? name.split('.').at(-1) : trimmed(alias);
    this.QBSelect.push(
      `${str(type).toUpperCase()}(${this.$db.protectIdentifiers(name)}) AS ${this.$db.escapeIdentifiers(label)}`,
    );
    this.QBNoEscape.push(null);
    return this;
  }

  selectSubquery(subquery: Value, as: Value): this {
    this.QBSelect.push(this.buildSubquery(subquery, true, as));
    return this;
  }

  distinct(val: Value = true): this {
    this.QBDistinct = bool(val);
    return this;
  }

  /** Adds tables, or with `overwrite` replaces them. */
  from(from: Value, overwrite: Value = false): this {
    if (bool(overwrite)) [this.QBFrom, this.$db.aliasedTables] = [new PhpArray(), new PhpArray()];
    for (const tables of listOf(from)) {
      for (const table of namesIn(str(tables)))
        this.QBFrom.push(this.trackAliases(table).protectIdentifiers(table, true, null, false));
    }
    return this;
  }

  fromSubquery(from: Value, alias: Value): this {
    this.QBFrom.push(this.buildSubquery(from, true, alias));
    this.$db.addTableAlias(alias);
    return this;
  }

  /** Joins a table on a condition, or using a column. */
  join(table: Value, cond: Value, type: Value = '', escape: Value = null): this {
    const db = this.trackAliases(table);
    const quotes = escapes(this, escape);
    let condition = ` ON ${str(cond)}`;
    if (!(cond instanceof RawSql) && !hasOperator(str(cond)))
      condition = ` USING (${str(quotes ? db.escapeIdentifiers(cond) : cond)})`;
    else if (!(cond instanceof RawSql) && quotes) {
      const rules = { knowsNotBetween: false, splitsBare: !db[FLAGS].joinKeepsBareConditions };
      condition = ` ON ${protectJoinCondition(str(cond), (name) => db.protectIdentifiers(name), rules)}`;
    }
    const kind = joinType(textArgument(type), db[ENGINE] === 'postgres' ? [...JOIN_TYPES, 'FULL OUTER'] : JOIN_TYPES);
    this.QBJoin.push(
      `${kind}JOIN ${quotes ? db.protectIdentifiers(table, true, null, false) : str(table)}${condition}`,
    );
    return this;
  }

  /** Adds the rows of a builder, or of one that a closure fills in. */
  union(union: Value): this {
    return this.#addUnion(union, '');
  }

  unionAll(union: Value): this {
    return this.#addUnion(union, 'ALL ');
  }

  groupBy(by: Value, escape: Value = null): this {
    const quotes = escapes(this, escape);
    for (const name of namesIn(by, quotes)) this.QBGroupBy.push(groupTerm([name, quotes]));
    return this;
  }

  /** Sorts by columns. The direction is `ASC`, `DESC` or `RANDOM`. */
  orderBy(orderBy: Value, direction: Value = '', escape: Value = null): this {
    const [fields, way, engine] = [
      textArgument(orderBy),
      trimmed(textArgument(direction)).toUpperCase(),
      this.$db[ENGINE],
    ];
    if (way === 'RANDOM' && (fields !== '' || engine === 'postgres' || !this.$db[FLAGS].orderNeedsField)) {
      const seed = engine === 'postgres' && seedStatement(fields);
      if (seed) this.$db[SEED] = seed;
      this.QBOrderBy.push(DIALECTS[engine].random[+/^\d+$/.test(fields)].replace('%d', `${toInt(fields)}`));
    } else if (fields !== '')
      for (const term of orderTerms(fields, way, escapes(this, escape))) this.QBOrderBy.push(term);
    return this;
  }

  limit(value: Value = null, offset: Value = 0): this {
    const count = value === null ? null : intArgument(value);
    if (count !== null && (count !== 0 || !this.$db[FLAGS].limitZeroConfigurable || !zeroIsAll(this.$db)))
      this.QBLimit = count;
    return this.offset(offset ?? 0);
  }

  offset(offset: Value): this {
    if (intArgument(offset) !== 0) this.QBOffset = toInt(offset);
    return this;
  }

  /** Gives columns the values that an insert or update will write. */
  set(key: Value, value: Value = '', escape: Value = null): this {
    const quotes = escapes(this, escape);
    for (const [name, item] of pairsOf(
      this.objectToArray(key),
      this.$db[FLAGS].setTakesText && value !== null ? str(value) : value,
    )) {
      const column = this.$db.protectIdentifiers(name, false, this.$db[FLAGS].setQuotesColumns ? null : quotes);
      this.QBSet.set(column, quotes ? `:${this.setBind(name, item, true)}:` : item);
    }
    return this;
  }

  getSetData(clean: Value = false): PhpArray {
    const data = this.QBSet.copy();
    if (bool(clean)) this.QBSet = new PhpArray();
    return data;
  }

  /** Keeps a value for later, and gives the name that stands for it. */
  setBind(key: Value, value: Value = null, escape: Value = true): string {
    let name = str(key);
    if (this.binds.has(name)) {
      const count = (this.bindsKeyCount.get(name) ?? 0) + 1;
      this.bindsKeyCount.set(name, count);
      name += `.${count}`;
    }
    this.binds.set(name, PhpArray.list([value, escape]));
    return name;
  }

  objectToArray(object: Value): Mixed {
    if (object instanceof RawSql) throw invalidArgument(`RawSql "${str(object)}" cannot be used here.`);
    return columnsOf(object, (value) => value instanceof RawSql);
  }

  trackAliases(table: Value): BaseConnection {
    for (const tables of isArray(table) ? listOf(table) : [table])
      for (const alias of aliasesIn(str(tables))) this.$db.addTableAlias(alias);
    return this.$db;
  }

  isSubquery(value: Value): boolean {
    return value instanceof BuilderClauses || typeof value === 'function';
  }

  buildSubquery(builder: Mixed, wrapped: Value = false, alias: Value = ''): string {
    const inner = typeof builder === 'function' ? this.$db.newQuery() : builder;

    if (inner === this) throw databaseError('The subquery cannot be the same object as the main query object.');
    const compiled: MaybePromise<string> = after(inner === builder ? null : invoke(builder, inner), () =>
      after(inner.getCompiledSelect(!this.$db[FLAGS].subqueryKeepsBuilder), (text: string) =>
        text.replaceAll('\n', ' '),
      ),
    );
    const sql = typeof compiled === 'string' ? compiled : markFor(compiled);
    const name = trimmed(alias);
    return bool(wrapped)
      ? `(${sql})${name && ` ${escapes(this, null) ? this.$db.escapeIdentifiers(name) : name}`}`
      : sql;
  }

  #addUnion(union: Value, all: string): this {
    this.QBUnion.push(`\nUNION ${all}SELECT * FROM ${this.buildSubquery(union, true, `uwrp${this.QBUnion.size + 1}`)}`);
    return this;
  }
}
