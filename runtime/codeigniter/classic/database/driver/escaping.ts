import { escapeWithBackslashes } from '../../../../database/index.js';
import {
  PhpArray,
  Stringable,
  asArray,
  bool,
  internalBase,
  isArray,
  str,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { postgresLiteral } from '../../../../php/library/database/pgsql-state.js';
import { findOperator, hasOperator } from '../../../sql/clauses.js';
import { protectName, quoteName, type NameRules } from '../../../sql/identifiers.js';
import { escapeWildcards, listOf, mapDeep } from '../../../sql/text.js';
import { fillMarkers, spelled } from '../../../sql/values.js';
import { ConnectingDriver } from './connecting.js';
import { protectFirstWord, protectWords, quoteEveryPart } from './old-names.js';
import { BACKEND, FLAGS, OPEN_LINK } from './settings.js';

/** The builder's table aliases. */
export const ALIASES: unique symbol = Symbol('aliases');

/** Values and names on their way into SQL. */
export class EscapingDriver extends ConnectingDriver {
  static override readonly [internalBase]: boolean = true;

  get [ALIASES](): PhpArray | undefined {
    return undefined;
  }

  /** A value as SQL: text in quotes, `NULL`, or a number. */
  escape(value: Value): Mixed {
    const modern = this[FLAGS].escapeTakesObjects;
    const postgres = modern && this[BACKEND].engine === 'postgres';
    if (typeof value === 'string' || (modern && value instanceof Stringable)) {
      return postgres && this[BACKEND].extension === 'pgsql'
        ? postgresLiteral(str(value))
        : `'${this.escape_str(value)}'`;
    }
    if (typeof value === 'boolean') return postgres ? (value ? 'TRUE' : 'FALSE') : +value;
    return modern && isArray(value) ? mapDeep(value, (item) => this.escape(item)) : (value ?? 'NULL');
  }

  /** Text as it must stand between quotes. */
  escape_str(value: Value, like: Value = false): Mixed {
    return mapDeep(value, (item) => {
      const text = this._escape_str(item);
      if (like !== true || this[FLAGS].likeEscape === 'none') return text;
      const mark = str(this._like_escape_chr);
      if (this[FLAGS].likeEscape === 'clause') return escapeWildcards(text, mark);
      // Before 3.0 the escape character is doubled last, so also where it was just put.
      return mark ? text.replace(/[%_]/g, `${mark}$&`).replaceAll(mark, mark + mark) : text.replace(/[%_]/g, '\\$&');
    });
  }

  /** Text as it must stand in a LIKE pattern. */
  escape_like_str(value: Value): Mixed {
    return this.escape_str(value, true);
  }

  _escape_str(value: Value): string {
    const text = str(value);
    return (
      this[OPEN_LINK]?.escape(text) ??
      (this[BACKEND].engine === 'mysql' ? escapeWithBackslashes(text) : text.replaceAll("'", "''"))
    );
  }

  /** Puts escaped values in place of a statement's markers. */
  compile_binds(sql: Value, binds: Value): string {
    const [text, marker, values] = [str(sql), str(this.bind_marker), listOf(binds)];
    if (!marker || !text.includes(marker)) return text;
    const quotes = this[FLAGS].bindsSkipQuoted;
    if (quotes) return fillMarkers(text, marker, quotes, values.length, (at) => spelled(this.escape(values[at])));
    // With too few values, the old releases cut the statement short.
    const pieces = text.split(marker).slice(0, values.length + 1);
    return pieces.reduce((done, piece, at) => done + str(this.escape(values[at - 1])) + piece);
  }

  /** Quotes a name, or each name of an array. */
  escape_identifiers(item: Value): Mixed {
    return mapDeep(item, (name) => (bool(name) ? quoteName(str(name), this.#rules()) : name));
  }

  _escape_identifiers(item: Value): string {
    return quoteEveryPart(str(item), this.#rules());
  }

  /** Prefixes and quotes a name, which may have a table and an alias. */
  protect_identifiers(
    item: Value,
    prefix_single: Value = false,
    protect_identifiers: Value = null,
    field_exists: Value = true,
  ): Mixed {
    if (this[FLAGS].identifierQuoting !== 'aliases') return this._protect_identifiers(item, prefix_single);
    if (isArray(item)) {
      const protect = ([key, name]: [Value, Value]): [Value, Value] => [
        this.protect_identifiers(key),
        this.protect_identifiers(name, prefix_single, protect_identifiers, field_exists),
      ];
      return PhpArray.fromEntries(asArray(item).entries().map(protect));
    }
    const quoted = typeof protect_identifiers === 'boolean' ? protect_identifiers : this.$_protect_identifiers === true;
    return protectName(str(item), this.#rules(), {
      isTable: prefix_single === true,
      quoted,
      hasColumn: field_exists !== false,
    });
  }

  /** The name that 1.6 to 2.2 give `protect_identifiers`. In 1.6 the second argument means "only the first word". */
  _protect_identifiers(
    item: Value,
    prefix_single: Value = false,
    protect_identifiers: Value = null,
    field_exists: Value = true,
  ): Mixed {
    const style = this[FLAGS].identifierQuoting;
    if (style === 'none') return item;
    if (isArray(item)) {
      return PhpArray.fromEntries(
        asArray(item)
          .entries()
          .map(([key, name]) => [this._protect_identifiers(key), this._protect_identifiers(name)]),
      );
    }
    if (style === 'words') return protectWords(str(item), this.#rules(), prefix_single === true);
    const quoted = typeof protect_identifiers === 'boolean' ? protect_identifiers : this.$_protect_identifiers === true;
    return protectFirstWord(str(item), this.#rules(), {
      isTable: bool(prefix_single),
      quoted,
      hasColumn: bool(field_exists),
    });
  }

  _has_operator(text: Value): boolean {
    return hasOperator(str(text));
  }

  _get_operator(text: Value): string | false {
    return findOperator(str(text), this[FLAGS].builderKnowsFullJoin) ?? false;
  }

  #rules(): NameRules {
    return {
      quote: str(this._escape_char),
      prefix: str(this.$dbprefix),
      swap: str(this.swap_pre),
      reserved: this._reserved_identifiers,
      aliases: this[ALIASES],
      seesPastQuote: this[FLAGS].prefixSeenPastQuote,
    };
  }
}

/** A table's name as this release writes it in a statement of the driver's own. */
export function tableName(db: EscapingDriver, table: Value, quoted: boolean | null = null): string {
  const [style, prefix] = [db[FLAGS].identifierQuoting, str(db.$dbprefix)];
  if (style === 'aliases') return db.protect_identifiers(table, true, quoted, false);
  if (style === 'first-word') return db._protect_identifiers(table, true, quoted, false);
  return style === 'words' && str(table).startsWith(prefix) ? str(table) : prefix + str(table);
}
