// The key derivation and the message authentication that CodeIgniter 3 and 4 share.
import { createHmac, timingSafeEqual } from 'node:crypto';

/** The digests that may be used, with their sizes in bytes. */
export const DIGEST_SIZES: ReadonlyMap<string, number> = new Map(
  Object.entries({ sha224: 28, sha256: 32, sha384: 48, sha512: 64 }),
);

export function hmac(digest: string, key: Buffer, data: Buffer): Buffer {
  return createHmac(digest, key).update(data).digest();
}

/** RFC 5869. Node's own refuses an `info` over a kilobyte, which CodeIgniter takes. */
export function deriveKey(digest: string, key: Buffer, salt: Buffer, info: Buffer, length: number): Buffer {
  const extracted = hmac(digest, salt, key);
  const blocks: Buffer[] = [];
  while (blocks.length * extracted.length < length) {
    blocks.push(hmac(digest, extracted, Buffer.concat([...blocks.slice(-1), info, Buffer.of(blocks.length + 1)])));
  }
  return Buffer.concat(blocks).subarray(0, length);
}

function tag(digest: string, key: Buffer, data: Buffer, asHex: boolean): Buffer {
  const raw = hmac(digest, key, data);
  return asHex ? Buffer.from(raw.toString('hex')) : raw;
}

/** The data with its HMAC in front. */
export function authenticated(digest: string, key: Buffer, data: Buffer, asHex: boolean): Buffer {
  return Buffer.concat([tag(digest, key, data, asHex), data]);
}

/** The data behind its HMAC, or `undefined` if that is wrong. */
export function authentic(digest: string, key: Buffer, message: Buffer, asHex: boolean): Buffer | undefined {
  const size = hmac(digest, key, Buffer.alloc(0)).length * (asHex ? 2 : 1);
  const data = message.subarray(size);
  return data.length && timingSafeEqual(message.subarray(0, size), tag(digest, key, data, asHex)) ? data : undefined;
}
