import { bool, isset, peekProp, str, superglobals, type Mixed, type Value } from '../../../../php/core.js';
import { FILTER_SANITIZE_FULL_SPECIAL_CHARS } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { configOf } from '../../wiring/factories.js';
import { request, response } from '../../wiring/services.js';

/** Adds a cookie to the shared response. */
export function set_cookie(
  name: Value,
  value: Value = '',
  expire: Value = 0,
  domain: Value = '',
  path: Value = '/',
  prefix: Value = '',
  secure: Value = null,
  httpOnly: Value = null,
  sameSite: Value = null,
): void {
  response().setCookie(name, value, expire, domain, path, prefix, secure, httpOnly, sameSite);
}

/** A cookie of the request, under the configured prefix unless `prefix` is another or null. */
export function get_cookie(index: Value, xssClean: Value = false, prefix: Value = ''): Mixed {
  const configured = flags().cookieHelperPrefix
    ? configOf('Cookie').prefix
    : isset(superglobals._COOKIE, index)
      ? ''
      : peekProp(configOf('App'), 'cookiePrefix');
  return request().getCookie(
    str(prefix === '' ? configured : prefix) + str(index),
    bool(xssClean) ? FILTER_SANITIZE_FULL_SPECIAL_CHARS : null,
  );
}

export function delete_cookie(name: Value, domain: Value = '', path: Value = '/', prefix: Value = ''): void {
  response().deleteCookie(name, domain, path, prefix);
}

/** Whether the response sets this cookie. */
export function has_cookie(name: Value, value: Value = null, prefix: Value = ''): boolean {
  return response().hasCookie(name, value, prefix);
}
