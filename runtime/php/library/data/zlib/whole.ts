import { createRequire } from 'node:module';
import { gunzipSync, inflateRawSync, inflateSync } from 'node:zlib';
import type * as Pako from 'pako';
import { fromBytes, str, toBytes, toInt, warning, wrongValue, type Value } from '../../../core.js';

export const ZLIB_ENCODING_RAW: number = -15;
export const ZLIB_ENCODING_DEFLATE: number = 15;
export const ZLIB_ENCODING_GZIP: number = 31;
export const FORCE_DEFLATE: number = 15;
export const FORCE_GZIP: number = 31;

/** PHP would reach its memory limit; without one, a small input could fill the server's. */
const LARGEST_OUTPUT = 256 * 1024 * 1024;

/** Node's zlib is a fork that picks other matches. pako gives PHP's bytes, on which the offsets in a PDF depend. */
function compress(name: string, data: Value, level: Value, encoding: Value): string | false {
  const [effort, windowBits] = [toInt(level), toInt(encoding)];
  if (effort < -1 || effort > 9) return wrongValue(name, 2, 'level', 'must be between -1 and 9');
  if (![ZLIB_ENCODING_RAW, ZLIB_ENCODING_DEFLATE, ZLIB_ENCODING_GZIP].includes(windowBits)) {
    return wrongValue(
      name,
      3,
      'encoding',
      'must be one of ZLIB_ENCODING_RAW, ZLIB_ENCODING_GZIP, or ZLIB_ENCODING_DEFLATE',
    );
  }
  const pako: typeof Pako = createRequire(import.meta.url)('pako');
  return fromBytes(pako.deflate(toBytes(str(data)), { level: effort, windowBits, memLevel: 9, legacyHash: true }));
}

function expand(name: string, inflate: typeof inflateSync, data: Value, limit: Value): string | false {
  if (toInt(limit) < 0) return wrongValue(name, 2, 'max_length', 'must be greater than or equal to 0');
  const bytes = toBytes(str(data));
  try {
    return fromBytes(inflate(bytes, { maxOutputLength: Math.min(toInt(limit) || Infinity, LARGEST_OUTPUT) }));
  } catch (error) {
    warning(`${name}(): ${error instanceof RangeError ? 'insufficient memory' : 'data error'}`);
    return false;
  }
}

export function gzcompress(data: Value, level: Value = -1, encoding: Value = ZLIB_ENCODING_DEFLATE): string | false {
  return compress('gzcompress', data, level, encoding);
}

export function gzuncompress(data: Value, max_length: Value = 0): string | false {
  return expand('gzuncompress', inflateSync, data, max_length);
}

export function gzdeflate(data: Value, level: Value = -1, encoding: Value = ZLIB_ENCODING_RAW): string | false {
  return compress('gzdeflate', data, level, encoding);
}

export function gzinflate(data: Value, max_length: Value = 0): string | false {
  return expand('gzinflate', inflateRawSync, data, max_length);
}

export function gzencode(data: Value, level: Value = -1, encoding: Value = ZLIB_ENCODING_GZIP): string | false {
  return compress('gzencode', data, level, encoding);
}

/** @since 5.4 */
export function gzdecode(data: Value, max_length: Value = 0): string | false {
  return expand('gzdecode', gunzipSync, data, max_length);
}

/** @since 5.4 */
export function zlib_encode(data: Value, encoding: Value, level: Value = -1): string | false {
  return compress('zlib_encode', data, level, encoding);
}

/** @since 5.4 */
export function zlib_decode(data: Value, max_length: Value = 0): string | false {
  const [first, second] = toBytes(str(data));
  const wrapped = (first & 15) === 8 && (first * 256 + second) % 31 === 0;
  return expand(
    'zlib_decode',
    first === 0x1f && second === 0x8b ? gunzipSync : wrapped ? inflateSync : inflateRawSync,
    data,
    max_length,
  );
}
