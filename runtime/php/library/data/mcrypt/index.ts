export * from './constants.js';
export * from './functions.js';
