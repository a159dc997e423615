import { ValueError, asArray, bool, isArray, phpAtLeast, raise, str, toInt, warning } from '../../../core.js';
import type { Value } from '../../../core.js';
import { formEncode, percentEncode, sendCookie } from './cookie-line.js';
import { headIsOpen } from './headers.js';

const OPTIONS = ['expires', 'path', 'domain', 'secure', 'httponly', 'samesite'];
const SEPARATORS = /[,; \t\r\n\v\f]/;
const SEPARATOR_NAMES = String.raw`",", ";", " ", "\t", "\r", "\n", "\013", or "\014"`;
const YEAR_10000 = 253402300800;

function refuse(message: string): false {
  if (phpAtLeast(8)) raise(ValueError, message);
  warning(message);
  return false;
}

function send(caller: string, name: string, value: string, positional: Value[]): boolean {
  const given: Value[] = isArray(positional[0]) ? [] : positional;
  for (const [key, option] of isArray(positional[0]) ? asArray(positional[0]) : []) {
    const position = OPTIONS.indexOf(String(key).toLowerCase());
    if (position < 0) refuse(`${caller}(): option "${key}" is invalid`);
    else given[position] = option;
  }
  const [expires, path, domain] = [toInt(given[0]), str(given[1]), str(given[2])];
  if (!name) return refuse(`${caller}(): Argument #1 ($name) cannot be empty`);
  if (SEPARATORS.test(name) || name.includes('=')) {
    return refuse(`${caller}(): Argument #1 ($name) cannot contain "=", ${SEPARATOR_NAMES}`);
  }
  if (SEPARATORS.test(value)) return refuse(`${caller}(): Argument #2 ($value) cannot contain ${SEPARATOR_NAMES}`);
  for (const [option, text] of Object.entries(phpAtLeast(7, 3) ? { path, domain } : {})) {
    if (SEPARATORS.test(text)) return refuse(`${caller}(): "${option}" option cannot contain ${SEPARATOR_NAMES}`);
  }
  if (value && expires >= YEAR_10000)
    return refuse(`${caller}(): "expires" option cannot have a year greater than 9999`);
  if (!headIsOpen()) return false;
  const flags = { secure: bool(given[3]), httponly: bool(given[4]), samesite: str(given[5]) };
  sendCookie(name, value || 'deleted', { expires: value ? expires : 1, path, domain, ...flags });
  return true;
}

export function setcookie(
  name: Value,
  value: Value = '',
  expires_or_options: Value = 0,
  path: Value = '',
  domain: Value = '',
  secure: Value = false,
  httponly: Value = false,
): boolean {
  const encoded = phpAtLeast(7, 4) ? percentEncode(str(value), /[^\w.~-]/g) : formEncode(str(value));
  return send('setcookie', str(name), encoded, [expires_or_options, path, domain, secure, httponly]);
}

export function setrawcookie(
  name: Value,
  value: Value = '',
  expires_or_options: Value = 0,
  path: Value = '',
  domain: Value = '',
  secure: Value = false,
  httponly: Value = false,
): boolean {
  return send('setrawcookie', str(name), str(value), [expires_or_options, path, domain, secure, httponly]);
}
