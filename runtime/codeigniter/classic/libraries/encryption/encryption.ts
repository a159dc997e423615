import { randomBytes } from 'node:crypto';
import {
  PhpArray,
  arr,
  bool,
  byteLength,
  describe,
  fromBytes,
  peek,
  phpAtLeast,
  str,
  toBytes,
  toInt,
} from '../../../../php/core.js';
import type { Mixed, Value } from '../../../../php/core.js';
import { DIGEST_SIZES, authentic, authenticated, deriveKey } from '../../../crypto/authentication.js';
import { config_item, logLoaded, log_message } from '../services.js';
import { BACKENDS, decipher, encipher, type CipherChoice } from './ciphers.js';

interface Recipe extends CipherChoice {
  /** Whether the result is text: base64, behind an HMAC in hex. */
  base64: boolean;
  hmac?: { digest: string; key: Buffer };
}

/** Encrypts and authenticates data. */
export class CI_Encryption {
  _cipher: string = 'aes-128';
  _mode: string = 'cbc';
  _key: string | null = null;
  _driver: 'openssl' | 'mcrypt' = 'openssl';
  _drivers: PhpArray = arr({ mcrypt: !phpAtLeast(7, 2), openssl: true });

  __construct(params: Value = []): void {
    this.initialize(params);
    this._key ??= str(config_item('encryption_key')) || null;
    logLoaded('Encryption');
  }

  /** Takes `driver`, `cipher`, `mode` and `key`. */
  initialize(params: Value): this {
    const [driver, cipher, mode, key] = ['driver', 'cipher', 'mode', 'key'].map((name) => peek(params, name));
    if (bool(driver) && this._drivers.get(driver)) this._driver = driver;
    else if (bool(driver)) log_message('error', `Encryption: Driver '${driver}' is not available.`);
    if (bool(key)) this._key = str(key);
    this._cipher = this.#cipherName(bool(cipher) ? cipher : this._cipher);
    const known = BACKENDS[this._driver].modes.get(str(mode).toLowerCase());
    if (bool(mode) && known === undefined)
      log_message('error', `Encryption: Mode ${str(mode).toUpperCase()} is not available.`);
    this._mode = known ?? this._mode;
    return this;
  }

  #cipherName(cipher: Value): string {
    const name = str(cipher).toLowerCase();
    return BACKENDS[this._driver].aliases.get(name) ?? name;
  }

  /** Random bytes. */
  create_key(length: Value): string | false {
    return toInt(length) > 0 && fromBytes(randomBytes(toInt(length)));
  }

  /** The ciphertext, or false. `params` replace every setting, for data that another program reads. */
  encrypt(data: Value, params: Value = null): string | false {
    const recipe = this.#recipe(params);
    const raw = recipe && encipher(BACKENDS[this._driver], toBytes(str(data)), recipe);
    if (!raw) return false;
    const { base64, hmac } = recipe;
    const body = base64 ? Buffer.from(raw.toString('base64')) : raw;
    return fromBytes(hmac ? authenticated(hmac.digest, hmac.key, body, base64) : body);
  }

  /** The plain text, or false if the data was not made with this key. */
  decrypt(data: Value, params: Value = null): string | false {
    const recipe = this.#recipe(params);
    if (!recipe) return false;
    const { base64, hmac } = recipe;
    const body = hmac ? authentic(hmac.digest, hmac.key, toBytes(str(data)), base64) : toBytes(str(data));
    return body
      ? decipher(BACKENDS[this._driver], base64 ? Buffer.from(body.toString(), 'base64') : body, recipe)
      : false;
  }

  #recipe(params: Value): Recipe | undefined {
    if (bool(params)) return this.#customRecipe(params);
    if (this._key === null) return undefined;
    const key = str(this.hkdf(this._key, 'sha512', null, byteLength(this._key), 'encryption'));
    const hmacKey = toBytes(str(this.hkdf(this._key, 'sha512', null, null, 'authentication')));
    return { cipher: this._cipher, mode: this._mode, key, base64: true, hmac: { digest: 'sha512', key: hmacKey } };
  }

  #customRecipe(params: Value): Recipe | undefined {
    const [cipher, key, hmacKey] = ['cipher', 'key', 'hmac_key'].map((name) => peek(params, name));
    const mode = BACKENDS[this._driver].modes.get(str(peek(params, 'mode')).toLowerCase());
    if (cipher === null || key === null || mode === undefined) return undefined;
    const recipe = {
      cipher: this.#cipherName(cipher),
      mode,
      key: str(key),
      base64: !bool(peek(params, 'raw_data') ?? true),
    };
    if (peek(params, 'hmac') === false) return recipe;
    const digest = str(peek(params, 'hmac_digest') ?? 'sha512').toLowerCase();
    return hmacKey !== null && DIGEST_SIZES.has(digest)
      ? { ...recipe, hmac: { digest, key: toBytes(str(hmacKey)) } }
      : undefined;
  }

  /** Derives a key from another, by RFC 5869. */
  hkdf(
    key: Value,
    digest: Value = 'sha512',
    salt: Value = null,
    length: Value = null,
    info: Value = '',
  ): string | false {
    const size = DIGEST_SIZES.get(str(digest));
    const wanted = Number.isInteger(length) && length ? toInt(length) : size;
    if (!size || wanted! > 255 * size) return false;
    const [keyBytes, saltBytes, infoBytes] = [key, salt, info].map((part) => toBytes(str(part)));
    return fromBytes(deriveKey(str(digest), keyBytes, saltBytes, infoBytes, wanted!));
  }

  __get(key: string): Mixed {
    if (key === 'mode') return [...BACKENDS[this._driver].modes].find(([, name]) => name === this._mode)?.[0] ?? false;
    if (key === 'digests') return PhpArray.fromEntries(DIGEST_SIZES);
    return key === 'cipher'
      ? this._cipher
      : key === 'driver'
        ? this._driver
        : key === 'drivers'
          ? this._drivers.copy()
          : null;
  }

  static {
    describe(this, { protected: ['_cipher', '_mode', '_key', '_driver', '_drivers'] });
  }
}
