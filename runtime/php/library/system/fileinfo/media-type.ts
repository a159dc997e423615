// The media types that libmagic gives the files which apps accept as uploads.
import { isUtf8 } from 'node:buffer';

const SIGNATURES: readonly [RegExp, string][] = [
  [/^\x89PNG\r\n\x1a\n/, 'image/png'],
  [/^\xff\xd8\xff/, 'image/jpeg'],
  [/^GIF8[79]a/, 'image/gif'],
  [/^RIFF....WEBP/s, 'image/webp'],
  [/^BM....\0\0\0\0....[\x0c(8@l|]\0/s, 'image/bmp'],
  [/^(?:II\*\0|MM\0\*)/, 'image/tiff'],
  [/^\0\0\x01\0[^\0]\0/, 'image/vnd.microsoft.icon'],
  [/^8BPS/, 'image/vnd.adobe.photoshop'],
  [/^....ftypavi[fs]/s, 'image/avif'],
  [/^....ftyphei[cx]/s, 'image/heic'],
  [/^....ftypqt/s, 'video/quicktime'],
  [/^....ftypM4A/s, 'audio/x-m4a'],
  [/^....ftyp3gp/s, 'video/3gpp'],
  [/^....ftyp/s, 'video/mp4'],
  [/^RIFF....WAVE/s, 'audio/x-wav'],
  [/^RIFF....AVI /s, 'video/x-msvideo'],
  [/^\x1aE\xdf\xa3.{0,40}webm/s, 'video/webm'],
  [/^\x1aE\xdf\xa3/, 'video/x-matroska'],
  [/^\0\0\x01[\xb3\xba]/, 'video/mpeg'],
  [/^FLV\x01/, 'video/x-flv'],
  [/^(?:ID3[\x02-\x04]|\xff[\xf2\xf3\xfa\xfb])/, 'audio/mpeg'],
  [/^OggS/, 'audio/ogg'],
  [/^fLaC/, 'audio/flac'],
  [/^%PDF-/, 'application/pdf'],
  [/^%!PS/, 'application/postscript'],
  [/^\{\\rtf/, 'text/rtf'],
  [/^\x1f\x8b/, 'application/gzip'],
  [/^BZh/, 'application/x-bzip2'],
  [/^\xfd7zXZ/, 'application/x-xz'],
  [/^7z\xbc\xaf/, 'application/x-7z-compressed'],
  [/^Rar!\x1a/, 'application/x-rar'],
  [/^.{257}ustar/s, 'application/x-tar'],
  [/^SQLite format 3/, 'application/vnd.sqlite3'],
  [/^\x7fELF/, 'application/x-executable'],
  [/^MZ.*\0/s, 'application/x-dosexec'],
  [/^wOFF/, 'font/woff'],
  [/^wOF2/, 'font/woff2'],
  [/^\0\x01\0\0\0/, 'font/sfnt'],
];
const NOT_TEXT = /[\0-\x06\x0e-\x19\x1c-\x1f\x7f]/;
/* oxlint-enable no-control-regex */

const TEXTS: readonly [RegExp, string][] = [
  [/^<\?(?:php|\r?\n)|^#!.*\bphp/i, 'text/x-php'],
  [/^#! ?\/.*\b(?:ba|z)?sh\b/, 'text/x-shellscript'],
  [/^(?:<\?xml[^]*<svg|<svg|<!DOCTYPE svg)/, 'image/svg+xml'],
  [/^(?:\xef\xbb\xbf)?<\?xml/, 'text/xml'],
  [/<(?:!doctype html|a href=|(?:html|head|title|script|style|table)[\s>])/i, 'text/html'],
  [/^BEGIN:VCALENDAR/i, 'text/calendar'],
  [/^BEGIN:VCARD/i, 'text/vcard'],
];

const OFFICE = 'application/vnd.openxmlformats-officedocument';
const ARCHIVED: readonly [string, string][] = [
  ['word/', `${OFFICE}.wordprocessingml.document`],
  ['xl/', `${OFFICE}.spreadsheetml.sheet`],
  ['ppt/', `${OFFICE}.presentationml.presentation`],
];
const COMPOUND: readonly [string, string][] = [
  ['WordDocument', 'application/msword'],
  ['Workbook', 'application/vnd.ms-excel'],
  ['PowerPoint Document', 'application/vnd.ms-powerpoint'],
];

function containerType(bytes: Buffer, start: string): string | undefined {
  if (start.startsWith('\xd0\xcf\x11\xe0'))
    return COMPOUND.find(([name]) => bytes.includes(name, 0, 'utf16le'))?.[1] ?? 'application/CDFV2';
  if (!start.startsWith('PK\x03\x04') && !start.startsWith('PK\x05\x06')) return undefined;
  const declared = /^.{30}mimetype(application\/[a-z.+-]+)/s.exec(start)?.[1];
  const office = bytes.includes('[Content_Types].xml')
    ? ARCHIVED.find(([folder]) => bytes.includes(folder))
    : undefined;
  return declared ?? office?.[1] ?? 'application/zip';
}

function isJson(bytes: Buffer): boolean {
  try {
    return /^\s*[[{]/.test(bytes.toString('latin1', 0, 100)) && JSON.parse(bytes.toString()) !== null;
  } catch {
    return false;
  }
}

/** libmagic wants several whole lines with the same number of fields, and at least three fields. */
function isCsv(start: string): boolean {
  const lines = start
    .replace(/"[^"]*"/g, '')
    .split('\n')
    .slice(0, -1)
    .slice(0, 10);
  const commas = new Set(lines.map((line) => line.split(',').length - 1));
  return lines.length > 2 && commas.size === 1 && [...commas][0] > 1;
}

export function mediaEncoding(bytes: Buffer): string {
  const start = bytes.toString('latin1', 0, 65536);
  if (/^(?:\xff\xfe|\xfe\xff)/.test(start)) return start[0] === '\xff' ? 'utf-16le' : 'utf-16be';
  if (bytes.length < 2 || NOT_TEXT.test(start)) return 'binary';
  if (!/[\x80-\xff]/.test(start)) return 'us-ascii';
  return isUtf8(bytes) ? 'utf-8' : /[\x80-\x9f]/.test(start) ? 'unknown-8bit' : 'iso-8859-1';
}

export function mediaType(bytes: Buffer): string {
  if (!bytes.length) return 'application/x-empty';
  const start = bytes.toString('latin1', 0, 4096);
  const known = SIGNATURES.find(([signature]) => signature.test(start))?.[1] ?? containerType(bytes, start);
  if (known || mediaEncoding(bytes) === 'binary') return known ?? 'application/octet-stream';
  if (isJson(bytes)) return 'application/json';
  return TEXTS.find(([pattern]) => pattern.test(start))?.[1] ?? (isCsv(start) ? 'text/csv' : 'text/plain');
}
