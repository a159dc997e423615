// The form helper's frame: the form itself, hidden fields, labels and field sets.
import { randomInt } from 'node:crypto';
import { PhpArray, asArray, bool, isArray, peek, str, toArray, type Value } from '../../../php/core.js';
import { flags } from '../../versions.js';
import { appVersion } from '../core/overrides.js';
import { get_instance } from '../core/registry.js';
import { attributePairs, omitted } from './arguments.js';
import { _attributes_to_string, charsetAttribute, escapeValue } from './form-attributes.js';

function actionUrl(action: Value): string {
  const { formCharset, formOldDefaults } = flags();
  const { config, uri } = get_instance();
  if (formCharset && !bool(action)) return config.site_url(uri.uri_string());
  return !formOldDefaults && !isArray(action) && str(action).includes('://') ? str(action) : config.site_url(action);
}

function formAttributes(attributes: Value): string {
  const { formOldDefaults, helperAttributes } = flags();
  if (formOldDefaults)
    return (peek(attributes, 'method') === null ? ' method="post"' : '') + attributePairs(attributes);
  if (!helperAttributes) return _attributes_to_string(omitted(attributes) ? 'method="post"' : attributes, true);
  const text = _attributes_to_string(attributes);
  return (
    text + (/method=/i.test(text) ? '' : ' method="post"') + (/accept-charset=/i.test(text) ? '' : charsetAttribute())
  );
}

function needsToken(action: string, tag: string): boolean {
  const { securityClass, formTokenOwnPosts, helperAttributes } = flags();
  const { config } = get_instance();
  if (!securityClass || config.item('csrf_protection') !== true) return false;
  return (
    !formTokenOwnPosts ||
    (action.includes(config.base_url()) && !(helperAttributes ? tag.toLowerCase() : tag).includes('method="get"'))
  );
}

function hiddenField(name: Value, value: Value, style: string = ''): string {
  return `<input type="hidden" name="${str(name)}" value="${escapeValue(value, name)}"${style} />`;
}

/** A `<form>` tag, with hidden fields and the CSRF token. */
export function form_open(action: Value = '', attributes: Value = '', hidden: Value = []): string {
  const layout = flags().formHiddenFields;
  const url = actionUrl(action);
  const tag = `<form action="${url}"${formAttributes(attributes)}>`;
  const fields = isArray(hidden) ? toArray(hidden) : new PhpArray();
  const { security } = get_instance();
  const token = needsToken(url, tag);
  if (token && layout !== 'padded') fields.set(security.get_csrf_token_name(), security.get_csrf_hash());
  if (layout === 'bare' || layout === 'div') {
    const inputs = fields.size ? appVersion(form_hidden)(fields) : '';
    return tag + (inputs && layout === 'div' ? `<div style="display:none">${inputs}</div>` : inputs);
  }
  const lines = fields
    .entries()
    .map(([name, value]) => hiddenField(name, value, layout === 'styled' ? ' style="display:none;"' : ''));
  if (token && layout === 'padded') {
    // Random padding keeps the length of a compressed page from giving the token away.
    const [noise, field] = [
      randomInt(-128, 128),
      hiddenField(security.get_csrf_token_name(), security.get_csrf_hash()),
    ];
    lines.push(noise < 0 ? ' '.repeat(-noise) + field : field + ' '.repeat(noise));
  }
  return `${[tag, ...lines].join('\n')}\n`;
}

/** `form_open` for a form that uploads files. */
export function form_open_multipart(action: Value = '', attributes: Value = [], hidden: Value = []): string {
  const typed =
    typeof attributes === 'string' && flags().formCharset
      ? `${attributes} enctype="multipart/form-data"`
      : toArray(attributes || null).set('enctype', 'multipart/form-data');
  return appVersion(form_open)(action, typed, hidden);
}

function hiddenLines(name: Value, value: Value): string {
  if (isArray(name))
    return asArray(name)
      .entries()
      .map(([key, item]) => hiddenLines(key, item))
      .join('');
  if (!flags().formRepopulates) return hiddenField(name, value);
  if (!isArray(value)) return `${hiddenField(name, value)}\n`;
  return asArray(value)
    .entries()
    .map(([key, item]) => hiddenLines(`${str(name)}[${typeof key === 'number' ? '' : key}]`, item))
    .join('');
}

/** One hidden field, or one for each item of an array. */
export function form_hidden(name: Value, value: Value = '', _recursing: Value = false): string {
  return (flags().formRepopulates ? '\n' : '') + hiddenLines(name, value);
}

/** A `<label>`. */
export function form_label(label_text: Value = '', id: Value = '', attributes: Value = []): string {
  const extra = flags().labelTextAttributes || isArray(attributes) ? _attributes_to_string(attributes) : '';
  return `<label${omitted(id) ? '' : ` for="${str(id)}"`}${extra}>${str(label_text)}</label>`;
}

/** The start of a `<fieldset>`, with its legend. */
export function form_fieldset(legend_text: Value = '', attributes: Value = []): string {
  return `<fieldset${_attributes_to_string(attributes)}>\n${omitted(legend_text) ? '' : `<legend>${str(legend_text)}</legend>\n`}`;
}

export function form_fieldset_close(extra: Value = ''): string {
  return `</fieldset>${flags().formRepopulates ? '' : '\n'}${str(extra)}`;
}

export function form_close(extra: Value = ''): string {
  return `</form>${flags().formRepopulates ? '' : '\n'}${str(extra)}`;
}
