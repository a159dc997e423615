export { lcfirst, str_rot13, strtolower, strtoupper, ucfirst, ucwords } from './case.js';
export {
  strcasecmp,
  strcmp,
  strcoll,
  strnatcasecmp,
  strnatcmp,
  strncasecmp,
  strncmp,
  substr_compare,
  version_compare,
} from './compare.js';
export { str_getcsv } from './csv.js';
export { number_format, printf, sprintf, vprintf, vsprintf } from './format.js';
export * from './locale.js';
export * from './pack.js';
export * from './paths.js';
export * from './replace.js';
export { sscanf } from './scan.js';
export * from './search.js';
export * from './slashes.js';
export {
  STR_PAD_BOTH,
  STR_PAD_LEFT,
  STR_PAD_RIGHT,
  chr,
  chunk_split,
  explode,
  implode,
  join,
  ord,
  str_pad,
  str_repeat,
  str_split,
  strlen,
  strrev,
  substr,
  substr_replace,
} from './slices.js';
export { strip_tags } from './strip-tags.js';
export {
  base64_decode,
  base64_encode,
  bin2hex,
  convert_uudecode,
  convert_uuencode,
  hex2bin,
  quoted_printable_decode,
  quoted_printable_encode,
  utf8_decode,
  utf8_encode,
} from './transfer.js';
export { chop, ltrim, rtrim, trim } from './trim.js';
export * from './words.js';
export * from './similarity.js';
