import { randomBytes } from 'node:crypto';
import { createRequire } from 'node:module';
import {
  bool,
  classOf,
  defineProp,
  describe,
  fromBytes,
  hasProp,
  isArray,
  peek,
  peekProp,
  prop,
  str,
  toBytes,
  toInt,
  visibleProperties,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import {
  OPENSSL_RAW_DATA,
  hash_hkdf,
  openssl_cipher_iv_length,
  openssl_decrypt,
  openssl_encrypt,
} from '../../../../php/library/index.js';
import { authentic, authenticated } from '../../../crypto/authentication.js';
import { FrameworkRuntimeException } from '../../exceptions/framework.js';
import { configOf } from '../../wiring/factories.js';
import { failure } from '../../wiring/messages.js';
import { listOf } from '../../wiring/reading.js';

export class EncryptionException extends FrameworkRuntimeException {
  static forNoDriverRequested(): EncryptionException {
    return failure(this, 'Encryption.noDriverRequested');
  }

  static forNoHandlerAvailable(handler: Value): EncryptionException {
    return failure(this, 'Encryption.noHandlerAvailable', [handler]);
  }

  static forUnKnownHandler(driver: Value = null): EncryptionException {
    return failure(this, 'Encryption.unKnownHandler', [driver]);
  }

  static forNeedsStarterKey(): EncryptionException {
    return failure(this, 'Encryption.starterKeyNeeded');
  }

  static forAuthenticationFailed(): EncryptionException {
    return failure(this, 'Encryption.authenticationFailed');
  }

  static forEncryptionFailed(): EncryptionException {
    return failure(this, 'Encryption.encryptionFailed');
  }

  static {
    describe(this, { name: 'CodeIgniter\\Encryption\\Exceptions\\EncryptionException' });
  }
}

export abstract class EncrypterInterface {
  /** The data encrypted and authenticated, as bytes. `params` is another key, or an array with `key`. */
  abstract encrypt(data: Value, params?: Value): string;
  /** Throws an `EncryptionException` if the data was changed or the key is another. */
  abstract decrypt(data: Value, params?: Value): string;

  static {
    describe(this, { name: 'CodeIgniter\\Encryption\\EncrypterInterface', kind: 'interface' });
  }
}

const keyIn = (params: Value): string => str(isArray(params) ? peek(params, 'key') : params);

/** Takes the settings that it has properties for. */
export abstract class BaseEncryptionHandler {
  protected key: Mixed = '';
  #previousKeys: readonly Value[] = [];

  __construct(config: Mixed = null): void {
    const settings = config ?? configOf('Encryption');
    for (const [name, value] of visibleProperties(settings))
      if (hasProp(this, str(name))) defineProp(this, str(name), value);
    const previous = peekProp(settings, 'previousKeys');
    this.#previousKeys = isArray(previous) ? listOf(previous).filter(bool) : [];
  }

  protected keyFor(params: Value): string {
    const key = keyIn(params) || str(this.key);
    if (!key) throw EncryptionException.forNeedsStarterKey();
    return key;
  }

  /** What the first key that fits opens: the current one, then those that it replaced. */
  protected opened(params: Value, open: (key: string) => string | undefined): string {
    for (const key of [this.keyFor(params), ...(keyIn(params) ? [] : this.#previousKeys)]) {
      const plain = open(str(key));
      if (plain !== undefined) return plain;
    }
    throw EncryptionException.forAuthenticationFailed();
  }

  __get(key: Value): Mixed {
    return this.__isset(key) ? prop(this, key, classOf(this)) : null;
  }

  __isset(key: Value): boolean {
    return hasProp(this, str(key));
  }

  static {
    describe(this, {
      name: 'CodeIgniter\\Encryption\\Handlers\\BaseHandler',
      abstract: true,
      implements: [EncrypterInterface],
      protected: ['key'],
    });
  }
}

/** An HMAC, then the initialisation vector, then the cipher text. */
export class OpenSSLHandler extends BaseEncryptionHandler {
  protected digest: Mixed = 'SHA512';
  protected cipher: Mixed = 'AES-256-CTR';
  protected rawData: Mixed = true;
  encryptKeyInfo: Mixed = '';
  authKeyInfo: Mixed = '';

  #derived(key: string, info: Value): string {
    return str(hash_hkdf(this.digest, key, 0, info));
  }

  encrypt(data: Value, params: Value = null): string {
    const [key, iv] = [this.keyFor(params), randomBytes(toInt(openssl_cipher_iv_length(this.cipher)))];
    const hidden = openssl_encrypt(
      data,
      this.cipher,
      this.#derived(key, this.encryptKeyInfo),
      OPENSSL_RAW_DATA,
      fromBytes(iv),
    );
    if (hidden === false) throw EncryptionException.forEncryptionFailed();
    const message = Buffer.concat([iv, toBytes(hidden)]);
    const body = bool(this.rawData) ? message : Buffer.from(message.toString('base64'));
    return fromBytes(
      authenticated(this.digest, toBytes(this.#derived(key, this.authKeyInfo)), body, !bool(this.rawData)),
    );
  }

  decrypt(data: Value, params: Value = null): string {
    return this.opened(params, (key) => {
      const body = authentic(
        this.digest,
        toBytes(this.#derived(key, this.authKeyInfo)),
        toBytes(str(data)),
        !bool(this.rawData),
      );
      if (!body) return undefined;
      const [message, size] = [
        bool(this.rawData) ? body : Buffer.from(body.toString(), 'base64'),
        toInt(openssl_cipher_iv_length(this.cipher)),
      ];
      const [iv, hidden] = [message.subarray(0, size), message.subarray(size)].map(fromBytes);
      const plain = openssl_decrypt(hidden, this.cipher, this.#derived(key, this.encryptKeyInfo), OPENSSL_RAW_DATA, iv);
      return plain === false ? undefined : plain;
    });
  }

  static {
    describe(this, {
      name: 'CodeIgniter\\Encryption\\Handlers\\OpenSSLHandler',
      protected: ['digest', 'cipher', 'rawData'],
    });
  }
}

const NONCE_BYTES = 24;

function secretBox(
  key: string,
  nonce: Buffer,
): { seal(plain: Uint8Array): Uint8Array; open(box: Uint8Array): Uint8Array } {
  const salsa: typeof import('@noble/ciphers/salsa') = createRequire(import.meta.url)('@noble/ciphers/salsa');
  return salsa.secretbox(new Uint8Array(toBytes(key)), new Uint8Array(nonce));
}

/** A nonce, then libsodium's secret box around the padded text. */
export class SodiumHandler extends BaseEncryptionHandler {
  protected blockSize: Mixed = 16;

  encrypt(data: Value, params: Value = null): string {
    const [plain, nonce] = [toBytes(str(data)), randomBytes(NONCE_BYTES)];
    const size = toInt((isArray(params) ? peek(params, 'blockSize') : null) ?? this.blockSize);
    if (size <= 0) throw EncryptionException.forEncryptionFailed();
    const padded = Buffer.concat([plain, Buffer.of(0x80)], plain.length + size - (plain.length % size));
    return fromBytes(Buffer.concat([nonce, secretBox(this.keyFor(params), nonce).seal(padded)]));
  }

  decrypt(data: Value, params: Value = null): string {
    const message = toBytes(str(data));
    return this.opened(params, (key) => {
      try {
        const padded = secretBox(key, message.subarray(0, NONCE_BYTES)).open(message.subarray(NONCE_BYTES));
        return fromBytes(padded.subarray(0, padded.lastIndexOf(0x80)));
      } catch {
        return undefined;
      }
    });
  }

  static {
    describe(this, { name: 'CodeIgniter\\Encryption\\Handlers\\SodiumHandler', protected: ['blockSize'] });
  }
}
