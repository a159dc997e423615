export * from './aead.js';
export * from './constants.js';
export * from './hashing.js';
export * from './key-pairs.js';
export * from './public-key.js';
export * from './secret-key.js';
export * from './strings.js';
export { SodiumException } from './native.js';
