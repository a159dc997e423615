// The hash functions under the numbers of the old mhash extension.
import { byteLength, str, toInt, type Value } from '../../../core.js';
import { hash, hash_hmac } from './digests.js';

export const MHASH_CRC32: number = 0;
export const MHASH_MD5: number = 1;
export const MHASH_SHA1: number = 2;
export const MHASH_HAVAL256: number = 3;
export const MHASH_RIPEMD160: number = 5;
export const MHASH_TIGER: number = 7;
export const MHASH_GOST: number = 8;
export const MHASH_CRC32B: number = 9;
export const MHASH_HAVAL224: number = 10;
export const MHASH_HAVAL192: number = 11;
export const MHASH_HAVAL160: number = 12;
export const MHASH_HAVAL128: number = 13;
export const MHASH_TIGER128: number = 14;
export const MHASH_TIGER160: number = 15;
export const MHASH_MD4: number = 16;
export const MHASH_SHA256: number = 17;
export const MHASH_ADLER32: number = 18;
export const MHASH_SHA224: number = 19;
export const MHASH_SHA512: number = 20;
export const MHASH_SHA384: number = 21;
export const MHASH_WHIRLPOOL: number = 22;
export const MHASH_RIPEMD128: number = 23;
export const MHASH_RIPEMD256: number = 24;
export const MHASH_RIPEMD320: number = 25;
export const MHASH_SNEFRU256: number = 27;
export const MHASH_MD2: number = 28;
export const MHASH_FNV132: number = 29;
export const MHASH_FNV1A32: number = 30;
export const MHASH_FNV164: number = 31;
export const MHASH_FNV1A64: number = 32;
export const MHASH_JOAAT: number = 33;

const NAMES = `crc32 md5 sha1 haval256 - ripemd160 - tiger gost crc32b haval224 haval192 haval160 haval128 tiger128
  tiger160 md4 sha256 adler32 sha224 sha512 sha384 whirlpool ripemd128 ripemd256 ripemd320 - snefru256
  md2 fnv132 fnv1a32 fnv164 fnv1a64 joaat`.split(/\s+/);

function algorithmOf(algo: Value): string | undefined {
  const name = NAMES[toInt(algo)]?.replace(/^tiger$/, 'tiger192').replace(/^(?:tiger|haval).*/, '$&,3');
  return name === '-' ? undefined : name;
}

export function mhash(algo: Value, data: Value, key: Value = null): string | false {
  const name = algorithmOf(algo);
  if (!name) return false;
  return key == null ? hash(name, str(data), true) : hash_hmac(name, str(data), key, true);
}

export function mhash_count(): number {
  return NAMES.length - 1;
}

export function mhash_get_hash_name(algo: Value): string | false {
  return algorithmOf(algo) !== undefined && NAMES[toInt(algo)].toUpperCase();
}

/** It is the size of the digest. */
export function mhash_get_block_size(algo: Value): number | false {
  const digest = mhash(algo, '');
  return digest !== false && byteLength(digest);
}
