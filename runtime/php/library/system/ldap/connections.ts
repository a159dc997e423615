// Connecting to a directory, and logging in.
import { fromBinary, perRequest, str, toBinary, toInt, warning } from '../../../core.js';
import type { MaybePromise, Mixed, Ref, Value } from '../../../core.js';
import { disabled, isSealed } from '../sealed.js';
import { Link, describeError, withLink } from './link.js';

export const LDAP_OPT_DEREF: number = 2;
export const LDAP_OPT_SIZELIMIT: number = 3;
export const LDAP_OPT_REFERRALS: number = 8;
export const LDAP_OPT_RESTART: number = 9;
export const LDAP_OPT_PROTOCOL_VERSION: number = 17;
export const LDAP_OPT_ERROR_NUMBER: number = 49;
export const LDAP_OPT_ERROR_STRING: number = 50;
export const LDAP_OPT_DIAGNOSTIC_MESSAGE: number = 50;
export const LDAP_OPT_DEBUG_LEVEL: number = 0x5001;
export const LDAP_OPT_X_TLS_NEVER: number = 0;
export const LDAP_OPT_X_TLS_HARD: number = 1;
export const LDAP_OPT_X_TLS_DEMAND: number = 2;
export const LDAP_OPT_X_TLS_ALLOW: number = 3;
export const LDAP_OPT_X_TLS_TRY: number = 4;
export const LDAP_DEREF_NEVER: number = 0;
export const LDAP_DEREF_SEARCHING: number = 1;
export const LDAP_DEREF_FINDING: number = 2;
export const LDAP_DEREF_ALWAYS: number = 3;
export const LDAP_ESCAPE_FILTER: number = 1;
export const LDAP_ESCAPE_DN: number = 2;

/** What `ldap_set_option(null, …)` gives every later connection. */
const defaults = perRequest(() => new Map<number, Mixed>([[LDAP_OPT_PROTOCOL_VERSION, 2]]));

/** @limit Referrals are not followed, and ldap.conf is not read. */
export function ldap_connect(uri: Value = null, port: Value = 389): Mixed {
  if (isSealed()) return disabled('ldap_connect');
  const urls = (str(uri).match(/[^\s,]+/g) ?? ['localhost']).map((one) =>
    one.includes('/') ? one : `ldap://${one}${one.includes(':') ? '' : `:${toInt(port) || 389}`}`,
  );
  if (urls.every((url) => /^ldaps?:/.test(url) && URL.canParse(url))) return new Link(urls, defaults()).handle;
  warning('ldap_connect(): Could not create session handle: Bad parameter to an ldap routine');
  return false;
}

export function ldap_set_option(ldap: Value, option: Value, value: Value): boolean {
  const set = (options: Map<number, Mixed>): boolean => Boolean(options.set(toInt(option), toInt(value)));
  return ldap == null ? set(defaults()) : withLink('ldap_set_option', ldap, ({ options }) => set(options));
}

export function ldap_get_option(ldap: Value, option: Value, value: Ref): boolean {
  return withLink('ldap_get_option', ldap, ({ options, errno, diagnostic }) => {
    const state: Record<number, Mixed> = {
      [LDAP_OPT_ERROR_NUMBER]: errno,
      [LDAP_OPT_ERROR_STRING]: diagnostic || null,
    };
    const found = state[toInt(option)] ?? options.get(toInt(option));
    if (found !== undefined) value.value = found;
    return found !== undefined;
  });
}

export function ldap_bind(ldap: Value, dn: Value = null, password: Value = null): MaybePromise<boolean> {
  return withLink('ldap_bind', ldap, async (link) => {
    // ldapts takes a name such as `PLAIN` for a SASL mechanism, but not when it is an object.
    const name = { toString: (): string => str(dn) } as Mixed;
    const complaint = 'ldap_bind(): Unable to bind to server';
    if (`${str(dn)}${str(password)}`.includes('\0')) return link.fail(complaint, 49);
    return (await link.attempt(complaint, (client) => client.bind(name, str(password)))) !== false;
  });
}

export function ldap_start_tls(ldap: Value): MaybePromise<boolean> {
  return withLink('ldap_start_tls', ldap, async (link) => {
    return (
      (await link.attempt('ldap_start_tls(): Unable to start TLS', (client) => client.startTLS(link.tls))) !== false
    );
  });
}

export function ldap_unbind(ldap: Value): boolean {
  return withLink('ldap_unbind', ldap, (link) => Boolean(link.close()));
}

export function ldap_close(ldap: Value): boolean {
  return ldap_unbind(ldap);
}

export function ldap_errno(ldap: Value): number {
  return withLink('ldap_errno', ldap, ({ errno }) => errno);
}

export function ldap_error(ldap: Value): string {
  return withLink('ldap_error', ldap, ({ errno }) => describeError(errno));
}

export function ldap_err2str(errno: Value): string {
  return describeError(toInt(errno));
}

export function ldap_escape(value: Value, ignore: Value = '', flags: Value = 0): string {
  const [text, kept, kind] = [toBinary(str(value)), toBinary(str(ignore)), toInt(flags)];
  const special = (kind & LDAP_ESCAPE_FILTER ? '\\*()\0' : '') + (kind & LDAP_ESCAPE_DN ? '\\,=+<>;"#\r' : '');
  const escaped = text.replace(/[^]/g, (byte: string, at: number) => {
    const isOuterSpace = byte === ' ' && kind & LDAP_ESCAPE_DN && (at === 0 || at === text.length - 1);
    const needsEscape = isOuterSpace || ((!kind || special.includes(byte)) && !kept.includes(byte));
    return needsEscape ? `\\${byte.charCodeAt(0).toString(16).padStart(2, '0')}` : byte;
  });
  return fromBinary(escaped);
}
