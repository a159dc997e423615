// TrueType text: opentype.js gives the outlines, which are filled here without hinting.
import { createRequire } from 'node:module';
import { PhpArray, float, quietly, str, toInt, warning, type Mixed, type Value } from '../../../core.js';
import { readAll } from '../streams/open.js';
import { CLEAR, withCanvas, type Canvas } from './canvas.js';

type Point = [x: number, y: number];

const PIXELS_PER_POINT = 96 / 72;
const CURVE_STEPS = 6;
const ROWS_PER_PIXEL = 4;

function alongCurve(points: Point[], t: number): Point {
  if (points.length === 1) return points[0];
  return alongCurve(
    points.slice(1).map(([x, y], index) => [points[index][0] * (1 - t) + x * t, points[index][1] * (1 - t) + y * t]),
    t,
  );
}

/** The closed outlines of a text whose first baseline starts at the origin. */
function outlines(caller: string, file: Value, size: number, text: string): Point[][] | undefined {
  const bytes = quietly(() => readAll(caller, file));
  let font: Mixed;
  try {
    font = createRequire(import.meta.url)('opentype.js').parse(Uint8Array.from(bytes || []).buffer);
  } catch {
    warning(`${caller}(): Could not ${bytes ? 'read' : 'find/open'} font`);
    return undefined;
  }
  const em = size * PIXELS_PER_POINT;
  const shapes: Point[][] = [];
  const lines = text.replace(/&#(\d{1,6});/g, (_, code: string) => String.fromCodePoint(+code)).split(/\r?\n/);
  for (const [row, line] of lines.entries()) {
    let pen = 0;
    for (const glyph of Array.from(line, (character) => font.charToGlyph(character))) {
      for (const { type, x, y, x1, y1, x2, y2 } of glyph.getPath(pen, row * em * 1.05, em).commands) {
        if (type === 'M') shapes.push([[x, y]]);
        if (type === 'M' || type === 'Z') continue;
        const shape = shapes.at(-1)!;
        const controls = [shape.at(-1)!, [x1, y1], [x2, y2], [x, y]].filter(
          ([given]) => given !== undefined,
        ) as Point[];
        for (let step = 1; step <= CURVE_STEPS; step++) shape.push(alongCurve(controls, step / CURVE_STEPS));
      }
      pen += Math.round((glyph.advanceWidth * em) / font.unitsPerEm);
    }
  }
  return shapes;
}

function placing(degrees: number, originX: number, originY: number): (point: Point) => Point {
  const [cos, sin] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  return ([x, y]: Point): Point => [originX + x * cos + y * sin, originY - x * sin + y * cos];
}

function extent(points: Point[], axis: 0 | 1): [least: number, most: number] {
  const values = points.length ? points.map((point) => point[axis]) : [0];
  return [Math.floor(values.reduce((a, b) => Math.min(a, b))), Math.ceil(values.reduce((a, b) => Math.max(a, b)))];
}

function bounds(shapes: Point[][], place: (point: Point) => Point): PhpArray {
  const [[left, right], [top, bottom]] = [extent(shapes.flat(), 0), extent(shapes.flat(), 1)];
  const corners: Point[] = [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
  return PhpArray.list(corners.flatMap(place).map((value) => Math.round(value) + 0));
}

/** How much of each pixel of a row the outlines cover, by the non-zero winding rule. */
function coverage(edges: [Point, Point][], row: number, width: number): Float32Array {
  const covered = new Float32Array(width);
  for (let y = row + 0.5 / ROWS_PER_PIXEL; y < row + 1; y += 1 / ROWS_PER_PIXEL) {
    const crossings = edges
      .filter(([from, to]) => from[1] <= y !== to[1] <= y)
      .map(([[x1, y1], [x2, y2]]) => [x1 + ((y - y1) * (x2 - x1)) / (y2 - y1), Math.sign(y2 - y1)])
      .sort((a, b) => a[0] - b[0]);
    let winding = 0;
    for (const [index, [start, direction]] of crossings.entries()) {
      winding += direction;
      const end = winding ? Math.min(width, crossings[index + 1][0]) : 0;
      for (let x = Math.max(0, Math.floor(start)); x < end; x++)
        covered[x] += (Math.min(x + 1, end) - Math.max(x, start)) / ROWS_PER_PIXEL;
    }
  }
  return covered;
}

/** A negative colour turns smoothing off, and a palette image never has it. */
function fill(canvas: Canvas, shapes: Point[][], colour: number): void {
  const edges = shapes.flatMap((shape) => shape.map((point, index): [Point, Point] => [shape.at(index - 1)!, point]));
  const [top, bottom] = extent(shapes.flat(), 1);
  for (let y = Math.max(0, top); y < Math.min(bottom, canvas.height); y++) {
    coverage(edges, y, canvas.width).forEach((share, x) => {
      if (canvas.palette || colour < 0) {
        if (share >= 0.5) canvas.plot(x, y, Math.abs(colour));
      } else if (share)
        canvas.plot(
          x,
          y,
          (colour & 0xffffff) | (Math.round(CLEAR - Math.min(1, share) * (CLEAR - (colour >> 24))) << 24),
        );
    });
  }
}

export function imagettfbbox(size: Value, angle: Value, font_filename: Value, string: Value): PhpArray | false {
  const shapes = outlines('imagettfbbox', font_filename, float(size), str(string));
  return shapes ? bounds(shapes, placing(float(angle), 0, 0)) : false;
}

/** @limit The pixels look like libgd's but are not identical. */
export function imagettftext(
  image: Value,
  size: Value,
  angle: Value,
  x: Value,
  y: Value,
  color: Value,
  font_filename: Value,
  text: Value,
): PhpArray | false {
  return withCanvas('imagettftext', image, (canvas) => {
    const shapes = outlines('imagettftext', font_filename, float(size), str(text));
    if (!shapes) return false;
    const place = placing(float(angle), toInt(x), toInt(y));
    fill(
      canvas,
      shapes.map((shape) => shape.map(place)),
      toInt(color),
    );
    return bounds(shapes, place);
  });
}

export const imageftbbox: typeof imagettfbbox = imagettfbbox;
export const imagefttext: typeof imagettftext = imagettftext;
