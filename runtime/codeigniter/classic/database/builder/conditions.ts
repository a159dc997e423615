import { PhpArray, internalBase, str, type Mixed, type Value } from '../../../../php/core.js';
import { joined, likePattern, listOf, pairsOf, pattern } from '../../../sql/text.js';
import { FLAGS } from '../driver/settings.js';
import { BuilderClauses, addPart, escapes } from './clauses.js';

const ENDS_IN_BARE_EQUALITY = pattern('\\s*(!?=|<>|IS(?:\\s+NOT)?)\\s*$');
const ENDS_IN_EQUALITY = pattern('\\s*(!?=|<>|\\sIS(?:\\s+NOT)?\\s)\\s*$');
const entry = PhpArray.shape(['condition', 'value', 'escape']);

/** WHERE and HAVING. */
export class BuilderConditions extends BuilderClauses {
  static override readonly [internalBase]: boolean = true;

  qb_where_group_started: Mixed = false;
  qb_where_group_count: number = 0;

  /** Adds conditions: a name and a value, an array of those, or SQL. The name may end in an operator. */
  where(key: Value, value: Value = null, escape: Value = null): this {
    return this._wh('qb_where', key, value, 'AND ', escape);
  }

  or_where(key: Value, value: Value = null, escape: Value = null): this {
    return this._wh('qb_where', key, value, 'OR ', escape);
  }

  having(key: Value, value: Value = null, escape: Value = null): this {
    return this._wh('qb_having', key, value, 'AND ', escape);
  }

  or_having(key: Value, value: Value = null, escape: Value = null): this {
    return this._wh('qb_having', key, value, 'OR ', escape);
  }

  _wh(qb_key: Value, key: Value, value: Value = null, type: Value = 'AND ', escape: Value = null): this {
    const part = qb_key === 'qb_having' ? 'having' : 'where';
    const quotes = escapes(this, escape);
    for (const [name, item] of pairsOf(key, value)) {
      const start = this.#connective(part, type);
      const bare = !this._has_operator(name);
      if (item === null) {
        const ending = bare
          ? null
          : (this[FLAGS].whereCompletesIs ? ENDS_IN_BARE_EQUALITY : ENDS_IN_EQUALITY).exec(name);
        const test = bare || ending?.[1] === '=' ? ' IS NULL' : ending ? ' IS NOT NULL' : '';
        addPart(this, part, entry([start + name.slice(0, ending?.index) + test, null, quotes]));
        continue;
      }
      const [left, right] = [start + name + (bare ? ' = ' : ''), str(quotes ? this.escape(item) : item)];
      addPart(
        this,
        part,
        entry(
          this[FLAGS].whereValueKeptApart ? [left, right, quotes] : [left + (quotes ? ' ' : '') + right, null, quotes],
        ),
      );
    }
    return this;
  }

  /** Adds `key IN (values)`. */
  where_in(key: Value = null, values: Value = null, escape: Value = null): this {
    return this._where_in(key, values, false, 'AND ', escape);
  }

  or_where_in(key: Value = null, values: Value = null, escape: Value = null): this {
    return this._where_in(key, values, false, 'OR ', escape);
  }

  where_not_in(key: Value = null, values: Value = null, escape: Value = null): this {
    return this._where_in(key, values, true, 'AND ', escape);
  }

  or_where_not_in(key: Value = null, values: Value = null, escape: Value = null): this {
    return this._where_in(key, values, true, 'OR ', escape);
  }

  _where_in(
    key: Value = null,
    values: Value = null,
    not: Value = false,
    type: Value = 'AND ',
    escape: Value = null,
  ): this {
    if (key === null || values === null) return this;
    const quotes = escapes(this, escape);
    const list = joined(listOf(values).map((value) => (quotes ? this.escape(value) : value)));
    addPart(
      this,
      'where',
      entry([`${this.#connective('where', type)}${str(key)}${not ? ' NOT' : ''} IN(${list})`, null, quotes]),
    );
    return this;
  }

  /** Adds `field LIKE match`, with a wildcard `before`, `after`, on `both` sides or on `none`. */
  like(field: Value, match: Value = '', side: Value = 'both', escape: Value = null): this {
    return this._like(field, match, 'AND ', side, '', escape);
  }

  not_like(field: Value, match: Value = '', side: Value = 'both', escape: Value = null): this {
    return this._like(field, match, 'AND ', side, 'NOT', escape);
  }

  or_like(field: Value, match: Value = '', side: Value = 'both', escape: Value = null): this {
    return this._like(field, match, 'OR ', side, '', escape);
  }

  or_not_like(field: Value, match: Value = '', side: Value = 'both', escape: Value = null): this {
    return this._like(field, match, 'OR ', side, 'NOT', escape);
  }

  _like(
    field: Value,
    match: Value = '',
    type: Value = 'AND ',
    side: Value = 'both',
    not: Value = '',
    escape: Value = null,
  ): this {
    const quotes = escapes(this, escape);
    const clause = quotes ? str(this._like_escape_str).replace('%s', () => str(this._like_escape_chr)) : '';
    for (const [name, item] of pairsOf(field, match)) {
      const text = likePattern(str(quotes ? this.escape_like_str(item) : item), str(side).toLowerCase());
      addPart(
        this,
        'where',
        entry([`${this.#connective('where', type)} ${name} ${str(not)} LIKE '${text}'${clause}`, null, quotes]),
      );
    }
    return this;
  }

  /** Opens a parenthesis, which `group_end` closes. */
  group_start(not: Value = '', type: Value = 'AND '): this {
    const start = this.#connective('where', type);
    this.qb_where_group_started = true;
    return this.#addBracket(`${start}${str(not)}${' '.repeat(Math.max(0, ++this.qb_where_group_count))} (`);
  }

  or_group_start(): this {
    return this.group_start('', 'OR ');
  }

  not_group_start(): this {
    return this.group_start('NOT ', 'AND ');
  }

  or_not_group_start(): this {
    return this.group_start('NOT ', 'OR ');
  }

  group_end(): this {
    this.qb_where_group_started = false;
    return this.#addBracket(`${' '.repeat(Math.max(0, this.qb_where_group_count--))})`);
  }

  #addBracket(sql: string): this {
    addPart(this, 'where', entry([sql, null, false]));
    return this;
  }

  /** The first condition, and the first of a group, has no AND or OR. */
  #connective(part: 'where' | 'having', type: Value): string {
    const first = this.qb_where_group_started || !(this[`qb_${part}`].size || this[`qb_cache_${part}`].size);
    this.qb_where_group_started = false;
    return first ? '' : str(type);
  }
}
