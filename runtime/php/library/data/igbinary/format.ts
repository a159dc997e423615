// Version 2 of igbinary's format. Most tags come in threes, for a number of 1, 2 or 4 bytes.
import { DEEPEST } from '../serialize/incomplete-class.js';
import { isInstance, type Item, type Place, type Shape } from './tree.js';

const Tag = {
  null: 0,
  sameValue: 1,
  false: 4,
  true: 5,
  integer: 6,
  float: 12,
  emptyString: 13,
  sameString: 14,
  string: 17,
  array: 20,
  className: 23,
  sameClassName: 26,
  custom: 29,
  wideInteger: 32,
  sameObject: 34,
  reference: 37,
  enumCase: 39,
} as const;

export function encode(root: Place): Buffer {
  const parts = [Buffer.of(0, 0, 0, 2)];
  const [strings, shapes] = [new Map<string, number>(), new Map<Shape, number>()];
  const tag = (value: number, size: number = 0): Buffer => parts[parts.push(Buffer.alloc(size + 1, value)) - 1];
  const sized = (first: number, number: number, stride: number = 1): void => {
    const width = number < 256 ? 0 : number < 65536 ? 1 : 2;
    tag(first + width * stride, 1 << width).writeUIntBE(number, 1, 1 << width);
  };
  const bytes = (first: number, text: string): void => {
    sized(first, text.length);
    parts.push(Buffer.from(text, 'latin1'));
  };
  const shared = (first: number, again: number, text: string): void => {
    if (strings.has(text)) return sized(again, strings.get(text)!);
    strings.set(text, strings.size);
    bytes(first, text);
  };
  const scalar = (value: null | boolean | bigint | number | string): void => {
    if (typeof value === 'bigint') {
      const [size, sign] = value < 0n ? [-value, 1] : [value, 0];
      if (size >> 32n) tag(Tag.wideInteger + sign, 8).writeBigUInt64BE(size, 1);
      else sized(Tag.integer + sign, Number(size), 2);
    } else if (typeof value === 'number') tag(Tag.float, 8).writeDoubleBE(value, 1);
    else if (value && value !== true) shared(Tag.string, Tag.sameString, value);
    else tag(value === null ? Tag.null : value === '' ? Tag.emptyString : value ? Tag.true : Tag.false);
  };
  const write = ({ shape, isReference }: Place): void => {
    if (isReference) tag(Tag.reference);
    if (shapes.has(shape)) return sized(isInstance(shape) ? Tag.sameObject : Tag.sameValue, shapes.get(shape)!);
    if (isReference || shape.kind !== 'scalar') shapes.set(shape, shapes.size);
    if (shape.kind === 'scalar') return scalar(shape.value);
    if (shape.kind !== 'array') shared(Tag.className, Tag.sameClassName, shape.name);
    if ('data' in shape) {
      if (shape.kind === 'custom') return bytes(Tag.custom, shape.data);
      tag(Tag.enumCase);
      return scalar(shape.data);
    }
    sized(Tag.array, shape.items.length);
    for (const [key, value] of shape.items) {
      scalar(key);
      write(value);
    }
  };
  write(root);
  return Buffer.concat(parts);
}

/** Throws a `RangeError` for bytes that are not igbinary's. */
export function decode(source: Buffer): Place {
  const [strings, shapes]: [string[], Shape[]] = [[], []];
  let at = 4;
  const need = <T>(found: T | undefined | false): T => {
    if (found === undefined || found === false) throw new RangeError('not igbinary');
    return found;
  };
  const skip = (size: number): number => need((at += size) <= source.length && at - size);
  const number = (width: number): number => source.readUIntBE(skip(1 << width), 1 << width);
  /** The number after a tag of this family, if that comes next. */
  const sized = (first: number): number | undefined =>
    source[at] >= first && source[at] < first + 3 ? number(source[at++] - first) : undefined;
  const bytes = (size: number): string => source.toString('latin1', skip(size), at);
  const shared = (first: number, again: number): string | undefined => {
    const size = sized(first);
    if (size !== undefined) return strings[strings.push(bytes(size)) - 1];
    const id = sized(again);
    return id === undefined ? undefined : need(strings[id]);
  };
  const scalar = (): null | boolean | bigint | number | string => {
    const text = shared(Tag.string, Tag.sameString);
    if (text !== undefined) return text;
    const tag = source[skip(1)];
    const sign = tag % 2 ? -1n : 1n;
    if (tag >= Tag.integer && tag < Tag.float) return sign * BigInt(number((tag - Tag.integer) >> 1));
    if (tag >> 1 === Tag.wideInteger >> 1) return sign * source.readBigUInt64BE(skip(8));
    if (tag === Tag.float) return source.readDoubleBE(skip(8));
    if (tag === Tag.null || tag === Tag.emptyString) return tag ? '' : null;
    return need(tag >> 1 === Tag.false >> 1 && tag) === Tag.true;
  };
  const fill = (items: Item[], count: number, depth: number): void => {
    for (let left = count; left > 0; left--) {
      const key = scalar();
      // A null key stands for a property that `__sleep` named and the object lacked.
      if (key !== null)
        items.push([need((typeof key === 'string' || typeof key === 'bigint') && key), read(depth + 1)]);
    }
  };
  const compound = (): [shape: Shape, items: number] | undefined => {
    const name = shared(Tag.className, Tag.sameClassName);
    const count = sized(Tag.array);
    if (count !== undefined)
      return [name === undefined ? { kind: 'array', items: [] } : { kind: 'object', name, items: [] }, count];
    if (name === undefined) return undefined;
    if (source[at] !== Tag.enumCase) return [{ kind: 'custom', name, data: bytes(need(sized(Tag.custom))) }, 0];
    at++;
    return [{ kind: 'enum', name, data: String(scalar()) }, 0];
  };
  const read = (depth: number): Place => {
    need(depth <= DEEPEST);
    const isReference = source[at] === Tag.reference && ++at > 0;
    const id = sized(Tag.sameValue) ?? sized(Tag.sameObject);
    if (id !== undefined) return { shape: need(shapes[id]), isReference };
    const [shape, count]: [Shape, number] = compound() ?? [{ kind: 'scalar', value: scalar() }, 0];
    if (isReference || shape.kind !== 'scalar') shapes.push(shape);
    if ('items' in shape) fill(shape.items, count, depth);
    return { shape, isReference };
  };
  need([1, 2].includes(source.readUInt32BE(0)));
  const root = read(0);
  return need(at === source.length && root);
}
