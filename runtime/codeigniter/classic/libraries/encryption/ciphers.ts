// The two back ends of `CI_Encryption`. Each puts a random initialisation vector before the ciphertext.
import { randomBytes } from 'node:crypto';
import { fromBytes, quietly, toBytes, toInt, type Mixed } from '../../../../php/core.js';
import {
  mcrypt_decrypt,
  mcrypt_encrypt,
  mcrypt_get_block_size,
  mcrypt_get_iv_size,
} from '../../../../php/library/index.js';
import { openssl_cipher_iv_length, openssl_decrypt, openssl_encrypt } from '../../../../php/library/index.js';

export interface CipherChoice {
  cipher: string;
  mode: string;
  key: string;
}

export interface Backend {
  /** CodeIgniter's portable names, and what this back end calls them. */
  modes: ReadonlyMap<string, string>;
  aliases: ReadonlyMap<string, string>;
  vectorSize(choice: CipherChoice): number;
  encipher(data: Buffer, choice: CipherChoice, vector: string): Mixed;
  decipher(data: Buffer, choice: CipherChoice, vector: string): Mixed;
}

const RAW = 1;

function names(pairs: string): Map<string, string> {
  return new Map(pairs.split(' ').map((pair) => [pair.split('=')[0], pair.split('=')[1] ?? pair]));
}

function method({ cipher, mode }: CipherChoice): string {
  return mode ? `${cipher}-${mode}` : cipher;
}

function isPadded({ mode }: CipherChoice): boolean {
  return mode === 'cbc' || mode === 'ecb';
}

export const BACKENDS: Readonly<Record<'openssl' | 'mcrypt', Backend>> = {
  openssl: {
    modes: names('cbc ecb ofb cfb cfb8 ctr stream= xts'),
    aliases: names('rijndael-128=aes-128 tripledes=des-ede3 blowfish=bf cast-128=cast5 arcfour=rc4-40 rc4=rc4-40'),
    vectorSize: (choice) => toInt(quietly(() => openssl_cipher_iv_length(method(choice)))),
    encipher: (data, choice, vector) => openssl_encrypt(fromBytes(data), method(choice), choice.key, RAW, vector),
    decipher: (data, choice, vector) => openssl_decrypt(fromBytes(data), method(choice), choice.key, RAW, vector),
  },
  mcrypt: {
    modes: names('cbc ecb ofb=nofb ofb8=ofb cfb=ncfb cfb8=cfb ctr stream'),
    aliases: names(
      'aes-128=rijndael-128 aes-192=rijndael-128 aes-256=rijndael-128 des3-ede3=tripledes bf=blowfish cast5=cast-128 rc4=arcfour rc4-40=arcfour',
    ),
    vectorSize: ({ cipher, mode }) => (mode === 'ecb' ? 0 : toInt(mcrypt_get_iv_size(cipher, mode))),
    encipher(data: Buffer, choice: CipherChoice, vector: string): Mixed {
      const block = toInt(mcrypt_get_block_size(choice.cipher, choice.mode));
      const padding = isPadded(choice) && block ? block - (data.length % block) : 0;
      const padded = fromBytes(Buffer.concat([data, Buffer.alloc(padding, padding)]));
      return mcrypt_encrypt(choice.cipher, choice.key, padded, choice.mode, vector);
    },
    decipher(data: Buffer, choice: CipherChoice, vector: string): Mixed {
      const plain = mcrypt_decrypt(choice.cipher, choice.key, fromBytes(data), choice.mode, vector);
      if (plain === false || !isPadded(choice)) return plain;
      return fromBytes(toBytes(plain).subarray(0, -toBytes(plain).at(-1)!));
    },
  },
};

export function encipher(backend: Backend, data: Buffer, choice: CipherChoice): Buffer | undefined {
  const vector = randomBytes(backend.vectorSize(choice));
  const ciphertext = backend.encipher(data, choice, fromBytes(vector));
  return typeof ciphertext === 'string' ? Buffer.concat([vector, toBytes(ciphertext)]) : undefined;
}

export function decipher(backend: Backend, message: Buffer, choice: CipherChoice): string | false {
  const size = backend.vectorSize(choice);
  return (
    message.length >= size &&
    (backend.decipher(message.subarray(size), choice, fromBytes(message.subarray(0, size))) ?? false)
  );
}
