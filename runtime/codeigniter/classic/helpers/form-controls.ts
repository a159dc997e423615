// The form helper's controls. `data` is the control's name, or all its attributes.
import {
  PhpArray,
  arr,
  asArray,
  bool,
  eq,
  isArray,
  peek,
  str,
  superglobals,
  toArray,
  type Key,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import { in_array, rtrim } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { html_escape } from '../core/common.js';
import { appVersion } from '../core/overrides.js';
import { _attributes_to_string, _parse_form_attributes, escapeValue } from './form-attributes.js';

const nameIn = (data: Value): Value => (isArray(data) ? '' : data);
const lineEnd = (): string => (flags().formLineEnds ? '\n' : '');

function attributesOf(data: Value, defaults: Record<string, Value>, extra: Value): string {
  return (
    appVersion(_parse_form_attributes)(data, arr(defaults)) +
    (flags().formExtraSpaced ? _attributes_to_string(extra) : str(extra))
  );
}

function input(type: string, data: Value, value: Value, extra: Value, more?: Record<string, Value>): string {
  return `<input ${attributesOf(data, { type, name: nameIn(data), value, ...more }, extra)} />${lineEnd()}`;
}

function withType(data: Value, type: string): PhpArray {
  return (isArray(data) ? toArray(data) : arr({ name: data })).set('type', type);
}

/** Takes an item out of `data`, if it is an array that has one. */
function take(data: Value, key: string, otherwise: Value): [rest: Value, item: Mixed] {
  if (!isArray(data) || peek(data, key) === null) return [data, otherwise];
  const rest = toArray(data);
  rest.delete(key);
  return [rest, peek(data, key)];
}

/** A text field. */
export function form_input(data: Value = '', value: Value = '', extra: Value = ''): string {
  return input('text', data, value, extra, flags().formOldDefaults ? { maxlength: '500', size: '50' } : undefined);
}

/** A password field. */
export function form_password(data: Value = '', value: Value = '', extra: Value = ''): string {
  return appVersion(form_input)(withType(data, 'password'), value, extra);
}

/** A file field. */
export function form_upload(data: Value = '', value: Value = '', extra: Value = ''): string {
  if (!flags().helperAttributes) return appVersion(form_input)(withType(data, 'file'), value, extra);
  return `<input ${attributesOf(withType(data, 'file'), { type: 'file', name: '' }, extra)} />\n`;
}

/** A `<textarea>`. */
export function form_textarea(data: Value = '', value: Value = '', extra: Value = ''): string {
  const { smallTextarea, formRepopulates, formEscaping } = flags();
  const [rest, text] = take(data, 'value', value);
  const defaults = { name: nameIn(data), cols: smallTextarea ? '40' : '90', rows: smallTextarea ? '10' : '12' };
  const tag = `<textarea ${attributesOf(formEscaping === 'all' ? data : rest, defaults, extra)}>`;
  return `${tag}${formRepopulates ? escapeValue(text, isArray(data) ? peek(data, 'name') : data) : str(text)}</textarea>${lineEnd()}`;
}

/** A checkbox. */
export function form_checkbox(data: Value = '', value: Value = '', checked?: Value, extra: Value = ''): string {
  const { formOldDefaults, formEscaping } = flags();
  const attributes = isArray(data) ? toArray(data) : undefined;
  const ticked = attributes?.has('checked')
    ? bool(attributes.get('checked'))
    : checked === undefined
      ? formOldDefaults
      : bool(checked);
  if (!ticked || formEscaping !== 'all') attributes?.delete('checked');
  return input('checkbox', attributes ?? data, value, extra, ticked ? { checked: 'checked' } : undefined);
}

/** A radio button. */
export function form_radio(data: Value = '', value: Value = '', checked?: Value, extra: Value = ''): string {
  return appVersion(form_checkbox)(
    withType(data, 'radio'),
    value,
    checked === undefined ? flags().formOldDefaults : checked,
    extra,
  );
}

/** A submit button. */
export function form_submit(data: Value = '', value: Value = '', extra: Value = ''): string {
  return input('submit', data, value, extra);
}

/** A reset button. */
export function form_reset(data: Value = '', value: Value = '', extra: Value = ''): string {
  return input('reset', data, value, extra);
}

/** A `<button>`. */
export function form_button(data: Value = '', content: Value = '', extra: Value = ''): string {
  const [rest, text] = take(data, 'content', content);
  const defaults = { name: nameIn(data), type: flags().formRepopulates ? 'button' : 'submit' };
  return `<button ${attributesOf(rest, defaults, extra)}>${str(text)}</button>${lineEnd()}`;
}

function optionList(options: PhpArray, isChosen: (key: Key) => boolean): string {
  const { helperAttributes, formRepopulates, formCharset, formEscaping } = flags();
  const option = (key: Key, label: Value): string =>
    `<option value="${helperAttributes ? str(html_escape(key)) : key}"${isChosen(key) ? ' selected="selected"' : ''}>${str(label)}</option>\n`;
  const lines = options.entries().map(([key, label]) => {
    const isGroup = formRepopulates && isArray(label) && (helperAttributes || !formCharset || bool(label));
    if (!isGroup) return option(formEscaping === 'all' ? key : `${key}`, label);
    if (helperAttributes && !bool(label)) return '';
    return `<optgroup label="${key}">\n${asArray(label)
      .entries()
      .map((entry) => option(...entry))
      .join('')}</optgroup>\n`;
  });
  return lines.join('');
}

/** A `<select>`. With nothing `selected` it shows what was posted. */
export function form_dropdown(data: Value = '', options: Value = [], selected?: Value, extra: Value = ''): string {
  const { helperAttributes, formRepopulates, formOldDefaults } = flags();
  const [withoutChoice, choice] = take(
    data,
    'selected',
    selected === undefined ? (formOldDefaults ? '' : []) : selected,
  );
  const [rest, items] = take(withoutChoice, 'options', options);
  const posted = formRepopulates ? peek(superglobals._POST, isArray(data) ? peek(data, 'name') : data) : null;
  const given = isArray(choice) && !formOldDefaults ? asArray(choice) : PhpArray.list([choice]);
  const chosen = given.size || posted === null ? given : PhpArray.list([posted]);
  const name = helperAttributes
    ? rtrim(_parse_form_attributes(rest, isArray(data) ? [] : { name: data }))
    : `name="${str(data)}"`;
  const more = helperAttributes ? _attributes_to_string(extra) : eq(extra, '') ? '' : ` ${str(extra)}`;
  const multiple =
    chosen.size > 1 && !(helperAttributes ? more.toLowerCase() : more).includes('multiple')
      ? ' multiple="multiple"'
      : '';
  const list = isArray(items) ? asArray(items) : PhpArray.list(helperAttributes ? [items] : []);
  return `<select ${name}${more}${multiple}>\n${optionList(list, (key) => in_array(key, chosen))}</select>${helperAttributes ? '\n' : ''}`;
}

/** A `<select>` that takes several choices. */
export function form_multiselect(
  name: Value = '',
  options: Value = [],
  selected: Value = [],
  extra: Value = '',
): string {
  const { helperAttributes } = flags();
  const text = helperAttributes ? _attributes_to_string(extra) : str(extra);
  const present = helperAttributes ? /multiple/i.test(text) : text.indexOf('multiple') > 0;
  return appVersion(form_dropdown)(name, options, selected, present ? text : `${text} multiple="multiple"`);
}
