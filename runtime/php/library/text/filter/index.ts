export * from './constants.js';
export * from './filters.js';
