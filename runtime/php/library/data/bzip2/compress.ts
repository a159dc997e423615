// A bzip2 compressor. It uses one code table for each block, so it packs a little less than libbz2. npm has only
// decompressors under a permissive licence.
import { CHECKSUMS } from '../hash/checksums.js';

const [SYMBOLS_PER_SELECTOR, LONGEST_CODE] = [50, 17];

class Bits {
  readonly bytes: number[] = [];
  #used: number = 0;

  put(size: number, value: number): void {
    for (let bit = size - 1; bit >= 0; bit--, this.#used = (this.#used + 1) & 7) {
      if (!this.#used) this.bytes.push(0);
      this.bytes[this.bytes.length - 1] |= ((value >>> bit) & 1) << (7 - this.#used);
    }
  }

  putAll(bytes: Iterable<number>): void {
    for (const byte of bytes) this.put(8, byte);
  }
}

/** Four equal bytes are followed by how many more there are. */
function shortenRuns(bytes: Buffer): number[] {
  const shortened: number[] = [];
  for (let at = 0, run = 1; at < bytes.length; at += run, run = 1) {
    while (run < 255 && bytes[at + run] === bytes[at]) run++;
    shortened.push(...bytes.subarray(at, at + Math.min(run, 4)), ...(run >= 4 ? [run - 4] : []));
  }
  return shortened;
}

/** Where each rotation starts, in sorted order, by doubling the length that is compared. */
function sortedRotations(block: number[]): Uint32Array {
  const order = Uint32Array.from(block, (_, at) => at);
  let ranks = block;
  for (let reach = 1, distinct = 0; distinct < block.length && reach < block.length * 2; reach *= 2) {
    const before = ranks;
    const keys = before.map((rank, at) => rank * 2 ** 20 + before[(at + reach) % block.length]);
    order.sort((a, b) => keys[a] - keys[b]);
    [ranks, distinct] = [before.slice(), 0];
    for (const [place, at] of order.entries()) ranks[at] = (distinct += +(keys[at] !== keys[order[place - 1]])) - 1;
  }
  return order;
}

/** Each byte's place among those lately seen, with runs of the first written in two symbols of their own. */
function symbolsOf(bytes: number[], used: number[]): number[] {
  const [symbols, recent] = [[] as number[], used.slice()];
  let run = 0;
  const endRun = (): void => {
    for (; run > 0; run = (run - 1) >> 1) symbols.push((run - 1) & 1);
  };
  for (const byte of bytes) {
    const place = recent.indexOf(byte);
    run += +!place;
    if (!place) continue;
    endRun();
    symbols.push(place + 1);
    recent.copyWithin(1, 0, place)[0] = byte;
  }
  endRun();
  return [...symbols, used.length + 1];
}

function codeLengths(counts: number[]): number[] {
  const lengths = counts.map(() => 0);
  const groups = counts.map((weight, symbol) => ({ weight, symbols: [symbol] }));
  while (groups.length > 1) {
    const [a, b] = groups.sort((x, y) => x.weight - y.weight).splice(0, 2);
    groups.push({ weight: a.weight + b.weight, symbols: [...a.symbols, ...b.symbols] });
    for (const symbol of groups.at(-1)!.symbols) lengths[symbol]++;
  }
  return Math.max(...lengths) > LONGEST_CODE ? codeLengths(counts.map((count) => 1 + (count >> 1))) : lengths;
}

function putSymbols(bits: Bits, symbols: number[]): void {
  const counts = Array<number>(symbols.at(-1)! + 1).fill(1);
  for (const symbol of symbols) counts[symbol]++;
  const [lengths, selectors] = [codeLengths(counts), Math.ceil(symbols.length / SYMBOLS_PER_SELECTOR)];
  // The format asks for two tables at least.
  bits.put(3, 2);
  bits.put(15, selectors);
  for (let left = selectors; left > 0; left--) bits.put(1, 0);
  for (let copy = 0, last = lengths[0]; copy < 2; copy++) {
    bits.put(5, last);
    for (const length of lengths) {
      for (; last !== length; last += Math.sign(length - last)) bits.put(2, last < length ? 2 : 3);
      bits.put(1, 0);
    }
  }
  const codes: number[] = [];
  for (let length = 1, next = 0; length <= LONGEST_CODE; length++, next *= 2)
    for (const [symbol, own] of lengths.entries()) if (own === length) codes[symbol] = next++;
  for (const symbol of symbols) bits.put(lengths[symbol], codes[symbol]);
}

function putBlock(bits: Bits, block: number[]): void {
  const [order, present] = [sortedRotations(block), new Set(block)];
  const rows = Array.from({ length: 16 }, (_, row) =>
    Array.from({ length: 16 }, (__, at) => +present.has(row * 16 + at)),
  );
  bits.put(25, order.indexOf(0));
  for (const bit of [...rows.map((row) => +row.includes(1)), ...rows.filter((row) => row.includes(1)).flat()])
    bits.put(1, bit);
  putSymbols(
    bits,
    symbolsOf(
      Array.from(order, (at) => block.at(at - 1)!),
      [...present].sort((a, b) => a - b),
    ),
  );
}

export function compress(bytes: Buffer, level: number): Buffer {
  // Shortening runs can add a quarter.
  const [bits, size] = [new Bits(), level * 79_000];
  let sum = 0;
  bits.putAll(Buffer.from(`BZh${level}`));
  for (let at = 0; at < bytes.length; at += size) {
    const piece = bytes.subarray(at, at + size);
    const check = CHECKSUMS.get('crc32')!(piece).readUInt32LE();
    sum = ((sum << 1) | (sum >>> 31)) ^ check;
    bits.putAll(Buffer.from('314159265359', 'hex'));
    bits.put(32, check);
    putBlock(bits, shortenRuns(piece));
  }
  bits.putAll(Buffer.from('177245385090', 'hex'));
  bits.put(32, sum);
  return Buffer.from(bits.bytes);
}
