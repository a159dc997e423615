import { asArray, float, toInt, wrongValue, type Mixed, type Value } from '../../../core.js';
import { CLEAR, drawOn, pack, unpack, type Canvas, type Channels } from './canvas.js';
import * as gd from './constants.js';

const clamp = (value: number, most: number = 255): number => Math.max(0, Math.min(most, value));

function recolour(canvas: Canvas, change: (channels: Channels) => number[]): void {
  const changed = (colour: number): number => {
    const channels = unpack(colour);
    const [red, green, blue, alpha = channels[3]] = change(channels);
    return pack(clamp(red), clamp(green), clamp(blue), clamp(alpha, CLEAR));
  };
  if (canvas.palette) canvas.palette = canvas.palette.map(changed);
  else canvas.pixels.set(canvas.pixels.map(changed));
}

function eachChannel(canvas: Canvas, change: (value: number) => number): void {
  recolour(canvas, (channels) => channels.slice(0, 3).map(change));
}

function convolve(canvas: Canvas, weights: number[], divisor: number, offset: number): void {
  const { width, height } = canvas;
  const before = canvas.pixels.map((_, at) => canvas.trueAt(at % width, Math.floor(at / width)));
  canvas.paint((x, y) => {
    const around = weights.map(
      (_, index) =>
        before[clamp(y + Math.floor(index / 3) - 1, height - 1) * width + clamp(x + (index % 3) - 1, width - 1)],
    );
    const channel = (shift: number): number =>
      clamp(
        around.reduce((sum, colour, index) => sum + ((colour >> shift) & 255) * weights[index], 0) / divisor + offset,
      );
    return pack(channel(16), channel(8), channel(0), around[4] >> 24);
  });
}

const FILTERS = new Map<number, (canvas: Canvas, args: number[]) => void>([
  [gd.IMG_FILTER_NEGATE, (canvas): void => eachChannel(canvas, (value) => 255 - value)],
  [
    gd.IMG_FILTER_GRAYSCALE,
    (canvas): void =>
      recolour(canvas, ([red, green, blue]) => Array(3).fill(0.299 * red + 0.587 * green + 0.114 * blue)),
  ],
  [gd.IMG_FILTER_BRIGHTNESS, (canvas, [level]): void => eachChannel(canvas, (value) => value + level)],
  [
    gd.IMG_FILTER_CONTRAST,
    (canvas, [level]): void =>
      eachChannel(canvas, (value) => ((value / 255 - 0.5) * ((100 - level) / 100) ** 2 + 0.5) * 255),
  ],
  [
    gd.IMG_FILTER_COLORIZE,
    (canvas, shifts): void =>
      recolour(canvas, (channels) => channels.map((value, index) => value + (shifts[index] ?? 0))),
  ],
  [gd.IMG_FILTER_EDGEDETECT, (canvas): void => convolve(canvas, [-1, 0, -1, 0, 4, 0, -1, 0, -1], 1, 127)],
  [gd.IMG_FILTER_GAUSSIAN_BLUR, (canvas): void => convolve(canvas, [1, 2, 1, 2, 4, 2, 1, 2, 1], 16, 0)],
  [gd.IMG_FILTER_EMBOSS, (canvas): void => convolve(canvas, [1.5, 0, 0, 0, 0, 0, 0, 0, -1.5], 1, 127)],
  [gd.IMG_FILTER_MEAN_REMOVAL, (canvas): void => convolve(canvas, [-1, -1, -1, -1, 9, -1, -1, -1, -1], 1, 0)],
  [gd.IMG_FILTER_SMOOTH, (canvas, [weight]): void => convolve(canvas, [1, 1, 1, 1, weight, 1, 1, 1, 1], weight + 8, 0)],
]);

export function imagefilter(image: Value, filter: Value, ...args: Value[]): boolean {
  const apply = FILTERS.get(toInt(filter));
  if (!apply) return wrongValue('imagefilter', 2, 'filter', 'must be one of the IMG_FILTER_* filter constants');
  return drawOn('imagefilter', image, (canvas) => apply(canvas, args.map(float)));
}

export function imageconvolution(image: Value, matrix: Mixed, divisor: Value, offset: Value): boolean {
  const weights = asArray(matrix)
    .values()
    .flatMap((row) => asArray(row).values().map(float));
  if (weights.length !== 9) return wrongValue('imageconvolution', 2, 'matrix', 'must be a 3x3 array');
  return drawOn('imageconvolution', image, (canvas) => convolve(canvas, weights, float(divisor), float(offset)));
}

export function imagegammacorrect(image: Value, input_gamma: Value, output_gamma: Value): boolean {
  const exponent = float(input_gamma) / float(output_gamma);
  return drawOn('imagegammacorrect', image, (canvas) =>
    eachChannel(canvas, (value) => (value / 255) ** exponent * 255 + 0.5),
  );
}
