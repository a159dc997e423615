// Images and their colours.
import { Resource, arr, asArray, bool, notice, phpAtLeast, toInt, warning, wrongValue } from '../../../core.js';
import type { Mixed, PhpArray, Value } from '../../../core.js';
import { CLEAR, Canvas, MOST_PIXELS, drawOn, pack, unpack, withCanvas } from './canvas.js';
import { GD_VERSION, IMG_BMP, IMG_WBMP, IMG_WEBP, IMG_GIF, IMG_JPG, IMG_PNG } from './constants.js';

function blank(caller: string, width: number, height: number, palette?: number[]): Mixed {
  if (width < 1) return wrongValue(caller, 1, 'width', 'must be greater than 0');
  if (height < 1) return wrongValue(caller, 2, 'height', 'must be greater than 0');
  if (width * height <= MOST_PIXELS) return new Canvas(width, height, palette).handle;
  warning(`${caller}(): Invalid image dimensions`);
  return false;
}

export function imagecreate(width: Value, height: Value): Mixed {
  return blank('imagecreate', toInt(width), toInt(height), []);
}

export function imagecreatetruecolor(width: Value, height: Value): Mixed {
  return blank('imagecreatetruecolor', toInt(width), toInt(height));
}

export function imagedestroy(image: Value): boolean {
  return drawOn('imagedestroy', image, () => void (image instanceof Resource && (image.closed = true)));
}

export function imagesx(image: Value): number {
  return withCanvas('imagesx', image, ({ width }) => width);
}

export function imagesy(image: Value): number {
  return withCanvas('imagesy', image, ({ height }) => height);
}

export function imageistruecolor(image: Value): boolean {
  return withCanvas('imageistruecolor', image, ({ palette }) => !palette);
}

export function imagealphablending(image: Value, enable: Value): boolean {
  return drawOn('imagealphablending', image, (canvas) => void (canvas.blending = bool(enable)));
}

export function imagesavealpha(image: Value, enable: Value): boolean {
  return drawOn('imagesavealpha', image, (canvas) => void (canvas.savesAlpha = bool(enable)));
}

/**
 * The setting is remembered, but files are never written interlaced.
 * @limit No image is written interlaced.
 */
export function imageinterlace(image: Value, enable: Value = null): number | boolean {
  return withCanvas('imageinterlace', image, (canvas) => {
    canvas.interlaced = bool(enable ?? canvas.interlaced);
    return phpAtLeast(8) ? canvas.interlaced : +canvas.interlaced;
  });
}

/** @limit The pixels look like libgd's but are not identical. */
export function imagesetthickness(image: Value, thickness: Value): boolean {
  return drawOn('imagesetthickness', image, (canvas) => void (canvas.thickness = toInt(thickness)));
}

export function imagesetstyle(image: Value, style: Mixed): boolean {
  return drawOn('imagesetstyle', image, (canvas) => (canvas.style = asArray(style).values().map(toInt)));
}

/** Runs `work` on the packed form of a colour whose channels are in range. */
function withColour(
  caller: string,
  image: Value,
  channels: Value[],
  work: (canvas: Canvas, packed: number) => number | false,
): number | false {
  const [red, green, blue, alpha = 0] = channels.map(toInt);
  const wrong = [red, green, blue, alpha].findIndex((value, index) => value < 0 || value > (index < 3 ? 255 : CLEAR));
  if (wrong >= 0 && phpAtLeast(7, 4)) {
    return wrongValue(
      caller,
      wrong + 2,
      ['red', 'green', 'blue', 'alpha'][wrong],
      `must be between 0 and ${wrong < 3 ? 255 : CLEAR} (inclusive)`,
    );
  }
  return withCanvas(caller, image, (canvas) => work(canvas, pack(red & 255, green & 255, blue & 255, alpha & CLEAR)));
}

function allocate({ palette }: Canvas, packed: number): number | false {
  return palette ? palette.length < 256 && palette.push(packed) - 1 : packed;
}

const exact = ({ palette }: Canvas, packed: number): number => palette?.indexOf(packed) ?? packed;

export function imagecolorallocate(image: Value, red: Value, green: Value, blue: Value): number | false {
  return withColour('imagecolorallocate', image, [red, green, blue], allocate);
}

export function imagecolorallocatealpha(
  image: Value,
  red: Value,
  green: Value,
  blue: Value,
  alpha: Value,
): number | false {
  return withColour('imagecolorallocatealpha', image, [red, green, blue, alpha], allocate);
}

export function imagecolorexact(image: Value, red: Value, green: Value, blue: Value): number | false {
  return withColour('imagecolorexact', image, [red, green, blue], exact);
}

export function imagecolorexactalpha(
  image: Value,
  red: Value,
  green: Value,
  blue: Value,
  alpha: Value,
): number | false {
  return withColour('imagecolorexactalpha', image, [red, green, blue, alpha], exact);
}

export function imagecolorclosest(image: Value, red: Value, green: Value, blue: Value): number | false {
  return withColour('imagecolorclosest', image, [red, green, blue], (canvas, packed) => canvas.closest(packed));
}

export function imagecolorclosestalpha(
  image: Value,
  red: Value,
  green: Value,
  blue: Value,
  alpha: Value,
): number | false {
  return withColour('imagecolorclosestalpha', image, [red, green, blue, alpha], (canvas, packed) =>
    canvas.closest(packed),
  );
}

export function imagecolorresolve(image: Value, red: Value, green: Value, blue: Value): number | false {
  return withColour('imagecolorresolve', image, [red, green, blue], (canvas, packed) => canvas.resolve(packed));
}

export function imagecolorresolvealpha(
  image: Value,
  red: Value,
  green: Value,
  blue: Value,
  alpha: Value,
): number | false {
  return withColour('imagecolorresolvealpha', image, [red, green, blue, alpha], (canvas, packed) =>
    canvas.resolve(packed),
  );
}

export function imagecolorset(
  image: Value,
  color: Value,
  red: Value,
  green: Value,
  blue: Value,
  alpha: Value = 0,
): false | null {
  const set = ({ palette = [] }: Canvas, packed: number): number | false =>
    toInt(color) in palette && (palette[toInt(color)] = packed);
  return withColour('imagecolorset', image, [red, green, blue, alpha], set) !== false && null;
}

/** Only the newest entry of a palette is given back. */
export function imagecolordeallocate(image: Value, color: Value): boolean {
  return drawOn(
    'imagecolordeallocate',
    image,
    ({ palette, pixels }) =>
      void (toInt(color) + 1 === palette?.length && !pixels.includes(toInt(color)) && palette.pop()),
  );
}

export function imagecolorstotal(image: Value): number {
  return withCanvas('imagecolorstotal', image, ({ palette }) => palette?.length ?? 0);
}

export function imagecolorat(image: Value, x: Value, y: Value): number | false {
  return withCanvas('imagecolorat', image, (canvas) => {
    if (canvas.has(toInt(x), toInt(y))) return canvas.at(toInt(x), toInt(y));
    notice(`imagecolorat(): ${toInt(x)},${toInt(y)} is out of bounds`);
    return false;
  });
}

export function imagecolorsforindex(image: Value, color: Value): PhpArray | false {
  return withCanvas('imagecolorsforindex', image, ({ palette, transparent }) => {
    const packed = palette ? palette[toInt(color)] : toInt(color);
    if (!(packed >= 0)) return wrongValue('imagecolorsforindex', 2, 'color', 'is out of range');
    const [red, green, blue, alpha] = unpack(packed);
    return arr({ red, green, blue, alpha: palette && toInt(color) === transparent ? CLEAR : alpha });
  });
}

export function imagecolortransparent(image: Value, color: Value = null): number {
  return withCanvas(
    'imagecolortransparent',
    image,
    (canvas) => (canvas.transparent = toInt(color ?? canvas.transparent)),
  );
}

/** @since 5.5 */
export function imagepalettetotruecolor(image: Value): boolean {
  return drawOn('imagepalettetotruecolor', image, (canvas) => {
    if (!canvas.palette) return;
    canvas.pixels.set(canvas.pixels.map((_, at) => canvas.trueAt(at % canvas.width, Math.floor(at / canvas.width))));
    Object.assign(canvas, { palette: undefined, transparent: -1, blending: false, savesAlpha: true });
  });
}

/** @limit The pixels look like libgd's but are not identical. */
export function imagetruecolortopalette(image: Value, _dither: Value, num_colors: Value): boolean {
  return drawOn('imagetruecolortopalette', image, (canvas) => {
    const { pixels, palette, transparent } = canvas.palette ? canvas : canvas.reduced(Math.min(256, toInt(num_colors)));
    Object.assign(canvas, { palette, transparent }).pixels.set(pixels);
  });
}

export function imagetypes(): number {
  return IMG_GIF | IMG_JPG | IMG_PNG | IMG_WBMP | IMG_WEBP | IMG_BMP;
}

export function gd_info(): PhpArray {
  const info = arr({ 'GD Version': GD_VERSION, 'FreeType Support': true, 'FreeType Linkage': 'with freetype' });
  for (const format of ['GIF Read', 'GIF Create', 'JPEG', 'PNG']) info.set(`${format} Support`, true);
  for (const format of ['WBMP', 'XPM', 'XBM', 'WebP', 'BMP', 'AVIF', 'TGA Read', 'JIS-mapped Japanese Font'])
    info.set(`${format} Support`, /BMP|WebP/.test(format));
  return info;
}
