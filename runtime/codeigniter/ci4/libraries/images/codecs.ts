// GD reads and writes the older formats. WebP goes through sharp, by way of PNG.
import { fromBytes, quietly, str, toBytes, type MaybePromise, type Mixed, type Value } from '../../../../php/core.js';
import {
  IMAGETYPE_GIF,
  IMAGETYPE_JPEG,
  IMAGETYPE_PNG,
  IMAGETYPE_WEBP,
  file_get_contents,
  imagealphablending,
  imagecreatefromstring,
  imagegif,
  imagejpeg,
  imagepalettetotruecolor,
  imagepng,
  imagesavealpha,
} from '../../../../php/library/index.js';
import { Image } from '../../../images/image.js';
import { captured } from '../../wiring/files.js';
import { write_file } from '../helpers/filesystem.js';
import { FORMATS, ImageException } from './image-file.js';

export function readImage(path: string, type: Value): MaybePromise<Mixed> {
  if (!FORMATS.has(type)) throw ImageException.forInvalidImageCreate();
  const contents = str(file_get_contents(path));
  if (type !== IMAGETYPE_WEBP) return imagecreatefromstring(contents);
  return Image.decode(toBytes(contents))
    .then((image) => image.encode('png', 100))
    .then((png) => imagecreatefromstring(fromBytes(png)));
}

/** Lets a GD image hold and save what is clear. */
export function keepAlpha(canvas: Mixed): void {
  imagepalettetotruecolor(canvas);
  imagealphablending(canvas, false);
  imagesavealpha(canvas, true);
}

async function asWebp(canvas: Mixed, quality: number): Promise<string> {
  const png = await captured(() => imagepng(canvas));
  return fromBytes(await (await Image.decode(toBytes(png))).encode('webp', quality));
}

export function writeImage(canvas: Mixed, path: string, type: Value, quality: number): MaybePromise<boolean> {
  if (!FORMATS.has(type)) throw ImageException.forInvalidImageCreate();
  if (type === IMAGETYPE_GIF) return quietly(() => imagegif(canvas, path));
  if (type === IMAGETYPE_JPEG) return quietly(() => imagejpeg(canvas, path, quality));
  keepAlpha(canvas);
  if (type === IMAGETYPE_PNG) return quietly(() => imagepng(canvas, path));
  return asWebp(canvas, quality).then((bytes) => write_file(path, bytes));
}
