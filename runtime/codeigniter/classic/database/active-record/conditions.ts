import { eq, internalBase, isArray, str, type Value } from '../../../../php/core.js';
import { joined, likePattern, listOf, pairsOf } from '../../../sql/text.js';
import { FLAGS } from '../driver/settings.js';
import { RecordClauses, addPart } from './clauses.js';

/** Active Record's WHERE, LIKE and HAVING, under their old names too. */
export class RecordConditions extends RecordClauses {
  static override readonly [internalBase]: boolean = true;

  where(key: Value, value: Value = null, escape: Value = true): this {
    return this._where(key, value, 'AND ', escape);
  }

  or_where(key: Value, value: Value = null, escape: Value = true): this {
    return this._where(key, value, 'OR ', escape);
  }

  orwhere(key: Value, value: Value = null, escape: Value = true): this {
    return this.or_where(key, value, escape);
  }

  _where(key: Value, value: Value = null, type: Value = 'AND ', escape: Value = null): this {
    const style = this[FLAGS].identifierQuoting;
    const quotes =
      style === 'none' ||
      (typeof escape === 'boolean' ? escape : style !== 'words' && this.$_protect_identifiers === true);
    for (const [name, item] of pairsOf(key, value)) {
      const first = !this.ar_where.size && (style === 'words' || !this.ar_cache_where.size);
      addPart(
        this,
        'where',
        (first ? '' : str(type)) +
          (item === null ? this.#withoutValue(name, quotes) : this.#withValue(name, item, quotes)),
      );
    }
    return this;
  }

  where_in(key: Value = null, values: Value = null): this | null {
    return this._where_in(key, values);
  }

  or_where_in(key: Value = null, values: Value = null): this | null {
    return this._where_in(key, values, false, 'OR ');
  }

  where_not_in(key: Value = null, values: Value = null): this | null {
    return this._where_in(key, values, true);
  }

  or_where_not_in(key: Value = null, values: Value = null): this | null {
    return this._where_in(key, values, true, 'OR ');
  }

  _where_in(key: Value = null, values: Value = null, not: Value = false, type: Value = 'AND '): this | null {
    const oldest = this[FLAGS].identifierQuoting === 'words';
    if (key === null || values === null || (oldest && !isArray(values))) return null;
    const list = joined(listOf(values).map((value) => this.escape(value)));
    const negation = not ? (oldest ? ' NOT ' : ' NOT') : '';
    addPart(
      this,
      'where',
      `${this.ar_where.size ? str(type) : ''}${this._protect_identifiers(key)}${negation} IN (${list}) `,
    );
    return this;
  }

  like(field: Value, match: Value = '', side: Value = 'both'): this {
    return this._like(field, match, 'AND ', side);
  }

  not_like(field: Value, match: Value = '', side: Value = 'both'): this {
    return this._like(field, match, 'AND ', side, this[FLAGS].identifierQuoting === 'words' ? ' NOT' : 'NOT');
  }

  or_like(field: Value, match: Value = '', side: Value = 'both'): this {
    return this._like(field, match, 'OR ', side);
  }

  orlike(field: Value, match: Value = '', side: Value = 'both'): this {
    return this.or_like(field, match, side);
  }

  or_not_like(field: Value, match: Value = '', side: Value = 'both'): this {
    return this._like(field, match, 'OR ', side, this[FLAGS].identifierQuoting === 'words' ? 'NOT ' : 'NOT');
  }

  _like(field: Value, match: Value = '', type: Value = 'AND ', side: Value = 'both', not: Value = ''): this {
    const { identifierQuoting, likeSideNone, likeEscape } = this[FLAGS];
    const oldest = identifierQuoting === 'none';
    const wildcards = oldest || (side === 'none' && !likeSideNone) ? 'both' : str(side);
    const clause =
      likeEscape === 'none' ? '' : str(this._like_escape_str).replace('%s', () => str(this._like_escape_chr));
    for (const [name, item] of pairsOf(field, match)) {
      const test = `${this._protect_identifiers(name)}${oldest ? '' : ` ${str(not)}`} LIKE '${likePattern(str(this.escape_like_str(item)), wildcards)}'`;
      addPart(this, 'like', `${this.ar_like.size ? str(type) : ''} ${test}${clause}`);
    }
    return this;
  }

  having(key: Value, value: Value = '', escape: Value = true): this {
    return this._having(key, value, 'AND ', escape);
  }

  or_having(key: Value, value: Value = '', escape: Value = true): this {
    return this._having(key, value, 'OR ', escape);
  }

  orhaving(key: Value, value: Value = '', escape: Value = true): this {
    return this.or_having(key, value, escape);
  }

  _having(key: Value, value: Value = '', type: Value = 'AND ', escape: Value = true): this {
    const { identifierQuoting, havingQuotesValues } = this[FLAGS];
    for (const [name, item] of pairsOf(key, value)) {
      const left = escape === true ? this._protect_identifiers(name) : name;
      const equals = identifierQuoting === 'none' || this._has_operator(left) ? '' : ' = ';
      const right = eq(item, '')
        ? str(item)
        : ` ${str(havingQuotesValues ? this.escape(item) : this.escape_str(item))}`;
      addPart(this, 'having', (this.ar_having.size ? str(type) : '') + left + equals + right);
    }
    return this;
  }

  #withoutValue(name: string, quotes: boolean): string {
    const style = this[FLAGS].identifierQuoting;
    const test = style === 'none' || this._has_operator(name) ? name : `${name} IS NULL`;
    if (style === 'first-word') return this._protect_identifiers(test, false, quotes);
    return quotes ? this._protect_identifiers(test, true) : test;
  }

  #withValue(name: string, value: Value, quotes: boolean): string {
    let left = name;
    if (quotes && this[FLAGS].identifierQuoting === 'words' && this._has_operator(name)) {
      left = name.replace(/\w+/g, (word: string) => this._protect_identifiers('$1').replace('$1', word));
    } else if (quotes) left = this._protect_identifiers(name, false, true);
    return (
      left +
      (this._has_operator(left) ? '' : this[FLAGS].whereEquals) +
      (quotes ? ` ${str(this.escape(value))}` : str(value))
    );
  }
}
