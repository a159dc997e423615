import {
  ANY_SCOPE,
  PhpArray,
  bool,
  callFrom,
  className,
  declaredMethod,
  drive,
  internalBase,
  now,
  str,
  toArray,
  toInt,
  wholeNumber,
  int,
} from '../../../../php/core.js';
import type { MaybePromise, Mixed, Steps, Value } from '../../../../php/core.js';
import { date, time } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { make } from '../../wiring/classes.js';
import { service } from '../../wiring/services.js';
import type { BaseConnection } from '../connection/connection.js';
import { DataConverter } from '../entity/converter.js';
import { DataException, ModelException } from '../exceptions.js';

/** Lets `trigger` run only while callbacks are allowed, and gives the event's data. */
export function notify(model: ModelSettings, event: string, data: Record<string, Value>): MaybePromise<PhpArray> {
  return model.tempAllowCallbacks ? model.trigger(event, toArray(data)) : toArray(data);
}

/** What an app's model declares, with its events and dates. PHP lets anyone read the properties, through `__get`. */
export class ModelSettings {
  static readonly [internalBase]: boolean = true;

  pager: Mixed = null;
  db!: BaseConnection;
  $insertID: Mixed = 0;
  DBGroup: Mixed = null;
  returnType: Mixed = 'array';
  tempReturnType: Mixed = null;
  casts: PhpArray = new PhpArray();
  castHandlers: PhpArray = new PhpArray();
  converter: DataConverter | null = null;
  protectFields: Mixed = true;
  allowedFields: PhpArray = new PhpArray();
  useTimestamps: Mixed = false;
  dateFormat: Mixed = 'datetime';
  createdField: Mixed = 'created_at';
  updatedField: Mixed = 'updated_at';
  useSoftDeletes: Mixed = false;
  tempUseSoftDeletes: Mixed = null;
  deletedField: Mixed = 'deleted_at';
  $allowEmptyInserts: Mixed = false;
  updateOnlyChanged: Mixed = true;
  /** The rules, or the name of a group of them. */
  validationRules: Mixed = new PhpArray();
  validationMessages: PhpArray = new PhpArray();
  $skipValidation: Mixed = false;
  $cleanValidationRules: Mixed = true;
  validation: Mixed = null;
  $allowCallbacks: Mixed = true;
  tempAllowCallbacks: Mixed = null;
  beforeInsert: PhpArray = new PhpArray();
  afterInsert: PhpArray = new PhpArray();
  beforeUpdate: PhpArray = new PhpArray();
  afterUpdate: PhpArray = new PhpArray();
  beforeInsertBatch: PhpArray = new PhpArray();
  afterInsertBatch: PhpArray = new PhpArray();
  beforeUpdateBatch: PhpArray = new PhpArray();
  afterUpdateBatch: PhpArray = new PhpArray();
  beforeFind: PhpArray = new PhpArray();
  afterFind: PhpArray = new PhpArray();
  beforeDelete: PhpArray = new PhpArray();
  afterDelete: PhpArray = new PhpArray();

  __construct(validation: Mixed = null): void {
    [this.tempReturnType, this.tempUseSoftDeletes, this.tempAllowCallbacks] = [
      this.returnType,
      this.useSoftDeletes,
      this.$allowCallbacks,
    ];
    this.validation = validation;
    if (!flags().modelValidationLazy) this.ensureValidation();
    now(this.initialize());
    this.createDataConverter();
  }

  /** An app's model may finish setting itself up here. */
  initialize(): void {}

  createDataConverter(): void {
    if (this.useCasts()) this.converter = make(DataConverter, this.casts, this.castHandlers, this.db);
  }

  useCasts(): boolean {
    return bool(this.casts) && flags().modelCasts;
  }

  ensureValidation(): void {
    this.validation ??= now(service('validation', null, false));
  }

  /** The next find gives arrays. */
  asArray(): this {
    this.tempReturnType = 'array';
    return this;
  }

  /** The next find gives objects, of this class if one is named. */
  asObject(name: Value = 'object'): this {
    this.tempReturnType = name;
    return this;
  }

  /** The next find includes rows that were soft-deleted. */
  withDeleted(val: Value = true): this {
    this.tempUseSoftDeletes = !bool(val);
    return this;
  }

  /** Turns the events of the next operation on or off. */
  allowCallbacks(val: Value = true): this {
    this.tempAllowCallbacks = bool(val);
    return this;
  }

  allowEmptyInserts(value: Value = true): this {
    this.$allowEmptyInserts = bool(value);
    return this;
  }

  /** Whether writes are limited to the allowed fields. */
  protect(protect: Value = true): this {
    this.protectFields = bool(protect);
    return this;
  }

  setAllowedFields(allowedFields: Value): this {
    this.allowedFields = toArray(allowedFields);
    return this;
  }

  /** The key of the last row that this model inserted. */
  getInsertID(): Mixed {
    return wholeNumber(str(this.$insertID)) === undefined ? this.$insertID : int(this.$insertID);
  }

  /** Passes an event's data through each method that the model lists for it. */
  trigger(event: Value, eventData: Value): MaybePromise<Mixed> {
    const callbacks = (this as Mixed)[str(event)];
    return bool(callbacks) ? drive(this.#callEach(toArray(callbacks).values(), eventData)) : eventData;
  }

  /** Now, or the given timestamp, in the model's date format. */
  setDate(userDate: Value = null): Mixed {
    return this.intToDate(userDate ?? time());
  }

  intToDate(value: Value): Mixed {
    if (this.dateFormat === 'int') return toInt(value);
    if (this.dateFormat !== 'datetime' && this.dateFormat !== 'date')
      throw ModelException.forNoDateFormat(className(this));
    return date(this.db.dateFormat.get(this.dateFormat), value);
  }

  timeToDate(value: Mixed): Mixed {
    if (this.dateFormat === 'int') return value.getTimestamp();
    return this.dateFormat === 'datetime' || this.dateFormat === 'date'
      ? value.format(this.db.dateFormat.get(this.dateFormat))
      : str(value);
  }

  *#callEach(callbacks: Value[], eventData: Value): Steps<Value> {
    let data = eventData;
    for (const name of callbacks) {
      if (!declaredMethod(this, str(name))) throw DataException.forInvalidMethodTriggered(name);
      data = yield callFrom(ANY_SCOPE, this, name, data);
    }
    return data;
  }
}
