// The casts of an entity, which take whatever they are given.
import {
  PhpArray,
  bool,
  describe,
  float,
  int,
  stdClass,
  str,
  toArray,
  toObject,
  wholeNumber,
} from '../../../../php/core.js';
import type { Mixed, PhpClass, Value } from '../../../../php/core.js';
import { serialize, strtotime, unserialize } from '../../../../php/library/index.js';
import { joined } from '../../../sql/text.js';
import { CastException } from '../exceptions.js';
import { enumCase, enumScalar, fromJson, splitCsv, toJson, toTime, toUri, wantsArrays } from './conversions.js';

export abstract class CastInterface {
  static {
    describe(this, { name: 'CodeIgniter\\Entity\\Cast\\CastInterface', kind: 'interface' });
  }
}

/** What an app's own cast extends. */
export class BaseCast {
  /** From the stored form to the app's. */
  static get(value: Mixed, _params: Value = null, _helper: Mixed = null): Mixed {
    return value;
  }

  /** From the app's form to the stored one. */
  static set(value: Mixed, _params: Value = null, _helper: Mixed = null): Mixed {
    return value;
  }

  static {
    describe(this, { name: 'CodeIgniter\\Entity\\Cast\\BaseCast', implements: [CastInterface] });
  }
}

export class ArrayCast extends BaseCast {
  static override get(value: Mixed): PhpArray {
    return toArray(typeof value === 'string' && /^[as]:/.test(value) ? unserialize(value) : value);
  }

  static override set(value: Mixed): string {
    return serialize(value);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Entity\\Cast\\ArrayCast' });
  }
}

export class BooleanCast extends BaseCast {
  static override get(value: Mixed): boolean {
    return bool(value);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Entity\\Cast\\BooleanCast' });
  }
}

export class CSVCast extends BaseCast {
  static override get(value: Mixed): PhpArray {
    return splitCsv(value);
  }

  static override set(value: Mixed): string {
    return joined(toArray(value), ',');
  }

  static {
    describe(this, { name: 'CodeIgniter\\Entity\\Cast\\CSVCast' });
  }
}

export class DatetimeCast extends BaseCast {
  static override get(value: Mixed): Mixed {
    return toTime(value);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Entity\\Cast\\DatetimeCast' });
  }
}

export class EnumCast extends BaseCast {
  static override get(value: Mixed, params: Value = null): Mixed {
    return enumCase(value, params);
  }

  static override set(value: Mixed, params: Value = null): Mixed {
    return enumScalar(enumCase(value, params));
  }

  static {
    describe(this, { name: 'CodeIgniter\\Entity\\Cast\\EnumCast' });
  }
}

export class FloatCast extends BaseCast {
  static override get(value: Mixed): number {
    return float(value);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Entity\\Cast\\FloatCast' });
  }
}

export class IntBoolCast extends BaseCast {
  static override get(value: Mixed): boolean {
    return bool(value);
  }

  static override set(value: Mixed): number {
    return int(value);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Entity\\Cast\\IntBoolCast' });
  }
}

export class IntegerCast extends BaseCast {
  static override get(value: Mixed): number {
    return int(value);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Entity\\Cast\\IntegerCast' });
  }
}

export class JsonCast extends BaseCast {
  static override get(value: Mixed, params: Value = null): Mixed {
    const readable =
      typeof value === 'string'
        ? /^[[{"]./s.test(value) || wholeNumber(value) !== undefined
        : typeof value === 'number';
    if (readable) return fromJson(value, params);
    return value === null ? null : wantsArrays(params) ? new PhpArray() : new stdClass();
  }

  static override set(value: Mixed): string {
    return toJson(value);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Entity\\Cast\\JsonCast' });
  }
}

export class ObjectCast extends BaseCast {
  static override get(value: Mixed): Mixed {
    return toObject(value);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Entity\\Cast\\ObjectCast' });
  }
}

export class StringCast extends BaseCast {
  static override get(value: Mixed): string {
    return str(value);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Entity\\Cast\\StringCast' });
  }
}

export class TimestampCast extends BaseCast {
  static override get(value: Mixed): Mixed {
    const timestamp = strtotime(value);
    if (timestamp === false) throw CastException.forInvalidTimestamp();
    return timestamp;
  }

  static {
    describe(this, { name: 'CodeIgniter\\Entity\\Cast\\TimestampCast' });
  }
}

export class URICast extends BaseCast {
  static override get(value: Mixed): Mixed {
    return toUri(value);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Entity\\Cast\\URICast' });
  }
}

export const ENTITY_CASTS: Readonly<Record<string, PhpClass>> = {
  array: ArrayCast,
  bool: BooleanCast,
  boolean: BooleanCast,
  csv: CSVCast,
  datetime: DatetimeCast,
  double: FloatCast,
  enum: EnumCast,
  float: FloatCast,
  int: IntegerCast,
  integer: IntegerCast,
  'int-bool': IntBoolCast,
  json: JsonCast,
  timestamp: TimestampCast,
  uri: URICast,
  object: ObjectCast,
  string: StringCast,
};
