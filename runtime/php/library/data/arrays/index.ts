export {
  array_change_key_case,
  array_combine,
  array_count_values,
  array_fill,
  array_fill_keys,
  array_flip,
  array_merge,
  array_merge_recursive,
  array_replace,
  array_replace_recursive,
} from './building.js';
export * from './callbacks.js';
export * from './constants.js';
export * from './iterators.js';
export * from './pointer.js';
export * from './range.js';
export * from './reading.js';
export * from './sets-by-callback.js';
export * from './sets.js';
export * from './slicing.js';
export * from './sorting.js';
