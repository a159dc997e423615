import {
  after,
  coerce,
  copyOf,
  isset,
  peek,
  str,
  toArray,
  type MaybePromise,
  type Value,
} from '../../../../php/core.js';
import { flags } from '../../../versions.js';
import { stringify_attributes } from '../../helpers/general.js';
import { csrf_field } from '../../security/security.js';
import { esc } from '../../view/escape.js';
import { textArgument } from '../../wiring/arguments.js';
import { overridable } from '../../wiring/classes.js';
import { configOf } from '../../wiring/factories.js';
import { callHelper } from '../../wiring/helpers.js';
import { listOf, pairsOf } from '../../wiring/reading.js';
import { request, serviceNow } from '../../wiring/services.js';
import { form_hidden } from './form-controls.js';
import { plainAttributes, siteUrl, taken } from './tags.js';

export * from './form-controls.js';
export * from './form-state.js';

/** The start of a form, with the CSRF field if that filter is on. */
export function form_open(action: Value = '', attributes: Value = [], hidden: Value = []): MaybePromise<string> {
  const given = textArgument(action);
  const address = !given
    ? str(callHelper('url', 'current_url', true))
    : given.includes('://')
      ? given
      : siteUrl(given.replaceAll('{locale}', request().getLocale()));
  const own = copyOf(attributes);
  const tokenId = taken(own, 'csrf_id');
  let written = stringify_attributes(own);
  if (!/method=/i.test(written)) written += ' method="post"';
  if (!/accept-charset=/i.test(written)) written += ` accept-charset="${str(configOf('App').charset).toLowerCase()}"`;
  const filters = peek(serviceNow('filters').getFilters(), 'before');
  const guarded =
    (listOf(filters).includes('csrf') || isset(filters, 'csrf')) &&
    address.includes(callHelper('url', 'base_url')) &&
    !/method="get"/i.test(written);
  const fields = pairsOf(hidden).map(([name, value]) => overridable(form_hidden)(name, value));
  return after(
    guarded ? overridable(csrf_field)(tokenId) : '',
    (token: string) => `<form action="${address}"${written}>\n${token}${fields.join('')}`,
  );
}

/** The start of a form that can send files. */
export function form_open_multipart(
  action: Value = '',
  attributes: Value = [],
  hidden: Value = [],
): MaybePromise<string> {
  const type = 'multipart/form-data';
  const all =
    typeof attributes === 'string'
      ? `${attributes} enctype="${esc(type, flags().attributesFullyEscaped ? 'attr' : 'html')}"`
      : toArray(attributes).set('enctype', type);
  return overridable(form_open)(action, all, hidden);
}

export function form_close(extra: Value = ''): string {
  return `</form>${str(extra)}`;
}

export function form_label(labelText: Value = '', id: Value = '', attributes: Value = []): string {
  return `<label${str(id) && ` for="${str(id)}"`}${plainAttributes(coerce(attributes, 'array'))}>${textArgument(labelText)}</label>`;
}

export function form_fieldset(legendText: Value = '', attributes: Value = []): string {
  return `<fieldset${stringify_attributes(attributes)}>\n${str(legendText) && `<legend>${str(legendText)}</legend>\n`}`;
}

export function form_fieldset_close(extra: Value = ''): string {
  return `</fieldset>${str(extra)}`;
}
