// Encryption that also vouches for data sent beside the message.
import { randomBytes } from 'node:crypto';
import { fromBytes, type Value } from '../../../core.js';
import { decrypt, encrypt } from './aead-ciphers.js';

/** @since 7.2 */
export function sodium_crypto_aead_aes256gcm_is_available(): boolean {
  return true;
}

/** @since 7.2 */
export function sodium_crypto_aead_aes256gcm_keygen(): string {
  return fromBytes(randomBytes(32));
}

/** @since 7.2 */
export function sodium_crypto_aead_aes256gcm_encrypt(
  message: Value,
  additional_data: Value,
  nonce: Value,
  key: Value,
): string {
  return encrypt('aes256gcm', message, additional_data, nonce, key);
}

/** @since 7.2 */
export function sodium_crypto_aead_aes256gcm_decrypt(
  ciphertext: Value,
  additional_data: Value,
  nonce: Value,
  key: Value,
): string | false {
  return decrypt('aes256gcm', ciphertext, additional_data, nonce, key);
}

/** @since 7.2 */
export function sodium_crypto_aead_chacha20poly1305_keygen(): string {
  return fromBytes(randomBytes(32));
}

/** @since 7.2 */
export function sodium_crypto_aead_chacha20poly1305_encrypt(
  message: Value,
  additional_data: Value,
  nonce: Value,
  key: Value,
): string {
  return encrypt('chacha20poly1305', message, additional_data, nonce, key);
}

/** @since 7.2 */
export function sodium_crypto_aead_chacha20poly1305_decrypt(
  ciphertext: Value,
  additional_data: Value,
  nonce: Value,
  key: Value,
): string | false {
  return decrypt('chacha20poly1305', ciphertext, additional_data, nonce, key);
}

/** @since 7.2 */
export function sodium_crypto_aead_chacha20poly1305_ietf_keygen(): string {
  return fromBytes(randomBytes(32));
}

/** @since 7.2 */
export function sodium_crypto_aead_chacha20poly1305_ietf_encrypt(
  message: Value,
  additional_data: Value,
  nonce: Value,
  key: Value,
): string {
  return encrypt('chacha20poly1305_ietf', message, additional_data, nonce, key);
}

/** @since 7.2 */
export function sodium_crypto_aead_chacha20poly1305_ietf_decrypt(
  ciphertext: Value,
  additional_data: Value,
  nonce: Value,
  key: Value,
): string | false {
  return decrypt('chacha20poly1305_ietf', ciphertext, additional_data, nonce, key);
}

/** @since 7.2 */
export function sodium_crypto_aead_xchacha20poly1305_ietf_keygen(): string {
  return fromBytes(randomBytes(32));
}

/** @since 7.2 */
export function sodium_crypto_aead_xchacha20poly1305_ietf_encrypt(
  message: Value,
  additional_data: Value,
  nonce: Value,
  key: Value,
): string {
  return encrypt('xchacha20poly1305_ietf', message, additional_data, nonce, key);
}

/** @since 7.2 */
export function sodium_crypto_aead_xchacha20poly1305_ietf_decrypt(
  ciphertext: Value,
  additional_data: Value,
  nonce: Value,
  key: Value,
): string | false {
  return decrypt('xchacha20poly1305_ietf', ciphertext, additional_data, nonce, key);
}
