// How the form helper escapes values and writes attributes.
import {
  PhpArray,
  asArray,
  bool,
  empty,
  eq,
  isArray,
  isObject,
  perRequest,
  str,
  toArray,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import { array_merge, htmlspecialchars } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { html_escape, mapValues } from '../core/common.js';
import { appVersion } from '../core/overrides.js';
import { config_item } from '../core/settings.js';
import { attributePairs } from './arguments.js';

/** From 1.7 to 2.2 a field is escaped only the first time, whatever its value is later. */
const escapedFields = perRequest(() => new Set<string>());

/** Escapes text for a form control's value. */
export function form_prep(text: Value = '', field_name: Value = ''): Mixed {
  const rule = flags().formEscaping;
  if (rule === 'html') return html_escape(text);
  if (isArray(text)) return mapValues(asArray(text), (item) => form_prep(item));
  if (text === '') return '';
  const field = rule === 'oncePerField' ? str(field_name) : '';
  if (escapedFields().has(field)) return text ?? null;
  if (field) escapedFields().add(field);
  const escaped = htmlspecialchars(str(text)).replaceAll("'", '&#39;');
  return rule === 'keepsEntities'
    ? escaped.replace(/&amp;(#\d+|\w+);/g, (_, name: string) => `&${/^\d+$/.test(name) ? '#' : ''}${name};`)
    : escaped;
}

/** A control's value as this release's helpers escape it. */
export function escapeValue(value: Value, field: Value): string {
  return str(flags().formEscaping === 'html' ? appVersion(html_escape)(value) : appVersion(form_prep)(value, field));
}

/** `attributes` laid over `defaults`, as `name="value" ` pairs. */
export function _parse_form_attributes(attributes: Value, defaults: Value): string {
  const given = isArray(attributes) ? toArray(attributes) : new PhpArray();
  const all = array_merge(defaults, given);
  const modern = flags().formEscaping === 'html';
  const pairs = all.entries().map(([name, value]: [Mixed, Mixed]) => {
    if (modern && name === 'name' && str(value) === '') return '';
    const isValue = modern ? name === 'value' : eq(name, 'value');
    return `${name}="${isValue ? escapeValue(value, all.get('name')) : str(value)}" `;
  });
  return pairs.join('');
}

/** `_parse_form_attributes` under its name before 1.7. */
export function parse_form_attributes(attributes: Value, defaults: Value): string {
  return _parse_form_attributes(attributes, defaults);
}

export function charsetAttribute(): string {
  return ` accept-charset="${str(config_item('charset')).toLowerCase()}"`;
}

/** Attributes with a space in front. Before 3.0 `formtag` adds what a `<form>` needs. */
export function _attributes_to_string(attributes: Value, formtag: Value = false): string {
  const { helperAttributes, formCharset } = flags();
  if (
    helperAttributes
      ? empty(attributes)
      : str(isArray(attributes) || isObject(attributes) ? toArray(attributes).size || '' : attributes) === ''
  )
    return '';
  const isText = typeof attributes === 'string';
  const lacks = (name: string): boolean =>
    !helperAttributes &&
    bool(formtag) &&
    (isText ? !attributes.includes(`${name}=`) : toArray(attributes).get(name) === null);
  const added =
    (lacks('method') ? ' method="post"' : '') + (formCharset && lacks('accept-charset') ? charsetAttribute() : '');
  return isText ? ` ${attributes}${added}` : added + attributePairs(attributes);
}
