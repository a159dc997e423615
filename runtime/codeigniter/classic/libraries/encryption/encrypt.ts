import { randomBytes } from 'node:crypto';
import { bool, fromBytes, str, toArray, toBytes, toInt, type Mixed, type Value } from '../../../../php/core.js';
import {
  hash,
  hash_algos,
  mcrypt_decrypt,
  mcrypt_encrypt,
  mcrypt_get_iv_size,
  md5,
  rtrim,
} from '../../../../php/library/index.js';
import { flags } from '../../../versions.js';
import { config_item, get_instance, logLoaded, show_error } from '../services.js';

/** Combines each byte with the next of `pad`, which repeats. */
function mixed(data: Value, pad: string, combine: (byte: number, padByte: number) => number): string {
  return fromBytes(toBytes(str(data)).map((byte, at) => combine(byte, pad.charCodeAt(at % pad.length))));
}

function fromBase64(text: Value): string | false {
  return !/[^a-zA-Z0-9/+=]/.test(str(text)) && fromBytes(Buffer.from(str(text), 'base64'));
}

/** The encryption of 1.x and 2.x, on mcrypt's ciphers. It authenticates nothing: use `CI_Encryption` for new data. */
export class CI_Encrypt {
  CI: Mixed = null;
  encryption_key: string = '';
  _hash_type: string = 'sha1';
  _mcrypt_exists: boolean = flags().encryptWithMcrypt;
  _mcrypt_cipher: string | null = null;
  _mcrypt_mode: string | null = null;

  __construct(): void {
    this.CI = get_instance();
    logLoaded('Encrypt');
  }

  CI_Encrypt(): void {
    CI_Encrypt.prototype.__construct.call(this);
  }

  /** The key as it is used: the MD5 of the given one or of the app's, or what `set_key` was given. */
  get_key(key: Value = ''): string {
    if (str(key) !== '') return md5(key);
    if (str(this.encryption_key) !== '') return this.encryption_key;
    if (!bool(config_item('encryption_key'))) {
      show_error('In order to use the encryption class requires that you set an encryption key in your config file.');
    }
    return md5(config_item('encryption_key'));
  }

  set_key(key: Value = ''): this {
    this.encryption_key = str(key);
    return this;
  }

  /** The ciphertext, in base64. */
  encode(string: Value, key: Value = ''): string {
    const secret = this.get_key(key);
    const inner = flags().encryptXorsFirst || !this._mcrypt_exists ? this._xor_encode(string, secret) : string;
    return toBytes(str(this._mcrypt_exists ? this.mcrypt_encode(inner, secret) : inner)).toString('base64');
  }

  /** The plain text, or false for what is no ciphertext. A wrong key gives noise. */
  decode(string: Value, key: Value = ''): string | false {
    const secret = this.get_key(key);
    const outer = fromBase64(string);
    const inner = outer !== false && this._mcrypt_exists ? this.mcrypt_decode(outer, secret) : outer;
    return inner !== false && (flags().encryptXorsFirst || !this._mcrypt_exists)
      ? this._xor_decode(inner, secret)
      : inner;
  }

  /** Turns a ciphertext of 1.x into one of today. */
  encode_from_legacy(string: Value, legacy_mode: Value = 'ecb', key: Value = ''): string | false {
    const [secret, mode, outer] = [this.get_key(key), this._get_mode(), fromBase64(string)];
    if (outer === false || !this._mcrypt_exists) return false;
    this.set_mode(legacy_mode);
    const inner = this.mcrypt_decode(outer, secret);
    this.set_mode(mode);
    return inner !== false && toBytes(this.mcrypt_encode(this._xor_decode(inner, secret), secret)).toString('base64');
  }

  /** Each byte becomes two: a random one, and itself XORed with that. */
  _xor_encode(string: Value, key: Value): string {
    const pad = Buffer.from(this.hash(randomBytes(16).toString('hex')));
    const pairs = [...toBytes(str(string))].flatMap((byte, at) => [pad[at % pad.length], pad[at % pad.length] ^ byte]);
    return this._xor_merge(fromBytes(Buffer.from(pairs)), key);
  }

  _xor_decode(string: Value, key: Value): string {
    const pairs = toBytes(this._xor_merge(string, key));
    return fromBytes(Uint8Array.from({ length: pairs.length >> 1 }, (_, at) => pairs[2 * at] ^ pairs[2 * at + 1]));
  }

  _xor_merge(string: Value, key: Value): string {
    return mixed(string, this.hash(key), (byte, padByte) => byte ^ padByte);
  }

  mcrypt_encode(data: Value, key: Value): string {
    const vector = fromBytes(randomBytes(this.#vectorSize()));
    const ciphertext = str(mcrypt_encrypt(this._get_cipher(), key, str(data), this._get_mode(), vector));
    return flags().encryptAddsNoise ? this._add_cipher_noise(vector + ciphertext, key) : ciphertext;
  }

  mcrypt_decode(data: Value, key: Value): string | false {
    const size = this.#vectorSize();
    const bytes = toBytes(
      flags().encryptAddsNoise ? this._remove_cipher_noise(data, key) : '\0'.repeat(size) + str(data),
    );
    if (bytes.length < size) return false;
    const [vector, ciphertext] = [bytes.subarray(0, size), bytes.subarray(size)].map(fromBytes);
    return rtrim(str(mcrypt_decrypt(this._get_cipher(), key, ciphertext, this._get_mode(), vector)), '\0');
  }

  #vectorSize(): number {
    return toInt(mcrypt_get_iv_size(this._get_cipher(), this._get_mode()));
  }

  _add_cipher_noise(data: Value, key: Value): string {
    return mixed(data, this.hash(key), (byte, padByte) => byte + padByte);
  }

  _remove_cipher_noise(data: Value, key: Value): string {
    return mixed(data, this.hash(key), (byte, padByte) => byte - padByte);
  }

  /** Takes one of mcrypt's names, such as `MCRYPT_BLOWFISH`. */
  set_cipher(cipher: Value): this {
    this._mcrypt_cipher = str(cipher);
    return this;
  }

  /** Its spelling in 1.4. */
  set_cypher(cypher: Value): this {
    return this.set_cipher(cypher);
  }

  set_mode(mode: Value): this {
    this._mcrypt_mode = str(mode);
    return this;
  }

  _get_cipher(): string {
    return (this._mcrypt_cipher ||= 'rijndael-256');
  }

  _get_mode(): string {
    return (this._mcrypt_mode ||= flags().encryptXorsFirst ? 'ecb' : 'cbc');
  }

  set_hash(type: Value = 'sha1'): void {
    const known = flags().encryptAnyHash ? toArray(hash_algos()).values() : ['md5'];
    this._hash_type = known.includes(type) ? str(type) : 'sha1';
  }

  /** A hash in hex, by SHA-1 unless `set_hash` chose another. */
  hash(text: Value): string {
    return str(hash(this._hash_type, str(text)));
  }

  sha1(text: Value): string {
    return str(hash('sha1', str(text)));
  }
}
