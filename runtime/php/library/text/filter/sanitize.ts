import { fromBinary, toBinary } from '../../../core.js';
import { ENT_NOQUOTES, ENT_QUOTES } from '../html/constants.js';
import { htmlentities } from '../html/escaping.js';
import { withoutTags } from '../strings/strip-tags.js';
import { hexOf } from '../strings/transfer.js';
import * as Filter from './constants.js';
import type { FilterFunction } from './validate.js';

/** Applies the STRIP and ENCODE flags. The bytes of `always` are encoded whatever the flags. */
function cleaned(text: string, flags: number, always: string = ''): string {
  const bytes = toBinary(text).replace(/[^ !#-%(-;=?-_a-~]/g, (byte) => {
    const [low, high] = [byte < ' ', byte > '~'];
    const strip = low
      ? Filter.FILTER_FLAG_STRIP_LOW
      : high
        ? Filter.FILTER_FLAG_STRIP_HIGH
        : byte === '`'
          ? Filter.FILTER_FLAG_STRIP_BACKTICK
          : 0;
    const encode = low
      ? Filter.FILTER_FLAG_ENCODE_LOW
      : high
        ? Filter.FILTER_FLAG_ENCODE_HIGH
        : byte === '&'
          ? Filter.FILTER_FLAG_ENCODE_AMP
          : 0;
    return flags & strip ? '' : flags & encode || always.includes(byte) ? `&#${byte.charCodeAt(0)};` : byte;
  });
  return fromBinary(bytes);
}

const emptyAsNull = (text: string, flags: number): string | null =>
  !text && flags & Filter.FILTER_FLAG_EMPTY_STRING_NULL ? null : text;

export const unsafeRaw: FilterFunction = (text, flags) =>
  flags && text ? cleaned(text, flags) : emptyAsNull(text, flags);

export const sanitizeString: FilterFunction = (text, flags) =>
  emptyAsNull(
    withoutTags(cleaned(text, flags, flags & Filter.FILTER_FLAG_NO_ENCODE_QUOTES ? '' : '"\''), '', false),
    flags,
  );

export const sanitizeEncoded: FilterFunction = (text, flags) => {
  const strip = Filter.FILTER_FLAG_STRIP_LOW | Filter.FILTER_FLAG_STRIP_HIGH | Filter.FILTER_FLAG_STRIP_BACKTICK;
  return toBinary(cleaned(text, flags & strip)).replace(/[^\w.-]/g, (byte) => `%${hexOf(byte)}`);
};

export const sanitizeSpecialChars: FilterFunction = (text, flags) =>
  cleaned(text, flags | Filter.FILTER_FLAG_ENCODE_LOW, '"\'<>&');

export const sanitizeFullSpecialChars: FilterFunction = (text, flags) =>
  htmlentities(text, flags & Filter.FILTER_FLAG_NO_ENCODE_QUOTES ? ENT_NOQUOTES : ENT_QUOTES, 'UTF-8', false);

export const sanitizeEmail: FilterFunction = (text) => text.replace(/[^\w!#$%&'*+=?^`{|}~@.[\]-]/g, '');

export const sanitizeUrl: FilterFunction = (text) => text.replace(/[^!-~]/g, '');

export const sanitizeInt: FilterFunction = (text) => text.replace(/[^\d+-]/g, '');

export const sanitizeFloat: FilterFunction = (text, flags) => {
  const kept =
    (flags & Filter.FILTER_FLAG_ALLOW_FRACTION ? '.' : '') +
    (flags & Filter.FILTER_FLAG_ALLOW_THOUSAND ? ',' : '') +
    (flags & Filter.FILTER_FLAG_ALLOW_SCIENTIFIC ? 'eE' : '');
  return text.replace(/[^\d+-]/g, (character) => (kept.includes(character) ? character : ''));
};
