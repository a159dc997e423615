export * from './bases.js';
export * from './constants.js';
export * from './functions.js';
export * from './random.js';
export { abs, ceil, floor, round } from './rounding.js';
export * from './randomizer.js';
