// The rules that only `Form_validation` has.
import { PhpArray, after, bool, gt, gte, internalBase, lt, lte, peek, same, str } from '../../../../php/core.js';
import type { MaybePromise, Mixed, Value } from '../../../../php/core.js';
import { FILTER_VALIDATE_URL, filter_var, is_numeric, preg_match } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { xssFilter } from '../xss-filter.js';
import { CommonRules, withScheme, withoutLastNewline, withoutPhpTags } from './rules.js';

export class FormRules extends CommonRules {
  static override readonly [internalBase]: boolean = true;

  /** By field name: its `field`, `label`, `rules`, `errors`, `is_array`, `keys`, `postdata` and `error`. */
  _field_data: PhpArray = new PhpArray();

  override matches(value: Value, field: Value): boolean {
    if (!flags().validationRuleLists) return super.matches(value, field);
    const other = peek(this._field_data, field, 'postdata');
    return other !== null && same(value, other);
  }

  differs(value: Value, field: Value): boolean {
    return !(this._field_data.has(field) && same(peek(this._field_data, field, 'postdata'), value));
  }

  regex_match(value: Value, regex: Value): boolean {
    return bool(preg_match(regex, value));
  }

  /** `is_unique[table.column]` */
  is_unique(value: Value, field: Value): MaybePromise<boolean> {
    const [table, column] = str(field).split('.');
    const { db } = this.CI;
    if (!db && flags().validationRuleLists) return false;
    return after(
      db.limit(1).get_where(table, new PhpArray().set(column, value)),
      (rows: Mixed) => rows.num_rows() === 0,
    );
  }

  valid_url(value: Value): boolean {
    if (!bool(value)) return false;
    const [, scheme = 'http', rest = str(value)] = /^(?:([^:]*):)?\/\/(.+)$/.exec(withoutLastNewline(value)) ?? [];
    if (str(value).startsWith('//') || !/^https?$/i.test(scheme) || /^\d+$/.test(rest)) return false;
    return filter_var(`http://${rest}`, FILTER_VALIDATE_URL) !== false;
  }

  alpha_numeric_spaces(value: Value): boolean {
    return /^[a-z0-9 ]+$/i.test(withoutLastNewline(value));
  }

  decimal(value: Value): boolean {
    return /^[-+]?\d+\.\d+$/.test(withoutLastNewline(value));
  }

  greater_than(value: Value, min: Value): boolean {
    return is_numeric(value) && gt(value, min);
  }

  greater_than_equal_to(value: Value, min: Value): boolean {
    return is_numeric(value) && gte(value, min);
  }

  less_than(value: Value, max: Value): boolean {
    return is_numeric(value) && lt(value, max);
  }

  less_than_equal_to(value: Value, max: Value): boolean {
    return is_numeric(value) && lte(value, max);
  }

  in_list(value: Value, list: Value): boolean {
    return typeof value === 'string' && str(list).split(',').includes(value);
  }

  prep_url(value: Value = ''): string {
    return withScheme(value);
  }

  strip_image_tags(value: Value): Mixed {
    return xssFilter().strip_image_tags(value);
  }

  xss_clean(value: Value): Mixed {
    return xssFilter().xss_clean(value);
  }

  encode_php_tags(value: Value): string {
    return withoutPhpTags(value);
  }
}
