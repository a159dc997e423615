// The hashes that are not cryptographic.
function crcTable(step: (value: number) => number, shift: number): Int32Array {
  return Int32Array.from({ length: 256 }, (_, byte) => {
    let value = byte << shift;
    for (let bit = 0; bit < 8; bit++) value = step(value);
    return value;
  });
}

function reflectedCrc(polynomial: number): (bytes: Buffer) => number {
  let table: Int32Array | undefined;
  return (bytes) => {
    table ??= crcTable((value) => (value >>> 1) ^ (value & 1 ? polynomial : 0), 0);
    let crc = -1;
    for (let at = 0; at < bytes.length; at++) crc = (crc >>> 8) ^ table[(crc ^ bytes[at]) & 0xff];
    return ~crc >>> 0;
  };
}

export const zipCrc: (bytes: Buffer) => number = reflectedCrc(0xedb88320);
const castagnoliCrc = reflectedCrc(0x82f63b78);

function word(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value >>> 0);
  return bytes;
}

function bzipCrc(bytes: Buffer): Buffer {
  const table = crcTable((value) => (value << 1) ^ (value < 0 ? 0x04c11db7 : 0), 24);
  return word(~bytes.reduce((crc, byte) => (crc << 8) ^ table[(crc >>> 24) ^ byte], -1)).swap32();
}

function adler32(bytes: Buffer): Buffer {
  let [low, high] = [1, 0];
  for (const byte of bytes) high = (high + (low = (low + byte) % 65521)) % 65521;
  return word((high << 16) | low);
}

function fnv(bits: 32 | 64, xorFirst: boolean): (bytes: Buffer) => Buffer {
  const [basis, prime] = bits === 32 ? [0x811c9dc5n, 0x01000193n] : [0xcbf29ce484222325n, 0x100000001b3n];
  return (bytes) => {
    let hash = basis;
    for (const byte of bytes)
      hash = BigInt.asUintN(bits, xorFirst ? (hash ^ BigInt(byte)) * prime : (hash * prime) ^ BigInt(byte));
    return Buffer.from(hash.toString(16).padStart(bits / 4, '0'), 'hex');
  };
}

function joaat(bytes: Buffer): Buffer {
  let hash = 0;
  for (const byte of bytes) {
    hash = Math.imul(hash + byte, 1025);
    hash ^= hash >>> 6;
  }
  hash = Math.imul(hash, 9);
  return word(Math.imul(hash ^ (hash >>> 11), 32769));
}

export const CHECKSUMS: ReadonlyMap<string, (bytes: Buffer) => Buffer> = new Map([
  ['adler32', adler32],
  ['crc32', bzipCrc],
  ['crc32b', (bytes: Buffer): Buffer => word(zipCrc(bytes))],
  ['crc32c', (bytes: Buffer): Buffer => word(castagnoliCrc(bytes))],
  ['fnv132', fnv(32, false)],
  ['fnv1a32', fnv(32, true)],
  ['fnv164', fnv(64, false)],
  ['fnv1a64', fnv(64, true)],
  ['joaat', joaat],
]);
