// Digests, authenticators, derived keys and passwords.
import { randomBytes } from 'node:crypto';
import { fromBytes, raise, str, toBytes, toInt, type Ref, type Value } from '../../../core.js';
import { Arguments, SodiumException, made, native } from './native.js';

const HASH_STATE = 384;

function outputSize(length: Value): number {
  return toInt(length) >= 16 && toInt(length) <= 64
    ? toInt(length)
    : raise(SodiumException, 'unsupported output length');
}

function hashKey(key: Value): Buffer | undefined {
  const bytes = toBytes(str(key));
  if (!bytes.length) return undefined;
  return bytes.length >= 16 && bytes.length <= 64 ? bytes : raise(SodiumException, 'unsupported key length');
}

function hashState(state: Ref): Buffer {
  const bytes = toBytes(str(state.value));
  return bytes.length === HASH_STATE
    ? Buffer.alloc(HASH_STATE, bytes)
    : raise(SodiumException, 'incorrect state length');
}

/** A password's digest as text, which libsodium keeps in a field of fixed size. */
function field(text: Value, size: number): Buffer {
  return Buffer.concat([toBytes(str(text)).subarray(0, size - 1)], size);
}

/** Slow on purpose, so it runs on another thread. */
async function stretched(name: string, size: number, ...args: unknown[]): Promise<Buffer> {
  const [output, run] = [Buffer.alloc(size), native()[`crypto_pwhash_${name}async`]];
  try {
    await run(output, ...args);
  } catch {
    raise(SodiumException, 'internal error');
  }
  return output;
}

/** @since 7.2 */
export function sodium_crypto_generichash_keygen(): string {
  return fromBytes(randomBytes(32));
}

/** @since 7.2 */
export function sodium_crypto_generichash(message: Value, key: Value = '', length: Value = 32): string {
  const text = new Arguments('sodium_crypto_generichash').bytes('message', message);
  const secret = hashKey(key);
  return made(outputSize(length), (output) => native().crypto_generichash(output, text, secret));
}

/** @since 7.2 */
export function sodium_crypto_generichash_init(key: Value = '', length: Value = 32): string {
  const [secret, size] = [hashKey(key), outputSize(length)];
  return made(HASH_STATE, (output) => native().crypto_generichash_init(output, secret, size));
}

/** @since 7.2 */
export function sodium_crypto_generichash_update(state: Ref, message: Value): boolean {
  const bytes = hashState(state);
  native().crypto_generichash_update(bytes, toBytes(str(message)));
  state.value = fromBytes(bytes);
  return true;
}

/** @since 7.2 */
export function sodium_crypto_generichash_final(state: Ref, length: Value = 32): string {
  const bytes = hashState(state);
  return made(outputSize(length), (output) => native().crypto_generichash_final(bytes, output));
}

/** @since 7.2 */
export function sodium_crypto_shorthash_keygen(): string {
  return fromBytes(randomBytes(16));
}

/** @since 7.2 */
export function sodium_crypto_shorthash(message: Value, key: Value): string {
  const args = new Arguments('sodium_crypto_shorthash');
  const text = args.bytes('message', message);
  const keyBytes = args.bytes('key', key, 16, 'SHORTHASH_KEYBYTES');
  return made(8, (output) => native().crypto_shorthash(output, text, keyBytes));
}

/** @since 7.2 */
export function sodium_crypto_auth_keygen(): string {
  return fromBytes(randomBytes(32));
}

/** @since 7.2 */
export function sodium_crypto_auth(message: Value, key: Value): string {
  const args = new Arguments('sodium_crypto_auth');
  const text = args.bytes('message', message);
  const keyBytes = args.bytes('key', key, 32, 'AUTH_KEYBYTES');
  return made(32, (output) => native().crypto_auth(output, text, keyBytes));
}

/** @since 7.2 */
export function sodium_crypto_auth_verify(mac: Value, message: Value, key: Value): boolean {
  const args = new Arguments('sodium_crypto_auth_verify');
  const macBytes = args.bytes('mac', mac, 32, 'AUTH_BYTES');
  const text = args.bytes('message', message);
  const keyBytes = args.bytes('key', key, 32, 'AUTH_KEYBYTES');
  return native().crypto_auth_verify(macBytes, text, keyBytes);
}

/** @since 7.2 */
export function sodium_crypto_kdf_keygen(): string {
  return fromBytes(randomBytes(32));
}

/** @since 7.2 */
export function sodium_crypto_kdf_derive_from_key(
  subkey_length: Value,
  subkey_id: Value,
  context: Value,
  key: Value,
): string {
  const args = new Arguments('sodium_crypto_kdf_derive_from_key');
  const size = toInt(subkey_length);
  args.number(
    'subkey_length',
    size,
    size >= 16 && size <= 64,
    `must be ${size < 16 ? 'greater' : 'less'} than or equal to SODIUM_CRYPTO_KDF_BYTES_${size < 16 ? 'MIN' : 'MAX'}`,
  );
  const id = args.number(
    'subkey_id',
    toInt(subkey_id),
    Number.isSafeInteger(toInt(subkey_id)) && toInt(subkey_id) >= 0,
    'must be greater than or equal to 0',
  );
  const rest = [args.bytes('context', context, 8, 'KDF_CONTEXTBYTES'), args.bytes('key', key, 32, 'KDF_KEYBYTES')];
  return made(size, (output) => native().crypto_kdf_derive_from_key(output, id, ...rest));
}

/** @since 7.2 */
export async function sodium_crypto_pwhash(
  length: Value,
  password: Value,
  salt: Value,
  opslimit: Value,
  memlimit: Value,
  algo: Value = 2,
): Promise<string> {
  const args = new Arguments('sodium_crypto_pwhash');
  const size = args.number('length', toInt(length), toInt(length) > 0, 'must be greater than 0');
  const given = [args.bytes('password', password), args.bytes('salt', salt, 16, 'PWHASH_SALTBYTES')];
  return fromBytes(await stretched('', size, ...given, toInt(opslimit), toInt(memlimit), toInt(algo)));
}

/** @since 7.2 */
export async function sodium_crypto_pwhash_str(password: Value, opslimit: Value, memlimit: Value): Promise<string> {
  const passwordBytes = new Arguments('sodium_crypto_pwhash_str').bytes('password', password);
  return String(await stretched('str_', 128, passwordBytes, toInt(opslimit), toInt(memlimit))).split('\0')[0];
}

/** @since 7.2 */
export async function sodium_crypto_pwhash_str_verify(hash: Value, password: Value): Promise<boolean> {
  return await native().crypto_pwhash_str_verify_async(field(hash, 128), toBytes(str(password)));
}

/** @since 7.2 */
export async function sodium_crypto_pwhash_scryptsalsa208sha256(
  length: Value,
  password: Value,
  salt: Value,
  opslimit: Value,
  memlimit: Value,
): Promise<string> {
  const args = new Arguments('sodium_crypto_pwhash_scryptsalsa208sha256');
  const size = args.number('length', toInt(length), toInt(length) > 0, 'must be greater than 0');
  const given = [
    args.bytes('password', password),
    args.bytes('salt', salt, 32, 'PWHASH_SCRYPTSALSA208SHA256_SALTBYTES'),
  ];
  return fromBytes(await stretched('scryptsalsa208sha256_', size, ...given, toInt(opslimit), toInt(memlimit)));
}

/** @since 7.2 */
export async function sodium_crypto_pwhash_scryptsalsa208sha256_str(
  password: Value,
  opslimit: Value,
  memlimit: Value,
): Promise<string> {
  const passwordBytes = new Arguments('sodium_crypto_pwhash_scryptsalsa208sha256_str').bytes('password', password);
  return String(
    await stretched('scryptsalsa208sha256_str_', 102, passwordBytes, toInt(opslimit), toInt(memlimit)),
  ).split('\0')[0];
}

/** @since 7.2 */
export async function sodium_crypto_pwhash_scryptsalsa208sha256_str_verify(
  hash: Value,
  password: Value,
): Promise<boolean> {
  return await native().crypto_pwhash_scryptsalsa208sha256_str_verify_async(field(hash, 102), toBytes(str(password)));
}

/** @since 7.2 */
export function sodium_crypto_pwhash_str_needs_rehash(password: Value, opslimit: Value, memlimit: Value): boolean {
  return native().crypto_pwhash_str_needs_rehash(field(password, 128), toInt(opslimit), toInt(memlimit));
}
