import { digits, padded } from './blocks.js';

const [E, R] = [digits('1b9cd6f3e874a250'), digits('7cbde49f638a2510')];
const DIFFUSION = [1, 1, 4, 1, 8, 5, 2, 9];

let tables: { box: Uint8Array; products: Uint8Array[] } | undefined;

function times(byte: number, factor: number): number {
  return factor && (factor & 1 ? byte : 0) ^ times((byte << 1) ^ (byte & 128 ? 0x11d : 0), factor >> 1);
}

/** The substitution is built from two boxes of four bits. */
function build(): NonNullable<typeof tables> {
  const box = Uint8Array.from({ length: 256 }, (_, byte) => {
    const [high, low] = [E[byte >> 4], E.indexOf(byte & 15)];
    return (E[high ^ R[high ^ low]] << 4) | E.indexOf(low ^ R[high ^ low]);
  });
  return { box, products: DIFFUSION.map((factor) => box.map((byte) => times(byte, factor))) };
}

/** One round over 8 by 8 bytes. */
function round(state: Uint8Array, key: Uint8Array, products: Uint8Array[]): Uint8Array {
  const next = key.slice();
  for (let at = 0; at < 64; at++) {
    const byte = state[(at - (at & 7) * 8) & 63];
    for (let by = 0; by < 8; by++) next[(at & 56) + ((at + by) & 7)] ^= products[by][byte];
  }
  return next;
}

export function whirlpool(bytes: Buffer): Buffer {
  const { box, products } = (tables ??= build());
  const message = padded(bytes, 0x80, 64, 32);
  message.subarray(-8).reverse();
  let digest: Uint8Array = new Uint8Array(64);
  for (let at = 0; at < message.length; at += 64) {
    const start = digest.map((byte, place) => byte ^ message[at + place]);
    let [key, state]: Uint8Array[] = [digest, start];
    for (let turn = 0; turn < 10; turn++) {
      const constant = new Uint8Array(64);
      constant.set(box.subarray(turn * 8, turn * 8 + 8));
      key = round(key, constant, products);
      state = round(state, key, products);
    }
    digest = state.map((byte, place) => byte ^ start[place]);
  }
  return Buffer.from(digest);
}
