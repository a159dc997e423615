import { bool, peek, str, type Value } from '../../../../php/core.js';
import { setcookie } from '../../../../php/library/index.js';

/** Sends the session cookie with the attributes in a driver's configuration. An empty id removes it. */
export function sendSessionCookie(config: Value, id: string, expires: number): boolean {
  const [name, path, domain, samesite] = ['name', 'path', 'domain', 'samesite'].map((part) =>
    str(peek(config, `cookie_${part}`)),
  );
  return setcookie(name, id, {
    expires,
    path,
    domain,
    secure: bool(peek(config, 'cookie_secure')),
    httponly: true,
    samesite,
  });
}
