import { padded } from './blocks.js';

const START = [0x0123456789abcdefn, 0xfedcba9876543210n, 0xf096a5b4c3b2e187n];
const SEED = 'Tiger - A Fast New Hash Function, by Ross Anderson and Eli Biham';

let table: BigUint64Array | undefined;

function schedule(x: BigUint64Array): void {
  for (let half = 0; half < 2; half++) {
    if (half) x[0] += x[7];
    else x[0] -= x[7] ^ 0xa5a5a5a5a5a5a5a5n;
    for (let at = 1; at < 8; at++) {
      const step = (at + half * 2) % 3;
      const flipped = BigInt.asUintN(64, ~x[at - 2 < 0 ? 7 : at - 2]);
      const extra = half && at === 7 ? 0x0123456789abcdefn : at === 3 - half * 2 ? flipped << 19n : flipped >> 23n;
      if (step === 1) x[at] ^= x[at - 1];
      else if (step === 2) x[at] += x[at - 1];
      else x[at] -= x[at - 1] ^ extra;
    }
  }
}

function compress(state: BigUint64Array, block: Buffer, passes: number, boxes: BigUint64Array): void {
  const [x, before] = [BigUint64Array.from({ length: 8 }, (_, at) => block.readBigUInt64LE(at * 8)), state.slice()];
  for (let pass = 0; pass < passes; pass++) {
    if (pass) schedule(x);
    for (let at = 0; at < 8; at++) {
      const [a, b, c] = [at % 3, (at + 1) % 3, (at + 2) % 3];
      state[c] ^= x[at];
      const looked = (box: number, byte: number): bigint =>
        boxes[box * 256 + Number((state[c] >> BigInt(byte * 8)) & 255n)];
      state[a] -= looked(0, 0) ^ looked(1, 2) ^ looked(2, 4) ^ looked(3, 6);
      state[b] =
        (state[b] + (looked(3, 1) ^ looked(2, 3) ^ looked(1, 5) ^ looked(0, 7))) * BigInt(Math.min(9, 5 + pass * 2));
    }
    state.set([state[2], state[0], state[1]]);
  }
  state.set([state[0] ^ before[0], state[1] - before[1], state[2] + before[2]]);
}

/** Its authors made the boxes by shuffling them with the hash itself. */
function build(): BigUint64Array {
  const boxes = BigUint64Array.from({ length: 1024 }, (_, at) => BigInt(at & 255) * 0x0101010101010101n);
  const state = BigUint64Array.from(START);
  const [cells, drawn] = [new Uint8Array(boxes.buffer), new Uint8Array(state.buffer)];
  for (let turn = 0; turn < 5 * 1024; turn++) {
    if (turn % 3 === 0) compress(state, Buffer.from(SEED), 3, boxes);
    const [box, row] = [(turn % 4) * 256, (turn >> 2) & 255];
    for (let column = 0; column < 8; column++) {
      const [one, other] = [row, drawn[(turn % 3) * 8 + column]].map((at) => (box + at) * 8 + column);
      [cells[one], cells[other]] = [cells[other], cells[one]];
    }
  }
  return boxes;
}

export function tiger(bytes: Buffer, bits: number, passes: number): Buffer {
  const [message, state] = [padded(bytes, 1), BigUint64Array.from(START)];
  for (let at = 0; at < message.length; at += 64) compress(state, message.subarray(at), passes, (table ??= build()));
  return Buffer.from(state.buffer, 0, bits / 8);
}
