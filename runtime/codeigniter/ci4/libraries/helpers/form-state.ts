// What a form is filled in with when it comes back.
import {
  after,
  bool,
  copyOf,
  empty,
  isArray,
  str,
  type MaybePromise,
  type Mixed,
  type PhpArray,
  type Value,
} from '../../../../php/core.js';
import { flags } from '../../../versions.js';
import { old } from '../../helpers/general.js';
import { esc } from '../../view/escape.js';
import { textArgument } from '../../wiring/arguments.js';
import { configOf } from '../../wiring/factories.js';
import { listOf } from '../../wiring/reading.js';
import { request, serviceNow, session } from '../../wiring/services.js';
import { fieldPattern } from '../validation/notation.js';
import { errorTemplate } from '../validation/rule-book.js';

const CHECKED = ' checked="checked"';

function sent(field: Value): Mixed {
  return request().getOldInput(field) ?? request().getPost(field);
}

function includes(input: Value, option: string): boolean {
  return listOf(input).includes(option);
}

/** A field's value from `withInput()` or from this request, escaped. */
export function set_value(field: Value, fallback: Value = '', htmlEscape: Value = true): Mixed {
  const value = sent(field) ?? copyOf(fallback);
  return bool(htmlEscape) ? esc(value) : value;
}

/** ` selected="selected"` if this option was sent. */
export function set_select(field: Value, value: Value = '', fallback: Value = false): string {
  const [input, option] = [sent(field), textArgument(value)];
  return (input === null ? bool(fallback) : includes(input, option)) ? ' selected="selected"' : '';
}

/** ` checked="checked"` if this box was sent. The default holds only while no form has been. */
export function set_checkbox(field: Value, value: Value = '', fallback: Value = false): MaybePromise<string> {
  const [input, option] = [sent(field), textArgument(value)];
  if (isArray(input)) return includes(input, option) ? CHECKED : '';
  const posted = input === '0' || bool(request().getPost());
  const hasOld = flags().checkboxSeesOldInput
    ? after(session(), (started: Mixed) => started.has('_ci_old_input'))
    : posted || old(field);
  return after(hasOld, (kept: Value) => {
    return (posted || bool(kept) ? includes(input, option) : bool(fallback)) ? CHECKED : '';
  });
}

/** ` checked="checked"` if this choice was sent. */
export function set_radio(field: Value, value: Value = '', fallback: Value = false): MaybePromise<string> {
  const [input, option] = [sent(field), textArgument(value)];
  const byDefault = bool(fallback) && (input === null || (!flags().radioTrustsInput && !isArray(input)));
  // The older helper asks `old()`, which starts the session.
  const starts = !flags().radioTrustsInput && input !== '0' && empty(request().getPost(field));
  return after(starts && old(field), () => (byDefault || includes(input, option) ? CHECKED : ''));
}

/** The errors that `withInput()` kept, or else those of this request. */
export function validation_errors(): MaybePromise<PhpArray> {
  return after(session('_ci_validation_errors'), (kept: Mixed) => kept ?? serviceNow('validation').getErrors());
}

function rendered(template: Value, name: string, value: Value): MaybePromise<string> {
  const file = errorTemplate(configOf('Validation'), template);
  return serviceNow('renderer').setVar(name, value).render(file);
}

export function validation_list_errors(template: Value = 'list'): MaybePromise<string> {
  return after(validation_errors(), (errors: PhpArray) => rendered(template, 'errors', errors));
}

export function validation_show_error(field: Value, template: Value = 'single'): MaybePromise<string> {
  const pattern = fieldPattern(str(field), 'deep');
  return after(validation_errors(), (errors: PhpArray) => {
    const own = errors.entries().filter(([name]) => pattern.test(str(name)));
    return own.length ? rendered(template, 'error', own.map(([, message]) => str(message)).join('\n')) : '';
  });
}
