import { createCipheriv, createDecipheriv, getCipherInfo, getCiphers, randomBytes } from 'node:crypto';
import type { CipherGCM, CipherGCMTypes } from 'node:crypto';
import {
  PhpArray,
  fromBytes,
  notText,
  phpAtLeast,
  str,
  toBytes,
  toInt,
  warning,
  wrongType,
  wrongValue,
} from '../../../core.js';
import type { Ref, Value } from '../../../core.js';
import { blowfish, des, rc4 } from '../ciphers/legacy.js';
import { fitted, inMode, type Mode, type Transform } from '../ciphers/modes.js';
import { OPENSSL_DONT_ZERO_PAD_KEY, OPENSSL_RAW_DATA, OPENSSL_ZERO_PADDING } from './constants.js';
import { attempt } from './errors.js';

interface Method {
  name: string;
  keyLength: number;
  ivLength: number;
  authenticates: boolean;
  /** For those that Node lacks. */
  legacy?: { start(key: Buffer, iv: Buffer): Transform; padded: boolean; longKeys: boolean };
}

const LEGACY_NAMES = [
  'bf-cbc',
  'bf-cfb',
  'bf-ecb',
  'bf-ofb',
  'des-cbc',
  'des-cfb',
  'des-cfb8',
  'des-ecb',
  'des-ofb',
  'rc4',
  'rc4-40',
];
const LEGACY_ALIASES = new Map([
  ['bf', 'bf-cbc'],
  ['blowfish', 'bf-cbc'],
  ['des', 'des-cbc'],
]);

function legacyMethod(name: string): Method {
  const [kind, mode] = name.split('-');
  const start = (key: Buffer, iv: Buffer): Transform =>
    kind === 'rc4' ? rc4(key) : inMode((kind === 'bf' ? blowfish : des)(key), mode as Mode, iv);
  return {
    name,
    keyLength: kind === 'des' ? 8 : mode === '40' ? 5 : 16,
    ivLength: kind === 'rc4' || mode === 'ecb' ? 0 : 8,
    authenticates: false,
    legacy: { start, padded: mode === 'ecb' || mode === 'cbc', longKeys: kind !== 'des' },
  };
}

function methodNamed(caller: string, given: Value): Method | undefined {
  const name = LEGACY_ALIASES.get(str(given).toLowerCase()) ?? str(given).toLowerCase();
  if (LEGACY_NAMES.includes(name)) return legacyMethod(name);
  const info = getCipherInfo(name);
  if (info)
    return {
      name,
      keyLength: info.keyLength,
      ivLength: info.ivLength ?? 0,
      authenticates: /gcm|ccm|ocb|poly1305/.test(name),
    };
  warning(`${caller}(): Unknown cipher algorithm`);
  return undefined;
}

function fittedIv(caller: string, iv: Buffer, { ivLength, authenticates }: Method): Buffer {
  if (authenticates || iv.length === ivLength) return iv;
  if (iv.length > ivLength) {
    warning(
      `${caller}(): IV passed is ${iv.length} bytes long which is longer than the ${ivLength} expected by selected cipher, truncating`,
    );
  } else if (iv.length) {
    warning(
      `${caller}(): IV passed is only ${iv.length} bytes long, cipher expects an IV of precisely ${ivLength} bytes, padding with \\0`,
    );
  } else if (caller === 'openssl_encrypt') {
    warning(`${caller}(): Using an empty Initialization Vector (iv) is potentially insecure and not recommended`);
  }
  return fitted(iv, ivLength);
}

function runLegacy(transform: Transform, data: Buffer, encrypting: boolean, blocks: boolean, pads: boolean): Buffer {
  const missing = 8 - (data.length % 8);
  const input = pads && encrypting ? Buffer.concat([data, Buffer.alloc(missing, missing)]) : data;
  if (blocks && input.length % 8) throw new Error('wrong final block length');
  const output = Buffer.from(transform(input, encrypting));
  if (!pads || encrypting) return output;
  const added = output.at(-1) ?? 0;
  if (added < 1 || added > 8 || output.subarray(-added).some((byte) => byte !== added)) throw new Error('bad decrypt');
  return output.subarray(0, -added);
}

interface Job {
  method: Method;
  data: Buffer;
  passphrase: Value;
  options: number;
  iv: Buffer;
  aad: Value;
  /** The tag to check when decrypting, or the length of the one to make. */
  tag: Buffer | number;
}

function run({ method, data, passphrase, options, iv, aad, tag }: Job): { output: Buffer; tag?: Buffer } {
  const [given, encrypting, pads] = [
    toBytes(str(passphrase)),
    typeof tag === 'number',
    !(options & OPENSSL_ZERO_PADDING),
  ];
  const { legacy, authenticates } = method;
  const asGiven = legacy?.longKeys && (given.length > method.keyLength || options & OPENSSL_DONT_ZERO_PAD_KEY);
  const key = asGiven ? given : fitted(given, method.keyLength);
  if (legacy)
    return { output: runLegacy(legacy.start(key, iv), data, encrypting, legacy.padded, legacy.padded && pads) };
  const settings = authenticates ? { authTagLength: typeof tag === 'number' ? tag : tag.length } : undefined;
  const name = method.name as CipherGCMTypes;
  const cipher =
    typeof tag === 'number' ? createCipheriv(name, key, iv, settings) : createDecipheriv(name, key, iv, settings);
  if (authenticates) {
    if ('setAuthTag' in cipher) cipher.setAuthTag(tag as Buffer);
    cipher.setAAD(toBytes(str(aad)), { plaintextLength: data.length });
  }
  cipher.setAutoPadding(pads);
  const output = Buffer.concat([cipher.update(data), cipher.final()]);
  return { output, tag: authenticates && encrypting ? (cipher as CipherGCM).getAuthTag() : undefined };
}

export function openssl_encrypt(
  data: Value,
  cipher_algo: Value,
  passphrase: Value,
  options: Value = 0,
  iv: Value = '',
  tag?: Ref,
  aad: Value = '',
  tag_length: Value = 16,
): string | false {
  if (notText(data)) return wrongType('openssl_encrypt', 1, 'data', 'string', data);
  const method = methodNamed('openssl_encrypt', cipher_algo);
  if (!method) return false;
  const vector = fittedIv('openssl_encrypt', toBytes(str(iv)), method);
  const result = attempt(() =>
    run({
      method,
      data: toBytes(str(data)),
      passphrase,
      options: toInt(options),
      iv: vector,
      aad,
      tag: toInt(tag_length),
    }),
  );
  if (!result) return false;
  if (tag) tag.value = result.tag ? fromBytes(result.tag) : null;
  else if (result.tag && phpAtLeast(7, 1)) {
    warning('openssl_encrypt(): A tag should be provided when using AEAD mode');
    return false;
  }
  return toInt(options) & OPENSSL_RAW_DATA ? fromBytes(result.output) : result.output.toString('base64');
}

export function openssl_decrypt(
  data: Value,
  cipher_algo: Value,
  passphrase: Value,
  options: Value = 0,
  iv: Value = '',
  tag: Value = null,
  aad: Value = '',
): string | false {
  if (notText(data)) return wrongType('openssl_decrypt', 1, 'data', 'string', data);
  const method = methodNamed('openssl_decrypt', cipher_algo);
  if (!method) return false;
  const input =
    toInt(options) & OPENSSL_RAW_DATA
      ? toBytes(str(data))
      : Buffer.from(str(data).replace(/[^A-Za-z\d+/]/g, ''), 'base64');
  const vector = fittedIv('openssl_decrypt', toBytes(str(iv)), method);
  return attempt(() =>
    fromBytes(
      run({ method, data: input, passphrase, options: toInt(options), iv: vector, aad, tag: toBytes(str(tag)) }).output,
    ),
  );
}

export function openssl_cipher_iv_length(cipher_algo: Value): number | false {
  return methodNamed('openssl_cipher_iv_length', cipher_algo)?.ivLength ?? false;
}

/** @since 8.2 */
export function openssl_cipher_key_length(cipher_algo: Value): number | false {
  return methodNamed('openssl_cipher_key_length', cipher_algo)?.keyLength ?? false;
}

export function openssl_get_cipher_methods(_aliases: Value = false): PhpArray {
  const names = [...new Set([...getCiphers(), ...LEGACY_NAMES])].toSorted();
  // The OpenSSL of PHP 5's day listed each name in both cases.
  return PhpArray.list(phpAtLeast(7, 1) ? names : [...names.map((name) => name.toUpperCase()), ...names]);
}

export function openssl_random_pseudo_bytes(length: Value, strong_result?: Ref): string | false {
  if (strong_result) strong_result.value = toInt(length) > 0;
  if (toInt(length) > 0) return fromBytes(randomBytes(toInt(length)));
  return wrongValue('openssl_random_pseudo_bytes', 1, 'length', 'must be greater than 0');
}
