import {
  PhpArray,
  bool,
  className,
  declaredMethod,
  internalBase,
  isArray,
  isInteger,
  isObject,
  propertyName,
  propertyRestriction,
  stdClass,
  toArray,
  toObject,
} from '../../../../php/core.js';
import type { Mixed, Value } from '../../../../php/core.js';
import { get_debug_type, var_export } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { isTime } from '../entity/conversions.js';
import { DataException, invalidArgument } from '../exceptions.js';
import { RawSql } from '../raw-sql.js';
import { ValidatingModel } from './validating.js';

/** What happens to the app's data on its way to the table, and back. */
export class RowsModel extends ValidatingModel {
  static override readonly [internalBase]: boolean = true;

  /** An array, an entity or another object as the row of an `insert` or an `update`. */
  async transformDataToArray(row: Value, type: Value): Promise<PhpArray> {
    const needsAll = !this.$skipValidation && !this.$cleanValidationRules && flags().modelKeepsCleanRules;
    const onlyChanged = type === 'update' && bool(this.updateOnlyChanged) && !needsAll;
    const plain = !isObject(row) || row instanceof stdClass;
    let data: PhpArray;
    if (this.useCasts())
      data = await (plain ? this.converter!.toDataSource(row) : this.converter!.extract(row, onlyChanged));
    else data = plain ? toArray(row) : toArray(await this.objectToArray(row, onlyChanged, true));
    if (!data.size && !this.$allowEmptyInserts) throw DataException.forEmptyDataset(type);
    return flags().modelKeyMayBeZero ? this.timeToString(data) : data;
  }

  async objectToArray(object: Value, onlyChanged: Value = true, recursive: Value = false): Promise<PhpArray> {
    return this.timeToString(await this.objectToRawArray(object, onlyChanged, recursive));
  }

  async objectToRawArray(object: Mixed, onlyChanged: Value = true, recursive: Value = false): Promise<PhpArray> {
    const reader = declaredMethod(object, 'toRawArray');
    if (reader) return toArray(await reader.call(object, onlyChanged, recursive));
    const shown = Object.entries(object).filter(([key]) => propertyRestriction(object, key)?.visibility !== 'private');
    return PhpArray.fromEntries(shown.map(([key, value]) => [propertyName(key), value]));
  }

  timeToString(properties: Value): PhpArray {
    const row = toArray(properties);
    for (const [key, value] of row) if (isTime(value)) row.set(key, this.timeToDate(value));
    return row;
  }

  /** The row without the fields that are not allowed. */
  doProtectFields(row: Value): PhpArray {
    if (!this.protectFields) return toArray(row);
    if (!bool(this.allowedFields)) throw DataException.forInvalidAllowedFields(className(this));
    const allowed = new Set(this.allowedFields.values());
    return PhpArray.fromEntries(
      toArray(row)
        .entries()
        .filter(([key]) => allowed.has(key)),
    );
  }

  doProtectFieldsForInsert(row: Value): PhpArray {
    return this.doProtectFields(row);
  }

  setCreatedField(row: Value, date: Value): PhpArray {
    return this.#stamped(row, this.createdField, date);
  }

  setUpdatedField(row: Value, date: Value): PhpArray {
    return this.#stamped(row, this.updatedField, date);
  }

  /** Throws unless this is a key that a row could have, or an array of them. */
  validateID(id: Value, allowArray: Value = true): void {
    const refuse = (reason: string): never => {
      throw invalidArgument(`Invalid primary key${reason}.`);
    };
    if (!isArray(id)) {
      if (id === null || id === 0 || id === '0' || id === '' || typeof id === 'boolean')
        refuse(`: ${typeof id === 'boolean' ? 'boolean ' : ''}${var_export(id, true)} is not allowed`);
      if (!isInteger(id) && typeof id !== 'string' && !(id instanceof RawSql))
        refuse(`: must be int or string, ${get_debug_type(id)} given`);
      return;
    }
    if (!bool(allowArray)) refuse(': only a single value is allowed, not an array');
    if (!bool(id)) refuse(': cannot be an empty array');
    for (const [at, item] of toArray(id)) {
      if (isArray(item)) refuse(` at index ${at}: nested arrays are not allowed`);
      this.validateID(item, false);
    }
  }

  async convertToReturnType(row: Value, returnType: Value): Promise<Mixed> {
    if (returnType !== 'array' && returnType !== 'object') return this.converter!.reconstruct(returnType, row);
    const data = await this.converter!.fromDataSource(row);
    return returnType === 'array' ? data : toObject(data);
  }

  #stamped(row: Value, field: Value, date: Value): PhpArray {
    const data = toArray(row);
    return this.useTimestamps && bool(field) && !data.has(field) ? data.set(field, date) : data;
  }
}
