export * from './arithmetic.js';
export * from './bits.js';
export { GMP } from './number.js';
