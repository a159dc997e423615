import { asArray, float, toInt, type Mixed, type Value } from '../../../core.js';
import { CLEAR, Canvas, MOST_PIXELS, drawOn, pack, unpack, withCanvas } from './canvas.js';

interface Area {
  x: number;
  y: number;
  width: number;
  height: number;
}

function area(...values: Value[]): Area {
  const [x, y, width, height] = values.map(toInt);
  return { x, y, width, height };
}

/** The packed colour for an offset into the target area, or `undefined` to leave it. */
type Sampler = (source: Canvas, dx: number, dy: number, under: number) => number | undefined;

function transferArea(caller: string, target: Value, source: Value, to: Area, sample: Sampler): boolean {
  return withCanvas(caller, source, (from) =>
    drawOn(caller, target, (canvas) => {
      for (let y = Math.max(0, to.y); y < Math.min(to.y + to.height, canvas.height); y++) {
        for (let x = Math.max(0, to.x); x < Math.min(to.x + to.width, canvas.width); x++) {
          const colour = sample(from, x - to.x, y - to.y, canvas.trueAt(x, y));
          if (colour !== undefined) canvas.plot(x, y, canvas.resolve(colour));
        }
      }
    }),
  );
}

function visibleAt(source: Canvas, x: number, y: number): number | undefined {
  return source.at(x, y) === source.transparent ? undefined : source.trueAt(x, y);
}

/** The mean of the source pixels under a target pixel, by how much of each it covers and how opaque that is. */
function averaging(from: Area, to: Area): Sampler {
  const [stepX, stepY] = [from.width / to.width, from.height / to.height];
  return (source: Canvas, dx: number, dy: number): number => {
    const [left, top] = [dx * stepX, dy * stepY];
    let [red, green, blue, alpha, opaque] = [0, 0, 0, 0, 0];
    for (let y = Math.floor(top); y < top + stepY; y++) {
      for (let x = Math.floor(left); x < left + stepX; x++) {
        const share =
          (Math.min(x + 1, left + stepX) - Math.max(x, left)) * (Math.min(y + 1, top + stepY) - Math.max(y, top));
        const colour = source.trueAt(from.x + x, from.y + y);
        const weight = share * (CLEAR - (colour >> 24));
        red += ((colour >> 16) & 255) * weight;
        green += ((colour >> 8) & 255) * weight;
        blue += (colour & 255) * weight;
        alpha += (colour >> 24) * share;
        opaque += weight;
      }
    }
    const scale = opaque || 1;
    return pack(red / scale + 0.5, green / scale + 0.5, blue / scale + 0.5, alpha / (stepX * stepY) + 0.5);
  };
}

export function imagecopy(
  dst_image: Value,
  src_image: Value,
  dst_x: Value,
  dst_y: Value,
  src_x: Value,
  src_y: Value,
  src_width: Value,
  src_height: Value,
): boolean {
  const [from, to] = [area(src_x, src_y), area(dst_x, dst_y, src_width, src_height)];
  return transferArea('imagecopy', dst_image, src_image, to, (source, dx, dy) =>
    visibleAt(source, from.x + dx, from.y + dy),
  );
}

export function imagecopymerge(
  dst_image: Value,
  src_image: Value,
  dst_x: Value,
  dst_y: Value,
  src_x: Value,
  src_y: Value,
  src_width: Value,
  src_height: Value,
  pct: Value,
): boolean {
  const [from, to, percent] = [area(src_x, src_y), area(dst_x, dst_y, src_width, src_height), toInt(pct)];
  return transferArea('imagecopymerge', dst_image, src_image, to, (source, dx, dy, under) => {
    const over = visibleAt(source, from.x + dx, from.y + dy);
    if (over === undefined) return undefined;
    const below = unpack(under);
    const [red, green, blue] = unpack(over).map(
      (value, index) => value * (percent / 100) + below[index] * ((100 - percent) / 100),
    );
    return pack(red, green, blue);
  });
}

export function imagecopyresized(
  dst_image: Value,
  src_image: Value,
  dst_x: Value,
  dst_y: Value,
  src_x: Value,
  src_y: Value,
  dst_width: Value,
  dst_height: Value,
  src_width: Value,
  src_height: Value,
): boolean {
  const [from, to] = [area(src_x, src_y, src_width, src_height), area(dst_x, dst_y, dst_width, dst_height)];
  const nearest = (offset: number, side: 'width' | 'height'): number =>
    Math.ceil(((offset + 1) * from[side]) / to[side]) - 1;
  return transferArea('imagecopyresized', dst_image, src_image, to, (source, dx, dy) =>
    visibleAt(source, from.x + nearest(dx, 'width'), from.y + nearest(dy, 'height')),
  );
}

export function imagecopyresampled(
  dst_image: Value,
  src_image: Value,
  dst_x: Value,
  dst_y: Value,
  src_x: Value,
  src_y: Value,
  dst_width: Value,
  dst_height: Value,
  src_width: Value,
  src_height: Value,
): boolean {
  const [from, to] = [area(src_x, src_y, src_width, src_height), area(dst_x, dst_y, dst_width, dst_height)];
  return transferArea('imagecopyresampled', dst_image, src_image, to, averaging(from, to));
}

function painted(width: number, height: number, colourAt: (x: number, y: number) => number): Mixed {
  return width > 0 && height > 0 && width * height <= MOST_PIXELS && new Canvas(width, height).paint(colourAt).handle;
}

/**
 * @since 5.5
 * @limit The pixels look like libgd's but are not identical.
 */
export function imagescale(image: Value, width: Value, height: Value = -1): Mixed {
  return withCanvas('imagescale', image, (source) => {
    const ratio = source.height / source.width;
    const to = area(
      0,
      0,
      toInt(width) < 0 ? toInt(height) / ratio : width,
      toInt(height) < 0 ? (toInt(width) * source.height) / source.width : height,
    );
    const sample = averaging(area(0, 0, source.width, source.height), to);
    return painted(to.width, to.height, (x, y) => sample(source, x, y, 0)!);
  });
}

/** @since 5.5 */
export function imagecrop(image: Value, rectangle: Mixed): Mixed {
  const part = area(...['x', 'y', 'width', 'height'].map((name) => asArray(rectangle).get(name)));
  return withCanvas('imagecrop', image, (source) =>
    painted(part.width, part.height, (x, y) => source.trueAt(part.x + x, part.y + y)),
  );
}

/** @limit The pixels look like libgd's but are not identical. */
export function imagerotate(image: Value, angle: Value, background_color: Value): Mixed {
  return withCanvas('imagerotate', image, (source) => {
    const radians = (float(angle) * Math.PI) / 180;
    const [cos, sin] = [Math.cos(radians), Math.sin(radians)].map((value) => Math.round(value * 1e9) / 1e9);
    const width = Math.ceil(Math.abs(source.width * cos) + Math.abs(source.height * sin));
    const height = Math.ceil(Math.abs(source.width * sin) + Math.abs(source.height * cos));
    const background = source.palette?.[toInt(background_color)] ?? Math.max(0, toInt(background_color));
    return painted(width, height, (x, y) => {
      const [dx, dy] = [x + 0.5 - width / 2, y + 0.5 - height / 2];
      const [fromX, fromY] = [
        Math.floor(dx * cos - dy * sin + source.width / 2),
        Math.floor(dx * sin + dy * cos + source.height / 2),
      ];
      return source.has(fromX, fromY) ? source.trueAt(fromX, fromY) : background;
    });
  });
}

/** @since 5.5 */
export function imageflip(image: Value, mode: Value): boolean {
  return drawOn('imageflip', image, ({ pixels, width, height }) => {
    // Reversing every pixel flips both ways, and reversing each row then undoes or makes the horizontal flip.
    if (toInt(mode) & 2) pixels.reverse();
    if (toInt(mode) !== 3) for (let y = 0; y < height; y++) pixels.subarray(y * width, (y + 1) * width).reverse();
  });
}
