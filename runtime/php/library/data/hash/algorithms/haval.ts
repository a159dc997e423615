import { wordsOfPi } from '../../ciphers/pi.js';
import { digits, padded, rotated, wordBytes } from './blocks.js';

/** The order in which each pass takes a block's words. */
const ORDERS = [
  '0123456789abcdefghijklmnopqrstuv',
  '5eqibs7g0nkm1a48u3l9hot6jcfd2pvr',
  'j94ksh8mtepcougqvf7310ird6lanb52',
  'o40e27snq6ukipj3mbvl8rc91t5fhagd',
  'r3lqhbktj0c7d8va59eui6so2ngm41pf',
].map(digits);

/** For three, four and five passes: the registers that each pass's function is given. */
const ARGUMENTS = [
  '1035624 4210536 6123450',
  '2614530 3520164 1436025 6405213',
  '3410526 6210345 2604315 1532046 2506431',
].map((row) => row.split(' ').map(digits));

const MIXES: readonly ((x: number[]) => number)[] = [
  ([g, f, e, d, c, b, a]) => (b & (a ^ e)) ^ (c & f) ^ (d & g) ^ a,
  ([g, f, e, d, c, b, a]) => (c & ((b & ~d) ^ (e & f) ^ g ^ a)) ^ (e & (b ^ f)) ^ (d & f) ^ a,
  ([g, f, e, d, c, b, a]) => (d & ((b & c) ^ g ^ a)) ^ (b & e) ^ (c & f) ^ a,
  ([g, f, e, d, c, b, a]) => (e & ((f & ~c) ^ (d & ~g) ^ b ^ g ^ a)) ^ (d & ((b & c) ^ f ^ g)) ^ (c & g) ^ a,
  ([g, f, e, d, c, b, a]) => (a & ((b & c & d) ^ ~f)) ^ (b & e) ^ (c & f) ^ (d & g),
];

/** What a shorter digest adds to each word that it keeps, out of those that it drops. */
function folded([, , , , w4, w5, w6, w7]: number[], bits: number): number[] {
  const piece = (word: number, from: number, to: number): number => word & ((2 ** (to - from) - 1) * 2 ** from);
  if (bits === 128) {
    const gathered = (at: number): number =>
      [w7, w6, w5, w4].reduce((sum, word, back) => sum | (word & (255 << (((at - back) & 3) * 8))), 0);
    return [0, 1, 2, 3].map((at) => rotated(gathered(at), (24 - at * 8) % 32) | 0);
  }
  if (bits === 224)
    return [27, 22, 18, 13, 9, 4, 0].map((from, at, all) => piece(w7, from, all[at - 1] ?? 32) >>> from);
  if (bits === 256) return Array(8).fill(0);
  const [edges, sources] =
    bits === 160
      ? [
          [0, 6, 12, 19, 25, 32],
          [w7, w6, w5],
        ]
      : [
          [0, 5, 10, 16, 21, 26, 32],
          [w7, w6],
        ];
  const count = edges.length - 1;
  return edges.slice(1).map((_, at) => {
    const places = sources.map((__, back) => (at - back + count) % count);
    const gathered = places.reduce((sum, place, back) => sum | piece(sources[back], edges[place], edges[place + 1]), 0);
    return rotated(gathered, (32 - edges[places.at(-1)!]) % 32);
  });
}

export function haval(bytes: Buffer, bits: number, passes: number): Buffer {
  const [message, pi] = [padded(bytes, 1, 128, 10), wordsOfPi()];
  message.writeUInt16LE((bits << 6) | (passes << 3) | 1, message.length - 10);
  let state = [...pi.subarray(0, 8)];
  for (let at = 0; at < message.length; at += 128) {
    const line = state.slice();
    for (let step = 0; step < passes * 32; step++) {
      const pass = step >> 5;
      const mixed = MIXES[pass](ARGUMENTS[passes - 3][pass].map((register) => line[register]));
      const word = message.readInt32LE(at + ORDERS[pass][step & 31] * 4) + (pass ? pi[step - 24] : 0);
      line.unshift((rotated(mixed, 25) + rotated(line.pop()!, 21) + word) | 0);
    }
    state = state.map((word, place) => (word + line[place]) | 0);
  }
  return wordBytes(folded(state, bits).map((extra, place) => state[place] + extra));
}
