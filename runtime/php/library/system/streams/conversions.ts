// PHP's own stream filters.
import { deflateRawSync, inflateRawSync, constants as zlib } from 'node:zlib';
import { fromBytes, quietly, toBytes } from '../../../core.js';
import { iconv, quoted_printable_decode, str_rot13, strtolower, strtoupper } from '../../text/index.js';
import { NOTHING, type Filter } from './stream.js';

function onText(change: (text: string) => string): Filter {
  return (bytes: Buffer): Buffer => toBytes(change(fromBytes(bytes)));
}

/** Holds back what cannot be converted until more comes. `ready` says how many of the bytes can be. */
function inPieces(ready: (bytes: Buffer) => number, convert: Filter): Filter {
  let held: Buffer = NOTHING;
  return (bytes: Buffer, closing: boolean): Buffer => {
    const all = Buffer.concat([held, bytes]);
    held = all.subarray(closing ? all.length : ready(all));
    return all.length > held.length ? convert(all.subarray(0, all.length - held.length), closing) : NOTHING;
  };
}

function whole(convert: (bytes: Buffer) => Buffer): Filter {
  const parts: Buffer[] = [];
  return (bytes: Buffer, closing: boolean): Buffer => {
    parts.push(bytes);
    return closing ? convert(Buffer.concat(parts.splice(0))) : NOTHING;
  };
}

function recoding(from: string, to: string): Filter | undefined {
  const convert = (bytes: Buffer, target: string = to): string | false =>
    quietly(() => iconv(from, target, fromBytes(bytes)));
  if (convert(NOTHING) === false) return undefined;
  // A piece may end inside a character.
  const ready = (bytes: Buffer): number =>
    bytes.length - ([0, 1, 2, 3].find((cut) => convert(bytes.subarray(0, bytes.length - cut), 'UTF-8') !== false) ?? 0);
  return inPieces(ready, (bytes) => toBytes(iconv(from, to, fromBytes(bytes)) || ''));
}

function base64Decoder(): Filter {
  const decode = inPieces(
    ({ length }) => length - (length % 4),
    (bytes) => Buffer.from(bytes.toString('latin1'), 'base64'),
  );
  return (bytes, closing) => decode(Buffer.from(bytes.toString('latin1').replace(/[^\w+/=]/g, '')), closing);
}

export const CONVERSIONS: Readonly<Record<string, () => Filter>> = {
  'string.rot13': () => onText(str_rot13),
  'string.toupper': () => onText(strtoupper),
  'string.tolower': () => onText(strtolower),
  'convert.base64-encode': () =>
    inPieces(
      ({ length }) => length - (length % 3),
      (bytes) => Buffer.from(bytes.toString('base64')),
    ),
  'convert.base64-decode': base64Decoder,
  'convert.quoted-printable-decode': () =>
    inPieces((bytes) => bytes.lastIndexOf('\n') + 1, onText(quoted_printable_decode)),
  'zlib.deflate': () => whole(deflateRawSync),
  'zlib.inflate': () => whole((bytes) => inflateRawSync(bytes, { finishFlush: zlib.Z_SYNC_FLUSH })),
};

export function conversionNamed(name: string): Filter | undefined {
  const [, from, to] = /^convert\.iconv\.([^./]+)[./](.+)$/i.exec(name) ?? [];
  if (from) return recoding(from, to);
  return Object.hasOwn(CONVERSIONS, name) ? CONVERSIONS[name]() : undefined;
}
