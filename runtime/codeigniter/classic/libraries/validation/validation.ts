import {
  PhpArray,
  applyFunction,
  bool,
  declaredMethod,
  defineProp,
  drive,
  eq,
  findFunction,
} from '../../../../php/core.js';
import { invoke, isArray, peek, peekProp, str, superglobals, toArray } from '../../../../php/core.js';
import type { Key, MaybePromise, Mixed, Steps, Value } from '../../../../php/core.js';
import { sprintf } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { get_instance, logLoaded } from '../services.js';
import { xssFilter } from '../xss-filter.js';
import { NO_MESSAGE } from './form-validation.js';
import { readRule, ruleMethod } from './rule-text.js';
import { CommonRules, listErrors, withScheme, withoutPhpTags } from './rules.js';

function posted(field: Value): Mixed {
  return peek(superglobals._POST, field);
}

function markIfChosen(field: Value, value: Value, mark: string): string | null {
  if (eq(field, '') || eq(value, '') || posted(field) === null) return '';
  return eq(posted(field), value) ? mark : null;
}

/** The validation class of 1.x. Each field's value and `name_error` become properties of it. */
export class CI_Validation extends CommonRules {
  [field: string]: Mixed;

  error_string: string = '';
  _rules: PhpArray = new PhpArray();
  _fields: PhpArray = new PhpArray();
  _current_field: Key = '';

  __construct(): void {
    this.CI = get_instance();
    logLoaded('Validation');
  }

  CI_Validation(): void {
    CI_Validation.prototype.__construct.call(this);
  }

  /** Names the fields, and makes a property for the value and the message of each. */
  set_fields(data: Value = '', field: Value = ''): false | null {
    if (isArray(data)) {
      if (bool(data)) this._fields = toArray(data);
    } else if (!eq(data, '')) this._fields = new PhpArray().set(data, field);
    else if (!this._fields.size) return false;
    else if (flags().validationRules === '1.4') return null;
    for (const name of this._fields.keys()) {
      const value = posted(name);
      const hidden = value === null || (isArray(value) && !flags().validationSkipsEmptyCallbacks);
      defineProp(this, str(name), hidden ? '' : this.prep_for_form(value));
      if (peekProp(this, `${name}_error`) === null) defineProp(this, `${name}_error`, '');
    }
    return null;
  }

  /** Sets the rules of one field, or of several. */
  set_rules(data: Value, rules: Value = ''): void {
    if (isArray(data)) for (const [field, text] of toArray(data)) this._rules.set(field, text);
    else if (!eq(rules, '')) this._rules.set(data, rules);
  }

  /** True if a form was sent and every field passed. */
  run(): MaybePromise<boolean> {
    return drive(this.#run());
  }

  *#run(): Steps<boolean> {
    if (!bool(superglobals._POST) || !this._rules.size) return false;
    yield this.CI.lang.load('validation');
    for (const [field, rules] of this._rules) yield* this.#check(field, str(rules));
    const passed = !this._error_array.size;
    if (!passed) this._safe_form_data = true;
    this.set_fields();
    this.error_string += listErrors(this._error_array, this._error_prefix, this._error_suffix);
    return passed;
  }

  *#check(field: Key, text: string): Steps<void> {
    const rules = text.split('|');
    const required = rules.includes('required');
    const seesEmpty = required || (!flags().validationSkipsEmptyCallbacks && text.includes('callback_'));
    if (!seesEmpty && eq(posted(field), '')) return;
    if (posted(field) === null) {
      if (required || rules.includes('isset')) this.#fail(field, 'isset', false, flags().validationSkipsEmptyCallbacks);
      return;
    }
    this._current_field = field;
    for (const { name, parameter, isCallback } of rules.map(readRule)) {
      const method = isCallback ? declaredMethod(this.CI, name) : ruleMethod(this, CI_Validation, name);
      if (method) {
        const result = yield applyFunction(method, isCallback ? this.CI : this, [posted(field), parameter]);
        if (result === false) return this.#fail(field, name, parameter, true);
        if (isCallback && !required) return;
      } else if (!isCallback && findFunction(name)) {
        const prepared = yield invoke(name, posted(field));
        superglobals._POST.set(field, prepared);
        defineProp(this, str(field), prepared);
      }
    }
  }

  #fail(field: Key, rule: string, parameter: Value, onField: boolean): void {
    const line = this._error_messages.get(rule) ?? (this.CI.lang.line(rule) || NO_MESSAGE);
    const message = str(sprintf(line, this._fields.get(field) ?? field, this._fields.get(parameter) ?? parameter));
    if (onField) defineProp(this, `${field}_error`, this._error_prefix + message + this._error_suffix);
    this._error_array.push(message);
  }

  set_select(field: Value = '', value: Value = ''): string | null {
    return markIfChosen(field, value, ' selected="selected"');
  }

  set_radio(field: Value = '', value: Value = ''): string | null {
    return markIfChosen(field, value, ' checked="checked"');
  }

  set_checkbox(field: Value = '', value: Value = ''): string | null {
    return markIfChosen(field, value, ' checked="checked"');
  }

  prep_url(value: Value = ''): void {
    superglobals._POST.set(this._current_field, withScheme(value));
  }

  strip_image_tags(value: Value): void {
    superglobals._POST.set(this._current_field, xssFilter().strip_image_tags(value));
  }

  xss_clean(value: Value): void {
    superglobals._POST.set(this._current_field, xssFilter().xss_clean(value));
  }

  encode_php_tags(value: Value): void {
    superglobals._POST.set(this._current_field, withoutPhpTags(value));
  }
}
