// WebP, through sharp.
import { createRequire } from 'node:module';
import type Sharp from 'sharp';
import { str, toInt, type Mixed, type Value } from '../../../core.js';
import { failure } from '../../text/arguments.js';
import { mediaType } from '../fileinfo/media-type.js';
import { readAll } from '../streams/open.js';
import { MOST_PIXELS, withCanvas } from './canvas.js';
import { fromRgba, opacity, output } from './formats.js';

export const IMG_WEBP_LOSSLESS: number = 101;

function sharp(...args: Parameters<typeof Sharp>): ReturnType<typeof Sharp> {
  return createRequire(import.meta.url)('sharp')(...args);
}

/** @since 5.4 */
export async function imagecreatefromwebp(filename: Value): Promise<Mixed> {
  const bytes = readAll('imagecreatefromwebp', filename);
  if (!bytes) return false;
  const reading = mediaType(bytes.subarray(0, 64)) === 'image/webp' && sharp(bytes, { limitInputPixels: MOST_PIXELS });
  const read =
    reading &&
    (await reading
      .ensureAlpha()
      .raw()
      .toBuffer({ resolveWithObject: true })
      .catch(() => undefined));
  if (!read) return failure('imagecreatefromwebp', `"${str(filename)}" is not a valid WEBP file`);
  return Object.assign(fromRgba({ ...read.info, data: read.data }), { savesAlpha: true }).handle;
}

/** @prints @since 5.4 */
export function imagewebp(image: Value, file: Value = null, quality: Value = -1): Promise<boolean> {
  return withCanvas('imagewebp', image, async ({ width, height, pixels, palette }) => {
    if (palette) return failure('imagewebp', 'Palette image not supported by webp');
    const [data, wanted] = [Buffer.alloc(pixels.length * 4), toInt(quality)];
    pixels.forEach((colour, at) => data.writeInt32BE((colour << 8) | opacity(colour >> 24), at * 4));
    const options = {
      quality: wanted < 0 ? 80 : Math.max(1, Math.min(100, wanted)),
      lossless: wanted >= IMG_WEBP_LOSSLESS,
    };
    const bytes = await sharp(data, { raw: { width, height, channels: 4 } })
      .webp(options)
      .toBuffer();
    return output('imagewebp', image, file, () => bytes);
  });
}
