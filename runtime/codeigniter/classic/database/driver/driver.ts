import {
  PhpArray,
  bool,
  describe,
  int,
  str,
  toArray,
  toObject,
  values,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { mysqlColumnType, nameInRow } from '../../../sql/catalog.js';
import { joined } from '../../../sql/text.js';
import { refuse } from './connecting.js';
import { tableName } from './escaping.js';
import { QueryingDriver } from './querying.js';
import { BACKEND, FLAGS } from './settings.js';

/** A connection without a builder. This class adds what can be asked about its tables. */
export class CI_DB_driver extends QueryingDriver {
  /** How many rows a table has. */
  async count_all(table: Value = ''): Promise<number | string> {
    const { tableCountIsText, identifierQuoting: style, tableCountResetsQuery } = this[FLAGS];
    const asText = tableCountIsText || (style === 'words' && this[BACKEND].extension === 'mysqli');
    if (str(table) === '') return asText ? '0' : 0;
    const name =
      style === 'words' ? this._protect_identifiers(str(this.$dbprefix) + str(table)) : tableName(this, table);
    const quote = style === 'none' ? this._escape_char : '';
    const result = await this.query(
      `${this._count_string}${this.protect_identifiers('numrows')} FROM ${quote}${name}${quote}`,
    );
    const count = result.row().numrows;
    if (tableCountResetsQuery) this._reset_select();
    return asText ? count : int(count);
  }

  /** The names of the database's tables. */
  async list_tables(constrain_by_prefix: Value = false): Promise<PhpArray> {
    if (!this.data_cache.has('table_names')) {
      const rows = (await this.query(this._list_tables(constrain_by_prefix))).result_array();
      this.data_cache.set(
        'table_names',
        [...values(rows || [])].map((row) => nameInRow(row, 'table_name')),
      );
    }
    return this.data_cache.get('table_names').copy();
  }

  async table_exists(table_name: Value): Promise<boolean> {
    return (await this.list_tables()).values().includes(tableName(this, table_name, false));
  }

  /** The names of a table's columns. */
  async list_fields(table: Value = ''): Promise<PhpArray | false> {
    const known = this[FLAGS].fieldListCached && this.data_cache.get('field_names')?.get(table);
    if (known) return known.copy();
    if (str(table) === '') return refuse(this, 'db_field_param_missing');
    const rows: PhpArray[] = (await this.query(this._list_columns(table))).result_array().values();
    const names = PhpArray.list(
      rows.map((row) => (this[BACKEND].engine === 'sqlite' ? row.get('name') : nameInRow(row, 'column_name'))),
    );
    if (this[FLAGS].fieldListCached) this.data_cache.at('field_names').set(table, names.copy());
    return names;
  }

  /** The 1.x name of `list_fields`. */
  field_names(table: Value = ''): Promise<PhpArray | false> {
    return this.list_fields(table);
  }

  async field_exists(field_name: Value, table_name: Value): Promise<boolean> {
    return toArray((await this.list_fields(table_name)) || null)
      .values()
      .includes(str(field_name));
  }

  /** A table's first column, which CodeIgniter takes for its key. */
  async primary(table: Value = ''): Promise<string | false> {
    const names = await this.list_fields(table);
    return names && (names.get(0) ?? false);
  }

  /** An object for each column of a table, with its name, type, length and default. */
  async field_data(table: Value = ''): Promise<PhpArray | false> {
    if (str(table) === '') return refuse(this, 'db_field_param_missing');
    const { engine } = this[BACKEND];
    const source = this[FLAGS].fieldDataFrom;
    if (source === 'first-row' || (source === 'describe' && engine !== 'mysql')) {
      return (await this.query(`SELECT * FROM ${tableName(this, table)} LIMIT 1`)).field_data();
    }
    const postgres = '"column_name", "data_type", "character_maximum_length", "numeric_precision", "column_default"';
    const result = await this.query(
      source === 'describe' ? `DESCRIBE ${tableName(this, table)}` : this._list_columns(table, postgres),
    );
    if (!result || (engine === 'sqlite' && !result.num_rows())) return false;
    return PhpArray.list(
      result
        .result()
        .values()
        .map((row: Mixed) => toObject(this.#describeColumn(row))),
    );
  }

  /** The text of an INSERT. */
  insert_string(table: Value, data: Value): string {
    const style = this[FLAGS].identifierQuoting;
    const quote = (name: Value): Value =>
      style === 'aliases'
        ? this.escape_identifiers(name)
        : style === 'first-word'
          ? this._escape_identifiers(name)
          : name;
    const row = toArray(data);
    return this._insert(
      tableName(this, table),
      row.keys().map(quote),
      row.values().map((value) => this.escape(value)),
    );
  }

  _insert(table: Value, keys: Value, escaped: Value): string {
    return `INSERT INTO ${str(table)} (${joined(toArray(keys))}) VALUES (${joined(toArray(escaped))})`;
  }

  _list_tables(prefix_limit: Value = false): string {
    const prefix = bool(prefix_limit) && this.escape_like_str(str(this.$dbprefix));
    const like = (column: string): string =>
      prefix ? ` AND ${column} LIKE '${prefix}%' ${this._like_escape_str.replace('%s', this._like_escape_chr)}` : '';
    switch (this[BACKEND].engine) {
      case 'mysql':
        return `SHOW TABLES FROM \`${str(this.database) || this.#dsnDatabase()}\`${prefix ? ` LIKE '${prefix}%'` : ''}`;
      case 'postgres':
        return `SELECT "table_name" FROM "information_schema"."tables" WHERE "table_schema" = '${str(this.schema)}'${like('"table_name"')}`;
      default:
        return `SELECT "NAME" FROM "SQLITE_MASTER" WHERE "TYPE" = 'table'${like('"NAME"')}`;
    }
  }

  _list_columns(table: Value = '', postgresColumns: string = '"column_name"'): string {
    const { engine } = this[BACKEND];
    if (engine !== 'postgres')
      return engine === 'mysql'
        ? `SHOW COLUMNS FROM ${tableName(this, table)}`
        : `PRAGMA TABLE_INFO(${tableName(this, table)})`;
    const named = `"table_schema" = '${str(this.schema)}' AND LOWER("table_name") = ${this.escape(str(table).toLowerCase())}`;
    return `SELECT ${postgresColumns} FROM "information_schema"."columns" WHERE ${named} ORDER BY "ordinal_position"`;
  }

  /** A builder forgets its query here. */
  _reset_select(): void {}

  #dsnDatabase(): string {
    return /dbname=([^;]*)/.exec(str(this.dsn))?.[1] ?? '';
  }

  #describeColumn(row: Mixed): Record<string, Mixed> {
    if (this[BACKEND].engine === 'sqlite') {
      return { name: row.name, type: row.type, max_length: null, default: row.dflt_value, primary_key: int(row.pk) };
    }
    if (this[BACKEND].engine === 'postgres') {
      const length = row.character_maximum_length > 0 ? row.character_maximum_length : row.numeric_precision;
      return { name: row.column_name, type: row.data_type, max_length: length, default: row.column_default };
    }
    const [{ type, max_length }, primary_key] = [mysqlColumnType(row.Type), +(row.Key === 'PRI')];
    if (this[FLAGS].fieldDataFrom === 'columns')
      return { name: row.Field, type, max_length, default: row.Default, primary_key };
    return {
      name: row.Field,
      type,
      default: row.Default,
      max_length: /^\w+\((\d+)\)/.exec(row.Type)?.[1] ?? null,
      primary_key,
    };
  }

  static {
    describe(this);
  }
}
