import { bool, phpAtLeast, str, toInt, type Value } from '../../../../php/core.js';
import { gmdate, header, is_numeric, rawurlencode, setcookie, time, ucfirst } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { log_message } from '../log.js';
import { config_item } from '../settings.js';

export interface Cookie {
  name: string;
  value: string;
  /** A time, or 0 for the browser's session. */
  expires: number;
  path: string;
  domain: string;
  secure: boolean;
  httponly: boolean;
  samesite: string;
}

export const COOKIE_PARTS = [
  'name',
  'value',
  'expire',
  'domain',
  'path',
  'prefix',
  'secure',
  'httponly',
  'samesite',
] as const;
export type CookieArguments = Record<(typeof COOKIE_PARTS)[number], Value>;

export function sendCookie({ name, value, samesite, ...options }: Cookie): void {
  const { expires, path, domain, secure, httponly } = options;
  if (!flags().cookieSameSite) return void setcookie(name, value, expires, path, domain, secure, httponly);
  if (phpAtLeast(7, 3)) return void setcookie(name, value, { ...options, samesite });
  // Older PHP cannot say SameSite, so CodeIgniter writes the header itself, replacing any earlier cookie.
  const parts = [
    `${name}=${rawurlencode(value)}`,
    expires && `Expires=${gmdate('D, d-M-Y H:i:s T', expires)}`,
    `Max-Age=${Math.max(0, expires - time())}`,
    `Path=${path}`,
    domain && `Domain=${domain}`,
    secure && 'Secure',
    httponly && 'HttpOnly',
    `SameSite=${samesite}`,
  ];
  header(`Set-Cookie: ${parts.filter(Boolean).join('; ')}`);
}

function switchedOn(given: Value, item: string): boolean {
  return flags().cookieArgumentsWin ? bool(given ?? config_item(item)) : bool(given) || bool(config_item(item));
}

/** The cookie that `set_cookie`'s arguments and the config describe. One with no lifetime is deleted. */
export function describedCookie(given: CookieArguments): Cookie {
  const configured = (item: string): string => (flags().cookieHelperConfig ? str(config_item(item)) : '');
  const lifetime = toInt(given.expire);
  const site = ucfirst(str(given.samesite ?? config_item('cookie_samesite')).toLowerCase());
  const cookie = {
    name: (str(given.prefix) || configured('cookie_prefix')) + str(given.name),
    value: str(given.value),
    expires: is_numeric(given.expire) ? (lifetime > 0 ? time() + lifetime : 0) : time() - 86500,
    path: str(given.path === '/' && flags().cookieHelperConfig ? config_item('cookie_path') : given.path),
    domain: str(given.domain) || configured('cookie_domain'),
    secure: flags().securityClass && switchedOn(given.secure, 'cookie_secure'),
    httponly: flags().cookieHttpOnly && switchedOn(given.httponly, 'cookie_httponly'),
    samesite: site === 'Strict' || site === 'None' ? site : 'Lax',
  };
  if (flags().cookieSameSite && cookie.samesite === 'None' && !cookie.secure) {
    log_message('error', `${str(given.name)} cookie sent with SameSite=None, but without Secure attribute.`);
  }
  return cookie;
}
