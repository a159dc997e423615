import { asArray, toInt, type Mixed, type Value } from '../../../core.js';
import { drawOn, type Canvas } from './canvas.js';
import { IMG_ARC_CHORD, IMG_ARC_EDGED, IMG_ARC_NOFILL } from './constants.js';

type Point = [x: number, y: number];

const point = (x: Value, y: Value): Point => [toInt(x), toInt(y)];

function box(canvas: Canvas, [x1, y1]: Point, [x2, y2]: Point, colour: number): void {
  const last = Math.min(Math.max(y1, y2), canvas.height - 1);
  for (let y = Math.max(0, Math.min(y1, y2)); y <= last; y++)
    canvas.span(Math.min(x1, x2), Math.max(x1, x2), y, colour);
}

/** Steps along the longer axis, from its lower end. */
function line(canvas: Canvas, from: Point, to: Point, colour: number): void {
  const major = Math.abs(to[1] - from[1]) > Math.abs(to[0] - from[0]) ? 1 : 0;
  const [start, end] = from[major] <= to[major] ? [from, to] : [to, from];
  const [run, rise] = [end[major] - start[major], end[1 - major] - start[1 - major]];
  const stroke = Math.max(1, Math.trunc(canvas.thickness * (run ? Math.hypot(run, rise) / run : 1)));
  const last = Math.min(run, (major ? canvas.height : canvas.width) - start[major]);
  for (let step = Math.max(0, -start[major]); step <= last; step++) {
    const middle = start[1 - major] + Math.sign(rise) * Math.round((step * Math.abs(rise)) / (run || 1));
    for (let across = middle - (stroke >> 1); across < middle - (stroke >> 1) + stroke; across++) {
      if (major) canvas.plot(across, start[1] + step, colour);
      else canvas.plot(start[0] + step, across, colour);
    }
  }
}

function path(canvas: Canvas, points: Point[], colour: number): void {
  for (let index = 1; index < points.length; index++) line(canvas, points[index - 1], points[index], colour);
}

function fillPolygon(canvas: Canvas, points: Point[], colour: number): void {
  const heights = points.map(([, y]) => y);
  const bottom = Math.max(...heights);
  const edges = points.map((one, index) => [one, points.at(index - 1)!].sort((a, b) => a[1] - b[1]));
  for (let y = Math.max(0, Math.min(...heights)); y <= Math.min(bottom, canvas.height - 1); y++) {
    const crossings = edges
      .filter(([[, y1], [, y2]]) => y1 < y2 && y >= y1 && (y < y2 || (y === bottom && y === y2)))
      .map(([[x1, y1], [x2, y2]]) => Math.trunc(((y - y1) * (x2 - x1)) / (y2 - y1) + 0.5 + x1))
      .sort((a, b) => a - b);
    for (let index = 0; index + 1 < crossings.length; index += 2)
      canvas.span(crossings[index], crossings[index + 1], y, colour);
  }
  path(canvas, [...points, points[0]], colour);
}

export function imagesetpixel(image: Value, x: Value, y: Value, color: Value): boolean {
  return drawOn('imagesetpixel', image, (canvas) => canvas.plot(toInt(x), toInt(y), toInt(color)));
}

export function imageline(image: Value, x1: Value, y1: Value, x2: Value, y2: Value, color: Value): boolean {
  return drawOn('imageline', image, (canvas) => line(canvas, point(x1, y1), point(x2, y2), toInt(color)));
}

export function imagefilledrectangle(image: Value, x1: Value, y1: Value, x2: Value, y2: Value, color: Value): boolean {
  return drawOn('imagefilledrectangle', image, (canvas) => box(canvas, point(x1, y1), point(x2, y2), toInt(color)));
}

export function imagerectangle(image: Value, x1: Value, y1: Value, x2: Value, y2: Value, color: Value): boolean {
  return drawOn('imagerectangle', image, (canvas) => {
    const [half, inset, colour] = [canvas.thickness >> 1, canvas.thickness - 1, toInt(color)];
    const [left, right] = [Math.min(toInt(x1), toInt(x2)) - half, Math.max(toInt(x1), toInt(x2)) + half];
    const [top, bottom] = [Math.min(toInt(y1), toInt(y2)) - half, Math.max(toInt(y1), toInt(y2)) + half];
    for (let y = Math.max(0, top); y <= Math.min(bottom, canvas.height - 1); y++) {
      const solid = y <= top + inset || y >= bottom - inset;
      canvas.span(left, solid ? right : left + inset, y, colour);
      if (!solid) canvas.span(right - inset, right, y, colour);
    }
  });
}

function corners(points: Mixed): Point[] {
  const numbers = asArray(points).values();
  return Array.from({ length: numbers.length >> 1 }, (_, index) => point(numbers[index * 2], numbers[index * 2 + 1]));
}

export function imagepolygon(image: Value, points: Mixed, num_points_or_color: Value, color: Value = null): boolean {
  const outline = corners(points).slice(0, color == null ? undefined : toInt(num_points_or_color));
  return drawOn('imagepolygon', image, (canvas) =>
    path(canvas, [...outline, outline[0]], toInt(color ?? num_points_or_color)),
  );
}

export function imagefilledpolygon(
  image: Value,
  points: Mixed,
  num_points_or_color: Value,
  color: Value = null,
): boolean {
  const outline = corners(points).slice(0, color == null ? undefined : toInt(num_points_or_color));
  return drawOn('imagefilledpolygon', image, (canvas) =>
    fillPolygon(canvas, outline, toInt(color ?? num_points_or_color)),
  );
}

/** The offsets of a quarter of an ellipse, from its side to its top. */
function* quarter(width: number, height: number): Generator<Point> {
  const [a, b] = [width >> 1, height >> 1];
  let [x, y, slack] = [a, 0, a * b * b];
  yield [x, y];
  while (x > 0) {
    if (slack > 0) slack -= 2 * a * a * ++y;
    if (slack <= 0) slack += 2 * b * b * --x;
    yield [x, y];
  }
}

export function imageellipse(
  image: Value,
  center_x: Value,
  center_y: Value,
  width: Value,
  height: Value,
  color: Value,
): boolean {
  return drawOn('imageellipse', image, (canvas) => {
    for (const [x, y] of quarter(toInt(width), toInt(height))) {
      for (const [dx, dy] of [
        [x, y],
        [-x, y],
        [x, -y],
        [-x, -y],
      ])
        canvas.plot(toInt(center_x) + dx, toInt(center_y) + dy, toInt(color));
    }
  });
}

export function imagefilledellipse(
  image: Value,
  center_x: Value,
  center_y: Value,
  width: Value,
  height: Value,
  color: Value,
): boolean {
  return drawOn('imagefilledellipse', image, (canvas) => {
    let drawn = -1;
    for (const [x, y] of quarter(toInt(width), toInt(height))) {
      for (const dy of y > drawn ? new Set([y, 0 - y]) : [])
        canvas.span(toInt(center_x) - x, toInt(center_x) + x, toInt(center_y) + dy, toInt(color));
      drawn = y;
    }
  });
}

/** @limit The pixels look like libgd's but are not identical. */
export function imagefilledarc(
  image: Value,
  center_x: Value,
  center_y: Value,
  width: Value,
  height: Value,
  start_angle: Value,
  end_angle: Value,
  color: Value,
  style: Value,
): boolean {
  const [centre, bits, start] = [point(center_x, center_y), toInt(style), toInt(start_angle)];
  const sweep = (((toInt(end_angle) - start) % 360) + 360) % 360 || 360;
  const rim = Array.from({ length: sweep + 1 }, (_, step) => {
    const angle = ((start + step) * Math.PI) / 180;
    return point(
      centre[0] + toInt((Math.cos(angle) * toInt(width)) / 2),
      centre[1] + toInt((Math.sin(angle) * toInt(height)) / 2),
    );
  });
  const edge = bits & IMG_ARC_CHORD ? [rim[0], rim.at(-1)!] : rim;
  return drawOn('imagefilledarc', image, (canvas) => {
    if (bits & IMG_ARC_NOFILL) path(canvas, bits & IMG_ARC_EDGED ? [centre, ...edge, centre] : edge, toInt(color));
    else fillPolygon(canvas, [centre, ...edge], toInt(color));
  });
}

/** @limit The pixels look like libgd's but are not identical. */
export function imagearc(
  image: Value,
  center_x: Value,
  center_y: Value,
  width: Value,
  height: Value,
  start_angle: Value,
  end_angle: Value,
  color: Value,
): boolean {
  return imagefilledarc(image, center_x, center_y, width, height, start_angle, end_angle, color, IMG_ARC_NOFILL);
}

function flood(canvas: Canvas, [x, y]: Point, colour: number, covers: (old: number) => boolean): void {
  const { pixels, width } = canvas;
  const [seen, queue] = [new Uint8Array(pixels.length), canvas.has(x, y) ? [y * width + x] : []];
  for (let at; (at = queue.pop()) !== undefined;) {
    if (seen[at] !== 0 || !covers(pixels[at])) continue;
    [seen[at], pixels[at]] = [1, colour];
    queue.push(at - width, at + width);
    if (at % width) queue.push(at - 1);
    if ((at + 1) % width) queue.push(at + 1);
  }
}

export function imagefill(image: Value, x: Value, y: Value, color: Value): boolean {
  return drawOn('imagefill', image, (canvas) => {
    const first = canvas.at(toInt(x), toInt(y));
    flood(canvas, point(x, y), toInt(color), (old) => old === first);
  });
}

export function imagefilltoborder(image: Value, x: Value, y: Value, border_color: Value, color: Value): boolean {
  return drawOn('imagefilltoborder', image, (canvas) =>
    flood(canvas, point(x, y), toInt(color), (old) => old !== toInt(border_color)),
  );
}
