import { basename } from 'node:path';
import { PhpArray, arr, bool, fromBytes, str, warning, type Mixed, type Value } from '../../../core.js';
import { statusOf } from '../filesystem/lookup.js';
import { readAll } from '../streams/open.js';
import { Stream } from '../streams/stream.js';
import { getimagesizefromstring } from './image-size.js';

function names(table: string): Map<number, string> {
  return new Map(table.split(/\s+/).map((pair) => [parseInt(pair, 16), pair.split('=')[1]]));
}

const TAGS = names(`100=ImageWidth 101=ImageLength 10e=ImageDescription 10f=Make 110=Model 112=Orientation
  11a=XResolution 11b=YResolution 128=ResolutionUnit 131=Software 132=DateTime 13b=Artist 213=YCbCrPositioning
  8298=Copyright 829a=ExposureTime 829d=FNumber 8769=Exif_IFD_Pointer 8822=ExposureProgram 8825=GPS_IFD_Pointer
  8827=ISOSpeedRatings 9000=ExifVersion 9003=DateTimeOriginal 9004=DateTimeDigitized 9101=ComponentsConfiguration
  9201=ShutterSpeedValue 9202=ApertureValue 9204=ExposureBiasValue 9207=MeteringMode 9209=Flash 920a=FocalLength
  927c=MakerNote 9286=UserComment a000=FlashPixVersion a001=ColorSpace a002=ExifImageWidth a003=ExifImageLength
  a402=ExposureMode a403=WhiteBalance a405=FocalLengthIn35mmFilm`);
const GPS_TAGS = names(`0=GPSVersion 1=GPSLatitudeRef 2=GPSLatitude 3=GPSLongitudeRef 4=GPSLongitude 5=GPSAltitudeRef
  6=GPSAltitude 7=GPSTimeStamp 1d=GPSDateStamp`);
const NESTED = new Map([
  [0x8769, 'EXIF'],
  [0x8825, 'GPS'],
]);
/** The bytes in one value, by TIFF type. */
const SIZES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8];

function readSections(tiff: Buffer, sections: Map<string, PhpArray>): void {
  const little = tiff[0] === 0x49;
  const number = (at: number, size: number, signed: boolean = false): number =>
    tiff[`read${signed ? '' : 'U'}Int${little ? 'LE' : 'BE'}`](at, size);
  const valueAt = (entry: number): Mixed => {
    const [type, count] = [number(entry + 2, 2), number(entry + 4, 4)];
    const size = SIZES[type] ?? 1;
    const start = size * count > 4 ? number(entry + 8, 4) : entry + 8;
    const bytes = tiff.subarray(start, start + size * count);
    if (size < 2) return type === 2 ? fromBytes(bytes).split('\0')[0] : fromBytes(bytes);
    const values = Array.from({ length: Math.floor(bytes.length / size) }, (_, index) => {
      const at = start + index * size;
      return size === 8 ? `${number(at, 4, type > 7)}/${number(at + 4, 4, type > 7)}` : number(at, size, type > 7);
    });
    return count === 1 ? values[0] : values;
  };
  const readDirectory = (start: number, section: string): void => {
    const tags = new PhpArray();
    sections.set(section, tags);
    for (let [entry, left] = [start + 2, number(start, 2)]; left--; entry += 12) {
      const [tag, value] = [number(entry, 2), valueAt(entry)];
      tags.set(
        (section === 'GPS' ? GPS_TAGS : TAGS).get(tag) ??
          `UndefinedTag:0x${tag.toString(16).toUpperCase().padStart(4, '0')}`,
        value,
      );
      if (NESTED.has(tag) && !sections.has(NESTED.get(tag)!)) readDirectory(Number(value), NESTED.get(tag)!);
    }
  };
  try {
    readDirectory(number(4, 4), 'IFD0');
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    warning('exif_read_data(): Illegal IFD offset');
  }
}

/** @limit It names the common camera and GPS tags, and reads no thumbnail or maker notes. */
export function exif_read_data(
  file: Value,
  required_sections: Value = null,
  as_arrays: Value = false,
): PhpArray | false {
  const bytes = file instanceof Stream ? file.read(Infinity, true) : readAll('exif_read_data', file);
  if (!bytes) return false;
  const path = file instanceof Stream ? (file.uri ?? '') : str(file);
  const size = getimagesizefromstring(fromBytes(bytes));
  if (!size || ![2, 7, 8].includes(size.get(2))) {
    warning(`exif_read_data(${basename(path)}): File not supported`);
    return false;
  }
  const sections = new Map<string, PhpArray>();
  const marker = bytes.subarray(0, 65536).indexOf('Exif\0\0');
  if (size.get(2) !== 2 || marker >= 0) readSections(size.get(2) === 2 ? bytes.subarray(marker + 6) : bytes, sections);
  const found = sections.size ? ['ANY_TAG', ...sections.keys()] : [];
  const required = str(required_sections)
    .toUpperCase()
    .match(/[A-Z]\w+/g);
  if (required && !required.some((name) => ['FILE', 'COMPUTED', ...found].includes(name))) return false;
  const about = { FileName: basename(path), FileDateTime: statusOf(path)?.mtime ?? 0, FileSize: bytes.length };
  const format = { FileType: size.get(2), MimeType: size.get('mime'), SectionsFound: found.join(', ') };
  const result = arr(bool(as_arrays) ? { FILE: { ...about, ...format } } : { ...about, ...format });
  result.set('COMPUTED', {
    html: size.get(3),
    Height: size.get(1),
    Width: size.get(0),
    IsColor: +(size.get('channels') !== 1),
  });
  for (const [section, tags] of sections) {
    for (const [name, value] of tags) (bool(as_arrays) ? result.at(section) : result).set(name, value);
  }
  return result;
}
