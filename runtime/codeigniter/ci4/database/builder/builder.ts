import {
  PhpArray,
  bool,
  cloneInto,
  describe,
  isArray,
  isObject,
  str,
  toArray,
  toInt,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { chunks, joined, namesIn } from '../../../sql/text.js';
import { alignBatch, caseAssignments, rowsOf } from '../../../sql/values.js';
import { make } from '../../wiring/classes.js';
import { ENGINE, FLAGS } from '../connection/settings.js';
import { databaseError, invalidArgument } from '../exceptions.js';
import { RawSql } from '../raw-sql.js';
import { markFor } from '../subqueries.js';
import { deleteStatement, insertStatement, updateStatement, upsertStatement, type Batch } from './batches.js';
import { escapes } from './clauses.js';
import { BuilderWrites, NEEDS_SET, misuse } from './writes.js';

type Kind = 'insert' | 'upsert' | 'update' | 'delete';

/** Replaced and never changed, so a clone may share it. */
interface BatchOptions {
  alias?: string;
  query?: string;
  constraints?: PhpArray;
  updates?: PhpArray;
  additionalUpdates?: PhpArray;
  /** The columns as the app gave them, unsorted. */
  order?: string[];
}

const STATEMENTS = {
  insert: insertStatement,
  upsert: upsertStatement,
  update: updateStatement,
  delete: deleteStatement,
};

/** CodeIgniter 4's Query Builder. This class adds the statements that write many rows. */
export class BaseBuilder extends BuilderWrites {
  #options: BatchOptions = {};

  [cloneInto](twin: BaseBuilder): void {
    twin.#options = this.#options;
  }

  /** Inserts many rows, and says how many. */
  insertBatch(set: Value = null, escape: Value = null, batchSize: Value = 100): Promise<Mixed> {
    return this.#execute('insert', set, escape, batchSize);
  }

  /** Inserts one row, or changes the one that it conflicts with. */
  upsert(set: Value = null, escape: Value = null): Promise<Mixed> {
    if (set !== null || !this.QBSet.size || isArray(this.QBSet.get(this.QBSet.firstKey())))
      return this.upsertBatch(set, escape);
    const row = this.QBSet.entries().map(([column, value]): [string, Value] => {
      const bind = /^:(.*):$/s.exec(str(value))?.[1];
      return [
        this.#unquoted(column),
        bind !== undefined && this.binds.has(bind) ? this.binds.get(bind).get(0) : make(RawSql, value),
      ];
    });
    [this.QBSet, this.QBKeys, this.binds] = [new PhpArray(), new PhpArray(), new PhpArray()];
    return this.upsertBatch(PhpArray.fromEntries(row), true);
  }

  upsertBatch(set: Value = null, escape: Value = null, batchSize: Value = 100): Promise<Mixed> {
    return this.#execute('upsert', set, escape, batchSize);
  }

  /** The SQL that `upsert` would run. The table's keys may have to be asked for. */
  async getCompiledUpsert(): Promise<string> {
    const testing = this.$testMode;
    const statements = await this.testMode().upsert();
    return this.testMode(testing).compileFinalQuery(joined(statements, ';\n'));
  }

  /** Changes many rows, each found by the constraint columns, and says how many. */
  updateBatch(set: Value = null, constraints: Value = null, batchSize: Value = 100): Promise<Mixed> {
    return this.onConstraint(constraints).#execute('update', set, true, batchSize);
  }

  deleteBatch(set: Value = null, constraints: Value = null, batchSize: Value = 100): Promise<Mixed> {
    return this.onConstraint(constraints).#execute('delete', set, true, batchSize);
  }

  /** Gives a batch its rows: one, or an array of them. */
  setData(set: Value, escape: Value = null, alias: Value = ''): this | null {
    if (!bool(set)) return misuse(this.$db, 'setData() has no data.') || null;
    this.#setAlias(alias);
    const first = isObject(set) ? null : toArray(set).values()[0];
    const given = isArray(first) || (isObject(first) && !(first instanceof RawSql)) ? toArray(set).values() : [set];
    const arrays = given.map((row) => toArray(this.objectToArray(row)));
    const { columns, rows, complete } = alignBatch(arrays);
    this.#options = { ...this.#options, order: arrays[0].keys().map((name) => this.#protected(name)) };
    for (const row of rows) this.QBSet.push(escapes(this, escape) ? row.map((cell) => this.$db.escape(cell)) : row);
    // A row with other columns spoils the statement, so that the server refuses it.
    if (!complete) this.QBSet.push([]);
    else
      this.QBKeys = PhpArray.list(
        new Set([...this.QBKeys.values(), ...columns.map((name) => this.$db.protectIdentifiers(name))]),
      );
    return complete ? this : null;
  }

  setInsertBatch(key: Value, value: Value = '', escape: Value = null): this | null {
    return this.setData(isArray(key) || isObject(key) ? rowsOf(key) : [new PhpArray().set(key, value)], escape);
  }

  setUpdateBatch(key: Value, index: Value = '', escape: Value = null): this {
    this.onConstraint(index).setData(rowsOf(key), escape);
    return this;
  }

  /** Takes a batch's rows from a builder or from raw SQL. */
  setQueryAsData(query: Value, alias: Value = null, columns: Value = null): this {
    if (typeof query === 'string') throw invalidArgument('$query parameter must be BaseBuilder or RawSql class.');
    this.#setAlias(alias);
    this.#options = {
      ...this.#options,
      query: query instanceof BaseBuilder ? this.#compiledOrMark(query) : str(query),
    };
    this.QBKeys = PhpArray.list(namesIn(columns).map((name) => this.$db.escapeIdentifier(name)));
    this.QBSet = new PhpArray();
    return this;
  }

  /** Names the columns by which a batch finds its rows. */
  onConstraint(set: Value): this {
    if (!bool(set)) return this;
    const constraints = toArray(this.#options.constraints);
    for (const [key, value] of toArray(typeof set === 'string' ? namesIn(set) : set instanceof RawSql ? [set] : set)) {
      constraints.set(typeof key === 'string' ? this.#protected(key) : key, this.#protected(value));
    }
    this.#options = { ...this.#options, constraints };
    return this;
  }

  /** Names the columns that a batch changes, instead of all of them or as well. */
  updateFields(set: Value, addToDefault: Value = false, ignore: Value = null): this {
    if (!bool(set)) return this;
    const kind = bool(addToDefault) ? 'additionalUpdates' : 'updates';
    const fields = toArray(this.#options[kind]);
    for (const [key, value] of toArray(isArray(set) ? set : namesIn(set))) {
      const column = this.#protected(typeof key === 'number' ? value : key);
      if (!toArray(ignore).values().includes(column)) fields.set(column, this.#protected(value));
    }
    this.#options = { ...this.#options, [kind]: fields };
    return this;
  }

  override resetWrite(): void {
    super.resetWrite();
    this.#options = {};
  }

  #compiledOrMark(builder: BaseBuilder): string {
    const sql = builder.getCompiledSelect();
    return typeof sql === 'string' ? sql : markFor(sql);
  }

  #protected(name: Value): Mixed {
    return name instanceof RawSql ? name : this.$db.protectIdentifiers(name);
  }

  #unquoted(name: Value): string {
    return str(name).replaceAll(this.$db.escapeChar, '');
  }

  #setAlias(alias: Value): void {
    if (str(alias) !== '')
      this.#options = { ...this.#options, alias: this.$db.addTableAlias(alias).protectIdentifiers(alias) };
  }

  async #execute(kind: Kind, set: Value, escape: Value, batchSize: Value): Promise<Mixed> {
    const [db, { query }] = [this.$db, this.#options];
    const modern = db[FLAGS].batchesJoinData;
    if (query === undefined && bool(set)) this.setData(set, escape);
    if (query === undefined && !this.QBSet.size) {
      return misuse(
        db,
        modern ? `${kind}Batch() has no data.` : set === null ? NEEDS_SET : `${kind}Batch() called with no data`,
      );
    }
    const batch = await this.#describeBatch(kind);
    if (!batch) return false;
    const rows = this.QBSet.values().map((row: PhpArray) => row.values().map(str));
    const render = modern ? STATEMENTS[kind] : (part: Batch): string => this.#oldStatement(kind, part);
    const statements = (query === undefined ? chunks(rows, toInt(batchSize)) : [query]).map((data) =>
      render({ ...batch, data: this.#withDefaults(kind, batch, data) }),
    );
    let affected = 0;
    for (const sql of this.$testMode ? [] : statements) {
      await db.query(sql, kind === 'update' && !modern && this.QBWhere.size ? this.binds : null, false);
      affected += db.affectedRows();
    }
    if (!this.$testMode || !modern || query !== undefined) this.resetWrite();
    return !this.$testMode ? affected : query === undefined ? PhpArray.list(statements) : statements[0];
  }

  async #describeBatch(kind: Kind): Promise<Batch | false> {
    const [db, engine] = [this.$db, this.$db[ENGINE]];
    const table = db.protectIdentifiers(this.QBFrom.get(0), true, null, false);
    if (!this.QBKeys.size && this.#options.query !== undefined) {
      const sample = await db.query(`SELECT * FROM (${this.#options.query}) _u_ LIMIT 1`);
      this.QBKeys = PhpArray.list(
        sample
          .getFieldNames()
          .values()
          .map((name: string) => db.escapeIdentifier(name)),
      );
    }
    const columns: string[] = this.QBKeys.values();
    if (kind === 'upsert' && engine !== 'mysql' && !this.#options.constraints) {
      const covered = ({ type, fields }: Mixed): boolean =>
        type !== 'INDEX' && fields.values().every((name: string) => columns.includes(this.#protected(name)));
      if (!this.onConstraint((await db.getIndexData(table)).values().find(covered)?.fields).#options.constraints)
        return misuse(db, 'No constraint found for upsert.');
    }
    const { alias, constraints = new PhpArray() } = this.#options;
    if (!constraints.size && (kind === 'update' || kind === 'delete')) {
      return misuse(
        db,
        `You must specify ${db[FLAGS].batchesJoinData ? 'a constraint' : 'an index'} to match on for batch ${kind}s.`,
      );
    }
    if (kind === 'delete' && engine === 'sqlite' && this.QBWhere.size) misuse(db, 'You cannot use WHERE with SQLite.');
    if (!this.#options.updates)
      this.updateFields(columns, false, kind === 'upsert' && engine === 'mysql' ? null : constraints);
    const updates = PhpArray.fromEntries([
      ...toArray(this.#options.updates),
      ...toArray(this.#options.additionalUpdates),
    ]);
    const types =
      engine === 'postgres' && /update|delete/.test(kind) && db[FLAGS].batchesCastValues
        ? await this.#columnTypes(table)
        : undefined;
    const cast = (value: string, column: string): string =>
      types?.has(this.#unquoted(column)) ? `CAST(${value} AS ${types.get(this.#unquoted(column))})` : value;
    const where = kind === 'delete' ? await this.compileFinalQuery(this.compileWhereHaving('QBWhere')) : '';
    return {
      engine,
      table,
      columns,
      data: [],
      alias,
      constraints,
      updates,
      ignore: this.compileIgnore(kind),
      where,
      cast,
    };
  }

  async #columnTypes(table: string): Promise<Map<string, string>> {
    const fields = (await this.$db.getFieldData(table)).values();
    return new Map(
      fields.map(({ name, type, max_length }) => [
        name,
        type === 'character' ? `CHARACTER(${max_length})` : type.toUpperCase(),
      ]),
    );
  }

  /** PostgreSQL generates a key only when asked for the default. */
  #withDefaults(kind: Kind, { engine, columns, constraints }: Batch, data: Batch['data']): Batch['data'] {
    if (kind !== 'upsert' || engine !== 'postgres' || typeof data === 'string') return data;
    const keys = constraints.values();
    return data.map((row) =>
      row.map((value, at) => (value === 'NULL' && keys.includes(columns[at]) ? 'DEFAULT' : value)),
    );
  }

  #oldStatement(kind: Kind, { engine, table, columns, data, constraints, ignore }: Batch): string {
    const rows = data as string[][];
    if (kind === 'insert') {
      const rest = `INTO ${table} (${joined(columns)}) VALUES ${rows.map((row) => `(${row.join(',')})`).join(', ')}`;
      return engine === 'postgres' ? `INSERT ${rest}${ignore && ` ${ignore}`}` : `INSERT ${ignore}${rest}`;
    }
    const index = constraints.get(0);
    if (!columns.includes(index))
      throw databaseError('One or more rows submitted for batch updating is missing the specified index.');
    const named = rows.map((row) =>
      PhpArray.fromEntries(this.#options.order!.map((column) => [column, row[columns.indexOf(column)]])),
    );
    const conditions = this.QBWhere.copy();
    const where = this.where(
      `${index} IN(${joined(
        named.map((row) => row.get(index)),
        ',',
      )})`,
      null,
      false,
    ).compileWhereHaving('QBWhere');
    this.QBWhere = conditions;
    return `UPDATE ${ignore}${table} SET ${caseAssignments(named, index, engine === 'postgres')}${where}`;
  }

  static {
    describe(this, { name: 'CodeIgniter\\Database\\BaseBuilder' });
  }
}
