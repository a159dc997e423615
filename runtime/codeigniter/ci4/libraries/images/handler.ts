import {
  after,
  bool,
  declaredMethod,
  describe,
  float,
  peek,
  quietly,
  str,
  toArray,
  toInt,
  type MaybePromise,
  type Mixed,
  type Value,
} from '../../../../php/core.js';
import {
  IMAGETYPE_JPEG,
  IMAGETYPE_PNG,
  IMAGETYPE_WEBP,
  IMG_FLIP_HORIZONTAL,
  IMG_FLIP_VERTICAL,
  basename,
  chmod,
  dirname,
  exif_read_data,
  gd_info,
  imagecolorallocate,
  imagecopy,
  imagecopyresampled,
  imagecreatetruecolor,
  imagefilledrectangle,
  imageflip,
  imagerotate,
} from '../../../../php/library/index.js';
import { make } from '../../wiring/classes.js';
import { configOf } from '../../wiring/factories.js';
import { listOf } from '../../wiring/reading.js';
import { keepAlpha, readImage, writeImage } from './codecs.js';
import { cornerAt, largestPart, proportioned, type Size } from './geometry.js';
import { ImageException, ImageFile } from './image-file.js';
import { writeText } from './lettering.js';

/** By EXIF orientation: the turn to the left, and whether a mirroring follows. */
const UPRIGHT: readonly [degrees: number, mirrored: boolean][] = [
  [0, false],
  [0, true],
  [180, false],
  [180, true],
  [270, true],
  [270, false],
  [90, true],
  [90, false],
];

export interface ImageHandlerInterface extends BaseImageHandler {}
export abstract class ImageHandlerInterface {
  static {
    describe(this, { name: 'CodeIgniter\\Images\\ImageHandlerInterface', kind: 'interface' });
  }
}

/** Edits an image. The edits are carried out when it is saved, so only that can wait for I/O. */
export class BaseImageHandler {
  protected config: Mixed = null;
  protected filePermissions: Mixed = 0o644;
  #file?: ImageFile;
  #storedType: Value;
  #size: Size = [0, 0];
  #canvas: Mixed;
  #edits: ((canvas: Mixed) => Mixed)[] = [];

  __construct(config: Mixed = null): void {
    this.config = config ?? configOf('Images');
  }

  /** Starts on a file. */
  withFile(path: Value): this {
    this.#file = make(ImageFile, path, true);
    this.#file.getProperties();
    [this.#storedType, this.#size, this.#canvas, this.#edits] = [this.#file.imageType, this.#fullSize(), undefined, []];
    return this;
  }

  getFile(): ImageFile | null {
    return this.#file ?? null;
  }

  protected image(): ImageFile {
    if (!this.#file) throw ImageException.forMissingImage();
    return this.#file;
  }

  /** The size that edits are measured against. As in the framework, only a crop changes it. */
  #fullSize(): Size {
    return [this.image().origWidth, this.image().origHeight];
  }

  #edit(change: (canvas: Mixed) => Mixed): this {
    this.image();
    this.#edits.push(change);
    return this;
  }

  #redraw(size: Size, corner: Size, area: Size): this {
    const type = this.image().imageType;
    this.#size = size;
    return this.#edit((canvas) => {
      const redrawn = imagecreatetruecolor(...size);
      if (type === IMAGETYPE_PNG || type === IMAGETYPE_WEBP) keepAlpha(redrawn);
      imagecopyresampled(redrawn, canvas, 0, 0, ...corner, ...size, ...area);
      return redrawn;
    });
  }

  #wanted(width: Value, height: Value, maintainRatio: Value, masterDim: Value): Size {
    const size: Size = [toInt(width), toInt(height)];
    return bool(maintainRatio) ? proportioned(size, this.#fullSize(), masterDim) : size;
  }

  resize(width: Value, height: Value, maintainRatio: Value = false, masterDim: Value = 'auto'): this {
    const full = this.#fullSize();
    if (full[0] === toInt(width) && full[1] === toInt(height)) return this;
    return this.#redraw(this.#wanted(width, height, maintainRatio, masterDim), [0, 0], full);
  }

  crop(
    width: Value = null,
    height: Value = null,
    x: Value = null,
    y: Value = null,
    maintainRatio: Value = false,
    masterDim: Value = 'auto',
  ): this {
    const size = this.#wanted(width, height, maintainRatio, masterDim);
    [this.image().origWidth, this.image().origHeight] = size;
    return this.#redraw(size, [toInt(x), toInt(y)], size);
  }

  /** Crops to the wanted shape around `position`, then resizes. */
  fit(width: Value, height: Value = null, position: Value = 'center'): this {
    const [full, across] = [this.#fullSize(), toInt(width)];
    const part: Size =
      height === null ? [across, Math.trunc((across / full[0]) * full[1])] : largestPart([across, toInt(height)], full);
    return this.crop(...part, ...cornerAt(str(position).toLowerCase(), part, full)).resize(across, height ?? part[1]);
  }

  /** Turns to the left by 90, 180 or 270 degrees. */
  rotate(angle: Value): this {
    const degrees = float(angle);
    if (![90, 180, 270].includes(degrees)) throw ImageException.forMissingAngle();
    if (degrees !== 180) this.#size = [this.#size[1], this.#size[0]];
    return this.#edit((canvas) => imagerotate(canvas, degrees, imagecolorallocate(canvas, 255, 255, 255)));
  }

  flip(dir: Value = 'vertical'): this {
    const direction = str(dir).toLowerCase();
    if (direction !== 'vertical' && direction !== 'horizontal') throw ImageException.forInvalidDirection(direction);
    return this.#edit(
      (canvas) => imageflip(canvas, direction === 'vertical' ? IMG_FLIP_VERTICAL : IMG_FLIP_HORIZONTAL) && canvas,
    );
  }

  /** Puts a colour behind what is clear. */
  flatten(red: Value = 255, green: Value = 255, blue: Value = 255): this {
    const size = (this.#size = this.#fullSize());
    return this.#edit((canvas) => {
      const ground = imagecreatetruecolor(...size);
      imagefilledrectangle(ground, 0, 0, ...size, imagecolorallocate(ground, red, green, blue));
      imagecopy(ground, canvas, 0, 0, 0, 0, ...size);
      return ground;
    });
  }

  text(words: Value, options: Value = []): this {
    const [size, style] = [this.#fullSize(), toArray(options)];
    return this.#edit((canvas) => {
      writeText(canvas, str(words), style, size);
      return canvas;
    });
  }

  /** Turns a photograph upright, by its EXIF data. */
  reorient(_silent: Value = false): this {
    return uprighted(this, (degrees) => this.rotate(degrees));
  }

  getEXIF(key: Value = null, _silent: Value = false): Mixed {
    if (this.image().imageType !== IMAGETYPE_JPEG) return null;
    const all = quietly(() => exif_read_data(this.image().getPathname()));
    return key === null || !all ? all : (peek(all, key) ?? false);
  }

  /** Has the image saved as another `IMAGETYPE_*`. */
  convert(imageType: Value): this {
    this.image().imageType = toInt(imageType);
    return this.withResource();
  }

  /** Has the image encoded again even if nothing changes it. */
  withResource(): this {
    return this.#edit((canvas) => canvas);
  }

  /** GD writes no metadata. */
  clearMetadata(): this {
    return this;
  }

  /** The edited image, for GD's functions. */
  getResource(): MaybePromise<Mixed> {
    return after(this.#canvas ?? readImage(this.image().getPathname(), this.#storedType), (canvas: Mixed) => {
      return (this.#canvas = this.#edits.splice(0).reduce((edited, change) => change(edited), canvas));
    });
  }

  /** Writes the image, by default over its file. The next edit starts from the file again. */
  save(target: Value = null, quality: Value = 90): MaybePromise<boolean> {
    const file = this.image();
    const path = str(target) || file.getPathname();
    if (!this.#canvas && !this.#edits.length && toInt(quality) === 100)
      return target === null || file.copy(dirname(path), basename(path));
    return after(
      after(this.getResource(), (canvas: Mixed) => writeImage(canvas, path, file.imageType, toInt(quality))),
      (written: boolean) => {
        if (!written) throw ImageException.forSaveFailed();
        this.#canvas = undefined;
        return chmod(path, this.filePermissions);
      },
    );
  }

  getWidth(): number {
    return this.#size[0];
  }

  getHeight(): number {
    return this.#size[1];
  }

  getVersion(): string {
    return str(peek(gd_info(), 'GD Version')).replace(/\D/g, '');
  }

  /** Anything else is asked of the file. */
  __call(name: Value, args: Value = []): Mixed {
    return declaredMethod(this.image(), str(name))?.call(this.image(), ...listOf(args)) ?? null;
  }

  static {
    describe(this, { name: 'CodeIgniter\\Images\\Handlers\\BaseHandler', implements: [ImageHandlerInterface] });
  }
}

export class GDHandler extends BaseImageHandler {
  static {
    describe(this, { name: 'CodeIgniter\\Images\\Handlers\\GDHandler' });
  }
}

/** The same edits as `GDHandler`, but turning to the right, as ImageMagick does. */
export class ImageMagickHandler extends BaseImageHandler {
  override rotate(angle: Value): this {
    return super.rotate(360 - float(angle));
  }

  override reorient(_silent: Value = false): this {
    return uprighted(this, (degrees) => super.rotate(degrees));
  }

  static {
    describe(this, { name: 'CodeIgniter\\Images\\Handlers\\ImageMagickHandler' });
  }
}

function uprighted<T extends BaseImageHandler>(handler: T, turnLeft: (degrees: number) => void): T {
  const [degrees, mirrored] = UPRIGHT[toInt(handler.getEXIF('Orientation')) - 1] ?? UPRIGHT[0];
  if (degrees) turnLeft(degrees);
  return mirrored ? handler.flip('horizontal') : handler;
}
