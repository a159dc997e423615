import {
  type Fallible,
  after,
  bool,
  call,
  classOf,
  className,
  describe,
  findMethod,
  internalBase,
  peekProp,
  str,
  toArray,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { flags } from '../../../versions.js';
import { FrameworkBadMethodCallException } from '../../exceptions/framework.js';
import { exception } from '../../wiring/messages.js';
import { BaseBuilder } from '../builder/builder.js';
import { DatabaseConfig } from '../config.js';
import { ModelException } from '../exceptions.js';
import type { Query } from '../query.js';
import type { BaseResult } from '../result.js';
import { BaseModel } from './base-model.js';

/** A model's own conditions would be missing from what these give. */
const UNAVAILABLE = ['getCompiledInsert', 'getCompiledSelect', 'getCompiledUpdate'];

/** The builder's and the connection's methods, on the model. The common ones are written out, for their types. */
export abstract class ForwardingModel extends BaseModel {
  static override readonly [internalBase]: boolean = true;

  table: Mixed = null;
  primaryKey: Mixed = 'id';
  $builder: BaseBuilder | null = null;

  /** The model's builder, or a new one for another table. */
  builder(table: Value = null): BaseBuilder {
    const [name, { modelHasBase }] = [str(table), flags()];
    if (this.$builder)
      return name && modelHasBase && name !== this.$builder.getTable() ? this.db.table(name) : this.$builder;
    if (!bool(this.primaryKey)) throw ModelException.forNoPrimaryKey(className(this));
    const builder = (this.db ??= DatabaseConfig.connect(this.DBGroup)).table(name || this.table);
    return !name || name === this.table || !modelHasBase ? (this.$builder = builder) : builder;
  }

  select(select: Value = '*', escape: Value = null): this {
    this.builder().select(select, escape);
    return this;
  }

  selectMax(select: Value = '', alias: Value = ''): this {
    this.builder().selectMax(select, alias);
    return this;
  }

  selectMin(select: Value = '', alias: Value = ''): this {
    this.builder().selectMin(select, alias);
    return this;
  }

  selectAvg(select: Value = '', alias: Value = ''): this {
    this.builder().selectAvg(select, alias);
    return this;
  }

  selectSum(select: Value = '', alias: Value = ''): this {
    this.builder().selectSum(select, alias);
    return this;
  }

  selectCount(select: Value = '', alias: Value = ''): this {
    this.builder().selectCount(select, alias);
    return this;
  }

  distinct(val: Value = true): this {
    this.builder().distinct(val);
    return this;
  }

  from(from: Value, overwrite: Value = false): this {
    this.builder().from(from, overwrite);
    return this;
  }

  join(table: Value, cond: Value, type: Value = '', escape: Value = null): this {
    this.builder().join(table, cond, type, escape);
    return this;
  }

  where(key: Value, value: Value = null, escape: Value = null): this {
    this.builder().where(key, value, escape);
    return this;
  }

  orWhere(key: Value, value: Value = null, escape: Value = null): this {
    this.builder().orWhere(key, value, escape);
    return this;
  }

  whereIn(key: Value = null, values: Value = null, escape: Value = null): this {
    this.builder().whereIn(key, values, escape);
    return this;
  }

  orWhereIn(key: Value = null, values: Value = null, escape: Value = null): this {
    this.builder().orWhereIn(key, values, escape);
    return this;
  }

  whereNotIn(key: Value = null, values: Value = null, escape: Value = null): this {
    this.builder().whereNotIn(key, values, escape);
    return this;
  }

  orWhereNotIn(key: Value = null, values: Value = null, escape: Value = null): this {
    this.builder().orWhereNotIn(key, values, escape);
    return this;
  }

  like(
    field: Value,
    match: Value = '',
    side: Value = 'both',
    escape: Value = null,
    insensitiveSearch: Value = false,
  ): this {
    this.builder().like(field, match, side, escape, insensitiveSearch);
    return this;
  }

  orLike(
    field: Value,
    match: Value = '',
    side: Value = 'both',
    escape: Value = null,
    insensitiveSearch: Value = false,
  ): this {
    this.builder().orLike(field, match, side, escape, insensitiveSearch);
    return this;
  }

  notLike(
    field: Value,
    match: Value = '',
    side: Value = 'both',
    escape: Value = null,
    insensitiveSearch: Value = false,
  ): this {
    this.builder().notLike(field, match, side, escape, insensitiveSearch);
    return this;
  }

  orNotLike(
    field: Value,
    match: Value = '',
    side: Value = 'both',
    escape: Value = null,
    insensitiveSearch: Value = false,
  ): this {
    this.builder().orNotLike(field, match, side, escape, insensitiveSearch);
    return this;
  }

  having(key: Value, value: Value = null, escape: Value = null): this {
    this.builder().having(key, value, escape);
    return this;
  }

  orHaving(key: Value, value: Value = null, escape: Value = null): this {
    this.builder().orHaving(key, value, escape);
    return this;
  }

  groupStart(): this {
    this.builder().groupStart();
    return this;
  }

  orGroupStart(): this {
    this.builder().orGroupStart();
    return this;
  }

  notGroupStart(): this {
    this.builder().notGroupStart();
    return this;
  }

  orNotGroupStart(): this {
    this.builder().orNotGroupStart();
    return this;
  }

  groupEnd(): this {
    this.builder().groupEnd();
    return this;
  }

  groupBy(by: Value, escape: Value = null): this {
    this.builder().groupBy(by, escape);
    return this;
  }

  orderBy(orderBy: Value, direction: Value = '', escape: Value = null): this {
    this.builder().orderBy(orderBy, direction, escape);
    return this;
  }

  limit(value: Value = null, offset: Value = 0): this {
    this.builder().limit(value, offset);
    return this;
  }

  offset(offset: Value): this {
    this.builder().offset(offset);
    return this;
  }

  ignore(ignore: Value = true): this {
    this.builder().ignore(ignore);
    return this;
  }

  get(limit: Value = null, offset: Value = 0, reset: Value = true): Promise<Fallible<BaseResult>> {
    return this.builder().get(limit, offset, reset);
  }

  getWhere(
    where: Value = null,
    limit: Value = null,
    offset: Value = 0,
    reset: Value = true,
  ): Promise<Fallible<BaseResult>> {
    return this.builder().getWhere(where, limit, offset, reset);
  }

  countAll(reset: Value = true): Promise<number | string> {
    return this.builder().countAll(reset);
  }

  query(sql: Value, binds: Value = null, setEscapeFlags: Value = true, queryClass: Value = ''): Promise<Mixed> {
    return this.db.query(sql, binds, setEscapeFlags, queryClass);
  }

  escape(value: Value): Mixed {
    return this.db.escape(value);
  }

  insertID(name: Value = null): number {
    return this.db.insertID(name);
  }

  affectedRows(): number {
    return this.db.affectedRows();
  }

  getLastQuery(): Query | null {
    return this.db.getLastQuery();
  }

  override __get(name: Value): Mixed {
    return super.__get(name) ?? peekProp(this.$builder, name);
  }

  __isset(name: Value): boolean {
    return this.__get(name) !== null;
  }

  override __call(name: Value, params: Value): MaybePromise<Mixed> {
    const receiver = findMethod(classOf(this.db), str(name)) ? this.db : this.builder();
    if (!findMethod(classOf(receiver), str(name)))
      throw exception(FrameworkBadMethodCallException, `Call to undefined method ${className(this)}::${str(name)}`);
    if (UNAVAILABLE.includes(str(name)) && flags().modelHidesCompiledSql)
      throw ModelException.forMethodNotAvailable(className(this), `${str(name)}()`);
    return after(call(receiver, name, ...toArray(params).values()), (result: Value) =>
      result instanceof BaseBuilder ? this : result,
    );
  }

  static {
    describe(this);
  }
}
