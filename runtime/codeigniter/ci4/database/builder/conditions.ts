import { PhpArray, bool, internalBase, isArray, str, type Mixed, type Value } from '../../../../php/core.js';
import { allOperators, hasOperator } from '../../../sql/clauses.js';
import { likePattern, listOf, pairsOf, pattern, trimmed } from '../../../sql/text.js';
import { textArgument } from '../../wiring/arguments.js';
import { make } from '../../wiring/classes.js';
import { appConstant } from '../../wiring/files.js';
import { ENGINE, FLAGS } from '../connection/settings.js';
import { invalidArgument } from '../exceptions.js';
import { RawSql } from '../raw-sql.js';
import { BuilderClauses, escapes } from './clauses.js';

type Clause = 'QBWhere' | 'QBHaving';

const ENDS_IN_EQUALITY = pattern('\\s*(!?=|<>|IS(?:\\s+NOT)?)\\s*$');
const KEY_OPERATORS = pattern(
  '[<>!]?=|<>?|>|\\s+IS (?:NOT )?NULL|\\s+(?:NOT )?(?:EXISTS|IN)\\s*\\([^\\n]*\\)|\\s+BETWEEN\\s+|\\s+(?:NOT )?LIKE',
  'gi',
);
const entry = PhpArray.shape(['condition', 'escape']);

/** A method's name says all there is to its variant: `orNotHavingLike`. */
function variant(method: string): { clause: Clause; type: string; not: boolean } {
  return {
    clause: /having/i.test(method) ? 'QBHaving' : 'QBWhere',
    type: method.startsWith('or') ? 'OR ' : 'AND ',
    not: /not/i.test(method),
  };
}

/** WHERE and HAVING. */
export class BuilderConditions extends BuilderClauses {
  static override readonly [internalBase]: boolean = true;

  QBWhereGroupStarted: Mixed = false;
  QBWhereGroupCount: number = 0;

  /** Adds conditions: a name and a value, an array of those, or SQL. The name may end in an operator. */
  where(key: Value, value: Value = null, escape: Value = null): this {
    return this.whereHaving('QBWhere', key, value, 'AND ', escape);
  }

  orWhere(key: Value, value: Value = null, escape: Value = null): this {
    return this.whereHaving('QBWhere', key, value, 'OR ', escape);
  }

  having(key: Value, value: Value = null, escape: Value = null): this {
    return this.whereHaving('QBHaving', key, value, 'AND ', escape);
  }

  orHaving(key: Value, value: Value = null, escape: Value = null): this {
    return this.whereHaving('QBHaving', key, value, 'OR ', escape);
  }

  /** Adds `key IN (values)`. The values may be a subquery. */
  whereIn(key: Value = null, values: Value = null, escape: Value = null): this {
    return this.#among('whereIn', key, values, escape);
  }

  orWhereIn(key: Value = null, values: Value = null, escape: Value = null): this {
    return this.#among('orWhereIn', key, values, escape);
  }

  whereNotIn(key: Value = null, values: Value = null, escape: Value = null): this {
    return this.#among('whereNotIn', key, values, escape);
  }

  orWhereNotIn(key: Value = null, values: Value = null, escape: Value = null): this {
    return this.#among('orWhereNotIn', key, values, escape);
  }

  havingIn(key: Value = null, values: Value = null, escape: Value = null): this {
    return this.#among('havingIn', key, values, escape);
  }

  orHavingIn(key: Value = null, values: Value = null, escape: Value = null): this {
    return this.#among('orHavingIn', key, values, escape);
  }

  havingNotIn(key: Value = null, values: Value = null, escape: Value = null): this {
    return this.#among('havingNotIn', key, values, escape);
  }

  orHavingNotIn(key: Value = null, values: Value = null, escape: Value = null): this {
    return this.#among('orHavingNotIn', key, values, escape);
  }

  /** Adds `field LIKE match`, with a wildcard `before`, `after`, on `both` sides or on `none`. */
  like(
    field: Value,
    match: Value = '',
    side: Value = 'both',
    escape: Value = null,
    insensitiveSearch: Value = false,
  ): this {
    return this.#like('like', field, match, side, escape, insensitiveSearch);
  }

  notLike(
    field: Value,
    match: Value = '',
    side: Value = 'both',
    escape: Value = null,
    insensitiveSearch: Value = false,
  ): this {
    return this.#like('notLike', field, match, side, escape, insensitiveSearch);
  }

  orLike(
    field: Value,
    match: Value = '',
    side: Value = 'both',
    escape: Value = null,
    insensitiveSearch: Value = false,
  ): this {
    return this.#like('orLike', field, match, side, escape, insensitiveSearch);
  }

  orNotLike(
    field: Value,
    match: Value = '',
    side: Value = 'both',
    escape: Value = null,
    insensitiveSearch: Value = false,
  ): this {
    return this.#like('orNotLike', field, match, side, escape, insensitiveSearch);
  }

  havingLike(
    field: Value,
    match: Value = '',
    side: Value = 'both',
    escape: Value = null,
    insensitiveSearch: Value = false,
  ): this {
    return this.#like('havingLike', field, match, side, escape, insensitiveSearch);
  }

  notHavingLike(
    field: Value,
    match: Value = '',
    side: Value = 'both',
    escape: Value = null,
    insensitiveSearch: Value = false,
  ): this {
    return this.#like('notHavingLike', field, match, side, escape, insensitiveSearch);
  }

  orHavingLike(
    field: Value,
    match: Value = '',
    side: Value = 'both',
    escape: Value = null,
    insensitiveSearch: Value = false,
  ): this {
    return this.#like('orHavingLike', field, match, side, escape, insensitiveSearch);
  }

  orNotHavingLike(
    field: Value,
    match: Value = '',
    side: Value = 'both',
    escape: Value = null,
    insensitiveSearch: Value = false,
  ): this {
    return this.#like('orNotHavingLike', field, match, side, escape, insensitiveSearch);
  }

  /** Opens a parenthesis, which `groupEnd` closes. */
  groupStart(): this {
    return this.#open('groupStart');
  }

  orGroupStart(): this {
    return this.#open('orGroupStart');
  }

  notGroupStart(): this {
    return this.#open('notGroupStart');
  }

  orNotGroupStart(): this {
    return this.#open('orNotGroupStart');
  }

  havingGroupStart(): this {
    return this.#open('havingGroupStart');
  }

  orHavingGroupStart(): this {
    return this.#open('orHavingGroupStart');
  }

  notHavingGroupStart(): this {
    return this.#open('notHavingGroupStart');
  }

  orNotHavingGroupStart(): this {
    return this.#open('orNotHavingGroupStart');
  }

  groupEnd(): this {
    return this.#close('QBWhere');
  }

  havingGroupEnd(): this {
    return this.#close('QBHaving');
  }

  getCompiledQBWhere(): PhpArray {
    return this.QBWhere.copy();
  }

  whereHaving(qbKey: Value, key: Value, value: Value = null, type: Value = 'AND ', escape: Value = null): this {
    const [clause, quotes] = [qbKey as Clause, escapes(this, escape)];
    if (key instanceof RawSql && value === null)
      return this.#add(clause, key.with(this.#connective(clause, type) + str(key)), quotes);
    for (const [name, item] of pairsOf(key, value)) {
      const start = this.#connective(clause, type);
      this.#add(
        clause,
        start + (item === null ? this.#withoutValue(name, clause) : this.#withValue(name, item, quotes)),
        quotes,
      );
    }
    return this;
  }

  #withoutValue(name: string, clause: Clause): string {
    if (!hasOperator(name) && clause === 'QBWhere') return `${name} IS NULL`;
    const ending = ENDS_IN_EQUALITY.exec(name);
    return ending ? `${name.slice(0, ending.index)} IS ${ending[1] === '=' ? '' : 'NOT '}NULL` : name;
  }

  #withValue(name: string, value: Value, quotes: boolean): string {
    const operator = trimmed(
      (this.$db[FLAGS].whereKeySplitEarly ? trimmed(name).match(KEY_OPERATORS) : allOperators(name))?.at(-1),
    );
    const whole = operator ? trimmed(name) : name;
    const ends = operator !== '' && whole.endsWith(operator);
    const left = ends ? trimmed(whole.slice(0, -operator.length)) : whole;
    const right = this.isSubquery(value) ? this.buildSubquery(value, true) : ` :${this.setBind(left, value, quotes)}:`;
    return `${left}${ends ? ` ${operator}` : operator ? '' : ' ='}${right}`;
  }

  #among(method: string, key: Value, values: Value, escape: Value): this {
    const { clause, type, not } = variant(method);
    if (str(key) === '' || (!isArray(values) && !this.isSubquery(values))) {
      if (this.$db[FLAGS].whereInSkipsBadValues && !bool(appConstant('CI_DEBUG'))) return this;
      const expected = str(key) === '' ? '$key to be a non-empty string' : '$values to be of type array or closure';
      throw invalidArgument(`${method}() expects ${expected}`);
    }
    const quotes = escapes(this, escape);
    const name = quotes ? this.$db.protectIdentifiers(key) : str(key);
    const bind = isArray(values)
      ? this.setBind(key, listOf(values), quotes)
      : this.setBind(key, this.buildSubquery(values, true), false);
    return this.#add(clause, `${this.#connective(clause, type)}${name}${not ? ' NOT' : ''} IN :${bind}:`, false);
  }

  #like(method: string, field: Value, match: Value, side: Value, escape: Value, insensitiveSearch: Value): this {
    const [{ clause, type, not }, db, quotes] = [variant(method), this.$db, escapes(this, escape)];
    const raw = field instanceof RawSql;
    const [anyCase, postgres] = [bool(insensitiveSearch) && !raw, db[ENGINE] === 'postgres'];
    const ending = quotes ? str(db.likeEscapeStr).replace('%s', () => db.likeEscapeChar) : '';
    for (const [name, item] of pairsOf(field, textArgument(match))) {
      const bind = this.setBind(
        raw ? field.getBindingKey() : name,
        likePattern(anyCase ? str(item).toLowerCase() : str(item), str(side).toLowerCase()),
        quotes,
      );
      const column =
        anyCase && !postgres ? `LOWER(${db[FLAGS].likeQuotesLoweredColumn ? db.escapeIdentifiers(name) : name})` : name;
      const sql = `${this.#connective(clause, type)} ${column} ${not ? 'NOT' : ''} ${anyCase && postgres ? 'ILIKE' : 'LIKE'} :${bind}:${ending}`;
      this.#add(clause, raw ? make(RawSql, sql) : sql, quotes);
    }
    return this;
  }

  #open(method: string): this {
    const { clause, type, not } = variant(method);
    const start = this.#connective(clause, type);
    this.QBWhereGroupStarted = true;
    return this.#add(
      clause,
      `${start}${not ? 'NOT ' : ''}${' '.repeat(Math.max(0, ++this.QBWhereGroupCount))} (`,
      false,
    );
  }

  #close(clause: Clause): this {
    this.QBWhereGroupStarted = false;
    return this.#add(clause, `${' '.repeat(Math.max(0, this.QBWhereGroupCount--))})`, false);
  }

  #add(clause: Clause, condition: string | RawSql, escape: boolean): this {
    this[clause].push(entry([condition, escape]));
    return this;
  }

  /** The first condition, and the first of a group, has no AND or OR. */
  #connective(clause: Clause, type: Value): string {
    const first = this.QBWhereGroupStarted || !this[clause].size;
    this.QBWhereGroupStarted = false;
    return first ? '' : str(type);
  }
}
