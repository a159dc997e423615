// The form helper's functions that show what was posted, and what validation made of it.
import {
  asArray,
  bool,
  eq,
  isArray,
  isObject,
  peek,
  presentProp,
  ref,
  str,
  superglobals,
  type Mixed,
  type Ref,
  type Value,
} from '../../../php/core.js';
import { in_array } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { html_escape } from '../core/common.js';
import { appVersion } from '../core/overrides.js';
import { get_instance } from '../core/registry.js';
import { form_prep } from './form-attributes.js';

function validator(): Mixed {
  const controller = get_instance();
  const { stockLibrariesFirst, loadsPackages } = flags();
  const name = stockLibrariesFirst ? 'Form_validation' : 'form_validation';
  const property = loadsPackages ? controller.load.is_loaded(name) : controller.load._ci_classes.get(name);
  const object = bool(property) ? presentProp(controller, property) : null;
  return isObject(object) && object;
}

/** From 3.0 the validation library answers only for fields that have a rule. */
function validatorOf(field: Value): Mixed {
  if (!flags().helperStrictEmpty) return validator();
  const object = presentProp(get_instance(), 'form_validation');
  return isObject(object) && bool((object as Mixed).has_rule(field)) && object;
}

export function _get_validation_object(): Ref {
  return ref(validator());
}

/** What was posted for a field, escaped, or else `fallback`. */
export function set_value(field: Value = '', fallback: Value = '', escape: Value = true): Mixed {
  const rules = validatorOf(field);
  if (flags().helperStrictEmpty) {
    const value = (rules ? rules.set_value(field, fallback) : get_instance().input.post(field, false)) ?? fallback;
    return bool(escape) ? html_escape(value) : value;
  }
  const value = rules ? rules.set_value(field, fallback) : peek(superglobals._POST, field);
  return value === null && !rules ? fallback : appVersion(form_prep)(value, field);
}

function wasChosen(field: Value, value: Value, byDefault: Value, isBox: boolean): boolean {
  if (!flags().helperStrictEmpty) {
    const posted = peek(superglobals._POST, field);
    if (posted === null) return !bool(superglobals._POST) && bool(byDefault);
    return isArray(posted) ? in_array(value, posted) : !eq(posted, '') && !eq(value, '') && eq(posted, value);
  }
  const { input } = get_instance();
  const posted = input.post(field, false);
  if (isArray(posted)) return asArray(posted).values().includes(str(value));
  // A box that is not ticked is not posted at all.
  return (isBox ? input.method() === 'post' : posted !== null) ? posted === str(value) : byDefault === true;
}

/** ` selected="selected"` if this option was posted. */
export function set_select(field: Value = '', value: Value = '', by_default: Value = false): string {
  const rules = validatorOf(field);
  if (rules) return rules.set_select(field, value, by_default);
  return wasChosen(field, value, by_default, false) ? ' selected="selected"' : '';
}

/** ` checked="checked"` if this box was posted. */
export function set_checkbox(field: Value = '', value: Value = '', by_default: Value = false): string {
  const rules = validatorOf(field);
  if (rules) return rules.set_checkbox(field, value, by_default);
  return wasChosen(field, value, by_default, true) ? ' checked="checked"' : '';
}

/** ` checked="checked"` if this button was posted. */
export function set_radio(field: Value = '', value: Value = '', by_default: Value = false): string {
  const rules = validatorOf(field);
  return rules ? rules.set_radio(field, value, by_default) : set_checkbox(field, value, by_default);
}

/** A field's validation error. */
export function form_error(field: Value = '', prefix: Value = '', suffix: Value = ''): string {
  const rules = validator();
  return rules ? str(rules.error(field, prefix, suffix)) : '';
}

/** Every validation error. */
export function validation_errors(prefix: Value = '', suffix: Value = ''): string {
  const rules = validator();
  return rules ? str(rules.error_string(prefix, suffix)) : '';
}
