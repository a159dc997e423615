import {
  PhpArray,
  arr,
  asArray,
  coerce,
  copyOf,
  empty,
  eq,
  isArray,
  peek,
  str,
  superglobals,
  toArray,
  type Key,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import { htmlspecialchars, rtrim } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { stringify_attributes } from '../../helpers/general.js';
import { esc } from '../../view/escape.js';
import { textArgument } from '../../wiring/arguments.js';
import { overridable } from '../../wiring/classes.js';
import { listOf, merged, pairsOf } from '../../wiring/reading.js';
import { attributesFrom, taken, voidEnd } from './tags.js';

const nameIn = (data: Value): Value => (isArray(data) ? '' : data);

/** A control's attributes over its defaults. Only `value` is escaped, and one that is a boolean stands alone. */
export function parse_form_attributes(attributes: Value, defaults: Value): string {
  const all = isArray(attributes) ? merged(defaults, attributes) : toArray(defaults);
  const { earliestFormMarkup, lastAttributeByValue } = flags();
  const last = all.lastKey();
  let written = '';
  for (const [name, value] of all) {
    if (typeof value === 'boolean') written += `${name} `;
    else if (name !== 'name' || value !== '') {
      const shown = name === 'value' ? esc(value) : value;
      const ends = !earliestFormMarkup && (lastAttributeByValue ? shown === all.get(last!) : name === last);
      written += `${name}="${str(shown)}"${ends ? '' : ' '}`;
    }
  }
  return written;
}

function attributesOf(data: Value, defaults: Value): string {
  return overridable(parse_form_attributes)(data, defaults);
}

function inputTag(data: Value, defaults: Value, extra: Value): string {
  return `<input ${attributesOf(data, defaults)}${stringify_attributes(extra)}${voidEnd()}\n`;
}

/** An input. `data` is its name or its attributes. */
export function form_input(data: Value = '', value: Value = '', extra: Value = '', type: Value = 'text'): string {
  return inputTag(data, { type, name: nameIn(data), value: textArgument(value) }, extra);
}

function hiddenInputs(name: Value, value: Value): string[] {
  if (isArray(name)) return pairsOf(name).flatMap(([key, item]) => hiddenInputs(key, item));
  if (isArray(value))
    return pairsOf(value).flatMap(([key, item]) =>
      hiddenInputs(`${str(name)}[${typeof key === 'number' ? '' : key}]`, item),
    );
  if (!flags().earliestFormMarkup) return [overridable(form_input)(name, value, '', 'hidden')];
  return [`<input type="hidden" name="${str(name)}" value="${str(esc(value))}" style="display:none;" />\n`];
}

/** Hidden inputs for a value or an array of them, or for each entry of `name`. */
export function form_hidden(name: Value, value: Value = ''): string {
  return `\n${hiddenInputs(name, value).join('')}`;
}

export function form_password(data: Value = '', value: Value = '', extra: Value = ''): string {
  return overridable(form_input)(attributesFrom(data, 'name').set('type', 'password'), value, extra);
}

export function form_upload(data: Value = '', _value: Value = '', extra: Value = ''): string {
  return inputTag(attributesFrom(data, 'name').set('type', 'file'), { type: 'file', name: '' }, extra);
}

export function form_submit(data: Value = '', value: Value = '', extra: Value = ''): string {
  return overridable(form_input)(data, value, extra, 'submit');
}

export function form_reset(data: Value = '', value: Value = '', extra: Value = ''): string {
  return overridable(form_input)(data, value, extra, 'reset');
}

export function form_textarea(data: Value = '', value: Value = '', extra: Value = ''): string {
  const own = copyOf(data);
  const content = taken(own, 'value') ?? textArgument(value);
  const defaults = arr({ name: nameIn(data), cols: '40', rows: '10' });
  const { earliestFormMarkup } = flags();
  const spelled = stringify_attributes(extra);
  for (const size of earliestFormMarkup ? [] : ['rows', 'cols']) {
    if (isArray(extra) ? asArray(extra).has(size) : spelled.replace(/\s+/g, '').toLowerCase().includes(`${size}=`))
      defaults.delete(size);
  }
  const written = attributesOf(own, defaults);
  return `<textarea ${earliestFormMarkup ? written : rtrim(written)}${spelled}>${htmlspecialchars(content)}</textarea>\n`;
}

/** A select. An option that is an array is a group, and with nothing `selected` the posted value is. */
export function form_dropdown(data: Value = '', options: Value = [], selected: Value = [], extra: Value = ''): string {
  const own = copyOf(data);
  const [wanted, offered] = [taken(own, 'selected') ?? selected, taken(own, 'options') ?? options];
  const posted = peek(superglobals._POST, isArray(own) ? peek(own, 'name') : own);
  const chosen = !isArray(wanted) ? [wanted] : empty(wanted) && posted !== null ? [posted] : listOf(wanted);
  const texts = flags().earliestFormMarkup ? undefined : new Set(flags().dropdownWantsText ? chosen : chosen.map(str));
  const option = ([key, label]: [Key, Mixed]): string => {
    const isChosen = texts ? texts.has(str(key)) : chosen.some((one) => eq(str(key), one));
    return `<option value="${htmlspecialchars(key)}"${isChosen ? ' selected="selected"' : ''}>${str(label)}</option>\n`;
  };
  const items = pairsOf(isArray(offered) ? offered : [offered]).map(([key, item]) => {
    if (!isArray(item)) return option([key, item]);
    return empty(item) ? '' : `<optgroup label="${key}">\n${pairsOf(item).map(option).join('')}</optgroup>\n`;
  });
  const spelled = stringify_attributes(extra);
  const multiple = chosen.length > 1 && !/multiple/i.test(spelled) ? ' multiple="multiple"' : '';
  return `<select ${rtrim(attributesOf(own, isArray(own) ? [] : { name: own }))}${spelled}${multiple}>\n${items.join('')}</select>\n`;
}

export function form_multiselect(
  name: Value = '',
  options: Value = [],
  selected: Value = [],
  extra: Value = '',
): string {
  const spelled = stringify_attributes(extra);
  return overridable(form_dropdown)(
    name,
    options,
    selected,
    /multiple/i.test(spelled) ? spelled : `${spelled} multiple="multiple"`,
  );
}

export function form_checkbox(data: Value = '', value: Value = '', checked: Value = false, extra: Value = ''): string {
  const own = copyOf(data);
  let isChecked: Value = coerce(checked, 'bool', 'form_checkbox(): Argument #3 ($checked)');
  if (own instanceof PhpArray && own.has('checked')) {
    isChecked = own.get('checked');
    if (isChecked === false) own.delete('checked');
    else own.set('checked', 'checked');
  }
  return inputTag(
    own,
    {
      type: 'checkbox',
      name: nameIn(data),
      value: textArgument(value),
      ...(isChecked === true && { checked: 'checked' }),
    },
    extra,
  );
}

export function form_radio(data: Value = '', value: Value = '', checked: Value = false, extra: Value = ''): string {
  return overridable(form_checkbox)(attributesFrom(data, 'name').set('type', 'radio'), value, checked, extra);
}

export function form_button(data: Value = '', content: Value = '', extra: Value = ''): string {
  const own = copyOf(data);
  const label = str(taken(own, 'content') ?? content);
  return `<button ${attributesOf(own, { name: nameIn(data), type: 'button' })}${stringify_attributes(extra)}>${label}</button>\n`;
}

/** A text input with suggestions. */
export function form_datalist(name: Value, value: Value, options: Value): string {
  const list = `${str(name)}_list`;
  const items = listOf(options).map((option) => `<option value='${str(option)}'>\n`);
  return `${overridable(form_input)(arr({ type: 'text', name, list, value }))}\n<datalist id='${list}'>${items.join('')}</datalist>\n`;
}
