import { createRequire } from 'node:module';
import { crc32, deflateSync } from 'node:zlib';
import { fromBytes, str, toBytes, toInt, warning, write, type Mixed, type Value } from '../../../core.js';
import { mediaType } from '../fileinfo/media-type.js';
import { readAll, writeAll } from '../streams/open.js';
import { Stream } from '../streams/stream.js';
import { encodeWbmp } from './bitmaps.js';
import { readBmp, writeBmp } from './bmp.js';
import { CLEAR, Canvas, MOST_PIXELS, pack, unpack, withCanvas } from './canvas.js';

export const opacity = (alpha: number): number => 255 - (alpha * 2 + (alpha >> 6));

export function fromRgba(
  { width, height, data }: { width: number; height: number; data: Uint8Array },
  palette?: number[],
): Canvas {
  return new Canvas(width, height, palette).paint((x, y) => {
    const at = (y * width + x) * 4;
    return pack(data[at], data[at + 1], data[at + 2], CLEAR - (data[at + 3] >> 1));
  });
}

function limit(width: number, height: number): void {
  if (width * height > MOST_PIXELS) throw new RangeError('too large');
}

function readPng(bytes: Buffer): Canvas {
  limit(bytes.readUInt32BE(16), bytes.readUInt32BE(20));
  const png = createRequire(import.meta.url)('pngjs').PNG.sync.read(bytes);
  const entries: number[][] | undefined = png.colorType === 3 ? png.palette : undefined;
  const canvas = fromRgba(
    png,
    entries?.map(([red, green, blue, alpha]) => pack(red, green, blue, CLEAR - (alpha >> 1))),
  );
  canvas.transparent = canvas.palette?.findIndex((colour) => colour >> 24 === CLEAR) ?? -1;
  return canvas;
}

function readJpeg(bytes: Buffer): Canvas {
  return fromRgba(
    createRequire(import.meta.url)('jpeg-js').decode(bytes, { useTArray: true, maxResolutionInMP: MOST_PIXELS / 1e6 }),
  );
}

function readGif(bytes: Buffer): Canvas {
  const reader = new (createRequire(import.meta.url)('omggif').GifReader)(bytes);
  const { width, height } = reader;
  limit(width, height);
  const data = new Uint8Array(width * height * 4);
  reader.decodeAndBlitFrameRGBA(0, data);
  const canvas = fromRgba({ width, height, data }, []);
  canvas.transparent = canvas.palette!.indexOf(CLEAR << 24);
  return canvas;
}

const READERS = new Map([
  ['image/png', readPng],
  ['image/jpeg', readJpeg],
  ['image/gif', readGif],
  ['image/bmp', readBmp],
]);

function decode(bytes: Buffer | false, complaint: string, expected?: string): Mixed {
  if (!bytes) return false;
  const type = bytes.toString('latin1', 0, 2) === 'BM' ? 'image/bmp' : mediaType(bytes.subarray(0, 64));
  try {
    if (READERS.has(type) && type === (expected ?? type)) return READERS.get(type)!(bytes).handle;
  } catch {
    // A damaged file gets the same answer as one of another kind.
  }
  warning(complaint);
  return false;
}

function load(format: string, filename: Value): Mixed {
  const caller = `imagecreatefrom${format}`;
  return decode(
    readAll(caller, filename),
    `${caller}(): "${str(filename)}" is not a valid ${format.toUpperCase()} file`,
    `image/${format}`,
  );
}

export function imagecreatefrompng(filename: Value): Mixed {
  return load('png', filename);
}

export function imagecreatefromjpeg(filename: Value): Mixed {
  return load('jpeg', filename);
}

export function imagecreatefromgif(filename: Value): Mixed {
  return load('gif', filename);
}

/** @since 7.2 */
export function imagecreatefrombmp(filename: Value): Mixed {
  return load('bmp', filename);
}

export function imagecreatefromstring(data: Value): Mixed {
  return decode(toBytes(str(data)), 'imagecreatefromstring(): Data is not in a recognized format');
}

function pngChunk(name: string, ...parts: ArrayLike<number>[]): Buffer {
  const chunk = Buffer.concat([
    Buffer.alloc(4),
    Buffer.from(name),
    ...parts.map((part) => Uint8Array.from(part)),
    Buffer.alloc(4),
  ]);
  chunk.writeUInt32BE(chunk.length - 12);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

/** Written here because PDF libraries read the palette and the transparent colour, which pngjs cannot write. */
function writePng({ width, height, pixels, palette, transparent, savesAlpha }: Canvas, level: number): Buffer {
  const size = palette ? 1 : savesAlpha ? 4 : 3;
  const rows = Buffer.alloc((width * size + 1) * height);
  pixels.forEach((colour, index) => {
    const at = index * size + Math.floor(index / width) + 1;
    if (palette) rows[at] = colour;
    else rows.writeUIntBE(colour & 0xffffff, at, 3);
    if (size === 4) rows[at + 3] = opacity(colour >> 24);
  });
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, palette ? 3 : savesAlpha ? 6 : 2, 0, 0, 0]);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  const chunks = [Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'), pngChunk('IHDR', header)];
  const opacities = palette?.map((colour, index) => (index === transparent ? 0 : opacity(colour >> 24)));
  if (palette)
    chunks.push(
      pngChunk(
        'PLTE',
        (palette.length ? palette : [0]).flatMap((colour) => unpack(colour).slice(0, 3)),
      ),
    );
  if (opacities?.some((value) => value < 255)) chunks.push(pngChunk('tRNS', opacities));
  if (size === 3 && transparent >= 0)
    chunks.push(
      pngChunk(
        'tRNS',
        ...unpack(transparent)
          .slice(0, 3)
          .map((value) => [0, value]),
      ),
    );
  return Buffer.concat([...chunks, pngChunk('IDAT', deflateSync(rows, { level })), pngChunk('IEND')]);
}

function writeJpeg({ width, height, pixels, palette }: Canvas, quality: number): Buffer {
  const data = Buffer.alloc(pixels.length * 4);
  pixels.forEach((colour, index) =>
    data.writeUIntBE((palette ? (palette[colour] ?? 0) : colour) & 0xffffff, index * 4, 3),
  );
  return createRequire(import.meta.url)('jpeg-js').encode(
    { width, height, data },
    quality < 0 ? 75 : Math.max(1, quality),
  ).data;
}

function writeGif(canvas: Canvas): Buffer {
  const { width, height, pixels, palette, transparent } = canvas.palette ? canvas : canvas.reduced(256);
  const colours = Array.from(
    { length: 2 ** Math.ceil(Math.log2(Math.max(2, palette!.length))) },
    (_, index) => (palette![index] ?? 0) & 0xffffff,
  );
  const bytes = Buffer.alloc(pixels.length * 2 + 1024);
  const writer = new (createRequire(import.meta.url)('omggif').GifWriter)(bytes, width, height, { palette: colours });
  writer.addFrame(0, 0, width, height, pixels, transparent >= 0 ? { transparent } : {});
  return bytes.subarray(0, writer.end());
}

export function output(caller: string, image: Value, file: Value, encode: (canvas: Canvas) => Buffer): boolean {
  return withCanvas(caller, image, (canvas) => {
    const bytes = encode(canvas);
    if (file instanceof Stream) return file.write(bytes) !== false;
    if (str(file)) return writeAll(caller, file, bytes);
    write(fromBytes(bytes));
    return true;
  });
}

/** @prints */
export function imagepng(image: Value, file: Value = null, quality: Value = -1): boolean {
  return output('imagepng', image, file, (canvas) => writePng(canvas, Math.max(-1, Math.min(9, toInt(quality)))));
}

/** @prints */
export function imagejpeg(image: Value, file: Value = null, quality: Value = -1): boolean {
  return output('imagejpeg', image, file, (canvas) => writeJpeg(canvas, toInt(quality)));
}

/** @prints */
export function imagegif(image: Value, file: Value = null): boolean {
  return output('imagegif', image, file, writeGif);
}

/** @prints */
export function imagewbmp(image: Value, file: Value = null, foreground_color: Value = null): boolean {
  const foreground = foreground_color == null ? undefined : toInt(foreground_color);
  return output('imagewbmp', image, file, (canvas) => encodeWbmp(canvas, foreground));
}

/** @prints @since 7.2 */
export function imagebmp(image: Value, file: Value = null, _compressed: Value = true): boolean {
  return output('imagebmp', image, file, writeBmp);
}
