import { ANY_SCOPE, PhpArray, after, applyFunction, asArray, bool, declaredMethod } from '../../../../php/core.js';
import { drive, eq, findCallable, findFunction, invoke, isArray, peek, put, str } from '../../../../php/core.js';
import { superglobals, toArray, toInt } from '../../../../php/core.js';
import type { Key, MaybePromise, Mixed, Steps, Value } from '../../../../php/core.js';
import { mb_internal_encoding, sprintf, trim } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { loadHelperAtOnce } from '../../core/at-once.js';
import { get_instance, logLoaded, log_message } from '../services.js';
import { FormFields } from './form-fields.js';
import { readRule, ruleMethod } from './rule-text.js';

/** The rules that see an empty field in 3.1. */
const RULES_FOR_EMPTY = ['required', 'isset', 'matches'];
export const NO_MESSAGE = 'Unable to access an error message corresponding to your field name.';

/** What one rule made of a value. A rule given as a bare callable has no name. */
interface Verdict {
  name?: string;
  parameter: Mixed;
  result: Mixed;
  /** Up to 2.x a PHP function only prepares a value: its `false` is no failure. */
  mayFail: boolean;
}

function callableOf(rule: Mixed): { name?: string; callable: Mixed } | undefined {
  if (typeof rule === 'string') return undefined;
  if (findCallable(rule)) return { callable: rule };
  const named = isArray(rule) ? peek(rule, 1) : null;
  return named !== null && findCallable(named) ? { name: str(peek(rule, 0)), callable: named } : undefined;
}

function isCallback(rule: Mixed): boolean {
  return typeof rule === 'string' ? rule.startsWith('callback_') : callableOf(rule) !== undefined;
}

/** Checks a form against rules, and keeps its values and messages for showing it again. */
export class CI_Form_validation extends FormFields {
  __construct(rules: Value = []): void {
    this.CI = get_instance();
    this._config_rules = toArray(rules);
    if (flags().validationRuleLists) {
      this._error_prefix = this._config_rules.get('error_prefix') ?? this._error_prefix;
      this._error_suffix = this._config_rules.get('error_suffix') ?? this._error_suffix;
      this._config_rules.delete('error_prefix');
      this._config_rules.delete('error_suffix');
    } else if (bool(this.CI.config.item('charset'))) mb_internal_encoding(this.CI.config.item('charset'));
    loadHelperAtOnce('form');
    logLoaded('Form Validation');
  }

  /** The constructor's name in 1.7. */
  CI_Form_validation(rules: Value = []): void {
    CI_Form_validation.prototype.__construct.call(this, rules);
  }

  /** Runs the rules, or those of a group in config/form_validation.php. True if every field passed. */
  run(group: Value = ''): MaybePromise<boolean> {
    return drive(this.#run(group));
  }

  *#run(group: Value): Steps<boolean> {
    const lists = flags().validationRuleLists;
    if (!lists && !bool(superglobals._POST)) return false;
    if (!this._field_data.size && !this.#loadGroup(group)) return false;
    yield this.CI.lang.load('form_validation');
    const ownData = lists && bool(this.validation_data);
    if (lists)
      for (const field of this._field_data.keys())
        this.#take(field, ownData ? this.validation_data : superglobals._POST);
    // A callback may add fields, which 3.x goes on to check.
    for (let fields = this._field_data.keys(), at = 0; at < fields.length; at++) {
      if (!lists) this.#take(fields[at], superglobals._POST);
      const row = this._field_data.get(fields[at]);
      const rules = lists ? peek(row, 'rules') : PhpArray.list(str(peek(row, 'rules')).split('|'));
      if (bool(rules)) yield this._execute(row, rules, peek(row, 'postdata'));
      if (lists && this._field_data.size > fields.length) fields = this._field_data.keys();
    }
    const passed = !bool(this._error_array);
    if (!passed) this._safe_form_data = true;
    if (!ownData) this._reset_post_array();
    return passed;
  }

  #loadGroup(group: Value): boolean {
    const groups = toArray(this._config_rules);
    if (!groups.size) return false;
    const { uri, router } = this.CI;
    let name = bool(group) ? group : trim(uri.ruri_string(), '/');
    if (flags().validationRuleLists && !bool(group) && !groups.has(name)) name = `${router.class}/${router.method}`;
    this.set_rules(groups.get(name) ?? groups);
    if (!this._field_data.size) log_message('debug', 'Unable to find validation rules');
    return this._field_data.size > 0;
  }

  #take(field: Key, source: Value): void {
    const row = this._field_data.at(field);
    const value = row.get('is_array') ? this._reduce_array(source, row.get('keys')) : peek(source, field);
    if (row.get('is_array') || (value !== null && (flags().validationRuleLists || !eq(value, ''))))
      row.set('postdata', value);
  }

  _reduce_array(array: Value, keys: Value, i: Value = 0): Mixed {
    let found = array;
    for (const key of toArray(keys).values().slice(toInt(i))) if (isArray(found)) found = peek(found, key);
    return found === '' && flags().validationRuleLists ? null : found;
  }

  /** Writes the prepared values back to `$_POST`. */
  _reset_post_array(): void {
    const { validationRuleLists, validationCallbacksFirst } = flags();
    for (const [field, row] of this._field_data) {
      const kept = peek(row, 'postdata');
      if (kept === null) continue;
      const value = validationRuleLists ? kept : this.prep_for_form(kept);
      if (peek(row, 'is_array'))
        superglobals._POST = put(superglobals._POST, ...toArray(peek(row, 'keys')).values(), value);
      else if (peek(superglobals._POST, field) !== null) {
        superglobals._POST.set(field, validationCallbacksFirst && isArray(value) ? null : value);
      }
    }
  }

  /** Puts callbacks first, and then `required`. */
  _prepare_rules(rules: Value): PhpArray {
    const [callbacks, others]: Mixed[][] = [[], []];
    for (const rule of toArray(rules).values()) {
      if (rule === 'required' || (rule === 'isset' && others[0] !== 'required')) others.unshift(rule);
      // The name of a PHP function, such as `trim`, counts as a callback.
      else (isCallback(rule) || findCallable(rule, ANY_SCOPE) ? callbacks : others).push(rule);
    }
    return PhpArray.list([...callbacks, ...others]);
  }

  /** Runs the rules of one field, on each item if it is an array. */
  _execute(row: Value, rules: Value, postdata: Value = null, cycles: Value = 0): MaybePromise<void> {
    return drive(this.#execute(toArray(row), toArray(rules), postdata, cycles));
  }

  *#execute(row: PhpArray, given: PhpArray, postdata: Value, cycle: Value): Steps<void> {
    const { validationRuleLists: lists, validationCallbacksFirst } = flags();
    if (isArray(postdata) && (!lists || bool(postdata))) {
      let position = toInt(cycle);
      for (const [key, item] of asArray(postdata)) yield this._execute(row, given, item, lists ? key : position++);
      return;
    }
    let rules = (validationCallbacksFirst ? toArray(this._prepare_rules(given)) : given).values();
    if (!validationCallbacksFirst && (postdata == null || (lists && postdata === ''))) {
      if (rules.includes('required')) return this.#fail(row, 'required', false);
      rules = this.#callbackForEmpty(rules);
    }
    const field = row.get('field');
    for (const rule of rules) {
      const whole = peek(this._field_data, field, 'postdata');
      const inArray = bool(row.get('is_array')) && isArray(whole);
      const value = inArray ? peek(whole, cycle) : lists && isArray(whole) ? null : whole;
      if (inArray && value === null) continue;
      const verdict: Verdict | undefined = yield this.#apply(rule, value);
      if (!verdict) continue;
      const prepared = typeof verdict.result === 'boolean' ? value : verdict.result;
      if (inArray) this._field_data.at(field).at('postdata').set(cycle, prepared);
      else this._field_data.at(field).set('postdata', prepared);
      if (verdict.result === false && verdict.mayFail) return this.#fail(row, verdict.name, verdict.parameter);
    }
  }

  /** Before 3.1, an empty optional field meets its first callback and no other rule. */
  #callbackForEmpty(rules: Mixed[]): Mixed[] {
    if (flags().validationRuleLists) return rules.filter(isCallback).slice(0, 1);
    const pattern = flags().validationRules === '2.1' ? /callback_\w+(?:\[.*?\])?/ : /callback_\w+/;
    return [...(pattern.exec(rules.join(' ')) ?? [])];
  }

  #apply(rule: Mixed, value: Mixed): MaybePromise<Verdict | undefined> {
    const { validationRuleLists: lists, validationCallbacksFirst } = flags();
    const given = callableOf(rule);
    if (given) {
      return after(invoke(given.callable, value), (result) => ({
        name: given.name,
        parameter: false,
        result,
        mayFail: true,
      }));
    }
    const { name, parameter, isCallback: onController } = readRule(str(rule));
    const isEmpty = value === null || value === '';
    if (validationCallbacksFirst && isEmpty && !onController && !RULES_FOR_EMPTY.includes(name)) return undefined;
    const verdict = (outcome: Mixed, mayFail: boolean = true): Verdict =>
      after(outcome, (result) => ({ name, parameter, result, mayFail }));
    const method = onController ? declaredMethod(this.CI, name) : ruleMethod(this, CI_Form_validation, name);
    if (method) return verdict(applyFunction(method, onController ? this.CI : this, [value, parameter]));
    const plain = onController ? undefined : findFunction(name);
    if (plain) return verdict(invoke(plain, ...(lists && parameter !== false ? [value, parameter] : [value])), lists);
    log_message('debug', `Unable to find ${onController ? 'callback ' : ''}validation rule: ${name}`);
    return lists ? verdict(false) : undefined;
  }

  #fail(row: PhpArray, rule: string | undefined, parameter: Mixed): void {
    const field = row.get('field');
    const line =
      rule === undefined
        ? `${str(this.CI.lang.line('form_validation_error_message_not_set'))}(Anonymous function)`
        : this._get_error_message(rule, field);
    const other = peek(this._field_data, parameter, 'label');
    const shown =
      other === null ? parameter : flags().validationRules === '1.7' ? other : this._translate_fieldname(other);
    const message = this._build_error_msg(line, this._translate_fieldname(row.get('label')), shown);
    this._field_data.at(field).set('error', message);
    if (this._error_array.get(field) === null) this._error_array.set(field, message);
  }

  _get_error_message(rule: Value, field: Value): Mixed {
    const { lang } = this.CI;
    if (!flags().validationRuleLists) return this._error_messages.get(rule) ?? (lang.line(rule) || NO_MESSAGE);
    const own = peek(this._field_data, field, 'errors', rule) ?? this._error_messages.get(rule);
    if (own !== null) return own;
    let line = lang.line(`form_validation_${str(rule)}`);
    if (line === false) line = lang.line(rule, false);
    return line === false ? `${str(lang.line('form_validation_error_message_not_set'))}(${str(rule)})` : line;
  }

  /** A label written `lang:key` comes from the language files. */
  _translate_fieldname(fieldname: Value): Mixed {
    const key = (flags().validationRuleLists ? /^lang:\s*(\S+)/ : /^lang:(.*)/s).exec(str(fieldname))?.[1];
    if (key === undefined) return fieldname;
    const line = this.CI.lang.line(key, false);
    return line === false ? key : line;
  }

  _build_error_msg(line: Value, field: Value = '', param: Value = ''): string {
    const text = str(line);
    if (text.includes('%s') || !flags().validationRuleLists) return str(sprintf(text, field, param));
    return text.split('{field}').join(str(field)).split('{param}').join(str(param));
  }
}
