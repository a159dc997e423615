import { current, phpAtLeast, toBinary } from '../../../core.js';

export interface CookieAttributes {
  /** Seconds since 1970; 0 for a cookie that ends with the browser. */
  expires: number;
  path: string;
  domain: string;
  secure: boolean;
  httponly: boolean;
  samesite: string;
}

export function percentEncode(text: string, unsafe: RegExp): string {
  return toBinary(text).replace(unsafe, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`);
}

export function formEncode(text: string): string {
  return percentEncode(text, /[^\w. -]/g).replaceAll(' ', '+');
}

function cookieDate(seconds: number): string {
  const date = new Date(seconds * 1000).toUTCString();
  return phpAtLeast(8, 2) ? date : date.replace(/ (\w{3}) (?=\d{4})/, '-$1-');
}

/** Adds a `Set-Cookie` header for a name and value that are already safe to send. */
export function sendCookie(name: string, value: string, attributes: CookieAttributes): void {
  const { expires, path, domain, secure, httponly, samesite } = attributes;
  const maxAge = expires - Math.floor(Date.now() / 1000);
  const parts = [
    `${name}=${value}`,
    expires > 0 && `expires=${cookieDate(expires)}`,
    expires > 0 && phpAtLeast(5, 5) && `Max-Age=${phpAtLeast(7) || expires === 1 ? Math.max(0, maxAge) : maxAge}`,
    path && `path=${path}`,
    domain && `domain=${domain}`,
    secure && 'secure',
    httponly && (phpAtLeast(7) ? 'HttpOnly' : 'httponly'),
    samesite && `SameSite=${samesite}`,
  ];
  const line = parts.filter(Boolean).join('; ');
  if (!/[\0\r\n]/.test(line)) current().head.headers.push(['Set-Cookie', line]);
}
