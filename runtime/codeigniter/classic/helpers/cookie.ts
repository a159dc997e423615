import { isArray, peek, str, superglobals, type Mixed, type Value } from '../../../php/core.js';
import { flags } from '../../versions.js';
import { appVersion } from '../core/overrides.js';
import { get_instance } from '../core/registry.js';
import { config_item } from '../core/settings.js';

/** Sets a cookie for `expire` seconds, or with no lifetime deletes it. `name` may be an array of all the arguments. */
export function set_cookie(
  name: Value = '',
  value: Value = '',
  expire: Value = '',
  domain: Value = '',
  path: Value = '/',
  prefix: Value = '',
  secure: Value = null,
  httponly: Value = null,
): void {
  get_instance().input.set_cookie(name, value, expire, domain, path, prefix, secure, httponly);
}

/** A cookie, by its name with or without `cookie_prefix`. */
export function get_cookie(index: Value = '', xss_clean: Value = null): Mixed {
  const prefixed = flags().cookieHelperTriesPrefix && !isArray(index) && peek(superglobals._COOKIE, index) === null;
  return get_instance().input.cookie(prefixed ? str(config_item('cookie_prefix')) + str(index) : index, xss_clean);
}

/** Deletes a cookie. */
export function delete_cookie(name: Value = '', domain: Value = '', path: Value = '/', prefix: Value = ''): void {
  appVersion(set_cookie)(name, '', '', domain, path, prefix);
}
