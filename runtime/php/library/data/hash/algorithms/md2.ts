// MD2 (RFC 1319).
import { piTimes } from '../../ciphers/pi.js';

let table: number[] | undefined;

/** The bytes, shuffled by the decimal digits of pi. */
function substitutions(): number[] {
  const pi = [...String(piTimes(10n ** 800n))].map(Number);
  const below = (limit: number): number => {
    let [drawn, range] = [0, 1];
    for (; range < limit; range *= 10) drawn = drawn * 10 + pi.shift()!;
    return drawn < limit * Math.floor(range / limit) ? drawn % limit : below(limit);
  };
  const bytes = [0];
  for (let next = 1; next < 256; next++) {
    const other = below(next + 1);
    bytes[next] = bytes[other];
    bytes[other] = next;
  }
  return bytes;
}

export function md2(bytes: Buffer): Buffer {
  const swap = (table ??= substitutions());
  const missing = 16 - (bytes.length % 16);
  const [message, sum, state] = [
    Buffer.concat([bytes, Buffer.alloc(missing, missing)]),
    Buffer.alloc(16),
    Buffer.alloc(48),
  ];
  for (const [at, byte] of message.entries()) sum[at % 16] ^= swap[byte ^ sum[(at + 15) % 16]];
  for (const [at, byte] of Buffer.concat([message, sum]).entries()) {
    state[16 + (at % 16)] = byte;
    state[32 + (at % 16)] = byte ^ state[at % 16];
    for (let round = 0, last = 0; at % 16 === 15 && round < 18; last = (last + round++) & 255)
      for (let place = 0; place < 48; place++) last = state[place] ^= swap[last];
  }
  return state.subarray(0, 16);
}
