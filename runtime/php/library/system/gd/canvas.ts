import { Resource, phpAtLeast, wrongType, type Mixed, type Value } from '../../../core.js';

export class GdImage {}

/** Red, green and blue up to 255; alpha from 0, opaque, to 127. */
export type Channels = [red: number, green: number, blue: number, alpha: number];

export const CLEAR: number = 127;
/** PHP's memory limit would have stopped a larger picture. */
export const MOST_PIXELS: number = 100_000_000;

export function pack(red: number, green: number, blue: number, alpha: number = 0): number {
  return (alpha << 24) | (red << 16) | (green << 8) | blue;
}

export function unpack(colour: number): Channels {
  return [(colour >> 16) & 255, (colour >> 8) & 255, colour & 255, (colour >> 24) & CLEAR];
}

function blend(under: number, over: number): number {
  const [above, below] = [over >> 24, under >> 24];
  if (above === 0 || below === CLEAR) return above === CLEAR ? under : over;
  if (above === CLEAR) return under;
  const [overWeight, underWeight] = [CLEAR - above, Math.trunc(((CLEAR - below) * above) / CLEAR)];
  const mix = (shift: number): number =>
    (((over >> shift) & 255) * overWeight + ((under >> shift) & 255) * underWeight) / (overWeight + underWeight);
  return pack(mix(16), mix(8), mix(0), (above * below) / CLEAR);
}

const canvases = new WeakMap<object, Canvas>();

/** The pixels behind an image, which is an object from PHP 8 and a resource before. A colour is packed, or an index. */
export class Canvas {
  readonly handle: Mixed = phpAtLeast(8) ? new GdImage() : new Resource('gd');
  readonly pixels: Int32Array;
  transparent: number = -1;
  blending: boolean = true;
  savesAlpha: boolean = false;
  interlaced: boolean = false;
  thickness: number = 1;
  style: number[] = [];
  #styleAt: number = 0;

  constructor(
    readonly width: number,
    readonly height: number,
    /** Absent in a true-colour image. */
    public palette?: number[],
  ) {
    this.pixels = new Int32Array(width * height);
    canvases.set(this.handle, this);
  }

  has(x: number, y: number): boolean {
    return x >= 0 && y >= 0 && x < this.width && y < this.height;
  }

  at(x: number, y: number): number {
    return this.has(x, y) ? this.pixels[y * this.width + x] : 0;
  }

  /** A pixel as a packed colour. The transparent colour is clear. */
  trueAt(x: number, y: number): number {
    const colour = this.at(x, y);
    const packed = this.palette ? (this.palette[colour] ?? 0) : colour;
    return colour === this.transparent ? packed | (CLEAR << 24) : packed;
  }

  /** -2 takes the next colour of the line style, and any other negative colour draws nothing. */
  plot(x: number, y: number, given: number): void {
    const colour = given === -2 ? this.style[this.#styleAt++ % this.style.length] : given;
    if (!this.has(x, y) || !(colour >= 0)) return;
    const at = y * this.width + x;
    this.pixels[at] = this.blending && !this.palette ? blend(this.pixels[at], colour) : colour;
  }

  span(from: number, to: number, y: number, colour: number): void {
    for (let x = Math.max(0, from); x <= Math.min(to, this.width - 1); x++) this.plot(x, y, colour);
  }

  closest(packed: number): number {
    if (!this.palette) return packed;
    const wanted = unpack(packed);
    const distances = this.palette.map((entry) =>
      unpack(entry).reduce((sum, value, index) => sum + (value - wanted[index]) ** 2, 0),
    );
    return distances.indexOf(Math.min(...distances));
  }

  /** The image's own colour for a packed one: added to the palette if there is room. */
  resolve(packed: number): number {
    if (!this.palette) return packed;
    const exact = this.palette.findIndex((entry, index) => entry === packed && index !== this.transparent);
    return exact >= 0 ? exact : this.palette.length < 256 ? this.palette.push(packed) - 1 : this.closest(packed);
  }

  /** Gives every pixel a packed colour. */
  paint(colourAt: (x: number, y: number) => number): this {
    for (let y = 0; y < this.height; y++)
      for (let x = 0; x < this.width; x++) this.pixels[y * this.width + x] = this.resolve(colourAt(x, y));
    return this;
  }

  /** A palette image like this one, with at most `size` colours. */
  reduced(size: number): Canvas {
    for (let dropped = 0; ; dropped++) {
      const mask = ((255 << dropped) & 255) * 0x010101;
      const [twin, indexes] = [new Canvas(this.width, this.height, []), new Map<number, number>()];
      const fits = this.pixels.every((colour, at) => {
        const key = colour === this.transparent ? -1 : colour & mask;
        if (!indexes.has(key)) indexes.set(key, twin.palette!.push(colour & 0xffffff) - 1);
        twin.pixels[at] = indexes.get(key)!;
        return indexes.size <= Math.max(size, 2);
      });
      if (fits) return Object.assign(twin, { transparent: indexes.get(-1) ?? -1 });
    }
  }
}

export function withCanvas<T>(caller: string, image: Value, work: (canvas: Canvas) => T): T {
  const canvas = canvases.get(image as object);
  return canvas ? work(canvas) : wrongType(caller, 1, 'image', phpAtLeast(8) ? 'GdImage' : 'resource', image);
}

/** `withCanvas` for a function that changes the image and answers `true`. */
export function drawOn(caller: string, image: Value, work: (canvas: Canvas) => unknown): boolean {
  return withCanvas(caller, image, (canvas) => work(canvas) !== false);
}
