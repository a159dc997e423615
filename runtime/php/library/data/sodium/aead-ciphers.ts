// The four ciphers that also vouch for data sent beside the message. A tag of 16 bytes follows the ciphertext.
import { createCipheriv, createDecipheriv } from 'node:crypto';
import type { Value } from '../../../core.js';
import { Arguments, made, native, opened } from './native.js';

const TAG = 16;

interface Cipher {
  nonceSize: number;
  seal(output: Buffer, message: Buffer, extra: Buffer, nonce: Buffer, key: Buffer): unknown;
  open(output: Buffer, sealed: Buffer, extra: Buffer, nonce: Buffer, key: Buffer): unknown;
}

function builtIn(name: string, nonceSize: number): Cipher {
  return {
    nonceSize,
    seal: (output, message, extra, nonce, key) =>
      native()[`crypto_aead_${name}_encrypt`](output, message, extra, null, nonce, key),
    open: (output, sealed, extra, nonce, key) =>
      native()[`crypto_aead_${name}_decrypt`](output, null, sealed, extra, nonce, key),
  };
}

/** The first design of ChaCha20-Poly1305, which the package lacks: what its tag covers, and the key for that. */
function covered(ciphertext: Buffer, extra: Buffer, nonce: Buffer, key: Buffer): [Buffer, Buffer] {
  const once = Buffer.alloc(32);
  native().crypto_stream_chacha20(once, nonce, key);
  const sized = [extra, ciphertext].flatMap((part) => [
    part,
    Buffer.from(BigUint64Array.of(BigInt(part.length)).buffer),
  ]);
  return [Buffer.concat(sized), once];
}

const CIPHERS = {
  chacha20poly1305_ietf: builtIn('chacha20poly1305_ietf', 12),
  xchacha20poly1305_ietf: builtIn('xchacha20poly1305_ietf', 24),
  chacha20poly1305: {
    nonceSize: 8,
    seal(output: Buffer, message: Buffer, extra: Buffer, nonce: Buffer, key: Buffer): void {
      native().crypto_stream_chacha20_xor_ic(output.subarray(0, -TAG), message, nonce, 1, key);
      native().crypto_onetimeauth(output.subarray(-TAG), ...covered(output.subarray(0, -TAG), extra, nonce, key));
    },
    open: (output, sealed, extra, nonce, key) =>
      native().crypto_onetimeauth_verify(
        sealed.subarray(-TAG),
        ...covered(sealed.subarray(0, -TAG), extra, nonce, key),
      ) && native().crypto_stream_chacha20_xor_ic(output, sealed.subarray(0, -TAG), nonce, 1, key),
  },
  aes256gcm: {
    nonceSize: 12,
    seal(output: Buffer, message: Buffer, extra: Buffer, nonce: Buffer, key: Buffer): void {
      const cipher = createCipheriv('aes-256-gcm', key, nonce).setAAD(extra);
      Buffer.concat([cipher.update(message), cipher.final(), cipher.getAuthTag()]).copy(output);
    },
    open(output: Buffer, sealed: Buffer, extra: Buffer, nonce: Buffer, key: Buffer): void {
      const cipher = createDecipheriv('aes-256-gcm', key, nonce).setAAD(extra).setAuthTag(sealed.subarray(-TAG));
      Buffer.concat([cipher.update(sealed.subarray(0, -TAG)), cipher.final()]).copy(output);
    },
  },
} satisfies Record<string, Cipher>;

type Name = keyof typeof CIPHERS;

function checked(name: Name, way: string, [data, extra, nonce, key]: Value[]): [Buffer, Buffer, Buffer, Buffer] {
  const [args, prefix] = [new Arguments(`sodium_crypto_aead_${name}_${way}`), `AEAD_${name.toUpperCase()}`];
  return [
    args.bytes(way === 'encrypt' ? 'message' : 'ciphertext', data),
    args.bytes('additional_data', extra),
    args.bytes('nonce', nonce, CIPHERS[name].nonceSize, `${prefix}_NPUBBYTES`),
    args.bytes('key', key, 32, `${prefix}_KEYBYTES`),
  ];
}

export function encrypt(name: Name, ...given: Value[]): string {
  const args = checked(name, 'encrypt', given);
  return made(args[0].length + TAG, (output) => CIPHERS[name].seal(output, ...args));
}

export function decrypt(name: Name, ...given: Value[]): string | false {
  const args = checked(name, 'decrypt', given);
  return opened(args[0].length - TAG, (output) => CIPHERS[name].open(output, ...args));
}
