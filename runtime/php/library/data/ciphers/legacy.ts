// Blowfish, DES and RC4, which old apps have data in and OpenSSL 3 has put away.
import { createCipheriv, createDecipheriv } from 'node:crypto';
import type { BlockCipher, Transform } from './modes.js';
import { wordsOfPi } from './pi.js';

export function blowfish(key: Uint8Array): BlockCipher {
  const state = wordsOfPi().slice();
  const cycled = Buffer.alloc(72, key);
  for (let index = 0; index < 18; index++) state[index] ^= cycled.readUInt32BE(index * 4);
  const scramble = (x: number): number =>
    ((state[18 + (x >>> 24)] + state[274 + ((x >>> 16) & 255)]) ^ state[530 + ((x >>> 8) & 255)]) +
    state[786 + (x & 255)];
  const run = (words: number[], forward: boolean): number[] => {
    let [left, right] = words;
    for (let round = 0; round < 16; round++) {
      const mixed = left ^ state[forward ? round : 17 - round];
      left = right ^ scramble(mixed);
      right = mixed;
    }
    return [right ^ state[forward ? 17 : 0], left ^ state[forward ? 16 : 1]];
  };
  for (let at = 0, words = [0, 0]; at < state.length; at += 2) state.set((words = run(words, true)), at);
  const onBlock = (block: Uint8Array, forward: boolean): Uint8Array => {
    const bytes = Buffer.from(block);
    run([bytes.readInt32BE(0), bytes.readInt32BE(4)], forward).forEach((word, half) =>
      bytes.writeInt32BE(word, half * 4),
    );
    return bytes;
  };
  return { size: 8, encrypt: (block) => onBlock(block, true), decrypt: (block) => onBlock(block, false) };
}

/** Triple DES. With a key of 8 bytes it is single DES. */
export function des(key: Uint8Array): BlockCipher {
  const [forward, backward] = [createCipheriv, createDecipheriv].map((make) =>
    make('des-ede3', Buffer.alloc(24, key), null).setAutoPadding(false),
  );
  return { size: 8, encrypt: (block) => forward.update(block), decrypt: (block) => backward.update(block) };
}

export function rc4(key: Uint8Array): Transform {
  const state = Uint8Array.from({ length: 256 }, (_, index) => index);
  let [i, j] = [0, 0];
  const stir = (extra: number): void => {
    j = (j + state[i] + extra) & 255;
    [state[i], state[j]] = [state[j], state[i]];
  };
  for (; i < 256; i++) stir(key[i % key.length]);
  i = j = 0;
  return (data) =>
    Uint8Array.from(data, (byte) => {
      i = (i + 1) & 255;
      stir(0);
      return byte ^ state[(state[i] + state[j]) & 255];
    });
}
