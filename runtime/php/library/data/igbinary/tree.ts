// igbinary holds what `serialize` does in fewer bytes, so each is turned into the other by way of this tree.
// Text here has one character per byte.
import { exactFloat } from '../variables/inspection.js';
import { DEEPEST } from '../serialize/incomplete-class.js';

export type Shape =
  | { kind: 'scalar'; value: null | boolean | bigint | number | string }
  | { kind: 'array'; items: Item[] }
  | { kind: 'object'; name: string; items: Item[] }
  | { kind: 'custom' | 'enum'; name: string; data: string };

/** One place that holds a value. Places that hold one object, or are one reference, share a shape. */
export interface Place {
  shape: Shape;
  isReference: boolean;
}

export type Item = [key: bigint | string, value: Place];

/** Shared arrays can unfold to far more than their bytes. */
const MOST_VALUES = 2 ** 24;

export function isInstance({ kind }: Shape): boolean {
  return kind !== 'scalar' && kind !== 'array';
}

function scalarText(value: null | boolean | bigint | number | string): string {
  if (typeof value === 'string') return `s:${value.length}:"${value}";`;
  if (typeof value === 'number') return `d:${exactFloat(value)};`;
  return value === null ? 'N;' : typeof value === 'bigint' ? `i:${value};` : `b:${+value};`;
}

export function toSerialized(root: Place): string {
  const numbers = new Map<Shape, number>();
  let count = 0;
  const write = ({ shape, isReference }: Place, depth: number): string => {
    if (++count > MOST_VALUES || depth > DEEPEST) throw new RangeError('too large');
    if (isReference || isInstance(shape)) {
      const earlier = numbers.get(shape);
      if (earlier && isReference) count--;
      if (earlier) return `${isReference ? 'R' : 'r'}:${earlier};`;
      numbers.set(shape, count);
    }
    if (shape.kind === 'scalar') return scalarText(shape.value);
    if ('data' in shape) {
      const { name, data } = shape;
      if (shape.kind === 'enum') return `E:${name.length + data.length + 1}:"${name}:${data}";`;
      return `C:${name.length}:"${name}":${data.length}:{${data}}`;
    }
    const items = shape.items.map(([key, value]) => scalarText(key) + write(value, depth + 1)).join('');
    return `${shape.kind === 'array' ? 'a' : `O:${shape.name.length}:"${shape.name}"`}:${shape.items.length}:{${items}}`;
  };
  return write(root, 0);
}

/** Reads what `serialize` has just written. */
export function fromSerialized(text: string): Place {
  const places: Place[] = [];
  let at = 0;
  const until = (end: string): string => text.slice(at, (at = text.indexOf(end, at) + 1) - 1);
  const counted = (after: number): string => {
    const size = Number(until(':'));
    return text.slice(at + 1, (at += size + 2 + after) - 1 - after);
  };
  const fill = (items: Item[]): void => {
    for (let left = Number(until('{').slice(0, -1)); left > 0; left--)
      items.push([text[(at += 2) - 2] === 'i' ? BigInt(until(';')) : counted(1), read()]);
    at++;
  };
  const shapeOf = (type: string): Shape => {
    if (type === 'a') return { kind: 'array', items: [] };
    if (type === 'O') return { kind: 'object', name: counted(1), items: [] };
    if (type === 'C') return { kind: 'custom', name: counted(1), data: counted(0) };
    if (type === 's' || type === 'N') return { kind: 'scalar', value: type === 's' ? counted(1) : null };
    if (type === 'E') {
      const [name, data] = counted(1).split(':');
      return { kind: 'enum', name, data };
    }
    const digits = until(';');
    if (type === 'd') return { kind: 'scalar', value: Number(digits.replace('INF', 'Infinity')) };
    return { kind: 'scalar', value: type === 'i' ? BigInt(digits) : digits === '1' };
  };
  const read = (): Place => {
    const type = text[(at += 2) - 2];
    const earlier = type === 'R' || type === 'r' ? places[Number(until(';')) - 1] : undefined;
    if (earlier && type === 'R') return Object.assign(earlier, { isReference: true });
    const place = { shape: earlier?.shape ?? shapeOf(type), isReference: false };
    places.push(place);
    if (!earlier && 'items' in place.shape) fill(place.shape.items);
    return place;
  };
  return read();
}
