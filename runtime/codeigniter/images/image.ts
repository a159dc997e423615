// Edits of whole images, on sharp. Each edit gives a new image, so their order is the caller's.
import { createRequire } from 'node:module';
import type { Sharp, SharpOptions } from 'sharp';

export type ImageFormat = 'gif' | 'jpeg' | 'png' | 'webp';

export interface TextStyle {
  /** `#rrggbb` */
  color: string;
  /** The height of the letters, in pixels. */
  size: number;
  /** A TrueType file. Without one, the system's monospace font is used. */
  fontFile?: string;
}

const CHANNELS = 4;
const CLEAR = { r: 0, g: 0, b: 0, alpha: 0 };

function sharp(input: Buffer | SharpOptions, options?: SharpOptions): Sharp {
  const open = createRequire(import.meta.url)('sharp');
  return options ? open(input, options) : open(input);
}

/** Pixels in memory, four bytes each. */
export class Image {
  private constructor(
    readonly pixels: Buffer,
    readonly width: number,
    readonly height: number,
  ) {}

  /** Like GD, it takes an animation's first frame and ignores the orientation tag. Rejects what is no image. */
  static decode(bytes: Buffer): Promise<Image> {
    return Image.#from(sharp(bytes, { failOn: 'error' }));
  }

  static blank(width: number, height: number): Image {
    return new Image(Buffer.alloc(width * height * CHANNELS), width, height);
  }

  /** A line of text on a clear ground, cut to fit it. */
  static ofText(text: string, { color, size, fontFile }: TextStyle): Promise<Image> {
    const escaped = text.toWellFormed().replace(/[&<>]/g, (character: string) => `&#${character.charCodeAt(0)};`);
    const family = fontFile?.replace(/^.*\/|\.\w+$/g, '') ?? 'monospace bold';
    const markup = `<span foreground="${color}">${escaped}</span>`;
    return Image.#from(
      sharp({ text: { text: markup, font: `${family} ${size}`, fontfile: fontFile, dpi: 72, rgba: true } }),
    );
  }

  static async #from(pipeline: Sharp): Promise<Image> {
    const { data, info } = await pipeline
      .toColourspace('srgb')
      .ensureAlpha()
      .raw()
      .toBuffer({ resolveWithObject: true });
    return new Image(data, info.width, info.height);
  }

  #pipeline(): Sharp {
    return sharp(this.pixels, { raw: { width: this.width, height: this.height, channels: CHANNELS } });
  }

  /** Stretches to exactly this size. */
  resize(width: number, height: number): Promise<Image> {
    return Image.#from(this.#pipeline().resize(width, height, { fit: 'fill' }));
  }

  /** The area may reach outside the image; that part is left clear. */
  crop(left: number, top: number, width: number, height: number): Image {
    const cropped = Image.blank(width, height);
    const [from, to] = [Math.max(left, 0), Math.min(left + width, this.width)];
    for (let row = Math.max(top, 0); from < to && row < Math.min(top + height, this.height); row++) {
      const start = row * this.width;
      this.pixels.copy(
        cropped.pixels,
        ((row - top) * width + from - left) * CHANNELS,
        (start + from) * CHANNELS,
        (start + to) * CHANNELS,
      );
    }
    return cropped;
  }

  rotateClockwise(degrees: number): Promise<Image> {
    return Image.#from(this.#pipeline().rotate(degrees, { background: CLEAR }));
  }

  /** `horizontal` swaps left and right. */
  mirror(direction: 'horizontal' | 'vertical'): Promise<Image> {
    return Image.#from(direction === 'horizontal' ? this.#pipeline().flop() : this.#pipeline().flip());
  }

  /** Paints another image over this one, with its corner at this point. */
  overlay(top: Image, x: number, y: number): Promise<Image> {
    const layer = top.crop(-Math.trunc(x), -Math.trunc(y), this.width, this.height);
    const raw = { width: this.width, height: this.height, channels: CHANNELS } as const;
    return Image.#from(this.#pipeline().composite([{ input: layer.pixels, raw }]));
  }

  /** `0xRRGGBBAA`, or `undefined` outside the image. */
  colorAt(x: number, y: number): number | undefined {
    const inside = x >= 0 && y >= 0 && x < this.width && y < this.height;
    return inside ? this.pixels.readUInt32BE((y * this.width + x) * CHANNELS) : undefined;
  }

  /** Makes one colour clear, and everything else as opaque as `opacity`, from 0 to 1. */
  faded(opacity: number, clearColor?: number): Image {
    const pixels = Buffer.from(this.pixels);
    for (let at = 0; at < pixels.length; at += CHANNELS) {
      pixels[at + 3] = pixels.readUInt32BE(at) === clearColor ? 0 : pixels[at + 3] * opacity;
    }
    return new Image(pixels, this.width, this.height);
  }

  /** `quality`, from 1 to 100, counts for JPEG and WebP. What is clear in a JPEG turns `background`. */
  encode(format: ImageFormat, quality: number, background: string = '#000'): Promise<Buffer> {
    const lossy = { quality: Math.min(Math.max(Math.round(quality), 1), 100) };
    if (format === 'jpeg') return this.#pipeline().flatten({ background }).jpeg(lossy).toBuffer();
    return this.#pipeline()
      .toFormat(format, format === 'webp' ? lossy : {})
      .toBuffer();
  }
}
