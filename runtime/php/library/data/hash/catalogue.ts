// PHP's hash algorithms by name: OpenSSL's where it has them, and otherwise ours.
import { createHmac, hash, pbkdf2Sync } from 'node:crypto';
import { FatalError, phpAtLeast, raise, str, type Value } from '../../../core.js';
import { gost } from './algorithms/gost.js';
import { haval } from './algorithms/haval.js';
import { md2 } from './algorithms/md2.js';
import { md4 } from './algorithms/md4.js';
import { ripemd } from './algorithms/ripemd.js';
import { SEEDED } from './algorithms/seeded.js';
import { tiger } from './algorithms/tiger.js';
import { whirlpool } from './algorithms/whirlpool.js';
import { CHECKSUMS } from './checksums.js';

/** A cryptographic hash. */
export interface Digest {
  /** OpenSSL's name for it. */
  native?: string;
  of(bytes: Buffer): Buffer;
  keyed(key: Buffer, bytes: Buffer): Buffer;
  stretched(password: Buffer, salt: Buffer, rounds: number, size: number): Buffer;
}

function native(name: string): [string, Digest] {
  const own = name.replace('/', '-');
  const digest: Digest = {
    native: own,
    of: (bytes) => hash(own, bytes, 'buffer'),
    keyed: (key, bytes) => createHmac(own, key).update(bytes).digest(),
    stretched: (password, salt, rounds, size) => pbkdf2Sync(password, salt, rounds, size, own),
  };
  return [name, digest];
}

function ours(name: string, block: number, of: (bytes: Buffer) => Buffer): [string, Digest] {
  const keyed = (key: Buffer, bytes: Buffer): Buffer => {
    const fitted = Buffer.concat([key.length > block ? of(key) : key], block);
    return [0x36, 0x5c].reduce((inner, mask) => of(Buffer.concat([fitted.map((byte) => byte ^ mask), inner])), bytes);
  };
  const stretched = (password: Buffer, salt: Buffer, rounds: number, size: number): Buffer => {
    const parts: Buffer[] = [];
    while (parts.length * (parts[0]?.length ?? 0) < size) {
      let last = keyed(password, Buffer.concat([salt, Buffer.from(Uint32Array.of(parts.length + 1).buffer).swap32()]));
      const sum = Buffer.from(last);
      for (let round = 1; round < rounds; round++)
        for (const [at, byte] of (last = keyed(password, last)).entries()) sum[at] ^= byte;
      parts.push(sum);
    }
    return Buffer.concat(parts, size);
  };
  return [name, { of, keyed, stretched }];
}

/** In PHP's order. */
export const DIGESTS: ReadonlyMap<string, Digest> = new Map([
  ours('md2', 16, md2),
  ours('md4', 64, md4),
  ...'md5 sha1 sha224 sha256 sha384 sha512/224 sha512/256 sha512 sha3-224 sha3-256 sha3-384 sha3-512'
    .split(' ')
    .map(native),
  ours('ripemd128', 64, (bytes) => ripemd(bytes, 128)),
  native('ripemd160'),
  ...([256, 320] as const).map((bits) => ours(`ripemd${bits}`, 64, (bytes) => ripemd(bytes, bits))),
  ours('whirlpool', 64, whirlpool),
  ...[3, 4].flatMap((passes) =>
    [128, 160, 192].map((bits) => ours(`tiger${bits},${passes}`, 64, (bytes) => tiger(bytes, bits, passes))),
  ),
  ours('gost', 32, (bytes) => gost(bytes, 'test')),
  ours('gost-crypto', 32, (bytes) => gost(bytes, 'cryptoPro')),
  ...[3, 4, 5].flatMap((passes) =>
    [128, 160, 192, 224, 256].map((bits) => ours(`haval${bits},${passes}`, 128, (bytes) => haval(bytes, bits, passes))),
  ),
]);

export function digestNamed(algo: Value): Digest | undefined {
  const name = str(algo).toLowerCase();
  // PHP has it, so calling it must not pass for the app's mistake.
  if (/^snefru(?:256)?$/.test(name)) raise(FatalError, `The hashing algorithm ${name} is not supported`);
  return DIGESTS.get(name);
}

/** A hash that is not cryptographic. */
export function checksumNamed(algo: Value): ((bytes: Buffer, seed: bigint) => Buffer) | undefined {
  const name = str(algo).toLowerCase();
  return CHECKSUMS.get(name) ?? (phpAtLeast(8, 1) ? SEEDED.get(name) : undefined);
}

export function allNames(): string[] {
  const names = [...DIGESTS.keys()];
  const checksums = [...CHECKSUMS.keys(), ...(phpAtLeast(8, 1) ? SEEDED.keys() : [])];
  return names.toSpliced(names.indexOf('haval128,3'), 0, ...checksums);
}
