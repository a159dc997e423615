// The casts of a model, which refuse a value of the wrong type.
import {
  bool,
  className,
  describe,
  float,
  int,
  isArray,
  isInteger,
  isObject,
  str,
  toArray,
} from '../../../../php/core.js';
import type { Mixed, PhpArray, PhpClass, Value } from '../../../../php/core.js';
import { get_debug_type, serialize, unserialize, var_export } from '../../../../php/library/index.js';
import { joined } from '../../../sql/text.js';
import { invalidArgument } from '../exceptions.js';
import {
  callTime,
  enumCase,
  enumScalar,
  fromJson,
  isEnum,
  isTime,
  isUri,
  splitCsv,
  timeAt,
  toJson,
  toUri,
} from './conversions.js';

const isText = (value: Value): boolean => typeof value === 'string';
const isWhole = (value: Value): boolean => isText(value) || isInteger(value);

function checked(cast: typeof BaseDataCast, value: Value, fits: (value: Value) => boolean): Mixed {
  return fits(value) ? value : cast.invalidTypeValueError(value);
}

function dateFormat(params: Value, db: Mixed): string {
  const precision = str(toArray(params).get(0));
  if (!db?.dateFormat) throw invalidArgument('The parameter $helper must be BaseConnection.');
  if (!['', 'ms', 'us'].includes(precision)) throw invalidArgument(`Invalid parameter: ${precision}`);
  return db.dateFormat.get(precision ? `datetime-${precision}` : 'datetime');
}

export abstract class DataCastInterface {
  static {
    describe(this, { name: 'CodeIgniter\\DataCaster\\Cast\\CastInterface', kind: 'interface' });
  }
}

/** What an app's own cast extends. */
export class BaseDataCast {
  /** From the stored form to the app's. */
  static get(value: Mixed, _params: Value = null, _helper: Mixed = null): Mixed {
    return value;
  }

  /** From the app's form to the stored one. */
  static set(value: Mixed, _params: Value = null, _helper: Mixed = null): Mixed {
    return value;
  }

  static invalidTypeValueError(value: Value): never {
    const shown =
      value === null || isObject(value) || isArray(value) ? '' : `, and its value: ${str(var_export(value, true))}`;
    throw invalidArgument(`[${className(this)}] Invalid value type: ${get_debug_type(value)}${shown}`);
  }

  static {
    describe(this, { name: 'CodeIgniter\\DataCaster\\Cast\\BaseCast', implements: [DataCastInterface] });
  }
}

export class DataArrayCast extends BaseDataCast {
  static override get(value: Mixed): PhpArray {
    return toArray(
      /^[as]:/.test(checked(this, value, isText)) ? unserialize(value, { allowed_classes: false }) : value,
    );
  }

  static override set(value: Mixed): string {
    return serialize(value);
  }

  static {
    describe(this, { name: 'CodeIgniter\\DataCaster\\Cast\\ArrayCast' });
  }
}

export class DataBooleanCast extends BaseDataCast {
  static override get(value: Mixed): boolean {
    return /^\s*(?:t|1|true|on|yes)\s*$/i.test(str(value));
  }

  static {
    describe(this, { name: 'CodeIgniter\\DataCaster\\Cast\\BooleanCast' });
  }
}

export class DataCSVCast extends BaseDataCast {
  static override get(value: Mixed): PhpArray {
    return splitCsv(checked(this, value, isText));
  }

  static override set(value: Mixed): string {
    return joined(toArray(checked(this, value, isArray)), ',');
  }

  static {
    describe(this, { name: 'CodeIgniter\\DataCaster\\Cast\\CSVCast' });
  }
}

export class DataDatetimeCast extends BaseDataCast {
  static override get(value: Mixed, params: Value = null, helper: Mixed = null): Mixed {
    return callTime('createFromFormat', dateFormat(params, helper), checked(this, value, isText));
  }

  static override set(value: Mixed, params: Value = null, helper: Mixed = null): string {
    return checked(this, value, isTime).format(dateFormat(params, helper));
  }

  static {
    describe(this, { name: 'CodeIgniter\\DataCaster\\Cast\\DatetimeCast' });
  }
}

export class DataEnumCast extends BaseDataCast {
  static override get(value: Mixed, params: Value = null): Mixed {
    return enumCase(checked(this, value, isWhole), params);
  }

  static override set(value: Mixed, params: Value = null): Mixed {
    return enumScalar(enumCase(checked(this, value, isEnum), params));
  }

  static {
    describe(this, { name: 'CodeIgniter\\DataCaster\\Cast\\EnumCast' });
  }
}

export class DataFloatCast extends BaseDataCast {
  static override get(value: Mixed): number {
    return float(checked(this, value, () => isText(value) || typeof value === 'number'));
  }

  static {
    describe(this, { name: 'CodeIgniter\\DataCaster\\Cast\\FloatCast' });
  }
}

export class DataIntBoolCast extends BaseDataCast {
  static override get(value: Mixed): boolean {
    return bool(checked(this, value, isWhole));
  }

  static override set(value: Mixed): number {
    return int(checked(this, value, () => typeof value === 'boolean'));
  }

  static {
    describe(this, { name: 'CodeIgniter\\DataCaster\\Cast\\IntBoolCast' });
  }
}

export class DataIntegerCast extends BaseDataCast {
  static override get(value: Mixed): number {
    return int(checked(this, value, isWhole));
  }

  static {
    describe(this, { name: 'CodeIgniter\\DataCaster\\Cast\\IntegerCast' });
  }
}

export class DataJsonCast extends BaseDataCast {
  static override get(value: Mixed, params: Value = null): Mixed {
    return fromJson(checked(this, value, isText), params);
  }

  static override set(value: Mixed): string {
    return toJson(value);
  }

  static {
    describe(this, { name: 'CodeIgniter\\DataCaster\\Cast\\JsonCast' });
  }
}

export class DataTimestampCast extends BaseDataCast {
  static override get(value: Mixed): Mixed {
    return timeAt(checked(this, value, isWhole));
  }

  static override set(value: Mixed): number {
    return checked(this, value, isTime).getTimestamp();
  }

  static {
    describe(this, { name: 'CodeIgniter\\DataCaster\\Cast\\TimestampCast' });
  }
}

export class DataURICast extends BaseDataCast {
  static override get(value: Mixed): Mixed {
    return toUri(checked(this, value, isText));
  }

  static override set(value: Mixed): string {
    return str(checked(this, value, isUri));
  }

  static {
    describe(this, { name: 'CodeIgniter\\DataCaster\\Cast\\URICast' });
  }
}

export const DATA_CASTS: Readonly<Record<string, PhpClass>> = {
  array: DataArrayCast,
  bool: DataBooleanCast,
  boolean: DataBooleanCast,
  csv: DataCSVCast,
  datetime: DataDatetimeCast,
  double: DataFloatCast,
  enum: DataEnumCast,
  float: DataFloatCast,
  int: DataIntegerCast,
  integer: DataIntegerCast,
  'int-bool': DataIntBoolCast,
  json: DataJsonCast,
  timestamp: DataTimestampCast,
  uri: DataURICast,
};
