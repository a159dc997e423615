import { PhpArray, describe, empty, now, peekProp, type Mixed, type Value } from '../../../../php/core.js';
import { random_bytes } from '../../../../php/library/index.js';
import { BaseConfig } from '../../config/base-config.js';
import { newNamed } from '../../wiring/classes.js';
import { configOf } from '../../wiring/factories.js';
import { listOf } from '../../wiring/reading.js';
import { EncryptionException, type EncrypterInterface } from './handlers.js';

export class EncryptionConfig extends BaseConfig {
  key: Mixed = '';
  previousKeys: Mixed = '';
  driver: Mixed = 'OpenSSL';
  blockSize: Mixed = 16;
  digest: Mixed = 'SHA512';
  rawData: Mixed = true;
  encryptKeyInfo: Mixed = '';
  authKeyInfo: Mixed = '';
  cipher: Mixed = 'AES-256-CTR';

  static {
    describe(this, { name: 'Config\\Encryption' });
  }
}

/** Makes the encrypter that the settings ask for. */
export class Encryption {
  driver: Mixed = null;
  key: Mixed = null;
  digest: Mixed = 'SHA512';
  drivers: Mixed = PhpArray.list(['OpenSSL', 'Sodium']);

  __construct(config: Mixed = null): void {
    this.#take(config ?? configOf('Encryption'));
    if (!listOf(this.drivers).includes(this.driver)) throw EncryptionException.forNoHandlerAvailable(this.driver);
  }

  #take(config: Mixed): void {
    [this.key, this.driver, this.digest] = [config.key, config.driver, peekProp(config, 'digest') ?? 'SHA512'];
  }

  initialize(config: Mixed = null): EncrypterInterface {
    if (config) this.#take(config);
    if (empty(this.driver)) throw EncryptionException.forNoDriverRequested();
    if (!listOf(this.drivers).includes(this.driver)) throw EncryptionException.forUnKnownHandler(this.driver);
    if (empty(this.key)) throw EncryptionException.forNeedsStarterKey();
    return now(newNamed(`CodeIgniter\\Encryption\\Handlers\\${this.driver}Handler`, config));
  }

  /** Random bytes for a new key. */
  static createKey(length: Value = 32): string {
    return random_bytes(length);
  }

  static {
    describe(this, { name: 'CodeIgniter\\Encryption\\Encryption' });
  }
}
