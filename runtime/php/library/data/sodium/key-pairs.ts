// Making key pairs, and taking them apart.
import { fromBytes, type Value } from '../../../core.js';
import { Arguments, made, native } from './native.js';

/** A pair is the secret key followed by the public one. */
function pairOf(secretSize: number, fill: (shared: Buffer, secret: Buffer) => unknown): string {
  return made(secretSize + 32, (output) => fill(output.subarray(secretSize), output.subarray(0, secretSize)));
}

/** @since 7.2 */
export function sodium_crypto_box_keypair(): string {
  return pairOf(32, native().crypto_box_keypair);
}

/** @since 7.2 */
export function sodium_crypto_box_seed_keypair(seed: Value): string {
  const seedBytes = new Arguments('sodium_crypto_box_seed_keypair').bytes('seed', seed, 32, 'BOX_SEEDBYTES');
  return pairOf(32, (shared, secret) => native().crypto_box_seed_keypair(shared, secret, seedBytes));
}

/** @since 7.2 */
export function sodium_crypto_box_secretkey(key_pair: Value): string {
  const pair = new Arguments('sodium_crypto_box_secretkey').bytes('key_pair', key_pair, 64, 'BOX_KEYPAIRBYTES');
  return fromBytes(pair.subarray(0, 32));
}

/** @since 7.2 */
export function sodium_crypto_box_publickey(key_pair: Value): string {
  const pair = new Arguments('sodium_crypto_box_publickey').bytes('key_pair', key_pair, 64, 'BOX_KEYPAIRBYTES');
  return fromBytes(pair.subarray(32));
}

/** @since 7.2 */
export function sodium_crypto_box_keypair_from_secretkey_and_publickey(secret_key: Value, public_key: Value): string {
  const args = new Arguments('sodium_crypto_box_keypair_from_secretkey_and_publickey');
  const secret = args.bytes('secret_key', secret_key, 32, 'BOX_SECRETKEYBYTES');
  const shared = args.bytes('public_key', public_key, 32, 'BOX_PUBLICKEYBYTES');
  return fromBytes(Buffer.concat([secret, shared]));
}

/** @since 7.2 */
export function sodium_crypto_kx_keypair(): string {
  return pairOf(32, native().crypto_kx_keypair);
}

/** @since 7.2 */
export function sodium_crypto_kx_seed_keypair(seed: Value): string {
  const seedBytes = new Arguments('sodium_crypto_kx_seed_keypair').bytes('seed', seed, 32, 'KX_SEEDBYTES');
  return pairOf(32, (shared, secret) => native().crypto_kx_seed_keypair(shared, secret, seedBytes));
}

/** @since 7.2 */
export function sodium_crypto_kx_secretkey(key_pair: Value): string {
  const pair = new Arguments('sodium_crypto_kx_secretkey').bytes('key_pair', key_pair, 64, 'KX_KEYPAIRBYTES');
  return fromBytes(pair.subarray(0, 32));
}

/** @since 7.2 */
export function sodium_crypto_kx_publickey(key_pair: Value): string {
  const pair = new Arguments('sodium_crypto_kx_publickey').bytes('key_pair', key_pair, 64, 'KX_KEYPAIRBYTES');
  return fromBytes(pair.subarray(32));
}

/** @since 7.2 */
export function sodium_crypto_sign_keypair(): string {
  return pairOf(64, native().crypto_sign_keypair);
}

/** @since 7.2 */
export function sodium_crypto_sign_seed_keypair(seed: Value): string {
  const seedBytes = new Arguments('sodium_crypto_sign_seed_keypair').bytes('seed', seed, 32, 'SIGN_SEEDBYTES');
  return pairOf(64, (shared, secret) => native().crypto_sign_seed_keypair(shared, secret, seedBytes));
}

/** @since 7.2 */
export function sodium_crypto_sign_secretkey(key_pair: Value): string {
  const pair = new Arguments('sodium_crypto_sign_secretkey').bytes('key_pair', key_pair, 96, 'SIGN_KEYPAIRBYTES');
  return fromBytes(pair.subarray(0, 64));
}

/** @since 7.2 */
export function sodium_crypto_sign_publickey(key_pair: Value): string {
  const pair = new Arguments('sodium_crypto_sign_publickey').bytes('key_pair', key_pair, 96, 'SIGN_KEYPAIRBYTES');
  return fromBytes(pair.subarray(64));
}

/** @since 7.2 */
export function sodium_crypto_sign_keypair_from_secretkey_and_publickey(secret_key: Value, public_key: Value): string {
  const args = new Arguments('sodium_crypto_sign_keypair_from_secretkey_and_publickey');
  const secret = args.bytes('secret_key', secret_key, 64, 'SIGN_SECRETKEYBYTES');
  const shared = args.bytes('public_key', public_key, 32, 'SIGN_PUBLICKEYBYTES');
  return fromBytes(Buffer.concat([secret, shared]));
}

/** @since 7.2 */
export function sodium_crypto_box_publickey_from_secretkey(secret_key: Value): string {
  const secret = new Arguments('sodium_crypto_box_publickey_from_secretkey').bytes(
    'secret_key',
    secret_key,
    32,
    'BOX_SECRETKEYBYTES',
  );
  return made(32, (output) => native().crypto_scalarmult_base(output, secret));
}

/** @since 7.2 */
export function sodium_crypto_scalarmult_base(secret_key: Value): string {
  return sodium_crypto_box_publickey_from_secretkey(secret_key);
}

/** @since 7.2 */
export function sodium_crypto_sign_publickey_from_secretkey(secret_key: Value): string {
  const secret = new Arguments('sodium_crypto_sign_publickey_from_secretkey').bytes(
    'secret_key',
    secret_key,
    64,
    'SIGN_SECRETKEYBYTES',
  );
  return fromBytes(secret.subarray(32));
}

/** @since 7.2 */
export function sodium_crypto_sign_ed25519_pk_to_curve25519(public_key: Value): string {
  const shared = new Arguments('sodium_crypto_sign_ed25519_pk_to_curve25519').bytes(
    'public_key',
    public_key,
    32,
    'SIGN_PUBLICKEYBYTES',
  );
  return made(32, (output) => native().crypto_sign_ed25519_pk_to_curve25519(output, shared));
}

/** @since 7.2 */
export function sodium_crypto_sign_ed25519_sk_to_curve25519(secret_key: Value): string {
  const secret = new Arguments('sodium_crypto_sign_ed25519_sk_to_curve25519').bytes(
    'secret_key',
    secret_key,
    64,
    'SIGN_SECRETKEYBYTES',
  );
  return made(32, (output) => native().crypto_sign_ed25519_sk_to_curve25519(output, secret));
}
