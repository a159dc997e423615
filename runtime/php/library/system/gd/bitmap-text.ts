import { inflateRawSync } from 'node:zlib';
import { perRequest, phpAtLeast, str, toBytes, toInt, type Mixed, type Value } from '../../../core.js';
import { failure } from '../../text/arguments.js';
import { readAll } from '../streams/open.js';
import { BITMAP_FONTS } from './bitmap-fonts.js';
import { drawOn } from './canvas.js';

const inflated = new Map<string, Buffer>();

/** `isInked` takes a character's code and the number of a pixel of it, row by row. */
type Font = [width: number, height: number, isInked: (code: number, pixel: number) => unknown];

/** @since 8.1 */
export class GdFont {}

/** By their objects, or before PHP 8.1 by numbers from 6. */
const loadedFonts = perRequest(() => new Map<Value, Font>());

function fontOf(font: Value): Font {
  const loaded = loadedFonts().get(font);
  if (loaded) return loaded;
  const [width, height, packed] = BITMAP_FONTS[Math.max(1, Math.min(5, toInt(font))) - 1];
  if (!inflated.has(packed)) inflated.set(packed, inflateRawSync(Buffer.from(packed, 'base64')));
  const bits = inflated.get(packed)!;
  const bitAt = (bit: number): number => bits[bit >> 3] & (128 >> (bit & 7));
  return [width, height, (code, pixel): number => bitAt(code * width * height + pixel)];
}

/** A file of four numbers, in either byte order, and then a byte for each pixel. */
export function imageloadfont(filename: Value): Mixed {
  const bytes = readAll('imageloadfont', filename);
  if (!bytes) return false;
  const heads =
    bytes.length < 16
      ? []
      : [bytes.readUInt32LE, bytes.readUInt32BE].map((read) => [0, 4, 8, 12].map((at) => read.call(bytes, at)));
  const [count, first, width, height] = heads.find(([n, , w, h]) => n * w * h === bytes.length - 16) ?? [];
  if (!count) return failure('imageloadfont', 'Error reading font');
  const handle = phpAtLeast(8, 1) ? new GdFont() : 6 + loadedFonts().size;
  loadedFonts().set(handle, [
    width,
    height,
    (code, pixel): unknown => code >= first && bytes[16 + (code - first) * width * height + pixel],
  ]);
  return handle;
}

function letter(caller: string, image: Value, font: Value, [x, y, colour]: number[], text: Buffer): boolean {
  const [width, height, isInked] = fontOf(font);
  return drawOn(caller, image, (canvas) => {
    for (const [position, code] of text.entries()) {
      for (let pixel = 0; pixel < width * height; pixel++) {
        if (!isInked(code, pixel)) continue;
        const [along, down] = [position * width + (pixel % width), Math.floor(pixel / width)];
        if (caller.endsWith('up')) canvas.plot(x + down, y - along, colour);
        else canvas.plot(x + along, y + down, colour);
      }
    }
  });
}

export function imagefontwidth(font: Value): number {
  return fontOf(font)[0];
}

export function imagefontheight(font: Value): number {
  return fontOf(font)[1];
}

export function imagestring(image: Value, font: Value, x: Value, y: Value, string: Value, color: Value): boolean {
  return letter('imagestring', image, font, [x, y, color].map(toInt), toBytes(str(string)));
}

export function imagestringup(image: Value, font: Value, x: Value, y: Value, string: Value, color: Value): boolean {
  return letter('imagestringup', image, font, [x, y, color].map(toInt), toBytes(str(string)));
}

export function imagechar(image: Value, font: Value, x: Value, y: Value, char: Value, color: Value): boolean {
  return letter('imagechar', image, font, [x, y, color].map(toInt), toBytes(str(char)).subarray(0, 1));
}

export function imagecharup(image: Value, font: Value, x: Value, y: Value, char: Value, color: Value): boolean {
  return letter('imagecharup', image, font, [x, y, color].map(toInt), toBytes(str(char)).subarray(0, 1));
}
