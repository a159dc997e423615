export { IntlCalendar, IntlGregorianCalendar } from './calendar.js';
export * from './collator.js';
export * from './date-formatter.js';
export {
  IntlException,
  U_ILLEGAL_ARGUMENT_ERROR,
  U_INVALID_CHAR_FOUND,
  U_PARSE_ERROR,
  U_PATTERN_SYNTAX_ERROR,
  U_UNMATCHED_BRACES,
  U_ZERO_ERROR,
  intl_error_name,
  intl_get_error_code,
  intl_get_error_message,
  intl_is_failure,
} from './errors.js';
export * from './graphemes.js';
export * from './idn.js';
export * from './locale.js';
export * from './message-formatter.js';
export * from './normalizer.js';
export * from './number-formatter.js';
export * from './transliterator.js';

export const INTL_ICU_VERSION: string = process.versions.icu ?? '';
export const INTL_ICU_DATA_VERSION: string = INTL_ICU_VERSION;
