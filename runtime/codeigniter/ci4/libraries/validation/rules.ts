import {
  bool,
  compare,
  describe,
  empty,
  exactly,
  get,
  gte,
  internalBase,
  isArray,
  isObject,
  lte,
  peek,
  raise,
  same,
  str,
  toArray,
  toInt,
  type Value,
} from '../../../../php/core.js';
import { is_numeric, mb_strlen, trim } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { FrameworkInvalidArgumentException } from '../../exceptions/framework.js';
import { pathExists, valueAt } from '../arrays/dots.js';
import { connectionOf } from '../session/database-handler.js';
import { RuleSet, castToText, isStrict, parameter, passes } from './rule-set.js';

const isEarliestStrict = (set: RuleSet): boolean => set[isStrict] && flags().earliestStrictRules;

function compared(set: RuleSet, value: Value, limit: Value, holds: (order: number) => boolean): boolean {
  return passes(set, value, 'number', (given) => is_numeric(given) && holds(compare(given, parameter(limit))));
}

/** `table.field,other,value` or `group.table.field,…`: whether a row has the value. */
async function rowExists(value: Value, spec: Value, data: Value, operator: '' | ' !='): Promise<boolean> {
  const [column, other, otherValue] = parameter(spec).split(',');
  const [field, table, group] = column.split('.').reverse();
  if (!table)
    raise(FrameworkInvalidArgumentException, 'The field must be in the format "table.field" or "dbGroup.table.field".');
  const rows = connectionOf(group ?? peek(data, 'DBGroup'))
    .table(table)
    .select('1');
  rows.where(field, value === null ? null : castToText(value)).limit(1);
  if (other && otherValue && !/^\{\w+\}$/.test(otherValue)) rows.where(other + operator, otherValue);
  return (await (await rows.get()).getRow()) !== null;
}

function exists(field: string, data: Value): boolean {
  return field.includes('.') ? pathExists(field, data) : toArray(data).has(field);
}

/** Whether a value is the same as another field's, or `undefined` if there is nothing to compare. */
function sameAsField(set: RuleSet, value: Value, other: string, data: Value, own: Value): boolean | undefined {
  if (other.includes('.')) return same(value, valueAt(other, data));
  if (!exists(other, data)) return undefined;
  if (set[isStrict] && flags().comparedFieldsMustExist && own !== null && !exists(str(own), data)) return undefined;
  return same(value, peek(data, other));
}

function otherFields(fields: Value, data: Value): string[] {
  if (fields === null || empty(data))
    raise(FrameworkInvalidArgumentException, 'You must supply the parameters: fields, data.');
  return str(fields).split(',');
}

class GeneralRules extends RuleSet {
  static override readonly [internalBase]: boolean = true;

  required(value: Value = null): boolean {
    return isArray(value) ? bool(value) : isObject(value) || trim(str(value)) !== '';
  }

  required_with(value: Value = null, fields: Value = null, data: Value = []): boolean {
    const others = otherFields(fields, data);
    return (
      this.required(value) ||
      others.every((field) => empty(peek(data, field)) && (!field.includes('.') || empty(valueAt(field, data))))
    );
  }

  required_without(
    value: Value = null,
    fields: Value = null,
    data: Value = [],
    _error: Value = null,
    field: Value = null,
  ): boolean {
    const others = otherFields(fields, data);
    if (this.required(value)) return true;
    if (!flags().requiredWithoutWantsValue)
      return others.every((other) => toArray(data).has(other) || bool(valueAt(other, data)));
    const deciding = others.find((other) => other.includes('.') || empty(peek(data, other)));
    if (!deciding?.includes('.')) return deciding === undefined;
    // A nested field is looked for in the same row as the one that is being checked.
    const [row, found] = [get(str(field).split('.'), 1), valueAt(deciding, data)];
    return isArray(found) ? bool(peek(found, row)) : valueAt(deciding.replaceAll('*', str(row)), data) !== null;
  }

  field_exists(
    _value: Value = null,
    _param: Value = null,
    data: Value = [],
    _error: Value = null,
    field: Value = null,
  ): boolean {
    return exists(str(field), data);
  }

  matches(value: Value, otherField: Value, data: Value, _error: Value = null, field: Value = null): boolean {
    const other = parameter(otherField);
    if (isEarliestStrict(this)) exactly(value, '?string');
    if (value === null && !this[isStrict] && flags().matchesRefusesNull && !other.includes('.')) return false;
    return sameAsField(this, value, other, data, field) === true;
  }

  differs(value: Value, otherField: Value, data: Value, _error: Value = null, field: Value = null): boolean {
    if (isEarliestStrict(this) && typeof value !== 'string') return false;
    return sameAsField(this, value, parameter(otherField), data, field) === false;
  }

  equals(value: Value, val: Value): boolean {
    if (this[isStrict] && flags().strictEqualsThrows) exactly(value, '?string');
    return value !== null && castToText(value) === parameter(val);
  }

  not_equals(value: Value, val: Value): boolean {
    return !this.equals(value, val);
  }

  exact_length(value: Value, val: Value): boolean {
    const lengths = parameter(val)
      .split(',')
      .filter((length) => is_numeric(length));
    return passes(this, value, isEarliestStrict(this) ? 'text' : 'number', (given) =>
      lengths.map(toInt).includes(toInt(mb_strlen(given))),
    );
  }

  min_length(value: Value, val: Value): boolean {
    return passes(this, value, 'number', (given) => is_numeric(parameter(val)) && lte(val, mb_strlen(given)));
  }

  max_length(value: Value, val: Value): boolean {
    return passes(this, value ?? '', 'number', (given) => is_numeric(parameter(val)) && gte(val, mb_strlen(given)));
  }

  greater_than(value: Value, min: Value): boolean {
    return compared(this, value, min, (order) => order > 0);
  }

  greater_than_equal_to(value: Value, min: Value): boolean {
    return compared(this, value, min, (order) => order >= 0);
  }

  less_than(value: Value, max: Value): boolean {
    return compared(this, value, max, (order) => order < 0);
  }

  less_than_equal_to(value: Value, max: Value): boolean {
    return compared(this, value, max, (order) => order <= 0);
  }

  in_list(value: Value, list: Value): boolean {
    return (
      value !== null &&
      passes(this, value, 'number', (given) =>
        parameter(list)
          .split(',')
          .some((item) => trim(item) === given),
      )
    );
  }

  not_in_list(value: Value, list: Value): boolean {
    return value === null || passes(this, value, 'number', (given) => !this.in_list(given, list));
  }

  async is_unique(value: Value, field: Value, data: Value): Promise<boolean> {
    return this.#canLookUp(value) && !(await rowExists(value, field, data, ' !='));
  }

  async is_not_unique(value: Value, field: Value, data: Value): Promise<boolean> {
    return this.#canLookUp(value) && rowExists(value, field, data, '');
  }

  #canLookUp(value: Value): boolean {
    return !this[isStrict] || !(isArray(value) || isObject(value));
  }
}

export class Rules extends GeneralRules {
  static {
    describe(this, { name: 'CodeIgniter\\Validation\\Rules' });
  }
}

export class StrictRules extends GeneralRules {
  __construct(): void {}

  override get [isStrict](): boolean {
    return true;
  }

  static {
    describe(this, { name: 'CodeIgniter\\Validation\\StrictRules\\Rules' });
  }
}
