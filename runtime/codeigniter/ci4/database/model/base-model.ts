import {
  PhpArray,
  bool,
  call,
  classOf,
  copyOf,
  describe,
  findMethod,
  isArray,
  isObject,
  peekProp,
  propertyKey,
  stdClass,
  str,
  toArray,
  toInt,
} from '../../../../php/core.js';
import type { Callable, MaybePromise, Mixed, Value } from '../../../../php/core.js';
import { array_column, json_encode } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { intArgument } from '../../wiring/arguments.js';
import { service } from '../../wiring/services.js';
import { zeroIsAll } from '../builder/clauses.js';
import { DataException, invalidArgument } from '../exceptions.js';
import { RowsModel } from './rows.js';
import { notify } from './settings.js';

/** Finding, saving and deleting, with their events. A subclass says how, in the `do…` methods. */
export abstract class BaseModel extends RowsModel {
  abstract doFind(singleton: Value, id?: Value): MaybePromise<Mixed>;
  abstract doFindColumn(columnName: Value): MaybePromise<Mixed>;
  abstract doFindAll(limit?: Value, offset?: Value): MaybePromise<Mixed>;
  abstract doFirst(): MaybePromise<Mixed>;
  abstract doInsert(row: Value): MaybePromise<Mixed>;
  abstract doInsertBatch(set?: Value, escape?: Value, batchSize?: Value, testing?: Value): MaybePromise<Mixed>;
  abstract doUpdate(id?: Value, row?: Value): MaybePromise<boolean>;
  abstract doUpdateBatch(set?: Value, index?: Value, batchSize?: Value, returnSQL?: Value): MaybePromise<Mixed>;
  abstract doDelete(id?: Value, purge?: Value): MaybePromise<Mixed>;
  abstract doPurgeDeleted(): MaybePromise<Mixed>;
  abstract doOnlyDeleted(): void;
  abstract doReplace(row?: Value, returnSQL?: Value): MaybePromise<Mixed>;
  abstract doErrors(): Mixed;
  abstract getIdValue(row: Value): MaybePromise<Mixed>;
  abstract countAllResults(reset?: Value, test?: Value): MaybePromise<Mixed>;
  abstract chunk(size: Value, userFunc: Callable): MaybePromise<void>;

  /** The row with a key, the rows with an array of keys, or with no key every row that matches. */
  find(id: Value = null): Promise<Mixed> {
    const singleton = id !== null && !isArray(id) && !isObject(id) && typeof id !== 'boolean';
    const about = { method: 'find', singleton };
    return this.#finding(
      { id, ...about },
      () => this.doFind(singleton, id),
      (data) => [{ id, data }, about],
    );
  }

  /** Every row that matches. */
  findAll(limit: Value = null, offset: Value = 0): Promise<Mixed> {
    const count = limit ?? (zeroIsAll(this.db) ? 0 : null);
    const before = { method: 'findAll', limit: count, offset, singleton: false };
    return this.#finding(
      before,
      () => this.doFindAll(count, offset),
      (data) => [
        { data, limit: count, offset },
        { method: 'findAll', singleton: false },
      ],
    );
  }

  /** The first row that matches, or `null`. */
  first(): Promise<Mixed> {
    const about = { method: 'first', singleton: true };
    return this.#finding(
      about,
      () => this.doFirst(),
      (data) => [{ data }, about],
    );
  }

  /** One column of every row that matches. */
  async findColumn(columnName: Value): Promise<PhpArray | null> {
    if (str(columnName).includes(',')) throw DataException.forFindColumnHaveMultipleColumns();
    const rows = await this.doFindColumn(columnName);
    return rows === null || (!bool(rows) && !flags().emptyColumnIsArray) ? null : array_column(rows, columnName);
  }

  /** One page of the rows that match. `pager` then knows the pages. */
  async paginate(
    perPage: Value = null,
    group: Value = 'default',
    page: Value = null,
    segment: Value = 0,
  ): Promise<Mixed> {
    for (const number of [perPage, page]) intArgument(number ?? 0);
    const { modelSharesPager, modelPageClamped } = flags();
    const pager = await (modelSharesPager ? service('pager') : service('pager', null, null, false));
    if (bool(segment)) pager.setSegment(toInt(segment), modelSharesPager ? group : 'default');
    const wanted = toInt(page) >= 1 ? toInt(page) : pager.getCurrentPage(group);
    this.pager = pager.store(
      group,
      wanted,
      perPage === null ? null : toInt(perPage),
      await this.countAllResults(false),
      toInt(segment),
    );
    const size = this.pager.getPerPage(group);
    return this.findAll(size, ((modelPageClamped ? pager.getCurrentPage(group) : wanted) - 1) * size);
  }

  /** Updates the row if it has a key, and otherwise inserts it. */
  async save(row: Value): Promise<boolean> {
    if (!isObject(row) && !bool(row)) return true;
    if (await this.shouldUpdate(row)) return this.update(await this.getIdValue(row), row);
    const result = await this.insert(row, false);
    return result !== false && result?.resultID !== false;
  }

  async shouldUpdate(row: Value): Promise<boolean> {
    const id = await this.getIdValue(row);
    return bool(id) || (flags().modelKeyMayBeZero && (id === 0 || id === '0' || id === false));
  }

  /** Validates and inserts a row. It gives the new key, or `false`. */
  async insert(row: Value = null, returnID: Value = true): Promise<Mixed> {
    this.$insertID = 0;
    const valid = await this.#withAllRules(async () => {
      const data = await this.transformDataToArray(row, 'insert');
      return (await this.#passes(data)) && data;
    });
    if (!valid) return false;
    const allowed = this.doProtectFieldsForInsert(valid);
    if (!allowed.size && !this.$allowEmptyInserts && flags().modelHasBase)
      throw DataException.forEmptyDataset('insert');
    const data = (await notify(this, 'beforeInsert', { data: this.#created(allowed) })).get('data');
    const result = await this.doInsert(data);
    await this.#finish('afterInsert', { id: this.$insertID, data, result });
    return result && bool(returnID) ? this.$insertID : result;
  }

  async insertBatch(
    set: Value = null,
    escape: Value = null,
    batchSize: Value = 100,
    testing: Value = false,
  ): Promise<Mixed> {
    const prepare = (row: PhpArray): PhpArray => this.#created(this.doProtectFieldsForInsert(row));
    const rows = await this.#withAllRules(() => this.#batchRows(set, 'insert', prepare));
    return (
      rows !== false && this.#batch('Insert', rows, (data) => this.doInsertBatch(data, escape, batchSize, testing))
    );
  }

  /** Validates and changes the row with a key, the rows with an array of keys, or the rows that match. */
  async update(id: Value = null, row: Value = null): Promise<boolean> {
    const ids = this.#keys(id, 'update');
    const given = await this.transformDataToArray(row, 'update');
    if (!(await this.#passes(given, true))) return false;
    const allowed = this.doProtectFields(given);
    if (!allowed.size && flags().modelHasBase) throw DataException.forEmptyDataset('update');
    const data = (await notify(this, 'beforeUpdate', { id: ids, data: this.#updated(allowed) })).get('data');
    const result = await this.doUpdate(ids, data);
    await this.#finish('afterUpdate', { id: ids, data, result });
    return result;
  }

  async updateBatch(
    set: Value = null,
    index: Value = null,
    batchSize: Value = 100,
    returnSQL: Value = false,
  ): Promise<Mixed> {
    const rows = await this.#batchRows(set, 'update', (row) => {
      const key = row.get(index);
      if (key === null && flags().modelBatchSendsWholeRows) {
        throw invalidArgument(
          `The index ("${str(index)}") for updateBatch() is missing in the data: ${json_encode(row)}`,
        );
      }
      return this.#updated(key === null ? this.doProtectFields(row) : this.doProtectFields(row).set(index, key));
    });
    return (
      rows !== false && this.#batch('Update', rows, (data) => this.doUpdateBatch(data, index, batchSize, returnSQL))
    );
  }

  async replace(row: Value = null, returnSQL: Value = false): Promise<Mixed> {
    if (bool(row) && !(await this.#passes(row, true))) return false;
    const { modelChecksKeys, modelHasBase } = flags();
    return this.doReplace(modelChecksKeys ? this.#created(row) : modelHasBase ? this.#updated(row) : row, returnSQL);
  }

  /** Deletes by key, or the rows that match. With soft deletes they are only marked, unless `purge` is set. */
  async delete(id: Value = null, purge: Value = false): Promise<Mixed> {
    const ids = bool(id) || typeof id === 'boolean' || flags().modelChecksKeys ? this.#keys(id, 'delete') : id;
    await notify(this, 'beforeDelete', { id: ids, purge });
    const result = await this.doDelete(ids, purge);
    await this.#finish(
      'afterDelete',
      flags().modelHasBase ? { id: ids, data: null, purge, result } : { id: ids, purge, result, data: null },
    );
    return result;
  }

  /** Removes the rows that were soft-deleted. */
  async purgeDeleted(): Promise<Mixed> {
    return !this.useSoftDeletes || this.doPurgeDeleted();
  }

  /** The next find gives only rows that were soft-deleted. */
  onlyDeleted(): this {
    this.tempUseSoftDeletes = false;
    this.doOnlyDeleted();
    return this;
  }

  /** The validation errors of the last write, or failing those the database's. */
  errors(forceDB: Value = false): Mixed {
    const invalid = bool(forceDB) || this.$skipValidation ? null : this.validation?.getErrors();
    return bool(invalid) ? invalid : this.doErrors();
  }

  __get(name: Value): Mixed {
    const key = propertyKey(this, str(name));
    if (Object.hasOwn(this, key)) return copyOf((this as Mixed)[key]) ?? null;
    return peekProp(this.db, name);
  }

  __call(name: Value, params: Value): MaybePromise<Mixed> {
    return findMethod(classOf(this.db), str(name)) ? call(this.db, name, ...toArray(params).values()) : null;
  }

  /** `after` gives the data of the last event, then what 4.0.5 added to it. */
  async #finding(
    before: Record<string, Value>,
    find: () => MaybePromise<Mixed>,
    after: (data: Mixed) => [object, object],
  ): Promise<Mixed> {
    const { modelHasBase } = flags();
    const early = modelHasBase && bool(this.beforeFind) ? await notify(this, 'beforeFind', before) : undefined;
    if (early && bool(toArray(early).get('returnData'))) return early.get('data');
    let data = await find();
    if (bool(this.afterFind)) {
      const [always, more] = after(data);
      data = toArray(await notify(this, 'afterFind', { ...always, ...(modelHasBase && more) })).get('data');
    }
    [this.tempReturnType, this.tempUseSoftDeletes, this.tempAllowCallbacks] = [
      this.returnType,
      this.useSoftDeletes,
      this.$allowCallbacks,
    ];
    return data;
  }

  async #finish(event: string, data: Record<string, Value>): Promise<void> {
    await notify(this, event, data);
    this.tempAllowCallbacks = this.$allowCallbacks;
  }

  #keys(id: Value, method: string): Mixed {
    const { modelChecksKeys, modelGuardsWrites } = flags();
    if (typeof id === 'boolean' && modelGuardsWrites && !modelChecksKeys)
      throw invalidArgument(`${method}(): argument #1 ($id) should not be boolean.`);
    const ids = id === null || isArray(id) || (typeof id === 'boolean' && !modelChecksKeys) ? id : PhpArray.list([id]);
    if (modelChecksKeys && ids !== null) this.validateID(ids);
    return ids;
  }

  async #passes(row: Value, updating: boolean = false): Promise<boolean> {
    if (updating && !flags().modelKeepsCleanRules) this.cleanRules(true);
    return this.$skipValidation || this.validate(row);
  }

  /** An insert is checked against every rule. */
  async #withAllRules<T>(work: () => Promise<T>): Promise<T> {
    const cleans = this.$cleanValidationRules;
    this.$cleanValidationRules = false;
    const result = await work();
    if (flags().modelKeepsCleanRules) this.$cleanValidationRules = cleans;
    return result;
  }

  #created(row: Value): PhpArray {
    const date = this.setDate();
    return this.setUpdatedField(this.setCreatedField(row, date), date);
  }

  #updated(row: Value): PhpArray {
    return this.useTimestamps ? this.setUpdatedField(row, this.setDate()) : toArray(row);
  }

  async #batchRows(
    set: Value,
    type: 'insert' | 'update',
    prepare: (row: PhpArray) => PhpArray,
  ): Promise<PhpArray | null | false> {
    if (set === null) return null;
    const { modelChecksKeys, modelHasBase, modelBatchSendsWholeRows } = flags();
    const rows = new PhpArray();
    for (const [key, given] of toArray(set)) {
      const onlyChanged = type === 'update' && !modelBatchSendsWholeRows;
      const plain = !isObject(given) || given instanceof stdClass;
      const row = modelChecksKeys
        ? await this.transformDataToArray(given, type)
        : plain
          ? this.timeToString(given)
          : await this.objectToArray(given, onlyChanged, true);
      if (!(await this.#passes(row, type === 'update'))) return false;
      rows.set(key, modelHasBase ? prepare(row) : row);
    }
    return rows;
  }

  async #batch(
    kind: 'Insert' | 'Update',
    rows: PhpArray | null,
    write: (data: Value) => MaybePromise<Mixed>,
  ): Promise<Mixed> {
    if (!flags().modelGuardsWrites) return write(rows);
    const data = (await notify(this, `before${kind}Batch`, { data: rows })).get('data');
    const result = await write(data);
    await this.#finish(`after${kind}Batch`, { data, result });
    return result;
  }

  static {
    describe(this, { name: 'CodeIgniter\\BaseModel', abstract: true });
  }
}
