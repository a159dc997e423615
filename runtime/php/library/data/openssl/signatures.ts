// Digests, signatures and RSA encryption.
import { createHash, getHashes, pbkdf2Sync, privateDecrypt, privateEncrypt, publicDecrypt } from 'node:crypto';
import { publicEncrypt, sign, verify, type KeyObject } from 'node:crypto';
import {
  FatalError,
  PhpArray,
  bool,
  fromBytes,
  raise,
  str,
  toBytes,
  toInt,
  warning,
  type Ref,
  type Value,
} from '../../../core.js';
import { OPENSSL_PKCS1_PADDING } from './constants.js';
import { digestNamed } from './digest-names.js';
import { attempt } from './errors.js';
import { keyFrom } from './keys.js';

function usableKey(caller: string, given: Value, kind: 'public' | 'private'): KeyObject | false {
  const key = keyFrom(given, kind);
  if (!key) warning(`${caller}(): Supplied key param cannot be coerced into a ${kind} key`);
  return key;
}

function deliver(target: Ref, bytes: Buffer | false): boolean {
  if (bytes) target.value = fromBytes(bytes);
  return bytes !== false;
}

export function openssl_get_md_methods(_aliases: Value = false): PhpArray {
  return PhpArray.list(getHashes());
}

export function openssl_digest(data: Value, digest_algo: Value, binary: Value = false): string | false {
  const name = digestNamed('openssl_digest', str(digest_algo));
  const digest =
    name !== false &&
    createHash(name)
      .update(toBytes(str(data)))
      .digest();
  return digest && (bool(binary) ? fromBytes(digest) : digest.toString('hex'));
}

/** @since 5.5 */
export function openssl_pbkdf2(
  password: Value,
  salt: Value,
  key_length: Value,
  iterations: Value,
  digest_algo: Value = 'sha1',
): string | false {
  const name = digestNamed('openssl_pbkdf2', str(digest_algo));
  return (
    name &&
    attempt(() =>
      fromBytes(pbkdf2Sync(toBytes(str(password)), toBytes(str(salt)), toInt(iterations), toInt(key_length), name)),
    )
  );
}

export function openssl_sign(data: Value, signature: Ref, private_key: Value, algorithm: Value = 1): boolean {
  const key = usableKey('openssl_sign', private_key, 'private');
  const name = key && digestNamed('openssl_sign', algorithm);
  return (
    key &&
    name !== false &&
    deliver(
      signature,
      attempt(() => sign(name, toBytes(str(data)), key)),
    )
  );
}

export function openssl_verify(data: Value, signature: Value, public_key: Value, algorithm: Value = 1): number | false {
  const name = digestNamed('openssl_verify', algorithm);
  const key = name !== false && usableKey('openssl_verify', public_key, 'public');
  return key && +attempt(() => verify(name || null, toBytes(str(data)), key, toBytes(str(signature))));
}

function rsa(
  caller: string,
  operation: typeof publicEncrypt,
  data: Value,
  target: Ref,
  given: Value,
  padding: Value,
): boolean {
  const key = usableKey(caller, given, caller.includes('public') ? 'public' : 'private');
  return (
    key &&
    deliver(
      target,
      attempt(() => operation({ key, padding: toInt(padding) }, toBytes(str(data)))),
    )
  );
}

export function openssl_public_encrypt(
  data: Value,
  encrypted_data: Ref,
  public_key: Value,
  padding: Value = 1,
): boolean {
  return rsa('openssl_public_encrypt', publicEncrypt, data, encrypted_data, public_key, padding);
}

export function openssl_private_decrypt(
  data: Value,
  decrypted_data: Ref,
  private_key: Value,
  padding: Value = 1,
): boolean {
  const [major, minor] = process.versions.openssl.split('.').map(Number);
  // Before OpenSSL 3.2, the time that this padding takes to check can leak the message, so Node refuses it.
  if (toInt(padding) === OPENSSL_PKCS1_PADDING && major * 100 + minor < 302) {
    raise(FatalError, 'openssl_private_decrypt(): OPENSSL_PKCS1_PADDING needs a Node with OpenSSL 3.2 or later');
  }
  return rsa('openssl_private_decrypt', privateDecrypt, data, decrypted_data, private_key, padding);
}

export function openssl_private_encrypt(
  data: Value,
  encrypted_data: Ref,
  private_key: Value,
  padding: Value = 1,
): boolean {
  return rsa('openssl_private_encrypt', privateEncrypt, data, encrypted_data, private_key, padding);
}

export function openssl_public_decrypt(
  data: Value,
  decrypted_data: Ref,
  public_key: Value,
  padding: Value = 1,
): boolean {
  return rsa('openssl_public_decrypt', publicDecrypt, data, decrypted_data, public_key, padding);
}
