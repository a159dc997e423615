// The quick hashes that take a seed: MurmurHash3 and xxHash.
import { createRequire } from 'node:module';
import { rotated } from './blocks.js';

function spelled(size: number, ...values: (number | bigint)[]): Buffer {
  const hex = values.map((value) =>
    BigInt.asUintN(size * 8, BigInt(value))
      .toString(16)
      .padStart(size * 2, '0'),
  );
  return Buffer.from(hex.join(''), 'hex');
}

/** The last block is filled with zeros, and is not stirred in as the whole ones are. */
function filled(bytes: Buffer, block: number): Buffer {
  return Buffer.concat([bytes], Math.ceil(bytes.length / block) * block);
}

function avalanche(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

function murmur3a(bytes: Buffer, seed: bigint): Buffer {
  const message = filled(bytes, 4);
  let state = Number(BigInt.asIntN(32, seed));
  for (let at = 0; at < message.length; at += 4) {
    state ^= Math.imul(rotated(Math.imul(message.readInt32LE(at), 0xcc9e2d51), 15), 0x1b873593);
    if (at + 4 <= bytes.length) state = (rotated(state, 13) * 5 + 0xe6546b64) | 0;
  }
  return spelled(4, avalanche(state ^ bytes.length));
}

const FACTORS = [0x239b961b, 0xab0e9789, 0x38b34ae5, 0xa1e38b93];
const ADDENDS = [0x561ccd1b, 0x0bcaa747, 0x96cd1c35, 0x32ac3b17];

function murmur3c(bytes: Buffer, seed: bigint): Buffer {
  const [message, state] = [filled(bytes, 16), Array<number>(4).fill(Number(BigInt.asIntN(32, seed)))];
  for (let at = 0; at < message.length; at += 4) {
    const [lane, next] = [(at >> 2) & 3, ((at >> 2) + 1) & 3];
    state[lane] ^= Math.imul(rotated(Math.imul(message.readInt32LE(at), FACTORS[lane]), 15 + lane), FACTORS[next]);
    if ((at | 15) < bytes.length)
      state[lane] = ((rotated(state[lane], 19 - lane * 2) + state[next]) * 5 + ADDENDS[lane]) | 0;
  }
  const spread = (words: number[]): number[] => {
    const total = words.reduce((sum, word) => sum + word);
    return words.map((word, lane) => (total + (lane ? word : 0)) | 0);
  };
  return spelled(4, ...spread(spread(state.map((word) => word ^ bytes.length)).map(avalanche)));
}

const WIDE_FACTORS = [0x87c37b91114253d5n, 0x4cf5ad432745937fn];

function murmur3f(bytes: Buffer, seed: bigint): Buffer {
  const [message, state] = [filled(bytes, 16), new BigUint64Array(2).fill(BigInt.asUintN(32, seed))];
  const turned = (word: bigint, bits: bigint): bigint => (word << bits) | (BigInt.asUintN(64, word) >> (64n - bits));
  for (let at = 0; at < message.length; at += 8) {
    const lane = (at >> 3) & 1;
    state[lane] ^= turned(message.readBigUInt64LE(at) * WIDE_FACTORS[lane], lane ? 33n : 31n) * WIDE_FACTORS[1 - lane];
    if ((at | 15) < bytes.length)
      state[lane] = (turned(state[lane], lane ? 31n : 27n) + state[1 - lane]) * 5n + (lane ? 0x38495ab5n : 0x52dce729n);
  }
  const spread = ([a, b]: BigUint64Array): BigUint64Array => BigUint64Array.of(a + b, a + b + b);
  let words = spread(state.map((word) => word ^ BigInt(bytes.length)));
  for (const factor of [0xff51afd7ed558ccdn, 0xc4ceb9fe1a85ec53n, 1n])
    words = words.map((word) => (word ^ (word >> 33n)) * factor);
  return spelled(8, ...spread(words));
}

function xxhash(): typeof import('@node-rs/xxhash') {
  return createRequire(import.meta.url)('@node-rs/xxhash');
}

export const SEEDED: ReadonlyMap<string, (bytes: Buffer, seed: bigint) => Buffer> = new Map(
  Object.entries({
    murmur3a,
    murmur3c,
    murmur3f,
    xxh32: (bytes: Buffer, seed: bigint) => spelled(4, xxhash().xxh32(bytes, Number(BigInt.asUintN(32, seed)))),
    xxh64: (bytes: Buffer, seed: bigint) => spelled(8, xxhash().xxh64(bytes, seed)),
    xxh3: (bytes: Buffer, seed: bigint) => spelled(8, xxhash().xxh3.xxh64(bytes, seed)),
    xxh128: (bytes: Buffer, seed: bigint) => spelled(16, xxhash().xxh3.xxh128(bytes, seed)),
  }),
);
