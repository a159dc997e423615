export * from './constants.js';
export * from './escaping.js';
