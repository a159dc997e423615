// GOST R 34.11-94. Blocks are 32 bytes, least first.
import { digits, rotated } from './blocks.js';

const BOXES = {
  test: `4a92d80e6b1c7f53 eb4c6dfa23810759 581da342efc7609b 7da1089fe46cb253
    6c715fd84a9e03b2 4ba0721d36859cfe db413f590ae7682c 1fd057a4923e6b8c`,
  cryptoPro: `a4568137dce092bf 5f402db91763cea8 7fce94103b526a8d 4a7c0f28e165db93
    764b9c2a180efd35 7624d9f0a15b8ec3 de41705a3c8f629b 13a95b4f867ed02c`,
};
const THIRD_CONSTANT = Buffer.from('00ff00ff00ff00ffff00ff00ff00ff0000ffff00ff0000ffff000000ffff00ff', 'hex');

function xor(a: Buffer, b: Buffer): Buffer {
  return Buffer.from(a.map((byte, at) => byte ^ b[at]));
}

function advanced(block: Buffer): Buffer {
  return Buffer.concat([block.subarray(8), xor(block.subarray(0, 8), block.subarray(8))]);
}

function stirred(block: Buffer, times: number): Buffer {
  const bytes = Buffer.concat([block], 32 + times * 2);
  for (let at = 0; at < times * 2; at++)
    bytes[at + 32] = [0, 2, 4, 6, 24, 30].reduce((sum, tap) => sum ^ bytes[at + tap], 0);
  return bytes.subarray(-32);
}

function encrypted(block: Buffer, key: Buffer, boxes: number[][]): Buffer {
  let [low, high] = [block.readInt32LE(0), block.readInt32LE(4)];
  for (let round = 0; round < 32; round++) {
    const sum = low + key.readInt32LE((round < 24 ? round % 8 : 31 - round) * 4);
    const swapped = boxes.reduce((word, box, at) => word | (box[(sum >>> (at * 4)) & 15] << (at * 4)), 0);
    [low, high] = [high ^ rotated(swapped, 11), low];
  }
  return Buffer.from(Int32Array.of(high, low).buffer);
}

function compress(state: Buffer, block: Buffer, boxes: number[][]): Buffer {
  let [u, v] = [state, block];
  const parts = [0, 1, 2, 3].map((turn) => {
    if (turn) [u, v] = [turn === 2 ? xor(advanced(u), THIRD_CONSTANT) : advanced(u), advanced(advanced(v))];
    const mixed = xor(u, v);
    return encrypted(
      state.subarray(turn * 8),
      Buffer.from(mixed.map((_, at) => mixed[(at & 3) * 8 + (at >> 2)])),
      boxes,
    );
  });
  return stirred(xor(state, stirred(xor(block, stirred(Buffer.concat(parts), 12)), 1)), 61);
}

export function gost(bytes: Buffer, parameters: keyof typeof BOXES): Buffer {
  const boxes = BOXES[parameters].split(/\s+/).map(digits);
  const [sum, length] = [Buffer.alloc(32), Buffer.alloc(32)];
  let state: Buffer = Buffer.alloc(32);
  for (let at = 0; at < bytes.length; at += 32) {
    const block = Buffer.concat([bytes.subarray(at, at + 32)], 32);
    state = compress(state, block, boxes);
    for (let place = 0, carry = 0; place < 32; place++) sum[place] = carry = (carry >> 8) + sum[place] + block[place];
  }
  length.writeBigUInt64LE(BigInt(bytes.length) * 8n);
  return compress(compress(state, length, boxes), sum, boxes);
}
