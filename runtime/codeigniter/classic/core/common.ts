import {
  PhpArray,
  asArray,
  bool,
  current,
  empty,
  isArray,
  str,
  superglobals,
  toArray,
  type Mixed,
  type Value,
} from '../../../php/core.js';
import {
  ENT_QUOTES,
  function_exists,
  htmlspecialchars,
  is_writable,
  version_compare,
} from '../../../php/library/index.js';
import { quotedHtml } from '../../../php/library/text/html/quoted.js';
import { flags } from '../../versions.js';
import { config_item } from './settings.js';

const CONTROLS = /[\0-\x08\x0b\x0c\x0e-\x1f\x7f]+/g;
const ENCODED_CONTROLS = /%0[0-8bcef]|%1[0-9a-f]/g;
const ENCODED_CONTROLS_ANY_CASE = /%0[0-8bcef]|%1[0-9a-f]|%7f/gi;

/** Whether the app runs as at least this version of PHP. */
export function is_php(version: Value = '5.0.0'): boolean {
  return bool(version_compare(current().program.version, str(version), '>='));
}

/** Whether the app was started from the command line. */
export function is_cli(): boolean {
  return current().exchange.sapi === 'cli';
}

/** An entry of `$_SERVER` as text; empty when absent. */
export function serverText(name: string): string {
  return str(superglobals._SERVER.get(name));
}

/** Whether a server variable such as `HTTPS` is set and not `off`. */
export function serverSwitch(name: string): boolean {
  return bool(serverText(name)) && serverText(name).toLowerCase() !== 'off';
}

/** Whether the visitor used HTTPS, directly or through a proxy. */
export function is_https(): boolean {
  const forwarded = serverText('HTTP_X_FORWARDED_PROTO').toLowerCase() === 'https';
  return serverSwitch('HTTPS') || forwarded || serverSwitch('HTTP_FRONT_END_HTTPS');
}

export function is_really_writable(file: Value): boolean {
  return is_writable(file);
}

export function function_usable(function_name: Value): boolean {
  return function_exists(function_name);
}

/** Applies `change` until the text stays the same. */
export function untilStable(text: string, change: (text: string) => string): string {
  let [previous, next] = [text, change(text)];
  while (next !== previous) [previous, next] = [next, change(next)];
  return next;
}

/** Drops every match of the three-character `escape`, including those that dropping others brings together. */
export function dropEscapes(text: string, escape: RegExp): string {
  if (text.search(escape) < 0) return text;
  const kept: string[] = [];
  for (const character of text) {
    kept.push(character);
    if (kept.at(-3) === '%' && kept.slice(-3).join('').search(escape) === 0) kept.length -= 3;
  }
  return kept.join('');
}

/** Removes control characters other than tabs and line ends, and by default their `%xx` forms. */
export function remove_invisible_characters(text: Value, url_encoded: Value = true): Mixed {
  if (isArray(text)) return mapValues(asArray(text), (item) => remove_invisible_characters(str(item), url_encoded));
  const visible = str(text).replace(CONTROLS, '');
  if (!bool(url_encoded)) return visible;
  return dropEscapes(visible, flags().invisibleInAnyCase ? ENCODED_CONTROLS_ANY_CASE : ENCODED_CONTROLS);
}

export function mapValues(array: PhpArray, change: (value: Mixed) => Value): PhpArray {
  const changed = new PhpArray();
  for (const [key, value] of array) changed.set(key, change(value));
  return changed;
}

/** Escapes text, or each value of an array, for HTML. */
export function html_escape(value: Value, double_encode: Value = true): Mixed {
  const escaped = typeof value === 'string' ? quotedHtml(value) : undefined;
  if (escaped !== undefined && (escaped === value || (double_encode === true && config_item('charset') === 'UTF-8')))
    return escaped;
  const { htmlEscapeKeepsEmpty } = flags();
  if (htmlEscapeKeepsEmpty && empty(value)) return value ?? null;
  if (isArray(value)) return mapValues(asArray(value), (item) => html_escape(item, double_encode));
  return htmlspecialchars(value, ENT_QUOTES, config_item('charset'), !htmlEscapeKeepsEmpty || double_encode);
}

/** Attributes as ` name="value"` pairs, or with `js` as `name=value,…`. Values are not escaped. */
export function _stringify_attributes(attributes: Value, js: Value = false): string | null {
  if (empty(attributes)) return null;
  if (typeof attributes === 'string') return ` ${attributes}`;
  const pairs = toArray(attributes).entries();
  if (!bool(js)) return pairs.map(([name, value]) => ` ${name}="${str(value)}"`).join('');
  return pairs
    .map(([name, value]) => `${name}=${str(value)}`)
    .join(',')
    .replace(/,+$/, '');
}
