// Data under a random key, which is itself encrypted for each reader; and secrets that two keys agree on.
import {
  constants,
  createHmac,
  diffieHellman,
  getCurves,
  privateDecrypt,
  publicEncrypt,
  randomBytes,
  type KeyObject,
} from 'node:crypto';
import {
  PhpArray,
  byteLength,
  fromBytes,
  quietly,
  str,
  toArray,
  toBytes,
  toInt,
  wrongValue,
  type Ref,
  type Value,
} from '../../../core.js';
import { failure } from '../../text/arguments.js';
import { openssl_cipher_iv_length, openssl_cipher_key_length, openssl_decrypt, openssl_encrypt } from './ciphers.js';
import { OPENSSL_RAW_DATA } from './constants.js';
import { attempt } from './errors.js';
import { keyFrom } from './keys.js';

/**
 * Takes a key of known length out of PKCS #1 padding. Telling bad padding from good would give the key away, so bad
 * padding yields a made-up key, by the same steps, and the same one each time (RFC 3218).
 */
export function unwrapKey(wrapped: Buffer, key: KeyObject, length: number): Buffer {
  const block = privateDecrypt({ key, padding: constants.RSA_NO_PADDING }, wrapped);
  const standIn = createHmac('sha512', key.export({ format: 'der', type: 'pkcs8' }))
    .update(wrapped)
    .digest();
  const start = block.length - length;
  let faults = block[0] | (block[1] ^ 2) | block[start - 1];
  for (let at = 2; at < start - 1; at++) faults |= (block[at] - 1) >>> 31;
  const isGood = (faults - 1) >> 31;
  return Buffer.from(block.subarray(start).map((byte, at) => (byte & isGood) | (standIn[at] & ~isGood)));
}

function sizesOf(caller: string, cipher: Value): [key: number, iv: number] | false {
  const [key, iv] = quietly(() => [openssl_cipher_key_length(cipher), openssl_cipher_iv_length(cipher)]);
  return key === false || iv === false ? failure(caller, 'Unknown cipher algorithm') : [key, iv];
}

export function openssl_seal(
  data: Value,
  sealed_data: Ref,
  encrypted_keys: Ref,
  public_key: Value,
  cipher_algo: Value = 'rc4',
  iv?: Ref,
): number | false {
  const caller = 'openssl_seal';
  const readers = toArray(public_key)
    .values()
    .map((one) => keyFrom(one, 'public'));
  if (!readers.length) return wrongValue(caller, 4, 'public_key', 'cannot be empty');
  const sizes = sizesOf(caller, cipher_algo);
  if (!sizes) return false;
  if (sizes[1] && !iv) return wrongValue(caller, 6, 'iv', 'cannot be null for the chosen cipher algorithm');
  if (!readers.every((one) => one !== false))
    return failure(caller, `Not a public key (${readers.indexOf(false) + 1}th member of pubkeys)`);
  const [key, vector] = sizes.map((size) => randomBytes(size));
  const wrapped = attempt(() =>
    readers.map((one) => publicEncrypt({ key: one, padding: constants.RSA_PKCS1_PADDING }, key)),
  );
  const sealed = openssl_encrypt(data, cipher_algo, fromBytes(key), OPENSSL_RAW_DATA, fromBytes(vector));
  if (!wrapped || sealed === false) return false;
  [sealed_data.value, encrypted_keys.value] = [sealed, PhpArray.list(wrapped.map(fromBytes))];
  if (iv) iv.value = fromBytes(vector);
  return byteLength(sealed);
}

export function openssl_open(
  data: Value,
  output: Ref,
  encrypted_key: Value,
  private_key: Value,
  cipher_algo: Value = 'rc4',
  iv: Value = null,
): boolean {
  const caller = 'openssl_open';
  const key = keyFrom(private_key, 'private') || failure(caller, 'Cannot get key');
  const sizes = key && sizesOf(caller, cipher_algo);
  if (!key || !sizes) return false;
  if (sizes[1] && iv == null) return wrongValue(caller, 6, 'iv', 'cannot be null for the chosen cipher algorithm');
  if (sizes[1] && byteLength(str(iv)) !== sizes[1]) return failure(caller, 'IV length is invalid');
  const secret = attempt(() => unwrapKey(toBytes(str(encrypted_key)), key, sizes[0]));
  const plain = secret && openssl_decrypt(data, cipher_algo, fromBytes(secret), OPENSSL_RAW_DATA, sizes[1] ? iv : '');
  if (plain) output.value = plain;
  return Boolean(plain);
}

/** @since 7.3 */
export function openssl_pkey_derive(public_key: Value, private_key: Value, key_length: Value = 0): string | false {
  const [publicKey, privateKey] = [keyFrom(public_key, 'public'), keyFrom(private_key, 'private')];
  const secret = publicKey && privateKey && attempt(() => diffieHellman({ publicKey, privateKey }));
  return secret && fromBytes(secret.subarray(0, toInt(key_length) || undefined));
}

/** @since 7.1 */
export function openssl_get_curve_names(): PhpArray {
  return PhpArray.list(getCurves());
}
