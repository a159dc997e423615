import {
  PhpArray,
  bool,
  className,
  clone,
  describe,
  invoke,
  isArray,
  isObject,
  now,
  peekProp,
  str,
  toArray,
  toInt,
} from '../../../../php/core.js';
import type { Callable, Mixed, Value } from '../../../../php/core.js';
import { flags } from '../../../versions.js';
import { appConstant } from '../../wiring/files.js';
import type { BaseBuilder } from '../builder/builder.js';
import { zeroIsAll } from '../builder/clauses.js';
import { NEEDS_WHERE } from '../builder/writes.js';
import { DatabaseConfig } from '../config.js';
import { ENGINE } from '../connection/settings.js';
import { Entity } from '../entity/entity.js';
import { DataException, databaseError } from '../exceptions.js';
import type { BaseResult } from '../result.js';
import { ForwardingModel } from './forwarding.js';

/** A model of one table. */
export class Model extends ForwardingModel {
  useAutoIncrement: Mixed = true;
  /** What `set` has been given: the `data`, and by column whether to `escape` it. */
  tempData: PhpArray = new PhpArray();
  $escape: PhpArray = new PhpArray();

  override __construct(db: Mixed = null, validation: Mixed = null): void {
    this.db = db ?? DatabaseConfig.connect(this.DBGroup);
    super.__construct(validation);
  }

  setTable(table: Value): this {
    this.table = table;
    return this;
  }

  /** Gives columns the values that the next insert or update will write. */
  set(key: Value, value: Value = '', escape: Value = null): this {
    if (flags().setTakesText && !isArray(key) && !isObject(key) && value !== null)
      return this.set(new PhpArray().set(key, str(value)), '', escape);
    const object = key instanceof Entity ? this.timeToString(key.toRawArray(true)) : key;
    for (const [name, item] of isArray(object) || isObject(object) ? toArray(object) : [[key, value]]) {
      this.tempData.at('escape').set(name, escape);
      this.tempData.at('data').set(name, item);
    }
    return this;
  }

  override async insert(row: Value = null, returnID: Value = true): Promise<Mixed> {
    return super.insert(await this.#withSetData(row, 'insert'), returnID);
  }

  override async update(id: Value = null, row: Value = null): Promise<boolean> {
    return super.update(id, await this.#withSetData(row, 'update'));
  }

  /** How many rows match. */
  countAllResults(reset: Value = true, test: Value = false): Promise<Mixed> {
    const builder = this.#undeleted();
    // Without a reset, the condition is still in the builder.
    this.tempUseSoftDeletes = bool(reset) && this.useSoftDeletes;
    return builder.testMode(test).countAllResults(reset);
  }

  /** Calls `userFunc` with each row, reading `size` at a time, until it returns `false`. */
  async chunk(size: Value, userFunc: Callable): Promise<void> {
    const total = toInt(await this.builder().countAllResults(false));
    for (let offset = 0; offset <= total; offset += Math.max(1, toInt(size))) {
      const result = await now(clone(this.builder())).get(size, offset);
      if (!result) throw DataException.forEmptyDataset('chunk');
      for (const row of (await result.getResult(this.tempReturnType)).values())
        if ((await invoke(userFunc, row)) === false) return;
    }
  }

  /** The key of a row, or `null`. */
  async getIdValue(row: Value): Promise<Mixed> {
    if (!(row instanceof Entity) || !flags().modelKeyMayBeZero)
      return isObject(row) ? peekProp(row, this.primaryKey) : toArray(row).get(this.primaryKey);
    const casts = row.cast();
    const id = await row.cast(false).__get(this.primaryKey);
    row.cast(casts);
    return id;
  }

  override async shouldUpdate(row: Value): Promise<boolean> {
    if (!(await super.shouldUpdate(row))) return false;
    if (this.useAutoIncrement || !flags().modelHasBase) return true;
    this.builder().where(this.primaryKey, await this.getIdValue(row));
    return (await this.countAllResults()) === 1;
  }

  doFind(singleton: Value, id: Value = null): Promise<Mixed> {
    const builder = this.#undeleted();
    if (isArray(id)) builder.whereIn(this.#column(this.primaryKey), id);
    else if (bool(singleton)) builder.where(this.#column(this.primaryKey), id);
    return this.#fetch(builder, bool(singleton));
  }

  doFindColumn(columnName: Value): Promise<Mixed> {
    this.builder().select(columnName);
    return this.asArray().find();
  }

  doFindAll(limit: Value = null, offset: Value = 0): Promise<Mixed> {
    return this.#fetch(this.#undeleted().limit(limit ?? (zeroIsAll(this.db) ? 0 : null), offset), false);
  }

  doFirst(): Promise<Mixed> {
    const [builder, key] = [this.#undeleted(), this.#column(this.primaryKey)];
    if (!this.tempUseSoftDeletes && this.useSoftDeletes && !builder.QBGroupBy.size) builder.groupBy(key);
    if (builder.QBGroupBy.size && !builder.QBOrderBy.size) builder.orderBy(key, 'asc');
    return this.#fetch(builder.limit(1, 0), true);
  }

  async doInsert(row: Value): Promise<Mixed> {
    const data = toArray(row);
    const generated = this.#checkKey(data, 'insert');
    const builder = this.#assign(data);
    const nothing = this.db[ENGINE] === 'mysql' ? 'VALUES ()' : 'DEFAULT VALUES';
    const empty = this.$allowEmptyInserts && !data.size;
    const result = await (empty
      ? this.db.query(`INSERT INTO ${this.db.protectIdentifiers(this.table, true, null, false)} ${nothing}`)
      : builder.insert());
    if (result && result.resultID !== false)
      this.$insertID = generated ? this.db.insertID() : data.get(this.primaryKey);
    return result;
  }

  doInsertBatch(
    set: Value = null,
    escape: Value = null,
    batchSize: Value = 100,
    testing: Value = false,
  ): Promise<Mixed> {
    for (const row of toArray(set).values()) this.#checkKey(toArray(row), 'insertBatch');
    return this.builder().testMode(testing).insertBatch(set, escape, batchSize);
  }

  doUpdate(id: Value = null, row: Value = null): Promise<boolean> {
    if (bool(id)) this.builder().whereIn(this.#column(this.primaryKey), id);
    const builder = this.#assign(toArray(row));
    if (!builder.QBWhere.size && flags().modelGuardsWrites)
      throw databaseError(NEEDS_WHERE.replace('Deletes', 'Updates'));
    return builder.update();
  }

  doUpdateBatch(
    set: Value = null,
    index: Value = null,
    batchSize: Value = 100,
    returnSQL: Value = false,
  ): Promise<Mixed> {
    return this.builder().testMode(returnSQL).updateBatch(set, index, batchSize);
  }

  async doDelete(id: Value = null, purge: Value = false): Promise<Mixed> {
    const builder = bool(id) ? this.builder().whereIn(this.primaryKey, id) : this.builder();
    if (!this.useSoftDeletes || bool(purge)) return builder.delete();
    if (!builder.QBWhere.size) {
      if (flags().modelGuardsWrites || bool(appConstant('CI_DEBUG'))) throw databaseError(NEEDS_WHERE);
      return false;
    }
    if (flags().softDeleteSkipsDeleted) builder.where(this.deletedField);
    return builder.update(this.setUpdatedField(new PhpArray().set(this.deletedField, this.setDate()), this.setDate()));
  }

  doPurgeDeleted(): Promise<Mixed> {
    this.doOnlyDeleted();
    return this.builder().delete();
  }

  doOnlyDeleted(): void {
    this.builder().where(`${this.#column(this.deletedField)} IS NOT NULL`);
  }

  doReplace(row: Value = null, returnSQL: Value = false): Promise<Mixed> {
    return this.builder().testMode(returnSQL).replace(row);
  }

  doErrors(): Mixed {
    const [code, message] = this.db.error().values();
    if (!flags().modelErrorsAsArray) return message;
    return toInt(code) === 0 ? new PhpArray() : new PhpArray().set(className(this.db), message);
  }

  override doProtectFieldsForInsert(row: Value): PhpArray {
    const [given, allowed] = [toArray(row), this.doProtectFields(row)];
    if (this.useAutoIncrement || !flags().modelInsertKeepsKey) return allowed;
    return PhpArray.fromEntries(given.entries().filter(([key]) => allowed.has(key) || key === this.primaryKey));
  }

  override async objectToRawArray(
    object: Mixed,
    onlyChanged: Value = true,
    _recursive: Value = false,
  ): Promise<PhpArray> {
    const row = await super.objectToRawArray(object, onlyChanged);
    const id =
      row.size && !flags().modelKeyMayBeZero && 'toRawArray' in object ? await peekProp(object, this.primaryKey) : null;
    return bool(id) ? row.set(this.primaryKey, id) : row;
  }

  #column(name: Value): string {
    return `${this.table}.${name}`;
  }

  #undeleted(): BaseBuilder {
    return this.tempUseSoftDeletes ? this.builder().where(this.#column(this.deletedField), null) : this.builder();
  }

  async #fetch(builder: BaseBuilder, single: boolean): Promise<Mixed> {
    const [result, type] = [(await builder.get()) as BaseResult, this.tempReturnType];
    if (!this.useCasts()) return single ? result.getFirstRow(type) : result.getResult(type);
    const rows = new PhpArray();
    for (const row of result.getResultArray().values()) rows.push(await this.convertToReturnType(row, type));
    return single ? rows.get(0) : rows;
  }

  async #withSetData(row: Value, type: 'insert' | 'update'): Promise<Value> {
    const { modelHasBase } = flags();
    if (!modelHasBase && bool(row)) return row;
    const data: PhpArray | null = this.tempData.get('data')?.copy() ?? null;
    if (data && bool(row))
      for (const [name, value] of await this.transformDataToArray(row, type)) data.set(name, value);
    [this.$escape, this.tempData] = [toArray(this.tempData.get('escape')), new PhpArray()];
    return data ?? row;
  }

  #assign(row: PhpArray): BaseBuilder {
    const [builder, escapes] = [this.builder(), this.$escape];
    this.$escape = new PhpArray();
    for (const [name, value] of row)
      builder.set(
        new PhpArray().set(name, flags().modelHasBase && flags().setTakesText && value !== null ? str(value) : value),
        '',
        escapes.get(name),
      );
    return builder;
  }

  /** Says whether the database generates the key. If not, the row must have one. */
  #checkKey(row: PhpArray, mode: string): boolean {
    if (this.useAutoIncrement || !flags().modelHasBase) return true;
    if (row.get(this.primaryKey) === null) throw DataException.forEmptyPrimaryKey(mode);
    if (flags().modelChecksKeys) this.validateID(row.get(this.primaryKey), false);
    return false;
  }

  static {
    describe(this, { name: 'CodeIgniter\\Model' });
  }
}
