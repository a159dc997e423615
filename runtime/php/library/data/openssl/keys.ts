import { X509Certificate, createPrivateKey, createPublicKey, generateKeyPairSync, type KeyObject } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { PhpArray, Resource, arr, current, deprecation, fromBytes, isArray, phpAtLeast, str } from '../../../core.js';
import { ref, toArray, toBytes, toInt, warning, wrongType, type Mixed, type Ref, type Value } from '../../../core.js';
import { writeAll } from '../../system/streams/open.js';
import { OPENSSL_KEYTYPE_EC, OPENSSL_KEYTYPE_RSA } from './constants.js';
import { attempt } from './errors.js';

/** @since 8.0 */
export class OpenSSLAsymmetricKey {}

const keys = new WeakMap<object, KeyObject>();

/** Lets a certificate's handle stand for its key. */
export function rememberKey(handle: object, key: KeyObject): void {
  keys.set(handle, key);
}

/** A resource before PHP 8, and an object since. */
function handleOf(key: KeyObject | false): Mixed {
  if (!key) return false;
  const handle = phpAtLeast(8) ? new OpenSSLAsymmetricKey() : new Resource('OpenSSL key');
  keys.set(handle, key);
  return handle;
}

/** A key from a handle, PEM text, a `file://` path, or `[key, passphrase]`. */
export function keyFrom(given: Value, kind: 'public' | 'private', passphrase: Value = null): KeyObject | false {
  if (isArray(given)) return keyFrom(toArray(given).get(0), kind, toArray(given).get(1));
  const known = keys.get(given as object);
  if (known) return known.type === kind ? known : kind === 'public' && createPublicKey(known);
  const text = str(given);
  return attempt(() => {
    const pem = text.startsWith('file://') ? readFileSync(resolve(current().cwd, text.slice(7))) : toBytes(text);
    if (kind === 'private') return createPrivateKey({ key: pem, passphrase: toBytes(str(passphrase)) });
    if (pem.includes('BEGIN CERTIFICATE')) return new X509Certificate(pem).publicKey;
    return !pem.includes('PRIVATE KEY') && createPublicKey(pem);
  });
}

export function openssl_pkey_get_private(private_key: Value, passphrase: Value = null): Mixed {
  return handleOf(keyFrom(private_key, 'private', passphrase));
}

export function openssl_get_privatekey(private_key: Value, passphrase: Value = null): Mixed {
  return openssl_pkey_get_private(private_key, passphrase);
}

export function openssl_pkey_get_public(public_key: Value): Mixed {
  return handleOf(keyFrom(public_key, 'public'));
}

export function openssl_get_publickey(public_key: Value): Mixed {
  return openssl_pkey_get_public(public_key);
}

function freeKey(name: string, key: Value): null {
  if (phpAtLeast(8)) deprecation(`Function ${name}() is deprecated`);
  else if (key instanceof Resource) key.closed = true;
  return null;
}

export function openssl_pkey_free(key: Value): null {
  return freeKey('openssl_pkey_free', key);
}

export function openssl_free_key(key: Value): null {
  return freeKey('openssl_free_key', key);
}

export function openssl_pkey_new(options: Value = null): Mixed {
  const settings = toArray(options);
  const type = toInt(settings.get('private_key_type'));
  if (
    ['rsa', 'dsa', 'dh', 'ec'].some((parts) => settings.has(parts)) ||
    (type !== OPENSSL_KEYTYPE_RSA && type !== OPENSSL_KEYTYPE_EC)
  ) {
    warning('openssl_pkey_new(): Only new RSA and EC keys can be made');
    return false;
  }
  const pair = attempt(() =>
    type === OPENSSL_KEYTYPE_EC
      ? generateKeyPairSync('ec', { namedCurve: str(settings.get('curve_name')) })
      : generateKeyPairSync('rsa', { modulusLength: toInt(settings.get('private_key_bits') ?? 2048) }),
  );
  return handleOf(pair && pair.privateKey);
}

export function openssl_pkey_export(
  key: Value,
  output: Ref,
  passphrase: Value = null,
  _options: Value = null,
): boolean {
  const found = keyFrom(key, 'private', passphrase);
  const lock = str(passphrase) ? { cipher: 'des-ede3-cbc', passphrase: toBytes(str(passphrase)) } : {};
  if (found) output.value = found.export({ type: 'pkcs8', format: 'pem', ...lock });
  else warning('openssl_pkey_export(): Cannot get key from parameter 1');
  return found !== false;
}

export function openssl_pkey_export_to_file(
  key: Value,
  output_filename: Value,
  passphrase: Value = null,
  _options: Value = null,
): boolean {
  const pem = ref();
  return (
    openssl_pkey_export(key, pem, passphrase) &&
    writeAll('openssl_pkey_export_to_file', output_filename, toBytes(pem.value))
  );
}

const NUMBER_NAMES: Readonly<Record<string, string>> = {
  n: 'n',
  e: 'e',
  x: 'x',
  y: 'y',
  d: 'd',
  p: 'p',
  q: 'q',
  dp: 'dmp1',
  dq: 'dmq1',
  qi: 'iqmp',
};

export function openssl_pkey_get_details(key: Value): PhpArray | false {
  const found = keys.get(key as object);
  if (!found) return wrongType('openssl_pkey_get_details', 1, 'key', 'OpenSSLAsymmetricKey', key) ?? false;
  const { modulusLength, namedCurve } = found.asymmetricKeyDetails ?? {};
  const pem = (found.type === 'public' ? found : createPublicKey(found)).export({ type: 'spki', format: 'pem' });
  const details = arr({ bits: modulusLength ?? Number(/\d{3}/.exec(namedCurve ?? '')?.[0] ?? 256), key: pem });
  const kind = found.asymmetricKeyType ?? '';
  if (kind === 'rsa' || kind === 'ec') {
    const [numbers, fields] = [found.export({ format: 'jwk' }), details.at(kind)];
    if (namedCurve) fields.set('curve_name', namedCurve);
    for (const [short, name] of Object.entries(NUMBER_NAMES)) {
      if (numbers[short]) fields.set(name, fromBytes(Buffer.from(numbers[short] as string, 'base64url')));
    }
  }
  return details.set('type', ['rsa', 'dsa', 'dh', 'ec'].indexOf(kind));
}
