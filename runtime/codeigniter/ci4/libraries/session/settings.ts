import { bool, current, describe, peekProp, str, toInt, type Mixed, type Value } from '../../../../php/core.js';
import { ini_get, ucfirst } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { BaseConfig } from '../../config/base-config.js';
import { configOf } from '../../wiring/factories.js';
import { appConstant } from '../../wiring/files.js';

export interface SessionSettings {
  driver: string;
  cookieName: string;
  expiration: number;
  savePath: string;
  matchIP: boolean;
  timeToUpdate: number;
  regenerateDestroy: boolean;
  group: Value;
}

export class SessionConfig extends BaseConfig {
  driver: Mixed = 'CodeIgniter\\Session\\Handlers\\FileHandler';
  cookieName: Mixed = 'ci_session';
  expiration: Mixed = 7200;
  savePath: Mixed = `${appConstant('WRITEPATH')}session`;
  matchIP: Mixed = false;
  timeToUpdate: Mixed = 300;
  regenerateDestroy: Mixed = false;
  DBGroup: Mixed = null;
  lockRetryInterval: Mixed = 100_000;
  lockMaxRetries: Mixed = 300;

  static {
    describe(this, { name: 'Config\\Session' });
  }
}

/** The settings in `Config\Session`, or in `Config\App`, where each name starts with `session`. */
export function sessionSettings(given: Mixed): SessionSettings {
  const where = flags().sessionConfig;
  const own = where === 'own' ? given : where === 'either' ? configOf('Session') : null;
  const read = (name: string): Mixed =>
    own ? peekProp(own, name) : peekProp(given, `session${name[0].toUpperCase()}${name.slice(1)}`);
  return {
    driver: str(read('driver')),
    cookieName: str(read('cookieName') ?? 'ci_session'),
    expiration: toInt(read('expiration') ?? 7200),
    savePath: str(read('savePath')),
    matchIP: bool(read('matchIP')),
    timeToUpdate: toInt(read('timeToUpdate') ?? 300),
    regenerateDestroy: bool(read('regenerateDestroy')),
    group: read('DBGroup'),
  };
}

export interface SessionCookieScope {
  path: string;
  domain: string;
  secure: boolean;
  samesite: string;
}

export function sessionCookieScope(): SessionCookieScope {
  const own = flags().splitCookieConfig ? configOf('Cookie') : null;
  const read = (name: string, older: string): Mixed => peekProp(own, name) ?? peekProp(configOf('App'), older);
  return {
    path: str(read('path', 'cookiePath') ?? '/'),
    domain: str(read('domain', 'cookieDomain')),
    secure: bool(read('secure', 'cookieSecure')),
    samesite: flags().splitSecurityConfig
      ? ucfirst(str(read('samesite', 'cookieSameSite')).toLowerCase() || 'lax')
      : '',
  };
}

const ALPHABETS: Readonly<Record<number, string>> = { 4: '[0-9a-f]', 5: '[0-9a-v]', 6: '[0-9a-zA-Z,-]' };

/** Sets the length and alphabet of ids, and gives the pattern that they follow. */
export function settleIds(): string {
  const { ini } = current();
  if (flags().sessionIdsAreHex) {
    ini.set('session.sid_bits_per_character', '4').set('session.sid_length', '32');
    return '[0-9a-f]{32}';
  }
  const bits = toInt(ini_get('session.sid_bits_per_character') || 4);
  let length = toInt(ini_get('session.sid_length') || 40);
  if (length * bits < 160) length += Math.ceil((160 % (length * bits)) / bits);
  ini.set('session.sid_length', str(length));
  return `${ALPHABETS[bits]}{${length}}`;
}
