import { str, type Mixed, type PhpArray, type Value } from '../../../core.js';
import { file, readfile } from '../filesystem/contents.js';
import { fclose, feof, fgetc, fgets, fpassthru, fread, fseek, ftell, fwrite, rewind } from '../streams/handles.js';
import { openStream } from '../streams/open.js';

const compressed = (filename: Value): string => `compress.zlib://${str(filename)}`;

export function gzopen(filename: Value, mode: Value): Mixed {
  return openStream('gzopen', compressed(filename), str(mode));
}

export function gzfile(filename: Value): PhpArray | false {
  return file(compressed(filename));
}

/** @prints */
export function readgzfile(filename: Value): number | false {
  return readfile(compressed(filename));
}

export const gzclose: typeof fclose = fclose;
export const gzeof: typeof feof = feof;
export const gzgetc: typeof fgetc = fgetc;
export const gzgets: typeof fgets = fgets;
export const gzpassthru: typeof fpassthru = fpassthru;
export const gzputs: typeof fwrite = fwrite;
export const gzread: typeof fread = fread;
export const gzrewind: typeof rewind = rewind;
export const gzseek: typeof fseek = fseek;
export const gztell: typeof ftell = ftell;
export const gzwrite: typeof fwrite = fwrite;
