// The text of a 1.x or 2.x session cookie: serialized data, perhaps encrypted, perhaps signed.
import { createHash, createHmac, timingSafeEqual } from 'node:crypto';
import { PhpArray, asArray, isArray, toBytes, type Mixed, type Value } from '../../../../php/core.js';
import { str_replace } from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';

function signatureOf(text: string, key: string, encrypted: boolean): string {
  const kind = flags().sessionCookieSignature;
  if (kind === 'hmac') return createHmac('sha1', toBytes(key)).update(toBytes(text)).digest('hex');
  return kind === 'none' || encrypted
    ? ''
    : createHash('md5')
        .update(toBytes(text + key))
        .digest('hex');
}

export function signed(text: string, key: string, encrypted: boolean): string {
  return text + signatureOf(text, key, encrypted);
}

/** The text without its signature, or `undefined` if that is wrong. */
export function verified(cookie: string, key: string, encrypted: boolean): string | undefined {
  const text = cookie.slice(0, Math.max(cookie.length - signatureOf('', key, encrypted).length, 0));
  const [given, expected] = [cookie, signed(text, key, encrypted)].map(toBytes);
  return given.length === expected.length && timingSafeEqual(given, expected) ? text : undefined;
}

/** Swaps one text for another in the top-level values. 1.7 does so to all of them, which makes numbers strings. */
export function replaceInValues(data: Value, from: string, to: string): Mixed {
  const replace = (value: Value): Value =>
    typeof value === 'string' || !flags().sessionNeedsKey ? str_replace(from, to, value) : value;
  if (!flags().sessionDataInDatabase) return data;
  return isArray(data)
    ? PhpArray.fromEntries(
        asArray(data)
          .entries()
          .map(([key, value]) => [key, replace(value)]),
      )
    : replace(data);
}
