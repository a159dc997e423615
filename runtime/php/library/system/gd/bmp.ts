// Windows bitmaps. Rows run from the bottom, and each fills whole words.
import { Canvas, MOST_PIXELS } from './canvas.js';

const [FILE_HEAD, INFO_HEAD] = [14, 40];
const [RUNS_OF_BYTES, RUNS_OF_HALVES, MASKED] = [1, 2, 3];

function strideOf(width: number, depth: number): number {
  return Math.ceil((width * depth) / 32) * 4;
}

function paletteIndex(bytes: Buffer, start: number, x: number, depth: number): number {
  return (bytes.readUInt8(start + ((x * depth) >> 3)) >> (8 - depth - ((x * depth) & 7))) & (2 ** depth - 1);
}

function unpackRuns(bytes: Buffer, depth: number, put: (x: number, row: number, index: number) => void): void {
  for (let [at, x, row] = [0, 0, 0]; at < bytes.length; at += 2) {
    const [count, code] = [bytes[at], bytes.readUInt8(at + 1)];
    if (count)
      for (let step = 0; step < count; step++) put(x++, row, paletteIndex(bytes, at + 1, step % (8 / depth), depth));
    else if (code === 0) [x, row] = [0, row + 1];
    else if (code === 1) return;
    else if (code === 2) [x, row, at] = [x + bytes[at + 2], row + bytes[at + 3], at + 2];
    else {
      for (let step = 0; step < code; step++) put(x++, row, paletteIndex(bytes, at + 2, step, depth));
      at += Math.ceil((code * depth) / 16) * 2;
    }
  }
}

/** Throws for a file that is damaged or of a kind that GD does not read. */
export function readBmp(bytes: Buffer): Canvas {
  const [start, headSize, width, signedHeight] = [10, 14, 18, 22].map((at) => bytes.readInt32LE(at));
  const [depth, packing, height] = [bytes.readUInt16LE(28), bytes.readUInt32LE(30), Math.abs(signedHeight)];
  const isKnown = headSize >= INFO_HEAD && packing < MASKED && [1, 2, 4, 8, 16, 24, 32].includes(depth);
  if (!isKnown || width < 1 || !height || width * height > MOST_PIXELS) throw new RangeError('not readable');
  const colours = { length: Math.min(256, bytes.readUInt32LE(46) || 2 ** depth) };
  const palette =
    depth > 8 ? undefined : Array.from(colours, (_, at) => bytes.readUIntLE(FILE_HEAD + headSize + at * 4, 3));
  const canvas = new Canvas(width, height, palette);
  const put = (x: number, row: number, colour: number): void =>
    canvas.plot(x, signedHeight < 0 ? row : height - 1 - row, colour);
  const colourAt = (from: number, x: number): number => {
    if (depth <= 8) return paletteIndex(bytes, from, x, depth);
    if (depth > 16) return bytes.readUIntLE(from + (x * depth) / 8, 3);
    const word = bytes.readUInt16LE(from + x * 2);
    return [10, 5, 0].reduce((colour, shift) => (colour << 8) | Math.round((((word >> shift) & 31) * 255) / 31), 0);
  };
  if (packing === RUNS_OF_BYTES || packing === RUNS_OF_HALVES) unpackRuns(bytes.subarray(start), 8 / packing, put);
  else {
    for (let row = 0; row < height; row++)
      for (let x = 0; x < width; x++) put(x, row, colourAt(start + row * strideOf(width, depth), x));
  }
  return canvas;
}

/** Never compressed. */
export function writeBmp({ width, height, pixels, palette }: Canvas): Buffer {
  const size = palette ? 1 : 3;
  const [stride, start] = [strideOf(width, size * 8), FILE_HEAD + INFO_HEAD + (palette?.length ?? 0) * 4];
  const bytes = Buffer.alloc(start + stride * height);
  bytes.write('BM');
  const planesAndDepth = 1 + ((size * 8) << 16);
  const head = [
    bytes.length,
    0,
    start,
    INFO_HEAD,
    width,
    height,
    planesAndDepth,
    0,
    stride * height,
    3780,
    3780,
    palette?.length ?? 0,
    0,
  ];
  for (const [at, word] of [...head, ...(palette ?? []).map((colour) => colour & 0xffffff)].entries())
    bytes.writeUInt32LE(word, 2 + at * 4);
  for (const [at, colour] of pixels.entries())
    bytes.writeUIntLE(
      colour & 0xffffff,
      start + (height - 1 - Math.floor(at / width)) * stride + (at % width) * size,
      size,
    );
  return bytes;
}
