// The one-bit formats, which image libraries offer beside PNG, JPEG and GIF.
import { str, warning, type Mixed, type Value } from '../../../core.js';
import { readAll } from '../streams/open.js';
import { Canvas, MOST_PIXELS, withCanvas } from './canvas.js';

const [BLACK, WHITE] = [0, 0xffffff];

/** Each row starts at a new byte. `isBlack` gets a byte and the position of a pixel in it. */
function fromBits(
  width: number,
  height: number,
  rows: ArrayLike<number>,
  isBlack: (byte: number, bit: number) => unknown,
): Mixed {
  const stride = Math.ceil(width / 8);
  if (!(width * height > 0) || width * height > MOST_PIXELS || rows.length < stride * height) return false;
  const colourAt = (x: number, y: number): number => (isBlack(rows[y * stride + (x >> 3)], x & 7) ? BLACK : WHITE);
  return new Canvas(width, height, [WHITE, BLACK]).paint(colourAt).handle;
}

function load(format: string, filename: Value, decode: (bytes: Buffer) => Mixed): Mixed {
  const caller = `imagecreatefrom${format}`;
  const bytes = readAll(caller, filename);
  const image = bytes && decode(bytes);
  if (bytes && !image) warning(`${caller}(): "${str(filename)}" is not a valid ${format.toUpperCase()} file`);
  return image;
}

export function imagecreatefromwbmp(filename: Value): Mixed {
  return load('wbmp', filename, (bytes) => {
    let at = 0;
    const number = (): number => {
      let value = 0;
      do value = value * 128 + (bytes[at] & 127);
      while (bytes[at++] & 128);
      return value;
    };
    const [type, , width, height] = [number(), number(), number(), number()];
    return type === 0 && fromBits(width, height, bytes.subarray(at), (byte, bit) => !(byte & (128 >> bit)));
  });
}

export function imagecreatefromxbm(filename: Value): Mixed {
  return load('xbm', filename, (bytes) => {
    const text = bytes.toString('latin1');
    const [width, height] = [/width\s+(\d+)/, /height\s+(\d+)/].map((pattern) => Number(pattern.exec(text)?.[1]));
    return fromBits(
      width,
      height,
      (text.match(/0x[\da-f]{2}\b/gi) ?? []).map(Number),
      (byte, bit) => byte & (1 << bit),
    );
  });
}

function sevenBitGroups(value: number, last: boolean = true): number[] {
  return [...(value > 127 ? sevenBitGroups(value >> 7, false) : []), (value & 127) | (last ? 0 : 128)];
}

/** Pixels of the colour `foreground`, or else of the first with no red in it, are black. */
export function encodeWbmp(canvas: Canvas, foreground?: number): Buffer {
  const { width, height, palette } = canvas;
  const firstDark = palette?.findIndex((colour) => !(colour & 0xff0000)) ?? 0;
  const stride = Math.ceil(width / 8);
  const rows = Buffer.alloc(stride * height);
  canvas.pixels.forEach((colour, at) => {
    const x = at % width;
    if (colour !== (foreground ?? firstDark)) rows[Math.floor(at / width) * stride + (x >> 3)] |= 128 >> (x & 7);
  });
  return Buffer.concat([Buffer.from([0, 0, ...sevenBitGroups(width), ...sevenBitGroups(height)]), rows]);
}

export function imagepalettecopy(dst: Value, src: Value): void {
  withCanvas('imagepalettecopy', dst, (to) =>
    withCanvas('imagepalettecopy', src, (from) => {
      if (!to.palette || !from.palette) return;
      const nearest = to.palette.map((colour) => from.closest(colour));
      to.pixels.forEach((index, at) => (to.pixels[at] = nearest[index]));
      to.palette = [...from.palette];
    }),
  );
}
