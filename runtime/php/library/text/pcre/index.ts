export * from './constants.js';
export * from './ereg.js';
export * from './match.js';
export { preg_filter, preg_replace, preg_replace_callback, preg_replace_callback_array } from './replace.js';
