// ASN.1, as certificates and their containers spell it. Malformed bytes throw a plain `Error`.

export const Tag = {
  boolean: 1,
  integer: 2,
  bits: 3,
  octets: 4,
  null: 5,
  oid: 6,
  utf8: 12,
  printable: 19,
  t61: 20,
  ia5: 22,
  utcTime: 23,
  generalizedTime: 24,
  bmp: 30,
  sequence: 0x30,
  set: 0x31,
  /** Plus a field's number. */
  field: 0xa0,
} as const;

const CONSTRUCTED = 0x20;
const DEEPEST = 40;

export interface Node {
  tag: number;
  /** With its header, and without. */
  whole: Buffer;
  body: Buffer;
  items: Node[];
}

export function parse(bytes: Buffer, depth: number = 0): Node {
  const [tag, first] = [bytes.readUInt8(0), bytes.readUInt8(1)];
  const start = 2 + (first > 0x80 ? first - 0x80 : 0);
  // Mail and key stores also use the form whose items end with two zeros.
  const isOpen = first === 0x80;
  const end = isOpen ? Infinity : start + (first > 0x80 ? bytes.readUIntBE(2, first - 0x80) : first);
  if (depth > DEEPEST || (isOpen ? !(tag & CONSTRUCTED) : end > bytes.length)) throw new Error('malformed ASN.1');
  const items: Node[] = [];
  let at = tag & CONSTRUCTED ? start : end;
  for (; isOpen ? bytes.readUInt16BE(at) : at < end; at += items.at(-1)!.whole.length)
    items.push(parse(bytes.subarray(at, isOpen ? undefined : end), depth + 1));
  return { tag, whole: bytes.subarray(0, isOpen ? at + 2 : end), body: bytes.subarray(start, at), items };
}

/** The item that is field `number`, whether it holds items or bytes. */
export function field(node: Node | undefined, number: number): Node | undefined {
  return node?.items.find(({ tag }) => (tag | CONSTRUCTED) === Tag.field + number);
}

/** An octet string, which may come in pieces. */
export function octetsOf({ tag, body, items }: Node): Buffer {
  return tag & CONSTRUCTED ? Buffer.concat(items.map(octetsOf)) : body;
}

export function integerOf({ body }: Node): bigint {
  return BigInt.asIntN(body.length * 8, BigInt(`0x0${body.toString('hex')}`));
}

export function oidOf({ body }: Node): string {
  const arcs = [0n];
  for (const byte of body) {
    arcs.push(arcs.pop()! * 128n + BigInt(byte & 127));
    if (byte < 128) arcs.push(0n);
  }
  const top = arcs[0] < 80n ? arcs[0] / 40n : 2n;
  return [top, arcs[0] - top * 40n, ...arcs.slice(1, -1)].join('.');
}

/** A string of any of the types, as UTF-8. */
export function textOf({ tag, body }: Node): Buffer {
  if (tag === Tag.bmp) return Buffer.from(Buffer.from(body).swap16().toString('utf16le'));
  return tag === Tag.utf8 ? body : Buffer.from(body.toString('latin1'));
}

/** In seconds. */
export function timeOf({ tag, body }: Node): number {
  const digits = tag === Tag.utcTime ? `${body[0] < 0x35 ? 20 : 19}${body}` : String(body);
  return Date.parse(digits.replace(/^(....)(..)(..)(..)(..)(\d\d)?.*/, '$1-$2-$3T$4:$5:$6Z').replace(':Z', 'Z')) / 1000;
}

export function tagged(tag: number, ...parts: Buffer[]): Buffer {
  const body = Buffer.concat(parts);
  const size = unsigned(BigInt(body.length));
  return Buffer.concat([Buffer.of(tag, ...(body.length < 128 ? [] : [0x80 + size.length])), size, body]);
}

function unsigned(value: bigint): Buffer {
  const hex = value.toString(16);
  return Buffer.from(hex.length % 2 ? `0${hex}` : hex, 'hex');
}

export function sequence(...parts: Buffer[]): Buffer {
  return tagged(Tag.sequence, ...parts);
}

export function set(...parts: Buffer[]): Buffer {
  return tagged(Tag.set, ...parts.toSorted(Buffer.compare));
}

export function octets(bytes: Buffer): Buffer {
  return tagged(Tag.octets, bytes);
}

export function integer(given: number | bigint): Buffer {
  const value = BigInt(given);
  let size = 1;
  while (BigInt.asIntN(size * 8, value) !== value) size++;
  return tagged(
    Tag.integer,
    Buffer.from(
      BigInt.asUintN(size * 8, value)
        .toString(16)
        .padStart(size * 2, '0'),
      'hex',
    ),
  );
}

export function oid(dotted: string): Buffer {
  const [top, second, ...rest] = dotted.split('.').map(BigInt);
  const spelled = (arc: bigint, more: number): number[] => [
    ...(arc > 127n ? spelled(arc >> 7n, 128) : []),
    Number(arc & 127n) + more,
  ];
  return tagged(Tag.oid, Buffer.from([top * 40n + second, ...rest].flatMap((arc) => spelled(arc, 0))));
}

export function time(seconds: number): Buffer {
  const digits = new Date(seconds * 1000).toISOString().replace(/\.\d+|[-:T]/g, '');
  return digits < '2050'
    ? tagged(Tag.utcTime, Buffer.from(digits.slice(2)))
    : tagged(Tag.generalizedTime, Buffer.from(digits));
}

export const NULL: Buffer = Buffer.of(Tag.null, 0);

export function base64Lines(bytes: Buffer): string {
  return bytes.toString('base64').replace(/.{1,64}/g, '$&\n');
}

export function toPem(label: string, bytes: Buffer): string {
  return `-----BEGIN ${label}-----\n${base64Lines(bytes)}-----END ${label}-----\n`;
}

/** The blocks whose label ends so. */
export function fromPem(label: string, text: Buffer): Buffer[] {
  const blocks = text
    .toString('latin1')
    .matchAll(new RegExp(`-----BEGIN [A-Z\\d ]{0,20}${label}-----([^-]*)-----END`, 'g'));
  return [...blocks].map(([, base64]) => Buffer.from(base64, 'base64'));
}
