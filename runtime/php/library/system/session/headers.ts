import { current, toInt } from '../../../core.js';
import { setting, settingEnabled } from '../core/settings.js';
import { formEncode, sendCookie, type CookieAttributes } from '../http/cookie-line.js';
import { header } from '../http/headers.js';

export function cookieSettings(): Omit<CookieAttributes, 'expires'> & { lifetime: number } {
  return {
    lifetime: toInt(setting('session.cookie_lifetime')),
    path: setting('session.cookie_path')!,
    domain: setting('session.cookie_domain')!,
    secure: settingEnabled('session.cookie_secure'),
    httponly: settingEnabled('session.cookie_httponly'),
    samesite: setting('session.cookie_samesite') ?? '',
  };
}

/** Sends the session's cookie in place of any that this response already sets. */
export function sendSessionCookie(id: string): void {
  const { head, headersSent } = current();
  if (headersSent || !settingEnabled('session.use_cookies')) return;
  const name = setting('session.name')!;
  head.headers = head.headers.filter(([field, value]) => field !== 'Set-Cookie' || !value.startsWith(`${name}=`));
  const { lifetime, ...attributes } = cookieSettings();
  sendCookie(name, formEncode(id), {
    ...attributes,
    expires: lifetime > 0 ? Math.floor(Date.now() / 1000) + lifetime : 0,
  });
}

const LONG_AGO = 'Expires: Thu, 19 Nov 1981 08:52:00 GMT';

export function sendCacheHeaders(): void {
  const { headersSent, program } = current();
  if (headersSent) return;
  const limiter = setting('session.cache_limiter')!.toLowerCase();
  const seconds = toInt(setting('session.cache_expire')) * 60;
  const legacy = program.versionId < 70000;
  if (limiter === 'nocache') {
    header(LONG_AGO);
    header(`Cache-Control: no-store, no-cache, must-revalidate${legacy ? ', post-check=0, pre-check=0' : ''}`);
    header('Pragma: no-cache');
  } else if (limiter === 'public') {
    header(`Expires: ${new Date(Date.now() + seconds * 1000).toUTCString()}`);
    header(`Cache-Control: public, max-age=${seconds}`);
  } else if (limiter === 'private' || limiter === 'private_no_expire') {
    if (limiter === 'private') header(LONG_AGO);
    header(`Cache-Control: private, max-age=${seconds}${legacy ? `, pre-check=${seconds}` : ''}`);
  }
}
