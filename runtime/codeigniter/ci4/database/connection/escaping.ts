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
import { protectName, quoteName, type NameRules } from '../../../sql/identifiers.js';
import { escapeWildcards, mapDeep } from '../../../sql/text.js';
import { RawSql, TableName } from '../raw-sql.js';
import { ConnectingConnection } from './connecting.js';
import { ENGINE, FLAGS } from './settings.js';

/** Values and names on their way into SQL. */
export class EscapingConnection extends ConnectingConnection {
  static override readonly [internalBase]: boolean = true;

  /** A value as SQL: text in quotes, `NULL`, or a number. */
  escape(value: Value): Mixed {
    const postgres = this[ENGINE] === 'postgres';
    if (typeof value === 'number') return value < 0 && this[FLAGS].negativeNumbersQuoted ? `'${str(value)}'` : value;
    if (value instanceof RawSql) return str(value);
    if (typeof value === 'string' || value instanceof Stringable)
      return postgres ? postgresLiteral(str(value)) : `'${this.escapeString(value)}'`;
    if (typeof value === 'boolean') return postgres ? (value ? 'TRUE' : 'FALSE') : +value;
    return isArray(value) ? mapDeep(value, (item) => this.escape(item)) : (value ?? 'NULL');
  }

  /** Text as it must stand between quotes. */
  escapeString(value: Value, like: Value = false): Mixed {
    return mapDeep(value, (item) => {
      if (item instanceof RawSql) return str(item);
      return bool(like) ? escapeWildcards(this._escapeString(item), this.likeEscapeChar) : this._escapeString(item);
    });
  }

  /** Text as it must stand in a LIKE pattern that has an ESCAPE clause. */
  escapeLikeString(value: Value): Mixed {
    return this.escapeString(value, true);
  }

  /** Text as it must stand in a MySQL LIKE pattern that has no ESCAPE clause. */
  escapeLikeStringDirect(value: Value): Mixed {
    return mapDeep(value, (item) => this._escapeString(item).replace(/[!%_]/g, '\\$&'));
  }

  /** Quotes one name, whatever it holds. */
  escapeIdentifier(item: Value): string {
    if (item instanceof TableName)
      return [item.getActualTableName(), item.getAlias()]
        .filter(Boolean)
        .map((name) => this.escapeIdentifier(name))
        .join(' ');
    const quote: string = this.escapeChar;
    return item === '' ? '' : quote + str(item).replaceAll(quote, quote + quote) + quote;
  }

  /** Quotes each part of a dotted name, or of each name of an array. */
  escapeIdentifiers(item: Value): Mixed {
    return mapDeep(item, (name) => (bool(name) ? quoteName(str(name), this.#rules()) : name));
  }

  /** Prefixes and quotes a name, which may have a table and an alias. */
  protectIdentifiers(
    item: Value,
    prefixSingle: Value = false,
    protectIdentifiers: Value = null,
    fieldExists: Value = true,
  ): Mixed {
    const quoted = bool(protectIdentifiers ?? this.$protectIdentifiers);
    if (isArray(item)) {
      const protect = ([key, name]: [Value, Value]): [Value, Value] => [
        this.protectIdentifiers(key),
        this.protectIdentifiers(name, prefixSingle, quoted, fieldExists),
      ];
      return PhpArray.fromEntries(asArray(item).entries().map(protect));
    }
    if (item instanceof TableName) return this.escapeIdentifier(item);
    if (!quoted && !prefixSingle && !this.swapPre && this[FLAGS].unescapedNamesUntouched) return str(item);
    return protectName(str(item), this.#rules(), { isTable: bool(prefixSingle), quoted, hasColumn: bool(fieldExists) });
  }

  #rules(): NameRules {
    const { escapeChar: quote, reservedIdentifiers: reserved, aliasedTables: aliases } = this;
    return { quote, prefix: str(this.DBPrefix), swap: str(this.swapPre), reserved, aliases, unquotes: true };
  }
}
