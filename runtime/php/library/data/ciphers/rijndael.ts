// Rijndael with blocks of 16, 24 or 32 bytes. AES has only the first, and mcrypt's default had the last.
import type { BlockCipher } from './modes.js';

function double(byte: number): number {
  return ((byte << 1) ^ (byte & 0x80 ? 0x1b : 0)) & 0xff;
}

function product(a: number, b: number): number {
  return b && (b & 1 ? a : 0) ^ product(double(a), b >> 1);
}

interface Direction {
  box: Uint8Array;
  /** Each byte times each factor of the column mix. */
  mix: Uint8Array[];
}

function buildTables(): { forward: Direction; backward: Direction } {
  const powers = [1];
  while (powers.length < 255) powers.push(product(powers.at(-1)!, 3));
  const box = Uint8Array.from({ length: 256 }, (_, byte) => {
    const inverse = byte && powers[(255 - powers.indexOf(byte)) % 255];
    const spread = inverse ^ (inverse << 1) ^ (inverse << 2) ^ (inverse << 3) ^ (inverse << 4);
    return spread ^ (spread >> 8) ^ 0x63;
  });
  const mix = (factors: number[]): Uint8Array[] => factors.map((factor) => box.map((_, byte) => product(byte, factor)));
  return {
    forward: { box, mix: mix([2, 3, 1, 1]) },
    backward: { box: box.map((_, byte) => box.indexOf(byte)), mix: mix([14, 11, 13, 9]) },
  };
}

let tables: ReturnType<typeof buildTables> | undefined;

function expandKey(key: Uint8Array, length: number, box: Uint8Array): Uint8Array {
  const schedule = new Uint8Array(length);
  schedule.set(key);
  for (let at = key.length, constant = 1; at < length; at += 4) {
    let word = [...schedule.subarray(at - 4, at)];
    if (at % key.length === 0) {
      word = [box[word[1]] ^ constant, box[word[2]], box[word[3]], box[word[0]]];
      constant = double(constant);
    } else if (key.length === 32 && at % 32 === 16) word = word.map((byte) => box[byte]);
    for (let row = 0; row < 4; row++) schedule[at + row] = schedule[at + row - key.length] ^ word[row];
  }
  return schedule;
}

export function rijndael(size: number, key: Uint8Array): BlockCipher {
  const { forward, backward } = (tables ??= buildTables());
  const rounds = Math.max(size, key.length) / 4 + 6;
  const schedule = expandKey(key, size * (rounds + 1), forward.box);
  const shifts = size === 32 ? [0, 4, 12, 16] : [0, 4, 8, 12];
  const addKey = (state: Uint8Array, round: number): Uint8Array =>
    state.map((byte, at) => byte ^ schedule[round * size + at]);
  const substitute = (state: Uint8Array, { box }: Direction, way: number): Uint8Array =>
    state.map((_, at) => box[state[(at + size + way * shifts[at & 3]) % size]]);
  const mixColumns = (state: Uint8Array, { mix }: Direction): Uint8Array =>
    state.map((_, at) => mix.reduce((sum, times, row) => sum ^ times[state[(at & ~3) | ((at + row) & 3)]], 0));
  return {
    size,
    encrypt(block: Uint8Array): Uint8Array {
      let state = addKey(Uint8Array.from(block), 0);
      for (let round = 1; round < rounds; round++)
        state = addKey(mixColumns(substitute(state, forward, 1), forward), round);
      return addKey(substitute(state, forward, 1), rounds);
    },
    decrypt(block: Uint8Array): Uint8Array {
      let state = substitute(addKey(Uint8Array.from(block), rounds), backward, -1);
      for (let round = rounds - 1; round > 0; round--)
        state = substitute(mixColumns(addKey(state, round), backward), backward, -1);
      return addKey(state, 0);
    },
  };
}
