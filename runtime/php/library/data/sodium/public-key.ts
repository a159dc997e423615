// Encryption, signatures and shared secrets with key pairs.
import { arr, fromBytes, type PhpArray, type Value } from '../../../core.js';
import { Arguments, made, native, opened } from './native.js';

function halves(pair: Buffer): [shared: Buffer, secret: Buffer] {
  return [pair.subarray(32), pair.subarray(0, 32)];
}

function sessionKeys(side: 'client' | 'server', pair: Buffer, other: Buffer): PhpArray {
  const sending = Buffer.alloc(32);
  const receiving = made(32, (output) =>
    native()[`crypto_kx_${side}_session_keys`](output, sending, ...halves(pair), other),
  );
  return arr([receiving, fromBytes(sending)]);
}

/** @since 7.2 */
export function sodium_crypto_box(message: Value, nonce: Value, key_pair: Value): string {
  const args = new Arguments('sodium_crypto_box');
  const text = args.bytes('message', message);
  const nonceBytes = args.bytes('nonce', nonce, 24, 'BOX_NONCEBYTES');
  const pair = args.bytes('key_pair', key_pair, 64, 'BOX_KEYPAIRBYTES');
  return made(text.length + 16, (output) => native().crypto_box_easy(output, text, nonceBytes, ...halves(pair)));
}

/** @since 7.2 */
export function sodium_crypto_box_open(ciphertext: Value, nonce: Value, key_pair: Value): string | false {
  const args = new Arguments('sodium_crypto_box_open');
  const sealed = args.bytes('ciphertext', ciphertext);
  const nonceBytes = args.bytes('nonce', nonce, 24, 'BOX_NONCEBYTES');
  const pair = args.bytes('key_pair', key_pair, 64, 'BOX_KEYPAIRBYTES');
  return opened(sealed.length - 16, (output) =>
    native().crypto_box_open_easy(output, sealed, nonceBytes, ...halves(pair)),
  );
}

/** @since 7.2 */
export function sodium_crypto_box_seal(message: Value, public_key: Value): string {
  const args = new Arguments('sodium_crypto_box_seal');
  const text = args.bytes('message', message);
  const shared = args.bytes('public_key', public_key, 32, 'BOX_PUBLICKEYBYTES');
  return made(text.length + 48, (output) => native().crypto_box_seal(output, text, shared));
}

/** @since 7.2 */
export function sodium_crypto_box_seal_open(ciphertext: Value, key_pair: Value): string | false {
  const args = new Arguments('sodium_crypto_box_seal_open');
  const sealed = args.bytes('ciphertext', ciphertext);
  const pair = args.bytes('key_pair', key_pair, 64, 'BOX_KEYPAIRBYTES');
  return opened(sealed.length - 48, (output) => native().crypto_box_seal_open(output, sealed, ...halves(pair)));
}

/** @since 7.2 */
export function sodium_crypto_sign(message: Value, secret_key: Value): string {
  const args = new Arguments('sodium_crypto_sign');
  const text = args.bytes('message', message);
  const secret = args.bytes('secret_key', secret_key, 64, 'SIGN_SECRETKEYBYTES');
  return made(text.length + 64, (output) => native().crypto_sign(output, text, secret));
}

/** @since 7.2 */
export function sodium_crypto_sign_open(signed_message: Value, public_key: Value): string | false {
  const args = new Arguments('sodium_crypto_sign_open');
  const signed = args.bytes('signed_message', signed_message);
  const shared = args.bytes('public_key', public_key, 32, 'SIGN_PUBLICKEYBYTES');
  return opened(signed.length - 64, (output) => native().crypto_sign_open(output, signed, shared));
}

/** @since 7.2 */
export function sodium_crypto_sign_detached(message: Value, secret_key: Value): string {
  const args = new Arguments('sodium_crypto_sign_detached');
  const text = args.bytes('message', message);
  const secret = args.bytes('secret_key', secret_key, 64, 'SIGN_SECRETKEYBYTES');
  return made(64, (output) => native().crypto_sign_detached(output, text, secret));
}

/** @since 7.2 */
export function sodium_crypto_sign_verify_detached(signature: Value, message: Value, public_key: Value): boolean {
  const args = new Arguments('sodium_crypto_sign_verify_detached');
  const signatureBytes = args.bytes('signature', signature, 64, 'SIGN_BYTES');
  const text = args.bytes('message', message);
  const shared = args.bytes('public_key', public_key, 32, 'SIGN_PUBLICKEYBYTES');
  return native().crypto_sign_verify_detached(signatureBytes, text, shared);
}

/** @since 7.2 */
export function sodium_crypto_scalarmult(n: Value, p: Value): string {
  const args = new Arguments('sodium_crypto_scalarmult');
  const nBytes = args.bytes('n', n, 32, 'SCALARMULT_SCALARBYTES');
  const pBytes = args.bytes('p', p, 32, 'SCALARMULT_SCALARBYTES');
  return made(32, (output) => native().crypto_scalarmult(output, nBytes, pBytes));
}

/** @since 7.2 */
export function sodium_crypto_kx_client_session_keys(client_key_pair: Value, server_key: Value): PhpArray {
  const args = new Arguments('sodium_crypto_kx_client_session_keys');
  const pair = args.bytes('client_key_pair', client_key_pair, 64, 'KX_KEYPAIRBYTES');
  const other = args.bytes('server_key', server_key, 32, 'KX_PUBLICKEYBYTES');
  return sessionKeys('client', pair, other);
}

/** @since 7.2 */
export function sodium_crypto_kx_server_session_keys(server_key_pair: Value, client_key: Value): PhpArray {
  const args = new Arguments('sodium_crypto_kx_server_session_keys');
  const pair = args.bytes('server_key_pair', server_key_pair, 64, 'KX_KEYPAIRBYTES');
  const other = args.bytes('client_key', client_key, 32, 'KX_PUBLICKEYBYTES');
  return sessionKeys('server', pair, other);
}
