// The ciphers that key stores and mail name by identifier, all in CBC mode with padding.
import { createRequire } from 'node:module';
import type Forge from 'node-forge';
import { fromBytes, toBytes } from '../../../../core.js';
import { openssl_decrypt, openssl_encrypt } from '../ciphers.js';
import { OPENSSL_RAW_DATA } from '../constants.js';

export interface BlockCipher {
  oid: string;
  name: string;
  keyLength: number;
  ivLength: number;
  /** The number by which RC2's parameters give its key's length. */
  rc2Version?: number;
}

const RC2 = { oid: '1.2.840.113549.3.2', name: 'rc2', ivLength: 8 };

/** By the numbers of `OPENSSL_CIPHER_*`. */
export const BLOCK_CIPHERS: readonly BlockCipher[] = [
  { ...RC2, keyLength: 5, rc2Version: 160 },
  { ...RC2, keyLength: 16, rc2Version: 58 },
  { ...RC2, keyLength: 8, rc2Version: 120 },
  { oid: '1.3.14.3.2.7', name: 'des-cbc', keyLength: 8, ivLength: 8 },
  { oid: '1.2.840.113549.3.7', name: 'des-ede3-cbc', keyLength: 24, ivLength: 8 },
  ...[128, 192, 256].map((bits, at) => ({
    oid: `2.16.840.1.101.3.4.1.${at * 20 + 2}`,
    name: `aes-${bits}-cbc`,
    keyLength: bits / 8,
    ivLength: 16,
  })),
];

export function forge(): typeof Forge {
  return createRequire(import.meta.url)('node-forge');
}

function withRc2(encrypting: boolean, key: Buffer, iv: Buffer, data: Buffer): Buffer | false {
  const { rc2, util } = forge();
  const cipher = (encrypting ? rc2.createEncryptionCipher : rc2.createDecryptionCipher)(
    key.toString('latin1'),
    key.length * 8,
  );
  cipher.start(iv.toString('latin1'));
  cipher.update(util.createBuffer(data.toString('latin1')));
  return cipher.finish() && Buffer.from(cipher.output.getBytes(), 'latin1');
}

export function transform(
  { name }: BlockCipher,
  way: 'encrypt' | 'decrypt',
  key: Buffer,
  iv: Buffer,
  data: Buffer,
): Buffer {
  const run = way === 'encrypt' ? openssl_encrypt : openssl_decrypt;
  const output =
    name === 'rc2'
      ? withRc2(way === 'encrypt', key, iv, data)
      : run(fromBytes(data), name, fromBytes(key), OPENSSL_RAW_DATA, fromBytes(iv));
  if (output === false) throw new Error('bad decrypt');
  return typeof output === 'string' ? toBytes(output) : output;
}
