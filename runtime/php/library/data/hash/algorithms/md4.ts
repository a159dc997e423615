// MD4 (RFC 1320), which OpenSSL 3 no longer offers. Template engines name their cache files with it.
import { padded, rotated, wordBytes } from './blocks.js';

interface Round {
  mix(x: number, y: number, z: number): number;
  constant: number;
  shifts: readonly number[];
  /** The order in which a block's sixteen words are taken. */
  order: readonly number[];
}

const ROUNDS: readonly Round[] = [
  {
    mix: (x, y, z) => (x & y) | (~x & z),
    constant: 0,
    shifts: [3, 7, 11, 19],
    order: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15],
  },
  {
    mix: (x, y, z) => (x & y) | (x & z) | (y & z),
    constant: 0x5a827999,
    shifts: [3, 5, 9, 13],
    order: [0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15],
  },
  {
    mix: (x, y, z) => x ^ y ^ z,
    constant: 0x6ed9eba1,
    shifts: [3, 9, 11, 15],
    order: [0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15],
  },
];

export function md4(bytes: Buffer): Buffer {
  const message = padded(bytes);
  let state = [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476];
  for (let block = 0; block < message.length; block += 64) {
    let [a, b, c, d] = state;
    for (const { mix, constant, shifts, order } of ROUNDS) {
      for (const [step, word] of order.entries()) {
        const sum = (a + mix(b, c, d) + message.readInt32LE(block + word * 4) + constant) | 0;
        [a, b, c, d] = [d, rotated(sum, shifts[step % 4]), b, c];
      }
    }
    state = [a, b, c, d].map((value, at) => (state[at] + value) | 0);
  }
  return wordBytes(state);
}
