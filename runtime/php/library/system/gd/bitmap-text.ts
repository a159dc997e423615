import { inflateRawSync } from 'node:zlib';
import { str, toBytes, toInt, type Value } from '../../../core.js';
import { BITMAP_FONTS } from './bitmap-fonts.js';
import { drawOn } from './canvas.js';

const inflated = new Map<string, Buffer>();

function fontOf(font: Value): (typeof BITMAP_FONTS)[number] {
  return BITMAP_FONTS[Math.max(1, Math.min(5, toInt(font))) - 1];
}

function letter(caller: string, image: Value, font: Value, [x, y, colour]: number[], text: Buffer): boolean {
  const [width, height, packed] = fontOf(font);
  if (!inflated.has(packed)) inflated.set(packed, inflateRawSync(Buffer.from(packed, 'base64')));
  const bits = inflated.get(packed)!;
  return drawOn(caller, image, (canvas) => {
    for (const [position, code] of text.entries()) {
      for (let pixel = 0; pixel < width * height; pixel++) {
        const bit = code * width * height + pixel;
        if (!(bits[bit >> 3] & (128 >> (bit & 7)))) continue;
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
