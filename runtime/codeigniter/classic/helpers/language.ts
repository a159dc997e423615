import { str, type Mixed, type Value } from '../../../php/core.js';
import { flags } from '../../versions.js';
import { _stringify_attributes } from '../core/common.js';
import { get_instance } from '../core/registry.js';
import { omitted } from './arguments.js';

/** A line of the loaded language files, as a `<label>` if `id` is given. */
export function lang(line: Value, id: Value = '', attributes: Value = null): Mixed {
  const text = get_instance().lang.line(line);
  if (omitted(id)) return text;
  return `<label for="${str(id)}"${flags().helperAttributes ? str(_stringify_attributes(attributes)) : ''}>${str(text)}</label>`;
}
