import { describe, objectId, str, type Mixed, type Value } from '../../../php/core.js';
import { make } from '../wiring/classes.js';

/** SQL that a builder must neither quote nor escape. */
export class RawSql {
  string: string = '';

  __construct(sqlString: Value): void {
    this.string = str(sqlString);
  }

  __toString(): string {
    return this.string;
  }

  with(newSqlString: Value): RawSql {
    return make(RawSql, newSqlString);
  }

  getBindingKey(): string {
    return `RawSql${objectId(this)}`;
  }

  static {
    describe(this, { name: 'CodeIgniter\\Database\\RawSql', private: ['string'] });
  }
}

/** A table's name that is taken exactly as it is, whatever characters it has. */
export class TableName {
  #parts: string[] = [];

  __construct(...parts: Mixed[]): void {
    this.#parts = parts.map(str);
  }

  static create(dbPrefix: Value, table: Value, alias: Value = ''): TableName {
    return TableName.fromFullName(dbPrefix, table, '', '', alias);
  }

  static fromActualName(dbPrefix: Value, actualTable: Value, alias: Value = ''): TableName {
    const [prefix, actual] = [str(dbPrefix), str(actualTable)];
    return make(TableName, actual, actual.startsWith(prefix) ? actual.slice(prefix.length) : '', '', '', alias);
  }

  static fromFullName(
    dbPrefix: Value,
    table: Value,
    schema: Value = '',
    database: Value = '',
    alias: Value = '',
  ): TableName {
    return make(TableName, str(dbPrefix) + str(table), table, schema, database, alias);
  }

  getActualTableName(): string {
    return this.#parts[0];
  }

  getTableName(): string {
    return this.#parts[1];
  }

  getSchema(): string {
    return this.#parts[2];
  }

  getDatabase(): string {
    return this.#parts[3];
  }

  getAlias(): string {
    return this.#parts[4];
  }

  static {
    describe(this, { name: 'CodeIgniter\\Database\\TableName' });
  }
}
