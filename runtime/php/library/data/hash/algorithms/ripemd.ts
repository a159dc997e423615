// RIPEMD in the sizes that OpenSSL lacks. Two lines of rounds run side by side; the wide sizes keep both.
import { digits, padded, rotated, wordBytes } from './blocks.js';

const PERMUTATION = digits('74d1a6f3c0952eb8');
/** By round and by word. */
const SHIFTS = ['befc5879bdef6798', 'cdbf6997cfbd7877', 'dfeb7768dedc5569', 'ebce8655fcfe9986', 'fcdd9586ebcb8655'].map(
  digits,
);
const MIXES: readonly ((x: number, y: number, z: number) => number)[] = [
  (x, y, z) => x ^ y ^ z,
  (x, y, z) => (x & y) | (~x & z),
  (x, y, z) => (x | ~y) ^ z,
  (x, y, z) => (x & z) | (y & ~z),
  (x, y, z) => x ^ (y | ~z),
];
const CONSTANTS = [
  [0, 0x5a827999, 0x6ed9eba1, 0x8f1bbcdc, 0xa953fd4e],
  [0x50a28be6, 0x5c4dd124, 0x6d703ef3, 0x7a6d76e9],
];
const STARTS = [
  [0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0],
  [0x76543210, 0xfedcba98, 0x89abcdef, 0x01234567, 0x3c2d1e0f],
];
/** Which register the two lines of 320 bits trade after each round. */
const TRADED = [1, 3, 0, 2, 4];

function round(line: number[], side: number, turn: number, block: Buffer): number[] {
  const rounds = line.length;
  const [mix, constant] = [
    MIXES[side ? rounds - 1 - turn : turn],
    side && turn === rounds - 1 ? 0 : CONSTANTS[side][turn],
  ];
  let [a, b, c, d, e] = line;
  for (let step = 0; step < 16; step++) {
    let word = side ? (9 * step + 5) % 16 : step;
    for (let again = 0; again < turn; again++) word = PERMUTATION[word];
    const made = rotated((a + mix(b, c, d) + block.readInt32LE(word * 4) + constant) | 0, SHIFTS[turn][word]);
    if (rounds === 4) [a, b, c, d] = [d, made, b, c];
    else [a, b, c, d, e] = [e, (made + e) | 0, b, rotated(c, 10), d];
  }
  return [a, b, c, d, e].slice(0, rounds);
}

export function ripemd(bytes: Buffer, bits: 128 | 256 | 320): Buffer {
  const [message, size] = [padded(bytes), bits === 320 ? 5 : 4];
  let state = [STARTS[0], STARTS[bits === 128 ? 0 : 1]].map((start) => start.slice(0, size));
  for (let at = 0; at < message.length; at += 64) {
    let lines = state;
    for (let turn = 0; turn < size; turn++) {
      lines = lines.map((line, side) => round(line, side, turn, message.subarray(at)));
      const traded = bits === 320 ? TRADED[turn] : turn;
      if (bits > 128) [lines[0][traded], lines[1][traded]] = [lines[1][traded], lines[0][traded]];
    }
    const [before, [left, right]] = [state, lines];
    const joined = before[0].map(
      (_, place) => (before[0][(place + 1) % 4] + left[(place + 2) % 4] + right[(place + 3) % 4]) | 0,
    );
    state =
      bits === 128
        ? [joined, joined]
        : lines.map((line, side) => line.map((word, place) => (word + before[side][place]) | 0));
  }
  return wordBytes(state.flat()).subarray(0, bits / 8);
}
