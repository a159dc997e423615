import { randomBytes } from 'node:crypto';
import { toInt } from '../../../core.js';
import { setting } from '../core/settings.js';

const ALPHABET = '0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ,-';

export function isValidId(id: string): boolean {
  return /^[a-zA-Z0-9,-]{1,256}$/.test(id);
}

/** Before PHP 7.1 an id was a hash, so the hash decides its length. */
export function newId(): string {
  const bits = toInt(setting('session.sid_bits_per_character') ?? setting('session.hash_bits_per_character'));
  const hash = setting('session.hash_function') ?? '';
  const hashBits = /^(?:1|sha1)$/.test(hash) ? 160 : Number(/^sha(\d{3})$/.exec(hash)?.[1] ?? 128);
  const length = toInt(setting('session.sid_length') ?? Math.ceil(hashBits / bits));
  const mask = 2 ** Math.min(Math.max(bits, 4), 6) - 1;
  return Array.from(randomBytes(Math.max(length, 22)), (byte) => ALPHABET[byte & mask]).join('');
}
