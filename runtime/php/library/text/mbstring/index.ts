export {
  MB_CASE_FOLD,
  MB_CASE_FOLD_SIMPLE,
  MB_CASE_LOWER,
  MB_CASE_LOWER_SIMPLE,
  MB_CASE_TITLE,
  MB_CASE_TITLE_SIMPLE,
  MB_CASE_UPPER,
  MB_CASE_UPPER_SIMPLE,
  mb_convert_case,
  mb_lcfirst,
  mb_strtolower,
  mb_strtoupper,
  mb_ucfirst,
} from './case.js';
export * from './conversion.js';
export * from './regex.js';
export * from './settings.js';
export * from './slices.js';
