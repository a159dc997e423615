import {
  FatalError,
  Resource,
  create,
  phpAtLeast,
  raise,
  str,
  toBytes,
  toInt,
  wrongType,
  type Mixed,
  type Value,
} from '../../../core.js';
import { is_dir } from '../filesystem/status.js';
import { readAll } from '../streams/open.js';
import { FILEINFO_MIME, FILEINFO_MIME_ENCODING, FILEINFO_MIME_TYPE } from './constants.js';
import { mediaEncoding, mediaType } from './media-type.js';

/** The types that the libmagic of PHP 7.4 and earlier names differently, or does not know. */
function typeOfVersion(bytes: Buffer): string {
  const type = mediaType(bytes);
  if (type === 'text/csv' && !phpAtLeast(8, 1)) return phpAtLeast(8) ? 'application/csv' : 'text/plain';
  if (type === 'application/json' && !phpAtLeast(7, 4)) return 'text/plain';
  if (type === 'application/gzip' && !phpAtLeast(7, 4)) return 'application/x-gzip';
  return type === 'image/bmp' && !phpAtLeast(8, 1) ? 'image/x-ms-bmp' : type;
}

function describeBytes(bytes: Buffer, flags: number): string {
  if (!(flags & FILEINFO_MIME))
    raise(FatalError, 'finfo gives only media types and encodings here: pass a FILEINFO_MIME flag');
  const [type, encoding] = [flags & FILEINFO_MIME_TYPE, flags & FILEINFO_MIME_ENCODING];
  return [type && typeOfVersion(bytes), encoding && mediaEncoding(bytes)].filter(Boolean).join('; charset=');
}

function describeFile(caller: string, filename: Value, flags: number): string | false {
  if (is_dir(filename)) return 'directory';
  const bytes = readAll(caller, filename);
  return bytes && describeBytes(bytes, flags);
}

export class finfo {
  #flags: number = 0;

  __construct(flags: Value = 0): void {
    this.set_flags(flags);
  }

  set_flags(flags: Value): boolean {
    this.#flags = toInt(flags);
    return true;
  }

  file(filename: Value, flags: Value = 0): string | false {
    return describeFile('finfo_file', filename, toInt(flags) || this.#flags);
  }

  buffer(string: Value, flags: Value = 0): string | false {
    return describeBytes(toBytes(str(string)), toInt(flags) || this.#flags);
  }
}

/** Before PHP 8.1 the functions take a resource that stands for the object. */
class FinfoResource extends Resource {
  constructor(readonly object: finfo) {
    super('file_info');
  }
}

function objectOf(caller: string, given: Value): finfo | null {
  if (given instanceof FinfoResource) return given.object;
  return given instanceof finfo ? given : wrongType(caller, 1, 'finfo', 'finfo', given);
}

export function finfo_open(flags: Value = 0): Mixed {
  const object = create(finfo, flags);
  return phpAtLeast(8, 1) ? object : new FinfoResource(object);
}

/** @limit It knows about sixty common types. */
export function finfo_file(finfo: Value, filename: Value, flags: Value = 0): string | false {
  return objectOf('finfo_file', finfo)?.file(filename, flags) ?? false;
}

/** @limit It knows about sixty common types. */
export function finfo_buffer(finfo: Value, string: Value, flags: Value = 0): string | false {
  return objectOf('finfo_buffer', finfo)?.buffer(string, flags) ?? false;
}

export function finfo_set_flags(finfo: Value, flags: Value): boolean {
  return objectOf('finfo_set_flags', finfo)?.set_flags(flags) ?? false;
}

export function finfo_close(finfo: Value): boolean {
  if (finfo instanceof Resource) finfo.closed = true;
  return objectOf('finfo_close', finfo) !== null;
}

/** @limit It knows about sixty common types. */
export function mime_content_type(filename: Value): string | false {
  return describeFile('mime_content_type', filename, FILEINFO_MIME_TYPE);
}
