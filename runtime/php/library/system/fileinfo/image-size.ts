import { PhpArray, fromBytes, bool, phpAtLeast, str, toBytes, toInt, type Ref, type Value } from '../../../core.js';
import { readAll } from '../streams/open.js';
import { mediaType } from './media-type.js';

interface Size {
  width: number;
  height: number;
  bits?: number;
  channels?: number;
}

function jpegSize(bytes: Buffer): Size | undefined {
  for (let at = 2; at < bytes.length;) {
    const marker = bytes[at + 1];
    if (bytes[at] !== 0xff || marker === 0xff) at++;
    else if (marker >> 4 !== 0xc || [0xc4, 0xc8, 0xcc].includes(marker)) at += 2 + bytes.readUInt16BE(at + 2);
    else
      return {
        width: bytes.readUInt16BE(at + 7),
        height: bytes.readUInt16BE(at + 5),
        bits: bytes[at + 4],
        channels: bytes[at + 9],
      };
  }
  return undefined;
}

function webpSize(bytes: Buffer): Size {
  const format = String.fromCharCode(bytes[15]);
  if (format === 'X') return { width: bytes.readUIntLE(24, 3) + 1, height: bytes.readUIntLE(27, 3) + 1, bits: 8 };
  if (format === ' ')
    return { width: bytes.readUInt16LE(26) & 0x3fff, height: bytes.readUInt16LE(28) & 0x3fff, bits: 8 };
  const packed = bytes.readUInt32LE(21);
  return { width: (packed & 0x3fff) + 1, height: ((packed >> 14) & 0x3fff) + 1, bits: 8 };
}

function tiffSize(bytes: Buffer): Size {
  const read = (at: number, size: number): number =>
    bytes[0] === 0x49 ? bytes.readUIntLE(at, size) : bytes.readUIntBE(at, size);
  const start = read(4, 4);
  const entries = Array.from({ length: read(start, 2) }, (_, index) => start + 2 + index * 12);
  const tags = new Map(entries.map((at) => [read(at, 2), read(at + 8, read(at + 2, 2) === 3 ? 2 : 4)]));
  return { width: tags.get(256) ?? 0, height: tags.get(257) ?? 0 };
}

/** By `IMAGETYPE_` number. */
const FORMATS = new Map<number, [mime: string, extension: string, size?: (bytes: Buffer) => Size | undefined]>([
  [
    1,
    [
      'image/gif',
      'gif',
      (b): Size => ({
        width: b.readUInt16LE(6),
        height: b.readUInt16LE(8),
        bits: b[10] & 0x80 ? (b[10] & 7) + 1 : 0,
        channels: 3,
      }),
    ],
  ],
  [2, ['image/jpeg', 'jpeg', jpegSize]],
  [3, ['image/png', 'png', (b): Size => ({ width: b.readUInt32BE(16), height: b.readUInt32BE(20), bits: b[24] })]],
  [4, ['application/x-shockwave-flash', 'swf']],
  [5, ['image/psd', 'psd', (b): Size => ({ width: b.readUInt32BE(18), height: b.readUInt32BE(14) })]],
  [
    6,
    [
      'image/bmp',
      'bmp',
      (b): Size => ({ width: b.readInt32LE(18), height: Math.abs(b.readInt32LE(22)), bits: b.readUInt16LE(28) }),
    ],
  ],
  [7, ['image/tiff', 'tiff', tiffSize]],
  [8, ['image/tiff', 'tiff', tiffSize]],
  [10, ['image/jp2', 'jp2']],
  [15, ['image/vnd.wap.wbmp', 'bmp']],
  [16, ['image/xbm', 'xbm']],
  [
    17,
    [
      'image/vnd.microsoft.icon',
      'ico',
      (b): Size => ({ width: b[6] || 256, height: b[7] || 256, bits: b.readUInt16LE(12) }),
    ],
  ],
  [18, ['image/webp', 'webp', webpSize]],
  [
    19,
    [
      'image/avif',
      'avif',
      (b): Size => ({
        width: b.readUInt32BE(b.indexOf('ispe') + 8),
        height: b.readUInt32BE(b.indexOf('ispe') + 12),
        bits: 8,
        channels: 3,
      }),
    ],
  ],
]);

function imageType(bytes: Buffer): number | false {
  const mime = mediaType(bytes.subarray(0, 64)).replace('vnd.adobe.photoshop', 'psd');
  const type = [...FORMATS].find(([, format]) => format[0] === mime)?.[0] ?? false;
  if ((type === 18 && !phpAtLeast(7, 1)) || (type === 19 && !phpAtLeast(8, 1))) return false;
  return type === 7 && bytes[0] === 0x4d ? 8 : type;
}

/** The first of each of a JPEG's APP segments, which hold its EXIF and IPTC data. */
function applicationSegments(bytes: Buffer): PhpArray {
  const segments = new PhpArray();
  for (let at = 2; at + 4 <= bytes.length && bytes[at] === 0xff && bytes[at + 1] !== 0xda;) {
    const [marker, body] = [bytes[at + 1], bytes.subarray(at + 4, (at += 2 + bytes.readUInt16BE(at + 2)))];
    if (marker >> 4 === 0xe && !segments.has(`APP${marker & 15}`)) segments.set(`APP${marker & 15}`, fromBytes(body));
  }
  return segments;
}

function measure(bytes: Buffer | false, image_info?: Ref): PhpArray | false {
  if (image_info) image_info.value = new PhpArray();
  const type = bytes && imageType(bytes);
  if (!bytes || !type) return false;
  if (image_info && type === 2) image_info.value = applicationSegments(bytes);
  let size: Size | undefined;
  try {
    size = FORMATS.get(type)![2]?.(bytes);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  if (!size) return false;
  const result = PhpArray.list([size.width, size.height, type, `width="${size.width}" height="${size.height}"`]);
  if (size.bits) result.set('bits', size.bits);
  if (size.channels) result.set('channels', size.channels);
  return result.set('mime', image_type_to_mime_type(type));
}

export function getimagesize(filename: Value, image_info?: Ref): PhpArray | false {
  return measure(readAll('getimagesize', filename), image_info);
}

/** @since 5.4 */
export function getimagesizefromstring(string: Value, image_info?: Ref): PhpArray | false {
  return measure(toBytes(str(string)), image_info);
}

export function exif_imagetype(filename: Value): number | false {
  const bytes = readAll('exif_imagetype', filename);
  return bytes && imageType(bytes);
}

export function image_type_to_mime_type(image_type: Value): string {
  if (toInt(image_type) === 6 && !phpAtLeast(7, 3)) return 'image/x-ms-bmp';
  return FORMATS.get(toInt(image_type))?.[0] ?? 'application/octet-stream';
}

export function image_type_to_extension(image_type: Value, include_dot: Value = true): string | false {
  const extension = FORMATS.get(toInt(image_type))?.[1];
  return extension !== undefined && (bool(include_dot) ? '.' : '') + extension;
}
