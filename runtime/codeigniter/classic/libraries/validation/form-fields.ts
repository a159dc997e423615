// The fields of a form: their rules going in, and their values and messages coming out.
import { PhpArray, asArray, bool, copyOf, eq, internalBase, isArray, peek, str } from '../../../../php/core.js';
import { superglobals, toArray, type Mixed, type Value } from '../../../../php/core.js';
import { flags } from '../../../versions.js';
import { FormRules } from './form-rules.js';
import { listErrors } from './rules.js';

const fieldRow = PhpArray.shape(['field', 'label', 'rules', 'errors', 'is_array', 'keys', 'postdata', 'error']);

/** `a[b][]` → `a`, `b`. A plain name has no keys. */
function keysOf(field: string): string[] {
  const inner = [...field.matchAll(/\[(.*?)\]/g)].map((match) => match[1]);
  return inner.length ? [field.slice(0, field.indexOf('[')), ...inner.filter((key) => key !== '')] : [];
}

export class FormFields extends FormRules {
  static override readonly [internalBase]: boolean = true;

  _config_rules: PhpArray = new PhpArray();
  $error_string: string = '';
  validation_data: PhpArray = new PhpArray();

  /** Gives a field its label and rules, or takes a list of such rows. It does nothing until a form is sent. */
  set_rules(field: Value, label: Value = '', rules: Value = '', errors: Value = []): this {
    const lists = flags().validationRuleLists;
    if (lists ? this.CI.input.method() !== 'post' && !bool(this.validation_data) : !bool(superglobals._POST))
      return this;
    if (isArray(field)) return this.#setRows(asArray(field));
    if (typeof field !== 'string' || field === '') return this;
    if (lists ? !bool(rules) || !(isArray(rules) || typeof rules === 'string') : typeof rules !== 'string') return this;
    const keys = keysOf(field);
    const stored = lists && typeof rules === 'string' ? rules.split(/\|(?![^[]*\])/) : rules;
    const shown = (lists ? label === '' : eq(label, '')) ? field : label;
    const row = [field, shown, stored, errors, keys.length > 0, keys, null, ''];
    this._field_data.set(field, fieldRow(row.map((item) => copyOf(item) ?? null)));
    return this;
  }

  #setRows(rows: PhpArray): this {
    for (const row of rows.values()) {
      if (!isArray(row)) continue;
      const [field, rules, errors] = ['field', 'rules', 'errors'].map((key) => peek(row, key));
      if (field === null || rules === null) continue;
      this.set_rules(field, peek(row, 'label') ?? field, rules, isArray(errors) ? errors : []);
    }
    return this;
  }

  /** Validates this array in place of `$_POST`. */
  set_data(data: Value): this {
    if (bool(data)) this.validation_data = toArray(data);
    return this;
  }

  /** Whether a field has rules. */
  has_rule(field: Value): boolean {
    return this._field_data.has(field);
  }

  /** Forgets all rules, messages and errors. */
  reset_validation(): this {
    this._field_data = new PhpArray();
    this._error_array = new PhpArray();
    this._error_messages = new PhpArray();
    this.$error_string = '';
    return this;
  }

  /** The message of one field between its delimiters, or `''`. */
  error(field: Value = '', prefix: Value = '', suffix: Value = ''): string {
    const message = peek(this._field_data, field, 'error');
    return bool(message) ? this.#delimiters(prefix, suffix).join(str(message)) : '';
  }

  /** The messages by field name. */
  error_array(): PhpArray {
    return toArray(this._error_array);
  }

  /** Every message, each between the delimiters. */
  error_string(prefix: Value = '', suffix: Value = ''): string {
    return listErrors(this._error_array, ...this.#delimiters(prefix, suffix));
  }

  #delimiters(prefix: Value, suffix: Value): [string, string] {
    const pick = (given: Value, usual: string): string =>
      str((flags().validationRuleLists ? given === '' : eq(given, '')) ? usual : given);
    return [pick(prefix, this._error_prefix), pick(suffix, this._error_suffix)];
  }

  /** The value to fill a field with again. Each call takes the next item of an array field. */
  set_value(field: Value = '', fallback: Value = ''): Mixed {
    const value = peek(this._field_data, field, 'postdata');
    if (value === null) return flags().validationRuleLists || !this._field_data.has(field) ? fallback : null;
    if (!isArray(value) || flags().validationRules === '1.7') return value;
    return this._field_data.at(field).at('postdata').shift();
  }

  /** ` selected="selected"` if this option was chosen. */
  set_select(field: Value = '', value: Value = '', fallback: Value = false): string {
    return this.#wasChosen(field, value, fallback) ? ' selected="selected"' : '';
  }

  /** ` checked="checked"` if this button was chosen. */
  set_radio(field: Value = '', value: Value = '', fallback: Value = false): string {
    return this.#wasChosen(field, value, fallback) ? ' checked="checked"' : '';
  }

  /** ` checked="checked"` if this box was ticked. */
  set_checkbox(field: Value = '', value: Value = '', fallback: Value = false): string {
    return this.set_radio(field, value, fallback);
  }

  #wasChosen(field: Value, option: Value, byDefault: Value): boolean {
    const sent = peek(this._field_data, field, 'postdata');
    if (sent === null) return byDefault === true && this._field_data.size === 0;
    const strict = flags().validationRuleLists;
    const value = strict ? str(option) : option;
    const equal = (left: Value, right: Value): boolean => (strict ? left === right : eq(left, right));
    if (isArray(sent))
      return asArray(sent)
        .values()
        .some((item) => equal(value, item));
    return !equal(sent, '') && !equal(value, '') && equal(sent, value);
  }
}
